package org.tbdynamics.internal.formulas;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.symbolic.CompactForms;
import org.tbdynamics.internal.symbolic.FactoredRational;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.internal.symbolic.SignProver;

/** Writes the compartments of an equilibrium, each by itself or in terms of shorter ones. For one thread. */
final class StateFormulas {
    /** A formula of up to this cost is not written as a multiple of another. */
    private static final double SHORT = 5;

    /** A formula in other compartments must be shorter by this much than one that stands alone. */
    private static final double LEAST_SAVING = 1.5;

    /** The cost of an infectious compartment counts for this much, since readers look for that one first. */
    private static final double INFECTIOUS_FIRST = 0.6;

    private final SymbolicSystem system;
    private final List<Threshold> thresholds;

    StateFormulas(SymbolicSystem system, List<Threshold> thresholds) {
        this.system = system;
        this.thresholds = thresholds;
    }

    /** Returns an equal function in terms of the reproduction numbers, where that is shorter. */
    FactoredRational rewrite(FactoredRational function) {
        FactoredRational result = function;
        for (Threshold threshold : thresholds) {
            result = threshold.rewrite(
                    result, function.powers().values().stream().anyMatch(power -> power < 0));
        }
        return result;
    }

    Expression write(FactoredRational function) {
        return system.forms.write(rewrite(function));
    }

    /**
     * Returns a formula for each variable, in an order in which each needs only those before it.
     *
     * @param equations what is 0 at the equilibrium: one may give a variable from those before it
     * @param given the variables that need no formula
     */
    Map<String, Expression> write(
            Map<Integer, FactoredRational> values, List<FactoredRational> equations, IntPredicate given) {
        CompactForms forms = system.forms;
        Map<Integer, FactoredRational> pending = new TreeMap<>();
        values.forEach((variable, value) -> pending.put(variable, rewrite(value)));
        Map<String, Expression> lines = new LinkedHashMap<>();
        while (!pending.isEmpty()) {
            IntPredicate unwritten = v -> system.moving.get(v)
                    && !given.test(v)
                    && !lines.containsKey(system.algebra.atom(v).name());
            pending.replaceAll((variable, known) -> shortest(known, balances(variable, equations, unwritten)));
            Map.Entry<Integer, FactoredRational> next = pending.entrySet().stream()
                    .min(Comparator.comparingDouble(each -> Math.max(
                            SHORT, cost(each.getValue()) * (isInfectious(each.getKey()) ? INFECTIOUS_FIRST : 1))))
                    .orElseThrow();
            int done = next.getKey();
            lines.put(system.algebra.atom(done).name(), forms.write(next.getValue()));
            pending.remove(done);
            FactoredRational base = Objects.requireNonNull(values.get(done));
            if (!base.isZero()) {
                pending.replaceAll((variable, known) -> shortest(
                        known,
                        Stream.of(Objects.requireNonNull(values.get(variable)).over(base))
                                .filter(this::isDefined)
                                .map(ratio -> rewrite(ratio).times(RationalAlgebra.symbol(done)))));
            }
        }
        return lines;
    }

    private FactoredRational shortest(FactoredRational known, Stream<FactoredRational> others) {
        return cost(known) <= SHORT
                ? known
                : others.min(Comparator.comparingDouble(this::cost))
                        .filter(other -> cost(other) + LEAST_SAVING < cost(known))
                        .orElse(known);
    }

    private double cost(FactoredRational function) {
        return system.forms.cost(function);
    }

    /** Returns whether some force of infection rises with a variable. */
    boolean isInfectious(int variable) {
        return IntStream.range(0, system.rates.size())
                .anyMatch(k -> system.structure.edges().get(k).infection()
                        && system.structure.edges().get(k).drainsSource()
                        && system.rates
                                .get(k)
                                .over(RationalAlgebra.symbol(system.states[
                                        system.structure.edges().get(k).from()]))
                                .select((factor, power) -> power > 0)
                                .uses(v -> v == variable));
    }

    /** Solves for a variable the equations in which it alone has no formula yet, where that loses no digits. */
    private Stream<FactoredRational> balances(int variable, List<FactoredRational> equations, IntPredicate unwritten) {
        return equations.stream()
                .filter(equation -> !equation.uses(v -> v != variable && unwritten.test(v)))
                .map(system.algebra::numerator)
                .filter(equation -> equation.degreeIn(variable) == 1)
                .map(equation -> system.algebra.root(equation, variable))
                .filter(value -> system.signs.sign(value) > 0 && isDefined(value));
    }

    /** A multiple must not divide by what may be 0, such as a parameter that the model switches off. */
    private boolean isDefined(FactoredRational ratio) {
        FactoredRational divisor = ratio.select((factor, power) -> power < 0);
        return system.signs.sign(divisor) != SignProver.UNKNOWN && !system.vanishes(divisor);
    }
}
