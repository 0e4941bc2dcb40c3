package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.standard;

import java.awt.geom.Path2D;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.tbdynamics.control.OptimalControl;
import org.tbdynamics.equilibrium.BifurcationDiagram;
import org.tbdynamics.equilibrium.Continuation;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.scenario.Effect;
import org.tbdynamics.scenario.Projections;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;
import org.w3c.dom.Element;

/** Reads the figures of a typical paper by their axes. In the SIS model R0 = beta / (r + 0.1), and N = 100. */
class PaperFiguresTest {
    private static final String BLUE = "#0072b2";
    private static final String VERMILION = "#d55e00";
    private static final String INK = "#24303c";
    private static final Model SIS = Pictured.SIS;
    private static final Plot DIAGONAL = Plot.empty().line("", series(0, 10));

    @Test
    void rangesCutLinesAndBandsWhereTheyLeave() {
        Svg svg = Svg.of(DIAGONAL.label("model")
                .band("band", series(0, 0), series(0, 20))
                .level("above", 9)
                .mark("before", 1)
                .points("outside", series(5, 5))
                .horizontalRange(2, 8)
                .verticalRange(1, 6)
                .toSvg());
        List<double[]> line = read(svg, "stroke", BLUE);
        assertThat(line.get(0)).containsExactly(new double[] {2, 2}, within(0.03));
        assertThat(line.get(1)).containsExactly(new double[] {6, 6}, within(0.03));
        Path2D band = polygon(read(svg, "fill", VERMILION));
        assertThat(band.contains(2.1, 4) && band.contains(7.9, 5.9) && band.contains(2.1, 1.1))
                .isTrue();
        assertThat(band.contains(2.1, 4.4) || band.contains(5, 6.1) || band.contains(8.1, 3))
                .isFalse();
        assertThat(svg.texts()).contains("model", "band").doesNotContain("above", "before", "outside");
    }

    @Test
    void badRangesAreRefused() {
        assertThatThrownBy(() -> DIAGONAL.verticalRange(2, 1)).hasMessageContaining("from low to high");
        assertThatThrownBy(() -> DIAGONAL.horizontalRange(0, Double.NaN)).hasMessageContaining("finite");
        assertThatThrownBy(() -> DIAGONAL.verticalRange(0, 1).logarithmic()).hasMessageContaining("above 0");
        assertThatThrownBy(() -> DIAGONAL.horizontalRange(20, 30).toSvg()).hasMessageContaining("within the ranges");
        assertThatThrownBy(() -> Plot.empty().label("x")).hasMessageContaining("no curve");
    }

    @Test
    void aLogarithmicDiagramShowsOnlyTheEndemicBranch() {
        Plot plot = Plot.of(Continuation.of(SIS).along("beta", 0.1, 2).run()).logarithmic();
        Svg whole = Svg.of(plot.toSvg());
        assertThat(whole.texts())
                .contains("endemic, stable")
                .doesNotContain("disease-free, stable", "branch point")
                .noneMatch(text -> text.contains("⁻"));
        Svg cut = Svg.of(plot.verticalRange(1, 100).toSvg());
        assertThat(Svg.corners(cut.paths("stroke", VERMILION).get(0)))
                .allSatisfy(at ->
                        assertThat(cut.down(Math::log).applyAsDouble(at[1])).isBetween(-0.02, Math.log(71)));
    }

    @Test
    void aLetterIsLoweredAsInTheEquations() {
        Model model = Model.builder("m")
                .compartments("I_a")
                .initial("I_a", 1)
                .outflow("I_a", "1")
                .build();
        Plot plot = Plot.of(Simulation.of(model).until(1).run());
        Element lowered = Svg.of(plot.toSvg()).all("tspan").get(0);
        assertThat(lowered.getTextContent()).isEqualTo("a");
        assertThat(Svg.number(lowered, "dy")).isPositive();
        assertThat(plot).hasToString("Plot of I_a against time");
    }

    @Test
    void aSmoothControlHasNoStepsAndABangBangOneNoSlopes() {
        OptimalControl problem =
                OptimalControl.of(Pictured.decay(1)).control("k", 0, 9).until(4).intervals(40);
        List<double[]> smooth =
                read(Svg.of(Plot.of(problem.minimize("(k - t)^2").run()).toSvg()), "stroke", BLUE);
        assertThat(smooth.subList(1, smooth.size() - 1))
                .hasSize(40)
                .allSatisfy(at -> assertThat(at[1]).isCloseTo(at[0], within(0.02)));
        assertThat(read(Svg.of(Plot.of(problem.minimize("k * (t - 1)").run()).toSvg()), "stroke", BLUE))
                .filteredOn(at -> Math.abs(at[0] - 1) < 0.01)
                .extracting(at -> Math.round(at[1]))
                .containsExactly(9L, 0L);
    }

