package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.RatioMatrix;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.LinearProof.Stage;
import org.tbdynamics.internal.stability.certificate.LinearProof.Term;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * The weights of the next-generation method, as formulas. If F has rank one, with the row b, then v = b V^-1 gives
 * v (F - V) = (R0 - 1) b: it is the left Perron vector of F V^-1. Otherwise b is found by elimination in the
 * next-generation matrix K of the infectious compartments, so that b (K - 1) is zero but for its last entry, T - 1.
 */
final class ThresholdWeights {
    private static final String NO_DECAY = "the infected do not all leave at positive rates";

    final Map<Integer, Ratio> weights = new TreeMap<>();

    /** With the threshold T, v (F - V) is T - 1 times this; without one, it is minus this. */
    final Map<Integer, Ratio> margins = new TreeMap<>();

    final @Nullable Ratio threshold;

    private final ProofDraft draft;
    private final boolean eliminated;
    private final int[] members;
    private final Ratio[][] births;

    /** Linearises the flows of some compartments at a state. The name is that of a threshold that is an R0. */
    ThresholdWeights(ProofDraft draft, ExactFlows flows, BitSet set, Map<Integer, Ratio> state, String name) {
        this.draft = draft;
        this.members = set.stream().toArray();
        this.births = zeros();
        Ratio[][] losses = zeros();
        for (int flow = 0; flow < flows.edges().size(); flow++) {
            linearise(flows, flow, state, losses);
        }
        RatioMatrix transposed = new RatioMatrix(members.length, (i, j) -> losses[j][i]);
        transposed.pivots().forEach(pivot -> draft.require(pivot, true, NO_DECAY));
        int[] drivers =
                Indexing.where(members.length, j -> Arrays.stream(births).anyMatch(row -> !draft.isZero(row[j])));
        List<Ratio> row =
                drivers.length == 0 ? Collections.nCopies(members.length, draft.algebra.one()) : commonRow(drivers);
        this.eliminated = row == null;
        List<Ratio> mix = row == null ? eliminate(transposed, drivers) : row;
        List<Ratio> formulas = transposed.solve(mix);
        int last = drivers.length == 0 ? -1 : drivers[drivers.length - 1];
        Ratio number =
                last < 0 ? null : dot(formulas, last).dividedBy(mix.get(last)).cancelled();
        this.threshold = number == null || !draft.model.isForAllParameters()
                ? number
                : draft.define(eliminated ? "T" : name, number);
        for (int i = 0; i < members.length; i++) {
            draft.require(formulas.get(i), true, draft.compartment(members[i]) + " leads to no infection");

            margins.put(members[i], eliminated && i != last ? draft.algebra.zero() : mix.get(i));
        }
        nameWeights(formulas, mix, losses);
    }

    /** Writes each weight through those of the compartments that it leads to, and in full only to break a cycle. */
    private void nameWeights(List<Ratio> formulas, List<Ratio> mix, Ratio[][] losses) {
        Map<Integer, Ratio> named = new HashMap<>();
        while (named.size() < members.length) {
            int[] left = Indexing.where(members.length, j -> !named.containsKey(j));
            int[] ready = Arrays.stream(left)
                    .filter(j -> Arrays.stream(left).allMatch(i -> i == j || losses[i][j].isZero()))
                    .toArray();
            int next = ready.length > 0
                    ? ready[0]
                    : Arrays.stream(left)
                            .filter(j -> !mix.get(j).isZero())
                            .findFirst()
                            .orElse(left[0]);
            Ratio onward = draft.algebra.sum(
                    Lists.map(named.entrySet(), i -> i.getValue().times(losses[i.getKey()][next])));
            Ratio formula =
                    ready.length > 0 ? mix.get(next).minus(onward).dividedBy(losses[next][next]) : formulas.get(next);
            named.put(next, draft.name("w_" + draft.compartment(members[next]), formula, false));
        }
        named.forEach((i, weight) -> weights.put(members[i], weight));
    }

