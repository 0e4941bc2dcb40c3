package org.tbdynamics.internal.formulas;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;

/** Seeded random parameter values, at which formulas are checked. They spread ever further from a model's own. */
public final class ParameterDraws {
    private static final int DRAWS = 400;
    private static final double FIRST_SPREAD = 0.5;
    private static final double LAST_SPREAD = 6;

    /** Once in this many draws every parameter moves. Otherwise half do, which constraints allow more often. */
    private static final int MOVE_ALL = 2;

    private ParameterDraws() {}

    /** Returns the values of a model's constant parameters, in a map that may be changed. */
    public static Map<String, Double> values(Model model) {
        Map<String, Double> values = new LinkedHashMap<>();
        List<String> names = Internals.structure(model).vocabulary().parameters();
        double[] numbers = Internals.parameters(model);
        for (int i = 0; i < numbers.length; i++) {
            values.put(names.get(i), numbers[i]);
        }
        return values;
    }

    /** Returns copies of a model at values that it allows, at which some parameters equal their formulas. */
    public static Stream<Model> around(Model model, Map<String, Expression> assumed) {
        return IntStream.range(0, DRAWS).boxed().flatMap(draw -> {
            SplittableRandom random = new SplittableRandom(draw);
            double spread = Math.min(LAST_SPREAD, FIRST_SPREAD * (1 + draw / 8.0));
            Map<String, Double> values = values(model);
            values.replaceAll((name, value) -> draw % MOVE_ALL == 0 || random.nextBoolean()
                    ? draw(model.parameter(name), value, spread, random)
                    : value);
            assumed.forEach((name, formula) -> values.put(name, formula.evaluate(values)));
            try {
                return Stream.of(model.with(values));
            } catch (TbDynamicsException e) {
                Interruption.check("the check of a formula");
                return Stream.empty();
            }
        });
    }

    /** A parameter at 0 gives no scale, so it gets values of many sizes. */
    private static double draw(Parameter parameter, double value, double spread, SplittableRandom random) {
        double drawn = value == 0
                ? Math.exp(-random.nextDouble(1, LAST_SPREAD))
                : value * Math.exp(random.nextDouble(-spread, spread));
        if (drawn > parameter.minimum() && drawn < parameter.maximum()) {
            return drawn;
        }
        double bound = drawn <= parameter.minimum() ? parameter.minimum() : parameter.maximum();
        return value + random.nextDouble() * (bound - value);
    }
}
