package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.util.Lists;

/**
 * Weighted sums of mostly the same terms, as the rows of a mixing matrix are. The terms that most rows have are taken
 * by columns, in loops that the JIT compiler vectorises; it never does that to a sum along a row.
 */
final class MatrixProduct implements ArrayLoop {
    private static final int MIN_ROWS = 6;

    /** The columns that one pass over the rows adds. */
    private static final int PASS = 3;

    private final List<WeightedSum> rows;

    /** The terms that are taken by columns, each with its number. */
    private final Map<Integer, Integer> shared = new LinkedHashMap<>();

    private MatrixProduct(List<WeightedSum> rows) {
        this.rows = rows;
        if (rows.size() >= MIN_ROWS) {
            uses(rows).forEach((term, count) -> {
                if (2 * count >= rows.size()) {
                    shared.put(term, shared.size());
                }
            });
        }
    }

    /** Sorts sums that do not need each other into matrices, by the most widely used term of each. */
    static List<ArrayLoop> of(List<WeightedSum> sums) {
        Map<Integer, Integer> uses = uses(sums);
        Map<Integer, List<WeightedSum>> matrices = new LinkedHashMap<>();
        for (WeightedSum sum : sums) {
            int key = Arrays.stream(sum.terms())
                    .sorted()
                    .reduce((best, term) -> uses.getOrDefault(term, 0) > uses.getOrDefault(best, 0) ? term : best)
                    .orElseThrow();
            matrices.computeIfAbsent(key, none -> new ArrayList<>()).add(sum);
        }
        List<ArrayLoop> loops = new ArrayList<>();
        List<WeightedSum> others = new ArrayList<>();
        for (List<WeightedSum> matrix : matrices.values()) {
            if (matrix.size() >= MIN_ROWS) {
                loops.add(new MatrixProduct(matrix));
            } else {
                others.addAll(matrix);
            }
        }
        return others.isEmpty() ? loops : Lists.append(loops, new MatrixProduct(others));
    }

    private static Map<Integer, Integer> uses(List<WeightedSum> sums) {
        Map<Integer, Integer> uses = new LinkedHashMap<>();
        sums.forEach(sum -> Arrays.stream(sum.terms()).forEach(term -> uses.merge(term, 1, Integer::sum)));
        return uses;
    }

    @Override
    public int[] inputs() {
        return rows.stream()
                .flatMapToInt(row -> Arrays.stream(row.terms()))
                .distinct()
                .sorted()
                .toArray();
    }

    @Override
    public int[] results() {
        return rows.stream().mapToInt(WeightedSum::node).toArray();
    }

    @Override
    public int workspace() {
        return rows.size();
    }

    @Override
    public Kernel kernel(IntUnaryOperator place) {
        int width = (shared.size() + PASS - 1) / PASS * PASS;
        double[][] columns = new double[width][rows.size()];
        int[] places = new int[width];
        shared.forEach((term, column) -> Arrays.fill(places, column, width, place.applyAsInt(term)));
        for (int row = 0; row < rows.size(); row++) {
            WeightedSum sum = rows.get(row);
            for (int k = 0; k < sum.terms().length; k++) {
                Integer column = shared.get(sum.terms()[k]);
                if (column != null) {
                    columns[column][row] += sum.weights()[k];
                }
            }
        }
        return new Loop(
                columns,
                places,
                rows.stream().map(row -> row.placed(term -> true, place)).toArray(WeightedSum[]::new),
                rows.stream()
                        .map(row -> row.placed(term -> !shared.containsKey(term), place))
                        .filter(rest -> rest.terms().length > 0)
                        .toArray(WeightedSum[]::new));
    }

    private static final class Loop extends Kernel {
        private final double[][] columns;
        private final int[] places;
        private final WeightedSum[] whole;
        private final WeightedSum[] rests;

        Loop(double[][] columns, int[] places, WeightedSum[] whole, WeightedSum[] rests) {
            super(new PiecewisePolynomial[0]);
            this.columns = columns;
            this.places = places;
            this.whole = whole;
            this.rests = rests;
        }

        @Override
        void evaluate(double time, double[] state, double[] constants, double[] out, double[] scratch) {
            Arrays.fill(scratch, 0, whole.length, 0);
            for (int column = 0; column < columns.length; column += PASS) {
                addColumns(scratch, column);
            }
            // Any term that is not finite spoils every row, even one that lacks it.
            if (!Double.isFinite(scratch[0])) {
                for (WeightedSum row : whole) {
                    scratch[row.node()] = row.of(scratch);
                }
                return;
            }
            System.arraycopy(scratch, 0, scratch, whole[0].node(), whole.length);
            for (WeightedSum rest : rests) {
                scratch[rest.node()] += rest.of(scratch);
            }
        }

        private void addColumns(double[] scratch, int column) {
            double[] first = columns[column];
            double[] second = columns[column + 1];
            double[] third = columns[column + 2];
            double a = scratch[places[column]];
            double b = scratch[places[column + 1]];
            double c = scratch[places[column + 2]];
            for (int row = 0; row < first.length; row++) {
                scratch[row] += a * first[row] + b * second[row] + c * third[row];
            }
        }
    }
}
