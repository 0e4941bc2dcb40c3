package org.tbdynamics.stochastic;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.random.RandomDataGenerator;
import org.tbdynamics.internal.compiler.interval.IncrementalIntervalEvaluator;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;

/**
 * Tau-leaping, which takes many events at a time. See Anderson and Koyama, 2012, "Weak error analysis of numerical
 * methods for stochastic models of population processes".
 *
 * <p>A flow that enters or leaves a compartment with a small count is <em>critical</em>: it never leaps, and its next
 * event ends the leap. The others leap by the weak trapezoidal rule, which is of second order: Poisson counts for half
 * the step at the first rates a, and for the other half at max(2 a' - a, 0), where a' are the rates half way. Where a
 * leap would hold few events, or empty a compartment, exact steps are taken instead.
 */
final class TauLeaping {
    private static final int SMALL_COUNT = 20;

    /** A leap costs about as much as this many exact events for each flow. */
    private static final int EVENTS_PER_FLOW = 8;

    private static final int EXACT_EVENTS = 100;
    private static final double LARGEST_DRAW = 1e9;
    private static final double SAFETY = 0.9;

    private final SamplePath walk;
    private final ReactionNetwork network;
    private final double accuracy;
    private final RejectionSsa exact;
    private final IncrementalIntervalEvaluator overTime;
    private final RandomDataGenerator draws;
    private final boolean[] critical;
    private final double[] rates;
    private final double[] later;
    private final double[] counts;
    private final double[] gains;
    private final double[] losses;
    private final double[] trial;
    private double longest = Double.POSITIVE_INFINITY;

    TauLeaping(SamplePath walk, double accuracy) {
        this.walk = walk;
        this.accuracy = accuracy;
        network = walk.network;
        exact = new RejectionSsa(walk);
        overTime = new IncrementalIntervalEvaluator(network.bounds, walk.parameters, output -> {});
        draws = RandomDataGenerator.of(walk.random);
        critical = new boolean[network.flows()];
        rates = new double[network.flows()];
        later = new double[network.flows()];
        counts = new double[network.flows()];
        gains = new double[walk.state.length];
        losses = new double[walk.state.length];
        trial = new double[walk.state.length];
    }

    /** Runs until a time, which no breakpoint comes before. */
    void advance(double stop) {
        while (walk.time < stop) {
            double next = Math.min(stop, walk.nextRecord());
            if (!leap(next)) {
                exact.advance(next, EXACT_EVENTS + (long) EVENTS_PER_FLOW * rates.length);
            }
        }
    }

    /** Takes one leap, or returns false and changes nothing. */
    private boolean leap(double stop) {
        double start = Math.nextUp(walk.time);
        if (start >= stop || !walk.rates(start, walk.state, rates)) {
            return false;
        }
        walk.check(start);
        double step = step(stop);
        if (step == 0) {
            return false;
        }
        double wait = nextCritical(step);
        int event = wait < step ? chooseCritical(wait / step) : -1;
        boolean backwards = event >= 0 && rate(event, wait / step) < 0;
        double length = Math.min(wait, step);
        System.arraycopy(walk.state, 0, trial, 0, trial.length);
        Arrays.fill(counts, 0);
        if (!half(rates, length) || !walk.rates(Math.max(start, walk.time + length / 2), trial, later)) {
            return false;
        }
        for (int flow = 0; flow < rates.length; flow++) {
            later[flow] = 2 * later[flow] - rates[flow];
        }
        if (!half(later, length)) {
            return false;
        }
        double end = length == stop - walk.time ? stop : Math.min(stop, walk.time + length);
        walk.passTo(end);
        walk.leap(trial, counts);
        if (event >= 0) {
            walk.fire(event, backwards);
        }
        walk.check(Math.max(start, Math.nextDown(end)));
        return true;
    }

