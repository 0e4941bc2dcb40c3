package org.tbdynamics.stability;

import java.util.List;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.check.LimitSystemChecker;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.reproduction.NextGeneration;

/** Tells whether a model's own values are among those that a theorem for all parameters covers. */
final class Instances {
    /** An R0 this close to 1 is on neither side. */
    private static final double THRESHOLD_MARGIN = 1e-6;

    private Instances() {}

    /** Returns false in any doubt. A model's values always meet its declared ranges and constraints. */
    static boolean isCovered(Model model, Proof.Threshold threshold, List<Expression> conditions) {
        try {
            return model.parameters().stream()
                            .allMatch(each -> isInRange(each)
                                    || LimitSystemChecker.zeros(conditions).contains(each.name()))
                    && conditions.stream()
                            .allMatch(condition -> model.initialState().value(condition.toString()) == 1)
                    && switch (threshold) {
                        case NONE -> true;
                        case BELOW_ONE, AT_MOST_ONE -> NextGeneration.of(model).r0() < 1 - THRESHOLD_MARGIN;
                        case ABOVE_ONE -> NextGeneration.of(model).r0() > 1 + THRESHOLD_MARGIN;
                    };
        } catch (TbDynamicsException e) {
            Interruption.check("the analysis of global stability");
            return false;
        }
    }

    static boolean isInRange(Parameter parameter) {
        return parameter.series().isPresent()
                || Double.isFinite(parameter.minimum())
                || Double.isFinite(parameter.maximum())
                || parameter.value() > 0;
    }
}
