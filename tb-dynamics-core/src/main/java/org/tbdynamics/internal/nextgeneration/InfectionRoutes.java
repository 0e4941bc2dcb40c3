package org.tbdynamics.internal.nextgeneration;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.util.Lists;

/**
 * F decomposed by route of infection: how fast one member of each infected compartment drives each infection.
 * Thread-safe.
 */
public final class InfectionRoutes {
    private final List<ResolvedFlow> edges;
    private final int[] infected;
    private final Jacobian jacobian;

    InfectionRoutes(InfectedSubsystem partition) {
        infected = partition.infected().stream().toArray();
        edges = Lists.filter(
                partition.structure().edges(),
                edge -> edge.infection() && partition.infected().get(edge.to()));
        jacobian = DiseaseFreeFV.ofFlows(partition, edges);
    }

    /** Returns the infections that enter an infected compartment. */
    public List<ResolvedFlow> edges() {
        return edges;
    }

    /** Returns one row for each of the {@link #edges}, and one column for each infected compartment. */
    public CsrMatrix at(double[] parameters, double[] diseaseFree) {
        return jacobian.expand(jacobian.program().bind(parameters).evaluate(0, diseaseFree), infected.length);
    }

    /** Returns the part of F that some of the flows make up. */
    public CsrMatrix newInfections(CsrMatrix byEdge, Predicate<ResolvedFlow> chosen) {
        Map<Integer, List<Integer>> entering = IntStream.range(0, edges.size())
                .boxed()
                .filter(i -> chosen.test(edges.get(i)))
                .collect(Collectors.groupingBy(i -> edges.get(i).to()));
        CsrMatrix.Builder part = new CsrMatrix.Builder(infected.length, infected.length);
        for (int compartment : infected) {
            entering.getOrDefault(compartment, List.of()).forEach(edge -> part.addRow(byEdge, edge, 1));
            part.endRow();
        }
        return part.build();
    }
}
