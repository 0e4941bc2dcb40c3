package org.tbdynamics.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.testing.Close.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.ode.lanes.Readout;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Solver;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.testing.RandomModel;
import org.tbdynamics.testing.Textbook;

/** Ensembles that are solved in vector lanes, beside single runs by another method and closed forms. */
class LanesTest {
    private static final Execution ONE_THREAD = Execution.allCores().threads(1);
    private static final Scenario CAMPAIGN =
            Scenario.named("campaign").ramp(4, 9).scale("r", 2).from(12.5).set("mu", 0.03);
    private static final Outcome[] OUTCOMES = {
        Outcome.value("I", 0),
        Outcome.value("I", 7),
        Outcome.value("r * I / N + t", 12.5),
        Outcome.total("cure", 0, 20),
        Outcome.total("cure", 19, 19.001),
        Outcome.totalInto("I", 3, 12.5),
        Outcome.totalInto("I", 3, 17).avertedBy(CAMPAIGN),
        Outcome.value("R", 20).under(CAMPAIGN)
    };

    @Test
    void randomModelsAgreeWithSingleRunsAndMostTakeTheLanes() {
        int inLanes = 0;
        for (int seed = 0; seed < 20; seed++) {
            Model model = RandomModel.open(seed, 3).model();
            model = model.compartments().stream()
                    .reduce(model, (so, name) -> so.withInitial(name, 5 + name.hashCode() % 7), (a, b) -> b);
            Outcome[] outcomes = {Outcome.value("X0", 8), Outcome.value("S0 / N", 20), Outcome.totalInto("X0", 11, 12)};
            EnsembleJob job = Sensitivity.of(model)
                    .varyAround(0.3, "births", "mu")
                    .from(3)
                    .samples(3)
                    .seed(seed)
                    .job(outcomes[0], outcomes[1], outcomes[2]);
            Ensemble ensemble = job.run(0, 3, ONE_THREAD);
            for (int i = 0; i < 3; i++) {
                Trajectory run = single(job.inputs.at(job.points.get(i)), 3);
                double[] expected = {run.value("X0", 8), run.value("S0 / N", 20), run.totalInto("X0", 11, 12)};
                assertClose(sample(ensemble, outcomes, i), expected, 1e-7, 1e-11);
            }
            inLanes += inLanes(job);
        }
        assertThat(inLanes).isGreaterThan(45);
    }

    @Test
    void everyKindOfRateAndOutcomeTakesTheLanesAndAgreesWithSingleRuns() {
        for (String cure : List.of(
                "r",
                "r * table * (1 + steps)",
                "r / (1 + I / 40)",
                "r * exp(-I / 90) + 0.1 * tanh(I / 50)",
                "r * (S / N)^1.5 + 0.01 * sqrt(I) + 0.01 * log(1 + I)",
                "r * (1 + 0.5 * sin(2 * t + start)) * 1.03^(-t)",
                "if(t < start, r, 2 * r) + 0.01 * abs(t - 6) + min(0.1, t^3 / 90)")) {
            EnsembleJob job = study(cure).samples(3).job(OUTCOMES[0], Arrays.copyOfRange(OUTCOMES, 1, OUTCOMES.length));
            assertThat(inLanes(job)).as(cure).isEqualTo(3);
            Ensemble ensemble = job.run(0, 3, ONE_THREAD);
            for (int i = 0; i < 3; i++) {
                Model model = job.inputs.at(job.points.get(i));
                Trajectory run = single(model, 0);
                Trajectory changed = single(CAMPAIGN.applyTo(model), 0);
                double[] expected = {
                    run.value("I", 0),
                    run.value("I", 7),
                    run.value("r * I / N + t", 12.5),
                    run.total("cure", 0, 20),
                    run.total("cure", 19, 19.001),
                    run.totalInto("I", 3, 12.5),
                    run.totalInto("I", 3, 17) - changed.totalInto("I", 3, 17),
                    changed.value("R", 20)
                };
                assertClose(sample(ensemble, OUTCOMES, i), expected, 1e-7, 0);
            }
        }
    }

    /** Some of the samples break a check, so that their neighbours change lanes on the way. */
    @Test
    void aSampleHasTheSameBitsWhateverIsBesideIt() {
        EnsembleJob job = study("r * table * exp(-I / 90) + if(t < start, 0, 0.02 * (start - 5.3) * (t - start)^2)")
                .samples(300)
                .job(OUTCOMES[0], Arrays.copyOfRange(OUTCOMES, 1, OUTCOMES.length));
        Ensemble whole = job.run(0, 300, ONE_THREAD);
        assertThat(whole.failures().count()).isBetween(10, 200);
        for (int[] range : new int[][] {{0, 1}, {7, 10}, {101, 140}}) {
            Ensemble part = job.run(range[0], range[1], Execution.allCores());
            for (Outcome outcome : OUTCOMES) {
                assertThat(Arrays.toString(part.values(outcome)))
                        .isEqualTo(Arrays.toString(Arrays.copyOfRange(whole.values(outcome), range[0], range[1])));
            }
        }
    }

