package org.tbdynamics.internal.steadystate.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.OdeSystem;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.EquilibriumSensitivity;
import org.tbdynamics.internal.steadystate.SteadyStateSolver;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Finds where the compartments that were left out settle while the rest of a model is at equilibrium. They are solved
 * one strongly connected block at a time, each after those that it reads. Thread-safe.
 */
final class UnreadSubsystem {
    /** Some compartments that read each other. To their equations, all other compartments are further parameters. */
    private final class Block {
        final int[] members;
        final Lazy<OdeSystem> system = new Lazy<>(() -> new OdeSystem(this::equations, size()));

        Block(int[] members) {
            this.members = members;
        }

        int size() {
            return members.length;
        }

        /** Returns whether its rate of change does not depend on its value, as a counter's does not. */
        boolean accumulates() {
            return size() == 1 && reads.successors(members[0]).noneMatch(i -> i == members[0]);
        }

        VectorField field(double[] parameters, double[] state) {
            return new VectorField(
                    system.get(),
                    DoubleStream.concat(Arrays.stream(parameters), Arrays.stream(state))
                            .toArray());
        }

        List<int[]> groups() {
            return List.of(IntStream.range(0, size()).toArray());
        }

        private OdeSystem.Nodes equations() {
            Lowering lowering = new Lowering(structure);
            ExpressionDag graph = lowering.graph();
            int parameters = structure.vocabulary().parameters().size();
            return OdeSystem.Nodes.of(graph, graph.substitute(Indexing.gather(lowering.equations(), members), node -> {
                if (graph.op(node) != Op.STATE) {
                    return -1;
                }
                int own = Arrays.binarySearch(members, graph.index(node));
                return own >= 0 ? graph.state(own) : graph.parameter(parameters + graph.index(node));
            }));
        }
    }

    private final ResolvedModel structure;
    private final Digraph reads;
    private final List<Block> blocks;
    private final Program rates;

    /** The compartments whose rates depend on the time, or that jump. */
    private final BitSet forced = new BitSet();

    private UnreadSubsystem(ResolvedModel structure) {
        this.structure = structure;
        BitSet unread = Restriction.of(structure).unread;
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] equations = lowering.equations();
        List<int[]> arcs = new ArrayList<>();
        unread.stream().forEach(i -> {
            forced.set(i, graph.onTime(equations[i]));
            graph.reach(equations[i]).stream()
                    .filter(node -> graph.op(node) == Op.STATE && unread.get(graph.index(node)))
                    .forEach(node -> arcs.add(new int[] {i, graph.index(node)}));
        });
        structure.jumps().forEach(jump -> jump.values().keySet().forEach(forced::set));
        reads = Digraph.ofArcs(structure.size(), arcs);
        blocks = reads.components().stream()
                .filter(members -> unread.get(members[0]))
                .map(Block::new)
                .toList();
        rates = Program.adaptive(graph, equations);
    }

    static UnreadSubsystem of(ResolvedModel structure) {
        return structure.derived(UnreadSubsystem.class, UnreadSubsystem::new);
    }

    boolean isAutonomous() {
        return forced.isEmpty();
    }

    /**
     * Moves the compartments that were left out from their values in a state to their equilibrium, and returns those
     * that have none, which stay as they were.
     */
    BitSet settle(double[] parameters, double[] state) {
        BitSet unsettled = new BitSet();
        for (Block block : blocks) {
            if (!isDriven(block, unsettled) && !block.accumulates()) {
                double[] values = equilibrium(block, parameters, state);
                for (int k = 0; k < block.size(); k++) {
                    if (values == null) {
                        unsettled.set(block.members[k]);
                    } else {
                        state[block.members[k]] = values[k];
                    }
                }
            } else if (isDriven(block, unsettled) || rates.bind(parameters).evaluate(0, state)[block.members[0]] != 0) {
                Arrays.stream(block.members).forEach(unsettled::set);
            }
        }
        return unsettled;
    }

    /**
     * Completes the derivative of a settled state.
     *
     * @param parameter the index of the parameter that changes, or -1 if only the initial state does
     * @param change the derivative of the equilibrium for the compartments that were kept, and that of the initial
     *     state for the others; those that settle are overwritten
     */
    void differentiate(double[] parameters, double[] state, BitSet unsettled, int parameter, double[] change) {
        List<Block> settled = blocks.stream()
                .filter(block -> !block.accumulates() && !unsettled.get(block.members[0]))
                .toList();
        if (settled.isEmpty()) {
            return;
        }
        CsrMatrix byState = new VectorField(Kernels.of(structure).system(), parameters).jacobian(state);
        Jacobian compiled = Kernels.of(structure).byParameter();
        CsrMatrix byParameter =
                compiled.expand(compiled.program().bind(parameters).evaluate(0, state), parameters.length);
        for (Block block : settled) {
            int[] members = block.members;
            double[] ofStart = Indexing.gather(change, members);
            Arrays.stream(members).forEach(i -> change[i] = 0);
            double[] forcing = NumberArrays.tabulate(
                    members.length,
                    k -> byState.dot(members[k], change)
                            + (parameter < 0 ? 0 : byParameter.get(members[k], parameter)));
            double largest =
                    Arrays.stream(Indexing.gather(state, members)).max().orElseThrow();
            ConservationLaws laws = new ConservationLaws(
                    block.field(parameters, state),
                    NumberArrays.tabulate(members.length, k -> largest > 0 ? largest : 1),
                    block.groups());
            double[] found = new EquilibriumSensitivity(byState.principal(members), laws).of(forcing, ofStart);
            for (int k = 0; k < members.length; k++) {
                change[members[k]] = found[k];
            }
        }
    }

    /** Returns whether a block follows the time, or something that never settles. */
    private boolean isDriven(Block block, BitSet unsettled) {
        return Arrays.stream(block.members)
                .anyMatch(i -> forced.get(i) || reads.successors(i).anyMatch(unsettled::get));
    }

    private static double @Nullable [] equilibrium(Block block, double[] parameters, double[] state) {
        VectorField field = block.field(parameters, state);
        double[] linear = SteadyStateSolver.solveLinear(field);
        try {
            return linear != null
                    ? linear
                    : new SteadyStateSolver(field, Indexing.gather(state, block.members), block.groups())
                            .find(Exceptions::notApplicable);
        } catch (TbDynamicsException e) {
            Interruption.check("the search for equilibria");
            return null;
        }
    }
}
