package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.requireClose;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Sensitivity;

/** A sample of an ensemble is the single run at its inputs. A failed sample counts as a refusal. */
final class EnsembleProperty implements Property<EnsembleProperty.Answer> {
    private static final int SAMPLES = 16;
    private static final int CHECKED_SAMPLES = 3;
    private static final double RELATIVE = 1e-3;
    private static final double ABSOLUTE = 1e-7;

    record Answer(double[] betas, List<Map<String, Double>> samples) {}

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
        Outcome susceptible = Outcome.value(spelling.text("S0"), end);
        Outcome recoveries = Outcome.total("recovery", end / 2, end);
        Ensemble ensemble = Sensitivity.of(spelling.model())
                .varyAround(0.3, spelling.text("beta"))
                .from(0)
                .samples(SAMPLES)
                .seed(1)
                .execution(Execution.allCores().threads(1))
                .run(susceptible, recoveries);
        if (ensemble.failures().count() > 0) {
            throw new TbDynamicsException(ensemble.failures().first().get(0).reason());
        }
        return new Answer(
                ensemble.input(spelling.text("beta")),
                IntStream.range(0, SAMPLES)
                        .mapToObj(
                                i -> sample(spelling, ensemble.values(susceptible)[i], ensemble.values(recoveries)[i]))
                        .toList());
    }

    @Override
    public void checkAgreement(Spelling spelling, Answer answer) {
        double end = spelling.horizon();
        for (int i = 0; i < CHECKED_SAMPLES; i++) {
            Model model = spelling.model().with(spelling.text("beta"), answer.betas[i]);
            Trajectory run = Simulation.of(model).until(end).run();
            Map<String, Double> single =
                    sample(spelling, run.value(spelling.text("S0"), end), run.total("recovery", end / 2, end));
            requireClose("beside a single run, a sample's", answer.samples.get(i), single, RELATIVE, ABSOLUTE);
        }
    }

    @Override
    public void checkEquivalence(Answer rewritten, Answer plain) {
        for (int i = 0; i < SAMPLES; i++) {
            requireClose("a sample's", rewritten.samples.get(i), plain.samples.get(i), RELATIVE, ABSOLUTE);
        }
    }

    private static Map<String, Double> sample(Spelling spelling, double susceptible, double recoveries) {
        return Map.of("S0", susceptible / spelling.people(), "recoveries", recoveries / spelling.people());
    }
}