    @Test
    void aScenarioThatFollowsASeriesTakesTheLanesUnlessItsParameterVaries() {
        Model model = Model.builder("two")
                .compartments("X")
                .parameter("k", 1)
                .parameter("c", 0.1)
                .outflow("X", "k * c")
                .initial("X", "k + c")
                .build();
        Scenario series =
                Scenario.named("series").follow("c", TimeSeries.of(new double[] {2, 5}, new double[] {0.3, 0}));
        Outcome left = Outcome.value("X", 9).under(series);
        assertThat(inLanes(over(model, 1, 2).job(left))).isEqualTo(2);
        assertClose(
                over(model, 1, 2).run(left).values(left),
                new double[] {1.1 * Math.exp(-1.1), 2.1 * Math.exp(-2.2)},
                1e-8,
                0);
        Sensitivity varied =
                Sensitivity.of(model).vary("c", Prior.uniform(0.1, 0.2)).grid(2);
        assertThat(inLanes(varied.job(left))).isZero();
        assertClose(varied.run(left).values(left), new double[] {1.1 * Math.exp(-1.1), 1.2 * Math.exp(-1.3)}, 1e-8, 0);
    }

    @Test
    void aModelOfManyPatchesTakesTheLanes() {
        Model model = Textbook.patches(12).build();
        Outcome last = Outcome.value(model.compartments().get(6), 5);
        EnsembleJob job = Sensitivity.of(model).varyAround(0.2).samples(2).job(last);
        assertThat(inLanes(job)).isEqualTo(2);
        assertClose(
                job.run(1, 2, ONE_THREAD).values(last)[0],
                single(job.inputs.at(job.points.get(1)), 0)
                        .value(model.compartments().get(6), 5),
                1e-8);
    }

    /** This is how a comparison's costs and a posterior's predictions come to the lanes. */
    @Test
    void aMeasureThatSaysWhatItReadsIsGivenNoPath() {
        record Declared() implements Outcome.Measure<Trajectory>, Readout.Source {
            @Override
            public double of(Trajectory run) {
                throw new AssertionError("the run was solved alone");
            }

            @Override
            public Readout readout(Model model, double from) {
                return new Readout.Integral(Expression.parse("X"), from, 2003);
            }
        }
        Outcome years = Outcome.ofRun("years", 2003, new Declared());
        Ensemble ensemble = over(one().outflow("X", "k").build(), 0.25)
                .from(2001)
                .under(model -> model.withInitial("X", 5))
                .run(years);
        assertClose(ensemble.mean(years), 20 * (1 - Math.exp(-0.5)), 1e-9);
    }

    @Test
    void aSmallTotalLateInARunKeepsItsDigits() {
        Model model = one().inflow("X", "exp(-k * t)").named("dose").build();
        Outcome late = Outcome.total("dose", 20, 21);
        EnsembleJob job = over(model, 0.5, 1, 5).job(late);
        double[] exact = Arrays.stream(new double[] {0.5, 1, 5})
                .map(k -> (Math.exp(-20 * k) - Math.exp(-21 * k)) / k)
                .toArray();
        assertClose(job.run(0, 3, ONE_THREAD).values(late), exact, 1e-8, 0);
        assertThat(inLanes(job)).isEqualTo(2);
    }

    @Test
    void aFlowThatIsSwitchedOffMovesExactlyNothing() {
        Model model = one().outflow("X", "if(t < 2.3, k, 0)").named("loss").build();
        Outcome after = Outcome.total("loss", 2.3, 9);
        EnsembleJob job = over(model, 0.1, 0.7).job(after);
        assertThat(job.run(0, 2, ONE_THREAD).values(after)).containsExactly(0, 0);
        assertThat(inLanes(job)).isEqualTo(2);
    }

    @Test
    void aRateThatDipsBelowZeroOrABrokenConstraintFailsTheSample() {
        Outcome end = Outcome.value("X", 10);
        Model dipping = one().outflow("X", "0.01 * ((t - 4.4)^2 + k - 1)").build();
        Model capped = one().inflow("X", "k * (1 + sin(t))")
                .outflow("X", "1")
                .constraint("X <= 2")
                .build();
        assertThat(over(dipping, 1.1, 0.9).run(end).failures().first())
                .singleElement()
                .matches(failure -> failure.sample() == 1 && failure.reason().contains("negative"));
        assertThat(over(capped, 1.1, 1.25).run(end).failures().first())
                .singleElement()
                .matches(failure -> failure.sample() == 1 && failure.reason().contains("broken"));
        assertThat(inLanes(over(dipping, 1.1, 0.9).job(end))).isEqualTo(1);
        assertThat(inLanes(over(capped, 1.1, 1.25).job(end))).isEqualTo(1);
    }

