package org.tbdynamics.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.testing.Textbook;

class OptimalControlTest {
    /** X' = -u, from 1. */
    private static final Model DRAINED = Model.builder("drained")
            .compartments("X")
            .parameter("u", 0)
            .parameter("idle", 1)
            .outflow("X", "u / X")
            .initial("X", 1)
            .build();

    private static final OptimalControl QUADRATIC =
            OptimalControl.of(DRAINED).control("u", 0, 2).minimize("X^2 + u^2").until(1);

    @Test
    void aLinearQuadraticProblemHasRiccatisSolution() {
        Policy policy = QUADRATIC.run();
        assertClose(policy.objective(), Math.tanh(1), 1e-5);
        assertThat(policy.residual()).isLessThan(1e-5);
        double[] times = policy.control("u").times();
        for (int k = 0; k + 1 < times.length; k++) {
            double middle = (times[k] + times[k + 1]) / 2;
            assertThat(policy.control("u").values()[k]).isCloseTo(Math.sinh(1 - middle) / Math.cosh(1), within(1e-4));
            assertThat(policy.adjoint("X").values()[k])
                    .isCloseTo(2 * Math.sinh(1 - times[k]) / Math.cosh(1), within(1e-4));
        }
        assertClose(policy.trajectory().value("X", 0.5), Math.cosh(0.5) / Math.cosh(1), 1e-5);
    }

    @Test
    void aTerminalCostPullsTheEnd() {
        // The control is constant, at 3 / (1 + 3).
        Policy policy = QUADRATIC.minimize("u^2").terminalCost("3 * X^2").run();
        assertClose(policy.objective(), 0.75, 1e-7);
        assertClose(policy.control("u").values()[7], 0.75, 1e-4);
        assertThat(policy.table().columns()).containsExactly("t", "u");
        assertThat(policy.table().rows().get(7))
                .containsExactly(
                        policy.control("u").times()[7], policy.control("u").values()[7]);
    }

    @Test
    void aCostThatIsLinearInTheControlGivesOneSwitch() {
        // A stock that is reinvested or consumed: it is all reinvested until one unit of time before the end.
        Model stock = Model.builder("stock")
                .compartments("X")
                .parameter("u", 0.5)
                .inflow("X", "u * X")
                .initial("X", 1)
                .build();
        Policy policy = OptimalControl.of(stock)
                .control("u", 0, 1)
                .minimize("(u - 1) * X")
                .until(2.7)
                .run();
        assertClose(policy.objective(), -Math.exp(1.7), 1e-4);
        TimeSeries control = policy.control("u");
        for (int k = 0; k < control.size(); k++) {
            if (Math.abs(control.times()[k] - 1.7) > 0.05) {
                assertThat(control.values()[k]).isEqualTo(control.times()[k] < 1.7 ? 1 : 0);
            }
        }
    }

    @Test
    void aLimitOnThePathIsKeptAtTheLeastCost() {
        // X' = 1 - u from 1 must stay below 2 until t = 4, which takes an effort of 3, best spread evenly.
        OptimalControl filling = OptimalControl.of(
                        DRAINED.toBuilder().inflow("X", "1").build())
                .minimize("u^2")
                .keep("X <= 2")
                .until(4);
        Policy policy = filling.control("u", 0, 1).run();
        assertClose(policy.objective(), 4 * 0.75 * 0.75, 1e-4);
        assertThat(Arrays.stream(policy.trajectory().series("X", 2000).values())
                        .max()
                        .orElseThrow())
                .isBetween(1.999, 2.0);
        assertThatThrownBy(() -> filling.control("u", 0, 0.7).run())
                .isInstanceOf(InfeasibleException.class)
                .hasMessageContaining("X <= 2");
        assertRefused(() -> filling.control("u", 0, 1).keep("X >= 1.5").run(), "broken at the start");
    }

    @Test
    void theConditionsAreThoseOfAHandDerivation() {
        OptimalityConditions conditions = OptimalControl.of(Textbook.closedSis().build())
                .control("gamma", 1, 4)
                .minimize("I + 5 * gamma^2")
                .terminalCost("I^2")
                .conditions();
        Map<String, Double> at =
                Map.of("S", 70.0, "I", 30.0, "N", 100.0, "beta", 3.0, "gamma", 2.0, "lambda_S", 0.2, "lambda_I", 0.9);
        assertClose(conditions.hamiltonian().evaluate(at), 50 + 0.7 * (63 - 60), 1e-12);
        assertClose(conditions.adjoint("I").evaluate(at), -1 - 0.7 * (3 * 0.7 * 0.7 - 2), 1e-12);
        assertClose(conditions.adjoint("S").evaluate(at), -0.7 * 3 * 0.3 * 0.3, 1e-12);
        assertClose(conditions.transversality("I").evaluate(at), 60, 1e-12);
        assertClose(conditions.stationarity("gamma").evaluate(at), 20 - 0.7 * 30, 1e-12);
        assertClose(conditions.law("gamma").orElseThrow().evaluate(at), 2.1, 1e-12);
        assertThat(conditions.toString()).contains("lambda_I' = ", "lambda_I(T) = 2 * I");
        assertThat(conditions.toLatex()).contains("\\lambda_{I}' &= ");
    }

