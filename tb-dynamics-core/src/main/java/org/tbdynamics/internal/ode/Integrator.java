package org.tbdynamics.internal.ode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One adaptive run. It stops and restarts at every breakpoint, and never returns a state it could not vouch for.
 */
public final class Integrator {
    /** Keeps the shortest step from underflowing at time 0. */
    private static final double MIN_TIME_SCALE = 1e-200;

    /** A step of fewer units in the last place of the time than this cannot tell its stages apart. */
    private static final int SHORTEST_STEP = 8;

    /**
     * A supervisor that looks inside the steps sees this many parts of each, and this many steps of a run.
     */
    private static final int PARTS = 6;

    private static final int MIN_STEPS = 16;

    /** How many {@link Euler} steps may follow each other closely, and what counts as close, in shortest steps. */
    private static final int MAX_EULER_STEPS = 2000;

    private static final double EULER_WINDOW = 1e6;

    /** A stiff run hovers if this many steps add less than this fraction to the time since the last breakpoint. */
    private static final int HOVERING_STEPS = 500;

    private static final double HOVERING_PROGRESS = 1e-6;

    private final OdeSystem system;
    private final double[] parameters;
    private final Settings settings;
    private final StepMonitor supervisor;
    private final @Nullable Recorder recorder;
    private final @Nullable NegativityDetector dips;
    private final StiffnessSwitch steppers;
    private final StepControl control = new StepControl();
    private final double[] derivative;
    private final double[] probe;
    private Stepper stepper;
    private @Nullable EventLocator events;
    private boolean stopped;
    private double origin = Double.NaN;
    private double time;
    private double longestWatched;
    private double segmentStart;
    private double segmentEnd;

    /** The step that was wanted when the last breakpoint came. */
    private double cutShort;

    private double rescuedAt = Double.NaN;
    private double eulerSince = Double.NEGATIVE_INFINITY;
    private int eulerSteps;
    private double lastMilestone;
    private int attempts;
    private int steps;
    private int stiffSteps;

    /** Prepares a run, which fills the recorder if there is one. */
    public Integrator(
            OdeSystem system,
            double[] parameters,
            Settings settings,
            StepMonitor supervisor,
            @Nullable Recorder recorder) {
        this.system = system;
        this.parameters = parameters;
        this.settings = settings;
        this.supervisor = supervisor;
        this.recorder = recorder;
        int kept = supervisor.keptFromDipping();
        this.dips = kept == 0 ? null : new NegativityDetector(kept, system.size());
        this.steppers = new StiffnessSwitch(system, parameters, settings, recorder != null || dips != null);
        this.stepper = steppers.first();
        this.derivative = new double[system.size()];
        this.probe = new double[system.size()];
    }

    /** Integrates, and returns the final state in a new array. Integrals missing from the start begin at zero. */
    public double[] run(double from, double until, double[] start) {
        return run(from, until, start, null);
    }

    /**
     * Integrates until the end, or until a component of the switching function turns negative. {@link #time} tells
     * which. The state returned is then just past the root.
     */
    public double[] run(double from, double until, double[] start, @Nullable SwitchingFunction stop) {
        watch(stop, from, start);
        if (stop != null && steppers.requireDenseOutput()) {
            stepper = steppers.first();
        }
        System.arraycopy(start, 0, stepper.state, 0, start.length);
        time = from;
        lastMilestone = from;
        stopped = false;
        cutShort = 0;
        longestWatched = supervisor.looksInside() ? (until - from) / MIN_STEPS : Double.POSITIVE_INFINITY;
        double[] breakpoints =
                supervisor.withOwnBreakpoints(system.breakpoints().between(from, until, parameters), from, until);
        for (int i = 0; time < until && !stopped; i++) {
            segmentStart = time;
            segmentEnd = i < breakpoints.length ? breakpoints[i] : until;
            use(stepper);
            supervisor.begin(stepper.inside(time), stepper.state);
            crossSegment(until);
        }
        if (recorder != null) {
            recorder.end(time, stepper.state);
        }
        return Arrays.copyOf(stepper.state, system.size());
    }

    /** Returns the time that the last run reached. */
    public double time() {
        return time;
    }

