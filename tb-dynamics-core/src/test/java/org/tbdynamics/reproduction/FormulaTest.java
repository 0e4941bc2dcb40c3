package org.tbdynamics.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.SplittableRandom;
import java.util.stream.Collectors;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.testing.RandomModel;
import org.tbdynamics.testing.Textbook;

class FormulaTest {
    @Test
    void theFormulaOfAFastAndSlowModelIsThatOfTheTextbook() {
        NextGeneration generation = NextGeneration.of(Textbook.fastSlow().build());
        assertThat(generation.formula()).hasToString("beta * (k + f * mu) / ((k + mu) * (r + d + mu))");
        assertThat(generation.formula().toLatex()).startsWith("\\frac{\\beta");
        assertThat(generation.symbolicDiseaseFreeState().get("S")).hasToString("Lambda / mu");
    }

    @Test
    void aClosedPopulationIsInTermsOfN() {
        assertThat(NextGeneration.of(Textbook.closedSir().build()).formula()).hasToString("beta / gamma");
        Model bilinear = Textbook.closedSir()
                .infection("S", "I", bilinear("beta", "I"))
                .replacing("infection")
                .build();
        assertThat(NextGeneration.of(bilinear).formula()).hasToString("beta * N / gamma");
    }

    @Test
    void aDiseaseFreeStateWithoutAFormulaKeepsItsNames() {
        Model model = Textbook.closedSir()
                .infection("S", "I", bilinear("beta", "I"))
                .replacing("infection")
                .inflow("S", "N * exp(-N / 500) - N / 2")
                .build();
        assertThat(NextGeneration.of(model).formula()).hasToString("beta * S / gamma");
        assertRefused(() -> NextGeneration.of(model).symbolicDiseaseFreeState(), "not linear in S");
    }

    @Test
    void twoGroupsGiveASquareRootEvenWhereTheirPresentRatesHaveRankOne() {
        Model model = Textbook.groups(new double[][] {{1, 2}, {2, 4}}).build();
        Expression formula = NextGeneration.of(model).formula().expression();
        assertClose(NextGeneration.of(model.with("b11", 1)).diseaseFreeState().value(formula), 3, 1e-14);
    }

    @Test
    void threeGroupsGiveTheMatricesInstead() {
        ClosedForm formula = NextGeneration.of(Textbook.groups(new double[][] {{1, 2, 3}, {2, 4, 1}, {1, 1, 1}})
                        .build())
                .formula();
        assertThat(formula.exists()).isFalse();
        assertThat(formula.toString()).contains("no closed form", "rank 3", "F =", "b21");
        assertRefused(formula::toLatex, "rank 3");
    }

    @Test
    void manyGroupsOfRankOneHaveAFormulaUpToTheLimit() {
        assertThat(NextGeneration.of(Textbook.patches(4).build())
                        .formula()
                        .expression()
                        .names())
                .containsExactly("beta");
        assertThat(NextGeneration.of(Textbook.patches(200).build()).formula().toString())
                .contains("more than 100 infected");
    }

    @Property(tries = 60, seed = "45")
    void theFormulaOfARandomModelHoldsAtOtherValues(@ForAll long seed) {
        Model model = RandomModel.open(seed, 4).model();
        ClosedForm formula = NextGeneration.of(model).formula();
        Assume.that(!formula.toString().contains("rank 3"));
        SplittableRandom random = new SplittableRandom(seed);
        NextGeneration other = NextGeneration.of(model.with(model.parameters().stream()
                .collect(Collectors.toMap(Parameter::name, p -> p.value() * random.nextDouble(0.3, 1)))));
        assertClose(other.diseaseFreeState().value(formula.expression()), other.r0(), 1e-8);
    }
}
