package org.tbdynamics.bench;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.tbdynamics.Execution;
import org.tbdynamics.control.OptimalControl;
import org.tbdynamics.control.Strategies;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.models.Interventions;
import org.tbdynamics.models.Models;

/** The preset-target problem of {@code age-environment} with two and with three controls, at the default accuracy. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
@State(Scope.Benchmark)
public class ControlBenchmark {
    private final Strategies threeControls = threeControls();

    @Benchmark
    public double both() {
        return Interventions.presetTarget(Interventions.Strategy.BOTH).run().objective();
    }

    /** All eight combinations of three controls and their table, on one thread. */
    @Benchmark
    public ResultTable strategies() {
        return threeControls.run().table();
    }

    /** Adds an assumed third control, preventive treatment of the exposed, to the paper's two. */
    private static Strategies threeControls() {
        Model model = Models.get("age-environment").model().toBuilder()
                .parameter("u1", 0)
                .parameter("u2", 0)
                .parameter("u3", 0)
                .outflow("S2", "0.8 * u1")
                .transition("I", "R", "u2")
                .transition("E", "R", "0.5 * u3")
                .build();
        String spending = "0.5 * u1 * S2 + u2 * I + 0.5 * u3 * E + 1000 * u1^2 + 100 * u2^2 + 200 * u3^2";
        return Strategies.of(OptimalControl.of(model)
                        .control("u1", 0, 1)
                        .control("u2", 0, 1)
                        .control("u3", 0, 1)
                        .minimize("(I - 20)^2 + 0.01 * S2 + " + spending)
                        .until(30))
                .cost(spending)
                .execution(Execution.allCores().threads(1));
    }
}