    /** Returns these weights as a stage, given the terms of -dV/dt. */
    Stage stage(List<Term> terms) {
        Expression number = threshold == null ? null : threshold.toExpression();
        return new Stage(write(draft, weights), List.copyOf(terms), number, !eliminated);
    }

    static Map<String, Expression> write(ProofDraft draft, Map<Integer, Ratio> weights) {
        Map<String, Expression> written = new LinkedHashMap<>();
        weights.forEach((i, weight) -> written.put(draft.compartment(i), weight.toExpression()));
        return Collections.unmodifiableMap(written);
    }

    private Ratio[][] zeros() {
        Ratio[][] matrix = new Ratio[members.length][members.length];
        Arrays.stream(matrix).forEach(row -> Arrays.fill(row, draft.algebra.zero()));
        return matrix;
    }

    private void linearise(ExactFlows flows, int flow, Map<Integer, Ratio> state, Ratio[][] losses) {
        ResolvedFlow edge = flows.edges().get(flow);
        int to = Arrays.binarySearch(members, edge.to());
        int from = Arrays.binarySearch(members, edge.from());
        for (Ratio part : to < 0 && from < 0 ? List.<Ratio>of() : flows.parts(flow)) {
            BitSet read = draft.model.compartmentsIn(part);
            for (int j = 0; j < members.length; j++) {
                if (read.get(members[j])) {
                    Ratio slope = part.derivative(members[j]).substitute(state);
                    if (to >= 0 && edge.infection()) {
                        births[to][j] = births[to][j].plus(slope);
                    } else if (to >= 0) {
                        losses[to][j] = losses[to][j].minus(slope);
                    }
                    if (from >= 0) {
                        losses[from][j] = losses[from][j].plus(slope);
                    }
                }
            }
        }
    }

    /** Returns the row of which all those of F are multiples, without the factors that its entries share, or null. */
    private @Nullable List<Ratio> commonRow(int[] drivers) {
        int first = drivers[0];
        Ratio[] row = Arrays.stream(births)
                .filter(any -> !draft.isZero(any[first]))
                .findFirst()
                .orElseThrow();
        for (Ratio[] other : births) {
            for (int j : drivers) {
                if (!draft.isZero(other[j].times(row[first]).minus(other[first].times(row[j])))) {
                    return null;
                }
            }
        }
        Ratio shared = drivers.length == 1 || row[first].isNumber()
                ? row[first]
                : row[first].select((factor, power) -> draft.isNonNegative(draft.algebra.of(factor))
                        && Arrays.stream(drivers)
                                .allMatch(j -> power.equals(row[j].factors().get(factor))));
        return Lists.map(Arrays.asList(row), entry -> entry.dividedBy(shared));
    }

    private List<Ratio> eliminate(RatioMatrix transposed, int[] drivers) {
        int last = drivers.length - 1;
        List<List<Ratio>> next = Lists.tabulate(drivers.length, j -> {
            List<Ratio> stay =
                    transposed.solve(Lists.tabulate(members.length, i -> draft.algebra.of(i == drivers[j] ? 1 : 0)));
            return Lists.tabulate(
                    drivers.length, k -> draft.name("K_" + (j + 1) + "_" + (k + 1), dot(stay, drivers[k]), false));
        });
        RatioMatrix leading = new RatioMatrix(
                last,
                (k, j) ->
                        draft.algebra.of(j.equals(k) ? 1 : 0).minus(next.get(j).get(k)));
        leading.pivots().forEach(pivot -> draft.require(pivot, true, "a part of the model alone has R0 >= 1"));
        List<Ratio> solved = leading.solve(next.get(last).subList(0, last));
        List<Ratio> mix = new ArrayList<>(Collections.nCopies(members.length, draft.algebra.zero()));
        for (int j = 0; j <= last; j++) {
            mix.set(drivers[j], j < last ? solved.get(j) : draft.algebra.one());
        }
        return mix;
    }

    /** Returns an entry of v F. */
    private Ratio dot(List<Ratio> vector, int column) {
        return draft.algebra.sum(
                Lists.tabulate(members.length, i -> vector.get(i).times(births[i][column])));
    }
}
