package org.tbdynamics.equilibrium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.State;
import org.tbdynamics.model.Strata;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.Verdict;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;

/** In the SIS model here, i' = i (beta - b - d - r - (beta - d) i) and N' / N = b - mu - d i. */
class ProportionEquilibriaTest {
    private static ModelBuilder unpopulated() {
        return Model.builder("m")
                .compartments("S", "I")
                .parameter("b", 0.3)
                .parameter("mu", 0.1)
                .parameter("beta", 3)
                .parameter("d", 0.2)
                .parameter("r", 1)
                .inflow("S", "b * N")
                .mortality("mu")
                .outflow("I", "d")
                .infection("S", "I", standard("beta", "I"))
                .transition("I", "S", "r");
    }

    private static ModelBuilder sis() {
        return unpopulated().initial("S", 990).initial("I", 10);
    }

    static Stream<Model> changing() {
        return Stream.of(
                sis().build(),
                sis().build().with("b", 0.05),
                sis().build().with("b", 0.1),
                sis().counter("C").shedding("I", "C", "1").build().stratify(Strata.byAge(0, 5)),
                sis().reservoir("W")
                        .shedding("I", "W", "2")
                        .outflow("W", "1")
                        .infection("S", "I", standard("0.5", "W"))
                        .build());
    }

    @ParameterizedTest
    @MethodSource("changing")
    void aLongRunHasTheProportionsAndTheGrowthRate(Model model) {
        List<Equilibrium> endemic = Equilibria.of(model).endemic();
        assertThat(endemic).hasSize(1);
        Equilibrium point = endemic.get(0);
        assertThat(point.toString()).contains("stable, in proportions, growth rate");
        State end = Simulation.of(model).until(80).run().finalState();
        State later = Simulation.of(model).until(81).run().finalState();
        for (String name : model.compartments()) {
            if (!point.unsettled().contains(name)) {
                assertClose(point.value(name), end.value(name + " / N"), 1e-6);
            }
        }
        assertClose(point.growthRate(), Math.log(later.value("N") / end.value("N")), 1e-5);
    }

    @Test
    void theProportionsNeedNoInitialState() {
        Equilibrium point = Equilibria.of(unpopulated().build()).endemic().get(0);
        assertClose(point.value("I"), 1.5 / 2.8, 1e-12);
        assertClose(point.growthRate(), 0.2 - 0.2 * 1.5 / 2.8, 1e-12);
        assertThat(point.eigenvalues()).hasSize(1);
        assertClose(point.eigenvalues().get(0).getReal(), -1.5, 1e-12);
    }

    @Test
    void aConstantPopulationStaysInPeopleUnlessAsked() {
        Equilibria constant = Equilibria.of(sis().build().with("b", 0.1).with("d", 0));
        assertThat(constant.all()).noneMatch(Equilibrium::isInProportions);
        assertClose(constant.endemic().get(0).value("I"), 1000 * 1.9 / 3, 1e-12);
        assertClose(constant.inProportions().endemic().get(0).value("I"), 1.9 / 3, 1e-12);
        Equilibria deadly = Equilibria.of(sis().build().with("b", 0.1));
        assertClose(deadly.all().get(0).value("S"), 1000, 1e-12);
        assertClose(deadly.inProportions().all().get(0).value("S"), 1, 1e-12);
        assertThat(Equilibria.of(sis().build().with("b", 0)).all()).noneMatch(Equilibrium::isInProportions);
        assertRefused(
                Equilibria.of(sis().inflow("I", "5").build())::inProportions,
                "is not in proportion to the size of the population");
    }

    @Test
    void theBranchPointIsAtTheThresholdOfTheInfectedProportion() {
        BifurcationDiagram diagram =
                Continuation.of(sis().build()).along("beta", 0.5, 4).run();
        assertThat(diagram.branchPoints()).hasSize(1);
        BranchPoint point = diagram.branchPoints().get(0);
        assertClose(point.parameter(), 1.5, 1e-8);
        assertThat(point.toString()).contains("forward, in proportions, growth rate 0.2");
        assertThat(diagram.table().columns()).endsWith("values are", "growth rate");
        assertThat(diagram.branches().get(1).points())
                .allSatisfy(each -> assertClose(each.value("I * (beta - d) + 1.5"), each.value("beta"), 1e-8));
    }

    @Test
    void anEnsembleTakesARatioAndRefusesANumberOfPeople() {
        Sensitivity study = Sensitivity.of(sis().build().with("b", 0.1))
                .vary("beta", Prior.uniform(0.5, 3))
                .samples(8);
        Outcome share = Outcome.equilibrium("I / N");
        Ensemble ensemble = study.run(share);
        assertClose(
                ensemble.values(share),
                Arrays.stream(ensemble.input("beta"))
                        .map(beta -> Math.max(0, (beta - 1.3) / (beta - 0.2)))
                        .toArray(),
                1e-10,
                0);
        Outcome number = Outcome.equilibrium("I");
        assertRefused(() -> study.run(number).values(number), "only a ratio has one");
    }

    @Test
    void proofsAreOfTheProportionsAndSaySo() {
        Finding below = GlobalStability.of(sis().build().with("beta", 1)).diseaseFree();
        Finding above = GlobalStability.of(sis().build().with("beta", 1.6)).persistence();
        for (Finding finding : List.of(below, above)) {
            assertThat(finding.verdict()).isEqualTo(Verdict.PROVED);
            assertThat(finding.statement()).startsWith("in proportions");
        }
        // The number infected grows here, but more slowly than the population.
        assertThat(GlobalStability.of(sis().build().with("beta", 1.4))
                        .persistence()
                        .verdict())
                .isEqualTo(Verdict.REFUTED);
        // And here it falls, but more slowly than the population.
        Model shrinking = sis().build().with("b", 0.01).with("beta", 1.25);
        assertThat(GlobalStability.of(shrinking).diseaseFree().verdict()).isEqualTo(Verdict.REFUTED);
        assertThat(GlobalStability.of(sis().build()).invariantRegion().verdict())
                .isNotEqualTo(Verdict.PROVED);
    }
}
