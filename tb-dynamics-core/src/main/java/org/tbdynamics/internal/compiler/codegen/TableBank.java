package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.util.Indexing;

/**
 * Tables in time that share their knots, such as a death rate for each age group. One search finds the piece for all of
 * them. The values are those of the tables one by one.
 */
final class TableBank implements ArrayLoop {
    private static final int MIN_TABLES = 4;

    private final int[] nodes;
    private final PiecewisePolynomial[] tables;

    private TableBank(ExpressionDag graph, int[] nodes) {
        this.nodes = nodes;
        this.tables = Arrays.stream(nodes).mapToObj(graph::table).toArray(PiecewisePolynomial[]::new);
    }

    /** Returns the banks that some outputs need. */
    static List<ArrayLoop> find(ExpressionDag graph, int[] outputs) {
        Map<List<Double>, List<Integer>> byKnots = new LinkedHashMap<>();
        byFirstUse(graph, outputs)
                .filter(node -> graph.op(node) == Op.TABLE && graph.op(graph.operand(node, 0)) == Op.TIME)
                .forEach(node -> byKnots.computeIfAbsent(
                                graph.table(node).knots().boxed().toList(), knots -> new ArrayList<>())
                        .add(node));
        return byKnots.values().stream()
                .filter(nodes -> nodes.size() >= MIN_TABLES)
                .<ArrayLoop>map(nodes -> new TableBank(graph, Indexing.toArray(nodes)))
                .toList();
    }

    /** Returns the nodes in time as the outputs come to need them, which is by stratum whatever the tables' names. */
    private static IntStream byFirstUse(ExpressionDag graph, int[] outputs) {
        IntStream.Builder order = IntStream.builder();
        BitSet seen = new BitSet();
        Deque<Integer> pending = new ArrayDeque<>();
        Arrays.stream(outputs).forEach(pending::add);
        while (!pending.isEmpty()) {
            int node = pending.pop();
            if (graph.onTime(node) && !seen.get(node)) {
                seen.set(node);
                order.add(node);
                for (int i = graph.op(node).arity() - 1; i >= 0; i--) {
                    pending.push(graph.operand(node, i));
                }
            }
        }
        return order.build();
    }

    @Override
    public int[] inputs() {
        return new int[0];
    }

    @Override
    public int[] results() {
        return nodes;
    }

    @Override
    public int workspace() {
        return nodes.length;
    }

    @Override
    public Kernel kernel(IntUnaryOperator place) {
        return new Loop(tables, place.applyAsInt(nodes[0]));
    }

    private static final class Loop extends Kernel {
        private final PiecewisePolynomial first;
        private final double[] knots;
        private final int place;

        /** By piece, power and table. A table of a lower degree than the others is filled up with zeros. */
        private final double[][][] coefficients;

        Loop(PiecewisePolynomial[] tables, int place) {
            super(new PiecewisePolynomial[0]);
            this.first = tables[0];
            this.knots = first.knots().toArray();
            this.place = place;
            this.coefficients = new double[knots.length + 1][][];
            Arrays.setAll(coefficients, piece -> byPower(tables, piece));
        }

        private static double[][] byPower(PiecewisePolynomial[] tables, int piece) {
            List<double[]> powers = new ArrayList<>();
            for (int table = 0; table < tables.length; table++) {
                double[] own = tables[table].coefficients(piece);
                for (int power = 0; power < own.length; power++) {
                    if (power == powers.size()) {
                        powers.add(new double[tables.length]);
                    }
                    powers.get(power)[table] = own[power];
                }
            }
            return powers.toArray(double[][]::new);
        }

        @Override
        void evaluate(double time, double[] state, double[] constants, double[] out, double[] scratch) {
            int piece = first.piece(time);
            double elapsed = piece == 0 ? 0 : time - knots[piece - 1];
            double[][] powers = coefficients[piece];
            double[] values = powers[powers.length - 1];
            for (int power = powers.length - 2; power >= 0; power--) {
                horner(scratch, values, elapsed, powers[power]);
                values = scratch;
            }
            System.arraycopy(values, 0, scratch, place, powers[0].length);
        }

        private static void horner(double[] next, double[] values, double elapsed, double[] coefficients) {
            for (int i = 0; i < coefficients.length; i++) {
                next[i] = values[i] * elapsed + coefficients[i];
            }
        }
    }
}
