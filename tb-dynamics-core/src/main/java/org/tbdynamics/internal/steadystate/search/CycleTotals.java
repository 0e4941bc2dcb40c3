package org.tbdynamics.internal.steadystate.search;

import java.util.List;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.RoundingScale;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.FlowGraph;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;

/**
 * The rate of change of the total of each strongly connected set of compartments. A fast cycle can make births and
 * deaths round to nothing in the equation of every member, but it does not appear in that of their total. Thread-safe.
 */
final class CycleTotals {
    /** Loose, since a true equilibrium is found only to the rounding error of the fast flows. */
    private static final double MAX_RELATIVE_CHANGE = 1e-4;

    private final ResolvedModel structure;
    private final int count;

    /** For each compartment, the number of its set from 1, or 0 if it is on no cycle. */
    private final int[] cycles;

    /** The magnitude of the terms of each flow. */
    private final Lazy<Program> magnitudes = new Lazy<>(this::compileMagnitudes);

    private CycleTotals(ResolvedModel structure) {
        this.structure = structure;
        List<int[]> sets = Lists.filter(
                FlowGraph.transfers(structure.size(), structure.edges()).components(), members -> members.length > 1);
        count = sets.size();
        cycles = new int[structure.size()];
        for (int k = 0; k < count; k++) {
            for (int member : sets.get(k)) {
                cycles[member] = k + 1;
            }
        }
    }

    static CycleTotals of(ResolvedModel structure) {
        return structure.derived(CycleTotals.class, CycleTotals::new);
    }

    /** Returns whether as many enter each set as leave it. */
    boolean areSteady(double[] parameters, double[] state) {
        if (count == 0) {
            return true;
        }
        double[] rates = Kernels.of(structure).flowRates().bind(parameters).evaluate(0, state);
        // The magnitudes are needed only for a flow whose own terms cancel, such as logistic growth.
        return cancel(rates, rates)
                || cancel(rates, magnitudes.get().bind(parameters).evaluate(0, state));
    }

    private boolean cancel(double[] rates, double[] sizes) {
        double[] changes = new double[count + 1];
        double[] terms = new double[count + 1];
        for (int flow = 0; flow < rates.length; flow++) {
            ResolvedFlow edge = structure.edges().get(flow);
            int from = edge.from() == ResolvedFlow.OUTSIDE ? 0 : cycles[edge.from()];
            int to = edge.to() == ResolvedFlow.OUTSIDE ? 0 : cycles[edge.to()];
            if (from != to) {
                changes[from] -= rates[flow];
                changes[to] += rates[flow];
                terms[from] += Math.abs(sizes[flow]);
                terms[to] += Math.abs(sizes[flow]);
            }
        }
        return IntStream.rangeClosed(1, count).noneMatch(k -> Math.abs(changes[k]) > MAX_RELATIVE_CHANGE * terms[k]);
    }

    private Program compileMagnitudes() {
        Lowering lowering = new Lowering(structure);
        return Program.compile(lowering.graph(), RoundingScale.of(lowering.graph(), lowering.rates()));
    }
}
