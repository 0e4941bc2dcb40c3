package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.requireClose;

import java.util.Map;
import java.util.TreeMap;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Model;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.scenario.Projection;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;

/** A scenario is a run that is stopped, changed and carried on. Its default counts do not depend on the spelling. */
final class ComparisonProperty implements Property<Map<String, Double>> {
    private static final double FACTOR = 1.5;
    private static final double START = 0.1;

    @Override
    public boolean takesJumps() {
        return true;
    }

    @Override
    public boolean appliesTo(Blueprint blueprint) {
        return true;
    }

    @Override
    public Map<String, Double> answer(Spelling spelling) {
        double end = spelling.horizon();
        Scenario scenario = Scenario.named("faster").from(START * end).scale(spelling.text("gamma"), FACTOR);
        Projection projection = Comparison.of(spelling.model())
                .with(scenario)
                .from(0)
                .countingFrom(START * end)
                .until(end)
                .run()
                .get("faster");
        Map<String, Double> totals = new TreeMap<>();
        totals.put("infections", projection.total(Count.INFECTIONS) / spelling.people());
        totals.put("cases", projection.total(Count.CASES) / spelling.people());
        totals.put("baseline's cases", totals.get("cases") + projection.averted(Count.CASES) / spelling.people());
        return totals;
    }

    @Override
    public void checkAgreement(Spelling spelling, Map<String, Double> totals) {
        double end = spelling.horizon();
        Model changed = spelling.model().with(spelling.text("gamma"), FACTOR * spelling.parameter("gamma"));
        // The first leg cannot know that a compartment near zero will matter in the second, so it is told.
        double[] handover = Simulation.of(spelling.model())
                .until(START * end)
                .tolerance(1e-10, 1e-290)
                .finalState()
                .toArray();
        Trajectory run = Simulation.of(changed)
                .from(changed.state(START * end, handover))
                .until(end)
                .run();
        double infections = run.total(flow -> flow.kind() == Flow.Kind.INFECTION, START * end, end);
        requireClose(
                "beside two runs, the infections",
                totals.get("infections"),
                infections / spelling.people(),
                1e-4,
                1e-8);
    }

    @Override
    public void checkEquivalence(Map<String, Double> rewritten, Map<String, Double> plain) {
        requireClose("the total of", rewritten, plain, 1e-4, 1e-8);
    }
}
