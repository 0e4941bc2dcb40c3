package org.tbdynamics.internal.nextgeneration;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.proportions.Homogeneity;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.text.Names;

/**
 * The infected subsystem: a choice of infected compartments, and what has been compiled for it.
 *
 * <p>The <em>empty</em> compartments are those that hold nobody in the disease-free state. They include the inferred
 * infected ones even if the user leaves some out, so that leaving out a strain does not make it endemic.
 */
public final class InfectedSubsystem {
    private final ResolvedModel structure;
    private final BitSet infected;
    private final BitSet empty;
    private final List<String> names;
    private final Lazy<DiseaseFreeState> diseaseFree;
    private final Lazy<DiseaseFreeFV> invasion;
    private final Lazy<EffectiveFV> spread;
    private final Lazy<Optional<CompiledR0>> direct;
    private final Lazy<InfectionRoutes> transmission;

    // The direct methods for a population that changes size, by the parameters that must be 0.
    private final Map<BitSet, Optional<CompiledR0>> growing = new ConcurrentHashMap<>();
    private final Map<BitSet, Optional<CompiledR0>> growingInProportions = new ConcurrentHashMap<>();

    private InfectedSubsystem(ResolvedModel structure, BitSet infected) {
        structure.requireNonNegative("reproduction number");
        CompartmentRoles roles = CompartmentRoles.of(structure);
        if (roles.sources().isEmpty()) {
            throw Exceptions.notApplicable(
                    "the model has no infection; only flows declared with infection(..) count as one"
                            + UndeclaredInfections.of(structure).advice());
        }
        if (!infected.intersects(roles.infectious())) {
            throw new TbDynamicsException("the infected compartments must include an infectious one: "
                    + Names.list(structure.vocabulary().compartments(roles.infectious())));
        }
        this.structure = structure;
        this.infected = infected;
        this.names = structure.vocabulary().compartments(infected);
        this.empty = Indexing.union(roles.absent(), infected);
        this.diseaseFree = new Lazy<>(() -> new DiseaseFreeState(structure, empty));
        this.invasion = new Lazy<>(() -> new DiseaseFreeFV(this, new BitSet()));
        this.transmission = new Lazy<>(() -> new InfectionRoutes(this));
        this.direct = new Lazy<>(() -> CompiledR0.of(structure, infected, empty));
        this.spread = new Lazy<>(() -> new EffectiveFV(structure, infected));
    }

    /** Returns the inferred partition, or throws if it cannot be inferred. */
    public static InfectedSubsystem of(ResolvedModel structure) {
        return structure.derived(InfectedSubsystem.class, same -> {
            CompartmentRoles roles = CompartmentRoles.of(structure);
            roles.doubt().ifPresent(doubt -> {
                throw Exceptions.notApplicable(doubt);
            });
            return new InfectedSubsystem(structure, roles.infected());
        });
    }

    /** Returns the partition with these infected compartments. */
    public static InfectedSubsystem of(ResolvedModel structure, BitSet infected) {
        return structure.derived(InfectedSubsystem.class, infected, same -> new InfectedSubsystem(structure, infected));
    }

    /** Returns the structure. */
    public ResolvedModel structure() {
        return structure;
    }

    /** Returns the names of the infected compartments, in the order of the rows of F and V. */
    public List<String> names() {
        return names;
    }

    /** Returns the infected compartments, which must not be changed. */
    public BitSet infected() {
        return infected;
    }

    /** Returns the compartments that are empty without disease, which must not be changed. */
    public BitSet empty() {
        return empty;
    }

    /** Returns the finder of the disease-free state. */
    public DiseaseFreeState diseaseFree() {
        return diseaseFree.get();
    }

    /** Returns F and V at the disease-free state, without some flows that import infection. */
    public DiseaseFreeFV invasion(BitSet imports) {
        return imports.isEmpty()
                ? invasion.get()
                : structure.derived(
                        DiseaseFreeFV.class, List.of(infected, imports), same -> new DiseaseFreeFV(this, imports));
    }

    /** Returns F and V away from the disease-free state. */
    public EffectiveFV spread() {
        return spread.get();
    }

    /** Returns R0 by the direct method, or NaN if the general one must decide. */
    public double directRadius(double[] parameters) {
        return directRadius(parameters, false);
    }

    /** As {@link #directRadius(double[])}, for infected numbers or for their proportion. */
    public double directRadius(double[] parameters, boolean inProportions) {
        Optional<CompiledR0> method = direct.get();
        double radius = method.isPresent() ? method.get().at(parameters) : Double.NaN;
        return Double.isNaN(radius) ? growingRadius(parameters, inProportions) : radius;
    }

    private double growingRadius(double[] parameters, boolean inProportions) {
        Homogeneity homogeneity = Homogeneity.of(structure, parameters);
        if (!homogeneity.holds()) {
            return Double.NaN;
        }
        Optional<CompiledR0> method = (inProportions ? growingInProportions : growing)
                .computeIfAbsent(
                        homogeneity.zeros(),
                        zeros -> CompiledR0.ofGrowing(structure, infected, empty, homogeneity, inProportions));
        return method.isPresent() ? method.get().at(parameters) : Double.NaN;
    }

    /** Returns F by flow. */
    public InfectionRoutes transmission() {
        return transmission.get();
    }
}
