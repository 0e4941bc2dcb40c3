package org.tbdynamics.internal.stability.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.LinearProof;
import org.tbdynamics.internal.stability.certificate.LinearProof.Stage;
import org.tbdynamics.internal.stability.certificate.TermSum;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.model.Model;

/** Verifies a {@link LinearProof} from the model alone, in exact arithmetic. For one use. */
public final class LinearProofChecker {
    private static final long BUDGET = 40_000_000;
    private static final long SYMBOLIC_BUDGET = 1_500_000;

    private final LinearProof proof;
    private final ExactModel model;
    private final ExactFlows flows;
    private final Signs signs;
    private final ExactRegularity regularity;
    private final ExactRegion region;
    private final BiConsumer<String, Boolean> report;

    /** Prepares to report each hypothesis, and whether it holds. */
    public LinearProofChecker(
            Model subject, boolean forAllParameters, LinearProof proof, BiConsumer<String, Boolean> report) {
        this.proof = proof;
        this.report = report;
        this.model = forAllParameters
                ? ExactModel.forAllParameters(subject, proof.zeros(), new Budget(SYMBOLIC_BUDGET))
                : ExactModel.atValues(subject, new Budget(BUDGET));
        proof.symbols().forEach((name, value) -> model.define(name, model.of(value)));
        List<Expression> assumed = new ArrayList<>(proof.conditions());
        proof.totals()
                .forEach(name ->
                        assumed.add(Expression.of(Operator.GREATER, List.of(Expression.named(name), Expression.ZERO))));
        if (!assumed.stream()
                .allMatch(condition -> forAllParameters
                        && model.compartmentsIn(model.of(condition)).isEmpty())) {
            throw Exceptions.notApplicable("only parameters that are left free can have conditions");
        }
        this.signs = model.assuming(assumed);
        this.flows = ExactFlows.of(model);
        this.regularity = new ExactRegularity(model, flows, signs);
        this.region = new ExactRegion(model, flows, signs, regularity, Internals.start(subject));
    }

    /** Checks that no solution goes negative. */
    public void positivity() {
        regularity.check(report);
    }

    /** Checks that too, and that solutions keep the bounds or tend to them. */
    public void region() {
        positivity();
        report.accept(
                "each bound of the region follows by comparison with a linear system",
                proof.region().stream().allMatch(region::accept));
        report.accept("solutions are bounded", region.isBounded());
    }

    /**
     * Checks that every limit set is the state without infection.
     *
     * @param strict whether a theorem for all parameters leaves out the thresholds' being exactly 1
     */
    public void extinction(boolean strict) {
        BitSet infected = InfectedSubsystem.of(model.structure()).infected();
        rest(infected);
        new ExactExtinction(model, flows, signs, region, strict && model.isForAllParameters())
                .check(proof.stages(), infected, report);
    }

    /** Checks that the state without infection repels every infection. */
    public void persistence() {
        BitSet infected = InfectedSubsystem.of(model.structure()).infected();
        Map<Integer, Ratio> state = rest(infected).state();
        BitSet covered = new BitSet();
        boolean grows = Objects.requireNonNull(proof.rest()).logistic().isEmpty();
        Map<Integer, Map<Integer, Ratio>> jacobian = new HashMap<>();
        infected.stream().forEach(i -> jacobian.put(i, gradient(flows.equation(i), infected, state)));
        for (Stage stage : proof.stages()) {
            Map<Integer, Ratio> weights = ExactExtinction.weights(model, stage);
            grows &= weights.keySet().stream().allMatch(i -> infected.get(i) && !covered.get(i))
                    && grows(weights, stage.threshold(), jacobian);
            weights.keySet().forEach(covered::set);
        }
        report.accept(
                "near that state, a sum of all the infected with positive weights grows",
                grows
                        && covered.equals(infected)
                        && jacobian.entrySet().stream()
                                .allMatch(row -> row.getValue().entrySet().stream()
                                        .allMatch(entry -> entry.getKey().equals(row.getKey())
                                                || signs.isNonNegative(entry.getValue()))));
    }

    private ExactRest rest(BitSet infected) {
        region();
        report.accept("no divisor tends to zero", region.keepsDivisorsPositive());
        ExactRest rest = new ExactRest(model, flows, signs, region, Objects.requireNonNull(proof.rest()), infected);
        report.accept("the state without infection is an equilibrium", rest.isEquilibrium());
        report.accept("it attracts the solutions without infection", rest.attracts());
        return rest;
    }

    /** Differentiates at a state. The functions in a rate must be smooth there, as a power of zero need not be. */
    private Map<Integer, Ratio> gradient(TermSum equation, BitSet by, Map<Integer, Ratio> state) {
        Map<Integer, Ratio> gradient = new HashMap<>();
        equation.terms().forEach((shape, coefficient) -> {
            if (shape.dependencies().stream()
                    .mapToObj(model.algebra()::operator)
                    .anyMatch(kind -> kind == Operator.ABS || kind == Operator.MIN || kind == Operator.MAX)) {
                throw Exceptions.notApplicable("a rate has a corner");
            }
            model.compartmentsIn(shape).stream()
                    .filter(by::get)
                    .forEach(j -> gradient.merge(
                            j, coefficient.times(shape.derivative(j).substitute(state)), Ratio::plus));
        });
        return gradient;
    }

    /**
     * No entry of v J may be negative, and each compartment must lead to one whose entry is positive. Raising the
     * weights a little, backwards along those paths, then makes every entry positive.
     */
    private boolean grows(
            Map<Integer, Ratio> weights, @Nullable Expression threshold, Map<Integer, Map<Integer, Ratio>> jacobian) {
        Ratio zero = model.algebra().zero();
        Ratio excess = threshold == null ? model.algebra().one() : model.of(threshold.minus(Expression.ONE));
        if (!region.isConstant(excess)
                || !region.isDefined(excess)
                || (!model.isForAllParameters() && !signs.isPositive(excess))) {
            return false;
        }
        BitSet growing = new BitSet();
        List<int[]> fedBy = new ArrayList<>();
        for (Map.Entry<Integer, Ratio> column : weights.entrySet()) {
            int j = column.getKey();
            Ratio sum = zero;
            for (Map.Entry<Integer, Ratio> row : weights.entrySet()) {
                Ratio entry = Objects.requireNonNull(jacobian.get(row.getKey())).getOrDefault(j, zero);
                sum = sum.plus(row.getValue().times(entry));
                if (signs.isPositive(entry)) {
                    fedBy.add(new int[] {row.getKey(), j});
                }
            }
            Ratio growth = sum.dividedBy(excess).cancelled();
            Ratio weight = column.getValue();
            if (!region.isConstant(weight)
                    || !region.isDefined(weight)
                    || !signs.isPositive(weight)
                    || !signs.isNonNegative(growth)) {
                return false;
            }
            growing.set(j, signs.isPositive(growth));
        }
        return Digraph.ofArcs(model.structure().size(), fedBy).reach(growing).cardinality() == weights.size();
    }
}
