package org.tbdynamics.internal.compiler.autodiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.math.linear.CsrMatrix;

/**
 * The compiled derivatives of some outputs by some variables, as a sparse matrix plus one of low rank.
 *
 * <p>The entries are stored by rows, first one row for each hub (see {@link SparseForwardAd}), then one for each
 * output. Columns are the variables followed by the hubs. Eliminating the hubs in order gives the plain Jacobian.
 * Immutable.
 */
public final class Jacobian {
    /** Scales the hubs' dense rows down so that they are chosen as pivots last, which keeps the factors sparse. */
    public static final double HUB_SCALE = 0x1p-80;

    private final int variables;
    private final int hubs;
    private final int[] rowStart;
    private final int[] columns;
    private final Program program;
    private final boolean constant;

    private Jacobian(ExpressionDag graph, int[] outputs, int[] variables, UnaryOperator<int[]> rewrite, int maxCopied) {
        SparseForwardAd gradients = new SparseForwardAd(graph, outputs, variables, maxCopied);
        List<SparseForwardAd.Gradient> rows = new ArrayList<>(gradients.hubs());
        Arrays.stream(outputs).forEach(output -> rows.add(gradients.of(output)));
        int[] nodes = rewrite.apply(
                rows.stream().flatMapToInt(row -> Arrays.stream(row.nodes())).toArray());
        int[] kept = new int[nodes.length];
        rowStart = new int[rows.size() + 1];
        int read = 0;
        int count = 0;
        for (int row = 0; row < rows.size(); row++) {
            for (int column : rows.get(row).columns()) {
                int node = nodes[read++];
                if (!graph.is(node, 0)) {
                    nodes[count] = node;
                    kept[count++] = column;
                }
            }
            rowStart[row + 1] = count;
        }
        this.variables = variables.length;
        this.hubs = gradients.hubs().size();
        this.columns = Arrays.copyOf(kept, count);
        this.constant = Arrays.stream(nodes, 0, count).allMatch(graph::isFixed);
        this.program = Program.compile(graph, Arrays.copyOf(nodes, count));
    }

    /** Differentiates and compiles. The variables are parameter, state or time nodes. */
    public static Jacobian compile(ExpressionDag graph, int[] outputs, int[] variables) {
        return new Jacobian(graph, outputs, variables, nodes -> nodes, SparseForwardAd.MAX_COPIED);
    }

    /** Does the same with more hubs and fewer entries, for a Jacobian that only multiplies. */
    public static Jacobian forProducts(ExpressionDag graph, int[] outputs, int[] variables) {
        return new Jacobian(graph, outputs, variables, nodes -> nodes, SparseForwardAd.MAX_COPIED_FOR_PRODUCTS);
    }

    /** Differentiates, lets the caller rewrite the entries (to fix a point, say), and compiles. */
    public static Jacobian compile(ExpressionDag graph, int[] outputs, int[] variables, UnaryOperator<int[]> rewrite) {
        return new Jacobian(graph, outputs, variables, rewrite, SparseForwardAd.MAX_COPIED);
    }

    /** Returns the program whose results are the entries. */
    public Program program() {
        return program;
    }

    /** Returns whether the parameters alone fix every entry. */
    public boolean isConstant() {
        return constant;
    }

    /** Returns the number of variables. */
    public int variables() {
        return variables;
    }

    /** Returns the number of hubs. */
    public int hubs() {
        return hubs;
    }

    /** Returns the number of outputs. */
    public int outputs() {
        return rowStart.length - 1 - hubs;
    }

    /** Returns the first entry of a stored row; the row ends where the next starts. */
    public int start(int storedRow) {
        return rowStart[storedRow];
    }

    /** Returns the column of an entry. */
    public int column(int entry) {
        return columns[entry];
    }

    /** Multiplies by a vector of the variables, whose tail has room for the hubs and is overwritten. */
    public void multiply(double[] entries, double[] vector, double[] product) {
        for (int hub = 0; hub < hubs; hub++) {
            vector[variables + hub] = dot(hub, entries, vector);
        }
        for (int output = 0; output < product.length; output++) {
            product[output] = dot(hubs + output, entries, vector);
        }
    }

    /** Returns a stored row times a vector of the variables and hubs. */
    public double dot(int storedRow, double[] entries, double[] vector) {
        double sum = 0;
        for (int entry = rowStart[storedRow]; entry < rowStart[storedRow + 1]; entry++) {
            sum += entries[entry] * vector[columns[entry]];
        }
        return sum;
    }

    /** Returns the rows as they are stored, the hubs' first. */
    public CsrMatrix stored(double[] entries) {
        CsrMatrix.Builder rows = new CsrMatrix.Builder(rowStart.length - 1, variables + hubs);
        for (int row = 0; row < rowStart.length - 1; row++) {
            for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
                rows.add(columns[entry], entries[entry]);
            }
            rows.endRow();
        }
        return rows.build();
    }

    /** Eliminates the hubs, and returns the first columns of the plain Jacobian. */
    public CsrMatrix expand(double[] entries, int width) {
        CsrMatrix.Builder ofHubs = new CsrMatrix.Builder(hubs, width);
        CsrMatrix.Builder ofOutputs = new CsrMatrix.Builder(outputs(), width);
        for (int row = 0; row < rowStart.length - 1; row++) {
            CsrMatrix.Builder target = row < hubs ? ofHubs : ofOutputs;
            for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
                if (columns[entry] < width) {
                    target.add(columns[entry], entries[entry]);
                } else if (columns[entry] >= variables && entries[entry] != 0) {
                    target.addRow(ofHubs, columns[entry] - variables, entries[entry]);
                }
            }
            target.endRow();
        }
        return ofOutputs.build();
    }
}
