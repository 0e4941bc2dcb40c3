package org.tbdynamics.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.saturated;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Dynamics;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Solver;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.testing.RandomModel;
import org.tbdynamics.testing.Serialised;
import org.tbdynamics.testing.Textbook;

/** The equations that strata give, against ones written out by hand and against the unstratified model. */
class StratifyTest {
    static final double[][] CONTACTS = {{3, 1, 2}, {0.5, 4, 1.5}, {0.2, 0.7, 5}};
    static final Strata AGES = Strata.byAge(0, 5, 15);
    static final Strata HIV = Strata.of("hiv", "no", "yes").shares(0.9, 0.1);

    static ModelBuilder fastSlow(Incidence... incidences) {
        return Model.builder("fast and slow")
                .compartments("S", "E", "I", "R")
                .parameter("Lambda", 1000)
                .parameter("mu", 1.0 / 70)
                .parameter("beta", 7)
                .parameter("f", 0.05)
                .within(0, 1)
                .parameter("k", 0.003)
                .parameter("r", 0.85)
                .parameter("d", 0.06)
                .inflow("S", "Lambda")
                .named("births")
                .infection("S", Split.of("I", "f").rest("E"), incidences)
                .named("infection")
                .transition("E", "I", "k")
                .named("reactivation")
                .transition("I", "R", "r")
                .named("cure")
                .outflow("I", "d")
                .mortality("mu")
                .initial("S", 69_000)
                .initial("I", 10);
    }

    static Model fastSlow() {
        return fastSlow(standard("beta", "I")).build();
    }

    static State scattered(Model model) {
        return model.state(
                0,
                new SplittableRandom(1)
                        .doubles(model.compartments().size(), 1, 100)
                        .toArray());
    }

    static double flow(State state, String name, String... labels) {
        return state.model().flows().stream()
                .filter(flow -> flow.name().equals(name)
                        && flow.strata().stream().map(Stratum::label).toList().containsAll(List.of(labels)))
                .mapToDouble(flow -> state.value(flow.rate()))
                .sum();
    }

    @Test
    void ageBandsGiveTheEquationsWrittenByHand() {
        double[] k = {0.01, 0.002, 0.004};
        double[] fast = {3, 0.5, 1};
        double[] infectious = {0.1, 0.4, 1};
        double[] susceptible = {1.5, 1, 0.8};
        double[] ageing = {1 / 5.0, 1 / 10.0, 0};
        Model aged = fastSlow()
                .stratify(AGES.mixing(CONTACTS)
                        .values("k", k)
                        .multiply("f", fast)
                        .infectiousness(infectious)
                        .susceptibility(susceptible))
                .with("beta", 9);
        double[] x = scattered(aged).toArray();
        double[] expected = new double[12];
        for (int i = 0; i < 3; i++) {
            double force = 0;
            for (int j = 0; j < 3; j++) {
                force += 9
                        * susceptible[i]
                        * CONTACTS[i][j]
                        * infectious[j]
                        * x[6 + j]
                        / (x[j] + x[3 + j] + x[6 + j] + x[9 + j]);
            }
            expected[i] = (i == 0 ? 1000 : 0) - force * x[i];
            expected[3 + i] = (1 - 0.05 * fast[i]) * force * x[i] - k[i] * x[3 + i];
            expected[6 + i] = 0.05 * fast[i] * force * x[i] + k[i] * x[3 + i] - 0.91 * x[6 + i];
            expected[9 + i] = 0.85 * x[6 + i];
            for (int at = i; at < 12; at += 3) {
                expected[at] += (i > 0 ? ageing[i - 1] * x[at - 1] : 0) - (ageing[i] + 1.0 / 70) * x[at];
            }
        }
        assertClose(Dynamics.of(aged).derivatives(scattered(aged)), expected, 1e-12, 0);
    }

    @Property(tries = 15, seed = "21")
    void identicalStrataGiveTheUnstratifiedTotalsAndR0(@ForAll long seed) {
        Model model = RandomModel.open(seed, 3).model();
        Model divided = model.stratify(Strata.byAge(0, 1, 3.5))
                .stratify(HIV.move("no", "yes", 0.3).multiply("mu", 1, 1));
        assertClose(NextGeneration.of(divided).r0(), NextGeneration.of(model).r0(), 1e-10);
        State whole = Simulation.of(model).until(5).finalState();
        State parts = Simulation.of(divided).until(5).finalState();
        model.compartments().forEach(name -> assertClose(parts.value(name), whole.value(name), 1e-6));
    }

