package org.tbdynamics.io.sbml;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.equations.Factor;
import org.tbdynamics.internal.model.equations.Terms;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;

/**
 * Infers flows from equations: a term that one compartment loses and another gains is a flow between them. No pairing
 * changes the equations, so only their interpretation can be wrong, and that is shown to the user.
 */
final class FlowInference {
    private static final double ROUNDING = 1e-14;
    private static final int MAX_PARTS = 1000;

    private final TranslatedModel translated;
    private final State start;
    private final List<String> infected;
    private final Map<String, Boolean> varying = new HashMap<>();
    /** The derived quantities that are net rates, each expanded. */
    private final Map<String, Expression> opened = new HashMap<>();

    /** The two ends of a flow, and whether its rate is a plain multiple of its source. */
    private record Link(@Nullable String from, @Nullable String to, boolean linear) {}

    FlowInference(TranslatedModel translated, Model literal, List<String> infected) {
        this.translated = translated;
        this.start = literal.initialState();
        this.infected = infected;
        literal.compartments().forEach(name -> varying.put(name, true));
        literal.definitions().forEach((name, definition) -> {
            varying.put(name, isOnState(definition));
            // A derived quantity is expanded if it is a net rate, but not if it is a force of infection or a
            // population.
            Expression written = definition.substitute(opened);
            if (isOnState(definition) && written.size() < MAX_PARTS && isNet(written)) {
                opened.put(name, written);
            }
        });
    }

    /**
     * Returns the names of the flows with one end that hold the two halves of an infection: one loses what another
     * gains.
     */
    Set<String> halves(Map<String, TranslatedModel.Arrow> arrows) {
        Map<Terms, List<String>> losses = new HashMap<>();
        Map<Terms, List<String>> gains = new HashMap<>();
        arrows.forEach((name, arrow) -> {
            String from = arrow.from();
            if (from == null && infected.contains(arrow.to())) {
                expand(arrow.rate())
                        .by(this::isOnState)
                        .keySet()
                        .forEach(part -> gains.computeIfAbsent(part, any -> new ArrayList<>())
                                .add(name));
            } else if (from != null && arrow.to() == null && !infected.contains(from)) {
                expand(arrow.rate()).by(this::isOnState).keySet().stream()
                        .filter(part -> holds(part.toExpression(), from))
                        .forEach(part -> losses.computeIfAbsent(part, any -> new ArrayList<>())
                                .add(name));
            }
        });
        gains.keySet().retainAll(losses.keySet());
        losses.keySet().retainAll(gains.keySet());
        return Stream.concat(gains.values().stream(), losses.values().stream())
                .flatMap(List::stream)
                .collect(Collectors.toSet());
    }

    /** Makes flows of the rates of change of some compartments. */
    List<TranslatedModel.Arrow> ofEquations(Map<String, Expression> equations) {
        Map<Terms, Map<String, Terms>> byPart = new LinkedHashMap<>();
        equations.forEach((name, rate) -> expand(rate)
                .by(this::isOnState)
                .forEach((part, coefficient) -> byPart.computeIfAbsent(part, any -> new LinkedHashMap<>())
                        .put(name, coefficient)));
        Map<Link, Expression> links = new LinkedHashMap<>();
        byPart.forEach((part, coefficients) -> {
            Expression rate = part.toExpression();
            for (TranslatedModel.Arrow arrow : pair(coefficients, rate)) {
                links.merge(
                        new Link(
                                arrow.from(),
                                arrow.to(),
                                rate.operator() == Operator.NAME && rate.name().equals(arrow.from())),
                        arrow.rate(),
                        Expression::plus);
            }
        });
        // In beta S I (N - V) / N, the term with V reduces the infection rate, and is not a reverse flow.
        for (Link back : List.copyOf(links.keySet())) {
            Link forth = new Link(back.to, back.from, false);
            Expression rate = links.get(back);
            if (rate != null
                    && !back.linear
                    && back.to != null
                    && back.from != null
                    && links.containsKey(forth)
                    && infected.contains(back.from)
                    && !infected.contains(back.to)
                    && holds(rate, back.to)) {
                links.merge(forth, rate.negate(), Expression::plus);
                links.remove(back);
            }
        }
        return links.entrySet().stream()
                .flatMap(link ->
                        bothWays(new TranslatedModel.Arrow(link.getKey().from, link.getKey().to, link.getValue()))
                                .stream())
                .toList();
    }

    /** Pairs the changes that a reaction makes when some of them are formulas. */
    List<TranslatedModel.Arrow> ofChanges(Map<String, Expression> changes, Expression rate) {
        Map<String, Terms> coefficients = new LinkedHashMap<>();
        changes.forEach((name, change) -> coefficients.put(name, Terms.expand(change, part -> part)));
        return pair(coefficients, rate);
    }

