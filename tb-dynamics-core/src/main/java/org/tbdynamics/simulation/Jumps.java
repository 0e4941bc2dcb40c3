package org.tbdynamics.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.JumpConditions;
import org.tbdynamics.internal.model.resolved.ResolvedJump;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.Integrator;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;

/** Runs a model from each jump of its state to the next. For one run. */
final class Jumps {
    private static final double ROUNDING = 1e-14;

    /** Jumps are blamed for using up the steps if there is one for every so many steps. */
    private static final int STEPS_PER_JUMP = 100;

    /** A jump that waits for its turn, and the state in which its condition turned true. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Waiting(int jump, double[] seen) {}

    private final Model model;
    private final ResolvedModel structure;
    private final JumpConditions conditions;
    private final Triggers triggers;
    private final Integrator integrator;
    private final JumpLog log;
    private BitSet holding = new BitSet();
    private double time;

    /** The compartments at that time, followed by any integrals. It is replaced, and never changed. */
    private double[] state;

    /** Prepares a run from a time and a state, which records its jumps in the log. */
    Jumps(Model model, Integrator integrator, JumpLog log, double from, double[] start) {
        this.model = model;
        this.structure = Internals.structure(model);
        this.conditions = JumpConditions.of(structure);
        this.triggers = new Triggers(conditions, Internals.parameters(model), structure.size());
        this.integrator = integrator;
        this.log = log;
        this.time = from;
        this.state = start;
    }

    /**
     * Returns the final state, followed by any integrals. A run that resumes from a state leaves out the jumps at its
     * start, which that state includes.
     */
    double[] run(double until, boolean resumes) {
        double[] times = DoubleStream.concat(
                        DoubleStream.of(time, until),
                        Arrays.stream(conditions.breakpoints().between(time, until, Internals.parameters(model))))
                .sorted()
                .distinct()
                .toArray();
        double before = resumes ? time : Math.nextDown(time);
        triggers.readTimeAt(before);
        holding = triggers.holding(before, state);
        for (int i = 0; i < times.length; i++) {
            if (conditions.onState()) {
                advanceTo(times[i]);
            }
            triggers.readTimeAt(times[i]);
            visit(times[i]);
            if (i + 1 < times.length && Math.nextUp(times[i]) < times[i + 1]) {
                // No comparison of the time changes between two breakpoints, and rounding blurs it least in the middle.
                triggers.readTimeAt(times[i] + (times[i + 1] - times[i]) / 2);
                visit(Math.nextUp(times[i]));
            }
        }
        return integrator.run(time, until, state);
    }

    /** Integrates up to a breakpoint, and makes the jumps that the state brings about before it. */
    private void advanceTo(double end) {
        while (time < end) {
            triggers.watchFrom(time, state);
            integrate(end, triggers.size() > 0);
            if (integrator.endedWavering()) {
                // The condition never truly ceased to hold.
                holding = triggers.holding(time, state);
            }
            requireClearCrossing();
            if (time < end) {
                cascade(true);
            }
        }
    }

    /** Throws if a condition has turned true by no more than the solver's error. */
    private void requireClearCrossing() {
        int jump = risen(triggers.holding(time, state)).nextSetBit(0);
        if (jump >= 0 && integrator.endedAtAsymptote()) {
            throw failure(
                    Reason.NUMERICAL_FAILURE,
                    "the state comes so slowly to the threshold of the jump '"
                            + structure.jumps().get(jump).name()
                            + "' that the solver's error decides whether it gets there; move the threshold off the"
                            + " level that the state tends to, as with I < 1 for I <= 0, or tighten the tolerance");
        }
    }

    /** Makes the jumps at a breakpoint. The solver stops there only if there are any. */
    private void visit(double instant) {
        BitSet now = triggers.holding(instant, state);
        if (risen(now).isEmpty()) {
            holding = now;
        } else {
            integrate(instant + 0.0, false);
            cascade(false);
        }
    }

    private void integrate(double end, boolean watches) {
        try {
            state = integrator.run(time, end, state, watches ? triggers : null);
        } catch (SimulationException e) {
            if (e.reason() != Reason.LIMIT_EXCEEDED
                    || log.count() < Math.max(STEPS_PER_JUMP, integrator.steps() / STEPS_PER_JUMP)) {
                throw e;
            }
            throw new SimulationException(
                    e.reason(),
                    e.getMessage() + ". The solver had restarted " + log.count() + " times for "
                            + log.madeSince(Double.NEGATIVE_INFINITY)
                            + "; if that is chatter, leave a gap between the thresholds",
                    e.lastState());
        }
        time = integrator.time();
        triggers.restoreHeld(state);
    }

    /** Makes the jumps whose conditions have turned true, and those that they bring about. */
    private void cascade(boolean atRoot) {
        List<Waiting> queue = new ArrayList<>();
        enqueueRisen(queue);
        while (!queue.isEmpty()) {
            Waiting next = queue.remove(first(queue));
            ResolvedJump jump = structure.jumps().get(next.jump);
            state = after(jump, jump.inTurn() ? state : next.seen);
            log.add(next.jump, time, atRoot).ifPresent(problem -> {
                throw failure(problem);
            });
            enqueueRisen(queue);
        }
    }

    /** Returns the place of the highest priority in a queue that is in the order of declaration. */
    private int first(List<Waiting> queue) {
        int first = 0;
        double highest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < queue.size() && queue.size() > 1; i++) {
            ResolvedJump jump = structure.jumps().get(queue.get(i).jump);
            double priority =
                    jump.priority().map(formula -> evaluate(formula, state)).orElse(Double.NEGATIVE_INFINITY);
            if (Double.isNaN(priority)) {
                throw failure("the priority of the jump '" + jump.name() + "' is not a number");
            }
            if (priority > highest) {
                first = i;
                highest = priority;
            }
        }
        return first;
    }

    private void enqueueRisen(List<Waiting> queue) {
        BitSet now = triggers.holding(time, state);
        queue.removeIf(waiting ->
                !now.get(waiting.jump) && structure.jumps().get(waiting.jump).cancellable());
        risen(now).stream().forEach(jump -> queue.add(new Waiting(jump, state)));
        queue.sort(Comparator.comparingInt(Waiting::jump));
        holding = now;
    }

    private BitSet risen(BitSet now) {
        return Indexing.difference(now, holding);
    }

    private double[] after(ResolvedJump jump, double[] seen) {
        double[] after = state.clone();
        double floor = structure.signed()
                ? -Double.MAX_VALUE
                : 1000
                                * Math.min(
                                        0,
                                        Arrays.stream(seen, 0, structure.size())
                                                .min()
                                                .orElseThrow())
                        - ROUNDING
                                * Arrays.stream(seen, 0, structure.size()).max().orElseThrow();
        jump.values().forEach((compartment, formula) -> {
            double value = evaluate(formula, seen);
            if (!(value >= floor && Double.isFinite(value))) {
                throw failure("the jump '" + jump.name() + "' sets "
                        + structure.compartments().get(compartment) + " to " + Numbers.brief(value));
            }
            after[compartment] = value;
        });
        return after;
    }

    private double evaluate(Expression formula, double[] at) {
        return Formula.of(structure, formula).evaluate(Internals.parameters(model), time, at);
    }

    private SimulationException failure(String problem) {
        return failure(Reason.INVALID_INPUT, problem);
    }

    private SimulationException failure(Reason reason, String problem) {
        return new SimulationException(
                reason,
                "model '" + model.name() + "' at t = " + Numbers.brief(time) + ": " + problem,
                model.state(time, Arrays.copyOf(state, structure.size())));
    }
}
