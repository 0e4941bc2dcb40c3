package org.tbdynamics.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.autodiff.VectorJacobianProduct;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;

/**
 * The second derivatives, by the state and the controls, of a weighted sum of the rates and of one of the ends of
 * {@link ControlKernels}. The weights follow the controls in the input.
 */
record Hessians(Jacobian rates, Jacobian ends) {
    static Hessians of(Problem problem) {
        return problem.structure().derived(Hessians.class, problem.key(), same -> {
            ControlKernels.Nodes nodes = new ControlKernels.Nodes(problem);
            return new Hessians(
                    compile(nodes.graph, nodes.rates, nodes.inputs), compile(nodes.graph, nodes.ends, nodes.inputs));
        });
    }

    /**
     * Builds the gradient of the weighted sum as {@link VectorJacobianProduct} computes it, and differentiates that.
     */
    private static Jacobian compile(ExpressionDag graph, int[] outputs, int[] inputs) {
        List<Integer> entries = new ArrayList<>();
        Jacobian first = Jacobian.compile(graph, outputs, inputs, nodes -> {
            Arrays.stream(nodes).filter(node -> !graph.is(node, 0)).forEach(entries::add);
            return nodes;
        });
        int hubs = first.hubs();
        int[] gradient = new int[inputs.length + hubs];
        Arrays.fill(gradient, graph.constant(0));
        for (int row = hubs + outputs.length - 1; row >= 0; row--) {
            int weight = row < hubs ? gradient[inputs.length + row] : graph.state(inputs.length + row - hubs);
            for (int entry = first.start(row); entry < first.start(row + 1); entry++) {
                int column = first.column(entry);
                gradient[column] = graph.add(gradient[column], graph.multiply(weight, entries.get(entry)));
            }
        }
        return Jacobian.compile(graph, Arrays.copyOf(gradient, inputs.length), inputs);
    }
}
