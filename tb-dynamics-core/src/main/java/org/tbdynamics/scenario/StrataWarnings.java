package org.tbdynamics.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelException;

/**
 * Finds the costs and weights that do not suit a model's strata: those that name a parameter which differs by stratum,
 * and so get only its common value, and years in a model that ages in another unit of time.
 */
final class StrataWarnings {
    private StrataWarnings() {}

    static List<String> of(Model model, Costing costing, Scenario scenario) {
        List<Expression> costs = Stream.concat(
                        costing.rates().stream(), scenario.costs.stream().map(Scenario.Cost::amount))
                .toList();
        List<Expression> weights = costing.weights().expressions();
        List<String> warnings = new ArrayList<>();
        for (StrataDeclaration strata : Internals.blueprint(model).strata()) {
            if (!weights.isEmpty() && strata.has(StrataOption.UNITS_PER_YEAR)) {
                warnings.add("years of life lost and lived with disease need time in years, but '" + strata.name()
                        + "' has "
                        + Numbers.brief(
                                strata.numbers(StrataOption.UNITS_PER_YEAR).get(0))
                        + " units of time in a year; write the rates per year");
            }
            for (String name : strata.subjects(StrataOption.VALUES, StrataOption.FACTORS)) {
                String stem = strata.has(StrataOption.FACTORS, name) ? name + StrataDeclaration.FACTOR : name;
                List<String> own = Lists.tabulate(strata.size(), i -> strata.parameter(stem, i));
                String problem = " uses the common value of '" + name + "', not its value by " + strata.name();
                if (costs.stream().anyMatch(cost -> omits(model, cost, name, own))) {
                    warnings.add("a cost" + problem + "; write it with model.select().expression(..), or use costPer");
                }
                if (weights.stream().anyMatch(weight -> omits(model, weight, name, own))) {
                    warnings.add("a life expectancy or disability weight" + problem
                            + "; give each stratum its own, with model.select().where(..).expression(..)");
                }
            }
        }
        return warnings;
    }

    private static boolean omits(Model model, Expression expression, String name, List<String> own) {
        Set<String> names = expression.names();
        if (!names.contains(name) || !Collections.disjoint(names, own)) {
            return false;
        }
        try {
            // People who are not divided rightly keep the common value.
            Expression divided = Expression.parse(model.select().expression(expression.toString()));
            return !Collections.disjoint(divided.names(), own);
        } catch (ModelException noSingleValue) {
            return true;
        }
    }
}
