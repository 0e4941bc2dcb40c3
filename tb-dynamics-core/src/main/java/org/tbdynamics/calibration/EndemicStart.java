package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.autodiff.VectorJacobianProduct;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.EquilibriumEquations;
import org.tbdynamics.internal.steadystate.EquilibriumSensitivity;
import org.tbdynamics.internal.steadystate.SteadyStateSolver;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;

/**
 * The endemic equilibrium to which a model's initial state leads at some values of the inputs, with its derivatives
 * and its continuation to other values. Thread-safe.
 */
final class EndemicStart {
    /** A continuation halves a step that fails, and gives up after this many tries in all. */
    private static final int MAX_TRIES = 12;

    /** A continued equilibrium is the one that a search finds if no compartment differs by more than this fraction. */
    private static final double SAME_STATE = 1e-7;

    private final Inputs frozen;
    private final Function<double[], Model> setter;
    private final Model still;
    private final ReducedModel reduced;
    private final Kernels kernels;
    private final ConservationLaws laws;
    private final double[] equilibrium;
    private final ReducedModel.Lifted lifted;

    /** The compartment that each component of the equilibrium is, and the parameter that each input is, or -1. */
    private final int[] kept;

    private final int[] parameters;

    /** Searches for the equilibrium of the model as it is at the starting time. */
    EndemicStart(Inputs frozen, double[] values) {
        this.frozen = frozen;
        setter = frozen.setter();
        still = setter.apply(values);
        reduced = ReducedModel.of(still);
        // The equations in proportions keep any total, so from the initial people they lead to the endemic people.
        ReducedModel solved = reduced.inProportionsIfSizeChanges();
        ResolvedModel structure = Internals.structure(solved.model());
        kernels = Kernels.of(structure);
        SteadyStateSolver solver = new SteadyStateSolver(
                field(Internals.parameters(still)),
                Internals.start(reduced.model()),
                ConservationLaws.groups(
                        structure, IntStream.range(0, structure.size()).toArray()));
        double[] found = solver.find(behaviour ->
                Exceptions.notApplicable("there is no endemic equilibrium to start from: the model " + behaviour));
        if (CompartmentRoles.of(structure).infectious().stream().allMatch(i -> found[i] == 0)) {
            throw Exceptions.notApplicable(
                    "there is no endemic equilibrium to start from: the infection dies out, or the "
                            + "initial state has none");
        }
        equilibrium = found;
        laws = solver.laws();
        lifted = solved.isInProportions() ? reduced.unsettled(found) : reduced.lift(found);
        kept = Arrays.stream(reduced.kept(NumberArrays.tabulate(Internals.start(still).length, i -> i)))
                .mapToInt(index -> (int) index)
                .toArray();
        parameters = frozen.names().stream()
                .mapToInt(structure.vocabulary()::parameter)
                .toArray();
    }

    /** Returns the start of a run of the model itself, which has the same values. */
    InitialCondition.Position position(Model model) {
        return position(model, still, equilibrium, lifted.state().toArray());
    }

    /**
     * Returns the start at other values by Newton's method from this one, or nothing where that is not sure to stay on
     * this branch of equilibria. The initial state may lead elsewhere, which only {@link #continuesRightlyTo} tells.
     */
    Optional<InitialCondition.Position> continuedTo(Model model, double[] values) {
        Model moved = setter.apply(values);
        double[] start = Indexing.gather(Internals.start(moved), kept);
        VectorField field = field(Internals.parameters(moved));
        // An infection that is absent at the equilibrium, but seeded, may be able to invade at the other values.
        if (settlesOthers()
                || IntStream.range(0, start.length).anyMatch(i -> equilibrium[i] == 0 && start[i] != 0)
                || !laws.annihilate(field.rates(VectorField.arbitraryState(start.length, 0.2, 1)))) {
            return Optional.empty();
        }
        double[] found = follow(Internals.parameters(moved), start);
        if (found == null) {
            return Optional.empty();
        }
        double[] state = Internals.start(moved).clone();
        for (int i = 0; i < kept.length; i++) {
            state[kept[i]] = found[i];
        }
        return Optional.of(position(model, moved, found, state));
    }