    @Test
    void aSaturatedDrainThatEmptiesItsSourceIsLeftToTheSimulation() {
        Model model = one().flow("X", null, "k * X / (0.001 + X)").build();
        EnsembleJob job = over(model, 0.5, 1.02).job(Outcome.value("X", 1));
        assertThat(inLanes(job)).isEqualTo(1);
        double left = job.run(1, 2, ONE_THREAD).values(Outcome.value("X", 1))[0];
        assertClose(new double[] {0.001 * Math.log(left) + left - 1}, new double[] {-1.02}, 1e-8, 0);
    }

    @Test
    void aBellInTheStateIsNotSteppedOver() {
        Model model = one().reservoir("Y")
                .inflow("Y", "1")
                .outflow("X", "k * exp(-(Y - 13)^2)")
                .build();
        Outcome left = Outcome.value("X", 25);
        EnsembleJob job = over(model, 1, 2).job(left);
        double area = Math.sqrt(Math.PI);
        assertClose(
                job.run(0, 2, ONE_THREAD).values(left), new double[] {Math.exp(-area), Math.exp(-2 * area)}, 1e-7, 0);
        assertThat(inLanes(job)).isEqualTo(2);
    }

    @Test
    void compartmentsMayFillFromEmptyButNotSinkAndComeBack() {
        Model chain = one().compartments("A", "B", "C")
                .transition("X", "A", "k")
                .transition("A", "B", "k")
                .transition("B", "C", "k")
                .build();
        Outcome third = Outcome.value("B", 30);
        assertThat(inLanes(over(chain, 0.1).job(third))).isEqualTo(1);
        assertClose(over(chain, 0.1).run(third).values(third), new double[] {4.5 * Math.exp(-3)}, 1e-8, 0);
        Model trough = one().outflow("X", "if(t < 10, k, 0)")
                .inflow("X", "if(t < 10, 0, k) * X")
                .build();
        Outcome back = Outcome.value("X", 20);
        assertThat(inLanes(over(trough, 0.5, 6).job(back))).isEqualTo(1);
        assertClose(over(trough, 0.5, 6).run(back).values(back), new double[] {1, 1}, 1e-6, 0);
    }

    private static ModelBuilder one() {
        return Model.builder("one").compartments("X").parameter("k", 1).initial("X", 1);
    }

    private static Sensitivity over(Model model, double... rates) {
        return Sensitivity.of(model)
                .over(List.of("k"), Lists.tabulate(rates.length, i -> new double[] {rates[i]}))
                .execution(ONE_THREAD);
    }

    private static Sensitivity study(String cure) {
        TimeSeries table = TimeSeries.of(new double[] {2, 5, 11, 16}, new double[] {1, 1.4, 0.6, 0.9});
        Model model = Model.builder("treated")
                .compartments("S", "I", "R")
                .parameter("beta", 0.9)
                .parameter("r", 0.3)
                .parameter("mu", 0.02)
                .parameter("start", 6)
                .parameter("table", table, Interpolation.LINEAR)
                .parameter("steps", table, Interpolation.STEP)
                .inflow("S", "20")
                .transition("S", "I", "beta * I / N")
                .transition("I", "R", cure)
                .named("cure")
                .mortality("mu")
                .initial("S", 900)
                .initial("I", 60)
                .build();
        return Sensitivity.of(model).varyAround(0.2, "beta", "r", "start", "I");
    }

    private static Trajectory single(Model model, double from) {
        return Simulation.of(model)
                .from(from)
                .until(20)
                .solver(Solver.EXPLICIT)
                .tolerance(1e-12, 1e-14)
                .run();
    }

    private static double[] sample(Ensemble ensemble, Outcome[] outcomes, int number) {
        return Arrays.stream(outcomes)
                .mapToDouble(outcome -> ensemble.values(outcome)[number])
                .toArray();
    }

    /** Counts the samples that have every outcome with no simulation, by a plan under which any would throw. */
    private static int inLanes(EnsembleJob job) {
        double until = job.outcomes.stream().mapToDouble(Outcome::until).max().orElseThrow();
        SampleRun.Plan impossible = new SampleRun.Plan(job.setting, Double.NaN, true);
        List<SampleRun> trials =
                Lists.tabulate(job.size(), i -> new SampleRun(i, job.inputs.at(job.points.get(i)), impossible));
        BatchedRuns.of(job, new SampleRun.Plan(job.setting, until, true)).forEach(batch -> batch.solve(trials));
        return (int) IntStream.range(0, job.size())
                .filter(i -> isMeasured(job, trials.get(i)))
                .count();
    }

    private static boolean isMeasured(EnsembleJob job, SampleRun trial) {
        try {
            job.outcomes.forEach(outcome -> outcome.in(trial));
            return true;
        } catch (TbDynamicsException e) {
            return false;
        }
    }
}
