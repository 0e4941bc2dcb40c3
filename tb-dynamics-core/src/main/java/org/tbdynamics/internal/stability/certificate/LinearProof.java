package org.tbdynamics.internal.stability.certificate;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;

/**
 * A certificate made of linear functions of the state: bounds that solutions tend to, and weighted sums of the infected
 * that fall or grow. It is plain data, in the model's names and its own symbols.
 *
 * @param zeros parameters that are assumed to be zero
 * @param totals names for the positive initial sizes of populations that cannot grow
 * @param symbols names for formulas in the parameters, the totals and earlier symbols
 * @param conditions what else is assumed of the parameters
 * @param region the comparisons that give the bounds, each of which may use those before it
 * @param stages the weighted sums, in the order in which their compartments are shown to empty
 * @param rest the state without infection, unless the proof is only of the region
 */
public record LinearProof(
        Set<String> zeros,
        List<String> totals,
        Map<String, Expression> symbols,
        List<Expression> conditions,
        List<Comparison> region,
        List<Stage> stages,
        @Nullable Rest rest) {
    /** Says that an expression, which is linear in the compartments, is at most or at least a constant limit. */
    public record Bound(Expression form, boolean upper, Expression limit) {
        /** Returns the expression that the bound makes non-negative. */
        public Expression slack() {
            return upper ? limit.minus(form) : form.minus(limit);
        }

        /** Returns the bound as a condition. */
        public Expression condition() {
            return Expression.of(upper ? Operator.LESS_OR_EQUAL : Operator.GREATER_OR_EQUAL, List.of(form, limit));
        }
    }

    /**
     * A product that is not negative.
     *
     * @param multiplier a factor that is not negative at any state
     * @param slack the number 1, the slack of an earlier bound, or one minus a stage's threshold
     */
    public record Term(Expression multiplier, Expression slack) {}

    /**
     * Says that the rate of change of a bound's slack is a combination of the slacks of its comparison, plus terms.
     *
     * @param coupling the coefficient of each slack, by its position in the comparison
     */
    public record Row(Bound bound, Map<Integer, Expression> coupling, List<Term> terms) {}

    /**
     * Bounds whose slacks obey s' &ge; A s, where A has no negative entry off its diagonal.
     *
     * @param fromStart whether A is zero and the limits are initial values; otherwise A is stable
     */
    public record Comparison(List<Row> rows, boolean fromStart) {}

    /**
     * A weighted sum V of compartments.
     *
     * @param terms those of -dV/dt; a proof of persistence has none
     * @param threshold a number that is assumed to be at most 1, or above 1 for persistence
     * @param isReproductionNumber whether the threshold is the R0 of these compartments
     */
    public record Stage(
            Map<String, Expression> weights,
            List<Term> terms,
            @Nullable Expression threshold,
            boolean isReproductionNumber) {}

    /**
     * Where solutions without infection go.
     *
     * @param state the value there of each compartment that is not infected
     * @param roots for each conserved total, a compartment that all its members lead to
     * @param logistic compartments with a nonlinear equation of their own, which must not start empty
     */
    public record Rest(Map<String, Expression> state, List<String> roots, List<String> logistic) {}

    /** Returns the same with other stages. */
    public LinearProof withStages(List<Stage> others) {
        return new LinearProof(zeros, totals, symbols, conditions, region, others, rest);
    }

    /** Returns every bound, in order. */
    public List<Bound> bounds() {
        return region.stream()
                .flatMap(comparison -> comparison.rows().stream())
                .map(Row::bound)
                .toList();
    }
}
