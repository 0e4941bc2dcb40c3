package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.graph.Evaluator;
import org.tbdynamics.internal.solver.Integrator;
import org.tbdynamics.internal.solver.Settings;
import org.tbdynamics.internal.solver.Snapshots;
import org.tbdynamics.internal.solver.Tolerance;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.text.Numbers;

/** Predicts by solving the model together with its exact derivatives, all under the solver's control of errors. */
final class ForwardSensitivities implements Predictor {
    static final double TIGHT = 1e-8;
    private static final int MOST_STEPS = 50_000;

    private final Start start;
    private final Likelihood likelihood;
    private final SensitivityKernels kernels;
    private final double end;
    private final double[] times;
    private final double relative;

    ForwardSensitivities(Start start, Likelihood likelihood, SensitivityKernels kernels, double relative) {
        this.relative = relative;
        this.start = start;
        this.likelihood = likelihood;
        this.kernels = kernels;
        this.end = Predictor.end(likelihood);
        this.times = likelihood.data.stream()
                .flatMapToDouble(datum -> {
                    double period =
                            likelihood.series.get(datum.series()).quantity.period();
                    return DoubleStream.of(datum.time(), datum.time() + period / 2, datum.time() + period);
                })
                .sorted()
                .distinct()
                .toArray();
    }

    @Override
    public Prediction predict(double[] values, double[] scales) {
        Start.Position position = start.at(values);
        double[] own = Internals.parameters(position.model);
        double[] parameters = Arrays.copyOf(own, own.length + scales.length);
        System.arraycopy(scales, 0, parameters, own.length, scales.length);
        Snapshots path;
        try {
            path = solve(position, parameters, scales);
        } catch (Watch.Stuck e) {
            return new Differences(start, likelihood).predict(values, scales);
        }
        Prediction prediction = new Prediction(likelihood.size(), values.length);
        double[] instant = new double[values.length + 1];
        int total = kernels.system().coupled();
        int row = 0;
        for (int series = 0; series < likelihood.series.size(); series++) {
            Evaluator evaluator = kernels.instant(series).bind(parameters);
            double period = likelihood.series.get(series).quantity.period();
            for (double time : likelihood.series.get(series).data.times()) {
                evaluator.evaluate(time + period / 2, path.at(time + period / 2), instant);
                double[] before = path.at(time);
                double[] after = path.at(time + period);
                double amount = period == 0 ? 1 : after[total] - before[total];
                prediction.means[row] = amount * instant[0];
                for (int input = 0; input < values.length; input++) {
                    int component = total + (input + 1) * kernels.totals();
                    double change = period == 0 ? 0 : after[component] - before[component];
                    prediction.slopes[row][input] = amount * instant[input + 1] + change * instant[0];
                    if (!Double.isFinite(prediction.slopes[row][input])) {
                        throw new TbDynamicsException("'" + likelihood.series.get(series).name
                                + "' has no finite value or derivative at t = " + Numbers.brief(time));
                    }
                }
                row++;
            }
            total += period == 0 ? 0 : 1;
        }
        return prediction;
    }

    private Snapshots solve(Start.Position position, double[] parameters, double[] scales) {
        int size = position.state.length;
        double[] state = Arrays.copyOf(position.state, kernels.system().coupled());
        for (int input = 0; input < scales.length; input++) {
            double[] shift = position.shift.apply(input);
            for (int i = 0; i < size; i++) {
                state[(input + 1) * size + i] = scales[input] * shift[i];
            }
        }
        double largest = Arrays.stream(position.state).map(Math::abs).max().orElseThrow();
        double smallest = Arrays.stream(position.state)
                .map(Math::abs)
                .filter(value -> value > 0)
                .min()
                .orElse(1);
        Tolerance tolerance = new Tolerance(relative, Math.max(1e-3 * relative * smallest, 1e-20 * largest));
        Snapshots path = new Snapshots(kernels.system().size(), times);
        new Integrator(
                        kernels.system(),
                        parameters,
                        new Settings(tolerance, true, true, Double.POSITIVE_INFINITY, MOST_STEPS),
                        new Watch(position.model, tolerance),
                        path)
                .run(start.time(), end, state);
        return path;
    }
}
