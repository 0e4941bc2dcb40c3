package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.compiler.autodiff.VectorJacobianProduct;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.ode.AdjointRun;
import org.tbdynamics.internal.ode.Settings;
import org.tbdynamics.internal.ode.Snapshots;
import org.tbdynamics.internal.ode.StepLimits;
import org.tbdynamics.internal.ode.TangentRun;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.UnderResolutionMonitor;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Lazy;

/**
 * Predicts for many inputs by differentiating the stages of an explicit solve: forwards for all derivatives, and
 * backwards for one gradient. What that cannot vouch for, such as a stiff run, is left to {@link ForwardSensitivities}.
 */
final class StagewiseSensitivities implements Predictor {
    /**
     * The steps of an adjoint keep the sensitivities at the centre of its region within this many tolerances of their
     * compartments. Its gradient only steers a sampler's proposals; the means, which decide on them, are held to one.
     */
    private static final double GRADIENT_TOLERANCES = 10;

    /**
     * The fractions of the absolute tolerance that are tried at the centre, so that small compartments need not have
     * every run confirmed by a simulation, and the room that is then left for other values.
     */
    private static final List<Double> DEPTHS = List.of(1.0, 1e-2, 1e-4, 1e-6);

    private static final double DEPTH_MARGIN = 1e-2;

    private static final double[] UNIT = {1};

    /** How the adjoint runs in a region start, their longest steps, and their fraction of the absolute tolerance. */
    private record Plan(InitialCondition.Nearby starts, StepLimits limits, double depth) {}

    /**
     * Where a datum is read: the positions of its times, and the component of its total, or -1.
     */
    private record Reading(int series, int from, int middle, int to, int total) {}

    private final InitialCondition start;
    private final Likelihood likelihood;
    private final SensitivityKernels kernels;
    private final ForwardSensitivities fallback;
    private final double[] times;
    private final int compartments;
    private final int maxSteps;
    private final List<Reading> readings = new ArrayList<>();

    /** For each time, the data that are read then. */
    private final List<List<Integer>> due = new ArrayList<>();

    StagewiseSensitivities(
            InitialCondition start,
            Likelihood likelihood,
            SensitivityKernels kernels,
            ForwardSensitivities fallback,
            int maxSteps) {
        this.maxSteps = maxSteps;
        this.start = start;
        this.likelihood = likelihood;
        this.kernels = kernels;
        this.fallback = fallback;
        times = fallback.times();
        compartments = start.inputs().model().compartments().size();
        Arrays.stream(times).forEach(time -> due.add(new ArrayList<>()));
        int total = compartments;
        for (int series = 0; series < likelihood.series.size(); series++) {
            Observation observed = likelihood.series.get(series);
            int component = observed.quantity.period() > 0 ? total++ : -1;
            for (double time : observed.data.times()) {
                double period = observed.quantity.period(time);
                Reading reading = new Reading(
                        series,
                        Arrays.binarySearch(times, time + 0.0),
                        Arrays.binarySearch(times, time + period / 2),
                        Arrays.binarySearch(times, time + period),
                        component);
                IntStream.of(reading.from, reading.middle, reading.to)
                        .distinct()
                        .forEach(index -> due.get(index).add(readings.size()));
                readings.add(reading);
            }
        }
    }

    @Override
    public Prediction predict(double[] values, double[] scales) {
        Run run = new Run(start.at(values), values, scales, 1);
        return run.predict(run.tangents()).orElseGet(() -> fallback.predict(values, scales));
    }

    /** Returns a predictor that linearises by the adjoint, and leaves whole predictions to another. */
    Predictor within(Region region, Predictor whole) {
        Lazy<Optional<Plan>> planned = new Lazy<>(() -> plan(region));
        return new Predictor() {
            @Override
            public Prediction predict(double[] values, double[] scales) {
                return whole.predict(values, scales);
            }

            @Override
            public boolean startsRightlyAt(double[] values) {
                return planned.get()
                        .map(plan -> plan.starts.check().test(values))
                        .orElse(true);
            }

            @Override
            public Linearised linearise(double[] values, double[] scales) {
                Plan plan = planned.get().orElse(null);
                return plan == null
                        ? whole.predict(values, scales)
                        : new Run(plan.starts.positions().apply(values), values, scales, plan.depth)
                                .linearise(plan.limits)
                                .orElseGet(() -> fallback.predict(values, scales));
            }
        };
    }

