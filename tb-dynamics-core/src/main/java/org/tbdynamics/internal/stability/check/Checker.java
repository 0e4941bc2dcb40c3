package org.tbdynamics.internal.stability.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.math.linear.Spectrum;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;
import org.tbdynamics.internal.stability.certificate.LyapunovFunction;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.NamedMatrix;

/** Verifies, from the model alone, every step from a Lyapunov function to the global stability of an equilibrium. */
public final class Checker {
    /** Identities and signs must hold to this tolerance, relative to the terms in them. */
    public static final double TOLERANCE = 1e-10;

    /** A growth rate this small, relative to the largest entry of its matrix, has no certain sign. */
    public static final double EIGENVALUE_TOLERANCE = 1e-12;

    private static final int SAMPLES = 300;

    /** The natural logarithm of the largest factor between a sampled value and the equilibrium. */
    private static final double MAX_LOG_SPREAD = 14;

    private final RateProperties facts;
    private final Model model;
    private final NamedMatrix jacobian;
    private final double[] equilibrium;
    private final LyapunovFunction function;
    private final InvariantRegion region;
    private final SignChecker signs;
    private final BitSet weighted = new BitSet();

    /**
     * Prepares to check a function for an equilibrium.
     *
     * @param jacobian the Jacobian there, with one compartment eliminated for each conservation law
     */
    public Checker(Model model, double[] equilibrium, NamedMatrix jacobian, LyapunovFunction function) {
        this.facts = new RateProperties(model);
        this.model = model;
        this.jacobian = jacobian;
        this.equilibrium = equilibrium;
        this.function = function;
        this.region = ComparisonBounds.of(facts);
        this.signs = new SignChecker(region, Arrays.stream(equilibrium).boxed().toList());
        IntStream.range(0, equilibrium.length)
                .filter(i -> function.weights().containsKey(AffineForm.of(i)))
                .forEach(weighted::set);
    }

    static double g(double ratio) {
        return ratio - 1 - Math.log(ratio);
    }

    /**
     * Reports each hypothesis, and whether it holds.
     *
     * @param residual the largest derivative at the equilibrium, relative to the terms that make it up
     */
    public void check(double residual, BiConsumer<String, Boolean> report) {
        LowerBounds lowerBounds = new LowerBounds(facts);
        report.accept(
                "the rates are smooth, and no flow drains an empty compartment",
                facts.nonLipschitzFlow()
                        .or(facts::flowWithKink)
                        .or(facts::drainingFlow)
                        .isEmpty());
        facts.fractions().forEach(report);
        // V is infinite where one of these is empty, so they stay away from zero.
        BitSet occupied = Indexing.setOf(weighted.stream().filter(i -> equilibrium[i] > 0));
        report.accept(
                "no divisor reaches zero, or tends to zero where a rate would jump",
                lowerBounds
                        .flowWithVanishingDivisor()
                        .or(() -> lowerBounds.flowDiscontinuousInTheLimit(occupied))
                        .isEmpty());
        report.accept("the state is an equilibrium", residual <= TOLERANCE);
        report.accept(
                "every weight is positive",
                !weighted.isEmpty()
                        && function.weights().entrySet().stream()
                                .allMatch(weight ->
                                        weight.getValue() > 0 && weight.getKey().isNonNegative()));
        report.accept("dV/dt equals the stated sum", derivativeMatches());
        report.accept(
                "no term of that sum is positive in the region",
                function.terms().stream().allMatch(signs::holds));
        BitSet outside = (BitSet) weighted.clone();
        outside.flip(0, equilibrium.length);
        boolean capped = outside.stream().allMatch(i -> Double.isFinite(region.cap(i)));
        // Without a Volterra part, a bounded solution's limit set is in the region and V is finite on it.
        boolean linear = occupied.isEmpty();
        boolean cascade = weighted.stream()
                        .allMatch(i -> Collections.disjoint(facts.equation(i).names(), names(outside)))
                && facts.isLinear(outside, new BitSet());
        report.accept(
                "solutions are bounded",
                linear
                        ? IntStream.range(0, equilibrium.length).allMatch(i -> Double.isFinite(region.cap(i)))
                        : usesNoSlack() && (capped || cascade) && termsStayIn(weighted));
        BitSet fixed = new LaSalle(facts, equilibrium, function.terms(), signs).fixed();
        report.accept(
                "LaSalle: where dV/dt stays 0, these are at equilibrium: " + Names.list(names(fixed)),
                !fixed.isEmpty());
        BitSet others = (BitSet) fixed.clone();
        others.flip(0, equilibrium.length);
        if (!others.isEmpty()) {
            BitSet empty = Indexing.setOf(fixed.stream().filter(i -> equilibrium[i] == 0));
            report.accept(
                    "the others (" + Names.list(names(others)) + ") then obey a stable linear system",
                    facts.isLinear(others, empty)
                            && isHurwitz(jacobian, facts.names, others)
                            && (capped || linear || isHurwitz(jacobian, facts.names, outside)));
        }
    }

