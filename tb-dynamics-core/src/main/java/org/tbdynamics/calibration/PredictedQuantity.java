package org.tbdynamics.calibration;

import java.util.List;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.ode.lanes.Readout;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Outcome;

/** An observed quantity at one time, as an outcome that an ensemble can read from runs side by side. */
record PredictedQuantity(Observation.Quantity quantity, double time)
        implements Outcome.Measure<Trajectory>, Readout.Source {
    @Override
    public double of(Trajectory run) {
        return quantity.in(run, time);
    }

    @Override
    public Readout readout(Model model, double from) {
        double length = quantity.period(time);
        Readout amount = quantity.integrand(model)
                .<Readout>map(rate -> new Readout.Integral(rate, time, time + length))
                .orElseGet(() -> new Readout.Value(Expression.parse(quantity.text()), time));
        Readout factor = new Readout.Value(Expression.parse(quantity.factor()), time + length / 2);
        return new Readout.Combined(List.of(factor, amount), parts -> parts[0] * parts[1]);
    }
}
