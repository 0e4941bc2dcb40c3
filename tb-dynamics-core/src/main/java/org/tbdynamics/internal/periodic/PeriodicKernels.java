package org.tbdynamics.internal.periodic;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.autodiff.DirectionalDerivative;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.model.proportions.Degrees;
import org.tbdynamics.internal.model.proportions.Homogeneity;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.UnreadCompartments;
import org.tbdynamics.internal.nextgeneration.DiseaseFreeFV;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.ode.OdeSystem;
import org.tbdynamics.internal.steadystate.FlowGraph;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The compiled systems of a periodic R0. Their first components are the <em>moving</em> compartments: the uninfected
 * that something reads, or none if their equations are free of the time and no jump sets them. Every other compartment
 * is a further parameter, after the model's own. Thread-safe.
 */
final class PeriodicKernels {
    final ResolvedModel structure;
    final int[] moving;
    final Pulses pulses;

    /** The times at which any rate is not smooth. */
    final Breakpoints breakpoints;

    /** Whether the moving compartments' equations and jumps are affine in them. */
    final boolean linear;

    private final InfectedSubsystem partition;
    private final BitSet empty;
    private final int[] touching;
    private final int parameters;
    private final boolean jumpsScale;
    private final Lazy<OdeSystem> diseaseFree = new Lazy<>(() -> system(() -> diseaseFreeNodes(false)));
    private final Lazy<OdeSystem> variational = new Lazy<>(() -> system(() -> diseaseFreeNodes(true)));

    private PeriodicKernels(InfectedSubsystem partition) {
        this.partition = partition;
        structure = partition.structure();
        empty = partition.empty();
        parameters = structure.vocabulary().parameters().size();
        pulses = new Pulses(structure, empty);
        touching = FlowGraph.touching(structure.edges(), empty).stream().toArray();
        BitSet unread = UnreadCompartments.of(structure).all();
        int[] read = Indexing.where(structure.size(), i -> !empty.get(i) && !unread.get(i));
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        breakpoints = new Breakpoints(graph, lowering.rates());
        int[] equations = Indexing.gather(uninfectedEquations(lowering), read);
        int[] jumped = withoutInfected(graph, jumpValues(lowering, i -> Arrays.binarySearch(read, i) >= 0));
        int[] values = jumpValues(lowering, i -> !unread.get(i));
        Degrees degrees = new Degrees(graph, values, i -> 1, i -> false);
        jumpsScale = Arrays.stream(values).allMatch(value -> degrees.has(value, 1));
        moving = jumped.length > 0 || Arrays.stream(equations).anyMatch(graph::onTime) ? read : new int[0];
        linear = graph.reach(NumberArrays.concat(equations, jumped)).stream().allMatch(node -> isAffine(graph, node));
    }

    static PeriodicKernels of(InfectedSubsystem partition) {
        return partition
                .structure()
                .derived(PeriodicKernels.class, partition.infected(), same -> new PeriodicKernels(partition));
    }

    /** Returns the moving compartments' equations when nobody is infected. */
    OdeSystem diseaseFree() {
        return diseaseFree.get();
    }

    /** Returns those equations, followed by the variational ones for one tangent vector. */
    OdeSystem variational() {
        return variational.get();
    }

    /**
     * Returns those equations, followed by y' = (x F - V) y in the form y = exp(g) u / w. Here w weighs the infected
     * compartments, and is 0 for those left out; the sum of u stays 1; and g, the last component, is the logarithm of
     * the growth. So nothing overflows, and no step is spent on following an exponential. The parameters after the
     * compartments are x, then w, then 1 / w.
     */
    OdeSystem infected(BitSet imports) {
        return structure.derived(
                OdeSystem.class,
                List.of(PeriodicKernels.class, partition.infected(), imports),
                same -> system(() -> infectedNodes(imports)));
    }

    /** Returns whether a multiple of any solution is a solution too. */
    boolean scalesWithPopulation(double[] values) {
        Homogeneity homogeneity = Homogeneity.of(structure, values);
        BitSet unread = UnreadCompartments.of(structure).all();
        return homogeneity.holds()
                && jumpsScale
                && IntStream.range(0, structure.size()).allMatch(i -> unread.get(i) || homogeneity.scales(i));
    }

    /** Returns a copy of a whole state, with the moving compartments taken from the start of a system's state. */
    double[] whole(double[] others, double[] packed) {
        double[] state = others.clone();
        for (int k = 0; k < moving.length; k++) {
            state[moving[k]] = packed[k];
        }
        return state;
    }

