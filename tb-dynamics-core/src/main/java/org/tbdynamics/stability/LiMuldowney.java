package org.tbdynamics.stability;

import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.Equations;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.TotalDerivative;
import org.tbdynamics.internal.stability.check.ComparisonBounds;
import org.tbdynamics.internal.stability.check.RateProperties;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;
import org.tbdynamics.simulation.Dynamics;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;

/**
 * The time average q of the Lozinskii measure of B = P' P^-1 + P J^[2] P^-1 along trajectories, where J^[2] is the
 * Jacobian's second additive compound and P a diagonal scaling. If q is negative along <em>all</em> of them, a unique
 * interior equilibrium of a persistent model is globally stable: Li and Muldowney, 1996, "A geometric approach to
 * global-stability problems". Only some are tried here, so the result is numerical evidence and no proof. Immutable.
 */
public final class LiMuldowney {
    /** The vector norm whose measure is taken. */
    public enum Norm {
        /** The sum of the absolute values. */
        SUM,
        /** The largest absolute value. */
        MAXIMUM,
        /**
         * The larger of the first entry and the sum of the others, with Li and Muldowney's upper bound for its measure.
         */
        MIXED
    }

    /**
     * The averages along the trajectory from the initial state and along others from random states.
     *
     * @param averages one for each trajectory
     */
    public record Evidence(List<Double> averages) {
        /** Copies the averages. */
        public Evidence {
            averages = List.copyOf(averages);
        }

        /** Returns the largest average, which estimates q. */
        public double largest() {
            return Collections.max(averages);
        }

        @Override
        public String toString() {
            return "q = " + Numbers.brief(largest()) + " at most along " + averages.size()
                    + " trajectories (numerical evidence, not a proof)";
        }
    }

    private static final int RANDOM_STARTS = 7;
    private static final int MAX_COMPARTMENTS = 12;
    private static final double QUADRATURE_TOLERANCE = 1e-6;

    private final Model model;
    private final List<String> scaling;
    private final Norm norm;
    private final double until;

    private LiMuldowney(Model model, List<String> scaling, Norm norm, double until) {
        this.model = model;
        this.scaling = scaling;
        this.norm = norm;
        this.until = until;
    }

    /** Starts with no scaling and the mixed norm. */
    public static LiMuldowney of(Model model) {
        return new LiMuldowney(Objects.requireNonNull(model), List.of(), Norm.MIXED, Double.NaN);
    }

    /**
     * Sets the diagonal of P: one expression for each pair of compartments, in the order (1,2), (1,3), ..., (2,3), ...
     */
    public LiMuldowney scaling(String... diagonal) {
        return new LiMuldowney(model, List.of(diagonal), norm, until);
    }

    /** Sets the norm. */
    public LiMuldowney norm(Norm chosen) {
        return new LiMuldowney(model, scaling, Objects.requireNonNull(chosen), until);
    }

    /** Sets the length of each trajectory. The average is over its second half, which leaves out the transient. */
    public LiMuldowney until(double time) {
        return new LiMuldowney(model, scaling, norm, time);
    }

    /**
     * Returns the averages. Counters, and other reservoirs that the rest of the model does not read, are left out
     * unless the scaling has entries for their pairs too.
     *
     * @throws TbDynamicsException if the model is not autonomous or has other than 2 to 12 compartments, no length is
     *     set, the scaling has the wrong size or reaches zero, or an average does not converge
     */
    public Evidence run() {
        int all = model.compartments().size();
        boolean scalesAll = !scaling.isEmpty() && scaling.size() == all * (all - 1) / 2;
        ReducedModel reduced = ReducedModel.of(model);
        for (String entry : scaling) {
            if (!scalesAll && reduced.readsLeftOut(Expression.parse(entry))) {
                throw new TbDynamicsException("the scaling " + entry + " uses what is "
                        + reduced.note().orElseThrow());
            }
        }
        return new LiMuldowney(scalesAll ? model : reduced.model(), scaling, norm, until).averages();
    }