    @Test
    void prevalenceAgainstR0IsTheSameAlongAnyParameter() {
        for (String parameter : List.of("beta", "r")) {
            BifurcationDiagram diagram =
                    Continuation.of(SIS).along(parameter, 0.2, 2).run();
            assertThat(read(Svg.of(Plot.againstR0(diagram).toSvg()), "stroke", VERMILION))
                    .allSatisfy(at -> assertThat(at[1]).isCloseTo(100 * (1 - 1 / at[0]), within(0.7)));
        }
        assertThatThrownBy(() -> Plot.againstR0(
                        Continuation.of(SIS).along("Lambda", 1, 2).run(), "S"))
                .hasMessageContaining("along 'Lambda'");
    }

    @Test
    void r0IsNoAxisWhileAnotherStrainLeads() {
        Model strains = Model.builder("strains")
                .compartments("S", "I", "J")
                .parameter("beta", 1)
                .initial("S", 1)
                .inflow("S", "1")
                .mortality("1")
                .infection("S", "I", standard("beta", "I"))
                .infection("S", "J", standard("0.8", "J"))
                .build();
        assertThatThrownBy(() -> Plot.againstR0(
                        Continuation.of(strains).along("beta", 0.1, 2).run()))
                .hasMessageContaining("stays level");
        assertThat(Plot.againstR0(Continuation.of(strains).along("beta", 0.9, 2).run())
                        .toString())
                .contains("R₀ = 1");
    }

    @Test
    void runsEndAtTheStableEquilibrium() {
        Trajectory run = Simulation.of(SIS).until(60).run();
        Svg svg = Svg.of(
                Plot.phasePortrait("S", "I", List.of(run), Equilibria.of(SIS).all())
                        .toSvg());
        List<double[]> path = read(svg, "stroke", BLUE);
        assertThat(path).allSatisfy(at -> assertThat(at[0] + at[1]).isCloseTo(100, within(0.4)));
        assertThat(path.get(path.size() - 1)).containsExactly(new double[] {50, 50}, within(0.3));
        assertThat(polygon(read(svg, "fill", VERMILION)).contains(100, 0)).isTrue();
        assertThat(svg.texts()).contains("start", "stable equilibrium", "unstable equilibrium");
    }

    @Test
    void proportionsAreNotMarkedAmongNumbersOfPeople() {
        Model growing = Model.builder("growing")
                .compartments("S", "I")
                .initial("S", 90)
                .initial("I", 10)
                .inflow("S", "0.05 * N")
                .mortality("0.02")
                .infection("S", "I", standard("1", "I"))
                .transition("I", "S", "0.3")
                .build();
        List<Trajectory> runs = List.of(Simulation.of(growing).until(5).run());
        Equilibria equilibria = Equilibria.of(growing);
        assertThatThrownBy(() -> Plot.phasePortrait("S", "I", runs, equilibria.all()))
                .hasMessageContaining("divide it by N");
        assertThat(Plot.phasePortrait("S / N", "I / N", runs, equilibria.all()).toString())
                .contains("stable equilibrium");
    }

    @Test
    void moneyIsSplitAsTheSquaresOfTheWeights() {
        Outcome loss = Outcome.of(
                "loss",
                model -> -2 * Math.sqrt(model.initialState().value("beta"))
                        - Math.sqrt(model.initialState().value("r")));
        Svg svg = Svg.of(Plot.of(Allocation.of(SIS)
                        .spend("beta", 0.1, 20)
                        .spend("r", 0.1, 20)
                        .minimize(loss)
                        .runOver(10, 2, 5))
                .toSvg());
        assertThat(read(svg, "stroke", BLUE))
                .hasSize(3)
                .allSatisfy(at -> assertThat(at[1]).isCloseTo(0.8 * at[0], within(0.05)));
        assertThat(svg.texts()).contains("β", "r").doesNotContain("unspent");
    }

