package org.tbdynamics.uncertainty;

import java.util.List;
import org.hipparchus.special.Beta;
import org.hipparchus.util.FastMath;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.model.ResultTable;

/**
 * Partial rank correlation coefficients: how steadily an outcome rises or falls with each input once the others are
 * allowed for. They miss an effect that is not monotonic. See Marino, Hogue, Ray and Kirschner, 2008, "A methodology
 * for performing global uncertainty and sensitivity analysis in systems biology". Immutable.
 */
public final class Prcc {
    private final String outcome;
    private final List<String> inputs;
    private final double[] coefficients;
    private final Failures failures;

    Prcc(String outcome, List<String> inputs, double[] coefficients, Failures failures) {
        this.outcome = outcome;
        this.inputs = inputs;
        this.coefficients = coefficients;
        this.failures = failures;
    }

    /** Returns the name of the outcome. */
    public String outcome() {
        return outcome;
    }

    /** Returns the inputs, in the order in which they were given. */
    public List<String> inputs() {
        return inputs;
    }

    /** Returns an input's coefficient, between -1 and 1. In a series it is NaN at a time when all samples agree. */
    public double coefficient(String input) {
        return coefficients[Require.indexOf("input", input, inputs)];
    }

    /**
     * Returns the two-sided p-value for no correlation, from Student's t. It is not corrected for the number of inputs.
     */
    public double pValue(String input) {
        double r = coefficient(input);
        return Double.isNaN(r) ? r : Beta.regularizedBeta((1 - r) * (1 + r), freedom() / 2.0, 0.5);
    }

    /** Returns an approximate 95% interval for a coefficient, by Fisher's transformation. */
    public Interval interval(String input) {
        double centre = FastMath.atanh(coefficient(input));
        double margin = Statistics.Z_95 / Math.sqrt(freedom() - 1.0);
        return new Interval(Math.tanh(centre - margin), Math.tanh(centre + margin));
    }

    /** Returns the samples that were left out. */
    public Failures failures() {
        return failures;
    }

    /** Returns a row for each input. */
    public ResultTable table() {
        return new ResultTable(
                List.of("input", "prcc", "low", "high", "p"),
                Lists.map(
                        inputs,
                        input -> List.<Object>of(
                                input,
                                coefficient(input),
                                interval(input).low(),
                                interval(input).high(),
                                pValue(input))));
    }

    @Override
    public String toString() {
        return "PRCC of " + outcome + ", " + failures.samples() + " samples\n" + table() + failures.warning();
    }

    private int freedom() {
        return failures.samples() - failures.count() - inputs.size() - 1;
    }
}
