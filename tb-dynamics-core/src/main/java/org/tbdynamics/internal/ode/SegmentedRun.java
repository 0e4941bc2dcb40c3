package org.tbdynamics.internal.ode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.codegen.Evaluator;

/**
 * One adaptive run of a {@link SegmentedSystem} by the method of {@link DormandPrince}, whose stages a subclass
 * differentiates. It gives up wherever an {@link Integrator} would need another method. The monitor sees the same
 * states as there, but is not asked to judge a step.
 */
abstract class SegmentedRun extends Stepper {
    static final int LAST = 6;

    /** The sum that leads to each stage after the first, and the error estimate. */
    static final StageSum[] STAGES =
            Arrays.stream(DormandPrince.WEIGHTS).map(StageSum::new).toArray(StageSum[]::new);

    static final StageSum ERROR = new StageSum(DormandPrince.ERROR);

    private static final StageSum DENSE = new StageSum(DormandPrince.DENSE);

    /** Where in a segment its coefficients are evaluated: not the middle, where a hump may just touch a threshold. */
    private static final double SAMPLE = Math.sqrt(2) - 1;

    /** A step this short, as a fraction of the run or in units in the last place of the time, is not the method's. */
    private static final double MIN_FRACTION = 1e-14;

    private static final int MIN_ULPS = 8;

    /** A run whose monitor looks inside the steps takes at least this many. */
    private static final int MIN_STEPS = 16;

    /** A step may exceed the wanted one by this factor, if that saves another before the breakpoint. */
    private static final double STRETCH = 1.05;

    /** A run is stiff if, at one of these checks, stability holds it back and the steps would be too many. */
    private static final int STIFFNESS_CHECKS = 100;

    private static final double HELD_BACK = 1.5;

    final SegmentedSystem system;
    final double[] parameters;
    final double[] coefficients;

    /** The state at each stage, and there the rates and the values to record. */
    final double[][] stages = new double[LAST + 1][];

    final double[][] slopes;

    /** The start, the breakpoints and the end. */
    final double[] bounds;

    private final Settings settings;
    private final Evaluator ofSegment;
    private final double[] zero;
    private final double[] sum;
    private final StepControl control = new StepControl();
    private Evaluator body;
    private double wanted;
    private int attempts;

    SegmentedRun(SegmentedSystem system, double[] parameters, Settings settings, double from, double until) {
        super(system.plain, parameters, settings.tolerance(), system.size());
        this.system = system;
        this.parameters = parameters;
        this.settings = settings;
        ofSegment = system.coefficients.bind(parameters);
        coefficients = new double[system.coefficients.outputs()];
        body = system.rates.bind(coefficients);
        slopes = new double[LAST + 1][system.rates.outputs()];
        Arrays.setAll(stages, stage -> new double[size]);
        zero = new double[size];
        sum = new double[size];
        double[] breakpoints = system.plain.breakpoints().between(from, until, parameters);
        bounds = new double[breakpoints.length + 2];
        bounds[0] = from;
        System.arraycopy(breakpoints, 0, bounds, 1, breakpoints.length);
        bounds[bounds.length - 1] = until;
    }

    /** Returns the weight of each stage in the dense output, at a fraction of the step. */
    static double[] denseWeights(double fraction) {
        double[] weights = new double[LAST + 1];
        double[] rows = new double[DenseOutput.ROWS];
        for (int stage = 0; stage <= LAST; stage++) {
            double whole = stage < LAST ? DormandPrince.WEIGHTS[LAST][stage] : 0;
            DormandPrince.interpolant(
                    rows, 0, whole, stage == 0 ? 1 : 0, stage == LAST ? 1 : 0, DormandPrince.DENSE[stage]);
            weights[stage] = DenseOutput.between(0, whole, rows, 0, fraction);
        }
        return weights;
    }

    /** Sees that a segment has been entered, with its first stage evaluated. */
    abstract void entered(int segment);

    /** Returns the error ratio of the derivatives over a step whose state is within the tolerance. */
    abstract double errorOfDerivatives(double time, double stepSize);

    /** Returns the longest step from a time that the derivatives are known to allow. */
    abstract double longestStep(double time);

    /** Sees a step that is about to be accepted. */
    abstract void taken(int segment, double time, double end);

    /** Integrates, and returns false if it gave up. Integrals missing from the start begin at zero. */
    final boolean integrate(double[] start, StepMonitor monitor, Snapshots path) {
        System.arraycopy(start, 0, state, 0, start.length);
        int kept = monitor.keptFromDipping();
        NegativityDetector dips = kept == 0 ? null : new NegativityDetector(kept, size);
        for (int segment = 0; segment + 1 < bounds.length && span() > 0; segment++) {
            enter(segment);
            begin(bounds[segment]);
            monitor.begin(inside(bounds[segment]), state);
            if (segment == 0) {
                wanted = control.first(this, bounds[0], span());
            }
            entered(segment);
            if (!cross(segment, monitor, dips, path)) {
                return false;
            }
        }
        path.end(bounds[bounds.length - 1], state);
        return span() > 0;
    }

