package org.tbdynamics.reproduction;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.solve.ThresholdSearch;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.nextgeneration.SymbolicNextGenerationMatrix;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;
import org.tbdynamics.model.SymbolicMatrix;

/** A model with the options of its {@link NextGeneration}, and the linearisation that they lead to. Thread-safe. */
final class ModelAnalysis {
    final Model model;
    final boolean inProportions;

    /** NaN unless the analysis is periodic. */
    final double period;

    private final @Nullable BitSet chosen;
    private final boolean ignoreImports;

    // Made on first use, with nothing prepared before, since a sweep of R0 alone makes millions of these analyses.
    private volatile @Nullable DiseaseFreeLinearisation constant;
    private volatile @Nullable PeriodicLinearisation periodic;
    private volatile @Nullable ClosedForm formula;

    ModelAnalysis(Model model) {
        this(model, null, false, false, Double.NaN);
    }

    private ModelAnalysis(
            Model model, @Nullable BitSet chosen, boolean ignoreImports, boolean inProportions, double period) {
        if (inProportions && !Double.isNaN(period)) {
            throw Exceptions.notApplicable("inProportions() does not apply to a periodic R0, which is of numbers");
        }
        this.model = model;
        this.chosen = chosen;
        this.ignoreImports = ignoreImports;
        this.inProportions = inProportions;
        this.period = period;
    }

    /** Returns the same analysis of a copy of the model with other values. */
    ModelAnalysis withModel(Model other) {
        return new ModelAnalysis(other, chosen, ignoreImports, inProportions, period);
    }

    ModelAnalysis withInfected(BitSet infected) {
        return new ModelAnalysis(model, infected, ignoreImports, inProportions, period);
    }

    ModelAnalysis withoutImports() {
        return new ModelAnalysis(model, chosen, true, inProportions, period);
    }

    ModelAnalysis ofProportions() {
        return new ModelAnalysis(model, chosen, ignoreImports, true, period);
    }

    ModelAnalysis withPeriod(double length) {
        return new ModelAnalysis(model, chosen, ignoreImports, inProportions, Require.positive("the period", length));
    }

    boolean isPeriodic() {
        return !Double.isNaN(period);
    }

    double r0() {
        if (isPeriodic()) {
            return periodic().number.value();
        }
        double direct = partition().directRadius(Internals.parameters(model), inProportions);
        return Double.isNaN(direct) ? threshold().radius.get() : direct;
    }

    ClosedForm formula() {
        ClosedForm known = formula;
        if (known == null) {
            known = formulas().largest(threshold().possibleCycles(), r0());
            formula = known;
        }
        return known;
    }

    OptionalDouble criticalValue(String parameter, double minimum, double maximum) {
        double present = model.parameter(parameter).value();
        // A model that has no R0 as it stands throws here, so that it is not said to have no critical value.
        double known = r0();
        if (isPeriodic()) {
            return new PeriodicSensitivity(periodic()).criticalValue(parameter, minimum, maximum);
        }
        return ThresholdSearch.of(
                value -> value == present
                        ? known
                        : new ModelAnalysis(model.with(parameter, value), chosen, ignoreImports, inProportions, period)
                                .r0(),
                present,
                minimum,
                maximum);
    }

    double effective(State state) {
        if (inProportions) {
            throw Exceptions.notApplicable(
                    "the effective reproduction number is of numbers; leave out inProportions()");
        }
        if (!Internals.haveSameRates(model, state.model())) {
            throw new TbDynamicsException(
                    "the state is of a model with other equations or parameter values than the one "
                            + "analysed; analyse the state's own model, or make a state of this one with "
                            + "model.state(time, values)");
        }
        InfectedSubsystem partition = partition();
        return partition
                .spread()
                .at(Internals.parameters(model), state.time(), state.toArray(model), partition.names())
                .radius();
    }

    InvasionAnalysis invasions() {
        return new InvasionAnalysis(model, chosen, ignoreImports);
    }

    /** Returns the blocks that share the largest radius. */
    List<PerronVectors> dominant() {
        return Lists.filter(
                PerronVectors.of(threshold()),
                mode -> mode.radius
                        >= (1 - PerronVectors.TIE) * threshold().radius.get());
    }

    Formulas formulas() {
        // Matrices that are too large to print are never derived.
        Lazy<SymbolicNextGenerationMatrix> matrices = threshold().formulas;
        return new Formulas(
                threshold(),
                () -> "\nF =\n" + symbolic((i, j) -> matrices.get().newInfections(i, j)) + "\nV =\n"
                        + symbolic((i, j) -> matrices.get().transfers(i, j)));
    }

    SymbolicMatrix symbolic(BiFunction<Integer, Integer, Expression> entries) {
        return SymbolicMatrix.of(partition().names(), partition().names(), entries);
    }

    /** Returns the compartments that a name stands for, or none if it is unknown. */
    List<String> members(String compartment) {
        SymbolTable vocabulary = Internals.structure(model).vocabulary();
        return vocabulary.hasMembers(compartment) ? vocabulary.members(compartment) : List.of();
    }

    BitSet indices(String first, String... others) {
        SymbolTable vocabulary = Internals.structure(model).vocabulary();
        return Indexing.setOf(Stream.concat(Stream.of(first), Arrays.stream(others))
                .flatMap(name -> vocabulary.members(name).stream())
                .mapToInt(vocabulary::requireCompartment));
    }

    InfectedSubsystem partition() {
        ResolvedModel structure = Internals.structure(model);
        return chosen == null ? InfectedSubsystem.of(structure) : InfectedSubsystem.of(structure, chosen);
    }

    /** Returns the linearisation at a disease-free equilibrium, for an analysis that is not periodic. */
    DiseaseFreeLinearisation threshold() {
        DiseaseFreeLinearisation found = constant;
        if (found == null) {
            found = new DiseaseFreeLinearisation(model, partition(), ignoreImports, inProportions);
            constant = found;
        }
        return found;
    }

    /** Returns the linearisation along a disease-free orbit, for an analysis that is periodic. */
    PeriodicLinearisation periodic() {
        PeriodicLinearisation found = periodic;
        if (found == null) {
            found = new PeriodicLinearisation(model, partition(), ignoreImports, period);
            periodic = found;
        }
        return found;
    }
}
