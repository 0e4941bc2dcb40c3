package org.tbdynamics.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.Verdict;

class DiseaseFreeTheoremsTest {
    /** At random values, the theorem's R0 must be the one that the next-generation matrix gives in numbers. */
    @ParameterizedTest
    @CsvSource({
        "age-environment, ''",
        "vaccination, ''",
        "drug-resistant, ''",
        "migration-sveir, p == 0; q == 0",
        "standard-seir, beta2 <= beta1",
        "exogenous-reinfection, p * mu <= k; sigma <= 1"
    })
    void holdsUpToTheThreshold(String id, String conditions) {
        Model model = Models.get(id).model();
        Finding theorem = GlobalStability.of(model).forAllParameters().diseaseFree();
        assertThat(theorem.verdict()).isEqualTo(Verdict.PROVED);
        assertThat(theorem.statement()).startsWith("whenever R0 <= 1");
        assertThat(theorem.conditions().stream().map(Expression::toString).collect(Collectors.joining("; ")))
                .isEqualTo(conditions);
        SplittableRandom random = new SplittableRandom(1);
        Map<String, Double> values = new HashMap<>();
        for (Parameter parameter : model.parameters()) {
            String name = parameter.name();
            values.put(name, conditions.contains(name + " == 0") ? 0 : parameter.value() * random.nextDouble(0.2, 1));
            model = model.with(name, values.get(name));
        }
        List<String> definitions = theorem.toString()
                .lines()
                .map(String::strip)
                .takeWhile(line -> !line.matches("[VL] = .*"))
                .filter(line -> line.matches("\\w+ = .*"))
                .toList();
        for (String definition : definitions) {
            List<String> sides = List.of(definition.split(" = ", 2));
            values.put(sides.get(0), Expression.parse(sides.get(1)).evaluate(values));
        }
        assertThat(values.get("R0") / NextGeneration.of(model).r0()).isCloseTo(1, within(1e-10));
    }
}
