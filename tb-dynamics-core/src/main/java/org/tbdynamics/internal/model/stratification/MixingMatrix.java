package org.tbdynamics.internal.model.stratification;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.assembly.Scope;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration.Rule;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.util.Lists;

/** One stratification's mixing matrix, of numbers or expressions, and its product with the infectious. */
final class MixingMatrix {
    private final StratifiedBlueprint stratified;
    private final int dimension;
    private final List<List<Expression>> rows = new ArrayList<>();

    MixingMatrix(StratifiedBlueprint stratified, StratumSubstitution substitution, Scope scope, int dimension) {
        this.stratified = stratified;
        this.dimension = dimension;
        StrataDeclaration strata = stratified.tree().strata().get(dimension);
        for (Rule row : strata.rules(StrataOption.MIXING)) {
            String place = "an entry in row '" + strata.labels().get(rows.size()) + "' of the mixing matrix";
            rows.add(
                    row.texts().isEmpty()
                            ? Lists.map(row.numbers(), Expression::of)
                            : Lists.map(row.texts(), text -> entry(strata.about(place), text, substitution, scope)));
        }
    }

    /**
     * Multiplies by the matrix, in place.
     *
     * @param met what each cell of some dimensions, among them this one, contributes and then meets
     * @param sizes the people in each stratum if the matrix is to be balanced for them, and otherwise empty
     */
    void multiply(Map<StratumIndex, Expression> met, Set<Integer> dimensions, String stem, List<Expression> sizes) {
        Set<Integer> others = new TreeSet<>(dimensions);
        others.remove(dimension);
        CompartmentTree tree = stratified.tree();
        for (StratumIndex fixed : tree.cells(others)) {
            List<Expression> column =
                    Lists.tabulate(rows.size(), j -> met.getOrDefault(fixed.with(dimension, j), Expression.ZERO));
            List<Expression> counts = Lists.tabulate(
                    sizes.size(),
                    j -> define(
                            "all_" + stem,
                            fixed.with(dimension, j),
                            sizes.get(j).times(column.get(j))));
            for (int i = 0; i < rows.size(); i++) {
                int exposed = i;
                Expression sum = sum(rows.get(i)::get, column);
                if (!sizes.isEmpty()) {
                    Expression reported = sum(j -> rows.get(j).get(exposed), counts);
                    sum = Expression.of(0.5).times(sum.plus(reported.dividedBy(sizes.get(i))));
                }
                StratumIndex cell = fixed.with(dimension, i);
                met.put(cell, define(stem, cell, sum));
            }
        }
    }

    private Expression define(String stem, StratumIndex cell, Expression value) {
        return value.is(0) ? value : stratified.define(stem + stratified.tree().suffix(cell), value);
    }

    private static Expression sum(IntFunction<Expression> weight, List<Expression> values) {
        List<Expression> terms = new ArrayList<>();
        for (int j = 0; j < values.size(); j++) {
            if (!weight.apply(j).is(0)) {
                terms.add(weight.apply(j).times(values.get(j)));
            }
        }
        return Expression.of(Operator.SUM, terms);
    }

    private Expression entry(String place, String text, StratumSubstitution substitution, Scope scope) {
        Expression entry = scope.read(place, text).orElse(Expression.ONE);
        if (!substitution.forms.compartments(entry).isEmpty()
                || !substitution.dimensions(entry).isEmpty()) {
            throw new DeclarationException(place + " is '" + text
                    + "', but may use only the time and parameters that have one value for all strata");
        }
        stratified.checks().add(RangeConstraint.nonNegative(place, entry));
        return entry;
    }
}