    /** Returns whether the last run ended at a root of its switching function that only the solver's error reached. */
    public boolean endedAtAsymptote() {
        return events != null && events.isAsymptotic(stepper, time);
    }

    /** Returns whether the last run ended at a root that undoes the one before, within the solver's error. */
    public boolean endedWavering() {
        return events != null && events.wavers();
    }

    /** Returns the number of steps taken. */
    public int steps() {
        return steps;
    }

    /** Returns how many of the steps were stiff ones. */
    public int stiffSteps() {
        return stiffSteps;
    }

    /** Keeps what is known of the roots so far if the run goes on from where the last one ended. */
    private void watch(@Nullable SwitchingFunction stop, double from, double[] start) {
        origin = Double.isNaN(origin) ? from : origin;
        if (stop == null) {
            events = null;
        } else if (events != null
                && events.watches(stop)
                && Arrays.equals(start, 0, start.length, stepper.state, 0, start.length)) {
            events.resume(from);
        } else {
            events = new EventLocator(stop, system.size(), origin, from, start);
        }
    }

    private void crossSegment(double until) {
        // The estimate of a first step is timid, which is dear for a large model with a knot in every year.
        double wanted = stepper instanceof DormandPrince ? Math.max(firstStep(), cutShort) : firstStep();
        while (time < segmentEnd) {
            if (++attempts > settings.maxSteps()) {
                throw fail(StepMonitor.Failure.TOO_MANY_STEPS, wanted);
            }
            if (Thread.currentThread().isInterrupted()) {
                throw fail(StepMonitor.Failure.INTERRUPTED, wanted);
            }
            double shortest = SHORTEST_STEP * Math.ulp(Math.abs(time) + MIN_TIME_SCALE);
            if (stepper.choosesOwnSteps()) {
                double own = firstStep();
                wanted = wanted < own ? wanted : own;
                wanted = wanted > longestWatched ? longestWatched : wanted;
                if (!(wanted > shortest)) {
                    use(steppers.giveUpSeries());
                    wanted = firstStep();
                }
            }
            wanted = dips != null && wanted > longestWatched ? longestWatched : wanted;
            wanted = wanted > settings.longestStep() ? settings.longestStep() : wanted;
            boolean cannotShrink = wanted <= shortest;
            double end = time + (cannotShrink ? shortest : wanted);
            end = end < segmentEnd ? end : segmentEnd;
            cutShort = wanted;
            double stepSize = end - time;
            double error = stepper.attempt(time, stepSize);
            if (error <= 1 || cannotShrink) {
                if (events != null && !Double.isNaN(error)) {
                    // The supervisor must not judge what lies beyond an event, since that never happens.
                    end = events.cut(stepper, time, end);
                    stepSize = end - time;
                }
                error = review(error, end, stepSize, cannotShrink);
            }
            if (error <= 1) {
                accept(end);
                wanted = stepper.nextStep(control, stepSize, error);
                if (stepper.isStiff() && stiffSteps % HOVERING_STEPS == 0) {
                    stopHovering(stepSize / 2);
                }
                if (steppers.isDue() && time < segmentEnd) {
                    use(steppers.choose(stepper, time, wanted, until - time));
                    wanted = Double.isNaN(wanted) ? stepSize : wanted;
                }
            } else if (cannotShrink && !stepper.choosesOwnSteps() && takeEulerStep(end, stepSize)) {
                wanted = 2 * shortest;
            } else if (cannotShrink || !stepper.gainsByShrinking()) {
                rescue(stepSize);
                wanted = firstStep();
            } else {
                wanted = stepSize * control.afterRejected(error);
            }
        }
    }

    /**
     * Stages on both sides of a discontinuity can cancel, so that a stiff run stays just short of it for ever, as with
     * a drain that stops at zero. An Euler step has no stages, and crosses it if that is within the tolerance.
     */
    private void stopHovering(double stepSize) {
        double end = time + stepSize;
        if (time - lastMilestone < HOVERING_PROGRESS * (time - segmentStart) && time < end && end < segmentEnd) {
            takeEulerStep(end, end - time);
        }
        lastMilestone = time;
    }

