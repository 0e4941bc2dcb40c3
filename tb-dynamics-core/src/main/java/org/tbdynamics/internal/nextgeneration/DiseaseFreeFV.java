package org.tbdynamics.internal.nextgeneration;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The compiled F and V of van den Driessche and Watmough, 2002, "Reproduction numbers and sub-threshold endemic
 * equilibria for compartmental models of disease transmission": the derivatives, at the disease-free state, of the new
 * infections into each infected compartment and of its net losses by all other flows. Thread-safe.
 */
public final class DiseaseFreeFV {
    /** Conditions see this many infected, so that {@code if(I > 0, ..)} takes the branch of an invasion. */
    public static final double FEW = 1e-100;

    /** A rate below this may be due to the {@link #FEW} alone, even under a square root. */
    static final double NEGLIGIBLE = 1e-40;

    private final ResolvedModel structure;
    private final int[] infected;

    /** The compartment of each column: the infected, then those that are not empty. */
    private final int[] columns;

    private final boolean ignoresImports;
    private final Jacobian jacobian;

    DiseaseFreeFV(InfectedSubsystem partition, BitSet imports) {
        this.structure = partition.structure();
        this.infected = partition.infected().stream().toArray();
        BitSet empty = partition.empty();
        this.columns = NumberArrays.concat(infected, Indexing.where(structure.size(), i -> !empty.get(i)));
        this.ignoresImports = !imports.isEmpty();
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] rates = lowering.rates();
        IntPredicate infects = edge -> structure.edges().get(edge).infection();
        int[] gains = lowering.equations(rates, infects, edge -> false);
        int[] transfers = lowering.equations(rates, edge -> !infects.test(edge) && !imports.get(edge), edge -> true);
        int[] outputs = IntStream.concat(
                        Arrays.stream(infected).map(i -> gains[i]),
                        Arrays.stream(infected).map(i -> graph.negate(transfers[i])))
                .toArray();
        int[] variables = Arrays.stream(columns).map(graph::state).toArray();
        jacobian = Jacobian.compile(graph, outputs, variables, entries -> whenEmpty(graph, entries, empty));
    }

    /** Returns the compiled derivatives. */
    public Jacobian jacobian() {
        return jacobian;
    }

    /** Returns F and V at a disease-free state. */
    public NextGenerationMatrix at(double[] parameters, double[] diseaseFree, List<String> names) {
        return at(parameters, 0, diseaseFree, names);
    }

    /** Returns F and V at a time, and at the disease-free state of that time. */
    public NextGenerationMatrix at(double[] parameters, double time, double[] diseaseFree, List<String> names) {
        CsrMatrix both =
                jacobian.expand(jacobian.program().bind(parameters).evaluate(time, diseaseFree), jacobian.variables());
        int size = infected.length;
        both.forEach((row, column, value) -> {
            if (column >= size && !ignoresImports && Double.isFinite(value)) {
                throw Exceptions.notApplicable("the flows into " + names.get(row % size) + " depend on "
                        + structure.compartments().get(columns[column])
                        + ", which is not among the infected compartments;"
                        + " name them all with infected(..)");
            }
        });
        return new NextGenerationMatrix(names, both.block(0, size, size), both.block(size, size, size));
    }

    /** Returns the blocks that K has unless some rate is zero. */
    public List<int[]> possibleCycles() {
        double[] ones = new double[jacobian.program().outputs()];
        Arrays.fill(ones, 1);
        int size = infected.length;
        CsrMatrix both = jacobian.expand(ones, size);
        return IrreducibleBlocks.of(both.block(0, size, size), both.block(size, size, size));
    }

    /**
     * Rewrites some nodes for a state in which some compartments are empty, with conditions decided as if they held a
     * few.
     */
    public static int[] whenEmpty(ExpressionDag graph, int[] entries, BitSet empty) {
        return StateSubstitution.withConditionsAt(
                graph,
                entries,
                i -> empty.get(i) ? graph.constant(FEW) : -1,
                i -> empty.get(i) ? graph.constant(0) : -1);
    }

    /** Compiles the derivatives of some flows' rates by the infected compartments, {@link #whenEmpty when empty}. */
    static Jacobian ofFlows(InfectedSubsystem partition, List<ResolvedFlow> edges) {
        Lowering lowering = new Lowering(partition.structure());
        ExpressionDag graph = lowering.graph();
        int[] rates = lowering.lower(edges.stream().map(ResolvedFlow::rate).toList());
        int[] variables = partition.infected().stream().map(graph::state).toArray();
        return Jacobian.compile(graph, rates, variables, entries -> whenEmpty(graph, entries, partition.empty()));
    }
}
