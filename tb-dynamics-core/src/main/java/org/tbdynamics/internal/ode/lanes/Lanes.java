package org.tbdynamics.internal.ode.lanes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.UnderResolutionMonitor;
import org.tbdynamics.internal.ode.kernels.GuardKernel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.model.Model;

/**
 * Steps a block of runs, each in one lane of some rows. A run that ends, or is given up, leaves its lane to the last
 * one. It watches what a simulation does, and gives a run up where a simulation would look closer: at a negative or
 * blurred compartment, a broken check, a series that is not finite, or steps as short as a stiff model's. For one
 * thread.
 */
final class Lanes {
    private static final int ORDER = StepKernels.ORDER;
    private static final long ONE = Double.doubleToRawLongBits(1);
    private static final int DROPPED_BITS = 40;
    private static final double SAFETY = 0.94;

    /** Beyond this step, terms that matter could have underflowed. */
    private static final double LONGEST = 1e15;

    /** An irrational fraction of a stretch, on which no round time falls. */
    private static final double WELL_INSIDE = 0.3819660112501051;

    /** A run whose checks can fail is screened in this many parts of each step, and takes at least this many steps. */
    private static final int PARTS = 6;

    private static final int MIN_STEPS = 16;

    /**
     * A step that the screens leave in doubt is probed in this many parts, a multiple of {@link #PARTS}. The steps are
     * about twice as long as those of a simulation, so the probes are then as close together as its own.
     */
    private static final int FINE_PARTS = 12;

    /** A run is given up if, at the pace of its latest steps, it has more to go than these. Seasons need many. */
    private static final int STEPS_AHEAD = 1000;

    private static final int STEPS_AHEAD_IF_FORCED = 4000;
    private static final int PACE_STEPS = 32;

    /** How many times the steps ahead a run may take in all. */
    private static final int OVERRUN = 4;

    /** How fast the limit that a rejected step has set is lifted. */
    private static final double RECOVERY = 1.25;

    /** What is seldom needed of a run. */
    private static final class Run {
        int number;
        double[] breakpoints = {};
        int passed;
        int recorded;
        boolean probed;
        double milestone;

        /** Watches the run while a compartment that was empty is still small. */
        @Nullable
        UnderResolutionMonitor filling;
    }

    private final GuardKernel guards;
    private final StepKernels kernels;
    private final LaneSolver.Options options;
    private final double[] times;
    private final int[][] recorded;
    private final double[][][] records;
    private final double[][] rows;
    private final Run[] runs;
    private final double[] time;
    private final double[] end;
    private final double[] segmentEnd;

    /** The time from which a step needs a closer look. */
    private final double[] nextEvent;

    private final double[] longest;
    private final double[] limit;

    /** The rows that last from step to step, apart from those that a step replaces. */
    private final double[][] lasting;

    /** The runs for which the screens of a step leave the checks in doubt. */
    private final boolean[] doubtful;

    private final double[] state;
    private boolean[] finished = {};
    private int active;
    private int probed;

    /** Whether a run has started, or passed a breakpoint, since the last probe. */
    private boolean restarted;

    Lanes(
            ResolvedModel structure,
            StepKernels kernels,
            LaneSolver.Options options,
            double[] times,
            int[][] recorded,
            int capacity) {
        this.guards = GuardKernel.of(structure);
        this.kernels = kernels;
        this.options = options;
        this.times = times;
        this.recorded = recorded;
        this.rows = new double[kernels.rows()][];
        // With its header, each row then fills whole cache lines, and all are aligned alike.
        int length = (capacity + 9) / 8 * 8 - 2;
        Arrays.setAll(rows, row -> new double[length]);
        this.records = new double[times.length][kernels.components][];
        for (int k = 0; k < times.length; k++) {
            for (int component : recorded[k]) {
                records[k][component] = new double[capacity];
            }
        }
        this.runs = new Run[capacity];
        this.time = new double[capacity];
        this.end = new double[capacity];
        this.segmentEnd = new double[capacity];
        this.nextEvent = new double[capacity];
        this.longest = new double[capacity];
        this.limit = new double[capacity];
        this.doubtful = new boolean[capacity];
        this.state = new double[kernels.size];
        IntStream own =
                IntStream.of(kernels.well, kernels.relative, kernels.absolute, kernels.least, kernels.startTime);
        this.lasting = Stream.concat(
                        IntStream.concat(own, Arrays.stream(kernels.fixed)).mapToObj(row -> rows[row]),
                        Stream.of(time, segmentEnd, nextEvent, longest, limit))
                .toArray(double[][]::new);
    }