    @Property(tries = 24, seed = "51")
    void theAdjointGradientEqualsFiniteDifferences(@ForAll long seed, @ForAll boolean implicit) {
        Random random = new Random(seed);
        Problem problem = new Problem(
                epidemic(random),
                List.of(new Problem.Control("r", 0.5, 2), new Problem.Control("beta", 4, 9)),
                Expression.parse("I * exp(-t / 9) + 100 * r^2 + (9 - beta)^2 * r"),
                Expression.parse("E / 10 + I^2 / 500"),
                List.of(
                        new Limit(Limit.Kind.ALWAYS, Expression.parse("I * r <= 200")),
                        new Limit(Limit.Kind.TOTAL, Expression.parse("I * r^2 <= 200")),
                        new Limit(Limit.Kind.AT_END, Expression.parse("I * E <= 200"))));
        TimeGrid grid = TimeGrid.of(0, 6, 5, new double[] {2.1}).finer(3);
        grid = implicit ? grid.withImplicitSteps(15) : grid;
        PenaltyTerm penalty = new PenaltyTerm(problem, grid);
        Arrays.fill(penalty.sizes, 200);
        DiscreteAdjoint sweep = new DiscreteAdjoint(problem, grid, penalty, 0.01);
        double[] policy = random.doubles(2 * grid.size(), 0.1, 0.9).toArray();
        double[] differences = new double[policy.length];
        for (int i = 0; i < policy.length; i++) {
            for (int sign : new int[] {-1, 1}) {
                double[] moved = policy.clone();
                moved[i] += sign * 1e-6;
                differences[i] += sign * sweep.value(moved) / 2e-6;
            }
        }
        double value = sweep.value(policy);
        assertClose(sweep.gradient(policy), differences, 1e-6, 1e-8 * value);
    }

    @Property(tries = 10, seed = "54")
    void theHessianEqualsFiniteDifferencesOfTheGradient(@ForAll long seed, @ForAll boolean implicit) {
        Random random = new Random(seed);
        Problem problem = new Problem(
                epidemic(random),
                List.of(new Problem.Control("r", 0.5, 2), new Problem.Control("beta", 4, 9)),
                Expression.parse("I * exp(-t / 9) + 100 * r^2 + (9 - beta)^2 * r"),
                Expression.parse("E / 10 + I^2 / 500"),
                List.of(new Limit(Limit.Kind.ALWAYS, Expression.parse("I * r <= 20"))));
        TimeGrid grid = TimeGrid.of(0, 3, 1, new double[0]).finer(12);
        grid = implicit ? grid.withImplicitSteps(12) : grid;
        PenaltyTerm penalty = new PenaltyTerm(problem, grid);
        Arrays.fill(penalty.sizes, 20);
        DiscreteAdjoint sweep = new DiscreteAdjoint(problem, grid, penalty, 0.01);
        double[] policy = random.doubles(2, 0.1, 0.9).toArray();
        sweep.value(policy);
        QuadraticModel model = new QuadraticModel(sweep);
        model.update(policy);
        int size = problem.structure().size();
        for (int i = 0; i < 2; i++) {
            double[] differences = new double[2];
            for (int sign : new int[] {-1, 1}) {
                double[] moved = policy.clone();
                moved[i] += sign * 1e-6;
                sweep.value(moved);
                QuadraticModel.addScaled(differences, sign / 2e-6, sweep.gradient(moved));
            }
            assertClose(Arrays.copyOfRange(model.hessians[0][size + i], size, size + 2), differences, 1e-5, 1e-6);
        }
    }

    @Property(tries = 6, seed = "52")
    void noFeasiblePerturbationLowersTheObjective(@ForAll long seed) {
        Random random = new Random(seed);
        Model model = epidemic(random);
        String cost = random.nextBoolean() ? "I + 100 * r^2" : "I + 150 * r";
        Policy policy = OptimalControl.of(model)
                .control("r", 0.5, 2)
                .minimize(cost)
                .until(15)
                .intervals(20)
                .run();
        TimeSeries best = policy.control("r");
        Function<double[], Double> simulated =
                values -> Simulation.of(model.with("r", TimeSeries.of(best.times(), values), Interpolation.STEP))
                        .until(15)
                        .run()
                        .integral(cost, 0, 15);
        double least = simulated.apply(best.values());
        assertClose(policy.objective(), least, 1e-6);
        for (int trial = 0; trial < 20; trial++) {
            double size = Math.pow(10, -2 * random.nextDouble());
            double[] moved = Arrays.stream(best.values())
                    .map(value -> Math.max(0.5, Math.min(2, value + size * random.nextGaussian())))
                    .toArray();
            assertThat(simulated.apply(moved)).isGreaterThanOrEqualTo(least);
        }
    }

    @Property(tries = 6, seed = "53")
    void addingAControlNeverRaisesTheObjective(@ForAll long seed) {
        OptimalControl one = OptimalControl.of(epidemic(new Random(seed)))
                .control("r", 0.5, 2)
                .minimize("I + 100 * r^2 + 20 * (7 - beta)^2")
                .until(15);
        assertThat(one.control("beta", 3, 7).run().objective())
                .isLessThanOrEqualTo(one.run().objective());
    }