    private Evidence averages() {
        ResolvedModel structure = Internals.structure(model);
        Equations.of(structure).requireAutonomous("Li-Muldowney quantity");
        int pairs = structure.size() * (structure.size() - 1) / 2;
        if (pairs == 0 || structure.size() > MAX_COMPARTMENTS) {
            throw Exceptions.notApplicable(
                    "the Li-Muldowney quantity needs from 2 to " + MAX_COMPARTMENTS + " compartments");
        }
        if (!scaling.isEmpty() && scaling.size() != pairs) {
            throw new TbDynamicsException("the scaling needs " + pairs
                    + " entries, one for each pair of compartments, not " + scaling.size());
        }
        if (!(until > 0)) {
            throw new TbDynamicsException("the Li-Muldowney quantity needs a positive length: call until(time)");
        }
        List<Expression> diagonal = scaling.isEmpty()
                ? Collections.nCopies(pairs, Expression.ONE)
                : scaling.stream()
                        .map(Expression::parse)
                        .map(structure.vocabulary()::require)
                        .toList();
        List<Expression> changes = Lists.map(diagonal, entry -> TotalDerivative.alongFlow(structure, entry));
        Trajectory first = Simulation.of(model).until(until).run();
        RegionSampler sampler = new RegionSampler(
                ComparisonBounds.of(new RateProperties(model)),
                first.finalState().toArray());
        Stream<Trajectory> others = Stream.generate(sampler::next)
                .limit(RANDOM_STARTS)
                .map(start -> Simulation.of(model)
                        .from(model.state(0, start))
                        .until(until)
                        .run());
        return new Evidence(Stream.concat(Stream.of(first), others)
                .map(run -> average(time -> measure(run.state(time), diagonal, changes)))
                .toList());
    }

    /** The midpoint rule, with the number of points doubled until it converges. */
    private double average(DoubleUnaryOperator measure) {
        double before = Double.NaN;
        for (int count = 64; count <= 1 << 16; count *= 2) {
            int points = count;
            DoubleSummaryStatistics values = IntStream.range(0, points)
                    .mapToDouble(i -> until / 2 * (1 + (i + 0.5) / points))
                    .map(measure)
                    .summaryStatistics();
            if (!Double.isFinite(values.getAverage())) {
                throw Exceptions.numericalFailure("the Lozinskii measure is not finite along a trajectory");
            }
            if (Math.abs(values.getAverage() - before)
                    <= QUADRATURE_TOLERANCE * Math.max(values.getMax(), -values.getMin())) {
                return values.getAverage();
            }
            before = values.getAverage();
        }
        throw Exceptions.numericalFailure(
                "the time average of the Lozinskii measure did not converge; try a shorter run");
    }

    private double measure(State state, List<Expression> diagonal, List<Expression> changes) {
        double[][] b = Dynamics.of(model)
                .jacobian(state)
                .secondAdditiveCompound()
                .matrix()
                .get2DData();
        double[] p = diagonal.stream().mapToDouble(state::value).toArray();
        int size = p.length;
        for (int i = 0; i < size; i++) {
            if (p[i] == 0 || !Double.isFinite(p[i])) {
                throw Exceptions.numericalFailure("the scaling " + diagonal.get(i) + " is " + p[i] + " at " + state);
            }
            for (int j = 0; j < size; j++) {
                b[i][j] = i == j ? b[i][i] + state.value(changes.get(i)) / p[i] : Math.abs(p[i] * b[i][j] / p[j]);
            }
        }
        IntToDoubleFunction lowerColumn =
                j -> IntStream.range(1, size).mapToDouble(i -> b[i][j]).sum();
        return switch (norm) {
            case SUM -> largest(0, size, j -> b[0][j] + lowerColumn.applyAsDouble(j));
            case MAXIMUM -> largest(0, size, i -> Arrays.stream(b[i]).sum());
            case MIXED ->
                Math.max(
                        b[0][0] + Arrays.stream(b[0], 1, size).max().orElse(0),
                        lowerColumn.applyAsDouble(0) + largest(1, size, lowerColumn));
        };
    }

    private static double largest(int from, int to, IntToDoubleFunction term) {
        return IntStream.range(from, to).mapToDouble(term).max().orElse(Double.NEGATIVE_INFINITY);
    }
}