    /** Splits a net rate, such as {@code a * A - b * B}, into a flow each way. */
    List<TranslatedModel.Arrow> bothWays(TranslatedModel.Arrow arrow) {
        List<Expression> forth = new ArrayList<>();
        List<Expression> back = new ArrayList<>();
        String from = arrow.from();
        String to = arrow.to();
        // The reverse direction of a recovery may be an infection, whose rate contains both compartments.
        boolean cure = from != null && to != null && infected.contains(from) && !infected.contains(to);
        Terms terms = cure ? expand(arrow.rate()) : Terms.expand(arrow.rate(), this::open);
        terms.by(this::isOnState).forEach((part, coefficient) -> {
            Expression term = coefficient.toExpression().times(part.toExpression());
            (isNegative(coefficient) ? back : forth).add(term);
        });
        if (back.isEmpty()
                || !back.stream()
                        .allMatch(term ->
                                (to == null || holds(term, to)) && (cure || from == null || !holds(term, from)))) {
            return List.of(arrow);
        }
        return Stream.of(
                        new TranslatedModel.Arrow(from, to, Expression.of(Operator.SUM, forth)),
                        new TranslatedModel.Arrow(
                                to,
                                from,
                                Expression.of(Operator.SUM, back).negate().simplify()))
                .filter(each -> !each.rate().is(0))
                .toList();
    }

    /** Makes flows from what each compartment gains or loses in proportion to one rate. */
    private List<TranslatedModel.Arrow> pair(Map<String, Terms> coefficients, Expression rate) {
        Map<String, Terms> gains = new LinkedHashMap<>();
        List<String> donors = new ArrayList<>();
        coefficients.entrySet().stream()
                .filter(entry -> !entry.getValue().isZero())
                .sorted(Comparator.comparing(entry -> !infected.contains(entry.getKey())))
                .forEach(entry -> {
                    if (isNegative(entry.getValue())) {
                        donors.add(holds(rate, entry.getKey()) ? 0 : donors.size(), entry.getKey());
                    } else {
                        gains.put(entry.getKey(), entry.getValue());
                    }
                });
        List<TranslatedModel.Arrow> arrows = new ArrayList<>();
        for (String donor : donors) {
            Terms loss = Objects.requireNonNull(coefficients.get(donor)).negate();
            for (String recipient : recipients(loss, gains, rate.operator() != Operator.NAME && holds(rate, donor))) {
                Terms gain = Objects.requireNonNull(gains.remove(recipient));
                arrows.add(new TranslatedModel.Arrow(
                        donor, recipient, gain.toExpression().times(rate)));
                loss = loss.plus(gain.negate());
            }
            if (!loss.isZero()) {
                arrows.add(new TranslatedModel.Arrow(
                        donor, null, loss.toExpression().times(rate)));
            }
        }
        gains.forEach((name, gain) -> arrows.add(
                new TranslatedModel.Arrow(null, name, gain.toExpression().times(rate))));
        return arrows;
    }

    /**
     * Returns the compartments whose gains are part of a loss. The terms are compared symbolically, and for an
     * infection, whose rate contains the donor, numerically too.
     */
    private List<String> recipients(Terms loss, Map<String, Terms> gains, boolean rateHasDonor) {
        List<String> all = List.copyOf(gains.keySet());
        for (List<String> group :
                List.of(all, all.stream().filter(infected::contains).toList())) {
            Terms remainder = group.stream().map(gains::get).reduce(loss, (sum, gain) -> sum.plus(gain.negate()));
            if (!group.isEmpty()
                    && (remainder.isPlus() || (rateHasDonor && value(remainder) >= -ROUNDING * value(loss)))) {
                return group;
            }
        }
        List<String> chosen = new ArrayList<>();
        Terms remainder = loss;
        for (int pass = 0; pass < 2; pass++) {
            for (Map.Entry<String, Terms> gain : gains.entrySet()) {
                Terms less = remainder.plus(gain.getValue().negate());
                if (!chosen.contains(gain.getKey()) && less.isPlus()) {
                    chosen.add(gain.getKey());
                    remainder = less;
                }
            }
        }
        return chosen;
    }

    /** Multiplies out, but keeps a saturating factor such as {@code 1 - exp(-a * I)} whole. */
    private Terms expand(Expression rate) {
        return Terms.expand(rate, part -> {
            Expression inner = open(part);
            boolean saturates = inner.operator() == Operator.SUM
                    && inner.operands().size() == 2
                    && inner.operands().get(0).is(1)
                    && isOnState(inner)
                    && !part.equals(rate);
            return saturates ? null : inner;
        });
    }

    private Expression open(Expression part) {
        return part.operator() == Operator.NAME ? opened.getOrDefault(part.name(), part) : part;
    }

    private boolean isNet(Expression rate) {
        Terms terms = Terms.expand(rate, part -> part);
        return !terms.isPlus()
                && (rate.operator() == Operator.SUM
                        || terms.by(this::isOnState).values().stream().anyMatch(this::isNegative));
    }

    private boolean isNegative(Terms coefficient) {
        if (coefficient.isPlus() || coefficient.negate().isPlus()) {
            return !coefficient.isPlus();
        }
        double value = value(coefficient);
        // With p = 1, the term -(1 - p) r is 0 but still a loss, by the sign of its leading term.
        return value == 0 ? coefficient.coefficients().values().iterator().next() < 0 : value < 0;
    }

    private double value(Terms coefficient) {
        return start.value(coefficient.toExpression());
    }

    private boolean holds(Expression rate, String compartment) {
        return Factor.perMember(rate, compartment, translated.definitions) != null;
    }

    private boolean isOnState(Expression expression) {
        return expression.names().stream().anyMatch(name -> varying.getOrDefault(name, false));
    }
}
