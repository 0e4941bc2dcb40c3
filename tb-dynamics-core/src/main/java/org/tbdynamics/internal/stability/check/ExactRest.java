package org.tbdynamics.internal.stability.check;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.LinearProof.Rest;
import org.tbdynamics.internal.stability.certificate.TermSum;
import org.tbdynamics.internal.util.Indexing;

/** Checks that, once the infected are gone, the other compartments have nowhere to go but the stated state. */
final class ExactRest {
    private final ExactModel model;
    private final ExactFlows flows;
    private final ExactFlows uninfected;
    private final Signs signs;
    private final ExactRegion region;
    private final Rest rest;
    private final BitSet infected;
    private final Map<Integer, Ratio> state;

    ExactRest(ExactModel model, ExactFlows flows, Signs signs, ExactRegion region, Rest rest, BitSet infected) {
        this.model = model;
        this.flows = flows;
        this.uninfected = flows.without(infected);
        this.signs = signs;
        this.region = region;
        this.rest = rest;
        this.infected = infected;
        this.state = flows.zeros(infected);
        for (int i = infected.nextClearBit(0); i < model.structure().size(); i = infected.nextClearBit(i + 1)) {
            state.put(
                    i,
                    model.of(rest.state()
                            .getOrDefault(model.structure().compartments().get(i), Expression.ZERO)));
        }
    }

    /** Returns the value of every compartment. */
    Map<Integer, Ratio> state() {
        return state;
    }

    boolean isEquilibrium() {
        return state.values().stream().allMatch(value -> region.isConstant(value) && region.isDefined(value))
                && flows.staysEmpty(infected, signs)
                && state.keySet().stream()
                        .allMatch(i ->
                                signs.isZero(uninfected.equation(i).toRatio().substitute(state)))
                && region.conserved().stream()
                        .allMatch(total -> signs.isZero(model.algebra()
                                .sum(total.members().stream()
                                        .mapToObj(state::get)
                                        .toList())
                                .minus(total.size())));
    }

    /**
     * The linear equations must be cooperative, and stable once one compartment of each conserved total is left out.
     * Each total then drains towards that compartment, and has one stationary distribution.
     */
    boolean attracts() {
        BitSet logistic = indices(rest.logistic());
        BitSet linear = Indexing.setOf(model.structure().size(), i -> !infected.get(i) && !logistic.get(i));
        Map<Integer, TermSum> equations = new HashMap<>();
        for (int i : linear.stream().toArray()) {
            TermSum equation = uninfected.equation(i).cancelled();
            equations.put(i, equation);
            if (!equation.isAffine()
                    || !equation.terms().entrySet().stream().allMatch(term -> {
                        int j = equation.compartment(term.getKey());
                        return j == i || ((j < 0 || linear.get(j)) && signs.isNonNegative(term.getValue()));
                    })) {
                return false;
            }
        }
        BitSet free = (BitSet) linear.clone();
        BitSet covered = (BitSet) logistic.clone();
        for (ExactRegion.Conserved total : region.conserved()) {
            BitSet root = indices(rest.roots());
            root.and(total.members());
            if (root.cardinality() > 1 || covered.intersects(total.members())) {
                return false;
            }
            covered.or(total.members());
            free.andNot(root);
        }
        int[] order = free.stream().toArray();
        return ExactRegion.isStable(
                        signs,
                        order.length,
                        (i, j) -> Objects.requireNonNull(equations.get(order[i]))
                                .coefficient(model.algebra().variable(order[j])))
                && logistic.stream().allMatch(i -> !infected.get(i) && growsToItsLimit(i, logistic));
    }

    /** With the rest at their limits, the equation is S' = f(S), where f has the sign of K - S and f'(0) > 0. */
    private boolean growsToItsLimit(int compartment, BitSet logistic) {
        Map<Integer, Ratio> others = new HashMap<>(state);
        logistic.stream().forEach(others::remove);
        Ratio whole = flows.equation(compartment).toRatio();
        Ratio alone = whole.substitute(others);
        Ratio size = model.algebra().variable(compartment);
        Ratio limit = Objects.requireNonNull(state.get(compartment));
        Map<Integer, Ratio> empty = Map.of(compartment, model.algebra().zero());
        return whole.dependencies().stream()
                        .mapToObj(model.algebra()::operator)
                        .allMatch(kind -> kind == Operator.NAME || kind == Operator.EXP)
                && model.compartmentsIn(alone).equals(model.compartmentsIn(size))
                && signs.isPositive(limit)
                && signs.assumingPositive(size)
                        .isPositive(alone.dividedBy(limit.minus(size)).cancelled())
                && signs.isPositive(alone.derivative(compartment).substitute(empty));
    }

    private BitSet indices(List<String> names) {
        return Indexing.setOf(names.stream().mapToInt(model.structure().vocabulary()::requireCompartment));
    }
}
