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
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;
import org.tbdynamics.reproduction.NextGeneration;

/** The periodic R0 of a seasonal model of four compartments, without and with a yearly pulse of vaccination. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class PeriodicBenchmark {
    private final Model seasonal = Model.builder("seasonal")
            .compartments("S", "L", "I", "R")
            .parameter("beta", 6)
            .parameter("k", 0.003)
            .parameter("a", 0.6)
            .parameter("pi", Math.PI)
            .define("season", "1 + a * cos(2 * pi * t)")
            .inflow("S", "1000")
            .mortality("0.014")
            .infection("S", Split.of("I", "0.05").rest("L"), Incidence.standard("beta * season", "I"))
            .transition("L", "I", "k * season")
            .transition("I", "R", "0.8")
            .outflow("I", "0.06")
            .build();

    private final Model pulsed = seasonal.toBuilder()
            .jump(Jump.named("campaign")
                    .when("t - floor(t) >= 0.5")
                    .set("S", "0.99 * S")
                    .set("R", "R + 0.01 * S"))
            .build();

    @Benchmark
    public double seasonal() {
        return NextGeneration.of(seasonal).period(1).r0();
    }

    @Benchmark
    public double pulsed() {
        return NextGeneration.of(pulsed).period(1).r0();
    }
}
