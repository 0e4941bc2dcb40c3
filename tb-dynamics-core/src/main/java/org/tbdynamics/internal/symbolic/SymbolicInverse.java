package org.tbdynamics.internal.symbolic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;

/**
 * Solves M x = b in symbols. M is split into irreducible blocks that are solved in turn by Cramer's rule, with the
 * entries left whole, which gives the products of rates and the loop terms of a derivation by hand. For one thread.
 */
public final class SymbolicInverse {
    private static final int LARGEST_BLOCK = 62;
    private static final int MAX_MINORS = 20_000;

    private record Minor(int block, long rows, long columns) {}

    private final List<Map<Integer, Expression>> matrix;
    private final List<int[]> blocks;
    private final Map<Minor, Expression> minors = new HashMap<>();

    /** Takes a square matrix as the entries of each row that are not zero, by column. */
    public SymbolicInverse(List<Map<Integer, Expression>> matrix) {
        this.matrix = matrix;
        this.blocks = blocks(matrix);
    }

    /** Returns the irreducible blocks of such a matrix, in the order in which they can be solved. */
    public static List<int[]> blocks(List<Map<Integer, Expression>> matrix) {
        return Digraph.of(matrix.size(), row -> Indexing.toArray(matrix.get(row).keySet()))
                .components();
    }

    /**
     * Returns x.
     *
     * @throws TbDynamicsException if the formulas would be too long to be of use
     */
    public List<Expression> solve(List<Expression> rightSide) {
        List<Expression> solution = new ArrayList<>(Collections.nCopies(matrix.size(), Expression.ZERO));
        for (int block = 0; block < blocks.size(); block++) {
            int[] members = blocks.get(block);
            List<Expression> sources = new ArrayList<>();
            for (int row : members) {
                List<Expression> terms = new ArrayList<>(List.of(rightSide.get(row)));
                matrix.get(row)
                        .forEach((column, entry) -> terms.add(entry.negate().times(solution.get(column))));
                sources.add(Expression.of(Operator.SUM, terms));
            }
            if (sources.stream().allMatch(source -> source.is(0))) {
                continue;
            }
            if (members.length > LARGEST_BLOCK) {
                throw tooLong();
            }
            long all = (1L << members.length) - 1;
            for (int unknown = 0; unknown < members.length; unknown++) {
                List<Expression> terms = new ArrayList<>();
                for (int row = 0; row < members.length; row++) {
                    if (!sources.get(row).is(0)) {
                        Expression minor = determinant(new Minor(block, all & ~(1L << row), all & ~(1L << unknown)));
                        terms.add(sources.get(row).times((row + unknown) % 2 == 0 ? minor : minor.negate()));
                    }
                }
                solution.set(
                        members[unknown],
                        Expression.of(Operator.SUM, terms).dividedBy(determinant(new Minor(block, all, all))));
            }
        }
        return solution;
    }

    /** Expands along the first row; the recursion is no deeper than the block is large. */
    private Expression determinant(Minor minor) {
        if (minor.rows == 0) {
            return Expression.ONE;
        }
        Expression known = minors.get(minor);
        if (known != null) {
            return known;
        }
        if (minors.size() > MAX_MINORS) {
            throw tooLong();
        }
        int[] members = blocks.get(minor.block);
        int row = Long.numberOfTrailingZeros(minor.rows);
        List<Expression> terms = new ArrayList<>();
        boolean negative = false;
        for (long rest = minor.columns; rest != 0; rest &= rest - 1) {
            int column = Long.numberOfTrailingZeros(rest);
            Expression entry = matrix.get(members[row]).get(members[column]);
            if (entry != null) {
                Minor inner = new Minor(minor.block, minor.rows & ~(1L << row), minor.columns & ~(1L << column));
                terms.add((negative ? entry.negate() : entry).times(determinant(inner)));
            }
            negative = !negative;
        }
        Expression value = Expression.of(Operator.SUM, terms);
        minors.put(minor, value);
        return value;
    }

    private static TbDynamicsException tooLong() {
        return Exceptions.limitExceeded("too many compartments lead back to each other for a formula to be of use");
    }
}