    /** Returns whether at some values the continuation either declines or gives what a search gives. */
    boolean continuesRightlyTo(double[] values) {
        Optional<InitialCondition.Position> continued = Optional.empty();
        try {
            continued = continuedTo(still, values);
            return continued
                    .map(own -> isSame(
                            own.state(),
                            new EndemicStart(frozen, values).lifted.state().toArray()))
                    .orElse(true);
        } catch (TbDynamicsException e) {
            Batch.requireRunning();
            return continued.isEmpty();
        }
    }

    private static boolean isSame(double[] state, double[] other) {
        return IntStream.range(0, state.length).allMatch(i -> Math.abs(state[i] - other[i]) <= SAME_STATE * other[i]);
    }

    /** Follows the equilibrium along a straight line to other parameters and another initial state. */
    private double @Nullable [] follow(double[] target, double[] start) {
        double[] state = equilibrium;
        double remaining = 1;
        double step = 1;
        for (int tries = 0; tries < MAX_TRIES && remaining > 0; tries++) {
            double[] next = new EquilibriumEquations(
                            field(between(target, Internals.parameters(still), remaining - step)), laws)
                    .solveFrom(state, between(start, Internals.start(reduced.model()), remaining - step));
            if (next == null) {
                step /= 2;
            } else {
                state = next;
                remaining -= step;
            }
        }
        return remaining > 0 ? null : state;
    }

    private static double[] between(double[] from, double[] to, double fraction) {
        return NumberArrays.tabulate(from.length, i -> from[i] + fraction * (to[i] - from[i]));
    }

    /** Returns whether a compartment that nothing reads has an equilibrium of its own. */
    private boolean settlesOthers() {
        return kept.length + lifted.unsettled().cardinality() < Internals.start(still).length;
    }

    private VectorField field(double[] values) {
        return new VectorField(kernels.system(), values);
    }

    private InitialCondition.Position position(Model model, Model atRest, double[] rest, double[] state) {
        double[] values = Internals.parameters(atRest);
        Lazy<InitialDerivatives> initial = new Lazy<>(() -> new InitialDerivatives(atRest, frozen.names()));
        Lazy<EquilibriumSensitivity> sensitivity =
                new Lazy<>(() -> new EquilibriumSensitivity(field(values).jacobian(rest), laws));
        Lazy<DMatrixRMaj> byParameter = new Lazy<>(() -> {
            Jacobian jacobian = kernels.byParameter();
            return jacobian.expand(jacobian.program().bind(values).evaluate(0, rest), values.length)
                    .toDense();
        });
        IntFunction<double[]> byInput = input -> {
            int parameter = parameters[input];
            double[] push = NumberArrays.tabulate(
                    rest.length, i -> parameter < 0 ? 0 : byParameter.get().get(i, parameter));
            double[] ofStart = initial.get().by(input);
            // Where the values are not this start's own, nothing is settled, and the lifted state is not read.
            return reduced.liftDerivative(
                    lifted, parameter, sensitivity.get().of(push, reduced.kept(ofStart)), ofStart);
        };
        return new InitialCondition.Position(
                model,
                state,
                byInput,
                byState -> settlesOthers()
                        ? NumberArrays.tabulate(parameters.length, input -> Vectors.dot(byState, byInput.apply(input)))
                        : pullBack(values, rest, initial.get(), byState));
    }

    private double[] pullBack(double[] values, double[] rest, InitialDerivatives initial, double[] byState) {
        EquilibriumEquations.Adjoint adjoint =
                new EquilibriumEquations(field(values), laws).pullBack(rest, Indexing.gather(byState, kept));
        double[] byStart = byState.clone();
        for (int i = 0; i < kept.length; i++) {
            byStart[kept[i]] = adjoint.byStart()[i];
        }
        double[] gradient = initial.pullBack(byStart);
        VectorJacobianProduct byParameter = new VectorJacobianProduct(kernels.byParameter(), values, 0);
        byParameter.multiplyStrictly(0, rest, adjoint.byRates());
        for (int input = 0; input < gradient.length; input++) {
            gradient[input] += parameters[input] < 0 ? 0 : byParameter.product[parameters[input]];
        }
        return gradient;
    }
}
