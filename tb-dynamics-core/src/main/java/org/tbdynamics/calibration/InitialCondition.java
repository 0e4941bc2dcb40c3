package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.EquilibriumSensitivity;
import org.tbdynamics.internal.steadystate.SteadyStateSolver;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.uncertainty.Variant;

/**
 * Where the runs of a calibration start: at a time, from the model's initial state or from the endemic equilibrium that
 * this leads to. A population that grows or shrinks starts at its initial size, in its endemic proportions. A counter
 * starts at its initial value.
 *
 * @param frozen for an endemic start, the inputs of the model as it is at that time
 * @param tolerance the solver's tolerances, if the user gave any
 */
record InitialCondition(
        Inputs inputs,
        double time,
        @Nullable Inputs frozen,
        @Nullable Tolerance tolerance) implements Variant {
    /** A model at some values, its starting state, and the derivative of that by each input. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Position(Model model, double[] state, IntFunction<double[]> sensitivity) {
        /** Returns the derivative by each input of a function of the state, given that by the state. */
        double[] gradient(double[] byState, int inputs) {
            return NumberArrays.tabulate(inputs, input -> Vectors.dot(byState, sensitivity.apply(input)));
        }
    }

    static InitialCondition of(Inputs inputs, double time, boolean endemic, @Nullable Tolerance tolerance) {
        if (endemic) {
            Internals.structure(inputs.model()).requireNonNegative("endemic equilibrium");
        }
        return new InitialCondition(
                inputs, time, endemic ? new Inputs(inputs.model().frozenAt(time), inputs.names()) : null, tolerance);
    }

    /** Returns a copy of the model whose initial state is the start. */
    @Override
    public Model applyTo(Model model) {
        return frozen == null
                ? model
                : model(NumberArrays.map(inputs.names(), new Inputs(model, inputs.names())::present));
    }

    /** Sets up a run of a model from this start. */
    Simulation simulation(Model model) {
        Simulation simulation = Simulation.of(model).from(time);
        return tolerance == null ? simulation : simulation.tolerance(tolerance.relative(), tolerance.absolute());
    }

    Model model(double[] values) {
        Position position = at(values);
        Model model = position.model;
        for (int i = 0; frozen != null && i < position.state.length; i++) {
            model = model.withInitial(model.compartments().get(i), position.state[i]);
        }
        return model;
    }

    Position at(double[] values) {
        Model model = inputs.at(values);
        if (frozen == null) {
            return new Position(model, Internals.start(model), input -> sensitivity(model, input));
        }
        Model still = frozen.at(values);
        ReducedModel reduced = ReducedModel.of(still);
        // The equations in proportions keep any total, so from the initial people they lead to the endemic people.
        ReducedModel solved = reduced.inProportionsIfSizeChanges();
        ResolvedModel structure = Internals.structure(solved.model());
        VectorField field = new VectorField(Kernels.of(structure).system(), Internals.parameters(still));
        SteadyStateSolver solver = new SteadyStateSolver(
                field,
                Internals.start(reduced.model()),
                ConservationLaws.groups(
                        structure, IntStream.range(0, structure.size()).toArray()));
        double[] equilibrium = solver.find(behaviour ->
                Exceptions.notApplicable("there is no endemic equilibrium to start from: the model " + behaviour));
        if (CompartmentRoles.of(structure).infectious().stream().allMatch(i -> equilibrium[i] == 0)) {
            throw Exceptions.notApplicable(
                    "there is no endemic equilibrium to start from: the infection dies out, or the "
                            + "initial state has none");
        }
        Lazy<EquilibriumSensitivity> sensitivity =
                new Lazy<>(() -> new EquilibriumSensitivity(field.jacobian(equilibrium), solver.laws()));
        Lazy<DMatrixRMaj> byParameter = new Lazy<>(() -> {
            Jacobian jacobian = Kernels.of(structure).byParameter();
            return jacobian.expand(
                            jacobian.program().bind(field.parameters()).evaluate(0, equilibrium),
                            field.parameters().length)
                    .toDense();
        });
        ReducedModel.Lifted lifted =
                solved.isInProportions() ? reduced.unsettled(equilibrium) : reduced.lift(equilibrium);
        return new Position(model, lifted.state().toArray(), input -> {
            int parameter = structure.vocabulary().parameter(inputs.names().get(input));
            double[] push = new double[equilibrium.length];
            Arrays.setAll(push, i -> parameter < 0 ? 0 : byParameter.get().get(i, parameter));
            double[] ofStart = sensitivity(still, input);
            return reduced.liftDerivative(
                    lifted, parameter, sensitivity.get().of(push, reduced.kept(ofStart)), ofStart);
        });
    }

    private double[] sensitivity(Model model, int input) {
        String name = inputs.names().get(input);
        if (!inputs.isInitial(name)) {
            return Internals.startSensitivity(model, name);
        }
        double[] unit = new double[model.compartments().size()];
        SymbolTable vocabulary = Internals.structure(model).vocabulary();
        double[] fractions = Internals.start(model.withInitial(name, 1));
        vocabulary.members(name).stream().mapToInt(vocabulary::compartment).forEach(i -> unit[i] = fractions[i]);
        return unit;
    }
}
