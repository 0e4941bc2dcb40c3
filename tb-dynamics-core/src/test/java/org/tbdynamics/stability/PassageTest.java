package org.tbdynamics.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.standard;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.proof.LatexLayout;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Step;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;

class PassageTest {
    private static ModelBuilder sir() {
        return Model.builder("SIR")
                .compartments("S", "I", "R")
                .parameter("A", 100)
                .parameter("mu", 0.1)
                .parameter("beta", 2)
                .inflow("S", "A")
                .mortality("mu")
                .transition("I", "R", "0.4");
    }

    @Test
    void aPassageHasTheSystemTheTheoremAndTheWayBackFromTheLimitSystem() {
        Model model = sir().infection("S", "I", standard("beta", "I")).build();
        Finding theorem = GlobalStability.of(model).endemic();
        assertThat(theorem.toLatex())
                .containsSubsequence(
                        "S' &= A - \\frac{\\beta \\, S \\, I}{N}",
                        "\\mu = 0.1",
                        "\\begin{theorem}\nThe endemic equilibrium attracts every positive solution.",
                        "\\begin{proof}",
                        "\\end{proof}");
        assertThat(theorem.proof().orElseThrow()).containsSubsequence("Theorem.", "Proof.", "LaSalle");
    }

    @Test
    void wordsAreEscapedAndStarsRaised() {
        Step step = Step.of("If R0 <= 1, 5% of I_a & β go to {}.", Expression.parse("S1_star^2"));
        assertThat(LatexLayout.of(List.of(step)))
                .isEqualTo("If $R_{0} \\le  1$, 5\\% of $I_{a}$ \\& $\\beta$ go to ${S_{1}^{*}}^{2}$.");
    }

    @Test
    void aLongFractionIsBrokenOverLinesWithNoTermLost() {
        String sum = IntStream.range(0, 40).mapToObj(i -> "a" + i + " * b").collect(Collectors.joining(" + "));
        MathText equation = MathText.of("x = {}", Expression.parse("(" + sum + ") / (c + d)"));
        String latex = LatexLayout.of(List.of(Step.of("Let").show(List.of(equation))));
        assertThat(latex.lines()).hasSizeGreaterThan(6).allMatch(line -> line.length() < 200);
        assertThat(latex)
                .containsSubsequence("x &= \\Bigl(a_{0}", "a_{39} \\, b\\Bigr)", "\\left(c + d\\right)^{-1}")
                .doesNotContain("\\frac");
    }

    @Test
    void evidenceIsGivenOnlyWhereAStatementIsUndecided() {
        // A threshold in the incidence is beyond every method, and changes nothing near the equilibrium.
        Model model = sir().infection("S", "I", force("beta * I / N * if(I > 1e9, 0.5, 1)"))
                .build();
        GlobalStability stability = GlobalStability.of(model).withEvidence(10);
        Finding undecided = stability.endemic();
        assertThat(undecided.verdict()).isEqualTo(Verdict.UNDECIDED);
        assertThat(undecided.proofKind()).isEmpty();
        assertThat(undecided.toString()).contains("not a proof: all 10 runs");
        assertThat(stability.diseaseFree().evidence()).isEmpty();
        assertThat(stability
                        .forAllParameters()
                        .endemic()
                        .evidence()
                        .orElseThrow()
                        .converged())
                .isEqualTo(10);
        assertThatThrownBy(() -> stability.withEvidence(0)).isInstanceOf(TbDynamicsException.class);
    }

    @Test
    void evidenceFindsASecondAttractorThatIsNoEquilibrium() {
        // Above a prevalence of 60% the rate of infection drops to a tenth, so runs come to rest against that switch.
        Model model = Model.builder("switch")
                .compartments("S", "I")
                .infection("S", "I", force("I / N * if(I > 0.6 * N, 0.5, if(I > 0.1 * N, 5, 0.5))"))
                .transition("I", "S", "1")
                .initial("S", 100)
                .build();
        NumericalEvidence runs = GlobalStability.of(model)
                .withEvidence(12)
                .diseaseFree()
                .evidence()
                .orElseThrow();
        assertThat(runs.converged()).isStrictlyBetween(0, runs.runs());
        assertThat(runs.exception().orElseThrow().value("I / N")).isGreaterThan(0.1);
    }

    @Test
    void aCounterexampleAtTheModelsOwnValuesRefutesATheorem() {
        Model model = sir().flow("I", "R", "20 * I / (1 + I)")
                .infection("S", "I", force("beta * I / N * if(I > 1e9, 0.5, 1)"))
                .build();
        Finding theorem = GlobalStability.of(model).forAllParameters().diseaseFree();
        // R0 is 2 / 20.5, but treatment saturates, and I' = 0 has positive roots.
        assertThat(theorem.verdict()).isEqualTo(Verdict.REFUTED);
        assertThat(theorem.statement()).startsWith("whenever R0 < 1");
        assertThat(theorem.otherEquilibrium().orElseThrow().state().value("2 * S / N - 0.5 - 20 / (1 + I)"))
                .isCloseTo(0, within(1e-10));
    }
}
