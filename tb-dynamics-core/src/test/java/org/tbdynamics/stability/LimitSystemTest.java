package org.tbdynamics.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.standard;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.certificate.LimitSystem;
import org.tbdynamics.internal.stability.certificate.LimitSystem.Group;
import org.tbdynamics.internal.stability.check.LimitSystemChecker;
import org.tbdynamics.internal.stability.search.LimitSystemSearch;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;
import org.tbdynamics.simulation.Simulation;

class LimitSystemTest {
    private static ModelBuilder seir() {
        return Model.builder("SEIR")
                .compartments("S", "E", "I", "R")
                .parameter("A", 100)
                .parameter("mu", 0.03)
                .parameter("beta", 5)
                .parameter("k", 0.05)
                .parameter("r", 0.8)
                .initial("S", 4480)
                .initial("E", 500)
                .initial("I", 20)
                .transition("E", "I", "k")
                .transition("I", "R", "r");
    }

    private static ModelBuilder recruited() {
        return seir().inflow("S", "A").mortality("mu").infection("S", "E", standard("beta", "I"));
    }

    private static ModelBuilder replaced() {
        return seir().inflow("S", "mu * N").mortality("mu").infection("S", "E", standard("beta", "I"));
    }

    @Test
    void provesSeirHoweverItsPopulationIsKeptConstant() {
        double r0 = 5 * 0.05 / (0.08 * 0.83);
        ModelBuilder summed =
                seir().inflow("S", "A").mortality("mu").infection("S", "E", force("beta * I / (R + I + E + S)"));
        ModelBuilder closed = seir().transition("E", "S", "mu")
                .transition("I", "S", "mu")
                .transition("R", "S", "mu")
                .infection("S", "E", standard("beta", "I"));
        ModelBuilder massAction =
                seir().inflow("S", "mu * N").mortality("mu").infection("S", "E", bilinear("beta / 5000", "I"));
        List<ModelBuilder> models = List.of(recruited(), summed, replaced(), closed, massAction);
        for (int i = 0; i < models.size(); i++) {
            Finding finding = GlobalStability.of(models.get(i).build()).endemic();
            assertThat(finding.verdict()).as("%s", finding).isEqualTo(Verdict.PROVED);
            Certificate certificate = finding.certificate().orElseThrow();
            assertThat(certificate.equilibrium().value("S"))
                    .isCloseTo((i < 2 ? 100 / 0.03 : 5000) / r0, withinPercentage(1e-8));
            assertThat(certificate.withWeight("E", 3).isValid()).isFalse();
            assertThat(finding.statement().contains("size")).isEqualTo(i >= 2);
        }
    }

    @Test
    void provesGroupsThatEachTendToTheirOwnSize() {
        Model model = Model.builder("two groups")
                .compartments("S1", "I1", "R1", "S2", "I2", "R2")
                .define("N1", "S1 + I1 + R1")
                .define("N2", "S2 + I2 + R2")
                .inflow("S1", "10")
                .inflow("S2", "7")
                .mortality("0.03")
                .infection("S1", "I1", force("2 * I1 / N1 + 0.3 * I2 / N2"))
                .infection("S2", "I2", force("0.3 * I1 / N1 + 2 * I2 / N2"))
                .transition("I1", "R1", "0.5")
                .transition("I2", "R2", "0.5")
                .initial("S1", 1e5)
                .initial("S2", 1)
                .initial("I2", 1)
                .build();
        Finding finding = GlobalStability.of(model).endemic();
        assertThat(Simulation.of(model).until(3000).finalState().value("I1"))
                .isCloseTo(finding.certificate().orElseThrow().equilibrium().value("I1"), withinPercentage(1e-3));
    }

    @Test
    void deathsFromDiseaseLeaveNoLimitSystemUnlessTheirRateIsZero() {
        Model model = recruited().parameter("d", 0.1).outflow("I", "d").build();
        assertThat(LimitSystemSearch.find(ReducedModel.of(model), false)).isEmpty();
        assertThat(LimitSystemSearch.find(ReducedModel.of(model.with("d", 1e-300)), false))
                .isEmpty();
        assertThat(LimitSystemSearch.find(ReducedModel.of(model.with("d", 0)), false))
                .isPresent();
        assertThat(LimitSystemSearch.find(ReducedModel.of(model.with("d", 0)), true))
                .isEmpty();
    }

    @Test
    void aSystemWithAnyPartAlteredFailsItsCheck() {
        Model model = recruited().build();
        for (boolean forAll : new boolean[] {false, true}) {
            LimitSystem found =
                    LimitSystemSearch.find(ReducedModel.of(model), forAll).orElseThrow();
            Group group = found.groups().get(0);
            BitSet fewer = group.members().get(0, 3);
            Expression larger = group.size().times(Expression.of(1.000000000001));
            Model other = seir().inflow("S", "A")
                    .mortality("mu")
                    .infection("S", "E", bilinear("beta / 3333.3333333333335", "I"))
                    .build();
            assertThat(passes(model, found, forAll)).isTrue();
            assertThat(List.of(
                            new LimitSystem(found.limit(), found.groups(), true, List.of()),
                            new LimitSystem(other, found.groups(), false, List.of()),
                            with(found, new Group("N", fewer, group.symbol(), group.size())),
                            with(found, new Group("N", group.members(), group.symbol(), larger))))
                    .noneMatch(altered -> passes(model, altered, forAll));
        }
    }

    @Test
    void aRateWithoutALimitOnTheBoundaryStopsTheWayBack() {
        Model model = recruited().flow("I", "R", "0.1 * I * E / (E + I)").build();
        LimitSystem found =
                LimitSystemSearch.find(ReducedModel.of(model), false).orElseThrow();
        assertThat(passes(model, found, false)).isFalse();
    }

    @Test
    void aTheoremAboutAConstantPopulationIsForEverySize() {
        LimitSystem found = LimitSystemSearch.find(ReducedModel.of(replaced().build()), true)
                .orElseThrow();
        assertThat(found.limit().equation("S").names()).containsExactlyInAnyOrder("mu", "N_0", "beta", "S", "I");
        assertThat(passes(replaced().build(), found, true)).isTrue();
    }

    @Test
    void aFractionThatDependsOnTheSizeIsNotSilentlyAssumedToBeOne() {
        Model model = replaced()
                .parameter("K", 1e4)
                .transition("R", Split.of("S", "N / K").rest("E"), "r")
                .build();
        LimitSystem found = LimitSystemSearch.find(ReducedModel.of(model), true).orElseThrow();
        assertThat(passes(model, found, true)).isFalse();
    }

    private static LimitSystem with(LimitSystem system, Group group) {
        return new LimitSystem(system.limit(), List.of(group), system.constant(), system.conditions());
    }

    private static boolean passes(Model model, LimitSystem system, boolean forAll) {
        List<Boolean> results = new ArrayList<>();
        new LimitSystemChecker(model, system, forAll, system.conditions()).check((what, holds) -> results.add(holds));
        return !results.contains(false);
    }
}
