package org.tbdynamics.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.io.sbml.Sbml;
import org.tbdynamics.io.sbml.SbmlModel;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.models.Models;
import org.tbdynamics.models.PrebuiltModel;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;

/** A model printed as equations, factored or multiplied out, reads back with the same answers. */
class ReadBackTest {
    /** Above this size, the search for equilibria takes too long for a quick test. */
    private static final int FEW_COMPARTMENTS = 8;

    static Stream<String> prebuilt() {
        return Models.all().stream().map(PrebuiltModel::id);
    }

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("readback.models", 16));
    }

    @ParameterizedTest
    @MethodSource("prebuilt")
    void prebuiltModelsReadBack(String id) {
        Model model = Models.get(id).model();
        assertSameAnswers(model, retyped(model, false), 10);
        assertSameAnswers(model, retyped(model, true), 10);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomModelsReadBack(long seed) {
        Spelling drawn = Spelling.plain(Generator.draw(seed));
        assertSameAnswers(drawn.model(), retyped(drawn.model(), seed % 2 == 0), drawn.time(5));
    }

    @Test
    void aStoredModelOfEquationsCanHaveItsInfectionsChosen() {
        SbmlModel file = Sbml.parse(
                Sbml.toXml(retyped(Models.get("exogenous-reinfection").model(), false)));
        assertThat(file.newInfections()).containsExactly("S->E", "E->I", "T->E");
        assertThat(file.newInfections(List.of("S->E")).newInfections()).containsExactly("S->E");
    }

    private static void assertSameAnswers(Model model, Model typed, double time) {
        assertThat(typed.warnings()).isEmpty();
        assertSame(
                () -> values(Simulation.of(model).until(time).run().finalState().toMap()),
                () -> values(Simulation.of(typed).until(time).run().finalState().toMap()));
        assertSame(
                () -> List.of(NextGeneration.of(model).r0()),
                () -> List.of(NextGeneration.of(typed).r0()));
        if (model.compartments().size() <= FEW_COMPARTMENTS) {
            assertSame(() -> endemic(model), () -> endemic(typed));
        }
    }

    private static List<Double> endemic(Model model) {
        return Equilibria.of(model).endemic().stream()
                .flatMap(point -> model.compartments().stream()
                        .filter(name -> !model.reservoirs().contains(name))
                        .map(point::value))
                .sorted()
                .toList();
    }

    private static List<Double> values(Map<String, Double> state) {
        return List.copyOf(state.values());
    }

    /** Compares two answers, unless the original model has none. */
    private static void assertSame(Supplier<List<Double>> original, Supplier<List<Double>> typed) {
        answer(original).ifPresent(expected -> {
            List<Double> actual = typed.get();
            assertThat(actual).hasSameSizeAs(expected);
            double scale = expected.stream().mapToDouble(Math::abs).max().orElse(0);
            IntStream.range(0, actual.size())
                    .forEach(i -> assertThat(actual.get(i)).isCloseTo(expected.get(i), within(1e-7 * scale)));
        });
    }

    private static Optional<List<Double>> answer(Supplier<List<Double>> analysis) {
        try {
            return Optional.of(analysis.get());
        } catch (TbDynamicsException refused) {
            return Optional.empty();
        }
    }

    private static Model retyped(Model model, boolean multipliedOut) {
        ModelBuilder builder = Model.builder(model.name());
        model.parameters().forEach(parameter -> builder.parameter(parameter.name(), parameter.value()));
        model.definitions().forEach((name, definition) -> builder.define(name, definition.toString()));
        model.jumps().forEach(builder::jump);
        for (String name : model.compartments()) {
            List<Expression> terms =
                    new ArrayList<>(multipliedOut ? terms(model.equation(name)) : List.of(model.equation(name)));
            Collections.shuffle(terms, new Random(1));
            (model.reservoirs().contains(name) ? builder.reservoir(name) : builder.compartments(name))
                    .equation(name, Expression.of(Operator.SUM, terms).toString())
                    .initial(name, model.initialState().value(name));
        }
        return builder.build();
    }

    private static List<Expression> terms(Expression formula) {
        return formula.fold((node, operands) -> switch (node.operator()) {
            case SUM -> operands.stream().flatMap(List::stream).toList();
            case NEGATION -> operands.get(0).stream().map(Expression::negate).toList();
            case PRODUCT ->
                operands.stream()
                        .reduce(
                                List.of(Expression.ONE),
                                (left, right) -> left.stream()
                                        .flatMap(first -> right.stream().map(first::times))
                                        .toList());
            default -> List.of(node);
        });
    }
}