    int capacity() {
        return runs.length;
    }

    /** Solves copies of the model. The result's components hold until the next call. */
    Records solve(List<Model> models) {
        finished = new boolean[models.size()];
        double[] absolute = new double[models.size()];
        int[] parameters =
                kernels.parameters.keySet().stream().mapToInt(index -> index).toArray();
        double[][] parameterRows =
                kernels.parameters.values().stream().map(row -> rows[row]).toArray(double[][]::new);
        for (int number = 0; number < models.size(); number++) {
            double[] values = Internals.parameters(models.get(number));
            for (int k = 0; k < parameters.length; k++) {
                parameterRows[k][active] = values[parameters[k]];
            }
            absolute[number] = load(number, values, Internals.start(models.get(number)));
        }
        kernels.setUp.run(rows, active);
        for (int steps = 1; active > 0; steps++) {
            kernels.expand.run(rows, active);
            chooseSteps();
            kernels.advance.run(rows, active);
            if (probed > 0) {
                probe();
            }
            judgeSteps();
            if (steps % PACE_STEPS == 0) {
                Batch.requireRunning();
                dropSlowRuns(steps);
            }
        }
        return new Records(records, finished, absolute);
    }

    /** Gives a run the next lane unless it starts from a blurred value, and returns its absolute tolerance. */
    private double load(int number, double[] parameters, double[] start) {
        Tolerance given = options.tolerance();
        Tolerance tolerance = given == null ? Tolerance.usual(start, false) : given;
        double least = (given == null ? Tolerance.BLURRED : Tolerance.LOST) * tolerance.absolute();
        int lane = active;
        boolean sound = true;
        for (int i = 0; i < kernels.components; i++) {
            double value = i < start.length ? start[i] : 0;
            rows[i][lane] = value;
            sound &= value > least || value == 0;
        }
        double[] breakpoints = sound ? breakpoints(parameters) : null;
        if (breakpoints != null) {
            Run run = new Run();
            run.number = number;
            run.breakpoints = breakpoints;
            run.probed = !guards.isIdle(parameters);
            run.milestone = options.from();
            runs[lane] = run;
            rows[kernels.relative][lane] = tolerance.relative();
            rows[kernels.absolute][lane] = tolerance.absolute();
            rows[kernels.least][lane] = least;
            time[lane] = options.from();
            limit[lane] = LONGEST;
            longest[lane] = Math.min(
                    options.longestStep(), run.probed ? (options.until() - options.from()) / MIN_STEPS : LONGEST);
            beginSegment(lane, options.from());
            nextEvent[lane] = nextEvent(lane);
            probed += run.probed ? 1 : 0;
            active++;
        }
        return tolerance.absolute();
    }

    /** Returns null if the search fails, as it then will in a simulation. */
    private double @Nullable [] breakpoints(double[] parameters) {
        try {
            return kernels.breakpoints.between(options.from(), options.until(), parameters);
        } catch (TbDynamicsException e) {
            Batch.requireRunning();
            return null;
        }
    }

    private void beginSegment(int lane, double start) {
        Run run = runs[lane];
        segmentEnd[lane] = run.passed < run.breakpoints.length ? run.breakpoints[run.passed] : options.until();
        double earliest = Math.nextUp(start);
        double latest = Math.max(earliest, Math.nextDown(segmentEnd[lane]));
        rows[kernels.startTime][lane] = earliest;
        rows[kernels.well][lane] = earliest + WELL_INSIDE * (latest - earliest);
        restarted = true;
    }

    private double nextEvent(int lane) {
        Run run = runs[lane];
        if (run.filling != null) {
            return Double.NEGATIVE_INFINITY;
        }
        return run.recorded < times.length && times[run.recorded] < segmentEnd[lane]
                ? times[run.recorded]
                : segmentEnd[lane];
    }