    /** Follows the sensitivities at the centre of a region, and returns nothing if that fails. */
    private Optional<Plan> plan(Region region) {
        try {
            InitialCondition.Position position = start.at(region.centre());
            double depth = DEPTHS.stream()
                    .filter(fraction -> new Run(position, region.centre(), region.scales(), fraction).isResolved())
                    .findFirst()
                    .map(fraction -> fraction < 1 ? DEPTH_MARGIN * fraction : 1)
                    .orElse(1.0);
            Run run = new Run(position, region.centre(), region.scales(), depth);
            TangentRun tangents = run.tangents();
            tangents.onlyForLimits();
            return run.predict(tangents)
                    .map(any -> new Plan(
                            start.around(region.centre(), region.probes()),
                            tangents.limits(GRADIENT_TOLERANCES),
                            depth));
        } catch (TbDynamicsException e) {
            Batch.requireRunning();
            return Optional.empty();
        }
    }

    /** One run at some values. */
    private final class Run {
        private final double[] values;
        private final double[] scales;
        private final InitialCondition.Position position;
        private final double[] parameters;
        private final Settings settings;
        private final UnderResolutionMonitor troughs;
        private final SensitivityStepMonitor monitor;
        private final Snapshots path = new Snapshots(kernels.segmented().size(), times);
        private final List<VectorJacobianProduct> factorGradients = new ArrayList<>();

        /** For each datum, its total or 1, the factor on that, and their product. */
        private final double[] amounts = new double[readings.size()];

        private final double[] factors = new double[readings.size()];
        private final double[] means = new double[readings.size()];

        Run(InitialCondition.Position position, double[] values, double[] scales, double depth) {
            this.values = values;
            this.scales = scales;
            this.position = position;
            parameters = Internals.parameters(position.model());
            Tolerance tolerance = fallback.tolerance(position.state()).scaled(depth);
            settings = new Settings(tolerance, true, false, Double.POSITIVE_INFINITY, maxSteps);
            troughs = fallback.troughs(position, tolerance);
            monitor = new SensitivityStepMonitor(position.model(), tolerance, troughs);
            for (int series = 0; series < likelihood.series.size(); series++) {
                factorGradients.add(
                        new VectorJacobianProduct(kernels.factor(series).gradient(), parameters, compartments));
            }
        }

        /** Solves for the state alone, and returns whether no compartment came near the absolute tolerance. */
        boolean isResolved() {
            return adjoint(StepLimits.none(start.time())).run(position.state(), monitor, path) && !troughs.matter();
        }

        private AdjointRun adjoint(StepLimits limits) {
            return new AdjointRun(
                    kernels.segmented(), parameters, limits, settings, start.time(), times[times.length - 1]);
        }

        TangentRun tangents() {
            TangentRun run = new TangentRun(
                    kernels.segmented(), parameters, scales, settings, start.time(), times[times.length - 1]);
            for (int input = 0; input < values.length; input++) {
                run.startWith(input, position.sensitivity().apply(input));
            }
            return run;
        }

        Optional<Prediction> predict(TangentRun run) {
            Prediction prediction = new Prediction(readings.size(), values.length);
            double[][] ofAmounts = new double[readings.size()][values.length];
            if (!solves(() -> run.run(position.state(), monitor, path, times, index -> {
                for (int row : due.get(index)) {
                    observe(run, index, readings.get(row), ofAmounts[row], prediction.derivatives[row]);
                }
            }))) {
                return Optional.empty();
            }
            for (int row = 0; row < means.length; row++) {
                prediction.means[row] = means[row];
                double[] derivatives = prediction.derivatives[row];
                for (int input = 0; input < values.length; input++) {
                    derivatives[input] = amounts[row] * derivatives[input] + factors[row] * ofAmounts[row][input];
                    if (!Double.isFinite(derivatives[input])) {
                        return Optional.empty();
                    }
                }
            }
            return Optional.of(prediction);
        }

