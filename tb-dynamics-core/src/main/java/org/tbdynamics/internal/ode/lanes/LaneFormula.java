package org.tbdynamics.internal.ode.lanes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.codegen.LaneProgram;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Model;

/** An expression of a model, for many runs at once. Thread-safe. */
final class LaneFormula {
    // The rows: these two, the compartments that are read, the parameters that are, and what is computed on the way.
    private static final int RESULT = 0;
    private static final int TIME = 1;
    private static final int INPUTS = 2;

    private final int[] compartments;
    private final int[] parameters;
    private final LaneProgram program;

    private LaneFormula(ResolvedModel structure, Expression expression) {
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int root = lowering.lower(structure.require(expression));
        compartments = indices(graph, root, Op.STATE);
        parameters = indices(graph, root, Op.PARAMETER);
        int firstParameter = INPUTS + compartments.length;
        program = LaneProgram.exact(
                graph,
                new int[] {root},
                node -> switch (graph.op(node)) {
                    case TIME -> TIME;
                    case STATE -> INPUTS + Arrays.binarySearch(compartments, graph.index(node));
                    case PARAMETER -> firstParameter + Arrays.binarySearch(parameters, graph.index(node));
                    default -> -1;
                },
                new int[] {RESULT},
                firstParameter + parameters.length);
    }

    static LaneFormula of(ResolvedModel structure, Expression expression) {
        return structure.derived(LaneFormula.class, expression, same -> new LaneFormula(structure, expression));
    }

    /** Returns the compartments that it reads. */
    IntStream compartments() {
        return Arrays.stream(compartments);
    }

    Bound bind(List<Model> models) {
        return new Bound(models);
    }

    private static int[] indices(ExpressionDag graph, int root, Op kind) {
        return graph.reach(root).stream()
                .filter(node -> graph.op(node) == kind)
                .map(graph::index)
                .sorted()
                .toArray();
    }

    /** The formula at the parameters of some runs. For one thread. */
    final class Bound {
        private final double[][] rows = new double[program.rows()][];
        private final int count;

        private Bound(List<Model> models) {
            count = models.size();
            rows[TIME] = new double[count];
            int first = INPUTS + compartments.length;
            for (int row = first; row < rows.length; row++) {
                rows[row] = new double[count];
            }
            for (int k = 0; k < parameters.length; k++) {
                for (int run = 0; run < count; run++) {
                    rows[first + k][run] = Internals.parameters(models.get(run))[parameters[k]];
                }
            }
        }

        /** Returns the value in each run, from a row for each compartment. */
        double[] at(double time, double[][] state) {
            rows[RESULT] = new double[count];
            Arrays.fill(rows[TIME], time);
            for (int k = 0; k < compartments.length; k++) {
                rows[INPUTS + k] = state[compartments[k]];
            }
            program.run(rows, count);
            return rows[RESULT];
        }
    }
}