    /** Chooses the steps at which the last two terms reach the tolerance. */
    private void chooseSteps() {
        double[] lastButOne = rows[kernels.lastButOne];
        double[] last = rows[kernels.last];
        double[] steps = rows[kernels.step];
        for (int lane = 0; lane < active; lane++) {
            // The bits of a double are nearly its logarithm, and give these roots to 6%.
            int greater = Math.max(ORDER * logarithm(lastButOne[lane]), (ORDER - 1) * logarithm(last[lane]));
            double length =
                    SAFETY * Double.longBitsToDouble(ONE - greater * ((1L << DROPPED_BITS) / (ORDER * (ORDER - 1))));
            double most = limit[lane] < longest[lane] ? limit[lane] : longest[lane];
            limit[lane] = RECOVERY * most;
            double reached = time[lane] + (length < most ? length : most);
            end[lane] = reached < segmentEnd[lane] ? reached : segmentEnd[lane];
            steps[lane] = end[lane] - time[lane];
        }
        if (!kernels.autonomous) {
            double[] endTime = rows[kernels.endTime];
            for (int lane = 0; lane < active; lane++) {
                endTime[lane] = inside(lane, end[lane]);
            }
        }
    }

    private static int logarithm(double value) {
        return (int) ((Double.doubleToRawLongBits(value) - ONE) >> DROPPED_BITS);
    }

    private double inside(int lane, double moment) {
        double earliest = rows[kernels.startTime][lane];
        double early = moment < segmentEnd[lane] ? moment : Math.nextDown(segmentEnd[lane]);
        return early > earliest ? early : earliest;
    }

    /**
     * Marks the runs that break a check within a sound step, by an error that is not a number. The start of a step is
     * looked at only after a restart, since otherwise it has passed as the end of the one before.
     */
    private void probe() {
        int first = restarted ? 0 : 1;
        restarted = false;
        Arrays.fill(doubtful, false);
        kernels.screenState.run(rows, active);
        boolean any = noteDoubts(PARTS);
        for (int part = first; part <= PARTS; part++) {
            moveProbe(part, PARTS);
            kernels.screenTime.run(rows, active);
            any |= noteDoubts(part);
        }
        double[] broken = rows[kernels.broken];
        double[] error = rows[kernels.error];
        for (int part = first; any && part <= FINE_PARTS; part++) {
            moveProbe(part, FINE_PARTS);
            kernels.probe.run(rows, active);
            for (int lane = 0; lane < active; lane++) {
                if (broken[lane] != 0 && doubtful[lane] && (part == 0 ? hasRestarted(lane) : error[lane] <= 1)) {
                    error[lane] = Double.NaN;
                }
            }
        }
    }

    private boolean noteDoubts(int part) {
        double[] broken = rows[kernels.broken];
        boolean any = false;
        for (int lane = 0; lane < active; lane++) {
            if (broken[lane] != 0 && runs[lane].probed && (part > 0 || hasRestarted(lane))) {
                doubtful[lane] = true;
                any = true;
            }
        }
        return any;
    }

    private boolean hasRestarted(int lane) {
        return rows[kernels.startTime][lane] > time[lane];
    }

    private void moveProbe(int part, int parts) {
        double[] steps = rows[kernels.step];
        double[] elapsed = rows[kernels.elapsed];
        double[] probeTime = rows[kernels.probeTime];
        double fraction = (double) part / parts;
        for (int lane = 0; lane < active; lane++) {
            elapsed[lane] = fraction * steps[lane];
            probeTime[lane] = inside(lane, part == parts ? end[lane] : time[lane] + elapsed[lane]);
        }
    }

    private void judgeSteps() {
        double[] error = rows[kernels.error];
        double[] low = rows[kernels.low];
        double[] startTime = rows[kernels.startTime];
        for (int lane = active - 1; lane >= 0; lane--) {
            if (error[lane] <= 1 && low[lane] == 0 && end[lane] < nextEvent[lane]) {
                time[lane] = end[lane];
                startTime[lane] = end[lane];
            } else if (!goesOn(lane)) {
                vacate(lane, kernels.next);
            }
        }
        for (int k = 0; k < kernels.current.length; k++) {
            double[] old = rows[kernels.current[k]];
            rows[kernels.current[k]] = rows[kernels.next[k]];
            rows[kernels.next[k]] = old;
        }
    }

