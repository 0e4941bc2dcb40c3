package org.tbdynamics.internal.model.equations;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;

/**
 * Makes flows of reactions and rate rules, as SBML has them. A reaction keeps its own flow where it can, and the rest
 * is paired as typed equations are. The infected are named, not inferred.
 */
public final class ReactionFlows {
    private static final int MAX_PARTS = 1000;

    private final Symbols symbols;
    private final List<String> infected;

    /** The derived quantities that are net rates, each expanded. */
    private final Map<String, Expression> opened = new HashMap<>();

    /** Takes a model's names, and the compartments to which flows lead where there is a choice. */
    public ReactionFlows(Symbols symbols, List<String> infected) {
        this.symbols = symbols;
        this.infected = infected;
        symbols.definitions().forEach((name, definition) -> {
            // A derived quantity is expanded if it is a net rate, but not if it is a force of infection or a
            // population.
            Expression written = definition.substitute(opened);
            if (symbols.isOnState(definition) && written.size() < MAX_PARTS && isNet(written)) {
                opened.put(name, written);
            }
        });
    }

    /**
     * Returns the names of the flows with one end that hold the two halves of an infection: one loses what another
     * gains.
     */
    public Set<String> halves(Map<String, Arrow> arrows) {
        Map<Terms, List<String>> losses = new HashMap<>();
        Map<Terms, List<String>> gains = new HashMap<>();
        arrows.forEach((name, arrow) -> {
            String from = arrow.from();
            if (from == null && infected.contains(arrow.to())) {
                expand(arrow.rate())
                        .by(symbols::isOnState)
                        .keySet()
                        .forEach(part -> gains.computeIfAbsent(part, any -> new ArrayList<>())
                                .add(name));
            } else if (from != null && arrow.to() == null && !infected.contains(from)) {
                expand(arrow.rate()).by(symbols::isOnState).keySet().stream()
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
    public List<Arrow> ofEquations(Map<String, Expression> equations) {
        Map<String, Expression> ordered = new LinkedHashMap<>();
        equations.entrySet().stream()
                .sorted(Comparator.comparing(equation -> !infected.contains(equation.getKey())))
                .forEach(equation -> ordered.put(equation.getKey(), equation.getValue()));
        Expansion expansion = new Expansion(symbols, ordered);
        Factoring factoring = new Factoring(symbols, expansion, ordered);
        List<Arrow> arrows = new ArrayList<>();
        new TermPairing(symbols, expansion)
                .links()
                .forEach((link, rate) ->
                        arrows.add(new Arrow(link.from(), link.to(), factoring.write(rate, link.from(), link.to()))));
        return arrows;
    }

    /** Pairs the changes that a reaction makes when some of them are formulas. */
    public List<Arrow> ofChanges(Map<String, Expression> changes, Expression rate) {
        Map<String, Expression> equations = new LinkedHashMap<>(changes);
        equations.replaceAll((name, change) -> change.times(rate));
        return ofEquations(equations);
    }

    /** Splits a net rate, such as {@code a * A - b * B}, into a flow each way. */
    public List<Arrow> bothWays(Arrow arrow) {
        List<Expression> forth = new ArrayList<>();
        List<Expression> back = new ArrayList<>();
        String from = arrow.from();
        String to = arrow.to();
        // The reverse direction of a recovery may be an infection, whose rate contains both compartments.
        boolean cure = from != null && to != null && infected.contains(from) && !infected.contains(to);
        Terms terms = cure ? expand(arrow.rate()) : Terms.expand(arrow.rate(), this::open);
        terms.by(symbols::isOnState).forEach((part, coefficient) -> {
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
                        new Arrow(from, to, Expression.of(Operator.SUM, forth)),
                        new Arrow(
                                to,
                                from,
                                Expression.of(Operator.SUM, back).negate().simplify()))
                .filter(each -> !each.rate().is(0))
                .toList();
    }

    /** Multiplies out, but keeps a saturating factor such as {@code 1 - exp(-a * I)} whole. */
    private Terms expand(Expression rate) {
        return Terms.expand(rate, part -> {
            Expression inner = open(part);
            boolean saturates = inner.operator() == Operator.SUM
                    && inner.operands().size() == 2
                    && inner.operands().get(0).is(1)
                    && symbols.isOnState(inner)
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
                        || terms.by(symbols::isOnState).values().stream().anyMatch(this::isNegative));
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
        return symbols.value(coefficient.toExpression());
    }

    private boolean holds(Expression rate, String compartment) {
        return Factor.perMember(rate, compartment, symbols.definitions()) != null;
    }
}