    /** Tries to get past a point from which the current stepper cannot move, and returns whether it did. */
    private boolean takeEulerStep(double end, double stepSize) {
        if (time - eulerSince > EULER_WINDOW * stepSize) {
            eulerSince = time;
            eulerSteps = 0;
        }
        if (++eulerSteps > MAX_EULER_STEPS) {
            return false;
        }
        Stepper usual = stepper;
        use(new Euler(system, parameters, settings.tolerance()));
        boolean sound = stepper.attempt(time, stepSize) <= 1;
        double reached = sound && events != null ? events.cut(stepper, time, end) : end;
        sound = sound && review(1, reached, reached - time, true) <= 1;
        if (sound) {
            accept(reached);
        }
        use(usual);
        return sound;
    }

    private double firstStep() {
        return stepper.firstStep(control, time, segmentEnd - time);
    }

    /** Returns the error ratio once the supervisor has had its say. */
    private double review(double error, double end, double stepSize, boolean cannotShrink) {
        if (Double.isNaN(error)) {
            return error;
        }
        if (stepper.choosesOwnSteps() && Double.isFinite(longestWatched) && !passesInside(stepSize)) {
            return Double.NaN;
        }
        if (dips != null && !cannotShrink && !stepper.choosesOwnSteps() && dips.within(stepper, stepSize)) {
            return Double.NaN;
        }
        StepMonitor.Verdict verdict = supervisor.judge(stepper.inside(end), stepper.state, stepper.next);
        return switch (verdict) {
            case ACCEPT -> error;
            case RETRY -> Double.NaN;
            case SWITCHED, SWITCHED_SEVERAL -> {
                boolean hidden = verdict == StepMonitor.Verdict.SWITCHED_SEVERAL;
                double bound = cannotShrink ? 1 : Math.max(error, jumpError(end, stepSize, hidden));
                yield bound <= 1 ? bound : Double.NaN;
            }
        };
    }

    private boolean passesInside(double stepSize) {
        for (int part = 1; part < PARTS; part++) {
            double elapsed = stepSize * part / PARTS;
            stepper.evaluate(stepSize, elapsed, probe);
            if (supervisor.judge(stepper.inside(time + elapsed), stepper.state, probe) != StepMonitor.Verdict.ACCEPT) {
                return false;
            }
            supervisor.accepted(stepper.inside(time + elapsed), probe);
        }
        return true;
    }

    /**
     * Bounds the error of a step across a jump in the right-hand side by the step times the jump. One that may be
     * hidden is taken to be as large as the right-hand side.
     */
    private double jumpError(double end, double stepSize, boolean hidden) {
        stepper.rates(time, stepper.state, derivative);
        stepper.rates(end, stepper.next, probe);
        double worst = 0;
        for (int i = 0; i < derivative.length; i++) {
            double error = stepSize * (Math.abs(probe[i] - derivative[i]) + (hidden ? Math.abs(derivative[i]) : 0));
            worst = Math.max(worst, settings.tolerance().ratio(error, stepper.state[i], stepper.next[i]));
        }
        return worst;
    }

    /** Takes the attempted step, and ends the run if it was cut at an event. */
    private void accept(double end) {
        if (events != null && events.found()) {
            segmentEnd = end;
            stopped = true;
        }
        if (recorder != null && !recorder.step(stepper, time, end)) {
            throw fail(StepMonitor.Failure.OUT_OF_MEMORY, end - time);
        }
        supervisor.accepted(stepper.inside(end), stepper.next);
        stepper.accept();
        time = end;
        steps++;
        stiffSteps += stepper.isStiff() ? 1 : 0;
    }

    private void rescue(double stepSize) {
        Stepper other = time == rescuedAt ? null : steppers.rescue(stepper);
        if (other == null) {
            boolean kink = !settings.explicit() && !stepper.gainsByShrinking();
            throw fail(kink ? StepMonitor.Failure.NOT_DIFFERENTIABLE : StepMonitor.Failure.STEP_TOO_SMALL, stepSize);
        }
        rescuedAt = time;
        use(other);
    }

    private void use(Stepper chosen) {
        chosen.restart(time, stepper.state, segmentStart, segmentEnd);
        stepper = chosen;
    }

    private RuntimeException fail(StepMonitor.Failure failure, double stepSize) {
        return supervisor.explain(
                failure, stepper.inside(time), Arrays.copyOf(stepper.state, system.coupled()), stepSize);
    }
}