    /**
     * Returns whether the Jacobian's block in some compartments is stable. They must include every compartment
     * that a conservation law has eliminated from it.
     */
    public static boolean isHurwitz(NamedMatrix jacobian, List<String> names, BitSet compartments) {
        int[] rows = compartments.stream()
                .map(i -> jacobian.rows().indexOf(names.get(i)))
                .filter(row -> row >= 0)
                .toArray();
        if (compartments.cardinality() - rows.length
                != names.size() - jacobian.rows().size()) {
            return false;
        }
        DMatrixRMaj block = rows.length == 0 ? null : Perron.block(jacobian.matrix(), rows);
        return block == null
                || Spectrum.of(block).get(0).getReal() < -EIGENVALUE_TOLERANCE * CommonOps_DDRM.elementMaxAbs(block);
    }

    /** Returns whether no term's sign needs an exact bound of the region. A solution may never get inside such a bound,
     * and a Volterra function must decrease from some time on. */
    private boolean usesNoSlack() {
        return function.terms().stream()
                .noneMatch(term -> term instanceof LyapunovFunction.Plain plain
                        && !plain.powers().keySet().stream().allMatch(AffineForm::isNonNegative));
    }

    private boolean termsStayIn(BitSet compartments) {
        return function.terms().stream()
                .flatMap(term -> term.powers().keySet().stream())
                .allMatch(form -> form.coefficients().keySet().stream().allMatch(compartments::get));
    }

    /**
     * Compares dV/dt with the stated sum at random states. Both are analytic, so if they differ at all they differ
     * almost everywhere. The states span twelve decades in each compartment, so that every term dominates at some.
     */
    private boolean derivativeMatches() {
        SplittableRandom random = new SplittableRandom(1);
        double unit = Arrays.stream(equilibrium).max().orElseThrow();
        Evaluator rates = Kernels.of(facts.structure).flowRates().bind(Internals.parameters(model));
        for (int point = 0; point < SAMPLES; point++) {
            double spread = MAX_LOG_SPREAD * (point + 1) / SAMPLES;
            double[] state = Arrays.stream(equilibrium)
                    .map(value -> (value > 0 ? value : unit) * Math.exp(spread * random.nextDouble(-1, 1)))
                    .toArray();
            double[] flows = rates.evaluate(0, state);
            double sum = 0;
            double size = 0;
            for (LyapunovFunction.Term term : function.terms()) {
                sum += value(term, state);
                size += Math.abs(value(term, state));
            }
            for (Map.Entry<AffineForm, Double> weight : function.weights().entrySet()) {
                AffineForm form = weight.getKey();
                double ratio = form.at(equilibrium) / form.at(state);
                for (int i = 0; i < flows.length; i++) {
                    ResolvedFlow edge = facts.structure.edges().get(i);
                    double change = weight.getValue() * (form.get(edge.to()) - form.get(edge.from())) * flows[i];
                    sum += (1 - ratio) * change;
                    size += Math.abs((1 + ratio) * change);
                }
            }
            if (!(Double.isFinite(size) && Math.abs(sum) <= TOLERANCE * size)) {
                return false;
            }
        }
        return true;
    }

    private double value(LyapunovFunction.Term term, double[] state) {
        double monomial = AffineForm.product(term.powers(), state);
        if (term instanceof LyapunovFunction.Plain) {
            return term.coefficient() * monomial;
        }
        double z = monomial / AffineForm.product(term.powers(), equilibrium);
        return term.coefficient()
                * (term instanceof LyapunovFunction.Capped capped ? capped.ratio() * g(1 / z) - g(z) : g(z));
    }

    private List<String> names(BitSet compartments) {
        return facts.structure.vocabulary().compartments(compartments);
    }
}
