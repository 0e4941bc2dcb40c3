package org.tbdynamics.stochastic;

import java.util.BitSet;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.compiler.interval.IncrementalIntervalEvaluator;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.util.Indexing;

/**
 * The rejection-based stochastic simulation algorithm, which takes one event at a time with the law of Gillespie's
 * method. See Thanh, Priami and Zunino, 2014, "Efficient rejection-based simulation of biochemical reactions with
 * stochastic noise and delays".
 *
 * <p>Interval arithmetic bounds each rate over a box round the state and a window of time. Candidates arrive at the
 * upper bounds, and each is an event with probability rate / bound. The compiled rates are needed only when the lower
 * bound does not decide that, and the bounds only change when the run leaves the box or the window. Boxes and windows
 * depend on the past alone, so their sizes change the cost of a run and not its law.
 */
final class RejectionSsa {
    /** The evaluations of the rates that cost about as much as new bounds. */
    private static final int DOUBTS = 32;

    private static final double WIDEST_BOX = 0.05;
    private static final double BOX_SCALE = 0.2;

    private static final long MAX_IDLE_WINDOWS = 10_000_000;

    private final SamplePath walk;
    private final ReactionNetwork network;
    private final IncrementalIntervalEvaluator bounds;
    private final SumTree ceilings;
    private final double[] rates;
    private final double margin;
    private final BitSet unsettled = new BitSet();
    private double length = Double.POSITIVE_INFINITY;
    private double first;
    private double end;
    private int doubts;
    private int rejections;
    private int idleWindows;

    RejectionSsa(SamplePath walk) {
        this.walk = walk;
        network = walk.network;
        ceilings = new SumTree(network.flows());
        rates = new double[network.flows()];
        // The more an evaluation of all the rates costs, the rarer it should be.
        margin = Math.min(WIDEST_BOX, BOX_SCALE / Math.sqrt(network.flows()));
        bounds = new IncrementalIntervalEvaluator(network.bounds, walk.parameters, this::rebound);
    }

    /** Runs until a time, which no breakpoint comes before, or until it has taken some events. */
    void advance(double stop, long events) {
        long before = walk.events();
        for (int i = 0; i < walk.state.length; i++) {
            box(i);
        }
        open(stop, margin);
        while (walk.time < stop && walk.events() - before < events) {
            if (rejections > DOUBTS || !Double.isFinite(ceilings.total())) {
                tighten(stop);
            } else if (walk.time >= end || (doubts > 4 * DOUBTS && network.isTimed())) {
                open(stop, margin);
            }
            if (Double.isFinite(ceilings.total())) {
                step();
            }
        }
    }

    private void step() {
        double total = ceilings.total();
        double next = total > 0 ? walk.time - Math.log(1 - walk.random.nextDouble()) / total : end;
        walk.passTo(Math.min(next, end));
        if (next >= end) {
            check(Math.nextDown(end));
            return;
        }
        double now = Math.max(next, first);
        int flow = ceilings.choose(walk.random.nextDouble());
        int direction = direction(flow, now);
        if (direction == 0) {
            rejections++;
            return;
        }
        rejections = 0;
        idleWindows = 0;
        walk.fire(flow, direction < 0);
        if (Boolean.logicalOr(box(network.from[flow]), box(network.to[flow]))) {
            bounds.update(margin);
        }
        check(now);
    }

    /** Returns 1 to accept a candidate, 0 to reject it, and -1 for an event that runs its flow backwards. */
    private int direction(int flow, double now) {
        double floor = bounds.low(flow);
        if (floor == ceilings.get(flow)) {
            return 1;
        }
        double level = walk.random.nextDouble() * ceilings.get(flow);
        if (level < floor) {
            return 1;
        }
        if (network.reversible[flow] && level < -bounds.high(flow)) {
            return -1;
        }
        doubts++;
        walk.tick();
        walk.rawRates(now, rates);
        if (!Double.isFinite(rates[flow])) {
            throw unbounded(flow, now);
        }
        return level < rates[flow] ? 1 : network.reversible[flow] && level < -rates[flow] ? -1 : 0;
    }

    /** Centres the box on a compartment that has left it, and returns whether it had. */
    private boolean box(int compartment) {
        if (compartment == ResolvedFlow.OUTSIDE || bounds.holds(compartment, walk.state[compartment])) {
            return false;
        }
        double count = walk.state[compartment];
        double room = Math.floor(margin * count);
        bounds.state(compartment, count - room, count + room);
        return true;
    }

    /** Shrinks the box to the state, for a rate that is far larger somewhere else in it, as past a threshold. */
    private void tighten(double stop) {
        for (int i = 0; i < walk.state.length; i++) {
            bounds.state(i, walk.state[i], walk.state[i]);
        }
        bounds.refit();
        rejections = 0;
        open(stop, 0);
    }

    /** Starts a window that is short enough for its bounds to decide most candidates. Its ends are not in it. */
    private void open(double stop, double hubMargin) {
        walk.tick();
        if (++idleWindows > MAX_IDLE_WINDOWS) {
            throw walk.failure(Reason.NUMERICAL_FAILURE, "the rates change too fast in time to be followed");
        }
        doubts = 0;
        first = Math.nextUp(walk.time);
        length = network.isTimed() ? Math.min(2 * length, walk.span()) : Double.POSITIVE_INFINITY;
        while (true) {
            end = Math.min(stop, Math.max(first, walk.time + length));
            bounds.time(Math.min(first, Math.nextDown(end)), Math.nextDown(end));
            bounds.update(hubMargin);
            boolean finite = Double.isFinite(ceilings.total());
            if (!network.isTimed() || end <= Math.nextUp(first) || (finite ? isShortEnough() : hubMargin > 0)) {
                break;
            }
            length = Math.min(length, end - walk.time) / 2;
        }
        first = Math.min(first, Math.nextDown(end));
        check(first);
        if (hubMargin == 0 && !Double.isFinite(ceilings.total())) {
            throw unbounded(Indexing.argMax(rates.length, ceilings::get), first);
        }
    }

    private boolean isShortEnough() {
        double gap = 0;
        for (int flow : network.timedFlows) {
            double floor = network.reversible[flow] ? Math.max(bounds.low(flow), -bounds.high(flow)) : bounds.low(flow);
            gap += ceilings.get(flow) - (floor > 0 ? floor : 0);
        }
        double window = end - walk.time;
        return gap * window <= DOUBTS
                && (window <= walk.longestUnchecked() || !unsettled.intersects(network.timedChecks));
    }

    private void check(double now) {
        if (!unsettled.isEmpty()) {
            walk.check(now);
        }
    }

    private void rebound(int output) {
        if (output < rates.length) {
            // Any other rate below zero is the business of the checks.
            ceilings.set(output, Math.max(bounds.high(output), network.reversible[output] ? -bounds.low(output) : 0));
        } else {
            unsettled.set(output - rates.length, !network.settles(bounds, output - rates.length));
        }
    }

    private TbDynamicsException unbounded(int flow, double now) {
        walk.check(now);
        return walk.failure(Reason.INVALID_INPUT, "the rate of flow '" + network.name(flow) + "' is not finite");
    }
}
