package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.requireClose;

import java.util.Map;
import org.tbdynamics.model.State;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;

/** A run ends where an independent one does, and a late total is the integral of its flow however small that is. */
final class SimulationProperty implements Property<SimulationProperty.Answer> {
    /** Errors in the timing of a wave add up to far more than the tolerance of a step. */
    static final double RELATIVE = 1e-4;

    static final double ABSOLUTE = 1e-8;

    private static final double WINDOW_START = 0.9;
    private static final double MIN_TOTAL = 1e-60;

    record Answer(Trajectory run, Map<String, Double> end, double lateTotal) {}

    @Override
    public boolean takesJumps() {
        return true;
    }

    @Override
    public boolean appliesTo(Blueprint blueprint) {
        return true;
    }

    @Override
    public Answer answer(Spelling spelling) {
        double end = spelling.horizon();
        Trajectory run = Simulation.of(spelling.model()).until(end).run();
        double total = run.total("recovery", WINDOW_START * end, end);
        return new Answer(run, spelling.read(run.finalState()), total / spelling.people());
    }

    @Override
    public void checkAgreement(Spelling spelling, Answer answer) {
        if (spelling.isPlain()) {
            LogarithmicRun.finalState(spelling)
                    .ifPresent(state -> requireClose(
                            "beside logarithms, final", answer.end, spelling.read(state), RELATIVE, ABSOLUTE));
        }
        if (spelling.blueprint().has(Feature.TRIGGERED)) {
            Map.of("cut", 1.0, "lift", 0.5).forEach((jump, level) -> {
                for (double time : answer.run.jumpTimes(jump)) {
                    requireClose(
                            "at its jump, I / alarm",
                            answer.run.value(spelling.text("I / alarm"), time),
                            level,
                            RELATIVE,
                            0);
                }
            });
        }
        double end = spelling.horizon();
        double integral = answer.run.integral(spelling.text("gamma * I"), WINDOW_START * end, end);
        requireClose(
                "beside its integral, the late total", answer.lateTotal, integral / spelling.people(), 1e-3, MIN_TOTAL);
        State last = Simulation.of(spelling.model()).until(end).finalState();
        requireClose("beside run(), finalState()", spelling.read(last), answer.end, RELATIVE, ABSOLUTE);
    }

    @Override
    public void checkEquivalence(Answer rewritten, Answer plain) {
        requireClose("final", rewritten.end, plain.end, RELATIVE, ABSOLUTE);
        requireClose("the late total", rewritten.lateTotal, plain.lateTotal, 1e-3, MIN_TOTAL);
    }
}
