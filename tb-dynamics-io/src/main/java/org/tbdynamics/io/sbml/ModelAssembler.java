package org.tbdynamics.io.sbml;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.equations.Arrow;
import org.tbdynamics.internal.model.equations.Factor;
import org.tbdynamics.internal.model.equations.ReactionFlows;
import org.tbdynamics.internal.model.equations.Symbols;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;

/** Builds a model from translated equations, either literally or as flows between non-negative compartments. */
final class ModelAssembler {
    private final TranslatedModel translated;
    private final List<String> infected;
    private final @Nullable ReactionFlows inference;
    private final Map<String, Arrow> arrows = new LinkedHashMap<>();

    private ModelAssembler(TranslatedModel translated, List<String> infected, @Nullable ReactionFlows inference) {
        this.translated = translated;
        this.infected = infected;
        this.inference = inference;
    }

    /** Returns the equations as the file has them, with any signs. */
    static Model literal(TranslatedModel translated) {
        return new ModelAssembler(translated, List.of(), null).build();
    }

    /**
     * Returns the same equations with each term as a flow in its own direction. Where there is a choice, flows lead to
     * the infected.
     */
    static Model nonNegative(TranslatedModel translated, List<String> infected) {
        Model literal = literal(translated);
        Symbols symbols =
                new Symbols(literal.compartments(), Set.of(), literal.definitions(), literal.initialState()::value);
        return new ModelAssembler(translated, infected, new ReactionFlows(symbols, infected)).build();
    }

    private Model build() {
        translated.reactions.forEach(this::add);
        if (inference == null) {
            translated.rateRules.forEach((name, rate) -> put(name + "'", new Arrow(null, name, rate)));
        } else {
            Map<String, Expression> equations = new LinkedHashMap<>(translated.rateRules);
            Set<String> halves = inference.halves(arrows);
            arrows.forEach((name, arrow) -> {
                if (halves.contains(name)) {
                    String from = arrow.from();
                    equations.merge(
                            from == null ? Objects.requireNonNull(arrow.to()) : from,
                            from == null ? arrow.rate() : arrow.rate().negate(),
                            Expression::plus);
                }
            });
            arrows.keySet().removeAll(halves);
            inference.ofEquations(equations).forEach(arrow -> put(ends(arrow), arrow));
        }
        Set<String> people = new HashSet<>(translated.species);
        people.addAll(infected);
        arrows.values().stream()
                .filter(arrow -> arrow.from() != null && arrow.to() != null)
                .forEach(arrow -> Stream.of(arrow.from(), arrow.to()).forEach(people::add));
        ModelBuilder builder =
                inference == null ? Model.builder(translated.name).allowNegative() : Model.builder(translated.name);
        translated.starts.forEach((name, start) -> {
            ModelBuilder declared = people.contains(name) ? builder.compartments(name) : builder.reservoir(name);
            if (start.operator() == Operator.NUMBER) {
                declared.initial(name, start.value());
            } else {
                declared.initial(name, start.toString());
            }
        });
        if (translated.starts.isEmpty()) {
            builder.reservoir(translated.placeholder);
        }
        translated.parameters.forEach((name, value) -> builder.parameter(name, value.number(), value.description()));
        translated.definitions.forEach((name, definition) -> builder.define(name, definition.toString()));
        translated.constraints.forEach(condition -> builder.constraint(condition.toString()));
        arrows.forEach((name, arrow) -> declare(builder, arrow).named(name));
        translated.jumps.forEach(builder::jump);
        return builder.build();
    }

    /**
     * Pairs a reaction's reactants with its products as far as their stoichiometries match. The remainder becomes
     * inflows and outflows.
     */
    private void add(TranslatedModel.Reaction reaction) {
        Map<String, Double> left = new LinkedHashMap<>();
        List<Arrow> pieces = new ArrayList<>();
        reaction.changes().forEach((name, change) -> {
            if (change.operator() == Operator.NUMBER) {
                left.put(name, change.value());
            }
        });
        List<String> order = left.keySet().stream()
                .sorted(Comparator.comparing(name -> !infected.contains(name)))
                .toList();
        // In W + S -> I it is S that becomes I, in whichever order the file lists the two.
        for (String from : left.keySet().stream()
                .sorted(Comparator.comparing(infected::contains))
                .toList()) {
            for (String to : order) {
                double moved = Math.min(-left.getOrDefault(from, 0.0), left.getOrDefault(to, 0.0));
                if (moved > 0) {
                    pieces.add(new Arrow(from, to, Expression.of(moved).times(reaction.rate())));
                    left.merge(from, moved, ModelAssembler::cancel);
                    left.merge(to, -moved, ModelAssembler::cancel);
                }
            }
        }
        Map<String, Expression> remaining = new LinkedHashMap<>(reaction.changes());
        left.forEach((name, change) -> remaining.put(name, Expression.of(change)));
        if (inference != null && left.size() < remaining.size()) {
            pieces.addAll(inference.ofChanges(remaining, reaction.rate()));
        } else {
            remaining.forEach((name, change) -> {
                if (!change.is(0)) {
                    pieces.add(
                            left.getOrDefault(name, 0.0) < 0
                                    ? new Arrow(name, null, change.negate().times(reaction.rate()))
                                    : new Arrow(null, name, change.times(reaction.rate())));
                }
            });
        }
        List<Arrow> directed = inference == null
                ? pieces
                : pieces.stream()
                        .flatMap(piece -> inference.bothWays(piece).stream())
                        .toList();
        boolean whole = directed.size() == 1 && directed.get(0).rate().equals(reaction.rate());
        directed.forEach(arrow -> put(whole ? reaction.id() : reaction.id() + ":" + ends(arrow), arrow));
    }

    /** Adds two stoichiometries and drops the rounding error, so that 1 - 0.7 - 0.3 is exactly 0. */
    private static double cancel(double first, double second) {
        return Math.abs(first + second) <= 1e-15 * Math.abs(first) ? 0 : first + second;
    }

    private void put(String name, Arrow arrow) {
        String free = name;
        for (int count = 2; arrows.putIfAbsent(free, arrow) != null; count++) {
            free = name + "#" + count;
        }
    }

    private ModelBuilder declare(ModelBuilder builder, Arrow arrow) {
        Expression rate = inference == null ? arrow.rate() : arrow.rate().simplify();
        String from = arrow.from();
        String to = arrow.to();
        if (from == null) {
            return builder.inflow(Objects.requireNonNull(to), rate.toString());
        }
        Expression perMember = Factor.perMember(rate, from, translated.definitions);
        return perMember == null
                ? builder.flow(from, to, rate.toString())
                : to == null
                        ? builder.outflow(from, perMember.toString())
                        : builder.transition(from, to, perMember.toString());
    }

    private static String ends(Arrow arrow) {
        return Objects.requireNonNullElse(arrow.from(), "") + "->" + Objects.requireNonNullElse(arrow.to(), "");
    }
}
