package org.tbdynamics.internal.model.proportions;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.model.resolved.ResolvedModel;

/**
 * The degrees of homogeneity of some nodes of a graph. A node has degree d if multiplying each compartment by c to its
 * own degree multiplies the node by c^d, for every c > 0. The degrees are read from the form of the nodes, so one that
 * is found holds at all states and parameter values.
 */
public final class Degrees {
    /** The degree of what is not known to be homogeneous. */
    static final double NONE = Double.NaN;

    /** The degree of 0, which is homogeneous of every degree. */
    private static final double ANY = Double.NEGATIVE_INFINITY;

    /** What rounding may leave of exponents that cancel, such as 0.7 + 0.3 - 1. */
    private static final double ROUNDING = 1e-14;

    private final ExpressionDag graph;
    private final double[] degrees;

    /**
     * Finds the degrees of some nodes.
     *
     * @param ofCompartment the degree of each compartment
     * @param isZero the parameters that are known to be 0
     */
    public Degrees(ExpressionDag graph, int[] nodes, IntToDoubleFunction ofCompartment, IntPredicate isZero) {
        this.graph = graph;
        this.degrees = new double[graph.size()];
        graph.reach(nodes).stream()
                .forEach(node -> degrees[node] = switch (graph.op(node)) {
                    case CONSTANT -> graph.is(node, 0) ? ANY : 0;
                    case PARAMETER -> isZero.test(graph.index(node)) ? ANY : 0;
                    case STATE -> ofCompartment.applyAsDouble(graph.index(node));
                    case TIME -> 0;
                    default -> ofOperation(node);
                });
    }

    /** Returns whether one of the nodes is homogeneous of a degree. */
    public boolean has(int node, double degree) {
        return degrees[node] == ANY || Math.abs(degrees[node] - degree) <= ROUNDING;
    }

    private double ofOperation(int node) {
        Op op = graph.op(node);
        int first = graph.operand(node, 0);
        double a = degrees[first];
        double b = op.arity() > 1 ? degrees[graph.operand(node, 1)] : NONE;
        return switch (op) {
            case ADD, SUBTRACT, MIN, MAX -> common(a, b);
            case NEGATE, ABS -> a;
            case MULTIPLY -> a == ANY || b == ANY ? ANY : a + b;
            case DIVIDE -> b == ANY ? NONE : a == ANY ? ANY : a - b;
            case PER_HEAD -> a == ANY ? ANY : -a;
            case SQRT -> a / 2;
            case POWER -> ofPower(first, graph.operand(node, 1));
            case LESS, LESS_OR_EQUAL, EQUAL ->
                Double.isNaN(common(compared(first), compared(graph.operand(node, 1)))) ? NONE : 0;
            case SELECT -> Double.isNaN(a) ? NONE : common(b, degrees[graph.operand(node, 2)]);
            default -> graph.operands(node).allMatch(operand -> has(operand, 0)) ? 0 : NONE;
        };
    }

    /** Whether a compartment is empty does not depend on the scale. */
    private double compared(int node) {
        return graph.is(node, ResolvedModel.EMPTY) ? ANY : degrees[node];
    }

    private double ofPower(int base, int exponent) {
        if (has(base, 0)) {
            return has(exponent, 0) ? 0 : NONE;
        }
        return graph.op(exponent) == Op.CONSTANT ? degrees[base] * graph.value(exponent) : NONE;
    }

    private static double common(double a, double b) {
        return a == ANY ? b : b == ANY || Math.abs(a - b) <= ROUNDING ? a : NONE;
    }
}
