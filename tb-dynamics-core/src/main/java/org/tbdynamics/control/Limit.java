package org.tbdynamics.control;

import java.util.Map;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;

/**
 * A constraint of a control problem.
 *
 * @param comparison of the form {@code a <= b} or {@code a >= b}
 */
record Limit(Kind kind, Expression comparison) {
    /** When a limit applies, and to what. */
    enum Kind {
        /** A path constraint. */
        ALWAYS,
        /** A terminal constraint. */
        AT_END,
        /** An isoperimetric constraint: the left side is integrated over the horizon. */
        TOTAL
    }

    Expression left() {
        return comparison.operands().get(0);
    }

    Expression right() {
        return comparison.operands().get(1);
    }

    boolean isUpper() {
        return comparison.operator() == Operator.LESS_OR_EQUAL;
    }

    /** Returns by how much the comparison is broken at one time. */
    Expression excess() {
        return isUpper() ? left().minus(right()) : right().minus(left());
    }

    Limit substitute(Map<String, Expression> values) {
        return new Limit(kind, comparison.substitute(values));
    }

    @Override
    public String toString() {
        return switch (kind) {
            case ALWAYS -> comparison.toString();
            case AT_END -> comparison + " at the end";
            case TOTAL -> "the total of " + comparison;
        };
    }
}
