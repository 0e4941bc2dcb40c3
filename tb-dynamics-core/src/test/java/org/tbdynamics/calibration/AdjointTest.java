package org.tbdynamics.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.calibration.Synthetic.series;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.testing.RandomModel;
import org.tbdynamics.uncertainty.Prior;

/** The adjoint and the blocks of sensitivities, against the compiled sensitivities and against differences. */
class AdjointTest {
    /** Functions of the time that are positive, each in the parameters u and v. */
    private static final List<String> COURSES = List.of(
            "exp(u * max(0, t - 1.5) - v * max(0, t - 3.25) + if(t >= 2, v, 0)) / 9",
            "u * max(0, 1 - abs(t - 1) / 2) + v * max(0, 1 - abs(t - 3) / 2)",
            "u * (1 + sin(3 * v * t)) + v * table",
            "u * max(0, t - 2)^3 / 20 + v * max(0, t - 3)^2 + 0.1",
            "u * min(t, 4 * v) + v * abs(t - 5 * u)",
            "if(t < 2, u + v * t, u * t * t / 9) + v * floor(t / 2) / 4",
            "u / (1 + exp((2 - t) / v)) + u * v^t + table * t",
            "if(t > 2, u * (t - 1.5)^v + v * sqrt(t - u), 0.1)",
            "u * max(0, (t - 2.5)^2) / 5 + v * (1 - exp(-max(0, t - 2)))");

    /** The three ways at a model's own values, with a scale of 1 for an input that is 0. */
    private static final class Ways {
        final double[] values;
        final double[] scales;
        final Predictor forward;
        final Predictor stagewise;
        final Predictor differences;

        Ways(Calibration calibration) {
            Objective objective = calibration.objective();
            InitialCondition start = objective.start();
            Likelihood likelihood = objective.likelihood();
            values = NumberArrays.map(start.inputs().names(), start.inputs()::present);
            scales = Arrays.stream(values).map(value -> value == 0 ? 1 : value).toArray();
            SensitivityKernels kernels = SensitivityKernels.of(start.inputs(), likelihood.series);
            assertThat(kernels.isExact()).isTrue();
            ForwardSensitivities plain = new ForwardSensitivities(start, likelihood, kernels, 1e-8);
            forward = plain;
            StagewiseSensitivities blocks = new StagewiseSensitivities(start, likelihood, kernels, plain, 5000);
            stagewise = blocks.within(new Predictor.Region(values, scales, List.of()), blocks);
            differences = new FiniteDifferencePredictor(start, likelihood);
        }

        boolean usesAdjoint() {
            return !(stagewise.linearise(values, scales) instanceof Predictor.Prediction);
        }

        /** Compares every mean and derivative, and one random gradient, relative to the means. */
        void agreeWith(Predictor reference, double tolerance) {
            Predictor.Prediction expected = reference.predict(values, scales);
            Predictor.Prediction blocks = stagewise.predict(values, scales);
            Predictor.Linearised adjoint = stagewise.linearise(values, scales);
            SplittableRandom random = new SplittableRandom(1);
            double[] weights = new double[expected.means.length];
            for (int row = 0; row < weights.length; row++) {
                double size = Math.abs(expected.means[row]);
                weights[row] = random.nextGaussian() / size;
                assertThat(blocks.means[row]).isCloseTo(expected.means[row], within(1e-6 * size));
                assertThat(adjoint.means()[row]).isCloseTo(expected.means[row], within(1e-6 * size));
                assertThat(blocks.derivatives[row])
                        .containsExactly(expected.derivatives[row], within(tolerance * size));
            }
            assertThat(adjoint.gradient(weights)).containsExactly(expected.gradient(weights), within(10 * tolerance));
        }
    }

    private static Calibration estimating(Model model, List<String> inputs) {
        Calibration calibration = Calibration.of(model);
        for (String input : inputs) {
            calibration = calibration.estimate(input, Prior.uniform(0, 1e7));
        }
        return calibration;
    }

    private static Calibration estimatingAll(Model model) {
        return estimating(
                model,
                Lists.map(
                        Lists.filter(
                                model.parameters(),
                                parameter -> parameter.series().isEmpty()),
                        parameter -> parameter.name()));
    }

    private static Observation known(Observation observation) {
        return observation.noise(Noise.normal(1));
    }

    private static TimeSeries at(double... times) {
        return TimeSeries.of(times, NumberArrays.tabulate(times.length, i -> 1));
    }

