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
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;

/** Builds the model of a draft, either literally or as flows of people, which are never negative. */
final class Assembly {
    private final Draft draft;
    private final List<String> infected;
    private final @Nullable Recovery recovery;
    private final Map<String, Draft.Arrow> arrows = new LinkedHashMap<>();

    private Assembly(Draft draft, List<String> infected, @Nullable Recovery recovery) {
        this.draft = draft;
        this.infected = infected;
        this.recovery = recovery;
    }

    /** Returns the equations as the file has them, with any signs. */
    static Model literal(Draft draft) {
        return new Assembly(draft, List.of(), null).build();
    }

    /**
     * Returns the same equations with each term as a flow in its own direction. Where there is a choice, flows lead to
     * the infected.
     */
    static Model nonNegative(Draft draft, List<String> infected) {
        return new Assembly(draft, infected, new Recovery(draft, literal(draft), infected)).build();
    }

    private Model build() {
        draft.reactions.forEach(this::add);
        if (recovery == null) {
            draft.rateRules.forEach((name, rate) -> put(name + "'", new Draft.Arrow(null, name, rate)));
        } else {
            Map<String, Expression> equations = new LinkedHashMap<>(draft.rateRules);
            Set<String> halves = recovery.halves(arrows);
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
            recovery.ofEquations(equations).forEach(arrow -> put(ends(arrow), arrow));
        }
        Set<String> people = new HashSet<>(draft.species);
        people.addAll(infected);
        arrows.values().stream()
                .filter(arrow -> arrow.from() != null && arrow.to() != null)
                .forEach(arrow -> Stream.of(arrow.from(), arrow.to()).forEach(people::add));
        ModelBuilder builder = recovery == null ? Model.builder(draft.name).allowNegative() : Model.builder(draft.name);
        draft.starts.forEach((name, start) -> {
            ModelBuilder declared = people.contains(name) ? builder.compartments(name) : builder.reservoir(name);
            if (start.operator() == Operator.NUMBER) {
                declared.initial(name, start.value());
            } else {
                declared.initial(name, start.toString());
            }
        });
        if (draft.starts.isEmpty()) {
            builder.reservoir(draft.placeholder);
        }
        draft.parameters.forEach((name, value) -> builder.parameter(name, value.number(), value.description()));
        draft.definitions.forEach((name, definition) -> builder.define(name, definition.toString()));
        draft.constraints.forEach(condition -> builder.constraint(condition.toString()));
        arrows.forEach((name, arrow) -> declare(builder, arrow).named(name));
        draft.jumps.forEach(builder::jump);
        return builder.build();
    }

    /** Leads what a reaction uses up to what it makes, as far as the numbers match, and the rest to or from outside. */
    private void add(Draft.Reaction reaction) {
        Map<String, Double> left = new LinkedHashMap<>();
        List<Draft.Arrow> pieces = new ArrayList<>();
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
                    pieces.add(new Draft.Arrow(from, to, Expression.of(moved).times(reaction.rate())));
                    left.merge(from, moved, Assembly::cancel);
                    left.merge(to, -moved, Assembly::cancel);
                }
            }
        }
        Map<String, Expression> rest = new LinkedHashMap<>(reaction.changes());
        left.forEach((name, change) -> rest.put(name, Expression.of(change)));
        if (recovery != null && left.size() < rest.size()) {
            pieces.addAll(recovery.ofChanges(rest, reaction.rate()));
        } else {
            rest.forEach((name, change) -> {
                if (!change.is(0)) {
                    pieces.add(
                            left.getOrDefault(name, 0.0) < 0
                                    ? new Draft.Arrow(
                                            name, null, change.negate().times(reaction.rate()))
                                    : new Draft.Arrow(null, name, change.times(reaction.rate())));
                }
            });
        }
        List<Draft.Arrow> directed = recovery == null
                ? pieces
                : pieces.stream()
                        .flatMap(piece -> recovery.bothWays(piece).stream())
                        .toList();
        boolean whole = directed.size() == 1 && directed.get(0).rate().equals(reaction.rate());
        directed.forEach(arrow -> put(whole ? reaction.id() : reaction.id() + ":" + ends(arrow), arrow));
    }

    /** Adds two stoichiometries, so that 1 - 0.7 - 0.3 leaves nothing. */
    private static double cancel(double first, double second) {
        return Math.abs(first + second) <= 1e-15 * Math.abs(first) ? 0 : first + second;
    }

    private void put(String name, Draft.Arrow arrow) {
        String free = name;
        for (int count = 2; arrows.putIfAbsent(free, arrow) != null; count++) {
            free = name + "#" + count;
        }
    }

    private ModelBuilder declare(ModelBuilder builder, Draft.Arrow arrow) {
        Expression rate = recovery == null ? arrow.rate() : arrow.rate().simplify();
        String from = arrow.from();
        String to = arrow.to();
        if (from == null) {
            return builder.inflow(Objects.requireNonNull(to), rate.toString());
        }
        Expression perMember = Factor.perMember(rate, from, draft.definitions);
        return perMember == null
                ? builder.flow(from, to, rate.toString())
                : to == null
                        ? builder.outflow(from, perMember.toString())
                        : builder.transition(from, to, perMember.toString());
    }

    private static String ends(Draft.Arrow arrow) {
        return Objects.requireNonNullElse(arrow.from(), "") + "->" + Objects.requireNonNullElse(arrow.to(), "");
    }
}
