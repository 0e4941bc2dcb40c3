package org.tbdynamics.control;

import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.autodiff.ReverseAd;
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

    /** Differentiates the gradient of the weighted sum. */
    private static Jacobian compile(ExpressionDag graph, int[] outputs, int[] inputs) {
        int[] weights = IntStream.range(inputs.length, inputs.length + outputs.length)
                .map(graph::state)
                .toArray();
        return Jacobian.compile(graph, ReverseAd.of(graph, outputs, weights, inputs), inputs);
    }
}
