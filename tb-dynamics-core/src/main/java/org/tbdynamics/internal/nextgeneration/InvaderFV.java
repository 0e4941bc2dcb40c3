package org.tbdynamics.internal.nextgeneration;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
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
 * The compiled F and V of an agent that is absent from a state in which others are present. F holds the infections of
 * those who do not carry it yet. An infection of a carrier by another agent only moves or removes a carrier, so it is
 * in V. Thread-safe.
 */
public final class InvaderFV {
    private final ResolvedModel structure;

    /** The compartment of each column: the absent, then the others. */
    private final int[] columns;

    private final int[] absent;
    private final Jacobian jacobian;

    private InvaderFV(ResolvedModel structure, BitSet siphon) {
        this.structure = structure;
        this.absent = siphon.stream().toArray();
        this.columns = NumberArrays.concat(absent, Indexing.where(structure.size(), i -> !siphon.get(i)));
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] rates = lowering.rates();
        List<ResolvedFlow> edges = structure.edges();
        BitSet infected = CompartmentRoles.of(structure).infected();
        IntPredicate isNew = k -> {
            ResolvedFlow edge = edges.get(k);
            return edge.drainsSource() && !siphon.get(edge.from()) && (edge.infection() || infected.get(edge.from()));
        };
        int[] gains = lowering.equations(rates, isNew, k -> false);
        int[] transfers = lowering.equations(rates, isNew.negate(), k -> true);
        jacobian = Jacobian.compile(
                graph,
                IntStream.concat(
                                siphon.stream().map(i -> gains[i]),
                                siphon.stream().map(i -> graph.negate(transfers[i])))
                        .toArray(),
                IntStream.of(columns).map(graph::state).toArray(),
                entries -> DiseaseFreeFV.whenEmpty(graph, entries, siphon));
    }

    /** Returns the matrices for an {@linkplain Agents.Agent#siphon agent's siphon}. */
    public static InvaderFV of(ResolvedModel structure, BitSet siphon) {
        return structure.derived(InvaderFV.class, siphon, same -> new InvaderFV(structure, siphon));
    }

    /**
     * Returns the spectral radius of F V^-1 among some of the absent compartments.
     *
     * @param dilution a further rate of loss for each compartment, such as the growth of the population
     */
    public double radius(double[] parameters, double[] state, BitSet among, IntToDoubleFunction dilution) {
        CsrMatrix both = jacobian.expand(jacobian.program().bind(parameters).evaluate(0, state), columns.length);
        int size = absent.length;
        List<String> names = structure.compartments();
        both.forEach((row, column, value) -> {
            if (column >= size) {
                throw Exceptions.notApplicable("there is no invasion number: the flows into "
                        + names.get(absent[row % size]) + " depend on " + names.get(columns[column])
                        + " even while the invader is absent");
            }
        });
        int[] kept = Indexing.where(size, k -> among.get(absent[k]));
        CsrMatrix.Builder diagonal = new CsrMatrix.Builder(kept.length, kept.length);
        for (int k = 0; k < kept.length; k++) {
            diagonal.add(k, dilution.applyAsDouble(absent[kept[k]]));
            diagonal.endRow();
        }
        return new NextGenerationMatrix(
                        structure.vocabulary().compartments(among),
                        both.block(0, size, size).principal(kept),
                        both.block(size, size, size).principal(kept).plus(1, diagonal.build()))
                .radius();
    }
}
