package org.tbdynamics.internal.ode.lanes;

import java.io.Serializable;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Model;

/** A number to be read from a run. It is known before the run starts, so that no path has to be kept. */
public sealed interface Readout {
    /** A measure of a run that can say beforehand what it reads. */
    @FunctionalInterface
    interface Source extends Serializable {
        /**
         * Returns what is read from runs that start at a time. It holds for all copies of the model, whatever their
         * values. A {@code TbDynamicsException} leaves the runs to be solved and measured one by one.
         */
        Readout readout(Model model, double from);
    }

    /** An expression at a time. */
    record Value(Expression expression, double time) implements Readout {}

    /** The integral of an expression between two times. */
    record Integral(Expression rate, double start, double end) implements Readout {}

    /** A function of other readouts. A result that is not finite leaves the run to be solved alone. */
    record Combined(List<Readout> parts, ToDoubleFunction<double[]> function) implements Readout {}

    /** Returns the amount that some flows move between two times. */
    static Readout total(Model model, Predicate<Flow> chosen, double start, double end) {
        List<Expression> rates =
                model.flows().stream().filter(chosen).map(Flow::rate).toList();
        return new Integral(Expression.of(Operator.SUM, rates), start, end);
    }

    /** Returns the sum of some readouts and a number. */
    static Readout sum(List<Readout> parts, double constant) {
        return new Combined(parts, values -> {
            double sum = constant;
            for (double value : values) {
                sum += value;
            }
            return sum;
        });
    }

    /** Returns the values and integrals that this is made of. */
    default Stream<Readout> leaves() {
        return this instanceof Combined combined ? combined.parts.stream().flatMap(Readout::leaves) : Stream.of(this);
    }
}
