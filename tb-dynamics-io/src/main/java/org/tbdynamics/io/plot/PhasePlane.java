package org.tbdynamics.io.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.equilibrium.Stability;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.model.State;
import org.tbdynamics.simulation.Trajectory;

/** The chart of a phase portrait: one output against another along some runs, and at some equilibria. */
final class PhasePlane {
    /** An output that changes by less than this fraction when the population doubles is a proportion. */
    private static final double SCALE_TOLERANCE = 1e-9;

    private PhasePlane() {}

    static Chart of(String horizontal, String vertical, List<Trajectory> runs, List<Equilibrium> equilibria) {
        if (runs.isEmpty()) {
            throw new TbDynamicsException("a phase portrait needs at least one run");
        }
        List<Layer> layers = new ArrayList<>();
        List<double[]> starts = new ArrayList<>();
        for (Trajectory run : runs) {
            List<double[]> path = Stream.of(horizontal, vertical)
                    .flatMapToDouble(
                            output -> Arrays.stream(Curves.series(run, output).times()))
                    .sorted()
                    .distinct()
                    .mapToObj(time -> new double[] {run.value(horizontal, time), run.value(vertical, time)})
                    .toList();
            layers.add(Layer.of(Layer.Mark.LINE, "trajectory", "runs", path));
            starts.add(path.get(0));
        }
        layers.add(Layer.of(Layer.Mark.SQUARE, "start", "runs", starts));
        for (Equilibrium point : equilibria) {
            Stability stability = point.stability();
            layers.add(new Layer(
                    point.isStable()
                            ? Layer.Mark.DOT
                            : stability == Stability.UNSTABLE ? Layer.Mark.TRIANGLE : Layer.Mark.DIAMOND,
                    stability + " equilibrium",
                    point.isStable() ? "" : "not stable",
                    new double[] {value(point, horizontal)},
                    new double[] {value(point, vertical)}));
        }
        return new Chart("", Symbols.typeset(horizontal), Symbols.typeset(vertical), layers);
    }

    private static double value(Equilibrium point, String output) {
        double value = point.value(output);
        if (point.isInProportions()) {
            State state = point.state();
            double[] doubled = Arrays.stream(state.toArray()).map(x -> 2 * x).toArray();
            double change = state.model().state(state.time(), doubled).value(output) - state.value(output);
            if (Math.abs(change) > SCALE_TOLERANCE * Math.abs(value)) {
                throw Exceptions.notApplicable("the equilibria are in proportions, whereas '" + output
                        + "' depends on the size of the population; divide it by N");
            }
        }
        return value;
    }
}