    @Test
    void badProblemsAreRefusedByName() {
        assertRefused(() -> QUADRATIC.control("uu", 0, 1), "'uu'", "did you mean 'u'");
        assertRefused(() -> QUADRATIC.control("idle", 0, 1).run(), "'idle' is unused");
        assertRefused(() -> QUADRATIC.control("idle", 2, 1), "'idle'", "the lower first");
        assertRefused(() -> QUADRATIC.control("u", 0, 1), "a control already");
        assertRefused(() -> QUADRATIC.from(1).run(), "empty");
        assertRefused(() -> QUADRATIC.minimize("Y^2"), "'Y'");
        assertRefused(() -> QUADRATIC.keep("X"), "<= or >=");
        assertRefused(() -> QUADRATIC.terminalCost("u").run(), "terminal cost", "'u'");
        assertRefused(() -> QUADRATIC.minimize("if(X > 0.8, 1, 0) + u^2").run(), "jumps");
        assertRefused(
                () -> OptimalControl.of(DRAINED).control("u", 0, 1).until(1).run(), "minimize");
    }

    @Test
    void aSearchThatStallsSaysSo() {
        assertRefused(
                () -> QUADRATIC
                        .minimize("abs(u - 0.3 * X) + X / 100")
                        .intervals(40)
                        .run(),
                "did not converge");
    }

    private static Model epidemic(Random random) {
        return Textbook.fastSlow()
                .build()
                .withInitial("I", 100 + 400 * random.nextDouble())
                .withInitial("E", 20_000 * random.nextDouble())
                .with("f", 0.03 + 0.07 * random.nextDouble())
                .with("k", 0.001 + 0.01 * random.nextDouble());
    }

    @Test
    void aBurstMuchShorterThanAnIntervalIsFound() {
        for (double[] row : new double[][] {{100, 2, 25}, {200, 1, 50}, {200, 1, 70}}) {
            double natural = row[1];
            double price = row[2];
            Model model = Model.builder("burst")
                    .compartments("I")
                    .parameter("u", 0)
                    .outflow("I", natural + " + u")
                    .initial("I", 100)
                    .build();
            // The control is at its bound until I has fallen to the price times the natural rate.
            double left = price * natural;
            double exact = (100 - left + 5 * price * Math.log(100 / left)) / (natural + 5) + price;
            assertClose(
                    OptimalControl.of(model)
                            .control("u", 0, 5)
                            .minimize("I + " + price + " * u")
                            .until(row[0])
                            .run()
                            .objective(),
                    exact,
                    1e-4);
        }
    }

    @Test
    void aLargeFixedCostHidesNothing() {
        Model model = DRAINED.toBuilder().compartments("Y").initial("Y", 1e8).build();
        OptimalControl problem = OptimalControl.of(model).control("u", 0, 0.9).until(1);
        assertClose(problem.minimize("X^2 + u^2 + Y").run().objective() - 1e8, Math.tanh(1), 1e-4);
        assertRefused(() -> problem.minimize("X^2 + u^2 + Y^2").run(), "rounding");
    }

    @Test
    void aLimitOnAControlHoldsOnBothSidesOfEachSwitch() {
        Model model = Model.builder("clinic")
                .compartments("I")
                .parameter("u", 0)
                .outflow("I", "u")
                .initial("I", 100)
                .build();
        // At capacity I falls by 20 a year.
        assertClose(
                OptimalControl.of(model)
                        .control("u", 0, 2)
                        .minimize("I")
                        .keep("u * I <= 20")
                        .until(4)
                        .run()
                        .objective(),
                240,
                2e-3);
        double left = 100;
        double exact = 0;
        for (int year = 0; year < 4; year++) {
            double next = left * Math.exp(-20 / left);
            exact += (left - next) * left / 20;
            left = next;
        }
        assertClose(
                OptimalControl.of(model)
                        .control("u", 0, 2)
                        .minimize("I")
                        .keep("u * I <= 20")
                        .until(4)
                        .intervals(4)
                        .run()
                        .objective(),
                exact,
                1e-4);
    }

    @Test
    void aLimitMayJumpInTime() {
        Model model = Model.builder("decay")
                .compartments("I")
                .parameter("u", 0)
                .outflow("I", "u")
                .initial("I", 100)
                .build();
        OptimalControl problem = OptimalControl.of(model).control("u", 0, 1).until(20);
        assertClose(
                problem.minimize("u^2").keep("I <= if(t < 10, 500, 20)").run().objective(),
                Math.pow(Math.log(5), 2) / 10,
                1e-4);
        assertClose(
                problem.minimize("I").keep("u <= if(t < 2, 0.1, 1)").run().objective(),
                1000 - 900 * Math.exp(-0.2),
                1e-4);
    }

    @Test
    void noLawIsPrintedAcrossACorner() {
        assertThat(QUADRATIC.minimize("X^2 + max(0, u - 0.2)").conditions().law("u"))
                .isEmpty();
    }
}