    @Property(tries = 10, seed = "22")
    void soDoesAProportionateMatrix(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] sizes = random.doubles(random.nextInt(2, 25), 0.1, 1).toArray();
        double[] shares = Arrays.stream(sizes)
                .map(size -> size / Arrays.stream(sizes).sum())
                .toArray();
        Model model = fastSlow().with("beta", random.nextDouble(1, 20));
        Model divided = model.stratify(Strata.of(
                        "region",
                        IntStream.range(0, shares.length).mapToObj(i -> "r" + i).toArray(String[]::new))
                .shares(shares)
                .mixing(Stream.generate(() -> shares).limit(shares.length).toArray(double[][]::new)));
        assertClose(NextGeneration.of(divided).r0(), NextGeneration.of(model).r0(), 1e-10);
        Trajectory whole = Simulation.of(model).until(50).run();
        Trajectory parts = Simulation.of(divided).until(50).run();
        assertClose(parts.value("I / N", 50), whole.value("I / N", 50), 1e-7);
        assertClose(parts.total("reactivation", 10, 50), whole.total("reactivation", 10, 50), 1e-7);
        assertClose(parts.totalInto("I", 10, 50), whole.totalInto("I", 10, 50), 1e-7);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"r * I / (1 + 0.01 * I)", "min(r * I, 20)", "5 * (1 - exp(-r * I / 5))", "treated + 0.1 * I"})
    void anAbsoluteRateIsSharedAmongTheStrata(String rate) {
        Model model = fastSlow(standard("beta", "I"))
                .define("treated", "r * I")
                .flow("I", "R", rate)
                .replacing("cure")
                .build();
        Model aged = model.stratify(AGES);
        assertClose(NextGeneration.of(aged).r0(), NextGeneration.of(model).r0(), 1e-12);
        assertClose(
                Simulation.of(aged).until(30).finalState().value("R"),
                Simulation.of(model).until(30).finalState().value("R"),
                1e-6);
        assertThat(Simulation.of(aged.withInitial("I", 0)).until(1).finalState().value("R"))
                .isZero();
    }

    @Test
    void twoMatricesActAsTheirKroneckerProductInEitherOrder() {
        double[][] between = {{0.8, 0.2}, {0.4, 0.6}};
        Strata ages = AGES.mixing(CONTACTS).multiply("h", 0, 1, 2);
        Strata hiv = HIV.mixing(between).infectiousness(1, 0.7).move("no", "yes", "h");
        Model model = fastSlow(standard("beta", "I")).parameter("h", 0.01).build();
        Model both = model.stratify(ages).stratify(hiv);
        State state = scattered(both);
        double force = 0;
        for (int j = 0; j < 3; j++) {
            for (int h = 0; h < 2; h++) {
                Selection met = both.select()
                        .where("age", AGES.labels().get(j))
                        .where("hiv", HIV.labels().get(h));
                force += 7 * CONTACTS[1][j] * between[1][h] * (h == 0 ? 1 : 0.7) * state.value(met.expression("I / N"));
            }
        }
        assertClose(flow(state, "infection", "5-14", "yes"), force * state.value("S_5_14_yes"), 1e-12);
        assertClose(
                flow(state, "hiv:no->yes", "15+"),
                0.02 * state.value("S_15plus_no + E_15plus_no + I_15plus_no + R_15plus_no"),
                1e-12);
        assertClose(
                NextGeneration.of(model.stratify(hiv).stratify(ages)).r0(),
                NextGeneration.of(both).r0(),
                1e-12);
    }

    @Test
    void everyIncidenceIsMixed() {
        String met = "(0.5 * I_0_4 + 4 * I_5_14 + 1.5 * I_15plus)";
        String perHead = "(0.5 * I_0_4 / N_0_4 + 4 * I_5_14 / N_5_14 + 1.5 * I_15plus / N_15plus)";
        Map.of(
                        bilinear("beta", "I + 2 * W"),
                        "beta * (" + met + " + 2 * W)",
                        saturated("beta", "I", "0.1"),
                        "beta * " + met + " / (1 + 0.1 * " + met + ")",
                        standard("beta", "I + W + 3"),
                        "beta * (" + perHead + " + (W + 3) / N)",
                        force("0.5 * lambda"),
                        "0.5 * beta * (" + perHead + " + W)")
                .forEach((incidence, expected) -> {
                    State state = scattered(fastSlow(incidence)
                            .reservoir("W")
                            .shedding("I", "W", "2")
                            .outflow("W", "1")
                            .define("lambda", "beta * I / N + beta * W")
                            .build()
                            .stratify(AGES.mixing(CONTACTS)));
                    assertClose(flow(state, "infection", "5-14"), state.value("S_5_14 * " + expected), 1e-12);
                    assertClose(flow(state, "I->W"), state.value("2 * I"), 1e-12);
                });
    }

    @Test
    void aParameterTakesItsValueForThePeopleItMultiplies() {
        Model model = fastSlow(standard("beta", "I + eps * E"))
                .parameter("eps", 0.1)
                .inflow("S", "mu * N + d * I")
                .replacing("births")
                .define("cured", "1e5 * r * I / N")
                .define("stay", "1 / (r + d)")
                .build()
                .stratify(HIV.multiply("mu", 1, 4)
                        .values("eps", 0.1, 0.3)
                        .multiply("r", 1, 0.5)
                        .entering("births", 1, 0));
        State state = scattered(model);
        assertThat(Arrays.stream(Dynamics.of(model).derivatives(state)).sum()).isCloseTo(0, within(1e-11));
        assertThat(flow(state, "births", "yes")).isZero();
        assertClose(
                flow(state, "infection", "no"), state.value("beta * S_no * (I + 0.1 * E_no + 0.3 * E_yes) / N"), 1e-12);
        assertClose(state.value("cured"), 1e5 * flow(state, "cure") / state.value("N"), 1e-12);
        assertClose(state.value(model.select().where("hiv", "yes").expression("stay")), 1 / (0.425 + 0.06), 1e-12);
        assertRefused(() -> state.value("stay"), "'stay' has a value in each stratum");
    }

    @Test
    void aLocalInflowComesFromEachStratumsOwnPeople() {
        Model model = fastSlow(standard("beta", "I"))
                .inflow("S", "mu * N + Lambda")
                .replacing("births")
                .build()
                .stratify(AGES)
                .stratify(Strata.of("region", "north", "south")
                        .shares(0.5, 0.5)
                        .localInflow("births")
                        .values("Lambda", 10, 30));
        State state = scattered(model);
        assertClose(
                flow(state, "births", "0-4", "south"),
                30 + state.value(model.select().where("region", "south").expression("N")) / 70,
                1e-12);
        assertClose(flow(state, "births"), 40 + state.value("N") / 70, 1e-12);
    }

    @Test
    void flowsEnterPartialStrataByShares() {
        Model model = fastSlow(standard("beta", "I"))
                .parameter("p", 0.6)
                .build()
                .stratify(Strata.of("smear", "positive", "negative")
                        .only("I")
                        .shares(0.5, 0.5)
                        .entering("reactivation", "p", "1 - p")
                        .infectiousness(1, 0.2)
                        .multiply("mu", 2, 1));
        assertThat(model.compartments()).containsExactly("S", "E", "I_positive", "I_negative", "R");
        double mu = 1.0 / 70;
        double slow = 0.95 * 0.003 / (0.003 + mu);
        assertClose(
                NextGeneration.of(model.with("p", 0.7)).r0(),
                7 * ((0.025 + 0.7 * slow) / (0.91 + 2 * mu) + 0.2 * (0.025 + 0.3 * slow) / (0.91 + mu)),
                1e-12);
        assertRefused(() -> model.with("p", 1.1), "share of flow 'reactivation'");
    }

    @Test
    void regionsMayHaveTheirOwnReservoirs() {
        Model model = fastSlow(bilinear("1e-4", "W"))
                .reservoir("W")
                .shedding("I", "W", "2")
                .outflow("W", "1")
                .build();
        Model apart = model.stratify(Strata.of("region", "a", "b")
                .only("S", "E", "I", "R", "W")
                .shares(0.25, 0.75)
                .mixing(new double[][] {{1, 0}, {0, 1}}));
        assertThat(apart.reservoirs()).containsExactly("W_a", "W_b");
        assertClose(
                NextGeneration.of(apart).strain("I").r0(),
                0.75 * NextGeneration.of(model).r0(),
                1e-12);
    }

    @Test
    void emptyStrataInfectNobodyAndBreakNothing() {
        Model model = fastSlow();
        Model divided = model.stratify(HIV.shares(1, 0).mixing(new double[][] {{1, 1}, {1, 1}}));
        assertClose(NextGeneration.of(divided).r0(), NextGeneration.of(model).r0(), 1e-12);
        State end = Simulation.of(divided).solver(Solver.STIFF).until(20).finalState();
        assertClose(end.value("I"), Simulation.of(model).until(20).finalState().value("I"), 1e-6);
        assertThat(end.value(divided.select().where("hiv", "yes").expression("I / N")))
                .isZero();
    }

    @Test
    void initialValuesFollowTheShares() {
        Model model =
                fastSlow(standard("beta", "I")).initial("R", "Lambda / 10").build();
        assertClose(model.stratify(AGES).initialState().value("S_5_14"), 69_000 * 10 / 80.0, 1e-14);
        Model aged = model.stratify(AGES.shares(0.2, 0.3, 0.5).initialShares("I", 0, 0, 1));
        assertClose(aged.with("Lambda", 2000).initialState().value("R_5_14"), 60, 1e-14);
        assertThat(aged.withInitial("I", 40).initialState().value("I_15plus")).isEqualTo(40);
        Model seeded = aged.withInitial("I_0_4", 5).stratify(HIV);
        assertClose(seeded.initialState().value("I_0_4_yes"), 0.5, 1e-14);
        assertClose(seeded.initialState().value("I"), 15, 1e-14);
        assertClose(seeded.toBuilder().initial("I", 7).build().initialState().value("I"), 7, 1e-14);
        assertThat(seeded.withInitial("S", 0).toBuilder().build().initialState().value("S"))
                .isZero();
    }

    @Test
    void constraintsAndRangesHoldInEveryStratum() {
        Model aged = fastSlow(standard("beta", "I"))
                .constraint("k <= r")
                .build()
                .stratify(AGES.multiply("f", 4, 1, 1).values("k", 0.1, 0.2, 0.3));
        assertRefused(() -> aged.with("f", 0.3), "f_factor_age_0_4");
        assertRefused(() -> aged.with("r", 0.25), "k_age_15plus <= r");
        assertRefused(() -> aged.with("k", 0.1), "replaced by a value in each stratum", "k_age_5_14");
    }

    @Test
    void variantsAndTheSerialFormKeepTheStrata() {
        Strata hiv = HIV.move("no", "yes", "0.001 * t").initialShares("I", 0.5, 0.5);
        Strata ages = AGES.mixing(CONTACTS).values("k", 0.1, 0.2, 0.3);
        Model variant = fastSlow().stratify(ages).stratify(hiv).with("k_age_0_4", 0.4).toBuilder()
                .transition("R", "I", "0.02")
                .replaceCompartment("I", "Sick")
                .build()
                .frozenAt(10);
        Model read = Serialised.copy(variant);
        Model direct = fastSlow(standard("beta", "I"))
                .transition("R", "I", "0.02")
                .build()
                .stratify(ages.values("k", 0.4, 0.2, 0.3))
                .stratify(HIV.move("no", "yes", 0.01));
        assertClose(NextGeneration.of(read).r0(), NextGeneration.of(direct).r0(), 1e-12);
        assertThat(read.strataOf("Sick_5_14_yes"))
                .containsExactly(new Stratum("age", "5-14"), new Stratum("hiv", "yes"));
        assertThat(read.unstratified("Sick_5_14_yes")).isEqualTo("Sick");
        assertClose(read.initialState().value(read.select().where("hiv", "yes").expression("Sick")), 5, 1e-14);
    }

    @Test
    void aFlowAddedToOneStratumStaysInIt() {
        Model aged = fastSlow().stratify(AGES).toBuilder()
                .transition("S_0_4", "R", "0.5")
                .named("vaccination")
                .build()
                .stratify(HIV);
        assertThat(aged.flows().stream()
                        .filter(flow -> flow.name().equals("vaccination"))
                        .map(flow -> flow.to().orElseThrow()))
                .containsExactly("R_0_4_no", "R_0_4_yes");
    }

    @Test
    void theStiffSolverFollowsManyGroupsThatAllMix() {
        int groups = 24;
        double[][] contacts = new double[groups][];
        Arrays.setAll(
                contacts,
                row -> IntStream.range(0, groups)
                        .mapToDouble(column -> 1.0 / (1 + Math.abs(row - column)) + 0.01 * column)
                        .toArray());
        Model aged = Textbook.fastSlow()
                .build()
                .stratify(
                        Strata.byAge(IntStream.range(0, groups).map(i -> 3 * i).toArray())
                                .mixing(contacts));
        Simulation simulation = Simulation.of(aged).until(10);
        assertClose(
                simulation.solver(Solver.STIFF).finalState().toArray(),
                simulation.solver(Solver.EXPLICIT).finalState().toArray(),
                1e-7,
                1e-10);
    }

    @Test
    void factorsGivenTwiceAreRefused() {
        assertRefused(() -> Strata.byAge(0, 15).multiply("r", 2, 2).multiply("r", 3, 1), "given twice");
    }
}
