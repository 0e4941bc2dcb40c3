package org.tbdynamics.stochastic;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.compiler.interval.IncrementalIntervalEvaluator;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.kernels.GuardKernel;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;

/** A model's flows as events that each move one unit, with all that is compiled for them. Thread-safe. */
final class ReactionNetwork {
    final ResolvedModel structure;
    final int[] from;
    final int[] to;

    /** The flows that take units out of their destination while their rate is negative. */
    final boolean[] reversible;

    final Program rates;
    final GuardKernel monitor;

    /** Bounds the rate of each flow, and then the value of each of the monitor's checks. */
    final IncrementalIntervalEvaluator.Plan bounds;

    final Breakpoints breakpoints;
    final int[] timedFlows;
    final BitSet timedChecks = new BitSet();

    private ReactionNetwork(ResolvedModel structure) {
        this.structure = structure;
        from = structure.edges().stream().mapToInt(ResolvedFlow::from).toArray();
        to = structure.edges().stream().mapToInt(ResolvedFlow::to).toArray();
        reversible = new boolean[from.length];
        structure.reversibleInflows().stream().forEach(flow -> reversible[flow] = true);
        rates = Kernels.of(structure).flowRates();
        monitor = GuardKernel.of(structure);
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] flows = lowering.rates();
        int[] checks = lowering.lower(
                monitor.checks().stream().map(RangeConstraint::value).toList());
        int[] both = NumberArrays.concat(flows, checks);
        bounds = new IncrementalIntervalEvaluator.Plan(graph, both, structure.size());
        breakpoints = new Breakpoints(graph, both);
        timedFlows = Indexing.where(flows.length, i -> graph.onTime(flows[i]));
        IntStream.range(0, checks.length).filter(i -> graph.onTime(checks[i])).forEach(timedChecks::set);
    }

    static ReactionNetwork of(Model model) {
        return Internals.structure(model).derived(ReactionNetwork.class, ReactionNetwork::new);
    }

    int flows() {
        return from.length;
    }

    boolean isTimed() {
        return timedFlows.length > 0 || !timedChecks.isEmpty();
    }

    /** Returns whether a check is sure to pass within some bounds. */
    boolean settles(IncrementalIntervalEvaluator enclosure, int check) {
        RangeConstraint range = monitor.checks().get(check);
        return range.ofMean()
                || (range.admits(enclosure.low(flows() + check)) && range.admits(enclosure.high(flows() + check)));
    }

    /** Throws if a start breaks what the mean must keep, such as a demography's sizes. Runs may then stray from it. */
    void requireOnCourse(double[] parameters, double time, double[] start) {
        for (RangeConstraint check : Lists.filter(monitor.checks(), RangeConstraint::ofMean)) {
            double value = Formula.of(structure, check.value()).evaluate(parameters, time, start);
            check.failure(structure, value, RangeConstraint.ROUNDING, parameters, time, start)
                    .ifPresent(problem -> {
                        throw new TbDynamicsException("at t = " + Numbers.brief(time) + ", " + problem);
                    });
        }
    }

    String name(int flow) {
        return structure.edges().get(flow).name();
    }
}
