package org.tbdynamics.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tbdynamics.Execution;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.uncertainty.Prior;

/** Posteriors of models with two stable states, and with two optima. */
class RivalStatesTest {
    private static final Model STILL = Model.builder("still")
            .compartments("X")
            .parameter("a", 0.1)
            .outflow("X", "0.001")
            .initial("X", 1)
            .build();

    private static Observation datum(String expression, double value, double deviation) {
        return Observation.value(expression, TimeSeries.of(new double[] {0.01}, new double[] {value}))
                .noise(Noise.normal(deviation));
    }

    @Test
    void noDrawStartsFromAStateThatItsSeedDoesNotReach() {
        Model model = Model.builder("bistable")
                .compartments("S", "I")
                .parameter("x", 6)
                .parameter("rho", 1)
                .infection("S", "I", Incidence.standard("3 + x * (I / N)^8 / (0.6^8 + (I / N)^8)", "I"))
                .transition("I", "S", "2")
                .initial("S", 900)
                .initial("I", 3000)
                .build();
        Fit fit = Calibration.of(model)
                .fromEndemicEquilibrium()
                .estimate("rho", Prior.normal(1, 0.1))
                .estimate("x", Prior.normal(6, 0.05))
                .estimate("I", Prior.logNormal(Math.log(3000), 1))
                .observe(datum("rho * I / N", 0.75, 0.02))
                .starts(1)
                .run();
        List<Double> progress = new ArrayList<>();
        Posterior posterior = Sampler.of(fit)
                .chains(1)
                .warmUp(50)
                .draws(100)
                .execution(Execution.allCores().threads(1).progress(progress::add))
                .run();
        double[] seeds = posterior.draws("I");
        double[] boosts = posterior.draws("x");
        for (int i = 0; i < seeds.length; i++) {
            Model drawn = model.withInitial("I", seeds[i]).with("x", boosts[i]);
            assertThat(Simulation.of(drawn).until(200).finalState().value("I / N"))
                    .isGreaterThan(0.7);
        }
        assertThat(progress).isSorted().endsWith(1.0);
    }

    @Test
    void aWideOptimumThatFitsWorseIsNotOverlooked() {
        // The plateau around 0.7 is lower by 4.5, and holds three quarters of the posterior.
        Fit fit = Calibration.of(STILL)
                .estimate("a", Prior.uniform(0, 1))
                .observe(datum("if(a < 0.3, 2000 * (a - 0.1), 3 + 8 * (a - 0.7)^2)", 0, 1))
                .run();
        Posterior posterior = Sampler.of(fit).draws(500).run();
        assertThat(Arrays.stream(posterior.draws("a")).max().orElseThrow()).isGreaterThan(0.6);
        assertThat(posterior.converged()).isFalse();
    }

    @Test
    void chainsGoRoundARing() {
        Fit fit = Calibration.of(STILL.toBuilder().parameter("b", 0.5).build())
                .estimate("a", Prior.normal(0, 1))
                .estimate("b", Prior.normal(0, 1))
                .observe(datum("a^2 + b^2", 2, 0.1))
                .run();
        assertThat(Sampler.of(fit).draws(300).run().effectiveSize("a")).isGreaterThan(200);
    }

    @Test
    void oneChainHasNotConvergedWhileAnotherOptimumIsUnvisited() {
        Fit fit = Calibration.of(STILL)
                .estimate("a", Prior.normal(0.5, 0.2))
                .observe(datum("(a - 0.5)^2", 0.04, 0.002))
                .run();
        Posterior posterior = Sampler.of(fit).chains(1).draws(2000).run();
        assertThat(posterior.rHat("a")).isLessThan(1.01);
        assertThat(posterior.converged()).isFalse();
        assertThat(posterior.warnings()).anyMatch(warning -> warning.contains("no chain reached 1 of the optima"));
    }
}