        Optional<Linearised> linearise(StepLimits limits) {
            AdjointRun run = adjoint(limits);
            if (!solves(() -> run.run(position.state(), monitor, path))) {
                return Optional.empty();
            }
            return Optional.of(new Linearised() {
                @Override
                public double[] means() {
                    return means;
                }

                @Override
                public double[] gradient(double[] byMean) {
                    return pullBack(run, byMean)
                            .orElseGet(() -> StagewiseSensitivities.this
                                    .predict(values, scales)
                                    .gradient(byMean));
                }
            });
        }

        /** Adds what a time contributes to the derivatives of a datum's amount and factor. */
        private void observe(TangentRun run, int index, Reading reading, double[] ofAmount, double[] ofFactor) {
            if (reading.total >= 0 && index == reading.from) {
                run.addTo(ofAmount, -1, reading.total);
            }
            if (reading.total >= 0 && index == reading.to) {
                run.addTo(ofAmount, 1, reading.total);
            }
            if (index == reading.middle) {
                double[] gradient = factorGradient(reading);
                Arrays.setAll(ofFactor, input -> scales[input] * gradient[compartments + input]);
                for (int i = 0; i < compartments; i++) {
                    if (gradient[i] != 0) {
                        run.addTo(ofFactor, gradient[i], i);
                    }
                }
            }
        }

        private Optional<double[]> pullBack(AdjointRun run, double[] byMean) {
            double[][] sources = new double[times.length][kernels.segmented().size()];
            double[] gradient = new double[values.length];
            for (int row = 0; row < byMean.length; row++) {
                Reading reading = readings.get(row);
                if (reading.total >= 0) {
                    sources[reading.to][reading.total] += byMean[row] * factors[row];
                    sources[reading.from][reading.total] -= byMean[row] * factors[row];
                }
                double[] ofFactor = factorGradient(reading);
                Vectors.addScaled(sources[reading.middle], byMean[row] * amounts[row], ofFactor, compartments);
                for (int input = 0; input < gradient.length; input++) {
                    gradient[input] += byMean[row] * amounts[row] * ofFactor[compartments + input];
                }
            }
            return run.gradient(path, times, sources)
                    .map(swept -> {
                        double[] ofStart = position.pullBack().apply(swept.byStart());
                        Arrays.setAll(gradient, i -> scales[i] * (gradient[i] + swept.byInput()[i] + ofStart[i]));
                        return gradient;
                    })
                    .filter(all -> Arrays.stream(all).allMatch(Double::isFinite));
        }

        private double[] factorGradient(Reading reading) {
            VectorJacobianProduct gradient = factorGradients.get(reading.series);
            gradient.multiplyStrictly(times[reading.middle], path.at(times[reading.middle]), UNIT);
            return gradient.product;
        }

        /** Integrates and reads the means, and returns whether they stand. */
        private boolean solves(BooleanSupplier integration) {
            try {
                return integration.getAsBoolean()
                        && read()
                        && ((!troughs.matter() && !fallback.cancels(path, compartments))
                                || fallback.confirms(means, values));
            } catch (TbDynamicsException e) {
                Batch.requireRunning();
                if (troughs.matter()) {
                    return false;
                }
                throw e;
            }
        }

        private boolean read() {
            List<Evaluator> evaluators = IntStream.range(0, likelihood.series.size())
                    .mapToObj(series -> kernels.factor(series).value().bind(parameters))
                    .toList();
            double[] factor = new double[1];
            boolean finite = true;
            for (int row = 0; row < means.length; row++) {
                Reading reading = readings.get(row);
                evaluators.get(reading.series).evaluate(times[reading.middle], path.at(times[reading.middle]), factor);
                factors[row] = factor[0];
                amounts[row] = reading.total < 0
                        ? 1
                        : path.at(times[reading.to])[reading.total] - path.at(times[reading.from])[reading.total];
                means[row] = amounts[row] * factors[row];
                finite &= Double.isFinite(means[row]);
            }
            return finite;
        }
    }
}
