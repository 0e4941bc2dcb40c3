package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Pivots;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.stability.certificate.TransmissionForm;
import org.tbdynamics.internal.stability.certificate.TransmissionForm.Route;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * The weights of a Volterra function as formulas. A host weighs what those infected from it weigh. With the susceptible
 * at the equilibrium, the infected obey {@code M y + imports = 0}, and their weights are a left null vector of M
 * without the imports. Compartments are eliminated while their net rate of loss is plainly positive. The rest are the
 * roots, whose weights are sums over the spanning trees of the flows between them, by Kirchhoff's theorem.
 */
final class FlowWeights {
    /** In place of a root: every host weighs 1, and each of the infected the infections that it goes on to cause. */
    static final int INCIDENCE = -1;

    /** The number of spanning trees grows faster than the factorial. */
    private static final int MAX_ROOTS = 4;

    private final TransmissionForm form;
    private final Algebra algebra;
    private final BitSet empty;
    private final Ratio[][] matrix;

    /** Row i of the matrix, as elimination goes on, is this combination of the model's equations. */
    private final Ratio[][] combinations;

    private final Ratio[] weights;
    private final BitSet roots;

    /**
     * Finds the weights.
     *
     * @param root a compartment that is not eliminated, or {@link #INCIDENCE}
     * @param slack the share of the losses of an empty compartment that is kept back, to make its term negative
     */
    FlowWeights(TransmissionForm form, Signs signs, BitSet empty, int root, BigFraction slack) {
        this.form = form;
        this.algebra = form.exact().algebra();
        this.empty = empty;
        this.roots = form.infected();
        int size = form.size();
        this.matrix = new Ratio[size][size];
        this.combinations = new Ratio[size][size];
        this.weights = new Ratio[size];
        Arrays.fill(weights, algebra.zero());
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                boolean kept = i == j && empty.get(i);
                matrix[i][j] =
                        form.linear(i, j).times(algebra.of(kept ? slack.negate().add(1) : BigFraction.ONE));
                combinations[i][j] = algebra.of(i == j ? 1 : 0);
            }
        }
        if (root == INCIDENCE) {
            weighByInfections();
        } else {
            weighByFlows(signs, root);
        }
        weighOtherSusceptible();
    }

    private void weighByInfections() {
        int[] infected = roots.stream().toArray();
        roots.clear();
        List<Ratio> forces = Lists.tabulate(
                infected.length,
                k -> algebra.sum(
                        Lists.map(Lists.filter(form.routes(), route -> route.source() == infected[k]), this::rate)));
        List<Ratio> solved = new Pivots(infected, (j, i) -> form.linear(i, j).negate()).solve(forces);
        IntStream.range(0, infected.length).forEach(k -> weights[infected[k]] = solved.get(k));
        form.hosts().stream().forEach(host -> weights[host] = algebra.one());
    }

    private void weighByFlows(Signs signs, int root) {
        for (Route route : form.routes()) {
            Ratio rate = rate(route);
            roots.stream()
                    .forEach(i -> matrix[i][route.source()] =
                            matrix[i][route.source()].plus(rate.times(share(route.host(), i))));
        }
        List<Integer> eliminated = eliminate(signs, root);
        weighRoots();
        BitSet known = (BitSet) roots.clone();
        for (int e : eliminated) {
            weights[e] = algebra.sum(known.stream()
                            .mapToObj(i -> weights[i].times(matrix[i][e]))
                            .toList())
                    .dividedBy(matrix[e][e].negate());
            known.set(e);
        }
        form.hosts().stream()
                .forEach(host -> weights[host] = algebra.sum(form.infected().stream()
                        .mapToObj(i -> share(host, i).times(weights[i]))
                        .toList()));
    }

    /** Returns the infections by a route at the equilibrium, for each member of its source. */
    private Ratio rate(Route route) {
        return route.loss().times(form.star(route.host(), empty)).times(form.star(route.damping(), empty));
    }

    Ratio weight(int compartment) {
        return weights[compartment];
    }

    BitSet roots() {
        return (BitSet) roots.clone();
    }

    /** Returns the multiples of the equations that turn a root's coefficient in -dV/dt into its share of imports. */
    Map<Integer, Ratio> balance(int root) {
        Map<Integer, Ratio> multiples = new LinkedHashMap<>();
        for (int i = 0; i < form.size(); i++) {
            multiples.put(i, weights[root].times(combinations[root][i]).dividedBy(form.star(root, empty)));
        }
        multiples.values().removeIf(Ratio::isZero);
        return multiples;
    }

    /** Returns the share of a host's infections that enter a compartment, by a route whose source is present. */
    private Ratio share(int host, int to) {
        Route route = form.routes().stream()
                .filter(each -> each.host() == host)
                .min(Comparator.comparing(each -> empty.get(each.source())))
                .orElseThrow();
        return route.gains().get(to).dividedBy(route.loss());
    }

    /** Returns the compartments that it eliminates, the last one first. */
    private List<Integer> eliminate(Signs signs, int root) {
        BitSet sources = form.sources();
        List<Integer> eliminated = new ArrayList<>();
        for (int e : roots.stream()
                .boxed()
                .sorted(Comparator.comparing(sources::get))
                .toList()) {
            Ratio loss = matrix[e][e].negate();
            if (e == root || !(empty.get(e) || signs.isPositive(loss))) {
                continue;
            }
            roots.clear(e);
            eliminated.add(0, e);
            for (int i : roots.stream().filter(i -> !matrix[i][e].isZero()).toArray()) {
                Ratio share = matrix[i][e].dividedBy(loss);
                roots.stream().forEach(j -> matrix[i][j] = matrix[i][j].plus(share.times(matrix[e][j])));
                Arrays.setAll(combinations[i], j -> combinations[i][j].plus(share.times(combinations[e][j])));
            }
        }
        return eliminated;
    }

    private void weighRoots() {
        if (roots.cardinality() > MAX_ROOTS) {
            throw new NoLyapunovFunctionException(
                    "weights as formulas are limited to " + MAX_ROOTS + " groups that infect each other");
        }
        roots.stream().forEach(root -> {
            int[] parents = new int[form.size()];
            Arrays.fill(parents, -1);
            weights[root] = trees(roots.stream().filter(i -> i != root).toArray(), 0, parents);
        });
    }

    /** Sums, over the ways to give the remaining nodes parents without a cycle, the products of the flows. */
    private Ratio trees(int[] nodes, int next, int[] parents) {
        if (next == nodes.length) {
            return algebra.one();
        }
        int node = nodes[next];
        Ratio sum = algebra.zero();
        for (int parent : roots.stream().toArray()) {
            if (!matrix[node][parent].isZero()
                    && IntStream.iterate(parent, i -> i >= 0, i -> parents[i]).noneMatch(i -> i == node)) {
                parents[node] = parent;
                sum = sum.plus(
                        matrix[node][parent].times(form.star(parent, empty)).times(trees(nodes, next + 1, parents)));
                parents[node] = -1;
            }
        }
        return sum;
    }

    /** One who cannot be infected weighs what it goes on to. An empty host weighs that too, besides its infections. */
    private void weighOtherSusceptible() {
        BitSet free = Indexing.difference(form.susceptible(), Indexing.difference(form.hosts(), empty));
        int[] unknown = free.stream().toArray();
        List<Ratio> right = Lists.tabulate(unknown.length, k -> {
            int j = unknown[k];
            return algebra.sum(Lists.tabulate(
                            form.size(), i -> free.get(i) ? algebra.zero() : weights[i].times(form.linear(i, j))))
                    .minus(weights[j].times(form.linear(j, j)));
        });
        List<Ratio> solved = new Pivots(unknown, (j, i) -> form.linear(i, j).negate()).solve(right);
        IntStream.range(0, unknown.length).forEach(k -> weights[unknown[k]] = solved.get(k));
    }
}
