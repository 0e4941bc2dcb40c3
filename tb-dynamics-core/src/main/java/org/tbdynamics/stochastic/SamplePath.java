package org.tbdynamics.stochastic;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hipparchus.random.RandomGenerator;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;

/** One run in progress: its state, its record so far, and the rules that every method must keep. Not thread-safe. */
final class SamplePath {
    private static final double ROUNDING = 1e-14;
    private static final int MIN_CHECKS = 1000;
    private static final int STEPS_BETWEEN_POLLS = 1024;

    final ReactionNetwork network;
    final double[] parameters;
    final RandomGenerator random;
    final double[] state;
    final double[] totals;
    double time;

    private final Model model;
    private final OutputTimes timetable;
    private final long budget;
    private final Runnable poll;
    private final Evaluator rates;
    private final Evaluator monitor;
    private final double[] watched;
    private final double[][] records;
    private int recorded;
    private long events;
    private long leaps;
    private long ticks;

    /** Starts at the first time of the timetable. The poll is run now and then, and may throw to end the run. */
    SamplePath(Model model, double[] start, OutputTimes timetable, RandomGenerator random, long budget, Runnable poll) {
        this.model = model;
        this.timetable = timetable;
        this.random = random;
        this.budget = budget;
        this.poll = poll;
        network = ReactionNetwork.of(model);
        parameters = Internals.parameters(model);
        state = start.clone();
        totals = new double[network.flows()];
        time = timetable.get(0);
        rates = network.rates.bind(parameters);
        monitor = network.monitor.program().bind(parameters);
        watched = new double[network.monitor.program().outputs()];
        records = new double[timetable.size()][];
        check(time);
        record();
    }

    double span() {
        return timetable.until() - timetable.get(0);
    }

    /** Returns how long a check on the time may go unmade where bounds cannot settle it. */
    double longestUnchecked() {
        return span() / MIN_CHECKS;
    }

    long events() {
        return events;
    }

    /** Returns the first time to record that is after the present one, which must be before the end. */
    double nextRecord() {
        return timetable.get(timetable.get(recorded) > time ? recorded : recorded + 1);
    }

    /** Lets time pass with no change in the state. */
    void passTo(double later) {
        while (recorded < records.length && timetable.get(recorded) < later) {
            record();
        }
        time = later;
    }

    /** Moves one unit along a flow, or back along a reversible one. */
    void fire(int flow, boolean backwards) {
        int from = backwards ? network.to[flow] : network.from[flow];
        if (from != ResolvedFlow.OUTSIDE && state[from] < 1) {
            throw failure(
                    Reason.INVALID_INPUT,
                    "flow '" + network.name(flow) + "' drains "
                            + model.compartments().get(from) + ", which is empty; its rate must be 0 then");
        }
        int amount = backwards ? -1 : 1;
        move(state, flow, amount);
        totals[flow] += amount;
        events++;
        spend();
    }

    /** Changes any state as some events of a flow would. */
    void move(double[] changed, int flow, double amount) {
        if (network.from[flow] != ResolvedFlow.OUTSIDE) {
            changed[network.from[flow]] -= amount;
        }
        if (network.to[flow] != ResolvedFlow.OUTSIDE) {
            changed[network.to[flow]] += amount;
        }
    }

    /** Takes over the outcome of a leap. */
    void leap(double[] after, double[] counts) {
        for (int flow = 0; flow < counts.length; flow++) {
            totals[flow] += counts[flow];
            if (Math.abs(totals[flow]) > Counts.MAX_COUNT) {
                throw failure(
                        Reason.LIMIT_EXCEEDED,
                        "flow '" + network.name(flow) + "' has moved more than " + Numbers.brief(Counts.MAX_COUNT)
                                + ", which is too many to count");
            }
        }
        System.arraycopy(after, 0, state, 0, state.length);
        leaps++;
        spend();
    }

    /** Computes every rate, and returns whether all are finite. Only a reversible flow's is left below zero. */
    boolean rates(double at, double[] where, double[] out) {
        rates.evaluate(at, where, out);
        double sum = 0;
        for (int flow = 0; flow < out.length; flow++) {
            sum += out[flow];
            out[flow] = out[flow] > 0 || network.reversible[flow] ? out[flow] : 0;
        }
        return Double.isFinite(sum);
    }

    /** Computes every rate at the present state, as it is. */
    void rawRates(double at, double[] out) {
        rates.evaluate(at, state, out);
    }

    /** Ends the run if the present state makes a rate negative, or breaks a fraction's range or a constraint. */
    void check(double at) {
        List<RangeConstraint> checks = network.monitor.checks();
        monitor.evaluate(at, state, watched);
        for (int i = 0; i < checks.size(); i++) {
            if (!checks.get(i).ofMean() && !checks.get(i).admits(watched[i])) {
                Optional<String> problem =
                        checks.get(i).failure(network.structure, watched[i], ROUNDING, parameters, at, state);
                if (problem.isPresent()) {
                    throw failure(Reason.INVALID_INPUT, problem.get());
                }
            }
        }
    }

    /** Counts a piece of work, so that a long run can be stopped. */
    void tick() {
        if (++ticks % STEPS_BETWEEN_POLLS == 0) {
            poll.run();
        }
    }

    TbDynamicsException failure(Reason reason, String problem) {
        return new TbDynamicsException(reason, "at t = " + Numbers.brief(time) + ", " + problem);
    }

    /** Returns the record of a run that has reached its end. */
    StochasticRun finish() {
        while (recorded < records.length) {
            record();
        }
        return new StochasticRun(model, timetable, records, events, leaps);
    }

    private void spend() {
        tick();
        if (events + leaps > budget) {
            int busiest = Indexing.argMax(totals.length, flow -> totals[flow]);
            throw failure(
                    Reason.LIMIT_EXCEEDED,
                    "the budget of " + budget + " events ran out, with flow '" + network.name(busiest)
                            + "' the busiest; raise maxEvents(..)"
                            + (leaps == 0 ? ", or use leaping() for large counts" : ""));
        }
    }

    private void record() {
        double[] row = Arrays.copyOf(state, state.length + totals.length);
        System.arraycopy(totals, 0, row, state.length, totals.length);
        records[recorded++] = row;
    }
}