    @Test
    void theFrontierPassesByADominatedStrategy() {
        Projections projections = Comparison.of(SIS)
                .until(10)
                .cost("7")
                .disabilityWeight("I", "0.5")
                .with(
                        Scenario.named("good").from(0).set("beta", 0).cost("10"),
                        Scenario.named("poor").from(0).set("beta", 1).cost("20"))
                .run();
        Svg svg = Svg.of(Plot.costEffectiveness(projections).toSvg());
        List<double[]> frontier = read(svg, "stroke", INK);
        assertThat(frontier).hasSize(2);
        assertThat(frontier.get(0)).containsExactly(new double[] {0, 0}, within(1.0));
        assertThat(frontier.get(1))
                .containsExactly(new double[] {projections.baseline().total(Count.CASES), 100}, within(1.0));
        assertThat(svg.texts()).contains("baseline", "good", "poor", "efficient frontier");
        // I is logistic at baseline, and without transmission it decays at the rate 0.6.
        double years = 0.5 * (50 / 0.6 * Math.log((49 + Math.exp(6)) / 50) - (1 - Math.exp(-6)) / 0.6);
        Svg lived = Svg.of(Plot.costEffectiveness(projections, Effect.YEARS_LIVED_WITH_DISEASE)
                .toSvg());
        assertThat(read(lived, "stroke", INK).get(1)).containsExactly(new double[] {years, 100}, within(0.5));
        assertThat(lived.texts()).contains("years lived with disease averted");
    }

    @Test
    void contoursAndTheThresholdLieWhereTheFormulasSay() {
        Outcome ring = Outcome.of("ring", model -> model.initialState().value("(beta - 2)^2 + (r - 1)^2"));
        Sensitivity study = Sensitivity.of(SIS).vary("r", Prior.uniform(0, 2)).vary("beta", Prior.uniform(1, 3));
        Ensemble grid = study.grid(21).run(ring, Outcome.r0());
        Svg svg = Svg.of(Plot.contours("beta", "r", grid, ring).toSvg());
        assertThat(read(svg, "stroke", INK)).allSatisfy(at -> assertThat(at[0]).isCloseTo(at[1] + 0.1, within(0.02)));
        assertThat(svg.texts()).contains("0 to 0.2", "1.8 to 2", "R₀ = 1");
        Path2D top = polygon(read(svg, "fill", "#2c6fb0"));
        for (double beta = 1.013; beta < 3; beta += 0.0197) {
            for (double r = 0.011; r < 2; r += 0.0197) {
                double value = Math.pow(beta - 2, 2) + Math.pow(r - 1, 2);
                assertThat(top.contains(beta, r) == (value > 1.8) || Math.abs(value - 1.8) < 0.03)
                        .isTrue();
            }
        }
        assertThatThrownBy(() -> Plot.contours("beta", "r", study.samples(9).run(ring), ring))
                .hasMessageContaining("grid(levels)");
    }

    @Test
    void failedSamplesAreBlankAndCounted() {
        Outcome root =
                Outcome.of("root", model -> Math.sqrt(model.initialState().value("beta") - 1.2));
        Ensemble grid = Sensitivity.of(SIS)
                .vary("beta", Prior.uniform(1, 3))
                .vary("r", Prior.uniform(0, 2))
                .grid(5)
                .run(root);
        Svg svg = Svg.of(Plot.contours("beta", "r", grid, root).toSvg());
        assertThat(svg.texts()).contains("root (blank: 5 of 25 samples failed)").doesNotContain("R₀ = 1");
        assertThat(polygon(read(svg, "fill", "#fbf3b9")).getBounds2D().getMinX())
                .isCloseTo(1.5, within(0.01));
    }

    private static TimeSeries series(double first, double last) {
        return TimeSeries.of(new double[] {0, 10}, new double[] {first, last});
    }

    /** Returns the corners of the first path of a colour, in the units of the axes. */
    private static List<double[]> read(Svg svg, String attribute, String colour) {
        DoubleUnaryOperator across = svg.across();
        DoubleUnaryOperator down = svg.down(y -> y);
        return Svg.corners(svg.paths(attribute, colour).get(0)).stream()
                .map(at -> new double[] {across.applyAsDouble(at[0]), down.applyAsDouble(at[1])})
                .toList();
    }

    private static Path2D polygon(List<double[]> corners) {
        Path2D polygon = new Path2D.Double();
        polygon.moveTo(corners.get(0)[0], corners.get(0)[1]);
        corners.forEach(at -> polygon.lineTo(at[0], at[1]));
        return polygon;
    }
}