    /** Evaluates the coefficients of a segment, and keeps the time inside it. */
    final void enter(int segment) {
        earliest = Math.nextUp(bounds[segment]);
        latest = Math.max(earliest, Math.nextDown(bounds[segment + 1]));
        ofSegment.evaluate(sampleTime(segment), zero, coefficients);
        body = system.rates.bind(coefficients);
    }

    /** Returns the time at which the coefficients of the segment last entered are evaluated. */
    final double sampleTime(int segment) {
        return inside(bounds[segment] + SAMPLE * (bounds[segment + 1] - bounds[segment]));
    }

    final double stageTime(int stage, double time, double stepSize) {
        return inside(time + DormandPrince.NODES[stage] * stepSize);
    }

    @Override
    final void begin(double time) {
        body.evaluate(inside(time), state, slopes[0]);
    }

    @Override
    final double attempt(double time, double stepSize) {
        stages[0] = state;
        stages[LAST] = next;
        for (int stage = 1; stage <= LAST; stage++) {
            STAGES[stage].add(state, stepSize, slopes, stages[stage], size);
            body.evaluate(stageTime(stage, time, stepSize), stages[stage], slopes[stage]);
        }
        ERROR.add(zero, stepSize, slopes, sum, size);
        return largestRatio(sum);
    }

    @Override
    final void accept() {
        super.accept();
        double[] old = slopes[0];
        slopes[0] = slopes[LAST];
        slopes[LAST] = old;
    }

    @Override
    final double[][] slopes() {
        return slopes;
    }

    @Override
    final void interpolant(double stepSize, double[] rows) {
        DENSE.add(zero, stepSize, slopes, sum, size);
        for (int i = 0; i < size; i++) {
            DormandPrince.interpolant(
                    rows, i, next[i] - state[i], stepSize * slopes[0][i], stepSize * slopes[LAST][i], sum[i]);
        }
    }

    private double span() {
        return bounds[bounds.length - 1] - bounds[0];
    }

    private boolean cross(int segment, StepMonitor monitor, @Nullable NegativityDetector dips, Snapshots path) {
        double time = bounds[segment];
        double until = bounds[segment + 1];
        double longest = dips == null ? settings.longestStep() : Math.min(settings.longestStep(), span() / MIN_STEPS);
        while (time < until) {
            if (Thread.currentThread().isInterrupted()) {
                throw monitor.explain(StepMonitor.Failure.INTERRUPTED, time, state, wanted);
            }
            if (++attempts > settings.maxSteps()
                    || !(wanted > Math.max(MIN_FRACTION * span(), MIN_ULPS * Math.ulp(time)))) {
                return false;
            }
            // Equal steps to the breakpoint are no more in number than long ones and a remainder, and err less.
            double count = Math.ceil((until - time) / Math.min(STRETCH * wanted, Math.min(longest, longestStep(time))));
            double end = count > 1 ? time + (until - time) / count : until;
            double stepSize = end - time;
            double error = attempt(time, stepSize);
            if (error <= 1) {
                error = dips != null && dips.within(this, stepSize)
                        ? Double.NaN
                        : Math.max(error, errorOfDerivatives(time, stepSize));
            }
            if (!(error <= 1)) {
                wanted = stepSize * control.afterRejected(error);
                continue;
            }
            if (attempts % STIFFNESS_CHECKS == 0 && isStiff(time, stepSize)) {
                return false;
            }
            monitor.accepted(inside(end), next);
            path.step(this, time, end);
            taken(segment, time, end);
            accept();
            time = end;
            double proposed = stepSize * control.afterAccepted(error);
            // A step that a breakpoint cut very short says nothing about longer ones.
            wanted = 2 * stepSize < wanted && proposed > stepSize ? Math.max(wanted, proposed) : proposed;
        }
        return true;
    }

    /** The last two stages are at one time, so their difference estimates the Jacobian's largest eigenvalue. */
    private boolean isStiff(double time, double stepSize) {
        double rates = 0;
        double states = 0;
        for (int i = 0; i < system.coupled(); i++) {
            rates = Math.max(rates, tolerance.ratio(slopes[LAST][i] - slopes[LAST - 1][i], state[i], next[i]));
            states = Math.max(states, tolerance.ratio(next[i] - stages[LAST - 1][i], state[i], next[i]));
        }
        return stepSize * rates > HELD_BACK * states
                && bounds[bounds.length - 1] - time > settings.maxSteps() * stepSize;
    }
}
