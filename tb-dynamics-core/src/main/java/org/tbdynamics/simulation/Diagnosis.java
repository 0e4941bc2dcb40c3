package org.tbdynamics.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.ode.Settings;
import org.tbdynamics.internal.ode.StepMonitor;
import org.tbdynamics.internal.ode.kernels.GuardKernel;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;

/** Works out, in the model's own names, why a run cannot go on. */
final class Diagnosis {
    /** Growth by this factor over the largest initial value counts as blowing up. */
    private static final double EXPLOSION = 1e6;

    private final Model model;
    private final double[] start;
    private final Settings settings;

    Diagnosis(Model model, double[] start, Settings settings) {
        this.model = model;
        this.start = start;
        this.settings = settings;
    }

    /** Returns the exception for a fault of the model itself, such as a negative rate. */
    SimulationException at(double time, double[] state, String problem) {
        return at(Reason.INVALID_INPUT, time, state, problem);
    }

    SimulationException at(Reason reason, double time, double[] state, String problem) {
        double shown = Math.abs(time) <= Double.MIN_VALUE ? 0 : time;
        return new SimulationException(
                reason,
                "model '" + model.name() + "' at t = " + Numbers.brief(shown) + ": " + problem,
                model.state(shown, Arrays.copyOf(state, start.length)));
    }

    SimulationException explain(StepMonitor.Failure failure, double time, double[] state, double stepSize) {
        String budget = "the budget of " + settings.maxSteps() + " steps is spent";
        return at(
                switch (failure) {
                    case INTERRUPTED -> Reason.CANCELLED;
                    case OUT_OF_MEMORY, TOO_MANY_STEPS -> Reason.LIMIT_EXCEEDED;
                    case NOT_DIFFERENTIABLE, STEP_TOO_SMALL -> Reason.NUMERICAL_FAILURE;
                },
                time,
                state,
                switch (failure) {
                    case INTERRUPTED -> "the simulation was interrupted";
                    case OUT_OF_MEMORY ->
                        "the path would fill more than half of the JVM's memory; use finalState(), a"
                                + " shorter run or a looser tolerance";
                    case TOO_MANY_STEPS -> budget + ", with steps of " + Numbers.brief(stepSize) + "; " + remedy();
                    case NOT_DIFFERENTIABLE ->
                        undefinedFlow(time, state)
                                .orElse("the stiff solver needs a finite Jacobian; use the default solver");
                    case STEP_TOO_SMALL -> stuck(time, state, stepSize);
                });
    }

    /** Names the flows that take from a compartment even when it is empty, if they outweigh what enters it. */
    Optional<String> drainOfEmpty(int compartment, double time, double[] state) {
        double[] rates = flowRates(time, state);
        BitSet reversible = Internals.structure(model).reversibleInflows();
        double net = 0;
        List<String> drains = new ArrayList<>();
        for (int i = 0; i < rates.length; i++) {
            ResolvedFlow edge = edges().get(i);
            double taken = edge.from() == compartment
                    ? rates[i]
                    : edge.to() == compartment && reversible.get(i) ? Math.max(0, -rates[i]) : 0;
            net += (edge.to() == compartment ? Math.max(0, rates[i]) : 0) - taken;
            if (taken > 0) {
                drains.add("'" + edge.name() + "' takes " + Numbers.brief(taken) + " per unit time");
            }
        }
        return net < 0 ? Optional.of("flow " + Names.list(drains) + " from it when it is empty") : Optional.empty();
    }

    private String remedy() {
        if (!settings.stiff()) {
            return "the model may be stiff, which the default solver handles";
        }
        GuardKernel monitor = GuardKernel.of(Internals.structure(model));
        return "raise maxSteps or loosen the tolerance"
                + (monitor.program().outputs() == monitor.checks().size()
                        ? ""
                        : ", or, if a condition on the state keeps switching back and forth,"
                                + " use a ramp of min and max in place of if");
    }

    private String stuck(double time, double[] state, double stepSize) {
        double[] derivative = evaluate(kernels -> kernels.system().rates(), time, state);
        int fastest = 0;
        int largest = 0;
        double[] ahead = state.clone();
        for (int i = 0; i < state.length; i++) {
            fastest = speed(i, derivative, state) > speed(fastest, derivative, state) ? i : fastest;
            largest = Math.abs(state[i]) > Math.abs(state[largest]) ? i : largest;
            ahead[i] += 2 * stepSize * derivative[i];
        }
        if (Math.abs(state[largest])
                > EXPLOSION
                        * Math.max(1, Arrays.stream(start).map(Math::abs).max().orElseThrow())) {
            return "the solution blows up: " + model.compartments().get(largest) + " has reached "
                    + Numbers.brief(state[largest]);
        }
        String name = model.compartments().get(fastest);
        String stalled = "the solver cannot go on: " + name + " is " + Numbers.brief(state[fastest])
                + " and changes at " + Numbers.brief(derivative[fastest]) + " per unit time; a rate may be blowing up";
        int emptying = fastest;
        double[] emptied = Arrays.stream(ahead).map(x -> Math.max(x, 0)).toArray();
        return undefinedFlow(time, state)
                .or(() -> undefinedFlow(time + 2 * stepSize, ahead))
                .or(() -> ahead[emptying] >= 0 || model.allowsNegative()
                        ? Optional.empty()
                        : drainOfEmpty(emptying, time, emptied).map(cause -> name + " goes negative: " + cause))
                .orElse(stalled);
    }

    private double speed(int compartment, double[] derivative, double[] state) {
        return Math.abs(derivative[compartment])
                / (Math.abs(state[compartment]) + settings.tolerance().absolute());
    }

    private Optional<String> undefinedFlow(double time, double[] state) {
        double[] rates = flowRates(time, state);
        return IntStream.range(0, rates.length)
                .filter(i -> !Double.isFinite(rates[i]))
                .mapToObj(i -> "the rate of flow '" + edges().get(i).name() + "', "
                        + Names.shorten(edges().get(i).rate().toString()) + ", becomes " + rates[i])
                .findFirst();
    }

    double[] flowRates(double time, double[] state) {
        return evaluate(Kernels::flowRates, time, state);
    }

    private double[] evaluate(Function<Kernels, Program> kernel, double time, double[] state) {
        Program program = kernel.apply(Kernels.of(Internals.structure(model)));
        return program.bind(Internals.parameters(model)).evaluate(time, state);
    }

    private List<ResolvedFlow> edges() {
        return Internals.structure(model).edges();
    }
}