    private static ModelBuilder endemic(String transmission) {
        return Model.builder("endemic")
                .compartments("S", "E", "I")
                .parameter("beta", 8)
                .parameter("k", 3)
                .parameter("cure", 2)
                .parameter("mu", 0.1)
                .parameter("births", 100)
                .inflow("S", "births")
                .mortality("mu")
                .infection("S", "E", Incidence.standard(transmission, "I"))
                .transition("E", "I", "k")
                .transition("I", "S", "cure")
                .initial("S", 900)
                .initial("I", 100);
    }

    @Test
    void agreesOnRandomModelsWithTrendsTablesAndEveryKindOfDatum() {
        for (int seed = 0; seed < COURSES.size(); seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Model model = (seed % 2 == 0 ? RandomModel.open(seed, 2) : RandomModel.closed(seed, 2))
                    .model().toBuilder()
                            .parameter("u", random.nextDouble(0.2, 0.8))
                            .parameter("v", random.nextDouble(0.2, 0.8))
                            .parameter("table", 1)
                            .transition("X0", "R0", COURSES.get(seed))
                            .named("found")
                            .initial("R0", "1 + u * v")
                            .build()
                            .with(
                                    "table",
                                    TimeSeries.of(new double[] {0.5, 1.7, 2.2, 4}, new double[] {0.3, 1, 0.8, 0.2}),
                                    Interpolation.values()[seed % Interpolation.values().length]);
            Ways ways = new Ways(estimatingAll(model)
                    .estimate("S0", Prior.uniform(0, 10))
                    .observe(known(Observation.value("X0 / N + u", at(0, 0.3, 2, 5))))
                    .observe(known(Observation.total("found", at(0, 1.5, 3)).scaledBy("v * t + 1")))
                    .observe(known(Observation.totalInto("X0", at(1, 1.2, 4.5))
                            .period(0.5)
                            .per100000()))
                    .observe(known(Observation.integral("u * R0^v", at(0.25, 4)))));
            assertThat(ways.usesAdjoint()).as("seed " + seed).isTrue();
            if (seed % 3 == 0) {
                ways.agreeWith(ways.forward, 1e-6);
            }
            ways.agreeWith(ways.differences, 1e-4);
        }
    }

    @Test
    void followsSensitivitiesThatMoveWhileTheStateRests() {
        Model model = endemic("beta * exp(season * sin(20 * t) + if(t >= 3, shift, 0) + bend * max(0, t - 5))")
                .parameter("season", 0)
                .parameter("shift", 0)
                .parameter("bend", 0)
                .build();
        Ways ways = new Ways(estimatingAll(model)
                .fromEndemicEquilibrium()
                .observe(known(Observation.value("E", at(1, 3.2, 5.5, 8))))
                .observe(known(Observation.totalInto("I", at(0, 3, 7)))));
        assertThat(ways.usesAdjoint()).isTrue();
        ways.agreeWith(ways.forward, 1e-6);
    }

    @Test
    void holdsAFaintSensitivityToItsOwnTolerance() {
        Model model = Model.builder("faint")
                .compartments("X")
                .parameter("a", 1e-9)
                .inflow("X", "a * (1 + cos(20 * t))")
                .initial("X", 1)
                .build();
        Ways ways = new Ways(estimatingAll(model).tolerance(1e-8, 1e-20).observe(known(Observation.value("X", at(5)))));
        assertThat(ways.stagewise.predict(ways.values, ways.scales).derivatives[0][0])
                .isCloseTo(1e-9 * (5 + Math.sin(100) / 20), within(1e-15));
    }

    @Test
    void seesATableCrossAThresholdAndComeBack() {
        TimeSeries dip = TimeSeries.of(new double[] {0, 1, 2, 3}, new double[] {1, 0, 1, 1});
        for (String rate : List.of("max(dip, 0.5)", "max(dip, a)", "a + if(dip > 0.5, dip - a, 0)")) {
            Model model = Model.builder("dip")
                    .compartments("X")
                    .parameter("a", 0.5)
                    .parameter("dip", dip, Interpolation.LINEAR)
                    .inflow("X", rate)
                    .initial("X", 1)
                    .build();
            assertThat(Simulation.of(model).until(3).finalState().value("X")).isCloseTo(3.25, within(1e-8));
        }
    }

