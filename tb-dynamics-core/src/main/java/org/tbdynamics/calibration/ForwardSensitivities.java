package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.ode.Integrator;
import org.tbdynamics.internal.ode.Settings;
import org.tbdynamics.internal.ode.Snapshots;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.UnderResolutionMonitor;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * Predicts by solving the model together with its exact derivatives, all under the solver's control of errors. Where
 * that may have lost digits, in a trough or in a late total, the result stands only if a plain simulation bears it out.
 * Otherwise simulations are differenced.
 */
final class ForwardSensitivities implements Predictor {
    /** The relative tolerance holds down to this fraction of the smallest initial value. */
    private static final double FRACTION_OF_SMALLEST = 1e-3;

    /** The least absolute tolerance, as a fraction of the largest initial value. */
    private static final double MIN_ABSOLUTE = 1e-20;

    static final double TIGHT = 1e-8;

    static final int MAX_STEPS = 50_000;

    /** Two means agree if they are within this many relative tolerances, or give log-likelihoods this close. */
    private static final double SAME_MEAN = 100;

    private static final double SAME_LOG_LIKELIHOOD = 1e-6;

    private final InitialCondition start;
    private final Likelihood likelihood;
    private final SensitivityKernels kernels;
    private final FiniteDifferencePredictor differences;
    private final double end;
    private final double[] times;
    private final double relative;

    ForwardSensitivities(InitialCondition start, Likelihood likelihood, SensitivityKernels kernels, double relative) {
        this.relative = relative;
        this.differences = new FiniteDifferencePredictor(start, likelihood);
        this.start = start;
        this.likelihood = likelihood;
        this.kernels = kernels;
        this.end = likelihood.end();
        this.times = likelihood.data.stream()
                .flatMapToDouble(datum -> {
                    double period = likelihood.quantity(datum).period(datum.time());
                    return DoubleStream.of(datum.time(), datum.time() + period / 2, datum.time() + period);
                })
                .sorted()
                .distinct()
                .toArray();
    }

    @Override
    public Prediction predict(double[] values, double[] scales) {
        InitialCondition.Position position = start.at(values);
        double[] own = Internals.parameters(position.model());
        double[] parameters = Arrays.copyOf(own, own.length + scales.length);
        System.arraycopy(scales, 0, parameters, own.length, scales.length);
        Tolerance tolerance = tolerance(position.state());
        UnderResolutionMonitor troughs = troughs(position, tolerance);
        Snapshots path;
        Prediction prediction;
        try {
            path = solve(position, parameters, scales, tolerance, troughs);
            prediction = read(path, parameters, values.length);
        } catch (TbDynamicsException e) {
            Batch.requireRunning();
            if (e instanceof SensitivityStepMonitor.Stuck || troughs.matter()) {
                return differences.predict(values, scales);
            }
            throw e;
        }
        if (!troughs.matter() && !cancels(path, kernels.system().coupled())) {
            return prediction;
        }
        double[] simulated = differences.means(values);
        return agree(prediction.means, simulated) ? prediction : differences.around(simulated, values, scales);
    }

    /** Returns the times at which the data need the state, ascending. */
    double[] times() {
        return times;
    }

    UnderResolutionMonitor troughs(InitialCondition.Position position, Tolerance tolerance) {
        // What counts as small does not depend on how loose the tolerance is.
        return new UnderResolutionMonitor(
                position.state().length,
                tolerance.absolute() * Math.min(1, TIGHT / relative),
                position.model().allowsNegative(),
                start.time(),
                end);
    }

    /** Returns whether a plain simulation bears some means out. */
    boolean confirms(double[] means, double[] values) {
        return agree(means, differences.means(values));
    }

    private boolean agree(double[] means, double[] simulated) {
        double[] levels = likelihood.bestLevels(simulated);
        return IntStream.range(0, means.length).allMatch(row -> {
            double own = likelihood.data.get(row).residual(means[row], levels);
            double other = likelihood.data.get(row).residual(simulated[row], levels);
            return Math.abs(means[row] - simulated[row]) <= SAME_MEAN * relative * Math.abs(simulated[row])
                    || Math.abs(own - other) * (Math.abs(own) + Math.abs(other)) / 2 <= SAME_LOG_LIKELIHOOD;
        });
    }

    /** Returns whether a datum's total is a small difference of two running totals. */
    boolean cancels(Snapshots path, int firstTotal) {
        int total = firstTotal;
        for (Observation observed : likelihood.series) {
            if (observed.quantity.period() > 0) {
                for (double time : observed.data.times()) {
                    double period = observed.quantity.period(time);
                    double before = path.at(time)[total];
                    if (Tolerance.cancels(path.at(time + period)[total] - before, before)) {
                        return true;
                    }
                }
                total++;
            }
        }
        return false;
    }

    private Prediction read(Snapshots path, double[] parameters, int inputs) {
        Prediction prediction = new Prediction(likelihood.size(), inputs);
        double[] instant = new double[inputs + 1];
        int total = kernels.system().coupled();
        int row = 0;
        for (int series = 0; series < likelihood.series.size(); series++) {
            Evaluator evaluator = kernels.instant(series).bind(parameters);
            Observation observed = likelihood.series.get(series);
            for (double time : observed.data.times()) {
                double period = observed.quantity.period(time);
                evaluator.evaluate(time + period / 2, path.at(time + period / 2), instant);
                double[] before = path.at(time);
                double[] after = path.at(time + period);
                double amount = period == 0 ? 1 : after[total] - before[total];
                prediction.means[row] = amount * instant[0];
                for (int input = 0; input < inputs; input++) {
                    int component = total + (input + 1) * kernels.totals();
                    double change = period == 0 ? 0 : after[component] - before[component];
                    prediction.derivatives[row][input] = amount * instant[input + 1] + change * instant[0];
                    if (!Double.isFinite(prediction.derivatives[row][input])) {
                        throw Exceptions.numericalFailure("'" + likelihood.series.get(series).name
                                + "' has no finite value or derivative at t = " + Numbers.brief(time));
                    }
                }
                row++;
            }
            total += observed.quantity.period() == 0 ? 0 : 1;
        }
        return prediction;
    }

    Tolerance tolerance(double[] state) {
        Tolerance given = start.tolerance();
        if (given != null) {
            return new Tolerance(relative, given.absolute());
        }
        double largest = Arrays.stream(state).map(Math::abs).max().orElseThrow();
        double smallest = Arrays.stream(state)
                .map(Math::abs)
                .filter(value -> value > 0)
                .min()
                .orElse(1);
        return new Tolerance(relative, Math.max(FRACTION_OF_SMALLEST * relative * smallest, MIN_ABSOLUTE * largest));
    }

    private Snapshots solve(
            InitialCondition.Position position,
            double[] parameters,
            double[] scales,
            Tolerance tolerance,
            UnderResolutionMonitor troughs) {
        int size = position.state().length;
        double[] state = Arrays.copyOf(position.state(), kernels.system().coupled());
        for (int input = 0; input < scales.length; input++) {
            double[] sensitivity = position.sensitivity().apply(input);
            for (int i = 0; i < size; i++) {
                state[(input + 1) * size + i] = scales[input] * sensitivity[i];
            }
        }
        Snapshots path = new Snapshots(kernels.system().size(), times);
        new Integrator(
                        kernels.system(),
                        parameters,
                        new Settings(tolerance, true, true, Double.POSITIVE_INFINITY, MAX_STEPS),
                        new SensitivityStepMonitor(position.model(), tolerance, troughs),
                        path)
                .run(start.time(), end, state);
        return path;
    }
}
