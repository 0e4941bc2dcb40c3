package org.tbdynamics.internal.periodic;

import java.util.function.IntPredicate;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;

/**
 * Proves from its form that a node g obeys g(t + T) = g(t) + c at every time t and state, and finds the drift c. A node
 * is periodic if its drift is 0. Unlike samples, this cannot miss a change that is brief, slow or far in the future.
 */
final class Drifts {
    /** How far a number of cycles may be from a whole one, relative to it. Nine digits of pi are enough. */
    static final double PERIOD_TOLERANCE = 1e-8;

    private final ExpressionDag graph;
    private final double period;
    private final IntPredicate tableRepeats;

    /** The values of the nodes that the parameters alone fix. */
    private final double[] values;

    /** NaN for a node that has no constant drift. */
    private final double[] drifts;

    /** Takes the nodes in ascending order, and a test of whether a table's node repeats. */
    Drifts(ExpressionDag graph, int[] nodes, double[] parameters, double period, IntPredicate tableRepeats) {
        this.graph = graph;
        this.period = period;
        this.tableRepeats = tableRepeats;
        values = new double[graph.size()];
        drifts = new double[graph.size()];
        for (int node : nodes) {
            if (graph.isFixed(node)) {
                values[node] = value(node, parameters);
            } else if (graph.onTime(node)) {
                drifts[node] = drift(node);
            }
        }
    }

    boolean repeats(int node) {
        return drifts[node] == 0;
    }

    /** Returns the innermost node that keeps another from repeating. */
    int culprit(int node) {
        return graph.operands(node)
                .filter(operand -> Double.isNaN(drifts[operand]))
                .map(this::culprit)
                .findFirst()
                .orElse(node);
    }

    /** Returns whether a {@link #culprit} compares two values of which one outgrows the other, as t >= 2025 does. */
    boolean switchesOnce(int node) {
        return graph.op(node) == Op.LESS || graph.op(node) == Op.LESS_OR_EQUAL;
    }

    /** Returns the period of a sinusoid, or of the steps of a floor, whose argument drifts; otherwise NaN. */
    double ownPeriod(int node) {
        Op op = graph.op(node);
        double cycle = op.isSinusoid() ? 2 * Math.PI : op == Op.FLOOR ? 1 : Double.NaN;
        return Double.isNaN(cycle) ? cycle : period * cycle / Math.abs(drifts[graph.operand(node, 0)]);
    }

    private double value(int node, double[] parameters) {
        Op op = graph.op(node);
        return switch (op) {
            case CONSTANT -> graph.value(node);
            case PARAMETER -> parameters[graph.index(node)];
            case TABLE -> graph.table(node).at(values[graph.operand(node, 0)]);
            default -> op.apply(values[operand(node, 0)], values[operand(node, 1)], values[operand(node, 2)]);
        };
    }

    private int operand(int node, int position) {
        return graph.operand(node, Math.min(position, graph.op(node).arity() - 1));
    }

    private double drift(int node) {
        Op op = graph.op(node);
        if (op == Op.TIME) {
            return period;
        }
        if (op == Op.TABLE) {
            return tableRepeats.test(node) ? 0 : Double.NaN;
        }
        int a = operand(node, 0);
        int b = operand(node, 1);
        int c = operand(node, 2);
        if (repeats(a) && repeats(b) && repeats(c)) {
            return 0;
        }
        return switch (op) {
            case ADD -> sum(drifts[a], drifts[b]);
            case SUBTRACT -> sum(drifts[a], -drifts[b]);
            case NEGATE -> -drifts[a];
            case MULTIPLY ->
                graph.isFixed(a) ? scaled(b, values[a]) : graph.isFixed(b) ? scaled(a, values[b]) : Double.NaN;
            case DIVIDE ->
                graph.isFixed(b) ? scaled(a, 1 / values[b]) : graph.isFixed(a) && values[a] == 0 ? 0 : Double.NaN;
            case LESS, LESS_OR_EQUAL, EQUAL -> Double.isNaN(common(a, b)) ? Double.NaN : 0;
            case MIN, MAX -> common(a, b);
            case SELECT -> graph.isFixed(a) ? drifts[values[a] == 0 ? c : b] : repeats(a) ? common(b, c) : Double.NaN;
            case FLOOR -> whole(drifts[a]);
            default -> op.isSinusoid() && !Double.isNaN(whole(drifts[a] / (2 * Math.PI))) ? 0 : Double.NaN;
        };
    }

    private double scaled(int node, double factor) {
        return factor == 0 ? 0 : factor * drifts[node];
    }

    private double common(int a, int b) {
        return sum(drifts[a], -drifts[b]) == 0 ? drifts[a] : Double.NaN;
    }

    private static double sum(double a, double b) {
        return Math.abs(a + b) <= PERIOD_TOLERANCE * Math.abs(a) ? 0 : a + b;
    }

    private static double whole(double cycles) {
        return sum(cycles, -Math.rint(cycles)) == 0 ? Math.rint(cycles) : Double.NaN;
    }
}
