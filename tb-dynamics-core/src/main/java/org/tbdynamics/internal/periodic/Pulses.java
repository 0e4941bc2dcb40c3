package org.tbdynamics.internal.periodic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedJump;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.UnreadCompartments;
import org.tbdynamics.internal.nextgeneration.DiseaseFreeFV;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/** The jumps of a periodic model: when they are made, and what they do to a disease-free state. Thread-safe. */
final class Pulses {
    /**
     * The period is searched this fraction of its length late, so that a jump at its ends is found once, whichever way
     * its time is rounded.
     */
    private static final double DELAY = 3.7e-8;

    /** The jumps made at one time. */
    record Pulse(double time, BitSet jumps) {}

    /** The whole state after a pulse, and its derivatives by the state before. */
    static final class Effect {
        final double[] state;
        final DMatrixRMaj derivatives;

        private Effect(double[] state, DMatrixRMaj derivatives) {
            this.state = state;
            this.derivatives = derivatives;
        }
    }

    private final ResolvedModel structure;
    private final BitSet empty;
    private final List<ResolvedJump> jumps;
    private final Program conditions;
    private final Breakpoints breakpoints;
    private final List<int[]> targets = new ArrayList<>();
    private final List<Program> values = new ArrayList<>();
    private final List<Jacobian> derivatives = new ArrayList<>();

    Pulses(ResolvedModel structure, BitSet empty) {
        this.structure = structure;
        this.empty = empty;
        jumps = thatMatter(structure);
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] roots = lowering.lower(Lists.map(jumps, ResolvedJump::condition));
        conditions = Program.interpret(graph, roots);
        breakpoints = new Breakpoints(graph, roots);
        BitSet unread = UnreadCompartments.of(structure).all();
        for (ResolvedJump jump : jumps) {
            List<Map.Entry<Integer, Expression>> sets =
                    Lists.filter(jump.values().entrySet(), set -> !unread.get(set.getKey()));
            int[] nodes = lowering.lower(Lists.map(sets, Map.Entry::getValue));
            targets.add(sets.stream().mapToInt(Map.Entry::getKey).toArray());
            values.add(Program.interpret(graph, nodes));
            derivatives.add(Jacobian.compile(
                    graph,
                    nodes,
                    graph.states(structure.size()),
                    entries -> DiseaseFreeFV.whenEmpty(graph, entries, empty)));
        }
    }

    /** Returns the jumps that change more than counters. */
    static List<ResolvedJump> thatMatter(ResolvedModel structure) {
        BitSet unread = UnreadCompartments.of(structure).all();
        return Lists.filter(
                structure.jumps(), jump -> !jump.values().keySet().stream().allMatch(unread::get));
    }

    /** Returns the pulses after the start of a period, up to and at its end. The last may be a little late. */
    List<Pulse> within(Cycle cycle, double[] parameters) {
        List<Pulse> pulses = new ArrayList<>();
        if (jumps.isEmpty()) {
            return pulses;
        }
        double from = cycle.start() + DELAY * cycle.period();
        double until = from + cycle.period();
        double[] times = DoubleStream.concat(
                        DoubleStream.of(from, until), Arrays.stream(breakpoints.between(from, until, parameters)))
                .sorted()
                .toArray();
        Evaluator truths = conditions.bind(parameters);
        BitSet before = holding(truths, from);
        for (int i = 0; i + 1 < times.length; i++) {
            // A jump on t >= 1 comes before one on t > 1, as it does in a simulation.
            for (double probe : new double[] {times[i], times[i] + (times[i + 1] - times[i]) / 2}) {
                BitSet now = holding(truths, probe);
                BitSet risen = Indexing.difference(now, before);
                if (!risen.isEmpty()) {
                    pulses.add(new Pulse(probe == times[i] ? probe : Math.nextUp(times[i]), risen));
                }
                before = now;
            }
        }
        return pulses;
    }

    /** Names a pulse for a message. */
    String describe(Pulse pulse) {
        return "the jump "
                + Names.list(pulse.jumps.stream()
                        .mapToObj(j -> "'" + jumps.get(j).name() + "'")
                        .toList());
    }

    /** Makes a pulse at a whole disease-free state, or throws if what it gives is not one. */
    Effect apply(Pulse pulse, double[] parameters, double[] before) {
        int size = before.length;
        double[] after = before.clone();
        DMatrixRMaj total = CommonOps_DDRM.identity(size);
        double floor = -Propagator.NOISE * Arrays.stream(before).max().orElseThrow();
        for (int j : pulse.jumps.stream().toArray()) {
            boolean inTurn = jumps.get(j).inTurn();
            double[] seen = inTurn ? after.clone() : before;
            DMatrixRMaj chain = inTurn ? total.copy() : CommonOps_DDRM.identity(size);
            double[] found = values.get(j).bind(parameters).evaluate(pulse.time, seen);
            Jacobian jacobian = derivatives.get(j);
            DMatrixRMaj rows = CommonOps_DDRM.mult(
                    jacobian.expand(jacobian.program().bind(parameters).evaluate(pulse.time, seen), size)
                            .toDense(),
                    chain,
                    null);
            int[] set = targets.get(j);
            for (int k = 0; k < set.length; k++) {
                if (empty.get(set[k]) ? found[k] != 0 : !(found[k] >= floor && Double.isFinite(found[k]))) {
                    throw Exceptions.notApplicable("there is no periodic disease-free state: the jump '"
                            + jumps.get(j).name() + "' sets "
                            + structure.compartments().get(set[k]) + " to "
                            + Numbers.brief(found[k]) + " when nobody is infected");
                }
                after[set[k]] = found[k];
                System.arraycopy(rows.data, k * size, total.data, set[k] * size, size);
            }
        }
        return new Effect(after, total);
    }

    private BitSet holding(Evaluator truths, double time) {
        double[] found = truths.evaluate(time, new double[0]);
        return Indexing.setOf(found.length, i -> found[i] != 0);
    }
}
