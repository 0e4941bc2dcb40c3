package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.control.OptimalControl;
import org.tbdynamics.equilibrium.Continuation;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.scenario.Projections;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;
import org.w3c.dom.Element;

/** Reads values off the pictures by their axes, and compares them with closed forms. */
class PlotTest {
    private static final String BLUE = "#0072b2";
    private static final String VERMILION = "#d55e00";
    private static final Trajectory DECAY =
            Simulation.of(Pictured.decay(80)).until(10).run();
    private static final double[] TIMES = {1, 2, 3, 4};

    @ParameterizedTest
    @ValueSource(doubles = {3e-14, 0.007, 80, 47_000, 2e9, 5e20})
    void aCurveLiesWhereItsAxesSay(double start) {
        Svg svg = Svg.of(Plot.of(Simulation.of(Pictured.decay(start))
                        .from(2020)
                        .until(2027)
                        .run())
                .toSvg());
        assertCurve(svg, svg.paths("stroke", BLUE).get(0), t -> start * Math.exp(-0.5 * (t - 2020)), start / 150);
    }

    @Test
    void evenlySpacedDataKeepTheLimitsOfTheAxes() {
        Svg svg = Svg.of(Plot.empty()
                .line("", TimeSeries.of(TIMES, new double[] {3, 6, 9, 12}))
                .toSvg());
        assertCurve(svg, svg.paths("stroke", BLUE).get(0), t -> 3 * t, 0.05);
    }

    @Test
    void aConstantHasAnAxis() {
        for (double value : new double[] {0, -4, 7e8}) {
            Svg svg = Svg.of(Plot.empty()
                    .line("", TimeSeries.of(TIMES, new double[] {value, value, value, value}))
                    .toSvg());
            assertCurve(svg, svg.paths("stroke", BLUE).get(0), t -> value, 0.005 * (1 + Math.abs(value)));
        }
    }

    @Test
    void decayIsStraightOnALogarithmicAxis() {
        Svg svg = Svg.of(Plot.of(Simulation.of(Pictured.decay(80)).until(30).run())
                .logarithmic()
                .toSvg());
        DoubleUnaryOperator time = svg.across();
        DoubleUnaryOperator logarithm = svg.down(Math::log);
        assertThat(Svg.corners(svg.paths("stroke", BLUE).get(0)))
                .allSatisfy(at -> assertThat(logarithm.applyAsDouble(at[1]))
                        .isCloseTo(Math.log(80) - 0.5 * time.applyAsDouble(at[0]), within(0.1)));
        assertThat(Svg.of(Plot.of(DECAY, "80 - X").logarithmic().toSvg()).texts())
                .contains("80 - X (where positive)");
    }

    @Test
    void aFastStartIsNotSteppedOver() {
        Svg svg = Svg.of(Plot.of(Simulation.of(Pictured.decay(1)).until(5000).run(), "X * (1 - X)")
                .toSvg());
        double top = Svg.corners(svg.paths("stroke", BLUE).get(0)).stream()
                .mapToDouble(at -> at[1])
                .min()
                .orElseThrow();
        assertThat(svg.down(y -> y).applyAsDouble(top)).isCloseTo(0.25, within(0.005));
    }

    @Test
    void theUnstableBranchIsDashedFromTheThreshold() {
        Svg svg = Svg.of(
                Plot.of(Continuation.of(Pictured.SIS).along("beta", 0.1, 2).run())
                        .toSvg());
        assertThat(svg.texts())
                .contains("β", "I at equilibrium", "disease-free, unstable", "endemic, stable", "branch point");
        for (Element path : svg.paths("stroke", BLUE).subList(0, 2)) {
            DoubleSummaryStatistics beta = Svg.corners(path).stream()
                    .mapToDouble(at -> svg.across().applyAsDouble(at[0]))
                    .summaryStatistics();
            boolean dashed = path.hasAttribute("stroke-dasharray");
            assertThat(beta.getMin()).isCloseTo(dashed ? 0.6 : 0.1, within(0.005));
            assertThat(beta.getMax()).isCloseTo(dashed ? 2 : 0.6, within(0.005));
        }
        assertCurve(svg, svg.paths("stroke", VERMILION).get(0), beta -> 100 * (1 - 0.6 / beta), 0.7);
    }

    @Test
    void barsStandBesideTheirNames() {
        Svg svg = Svg.of(Plot.elasticities(NextGeneration.of(Pictured.SIS).elasticities())
                .toSvg());
        Map.of("β", 1.0, "r", -0.5 / 0.6, "μ", -0.1 / 0.6).forEach((name, expected) -> {
            double row = Svg.number(svg.text(name), "y");
            List<double[]> bar = svg.paths("fill", expected > 0 ? BLUE : VERMILION).stream()
                    .map(Svg::corners)
                    .filter(corners -> (corners.get(0)[1] - row) * (corners.get(2)[1] - row) < 0)
                    .findFirst()
                    .orElseThrow();
            assertThat(svg.across().applyAsDouble(bar.get(1)[0])).isCloseTo(expected, within(0.005));
        });
    }

