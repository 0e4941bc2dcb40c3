package org.tbdynamics.uncertainty;

import java.util.List;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;

/** The one stable equilibrium of a sample. Samples in proportions and in people must give comparable values. */
final class StableEquilibrium {
    private final ReducedModel reduced;
    private final Equilibrium point;

    StableEquilibrium(Model model) {
        reduced = ReducedModel.of(model).requireAutonomous("equilibria").inProportionsIfSizeChanges();
        Equilibria equilibria = reduced.isInProportions() ? Equilibria.of(model).inProportions() : Equilibria.of(model);
        List<Equilibrium> stable = Lists.filter(equilibria.all(), Equilibrium::isStable);
        if (stable.size() != 1) {
            throw Exceptions.notApplicable("there are " + stable.size() + " stable equilibria, not one");
        }
        point = stable.get(0);
    }

    /** Returns the value of an expression, unless it changes with the size of a population that does not settle. */
    double value(String expression) {
        double value = point.value(expression);
        if (reduced.isInProportions() && !reduced.isScaleFree(Expression.parse(expression))) {
            throw Exceptions.notApplicable("'" + Names.shorten(expression) + "' has no equilibrium, because the"
                    + " population changes size; only a ratio has one, such as a compartment divided by N");
        }
        return value;
    }
}
