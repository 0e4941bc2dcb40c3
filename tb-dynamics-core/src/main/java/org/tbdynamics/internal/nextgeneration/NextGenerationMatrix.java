package org.tbdynamics.internal.nextgeneration;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.math.linear.MMatrix;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * The next-generation matrix K = F V^-1, of a pair F, V that meets the conditions of the method. For one thread at a
 * time.
 */
public final class NextGenerationMatrix {

    private final List<String> names;
    private final CsrMatrix newInfections;
    private final CsrMatrix transfers;

    /** The compartments from which anyone can still infect. The others have zero columns in K, and may have no exit. */
    private final int[] relevant;

    private final Digraph fedBy;
    private @Nullable Lu transposed;

    /** Checks the signs of F and V. */
    public NextGenerationMatrix(List<String> names, CsrMatrix newInfections, CsrMatrix transfers) {
        this.names = names;
        this.newInfections = newInfections;
        this.transfers = transfers;
        requireSigns("F", newInfections, 1);
        requireSigns("V", transfers, -1);
        BitSet infectious = new BitSet();
        newInfections.forEach((row, column, value) -> infectious.set(column));
        fedBy = Digraph.of(names.size(), transfers::pattern);
        relevant = fedBy.reach(infectious).stream().toArray();
    }

    /** Returns F. */
    public CsrMatrix newInfections() {
        return newInfections;
    }

    /** Returns V. */
    public CsrMatrix transfers() {
        return transfers;
    }

    /** Returns the rows of K that are not zero: the compartments that new infections enter. */
    public int[] entries() {
        return Indexing.where(names.size(), row -> newInfections.start(row + 1) > newInfections.start(row));
    }

    /** Returns some rows of K, and the same columns. */
    public DMatrixRMaj matrix(int[] kept) {
        DMatrixRMaj matrix = CsrMatrix.dense(kept.length, kept.length);
        for (int i = 0; i < kept.length; i++) {
            double[] row = timesInverse(newInfections.denseRow(kept[i]));
            for (int j = 0; j < kept.length; j++) {
                matrix.unsafe_set(i, j, row[kept[j]]);
            }
        }
        return matrix;
    }

    /** Returns the spectral radius of K. */
    public double radius() {
        return Perron.radius(matrix(entries()));
    }

    /** Returns w V^-1 for weights on the infectious compartments, with exact zeros where no path leads to them. */
    public double[] timesInverse(double[] weights) {
        double[] packed = new double[relevant.length];
        BitSet weighted = new BitSet();
        for (int i = 0; i < relevant.length; i++) {
            packed[i] = weights[relevant[i]];
            weighted.set(relevant[i], packed[i] != 0);
        }
        factors().solve(packed);
        BitSet connected = fedBy.reach(weighted);
        double[] row = new double[weights.length];
        for (int i = 0; i < relevant.length; i++) {
            if (!Double.isFinite(packed[i])) {
                throw Exceptions.numericalFailure(
                        "the next-generation matrix overflows in column " + names.get(relevant[i]));
            }
            // The exact value cannot be negative, so only rounding is removed here.
            row[relevant[i]] = connected.get(relevant[i]) ? Math.max(0, packed[i]) : 0;
        }
        return row;
    }

    /** Returns whether V is a non-singular M-matrix, so that without new infections the infected dwindle. */
    public boolean dwindles() {
        if (transposed == null) {
            transposed = MMatrix.factor(losses(relevant));
        }
        return transposed != null;
    }

    private Lu factors() {
        if (!dwindles()) {
            throw trapped();
        }
        return Objects.requireNonNull(transposed);
    }

    /** Returns a block of V, transposed, without entries that rounding has given the wrong sign. */
    private CsrMatrix losses(int[] kept) {
        int[] position = new int[names.size()];
        for (int i = 0; i < kept.length; i++) {
            position[kept[i]] = i + 1;
        }
        CsrMatrix.Builder block = new CsrMatrix.Builder(kept.length, kept.length);
        for (int row : kept) {
            for (int entry = transfers.start(row); entry < transfers.start(row + 1); entry++) {
                int column = transfers.column(entry);
                if (position[column] > 0 && (column == row || transfers.value(entry) < 0)) {
                    block.add(position[column] - 1, transfers.value(entry));
                }
            }
            block.endRow();
        }
        return block.build().transpose();
    }

    private void requireSigns(String matrixName, CsrMatrix matrix, int sign) {
        double[] largest = new double[names.size()];
        matrix.forEach((row, column, value) -> largest[column] = Math.max(largest[column], Math.abs(value)));
        matrix.forEach((row, column, value) -> {
            boolean wrongSign =
                    sign * value < -RangeConstraint.ROUNDING * largest[column] && (sign > 0 || row != column);
            if (wrongSign || !Double.isFinite(value)) {
                String cause = !Double.isFinite(value)
                        ? "a rate is not finite, or has no finite derivative, when nobody is infected"
                        : sign > 0
                                ? "a force of infection is negative"
                                : names.get(column) + " drains " + names.get(row)
                                        + ", or a rate between them is negative";
                throw Exceptions.notApplicable(matrixName + "[" + names.get(row) + ", " + names.get(column) + "] is "
                        + Numbers.brief(value) + ", so there is no next-generation matrix: " + cause);
            }
        });
    }

    private TbDynamicsException trapped() {
        int[] trap = fedBy.components().stream()
                .filter(block -> Arrays.binarySearch(relevant, block[0]) >= 0 && MMatrix.factor(losses(block)) == null)
                .findFirst()
                .orElse(relevant);
        return Exceptions.notApplicable("V is singular or unstable: the infected in "
                + Names.list(Indexing.gather(names, trap))
                + " never dwindle, even with no new infections; add recovery or mortality,"
                + " or check those rates");
    }
}
