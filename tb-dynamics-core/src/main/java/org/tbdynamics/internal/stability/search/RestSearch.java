package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.RatioMatrix;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.LinearProof.Rest;
import org.tbdynamics.internal.stability.certificate.TermSum;
import org.tbdynamics.internal.util.Indexing;

/** Solves for the state without infection, where the equations are linear or logistic. */
final class RestSearch {
    private static final String NOT_LINEAR = "without infection the model is not a stable linear or logistic system";

    /** The value of every compartment. */
    final Map<Integer, Ratio> state;

    private final ProofDraft draft;
    private final BitSet infected;
    private final Map<Integer, TermSum> equations = new TreeMap<>();
    private final List<String> roots = new ArrayList<>();
    private final List<String> logistic = new ArrayList<>();

    RestSearch(ProofDraft draft, BitSet infected, Map<BitSet, Ratio> conserved) {
        this.draft = draft;
        this.infected = infected;
        this.state = draft.flows.zeros(infected);
        ExactFlows uninfected = draft.flows.without(infected);
        IntStream.range(0, draft.size)
                .filter(i -> !infected.get(i))
                .forEach(i -> equations.put(i, uninfected.equation(i).cancelled()));
        BitSet linear =
                Indexing.setOf(draft.size, i -> !infected.get(i) && equation(i).isAffine());
        conserved.forEach((members, size) -> distribute(Indexing.difference(members, infected), size));
        state.keySet().forEach(linear::clear);
        Map<Integer, Ratio> solved = solve(linear, state, true);
        if (solved == null) {
            throw new NoLyapunovFunctionException(NOT_LINEAR);
        }
        solved.forEach(this::settle);
        for (int i : equations.keySet()) {
            if (!state.containsKey(i)) {
                settle(i, capacity(i));
                logistic.add(draft.compartment(i));
            }
        }
    }

    Rest rest() {
        Map<String, Expression> values = new LinkedHashMap<>();
        equations
                .keySet()
                .forEach(i -> values.put(
                        draft.compartment(i),
                        Objects.requireNonNull(state.get(i)).toExpression()));
        return new Rest(Collections.unmodifiableMap(values), List.copyOf(roots), List.copyOf(logistic));
    }

    private TermSum equation(int compartment) {
        return Objects.requireNonNull(equations.get(compartment));
    }

    private void settle(int compartment, Ratio value) {
        String name = draft.compartment(compartment);
        // R_0 would be read as the reproduction number.
        state.put(compartment, draft.name(name + (name.equals("R") ? "_free" : "_0"), value, false));
    }

    /** Shares out a conserved total, in the proportions that one unit in a root keeps up in the other members. */
    private void distribute(BitSet members, Ratio size) {
        for (int root : members.stream().toArray()) {
            BitSet others = (BitSet) members.clone();
            others.clear(root);
            Map<Integer, Ratio> shares = solve(others, Map.of(root, draft.algebra.one()), false);
            if (shares != null && equation(root).isAffine()) {
                shares.put(root, draft.algebra.one());
                Ratio sum = draft.algebra.sum(List.copyOf(shares.values()));
                shares.forEach((i, share) -> settle(i, size.times(share).dividedBy(sum)));
                roots.add(draft.compartment(root));
                return;
            }
        }
        throw new NoLyapunovFunctionException(NOT_LINEAR);
    }

    /** Returns the equilibrium of some compartments, given others, or null unless it is known to be stable. */
    private @Nullable Map<Integer, Ratio> solve(BitSet unknown, Map<Integer, Ratio> given, boolean mayAssume) {
        int[] order = unknown.stream().toArray();
        RatioMatrix losses = new RatioMatrix(
                order.length,
                (i, j) -> equation(order[i])
                        .coefficient(draft.algebra.variable(order[j]))
                        .negate());
        if (mayAssume) {
            losses.pivots().forEach(pivot -> draft.require(pivot, true, NOT_LINEAR));
        }
        Map<Integer, Ratio> known = draft.flows.zeros(Indexing.union(unknown, infected));
        known.putAll(given);
        List<Ratio> inflows = Arrays.stream(order)
                .mapToObj(i -> equation(i).toRatio().substitute(known))
                .toList();
        if (!losses.pivots().stream().allMatch(draft::isPositive)
                || !inflows.stream().allMatch(this::isConstant)) {
            return null;
        }
        List<Ratio> values = losses.solve(inflows);
        Map<Integer, Ratio> solved = new TreeMap<>();
        IntStream.range(0, order.length).forEach(i -> solved.put(order[i], values.get(i)));
        return solved;
    }

    private Ratio capacity(int compartment) {
        Ratio x = draft.algebra.variable(compartment);
        Ratio perHead = equation(compartment).toRatio().substitute(state).dividedBy(x);
        List<Polynomial> line = perHead.numerator().coefficientsIn(compartment);
        if (line.size() != 2) {
            throw new NoLyapunovFunctionException(NOT_LINEAR);
        }
        Ratio capacity = draft.algebra
                .of(line.get(0))
                .dividedBy(draft.algebra.of(line.get(1)))
                .negate();
        if (!isConstant(capacity)) {
            throw new NoLyapunovFunctionException(NOT_LINEAR);
        }
        draft.require(capacity, true, NOT_LINEAR);
        return capacity;
    }

    private boolean isConstant(Ratio value) {
        return draft.model.compartmentsIn(value).isEmpty();
    }
}