    @Test
    void setsOfBarsKeepTheOrderOfTheirCategories() {
        List<String> ages = List.of("0-14", "15-64", "65+");
        Map<String, double[]> sets = new LinkedHashMap<>();
        sets.put("model", new double[] {5, 70, 25});
        sets.put("data", new double[] {8, 60, 32});
        Svg svg = Svg.of(Plot.bars(ages, sets).toSvg());
        assertThat(svg.texts()).contains("model", "data");
        assertThat(Svg.number(svg.text("0-14"), "y")).isGreaterThan(Svg.number(svg.text("65+"), "y"));
        Map.of(BLUE, "model", VERMILION, "data").forEach((colour, set) -> {
            for (int row = 0; row < ages.size(); row++) {
                double y = Svg.number(svg.text(ages.get(row)), "y");
                List<double[]> nearest = svg.paths("fill", colour).stream()
                        .map(Svg::corners)
                        .filter(corners -> corners.size() > 3)
                        .min(Comparator.comparingDouble(corners -> Math.abs(corners.get(0)[1] - y)))
                        .orElseThrow();
                assertThat(svg.across().applyAsDouble(nearest.get(1)[0])).isCloseTo(sets.get(set)[row], within(0.3));
            }
        });
        assertThatThrownBy(() -> Plot.bars(ages, Map.of("short", new double[2])))
                .hasMessageContaining("'short' need a finite value for each of the 3");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 6, 7, 8, 30, 31})
    void everyBarIsNamed(int count) {
        Map<String, Double> values =
                IntStream.range(0, count).boxed().collect(Collectors.toMap(i -> "p " + i, i -> 40.0 - i));
        List<String> texts = Svg.of(Plot.elasticities(values).toSvg()).texts();
        assertThat(texts)
                .containsAll(IntStream.range(0, Math.min(count, 30))
                        .mapToObj(i -> "p " + i)
                        .toList());
        assertThat(texts.contains("The 30 largest of 31")).isEqualTo(count == 31);
    }

    @Test
    void dataAndBandsLieOverACurve() {
        TimeSeries low = TimeSeries.of(TIMES, new double[] {40, 20, 10, 5});
        TimeSeries high = TimeSeries.of(TIMES, new double[] {80, 40, 20, 10});
        Plot plain = Plot.of(DECAY);
        Svg svg = Svg.of(plain.band("range", low, high)
                .points("WHO", new Estimates(low, low, high))
                .level("target", 5)
                .with(
                        "slow",
                        Plot.of(Simulation.of(Pictured.decay(80).with("k", 0.1))
                                .until(10)
                                .run()))
                .toSvg());
        assertThat(svg.texts()).contains("X", "range", "WHO", "target", "slow");
        assertThat(Svg.corners(svg.paths("fill", VERMILION).get(0)).stream()
                        .limit(8)
                        .map(at -> Math.round(svg.down(y -> y).applyAsDouble(at[1]))))
                .containsExactly(40L, 20L, 10L, 5L, 10L, 20L, 40L, 80L);
        assertCurve(svg, svg.paths("stroke", "#009e73").get(0), t -> 80 * Math.exp(-0.1 * t), 0.4);
        assertThat(plain.toSvg()).doesNotContain("WHO");
    }

    @Test
    void resultsOfSamplingAndFittingTakeOneCall() {
        Sensitivity study = Sensitivity.of(Pictured.decay(80))
                .vary("k", Prior.uniform(0.4, 0.6))
                .vary("X", Prior.uniform(79, 81))
                .samples(128);
        Svg bands =
                Svg.of(Plot.of(study.bands(TIMES, t -> Outcome.value("X", t))).toSvg());
        assertCurve(bands, bands.paths("stroke", BLUE).get(0), t -> 80 * Math.exp(-0.5 * t), 0.6);
        assertThat(Svg.of(Plot.of(study.prcc(Outcome.value("X", 1))).toSvg()).texts())
                .contains("k", "X", "−1", "1");
        assertThat(Svg.of(Plot.of(study.sobol(Outcome.value("X", 1))).toSvg()).texts())
                .contains("k", "total", "first order");
        Fit fit = Calibration.of(Pictured.decay(80))
                .estimate("k", Prior.uniform(0.1, 1))
                .observe("X", TimeSeries.of(TIMES, new double[] {49, 29, 18, 10.5}))
                .run();
        Svg fitted = Svg.of(Plot.of(fit).toSvg());
        assertCurve(fitted, fitted.paths("stroke", BLUE).get(0), t -> 80 * Math.exp(-fit.value("k") * t), 0.3);
        assertThat(fitted.paths("fill", "#24303c"))
                .as("four data and the legend")
                .hasSize(5);
        Svg profile = Svg.of(Plot.of(fit.profile("k")).toSvg());
        assertThat(profile.across()
                        .applyAsDouble(
                                Svg.corners(profile.paths("fill", BLUE).get(0)).get(0)[0]))
                .isCloseTo(fit.interval("k").low(), within(5e-4));
    }

    @Test
    void scenariosAndControlsTakeOneCall() {
        Projections projections = Comparison.of(Pictured.SIS)
                .until(20)
                .with(Scenario.named("no spread").from(0).set("beta", 0))
                .run();
        Svg svg = Svg.of(Plot.of(projections, "I").logarithmic().toSvg());
        List<double[]> fall = Svg.corners(svg.paths("stroke", BLUE).get(0));
        assertThat(svg.down(Math::log).applyAsDouble(fall.get(fall.size() - 1)[1]))
                .isCloseTo(-0.6 * 20, within(0.1));
        assertThat(Svg.of(Plot.of(projections).toSvg()).texts())
                .contains("baseline", "no spread", "cases per 100,000 a year");
        assertThat(Svg.of(Plot.of(projections, Count.INFECTIONS).toSvg()).texts())
                .contains("infections a year");
        Svg control = Svg.of(Plot.of(OptimalControl.of(Pictured.decay(1))
                        .control("k", 0, 9)
                        .minimize("(k - t)^2")
                        .until(4)
                        .intervals(4)
                        .run())
                .toSvg());
        assertThat(Svg.corners(control.paths("stroke", BLUE).get(0)).stream()
                        .map(at -> Math.round(2 * control.down(y -> y).applyAsDouble(at[1]))))
                .containsExactly(1L, 1L, 3L, 3L, 5L, 5L, 7L, 7L);
    }

    @Test
    void namesStayText() {
        String words = Pictured.AWKWARD;
        Svg svg = Svg.of(Plot.of(DECAY)
                .title(words)
                .axes("x" + words, "y" + (char) 0)
                .level("z" + words, 1)
                .toSvg());
        assertThat(svg.texts()).contains(words, "x" + words, "z" + words);
        assertThat(svg.all("b")).isEmpty();
    }

    @Test
    void thePngShowsWhatTheSvgDoes(@TempDir Path folder) throws IOException {
        Plot plot = Plot.of(DECAY).size(400, 300);
        plot.write(folder.resolve("a.PNG"));
        plot.write(folder.resolve("a.svg"));
        BufferedImage image = ImageIO.read(folder.resolve("a.PNG").toFile());
        assertThat(List.of(image.getWidth(), image.getHeight())).containsExactly(800, 600);
        List<double[]> curve = Svg.corners(Svg.of(Files.readString(folder.resolve("a.svg")))
                .paths("stroke", BLUE)
                .get(0));
        assertThat(curve.subList(5, curve.size() - 5))
                .allSatisfy(at -> assertThat(image.getRGB((int) (2 * at[0]), (int) (2 * at[1])))
                        .isEqualTo(0xFF0072B2));
    }

    @Test
    void badInputIsRefusedAndLosesNothing(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("old.svg"), "old");
        Plot bars = Plot.elasticities(Map.of("k", 1.0));
        TimeSeries times = TimeSeries.of(TIMES, TIMES);
        Map.<String, Runnable>of(
                        "nothing to show", () -> Plot.empty().write(file),
                        ".svg or .png", () -> bars.write(folder.resolve("a.pdf")),
                        "'Y'", () -> Plot.of(DECAY, "Y"),
                        "some positive values",
                                () -> Plot.of(DECAY, "-X").logarithmic().toSvg(),
                        "a bar chart cannot", () -> bars.points("data", times),
                        "cannot be laid over", () -> Plot.of(DECAY).with("bars", bars),
                        "same times", () -> Plot.empty().band("", times, DECAY.series("X", 3)),
                        "above its high edge", () -> Plot.empty().band("", times, TimeSeries.of(TIMES, new double[4])),
                        "would be NaN", () -> Plot.elasticities(Map.of("k", Double.NaN)),
                        "not 10 by 10", () -> bars.size(10, 10))
                .forEach((phrase, call) -> assertThatThrownBy(call::run)
                        .isInstanceOf(TbDynamicsException.class)
                        .hasMessageContaining(phrase));
        assertThat(file).hasContent("old");
    }

    private static void assertCurve(Svg svg, Element path, DoubleUnaryOperator expected, double tolerance) {
        DoubleUnaryOperator x = svg.across();
        DoubleUnaryOperator y = svg.down(value -> value);
        assertThat(Svg.corners(path))
                .hasSizeGreaterThan(3)
                .allSatisfy(at -> assertThat(y.applyAsDouble(at[1]))
                        .isCloseTo(expected.applyAsDouble(x.applyAsDouble(at[0])), within(tolerance)));
    }
}
