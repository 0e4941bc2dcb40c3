package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.requireClose;

import java.util.Map;
import org.tbdynamics.simulation.Simulation;

/** A final state alone does not depend on the spelling. {@link SimulationProperty} compares it with a whole run. */
final class FinalStateProperty implements Property<Map<String, Double>> {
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
        return spelling.read(
                Simulation.of(spelling.model()).until(spelling.horizon()).finalState());
    }

    @Override
    public void checkEquivalence(Map<String, Double> rewritten, Map<String, Double> plain) {
        requireClose("final", rewritten, plain, SimulationProperty.RELATIVE, SimulationProperty.ABSOLUTE);
    }
}
