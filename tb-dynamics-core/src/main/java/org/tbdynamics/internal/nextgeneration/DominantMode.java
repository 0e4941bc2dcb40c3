package org.tbdynamics.internal.nextgeneration;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.math.linear.Metzler;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The direction that a solution of y' = A y tends to, for a Metzler matrix A: in demography, the stable age
 * distribution. It is found by inverse iteration from the initial state, which keeps the weights of parts that grow at
 * the same rate. For one thread.
 */
final class DominantMode {
    /** Rates that differ by less than this fraction of the fastest rate tie. */
    private static final double TIE = 1e-11;

    /** The shift beyond the eigenvalue, as a fraction of the fastest rate. */
    private static final double SHIFT = 1e-9;

    /** A small shift would magnify the rounding that separates tied rates. */
    private static final double SHIFT_IF_TIED = 1e-4;

    private static final double TOLERANCE = 1e-11;
    private static final double DERIVATIVE_TOLERANCE = 1e-9;
    private static final int MAX_STEPS = 5000;

    private final double[] start;

    /** The components that the start can fill. */
    private final int[] support;

    /** Those that the fastest-growing blocks can fill. The shares of the others tend to 0. */
    private final BitSet lasting = new BitSet();

    private final boolean tied;
    private final @Nullable Lu resolvent;

    /** Prepares for a start that is not negative, and not all 0. */
    DominantMode(CsrMatrix matrix, double[] start) {
        this.start = start;
        Digraph feeds = Digraph.of(start.length, matrix::pattern).reversed();
        support = feeds.reach(Indexing.setOf(start.length, i -> start[i] > 0)).stream()
                .toArray();
        CsrMatrix part = matrix.principal(support);
        DMatrixRMaj dense = part.toDense();
        double largest = Arrays.stream(dense.data).map(Math::abs).max().orElseThrow();
        double fastest = largest > 0 ? largest : 1;
        List<int[]> blocks = Perron.blocks(dense);
        double[] rates = NumberArrays.map(blocks, block -> Metzler.abscissa(dense, block));
        double rate = Arrays.stream(rates).max().orElseThrow();
        int[] leading = Indexing.where(rates.length, i -> rates[i] >= rate - TIE * fastest);
        lasting.or(feeds.reach(Indexing.setOf(Arrays.stream(leading).map(i -> support[blocks.get(i)[0]]))));
        tied = leading.length > 1;
        CsrMatrix.Builder shifted = new CsrMatrix.Builder(support.length, support.length);
        for (int row = 0; row < support.length; row++) {
            shifted.addRow(part, row, -1);
            shifted.add(row, rate + (tied ? SHIFT_IF_TIED : SHIFT) * fastest);
            shifted.endRow();
        }
        resolvent = Lu.factor(shifted.build());
    }

    /** Returns whether no entry off the diagonal is negative, and all are finite. */
    static boolean accepts(CsrMatrix matrix) {
        return IntStream.range(0, matrix.rows())
                .allMatch(row -> IntStream.range(matrix.start(row), matrix.start(row + 1))
                        .allMatch(entry -> Double.isFinite(matrix.value(entry))
                                && (matrix.column(entry) == row || matrix.value(entry) >= 0)));
    }

    /** Returns whether several parts grow at the leading rate, so that the direction depends on the start. */
    boolean isTied() {
        return tied;
    }

    /** Returns the direction, whose components add up to 1, or nothing if the iteration does not converge. */
    Optional<double[]> direction() {
        double[] vector = start;
        for (int step = 0; resolvent != null && step < MAX_STEPS; step++) {
            Interruption.check("the search for the disease-free proportions");
            double[] before = vector;
            double[] next = solve(resolvent, before);
            vector = scaled(next, 1 / sum(next));
            if (hasSettled(before, vector)) {
                double[] kept = NumberArrays.tabulate(next.length, i -> lasting.get(i) ? next[i] : 0);
                return Optional.of(scaled(kept, 1 / sum(kept)));
            }
        }
        return Optional.empty();
    }

    /**
     * Differentiates the iteration by a parameter. There is no derivative if the parameter breaks a tie.
     *
     * @param change multiplies a vector by the derivative of A
     */
    Optional<double[]> derivative(UnaryOperator<double[]> change, double[] startDerivative, double unit) {
        double[] vector = start;
        double[] tangent = startDerivative;
        for (int step = 0; resolvent != null && step < MAX_STEPS; step++) {
            double[] before = vector;
            double[] tangentBefore = tangent;
            double[] next = solve(resolvent, before);
            double total = sum(next);
            double[] forcing = change.apply(next);
            double[] moved = solve(resolvent, NumberArrays.tabulate(next.length, i -> tangentBefore[i] + forcing[i]));
            double shift = sum(moved) / total;
            double[] tangentNext = NumberArrays.tabulate(next.length, i -> (moved[i] - shift * next[i]) / total);
            vector = scaled(next, 1 / total);
            tangent = tangentNext;
            if (hasSettled(before, vector)
                    && IntStream.range(0, next.length)
                            .allMatch(
                                    i -> unit * Math.abs(tangentNext[i] - tangentBefore[i]) <= DERIVATIVE_TOLERANCE)) {
                return Optional.of(tangent);
            }
        }
        return Optional.empty();
    }

    private boolean hasSettled(double[] before, double[] after) {
        return Arrays.stream(support)
                .allMatch(i -> lasting.get(i)
                        ? Math.abs(after[i] - before[i]) <= TOLERANCE * after[i]
                        : after[i] <= TOLERANCE);
    }

    private double[] solve(Lu factors, double[] vector) {
        double[] packed = Indexing.gather(vector, support);
        factors.solve(packed);
        return Indexing.scatter(packed, support, vector.length);
    }

    private static double sum(double[] vector) {
        return Arrays.stream(vector).sum();
    }

    private static double[] scaled(double[] vector, double factor) {
        return NumberArrays.tabulate(vector.length, i -> factor * vector[i]);
    }
}
