package org.tbdynamics.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.saturated;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.State;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Dynamics;

/** Theorems on the endemic equilibrium, against the search for equilibria and the compiled equations. */
class EndemicTheoremTest {
    /** A parameter whose name ends in "!" has the range [0, 1]. */
    private static ModelBuilder open(String name, String compartments, String parameters) {
        ModelBuilder builder = Model.builder(name)
                .compartments(compartments.split(" ", -1))
                .parameter("A", 5)
                .parameter("mu", 0.1);
        for (String parameter : parameters.split(" ", -1)) {
            builder = parameter.endsWith("!")
                    ? builder.parameter(parameter.replace("!", ""), 0.3).within(0, 1)
                    : builder.parameter(parameter, 0.3);
        }
        return builder.inflow("S", "A").mortality("mu");
    }

    static Stream<Model> textbook() {
        return Stream.of(
                        open("SIR", "S I R", "b r")
                                .infection("S", "I", bilinear("b", "I"))
                                .transition("I", "R", "r"),
                        open("SEIR with closed ranges", "S E I R", "b! k! r!")
                                .infection("S", "E", bilinear("b", "I"))
                                .transition("E", "I", "k")
                                .transition("I", "R", "r"),
                        open("fast, slow and relapse", "S E I R", "b f! k r w")
                                .infection("S", Split.of("I", "f").rest("E"), bilinear("b", "I"))
                                .transition("E", "I", "k")
                                .transition("I", "R", "r")
                                .transition("R", "I", "w"),
                        open("stages", "S I J K", "b1 b2 b3 k1 k2 r")
                                .infection("S", "I", bilinear("b1", "I"), bilinear("b2", "J"), bilinear("b3", "K"))
                                .transition("I", "J", "k1")
                                .transition("J", "K", "k2")
                                .transition("K", "J", "r"),
                        open("two kinds of case", "S I J", "b1 b2 p! r")
                                .infection("S", Split.of("I", "p").rest("J"), bilinear("b1", "I"), bilinear("b2", "J"))
                                .outflow("I", "r"),
                        open("saturated, with imports", "S E I", "b a k m")
                                .infection("S", "E", saturated("b", "I", "a"))
                                .inflow("E", "m")
                                .transition("E", "I", "k"),
                        open("two stages that saturate together", "S E I", "b e! a k")
                                .infection("S", "E", force("b * (I + e * E) / (1 + a * (I + e * E))"))
                                .transition("E", "I", "k"),
                        open("water", "S I", "b c H x d")
                                .reservoir("W")
                                .infection("S", "I", force("b * I + c * W / (H + W)"))
                                .shedding("I", "W", "x")
                                .outflow("W", "d"),
                        open("a vaccine that wanes", "S V I", "b v w")
                                .transition("S", "V", "v")
                                .transition("V", "S", "w")
                                .infection("S", "I", bilinear("b", "I")),
                        open("two groups", "S E I T J", "b11 b12 b21 b22 k B r")
                                .inflow("T", "B")
                                .infection("S", "E", bilinear("b11", "I"), bilinear("b12", "J"))
                                .infection("T", "J", bilinear("b21", "I"), bilinear("b22", "J"))
                                .transition("E", "I", "k")
                                .outflow("J", "r"))
                .map(ModelBuilder::build);
    }

    @ParameterizedTest
    @MethodSource("textbook")
    void theFunctionOfTheTheoremFallsAndTheStatedDerivativeIsTrue(Model model) {
        Finding theorem = GlobalStability.of(model).forAllParameters().endemic();
        assertThat(theorem.proofKind()).contains(ProofKind.EXACT);
        assertThat(theorem.conditions()).isEmpty();
        SplittableRandom random = new SplittableRandom(3);
        Model instance = model;
        Map<String, Double> values = new HashMap<>();
        for (Parameter parameter : model.parameters()) {
            double value = parameter.value() * random.nextDouble(0.6, 1.6);
            instance = instance.with(parameter.name(), value);
            values.put(parameter.name(), value);
        }
        assertThat(NextGeneration.of(instance).ignoringImports().r0()).isGreaterThan(1);
        List<Equilibrium> endemic = Equilibria.of(instance).endemic();
        assertThat(endemic).hasSize(1);
        model.compartments()
                .forEach(name ->
                        values.put(name + "_star", endemic.get(0).state().value(name)));
        Certificate certificate =
                GlobalStability.of(instance).endemic().certificate().orElseThrow();
        for (int point = 0; point < 20; point++) {
            double[] x = model.compartments().stream()
                    .mapToDouble(name -> endemic.get(0).state().value(name) * Math.exp(random.nextDouble(-2, 2)))
                    .toArray();
            State state = instance.state(0, x);
            double[] slopes = Dynamics.of(instance).derivatives(state);
            double inFormulas = 0;
            double inNumbers = 0;
            for (String name : model.compartments()) {
                double change = (1 - endemic.get(0).state().value(name) / state.value(name))
                        * slopes[model.compartments().indexOf(name)];
                inFormulas += change
                        * theorem.weights().getOrDefault(name, Expression.ZERO).evaluate(values);
                inNumbers += change * certificate.weights().getOrDefault(name, 0.0);
                values.put(name, state.value(name));
            }
            assertThat(inFormulas).isNegative();
            assertThat(certificate.derivative().evaluate(values)).isCloseTo(inNumbers, within(-1e-9 * inNumbers));
        }
    }

    @Test
    void groupsThatMayBeCutOffNeedConditions() {
        Model model = open("two groups", "S I T J", "b11 b12! b21! b22")
                .inflow("T", "A")
                .infection("S", "I", bilinear("b11", "I"), bilinear("b12", "J"))
                .infection("T", "J", bilinear("b21", "I"), bilinear("b22", "J"))
                .build();
        assertThat(GlobalStability.of(model).forAllParameters().endemic().conditions())
                .map(Expression::toString)
                .containsExactlyInAnyOrder("b12 > 0", "b21 > 0");
    }

    @Test
    void modelsOutsideTheCoveredFormGetNoTheorem() {
        Stream.of(
                        open("reinfection", "S E I", "b p k")
                                .infection("S", "E", bilinear("b", "I"))
                                .infection("E", "I", bilinear("p", "I"))
                                .transition("E", "I", "k"),
                        open("convex incidence", "S I", "b a").infection("S", "I", force("b * I * (1 + a * I)")),
                        open("incidence that falls", "S I", "b a").infection("S", "I", force("b * I / (1 + a * I^2)")),
                        open("damped by another class", "S E I", "b a k")
                                .infection("S", "E", force("b * I / (1 + a * E)"))
                                .transition("E", "I", "k"),
                        open("saturated treatment", "S I", "b r a")
                                .infection("S", "I", bilinear("b", "I"))
                                .outflow("I", "r / (1 + a * I)"),
                        open("two strains", "S I J", "b c")
                                .infection("S", "I", bilinear("b", "I"))
                                .infection("S", "J", bilinear("c", "J")))
                .forEach(builder -> assertThat(GlobalStability.of(builder.build())
                                .forAllParameters()
                                .endemic()
                                .verdict())
                        .isEqualTo(Verdict.UNDECIDED));
    }
}
