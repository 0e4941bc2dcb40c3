package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * What a fit minimises: minus the log-likelihood, plus half the squared z-score of each prior that is not flat.
 */
record Objective(
        InitialCondition start,
        Likelihood likelihood,
        Predictor predictor,
        List<ParameterTransform> axes,
        @Nullable Jitter jitter) {
    /** Keeps the information matrix positive definite in spite of rounding. */
    private static final double DIAGONAL_PADDING = 1e-12;

    private static final double MIN_GAIN_OF_ESTIMATE = 1e-5;

    private static final double MIN_GAIN_OF_DRAW = 1e-2;

    private static final double MAX_RELATIVE_TOLERANCE = 1e-6;

    private static final double SOLVER_ERROR_PER_NOISE = 1e-4;

    private static final int PROBES = 24;

    private static final double DEVIATION_OF_UNIFORM = Math.sqrt(1.0 / 12);

    /** A shift of each residual, with the noise held at some levels. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Jitter(double[] shifts, double[] levels) {}

    /** The objective at some coordinates, with the noise at its most likely levels. */
    final class Point {
        final double[] coordinates;
        final double[] values;
        final double[] means;
        final double[] levels;

        /** Minus the log-likelihood. */
        final double misfit;

        final double cost;
        private final double[][] derivatives;

        Point(double[] coordinates) {
            this.coordinates = coordinates;
            values = NumberArrays.tabulate(size(), i -> axes.get(i).value(coordinates[i]));
            Predictor.Prediction prediction = predictor.predict(
                    values, NumberArrays.tabulate(size(), i -> axes.get(i).derivative(coordinates[i], values[i])));
            means = prediction.means;
            derivatives = prediction.derivatives;
            levels = jitter == null ? likelihood.bestLevels(means) : jitter.levels;
            misfit = likelihood.cost(means, levels);
            double[] squares = Arrays.stream(residuals(levels))
                    .map(residual -> residual * residual / 2)
                    .toArray();
            cost = jitter == null
                    ? misfit
                            + Arrays.stream(squares, means.length, squares.length)
                                    .sum()
                    : Arrays.stream(squares).sum();
        }

        /** Returns a residual for each datum, at some levels of noise, and then for each input. */
        double[] residuals(double[] noise) {
            double[] residuals = NumberArrays.tabulate(
                    means.length + size(),
                    row -> row < means.length
                            ? likelihood.data.get(row).residual(means[row], noise)
                            : axes.get(row - means.length).isPenalised() ? coordinates[row - means.length] : 0);
            for (int row = 0; jitter != null && row < residuals.length; row++) {
                residuals[row] += jitter.shifts[row];
            }
            return residuals;
        }

        /** Returns the derivatives of the residuals by the coordinates. */
        double[][] jacobian(double[] noise) {
            double[][] rows = new double[means.length + size()][size()];
            for (int row = 0; row < means.length; row++) {
                Likelihood.Datum datum = likelihood.data.get(row);
                double derivative = datum.derivative(means[row], noise, datum.residual(means[row], noise));
                for (int i = 0; i < size(); i++) {
                    rows[row][i] = derivative * derivatives[row][i];
                }
            }
            for (int i = 0; i < size(); i++) {
                rows[means.length + i][i] = axes.get(i).isPenalised() ? 1 : 0;
            }
            return rows;
        }

        /** Returns the standard error of a coordinate from the curvature here. It is at most 1. */
        double standardError(int input) {
            DMatrixRMaj jacobian = new DMatrixRMaj(jacobian(levels));
            DMatrixRMaj information = CommonOps_DDRM.multTransA(jacobian, jacobian, null);
            for (int i = 0; i < size(); i++) {
                information.set(i, i, information.get(i, i) * (1 + DIAGONAL_PADDING) + 1);
            }
            return CommonOps_DDRM.invert(information) && information.get(input, input) > 0
                    ? Math.sqrt(information.get(input, input))
                    : 1;
        }

        double[] gradient() {
            return CommonOps_DDRM.multTransA(
                            new DMatrixRMaj(jacobian(levels)), new DMatrixRMaj(residuals(levels)), null)
                    .data;
        }
    }

    /**
     * Returns the gain in log-likelihood below which a search may stop. A random draw needs less care than an estimate.
     */
    double settled() {
        return jitter == null ? MIN_GAIN_OF_ESTIMATE : MIN_GAIN_OF_DRAW;
    }

    int size() {
        return axes.size();
    }

    ParameterTransform axis(int input) {
        return axes.get(input);
    }

    Point at(double[] coordinates) {
        return new Point(coordinates);
    }

    /** Returns the point, or nothing if the model fails there, in which case it says why. */
    Optional<Point> tryAt(double[] coordinates, Consumer<String> failure) {
        try {
            return Optional.of(at(coordinates));
        } catch (TbDynamicsException e) {
            Batch.requireRunning();
            failure.accept(e.getMessage());
            return Optional.empty();
        }
    }

    /**
     * Returns an objective for random draws, whose solver may err by a small fraction of the noise of the most precise
     * datum. A user's own tolerance stays. Without shifts it is prepared for gradients around the best point.
     */
    Objective loosened(Point best, @Nullable Jitter shifts) {
        return loosened(best, shifts, List.of());
    }

    /** Does the same, with further values at which it must {@linkplain Predictor#startsRightlyAt start rightly}. */
    Objective loosened(Point best, @Nullable Jitter shifts, List<double[]> doubtful) {
        double precision = IntStream.range(0, best.means.length)
                .mapToDouble(
                        i -> Math.abs(best.means[i] * likelihood.data.get(i).derivative(best.means[i], best.levels, 0)))
                .max()
                .orElseThrow();
        Tolerance given = start.tolerance();
        double tolerance = given != null
                ? given.relative()
                : Math.max(
                        ForwardSensitivities.TIGHT,
                        Math.min(MAX_RELATIVE_TOLERANCE, SOLVER_ERROR_PER_NOISE / precision));
        Predictor loose = shifts == null
                ? Predictor.within(around(best, doubtful), start, likelihood, tolerance)
                : Predictor.of(start, likelihood, tolerance);
        return new Objective(start, likelihood, loose, axes, shifts);
    }

    private Predictor.Region around(Point centre, List<double[]> doubtful) {
        return new Predictor.Region(
                centre.values,
                NumberArrays.tabulate(size(), i -> axis(i).derivative(centre.coordinates[i], centre.values[i])),
                Stream.concat(doubtful.stream(), probes(centre).stream()).toList());
    }

    /** Returns values around a point, each input moved by up to about one deviation of its prior. */
    private List<double[]> probes(Point centre) {
        SplittableRandom random = new SplittableRandom(0);
        return Lists.tabulate(
                PROBES,
                probe -> NumberArrays.tabulate(size(), i -> {
                    ParameterTransform axis = axis(i);
                    double reach = (axis.isZScore() ? 1 : DEVIATION_OF_UNIFORM) * (probe + 1) / PROBES;
                    return axis.value(axis.clamp(centre.coordinates[i] + reach * random.nextGaussian()));
                }));
    }

    /** Returns the likelihood alone, over the same ranges. */
    Objective withoutPriors() {
        List<ParameterTransform> unpenalised =
                Lists.map(axes, axis -> new ParameterTransform(axis.prior(), axis.kind(), false));
        return new Objective(start, likelihood, predictor, unpenalised, jitter);
    }

    /** Returns the data less the inputs that no prior holds. */
    int freedom() {
        return likelihood.size()
                - (int) axes.stream().filter(axis -> !axis.isPenalised()).count();
    }
}
