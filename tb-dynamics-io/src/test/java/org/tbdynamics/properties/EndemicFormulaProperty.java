package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.require;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.EquilibriumFormula;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;

/** Where the conditions of the endemic formulas hold, at other values of the parameters, they give an equilibrium. */
final class EndemicFormulaProperty implements Property<EquilibriumFormula> {
    @Override
    public EquilibriumFormula answer(Spelling spelling) {
        return EquilibriaProperty.equilibria(spelling).endemicFormula();
    }

    @Override
    public void checkAgreement(Spelling spelling, EquilibriumFormula formula) {
        Map<String, Double> values = new HashMap<>();
        SplittableRandom random = new SplittableRandom(1);
        for (Parameter parameter : spelling.model().parameters()) {
            values.put(parameter.name(), parameter.value() * random.nextDouble(0.5, 1));
        }
        if (formula.conditions().stream().anyMatch(condition -> condition.evaluate(values) == 0)) {
            return;
        }
        Model changed = spelling.model().with(values);
        Equilibria equilibria = Equilibria.of(changed);
        Map<String, Double> state = new HashMap<>();
        changed.compartments().stream()
                .filter(name -> !equilibria.leftOut().contains(name))
                .forEach(name -> state.put(name, formula.expression(name).evaluate(values)));
        require(
                equilibria.endemic().stream()
                        .anyMatch(point -> state.entrySet().stream()
                                .allMatch(each -> Math.abs(point.value(each.getKey()) - each.getValue())
                                        <= 1e-6 * each.getValue())),
                "the formulas give %s, which is not among %s",
                state,
                equilibria);
    }
}
