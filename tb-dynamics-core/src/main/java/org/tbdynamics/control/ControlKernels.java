package org.tbdynamics.control;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * A control problem compiled, with the controls as further components of the state. The <em>rates</em> are the model's
 * equations, what each total adds up, and then the running cost; the <em>ends</em> are the excess over each limit and
 * then the terminal cost. The <em>terms</em> are those of {@link LimitTerms}.
 */
record ControlKernels(
        Program rates,
        Jacobian rateJacobian,
        Program ends,
        Jacobian endJacobian,
        Program terms,
        Equalities equalities,
        DivisionGuards guards,
        Breakpoints breakpoints,
        boolean hasFractionalPower) {
    /** The problem lowered into a new expression graph. */
    static final class Nodes {
        final ExpressionDag graph;
        final int[] inputs;
        final int[] rates;
        final int[] ends;

        Nodes(Problem problem) {
            ResolvedModel structure = problem.structure();
            Lowering lowering = new Lowering(structure);
            graph = lowering.graph();
            inputs = graph.states(problem.size() + problem.controls().size());
            List<Integer> parameters = Lists.map(problem.names(), structure.vocabulary()::parameter);
            IntUnaryOperator asInput = node -> graph.op(node) == Op.PARAMETER && parameters.contains(graph.index(node))
                    ? inputs[problem.size() + parameters.indexOf(graph.index(node))]
                    : -1;
            List<Expression> integrands = Lists.append(Lists.map(problem.totals(), Limit::left), problem.running());
            rates = graph.substitute(NumberArrays.concat(lowering.equations(), lowering.lower(integrands)), asInput);
            IntStream.Builder lowered = IntStream.builder();
            int total = structure.size();
            for (Limit limit : problem.limits()) {
                if (limit.kind() == Limit.Kind.TOTAL) {
                    int sum = inputs[total++];
                    int amount = lowering.lower(limit.right());
                    lowered.add(limit.isUpper() ? graph.subtract(sum, amount) : graph.subtract(amount, sum));
                } else {
                    lowered.add(lowering.lower(limit.excess()));
                }
            }
            ends = graph.substitute(
                    lowered.add(lowering.lower(problem.terminal())).build().toArray(), asInput);
        }
    }

    static ControlKernels of(Problem problem) {
        return problem.structure().derived(ControlKernels.class, problem.key(), same -> compile(problem));
    }

    private static ControlKernels compile(Problem problem) {
        Nodes nodes = new Nodes(problem);
        ExpressionDag graph = nodes.graph;
        int[] inputs = nodes.inputs;
        int[] rates = nodes.rates;
        int[] ends = nodes.ends;
        int[] all = NumberArrays.concat(rates, ends);
        DivisionGuards guards = new DivisionGuards(graph, all, problem.size());
        int[] excesses = Arrays.copyOf(ends, ends.length - 1);
        Equalities equalities = new Equalities(graph, excesses);
        return new ControlKernels(
                Program.compile(graph, rates),
                Jacobian.compile(graph, rates, inputs),
                Program.compile(graph, ends),
                Jacobian.compile(graph, ends, inputs),
                Program.compile(graph, LimitTerms.of(graph, excesses)),
                equalities,
                guards,
                new Breakpoints(
                        graph,
                        NumberArrays.concat(all, equalities.crossings(graph).toArray())),
                graph.reach(all).stream().anyMatch(node -> isFractionalPower(graph, node)));
    }

    private static boolean isFractionalPower(ExpressionDag graph, int node) {
        if (graph.op(node) == Op.POWER && graph.op(graph.operand(node, 1)) == Op.CONSTANT) {
            return graph.onState(node) && graph.value(graph.operand(node, 1)) % 1 != 0;
        }
        return graph.onState(node) && (graph.op(node) == Op.POWER || graph.op(node) == Op.SQRT);
    }
}
