package org.tbdynamics.reproduction;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.model.resolved.Equations;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.DiseaseFreePoint;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.nextgeneration.InfectionRoutes;
import org.tbdynamics.internal.nextgeneration.NextGenerationMatrix;
import org.tbdynamics.internal.nextgeneration.SymbolicDiseaseFreeState;
import org.tbdynamics.internal.nextgeneration.SymbolicNextGenerationMatrix;
import org.tbdynamics.internal.nextgeneration.UndeclaredIncidence;
import org.tbdynamics.internal.nextgeneration.UndeclaredInfections;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;

/**
 * The linearisation of a model at its disease-free state: the part of the next-generation method that every result
 * starts from.
 */
final class DiseaseFreeLinearisation {
    final Model model;
    final InfectedSubsystem partition;
    final double[] parameters;
    final DiseaseFreePoint point;
    final double[] diseaseFree;
    final Lazy<Dilution> dilution;
    final BitSet imports;
    final List<String> warnings = new ArrayList<>();
    final Lazy<Double> radius = new Lazy<>(() -> generation().radius());
    final Lazy<SymbolicNextGenerationMatrix> formulas = new Lazy<>(this::symbolic);

    DiseaseFreeLinearisation(Model model, InfectedSubsystem partition, boolean ignoreImports) {
        this(model, partition, ignoreImports, false);
    }

    DiseaseFreeLinearisation(Model model, InfectedSubsystem partition, boolean ignoreImports, boolean inProportions) {
        ResolvedModel structure = partition.structure();
        // A counter may depend on the time, as a discounted cost does.
        Equations.of(
                        model.isTimeDependent()
                                ? Internals.structure(ReducedModel.of(model).inPeople())
                                : structure)
                .requireAutonomous("disease-free state and no R0", "if it repeats, period(T) gives its periodic R0; ");
        this.model = model;
        this.partition = partition;
        this.parameters = Internals.parameters(model);
        this.point = partition.diseaseFree().locate(parameters, Internals.start(model), warnings::add);
        this.diseaseFree = point.state;
        this.dilution = new Lazy<>(() -> new Dilution(partition, Internals.parameters(model), inProportions));
        this.imports = partition.diseaseFree().imports(parameters, diseaseFree);
        warnings.addAll(assumptions(model, partition, imports, ignoreImports));
        UndeclaredIncidence.of(partition).warning(parameters, diseaseFree, 0).ifPresent(warnings::add);
    }

    /** Returns the warnings on what R0 leaves out, or throws for imports that are not to be ignored. */
    static List<String> assumptions(Model model, InfectedSubsystem partition, BitSet imports, boolean ignoreImports) {
        ResolvedModel structure = partition.structure();
        List<String> warnings = new ArrayList<>(model.warnings());
        if (!imports.isEmpty()) {
            List<ResolvedFlow> edges =
                    imports.stream().mapToObj(structure.edges()::get).toList();
            List<String> described = Lists.map(
                    edges,
                    edge -> "flow '" + edge.name() + "' into "
                            + structure.compartments().get(edge.to()));
            if (!ignoreImports) {
                throw new ImportedInfectionException(
                        model.name(),
                        edges.stream().map(ResolvedFlow::name).distinct().toList(),
                        described);
            }
            warnings.add("imported infection is ignored: " + Names.list(described));
        }
        UndeclaredInfections.of(structure).warning("R0 does not count it").ifPresent(warnings::add);
        BitSet leftOut = Indexing.difference(partition.empty(), partition.infected());
        if (!leftOut.isEmpty()) {
            warnings.add("the infected compartments leave out "
                    + Names.list(structure.vocabulary().compartments(leftOut))
                    + ", from which disease follows without a new infection (by relapse, for one);"
                    + " R0 = 1 may then not be the threshold of an epidemic");
        }
        return warnings;
    }

    NextGenerationMatrix generation() {
        NextGenerationMatrix plain = partition.invasion(imports).at(parameters, diseaseFree, partition.names());
        if (point.growthRate == 0 || dilution.get().isAbsent()) {
            return plain;
        }
        NextGenerationMatrix diluted = new NextGenerationMatrix(
                partition.names(), plain.newInfections(), dilution.get().addedTo(plain.transfers(), point.growthRate));
        if (!diluted.dwindles() && plain.dwindles()) {
            throw Exceptions.notApplicable(
                    point.growthRate < 0
                            ? "the infected proportion has no threshold: the population shrinks at the rate "
                                    + Numbers.brief(-point.growthRate)
                                    + ", faster than the infected are removed, so their share grows even without"
                                    + " transmission"
                            : "infected numbers have no threshold: the population grows at the rate "
                                    + Numbers.brief(point.growthRate)
                                    + ", faster than an infectious concentration decays; inProportions() has one");
        }
        return diluted;
    }

    SymbolicNextGenerationMatrix symbolic() {
        Dilution term = dilution.get();
        Expression rate = term.isAbsent() ? Expression.ZERO : symbolicState().growthRate();
        return new SymbolicNextGenerationMatrix(
                partition,
                imports,
                parameters,
                diseaseFree,
                i -> Expression.of(term.weights[i]).times(rate));
    }

    /** Returns the formulas of the part of the disease-free state that a threshold depends on. */
    SymbolicDiseaseFreeState symbolicState() {
        return symbolicState(partition.diseaseFree().leftOut());
    }

    SymbolicDiseaseFreeState symbolicState(BitSet leftOut) {
        return new SymbolicDiseaseFreeState(partition, parameters, point, leftOut);
    }

    List<int[]> possibleCycles() {
        return partition.invasion(imports).possibleCycles();
    }

    /** Returns the radius of the infections into or out of some compartments, with all others counted in V. */
    double typeNumber(BitSet types) {
        InfectionRoutes transmission = partition.transmission();
        CsrMatrix byEdge = transmission.at(parameters, diseaseFree);
        Predicate<ResolvedFlow> targeted = edge -> types.get(edge.from()) || types.get(edge.to());
        for (int type : types.stream().toArray()) {
            if (transmission.edges().stream().noneMatch(edge -> edge.from() == type || edge.to() == type)) {
                throw new TbDynamicsException(
                        "no infection enters or leaves " + model.compartments().get(type) + ", so it is not a type");
            }
        }
        return TypeNumber.of(
                partition.names(),
                transmission.newInfections(byEdge, targeted),
                transmission.newInfections(byEdge, targeted.negate()),
                generation().transfers(),
                partition.structure().vocabulary().compartments(types));
    }
}