    private static OdeSystem system(Supplier<OdeSystem.Nodes> source) {
        return new OdeSystem(source, source.get().rates().size());
    }

    private OdeSystem.Nodes diseaseFreeNodes(boolean withTangent) {
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] rates = packed(graph, Indexing.gather(uninfectedEquations(lowering), moving));
        if (!withTangent) {
            return OdeSystem.Nodes.of(graph, rates);
        }
        int[] tangent = IntStream.range(moving.length, 2 * moving.length)
                .map(graph::state)
                .toArray();
        return OdeSystem.Nodes.of(
                graph,
                NumberArrays.concat(
                        rates, DirectionalDerivative.of(graph, rates, graph.states(moving.length), tangent)));
    }

    private OdeSystem.Nodes infectedNodes(BitSet imports) {
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] infected = partition.infected().stream().toArray();
        int count = infected.length;
        int x = parameters + structure.size();
        int[] rates = lowering.rates();
        IntPredicate infects = edge -> structure.edges().get(edge).infection();
        int[] gains = lowering.equations(rates, infects, edge -> false);
        int[] transfers = lowering.equations(rates, edge -> !infects.test(edge) && !imports.get(edge), edge -> true);
        int[] equations = Arrays.stream(infected)
                .map(i -> graph.add(graph.multiply(graph.parameter(x), gains[i]), transfers[i]))
                .toArray();
        int[] u = IntStream.range(0, count)
                .map(k -> graph.state(structure.size() + k))
                .toArray();
        int[] y = IntStream.range(0, count)
                .map(k -> graph.multiply(graph.parameter(x + 1 + count + k), u[k]))
                .toArray();
        int[] changes = DiseaseFreeFV.whenEmpty(
                graph,
                DirectionalDerivative.of(
                        graph,
                        equations,
                        Arrays.stream(infected).map(graph::state).toArray(),
                        y),
                empty);
        List<Integer> weighted = Lists.tabulate(count, k -> graph.multiply(graph.parameter(x + 1 + k), changes[k]));
        int growth = graph.divide(graph.sum(weighted), graph.sum(Lists.tabulate(count, k -> u[k])));
        int[] outputs = IntStream.rangeClosed(0, count)
                .map(k -> k == count ? growth : graph.subtract(weighted.get(k), graph.multiply(growth, u[k])))
                .toArray();
        int[] uninfected = Indexing.gather(uninfectedEquations(lowering), moving);
        return OdeSystem.Nodes.of(graph, packed(graph, NumberArrays.concat(uninfected, outputs)));
    }

    private int[] jumpValues(Lowering lowering, IntPredicate ofCompartment) {
        return lowering.lower(structure.jumps().stream()
                .flatMap(jump -> jump.values().entrySet().stream())
                .filter(set -> ofCompartment.test(set.getKey()))
                .map(Map.Entry::getValue)
                .toList());
    }

    private int[] uninfectedEquations(Lowering lowering) {
        IntPredicate stays = edge -> Arrays.binarySearch(touching, edge) < 0;
        return withoutInfected(lowering.graph(), lowering.equations(lowering.rates(), stays, stays));
    }

    private int[] withoutInfected(ExpressionDag graph, int[] nodes) {
        return graph.substitute(
                nodes, node -> graph.op(node) == Op.STATE && empty.get(graph.index(node)) ? graph.constant(0) : -1);
    }

    /** Numbers the moving compartments from 0, and any components beyond the model's after them. */
    private int[] packed(ExpressionDag graph, int[] nodes) {
        return graph.substitute(nodes, node -> {
            if (graph.op(node) != Op.STATE) {
                return -1;
            }
            int i = graph.index(node);
            int position =
                    i >= structure.size() ? moving.length + i - structure.size() : Arrays.binarySearch(moving, i);
            return position >= 0 ? graph.state(position) : graph.parameter(parameters + i);
        });
    }

    private static boolean isAffine(ExpressionDag graph, int node) {
        return !graph.onState(node)
                || switch (graph.op(node)) {
                    case STATE, ADD, SUBTRACT, NEGATE -> true;
                    case MULTIPLY -> !graph.operands(node).allMatch(graph::onState);
                    case DIVIDE -> !graph.onState(graph.operand(node, 1));
                    case SELECT -> !graph.onState(graph.operand(node, 0));
                    default -> false;
                };
    }
}
