package org.tbdynamics.reproduction;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.SymbolicDiseaseFreeState;
import org.tbdynamics.internal.nextgeneration.SymbolicR0;
import org.tbdynamics.internal.symbolic.FormulaSimplifier;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Interruption;

/**
 * Substitutes the disease-free state into the formula for a spectral radius, simplifies it, and checks it against the
 * number.
 */
final class Formulas {
    private static final int MAX_INFECTED = 100;
    private static final int MAX_COMPARTMENTS = 200;
    private static final int LONGEST = 600;
    private static final double RELATIVE_TOLERANCE = 1e-9;
    private static final double ABSOLUTE_TOLERANCE = 1e-15;

    private final DiseaseFreeLinearisation threshold;
    private final ResolvedModel structure;
    private final Supplier<String> matrices;

    Formulas(DiseaseFreeLinearisation threshold, Supplier<String> matrices) {
        this.threshold = threshold;
        this.structure = threshold.partition.structure();
        this.matrices = matrices;
    }

    /** Returns the largest of the radii of some blocks, which must come to a known value. */
    ClosedForm largest(List<int[]> groups, double value) {
        try {
            if (threshold.partition.names().size() > MAX_INFECTED) {
                throw Exceptions.limitExceeded("there are more than " + MAX_INFECTED + " infected compartments");
            }
            SymbolicR0 radius = new SymbolicR0(structure, threshold.symbolic(), threshold.parameters);
            return new ClosedForm(write(groups.stream().map(radius::of).toList(), value), "", matrices);
        } catch (TbDynamicsException e) {
            Interruption.check("the derivation of R0's formula");
            return new ClosedForm(null, "there is no closed form: " + e.getMessage(), matrices);
        }
    }

    Map<String, Expression> diseaseFreeState() {
        Map<String, Expression> solved =
                limited(() -> threshold.symbolicState(threshold.point.held).solved());
        FormulaSimplifier factoring = new FormulaSimplifier();
        Map<String, Expression> tidied = new LinkedHashMap<>();
        structure
                .compartments()
                .forEach(name -> tidied.put(name, factoring.tidy(Objects.requireNonNull(solved.get(name)))));
        return Collections.unmodifiableMap(tidied);
    }

    private Expression write(List<Expression> radii, double value) {
        SymbolicDiseaseFreeState state = threshold.symbolicState();
        try {
            return write(radii, limited(state::solvedInGeneral), value);
        } catch (TbDynamicsException e) {
            Interruption.check("the derivation of R0's formula");
            return write(radii, state.byName(), value);
        }
    }

    private Expression write(List<Expression> radii, Map<String, Expression> state, double value) {
        Expression formula = radii.stream()
                .map(radius -> new FormulaSimplifier().tidy(radius.substitute(state)))
                .distinct()
                .reduce((a, b) -> Expression.of(Operator.MAX, List.of(a, b)))
                .orElse(Expression.ZERO);
        if (FormulaSimplifier.length(formula) > LONGEST) {
            throw Exceptions.limitExceeded("it would have more than " + LONGEST + " symbols");
        }
        double found = Formula.of(structure, formula).evaluate(threshold.parameters, 0, threshold.diseaseFree);
        if (!(Math.abs(found - value) <= RELATIVE_TOLERANCE * value + ABSOLUTE_TOLERANCE)) {
            throw Exceptions.notApplicable("the general formula does not hold at these parameter values");
        }
        return formula;
    }

    private Map<String, Expression> limited(Supplier<Map<String, Expression>> solution) {
        if (structure.size() > MAX_COMPARTMENTS) {
            throw Exceptions.limitExceeded("formulas are limited to " + MAX_COMPARTMENTS + " compartments");
        }
        return solution.get();
    }
}
