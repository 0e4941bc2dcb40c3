package org.tbdynamics.bench;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.simulation.Simulation;

/** One way to solve a model from time 0. */
interface Contender {
    double END = 100;

    String name();

    /** Returns the states at some ends, one after another, each from its own run. */
    double[] states(double tolerance, double[] ends);

    /** Returns the median time of a run, usually to {@link #END}, in seconds. */
    double seconds(double tolerance);

    /** Solves through the public API, with a new copy of the model each time. */
    static Contender ours(Model model) {
        return ours(model, END);
    }

    /** The same, with timed runs of another length. */
    static Contender ours(Model model, double length) {
        Parameter first = model.parameters().get(0);
        return new InProcess(
                "tb-dynamics",
                length,
                (tolerance, end) -> Simulation.of(model.with(first.name(), first.value()))
                        .until(end)
                        .tolerance(tolerance, tolerance)
                        .finalState()
                        .toArray());
    }

    static Contender hipparchus(String id, Model model) {
        UnaryOperator<double[]> rates = HandWritten.of(id, values(model));
        double[] start = model.initialState().toArray();
        OrdinaryDifferentialEquation equation = new OrdinaryDifferentialEquation() {
            @Override
            public int getDimension() {
                return start.length;
            }

            @Override
            public double[] computeDerivatives(double time, double[] state) {
                return rates.apply(state);
            }
        };
        return new InProcess(
                "Hipparchus",
                END,
                (tolerance, end) -> new DormandPrince54Integrator(1e-12, end, tolerance, tolerance)
                        .integrate(equation, new ODEState(0, start), end)
                        .getPrimaryState());
    }

    static double[] values(Model model) {
        return model.parameters().stream().mapToDouble(Parameter::value).toArray();
    }

    /** A solver in this JVM, which takes a tolerance and an end. */
    record InProcess(String name, double length, BiFunction<Double, Double, double[]> solve) implements Contender {
        @Override
        public double[] states(double tolerance, double[] ends) {
            return Arrays.stream(ends)
                    .flatMap(end -> Arrays.stream(solve.apply(tolerance, end)))
                    .toArray();
        }

        @Override
        public double seconds(double tolerance) {
            return Stopwatch.seconds(() -> solve.apply(tolerance, length)[0]);
        }
    }
}
