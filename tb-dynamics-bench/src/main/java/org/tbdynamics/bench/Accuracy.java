package org.tbdynamics.bench;

import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;

/** Measures errors against a far tighter solution. One time can be lucky, so the worst over several ends counts. */
final class Accuracy {
    private static final double TIGHTEST = 1e-13;

    private final double[] ends;
    private final double[] exact;

    Accuracy(Contender reference, double tolerance, double... ends) {
        this.ends = ends;
        this.exact = reference.states(tolerance, ends);
    }

    /** Returns the largest error of a compartment, relative to its value or to 1 if that is greater. */
    double error(Contender contender, double tolerance) {
        try {
            double[] found = contender.states(tolerance, ends);
            return IntStream.range(0, exact.length)
                    .mapToDouble(i -> Math.abs(found[i] - exact[i]) / Math.max(1, Math.abs(exact[i])))
                    .max()
                    .orElseThrow();
        } catch (TbDynamicsException e) {
            return Double.NaN;
        }
    }

    /**
     * Returns the loosest tolerance, in steps of a factor, that meets an error. A peer whose equations differ meets
     * none.
     */
    double toleranceFor(Contender contender, double error, double factor) {
        for (double tolerance = 1000 * error; tolerance >= TIGHTEST; tolerance /= factor) {
            if (error(contender, tolerance) <= error) {
                return tolerance;
            }
        }
        throw new IllegalStateException(contender.name() + " does not reach an error of " + error);
    }
}