    @Test
    void givesThePosteriorsGradientForEveryKindOfNoise() {
        StringJoiner trend = new StringJoiner(" + ", "beta * exp(", ")");
        List<String> bends = List.of("b1", "b2", "b3", "b4", "b5", "b6");
        bends.forEach(bend -> trend.add(bend + " * max(0, t - " + bend.substring(1) + ")"));
        ModelBuilder builder = endemic(trend.toString());
        bends.forEach(bend -> builder.parameter(bend, 0));
        Calibration calibration = Calibration.of(builder.build())
                .fromEndemicEquilibrium()
                .estimate("beta", Prior.logNormal(2, 0.2))
                .estimate("k", Prior.uniform(2, 4))
                .estimate("births", Prior.gamma(100, 1));
        for (String bend : bends) {
            calibration = calibration.estimate(bend, Prior.normal(0, 0.05));
        }
        List<Noise> noises =
                List.of(Noise.leastSquares(), Noise.logNormal(), Noise.poisson(), Noise.negativeBinomial());
        for (int i = 0; i < noises.size(); i++) {
            calibration = calibration.observe(Observation.totalInto("I", series(7, time -> 800 + 20 * time))
                    .named("cases" + i)
                    .noise(noises.get(i)));
        }
        Objective objective = calibration.tolerance(1e-11, 1e-11).objective();
        Objective.Point centre = objective.at(NumberArrays.tabulate(objective.size(), i -> i == 1 ? 0.5 : 0));
        PosteriorDensity density = new PosteriorDensity(objective.loosened(centre, null));
        double[] position = density.position(centre);
        Arrays.setAll(position, i -> position[i] + 0.3 * Math.sin(i + 1));
        double[] gradient = new double[position.length];
        density.logAt(position, gradient);
        for (int i = 0; i < position.length; i++) {
            double[] moved = position.clone();
            moved[i] += 1e-4;
            double above = density.logAt(moved, new double[moved.length]);
            moved[i] -= 2e-4;
            double slope = (above - density.logAt(moved, new double[moved.length])) / 2e-4;
            assertThat(gradient[i]).isCloseTo(slope, within(1e-5 * (1 + Math.abs(slope))));
        }
    }

    @Test
    void leavesAStiffModelToTheImplicitSolver() {
        Ways ways =
                new Ways(estimatingAll(endemic("beta").initial("E", 1).build().with("k", 1e6))
                        .observe(known(Observation.value("I", at(1, 5, 20)))));
        assertThat(ways.usesAdjoint()).isFalse();
        ways.agreeWith(ways.differences, 1e-4);
    }

    @Test
    void isNotMisledByADeepTroughOrAnInfiniteDerivative() {
        Model trough = endemic("if(t > 1 && t < 31, 0, beta)").build();
        Model root = endemic("beta")
                .compartments("D")
                .inflow("D", "I")
                .outflow("S", "mu * D^0.8 / 1000")
                .build();
        for (Model model : List.of(trough, root)) {
            Ways ways = new Ways(estimatingAll(model).observe(known(Observation.value("I", at(1, 50, 60)))));
            ways.agreeWith(ways.differences, 1e-3);
        }
    }

    @Test
    void resolvesCompartmentsThatSinkTowardsTheAbsoluteTolerance() {
        Ways ways =
                new Ways(estimatingAll(endemic("if(t > 1 && t < 7, 0, beta)").build())
                        .tolerance(1e-8, 1e-8)
                        .observe(known(Observation.value("I", at(1, 7, 9, 12)))));
        assertThat(ways.usesAdjoint()).isTrue();
        ways.agreeWith(ways.differences, 1e-4);
    }

    @Test
    void refusesARateThatTurnsNegative() {
        Ways ways = new Ways(
                estimatingAll(endemic("beta - fall * t").parameter("fall", 0.1).build())
                        .observe(known(Observation.value("I", at(1, 10)))));
        assertThat(ways.usesAdjoint()).isTrue();
        double[] steep = ways.values.clone();
        steep[steep.length - 1] = 1;
        assertThatThrownBy(() -> ways.stagewise.linearise(steep, ways.scales))
                .isInstanceOf(TbDynamicsException.class)
                .hasMessageContaining("negative");
    }