    /** Takes or rejects a step that needs a closer look, and returns whether the run keeps its lane. */
    private boolean goesOn(int lane) {
        Run run = runs[lane];
        double error = rows[kernels.error][lane];
        if (!(error <= 1)) {
            for (int k = 0; k < kernels.current.length; k++) {
                rows[kernels.next[k]][lane] = rows[kernels.current[k]][lane];
            }
            limit[lane] = rows[kernels.step][lane] / 2;
            return Double.isFinite(error);
        }
        if ((rows[kernels.low][lane] != 0 || run.filling != null) && !keepsItsDigits(lane)) {
            return false;
        }
        record(lane);
        time[lane] = end[lane];
        rows[kernels.startTime][lane] = end[lane];
        if (end[lane] == options.until()) {
            finished[run.number] = run.filling == null || !run.filling.matter();
            return false;
        }
        if (end[lane] == segmentEnd[lane]) {
            run.passed++;
            beginSegment(lane, end[lane]);
        }
        nextEvent[lane] = nextEvent(lane);
        return true;
    }

    /** Allows compartments that stay empty and, at the usual tolerance, those that fill promptly from empty. */
    private boolean keepsItsDigits(int lane) {
        Run run = runs[lane];
        double least = rows[kernels.least][lane];
        boolean small = false;
        for (int i = 0; i < kernels.size; i++) {
            double value = rows[kernels.next[i]][lane];
            if (!(value > 0 ? value <= Double.MAX_VALUE : value == 0 && rows[i][lane] == 0)) {
                return false;
            }
            small |= value > 0 && value <= least;
        }
        UnderResolutionMonitor monitor = run.filling;
        if (monitor == null) {
            if (!small || options.tolerance() != null) {
                return !small;
            }
            double until = time[lane] + (options.until() - options.from());
            monitor = new UnderResolutionMonitor(kernels.size, rows[kernels.absolute][lane], false, time[lane], until);
            monitor.see(time[lane], gather(lane, kernels.current));
        }
        monitor.see(end[lane], gather(lane, kernels.next));
        run.filling = small ? monitor : null;
        return small ? !monitor.sank() : !monitor.matter();
    }

    private double[] gather(int lane, int[] from) {
        for (int i = 0; i < state.length; i++) {
            state[i] = rows[from[i]][lane];
        }
        return state;
    }

    /** Records what is read within the step. An integral starts again from 0 at each such time. */
    private void record(int lane) {
        Run run = runs[lane];
        int first = run.recorded;
        for (; run.recorded < times.length && times[run.recorded] <= end[lane]; run.recorded++) {
            double elapsed = times[run.recorded] - time[lane];
            for (int component : recorded[run.recorded]) {
                if (component < kernels.size && times[run.recorded] == end[lane]) {
                    records[run.recorded][component][run.number] = rows[kernels.next[component]][lane];
                    continue;
                }
                double change = change(lane, component, elapsed);
                records[run.recorded][component][run.number] = rows[component][lane] + change;
                if (component >= kernels.size) {
                    rows[component][lane] = -change;
                }
            }
        }
        for (int i = kernels.size; i < kernels.components && run.recorded > first; i++) {
            rows[kernels.next[i]][lane] = rows[i][lane] + change(lane, i, rows[kernels.step][lane]);
        }
    }

    /** Sums the odd and the even powers apart, so that neither sum waits for the other. The order is even. */
    private double change(int lane, int component, double elapsed) {
        int[] terms = kernels.terms[component];
        double square = elapsed * elapsed;
        double odd = 0;
        double even = 0;
        for (int power = ORDER; power > 0; power -= 2) {
            even = even * square + rows[terms[power - 1]][lane];
            odd = odd * square + rows[terms[power - 2]][lane];
        }
        return (odd + even * elapsed) * elapsed;
    }

    private void dropSlowRuns(int steps) {
        for (int lane = active - 1; lane >= 0; lane--) {
            Run run = runs[lane];
            double ahead = (kernels.autonomous ? STEPS_AHEAD : STEPS_AHEAD_IF_FORCED) + 2.0 * run.breakpoints.length;
            double pace = (time[lane] - run.milestone) / PACE_STEPS;
            run.milestone = time[lane];
            if (steps > OVERRUN * ahead || options.until() - time[lane] > ahead * pace) {
                vacate(lane, kernels.current);
            }
        }
    }

    /** Moves the last run into a lane that is free. */
    private void vacate(int lane, int[] components) {
        probed -= runs[lane].probed ? 1 : 0;
        int last = --active;
        if (lane < last) {
            runs[lane] = runs[last];
            for (double[] row : lasting) {
                row[lane] = row[last];
            }
            for (int row : components) {
                rows[row][lane] = rows[row][last];
            }
        }
    }
}
