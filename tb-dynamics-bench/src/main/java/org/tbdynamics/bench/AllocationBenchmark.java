package org.tbdynamics.bench;

import static org.tbdynamics.model.Incidence.standard;

import java.util.List;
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
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Strata;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.uncertainty.Outcome;

/** Five programmes in a model of two strains and 18 age groups, which has 126 compartments, with the default starts. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1)
@Measurement(iterations = 3)
@Fork(1)
public class AllocationBenchmark {
    private static final int AGE_GROUPS = 18;
    private static final List<String> PROGRAMMES = List.of("find", "prevent", "vaccinate", "adhere", "secondLine");

    private final Model model = model();

    @Benchmark
    public Allocation.Result fiveProgrammes() {
        Allocation allocation = Allocation.of(model);
        for (String programme : PROGRAMMES) {
            allocation = allocation.spend(programme, 0, 100);
        }
        return allocation
                .budget(150)
                .minimize(Outcome.ofRun(
                        "cases", 20, run -> run.total("sensitive", 0, 20) + run.total("resistant", 0, 20)))
                .run();
    }

    private static Model model() {
        // spotless:off
        return Model.builder("Five programmes")
                .compartments("S", "Es", "Is", "Rs", "Er", "Ir", "Rr")
                .parameter("find", 0).parameter("prevent", 0).parameter("vaccinate", 0)
                .parameter("adhere", 0).parameter("secondLine", 0)
                .define("beta", "10 * (1 - 0.3 * (1 - exp(-vaccinate / 40)))")
                .define("treatment", "0.6 + 1 - exp(-find / 60)")
                .define("failure", "0.1 * exp(-adhere / 20)")
                .define("clearance", "0.02 * (1 - exp(-prevent / 120))")
                .inflow("S", "15000")
                .infection("S", "Es", standard("beta", "Is"))
                .infection("S", "Er", standard("0.8 * beta", "Ir"))
                .transition("Es", "Is", "0.005").named("sensitive")
                .transition("Er", "Ir", "0.005").named("resistant")
                .transition("Es", "Rs", "clearance")
                .transition("Is", "Rs", "(1 - failure) * treatment")
                .transition("Is", "Ir", "failure * treatment")
                .transition("Ir", "Rr", "0.2 + 0.8 * (1 - exp(-secondLine / 50))")
                .transition("Rs", "Is", "0.001")
                .transition("Rr", "Ir", "0.002")
                .outflow("Is", "0.1").outflow("Ir", "0.1").mortality("0.015")
                .initial("S", 700_000).initial("Es", 250_000).initial("Is", 2000).initial("Rs", 30_000)
                .initial("Er", 15_000).initial("Ir", 300).initial("Rr", 2700)
                .build()
                .stratify(Strata.byAge(AgeGroups.ages(AGE_GROUPS)).mixing(AgeGroups.contacts(AGE_GROUPS)));
        // spotless:on
    }
}
