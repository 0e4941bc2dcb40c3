package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.math.linear.Metzler;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;
import org.tbdynamics.internal.stability.certificate.LyapunovFunction;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Finds a linear Lyapunov function of the infected by the matrix-theoretic (Perron vector) method. Every flow is an
 * infected compartment times a linear form over a denominator; each such ratio is bounded on the region, which gives x'
 * &le; M x. The weights are the left Perron vector of M, which is F - V wherever the bounds are met at the disease-free
 * state.
 */
public final class LinearSearch {
    private static final int MAX_ITERATIONS = 12;

    /** The terms that are proportional to one infected compartment, the driver, and share a denominator. */
    private record Group(int driver, AffineForm denominator) {}

    /** A flow's term, apart from its driver and denominator. */
    private record Part(ResolvedFlow edge, AffineForm numerator) {}

    private final List<String> names;
    private final int[] infected;
    private final InvariantRegion region;
    private final Map<Group, List<Part>> groups = new LinkedHashMap<>();

    private LinearSearch(MonomialExpansion expansion, BitSet infectedSet, InvariantRegion region) {
        this.names = expansion.structure.compartments();
        this.infected = infectedSet.stream().toArray();
        this.region = region;
        for (int flow = 0; flow < expansion.structure.edges().size(); flow++) {
            ResolvedFlow edge = expansion.structure.edges().get(flow);
            if (position(edge.from()) >= 0 || position(edge.to()) >= 0) {
                expansion.of(flow).forEach((monomial, coefficient) -> add(edge, monomial, coefficient));
            }
        }
    }

    /**
     * Returns a function for the disease-free state.
     *
     * @throws NoLyapunovFunctionException if the bounds do not give one
     */
    public static LyapunovFunction find(
            MonomialExpansion expansion, double[] diseaseFree, BitSet infected, InvariantRegion region) {
        return new LinearSearch(expansion, infected, region).search(diseaseFree);
    }

