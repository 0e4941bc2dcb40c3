package org.tbdynamics.scenario;

import org.tbdynamics.internal.ode.lanes.Readout;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Outcome;

/** A measure of a run together with what it reads, by which an ensemble can solve its runs side by side. */
record DeclaredMeasure(Outcome.Measure<Trajectory> alone, Readout.Source source)
        implements Outcome.Measure<Trajectory>, Readout.Source {
    @Override
    public double of(Trajectory run) {
        return alone.of(run);
    }

    @Override
    public Readout readout(Model model, double from) {
        return source.readout(model, from);
    }
}