    /** Returns the length of the next leap, with the rates expected at its end in {@link #later}, or else 0. */
    private double step(double stop) {
        Arrays.fill(gains, 0);
        Arrays.fill(losses, 0);
        double leaping = 0;
        double single = 0;
        for (int flow = 0; flow < rates.length; flow++) {
            int from = rates[flow] < 0 ? network.to[flow] : network.from[flow];
            int to = rates[flow] < 0 ? network.from[flow] : network.to[flow];
            double rate = Math.abs(rates[flow]);
            critical[flow] = isSmall(from) || isSmall(to);
            if (critical[flow]) {
                single += rate;
                continue;
            }
            leaping += rate;
            if (from != ResolvedFlow.OUTSIDE) {
                losses[from] += rate;
            }
            if (to != ResolvedFlow.OUTSIDE) {
                gains[to] += rate;
            }
        }
        // The turnover counts, and not the net change: a long leap at an equilibrium would inflate the variance.
        double step = Math.min(longest, stop - walk.time);
        for (int i = 0; i < gains.length; i++) {
            double turnover = Math.max(gains[i], losses[i]);
            step = turnover > 0 ? Math.min(step, accuracy * walk.state[i] / turnover) : step;
        }
        longest *= 2;
        while (leaping * Math.min(step, 1 / single) >= EVENTS_PER_FLOW * (rates.length + 1.0)
                && walk.time + step / 2 > walk.time) {
            double excess = excess(step, Math.nextDown(Math.min(stop, walk.time + step)));
            if (excess <= 1) {
                return step;
            }
            step *= excess < 8 ? SAFETY / excess : SAFETY / 8;
            longest = step;
        }
        return 0;
    }

    private boolean isSmall(int compartment) {
        return compartment != ResolvedFlow.OUTSIDE && walk.state[compartment] < SMALL_COUNT;
    }

    /** Returns the largest change in a rate over a step, as a multiple of what is allowed. */
    private double excess(double step, double end) {
        for (int i = 0; i < trial.length; i++) {
            trial[i] = walk.state[i] + step * (gains[i] - losses[i]);
        }
        if (!walk.rates(end, trial, later)) {
            return Double.POSITIVE_INFINITY;
        }
        double negligible = accuracy * accuracy * accuracy / step;
        double excess = 0;
        for (int flow = 0; flow < rates.length; flow++) {
            excess = Math.max(
                    excess, Math.abs(later[flow] - rates[flow]) / (accuracy * Math.abs(rates[flow]) + negligible));
        }
        if (network.isTimed()) {
            // A rate may go up and come back within the step.
            for (int i = 0; i < trial.length; i++) {
                overTime.state(i, walk.state[i], walk.state[i]);
            }
            overTime.time(Math.min(end, Math.nextUp(walk.time)), end);
            overTime.update(0);
            for (int flow : network.timedFlows) {
                excess = Math.max(
                        excess,
                        (overTime.high(flow) - overTime.low(flow)) / (accuracy * Math.abs(rates[flow]) + negligible));
            }
            if (network.timedChecks.stream().anyMatch(check -> !network.settles(overTime, check))) {
                excess = Math.max(excess, step / walk.longestUnchecked());
            }
        }
        return excess;
    }

    /** Draws the wait for a critical event, whose rates are taken to be linear in time over the step. */
    private double nextCritical(double step) {
        double first = criticalRate(0);
        double last = criticalRate(1);
        double hazard = -Math.log(1 - walk.random.nextDouble());
        if (hazard >= step * (first + last) / 2) {
            return Double.POSITIVE_INFINITY;
        }
        return 2 * hazard / (first + Math.sqrt(Math.max(0, first * first + 2 * hazard * (last - first) / step)));
    }

    private double criticalRate(double fraction) {
        double sum = 0;
        for (int flow = 0; flow < rates.length; flow++) {
            sum += critical[flow] ? Math.abs(rate(flow, fraction)) : 0;
        }
        return sum;
    }

    private int chooseCritical(double fraction) {
        double remaining = walk.random.nextDouble() * criticalRate(fraction);
        int chosen = -1;
        for (int flow = 0; flow < rates.length && remaining >= 0; flow++) {
            if (critical[flow] && rate(flow, fraction) != 0) {
                chosen = flow;
                remaining -= Math.abs(rate(flow, fraction));
            }
        }
        return chosen;
    }

    private double rate(int flow, double fraction) {
        return rates[flow] + fraction * (later[flow] - rates[flow]);
    }

    /** Adds half a leap to the trial state, and returns whether it has emptied no compartment. */
    private boolean half(double[] at, double length) {
        for (int flow = 0; flow < at.length; flow++) {
            if (!critical[flow] && (at[flow] > 0 || network.reversible[flow])) {
                double mean = Math.abs(at[flow]) * length / 2;
                if (mean > Counts.MAX_COUNT) {
                    return false;
                }
                double count = Math.signum(at[flow]) * poisson(mean);
                counts[flow] += count;
                walk.move(trial, flow, count);
            }
        }
        return IntStream.range(0, trial.length).allMatch(i -> trial[i] >= 1 || isSmall(i));
    }

    /** Draws in parts, because the library's counts are ints. */
    private double poisson(double mean) {
        double count = 0;
        for (double left = mean; left > 0; left -= LARGEST_DRAW) {
            walk.tick();
            count += draws.nextPoisson(Math.min(left, LARGEST_DRAW));
        }
        return count;
    }
}