    private LyapunovFunction search(double[] diseaseFree) {
        Map<Group, LinearFractionalBound> cases = new LinkedHashMap<>();
        groups.keySet().forEach(group -> cases.put(group, LinearFractionalBound.at(diseaseFree, group.denominator)));
        String failure = "";
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            AffineForm function = perron(cases);
            if (function == null) {
                break;
            }
            double[] growth = new double[names.size()];
            List<LyapunovFunction.Term> terms = new ArrayList<>();
            groups.keySet().forEach(group -> cases.put(group, bound(group, function, growth, terms)));
            int[] growing = Arrays.stream(infected).filter(i -> growth[i] >= 0).toArray();
            if (growing.length == 0) {
                Map<AffineForm, Double> weights = new LinkedHashMap<>();
                function.coefficients().forEach((i, weight) -> weights.put(AffineForm.of(i), weight));
                terms.addAll(
                        0,
                        Arrays.stream(infected)
                                .mapToObj(i -> new LyapunovFunction.Plain(-growth[i], Map.of(AffineForm.of(i), 1.0)))
                                .toList());
                return new LyapunovFunction(weights, terms);
            }
            failure = " from " + names.get(growing[0]);
        }
        throw new NoLyapunovFunctionException("the bound on the flows" + failure
                + " allows the infection to grow somewhere in the region, although R0 is below 1");
    }

    /** Adds a group's bound to the growth of its driver, and the slack of that bound to the terms of -dV/dt. */
    private LinearFractionalBound bound(
            Group group, AffineForm function, double[] growth, List<LyapunovFunction.Term> terms) {
        AffineForm numerator = AffineForm.constant(0);
        for (Part part : Objects.requireNonNull(groups.get(group))) {
            numerator = numerator.plus(function.get(part.edge.to()) - function.get(part.edge.from()), part.numerator);
        }
        LinearFractionalBound worst = LinearFractionalBound.find(numerator, group.denominator, region);
        if (worst == null) {
            throw new NoLyapunovFunctionException(
                    "no bound is known on the number that one member of " + names.get(group.driver) + " can infect");
        }
        growth[group.driver] += worst.of(numerator);
        AffineForm slack = group.denominator.times(worst.of(numerator)).plus(-1, numerator);
        if (!slack.coefficients().isEmpty() || slack.constant() > 0) {
            double size = slack.coefficients().values().stream()
                    .mapToDouble(Math::abs)
                    .max()
                    .orElse(slack.constant());
            PowerProduct product =
                    PowerProduct.of(AffineForm.of(group.driver)).times(PowerProduct.of(slack.times(1 / size)), 1);
            int power = group.denominator.coefficients().isEmpty() ? 0 : -1;
            PowerProduct quotient = product.times(PowerProduct.of(group.denominator), power);
            terms.add(new LyapunovFunction.Plain(size, quotient.exponents()));
        }
        return worst;
    }

    /** Returns positive weights v for which v M is negative, or null if M lets the infection grow. */
    private @Nullable AffineForm perron(Map<Group, LinearFractionalBound> cases) {
        int size = infected.length;
        DMatrixRMaj transposed = new DMatrixRMaj(size, size);
        double[] losses = new double[size];
        cases.forEach((group, worst) -> Objects.requireNonNull(groups.get(group))
                .forEach(part -> {
                    int driver = position(group.driver);
                    if (position(part.edge.to()) >= 0) {
                        transposed.add(driver, position(part.edge.to()), worst.of(part.numerator));
                    }
                    if (part.edge.from() == group.driver) {
                        transposed.add(driver, driver, -worst.of(part.numerator));
                        losses[driver] += worst.of(part.numerator);
                    }
                }));
        double[] weights = fallingWeights(transposed, losses);
        return weights == null ? null : AffineForm.sum(Arrays.stream(infected), i -> weights[position(i)]);
    }

    /** Returns positive weights, the largest of them 1, that a matrix takes to negative ones, or null. */
    static double @Nullable [] fallingWeights(DMatrixRMaj transposed, double[] losses) {
        int size = losses.length;
        double rate = Metzler.abscissa(transposed);
        if (!(rate < 0)) {
            return null;
        }
        // The Perron vector of a reducible matrix may have zeros. Those from the resolvent at half the growth rate
        // are all positive.
        boolean irreducible = Perron.blocks(transposed).size() == 1;
        CsrMatrix.Builder shifted = new CsrMatrix.Builder(size, size);
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                shifted.add(column, transposed.get(row, column) - (row != column ? 0 : irreducible ? rate : rate / 2));
            }
            shifted.endRow();
        }
        double[] weights = irreducible
                ? Metzler.nullVector(shifted.build(), IntStream.range(0, size).toArray(), losses)
                : NumberArrays.tabulate(size, i -> -1);
        if (!irreducible) {
            Objects.requireNonNull(Lu.factor(shifted.build())).solve(weights);
        }
        double largest = Arrays.stream(weights).max().orElseThrow();
        return Arrays.stream(weights).map(weight -> weight / largest).toArray();
    }

    private void add(ResolvedFlow edge, PowerProduct monomial, double coefficient) {
        List<Integer> above = new ArrayList<>();
        List<AffineForm> below = new ArrayList<>();
        monomial.exponents().forEach((form, power) -> {
            if (power == -1) {
                below.add(form);
            } else if (PowerProduct.isCompartment(form) && (power == 1 || power == 2)) {
                above.addAll(Collections.nCopies(
                        power.intValue(), form.coefficients().firstKey()));
            } else {
                throw unsuitable(edge);
            }
        });
        // In reinfection both factors are infected, and the one that the flow drains is the susceptible.
        above.sort(Comparator.comparing((Integer i) -> position(i) < 0).thenComparing(i -> i == edge.from()));
        if (above.isEmpty() || above.size() > 2 || below.size() > 1 || position(above.get(0)) < 0) {
            throw unsuitable(edge);
        }
        AffineForm numerator = above.size() == 1
                ? AffineForm.constant(coefficient)
                : AffineForm.of(0, Map.of(above.get(1), coefficient));
        groups.computeIfAbsent(
                        new Group(above.get(0), below.isEmpty() ? AffineForm.constant(1) : below.get(0)),
                        same -> new ArrayList<>())
                .add(new Part(edge, numerator));
    }

    private int position(int compartment) {
        return Arrays.binarySearch(infected, compartment);
    }

    private static NoLyapunovFunctionException unsuitable(ResolvedFlow edge) {
        return new NoLyapunovFunctionException(
                "flow '" + edge.name() + "' is not linear, bilinear, standard or saturated in the infected");
    }
}