    @Test
    void choosesByCost() {
        Model model = endemic("beta * a * b * c")
                .parameter("a", 1)
                .parameter("b", 1)
                .parameter("c", 1)
                .build();
        // With its sensitivities the small model has a Taylor series, and this one is too large for that.
        Model regions = model.stratify(Strata.of("place", "a", "b", "c", "d", "e", "f", "g", "h")
                .shares(0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.2, 0.2));
        Observation prevalence = known(Observation.value("I", at(1, 30)));
        List<Calibration> calibrations = List.of(
                estimating(model, List.of("beta", "k")),
                estimating(model, List.of("beta", "k", "cure", "mu")),
                estimatingAll(model),
                estimatingAll(regions),
                estimatingAll(regions.with("k", 1e4)));
        List<String> choices = Lists.map(calibrations, calibration -> {
            Objective objective = calibration.observe(prevalence).objective();
            Inputs inputs = objective.start().inputs();
            double[] values = NumberArrays.map(inputs.names(), inputs::present);
            Predictor gradients = Predictor.within(
                    new Predictor.Region(values, values, List.of()), objective.start(), objective.likelihood(), 1e-6);
            return (objective.predictor() instanceof ForwardSensitivities ? "compiled, " : "blocks, ")
                    + (gradients.linearise(values, values) instanceof Predictor.Prediction ? "forward" : "adjoint");
        });
        assertThat(choices)
                .containsExactly(
                        "compiled, forward",
                        "compiled, adjoint",
                        "compiled, adjoint",
                        "blocks, adjoint",
                        "compiled, forward");
    }

    @Test
    void continuesAnEndemicStartToWhatASearchFinds() {
        Model open = endemic("beta").initial("E", "births / 9").build();
        List<Model> models = List.of(
                open,
                open.toBuilder().reservoir("Cases").inflow("Cases", "k * E").build(),
                open.toBuilder()
                        .reservoir("W")
                        .inflow("W", "I")
                        .outflow("W", "cure")
                        .build(),
                sis("0").inflow("S", "births / 500 * N").mortality("mu").build(),
                sis("0").build(),
                open.stratify(Strata.of("place", "a", "b", "c", "d", "e", "f", "g", "h", "i", "j")
                        .shares(0.05, 0.15, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1)));
        SplittableRandom random = new SplittableRandom(3);
        for (Model model : models) {
            InitialCondition start =
                    InitialCondition.of(new Inputs(model, List.of("beta", "cure", "births", "I")), 0, true, null);
            double[] centre = {8, 2, 100, 100};
            double[] values = NumberArrays.tabulate(4, i -> centre[i] * random.nextDouble(0.7, 1.5));
            assertThat(new EndemicStart(start.frozen(), centre)
                            .continuedTo(model, values)
                            .isPresent())
                    .isEqualTo(!model.compartments().contains("W"));
            InitialCondition.Position continued =
                    start.around(centre, List.of()).positions().apply(values);
            double[] searched = start.at(values).state();
            assertThat(continued.state()).containsExactly(searched, within(1e-7));
            double[] weights = random.doubles(searched.length).toArray();
            double[] slopes = NumberArrays.tabulate(4, input -> {
                double[] moved = values.clone();
                moved[input] += 1e-4;
                double above = Vectors.dot(weights, start.at(moved).state());
                moved[input] -= 2e-4;
                return (above - Vectors.dot(weights, start.at(moved).state())) / 2e-4;
            });
            assertThat(continued.pullBack().apply(weights)).containsExactly(slopes, within(1e-4));
        }
    }

    @Test
    void doesNotContinueAnEquilibriumThatTheInitialStateMayMiss() {
        // Below beta = cure, only a large enough seed reaches the endemic state.
        Model model = sis("40 * I / N").build().with("beta", 1);
        InitialCondition start = InitialCondition.of(new Inputs(model, List.of("I")), 0, true, null);
        Function<double[], InitialCondition.Position> positions = start.around(
                        new double[] {100}, List.of(new double[] {200}, new double[] {5}))
                .positions();
        assertThat(positions.apply(new double[] {150}).state()[1]).isGreaterThan(900);
        assertThatThrownBy(() -> positions.apply(new double[] {2})).hasMessageContaining("dies out");
    }

    private static ModelBuilder sis(String added) {
        return Model.builder("sis")
                .compartments("S", "I")
                .parameter("beta", 8)
                .parameter("cure", 2)
                .parameter("mu", 0.1)
                .parameter("births", 100)
                .infection("S", "I", Incidence.standard("beta + " + added, "I"))
                .transition("I", "S", "cure")
                .initial("S", "9 * births")
                .initial("I", 100);
    }
}
