package org.tbdynamics.internal.ode;

import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.autodiff.TaylorCoefficients;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.compiler.codegen.Program;

/**
 * Steps by the solution's own Taylor series. For the few products of a small model that is several times cheaper than a
 * Runge-Kutta method, and it needs no more work for dense output. The last two terms choose the step. They can vanish
 * by chance, so the step is then judged by how far its derivative at the end is from the equations'.
 */
final class Taylor extends Stepper {
    static final int ORDER = 9;

    private static final long ONE = Double.doubleToRawLongBits(1);
    private static final double SAFETY = 0.94;

    /** Beyond this step, terms that matter could have underflowed. */
    private static final double LONGEST = 1e15;

    /** An irrational fraction of a stretch, on which no round time falls. */
    private static final double WELL_INSIDE = 0.3819660112501051;

    private final Evaluator series;
    private final double[] derivatives;

    /** One over the error allowed in each component, at the state whose series was last computed. */
    private final double[] weights;

    private double[] terms;
    private double[] nextTerms;
    private double step;
    private double nextStep;

    Taylor(OdeSystem system, Program series, double[] parameters, Tolerance tolerance) {
        super(system, parameters, tolerance, system.size() + 1);
        this.series = series.bind(parameters);
        this.derivatives = new double[size];
        this.weights = new double[size];
        this.terms = new double[ORDER * size];
        this.nextTerms = new double[ORDER * size];
    }

    /**
     * Compiles the series with each component's terms together. The code then finishes one part of a large system, such
     * as the derivatives by one parameter, before the next, and few values have to pass between its methods.
     */
    static Program compile(OdeSystem.Nodes nodes) {
        int[] byPower = TaylorCoefficients.of(nodes.graph(), nodes.outputs(), ORDER);
        int size = nodes.rates().size();
        return Program.compile(
                nodes.graph(),
                IntStream.range(0, byPower.length)
                        .map(at -> byPower[at % ORDER * size + at / ORDER])
                        .toArray());
    }

    @Override
    boolean choosesOwnSteps() {
        return true;
    }

    /** Returns the step that the series allows, or NaN if it is not finite. */
    @Override
    double firstStep(StepControl control, double time, double span) {
        return step;
    }

    @Override
    double nextStep(StepControl control, double stepSize, double error) {
        return step;
    }

    @Override
    void evaluate(double stepSize, double elapsed, double[] values) {
        sum(elapsed, values, derivatives);
    }

    @Override
    void begin(double time) {
        state[size] = earliest + WELL_INSIDE * (latest - earliest);
        next[size] = state[size];
        expand(time, state, terms);
        step = allowed(terms);
    }

    @Override
    double attempt(double time, double stepSize) {

        sum(stepSize, next, derivatives);
        expand(time + stepSize, next, nextTerms);
        nextStep = allowed(nextTerms);
        double worst = 0;
        for (int i = 0; i < size; i++) {
            double ratio = Math.abs(nextTerms[ORDER * i] - derivatives[i]) * weights[i];
            worst = ratio <= worst ? worst : ratio;
        }
        return Double.isNaN(nextStep) ? Double.NaN : worst * stepSize / (ORDER + 1);
    }

    @Override
    void accept() {
        super.accept();
        double[] old = terms;
        terms = nextTerms;
        nextTerms = old;
        step = nextStep;
    }

    @Override
    int rows() {
        return ORDER + 1;
    }

    @Override
    void interpolant(double stepSize, double[] rows) {
        System.arraycopy(terms, 0, rows, size, terms.length);
    }

    /**
     * Sums the series and its derivative by Estrin's scheme, whose products do not wait for each other as Horner's do.
     * It is written out for the order 9.
     */
    private void sum(double h, double[] values, double[] derivatives) {
        double[] c = terms;
        double h2 = h * h;
        double h4 = h2 * h2;
        for (int i = 0; i < size; i++) {
            int at = ORDER * i;
            double c1 = c[at];
            double c2 = c[at + 1] * h;
            double c3 = c[at + 2];
            double c4 = c[at + 3] * h;
            double c5 = c[at + 4];
            double c6 = c[at + 5] * h;
            double c7 = c[at + 6];
            double c8 = c[at + 7] * h;
            double c9 = c[at + 8] * h4;
            values[i] = state[i] + h * (c1 + c2 + h2 * (c3 + c4) + h4 * (c5 + c6 + c9 + h2 * (c7 + c8)));
            derivatives[i] =
                    c1 + 2 * c2 + h2 * (3 * c3 + 4 * c4) + h4 * (5 * c5 + 6 * c6 + 9 * c9 + h2 * (7 * c7 + 8 * c8));
        }
    }

    /** Divides first, since the processor can do that while it waits on the series. */
    private void expand(double time, double[] at, double[] coefficients) {
        for (int i = 0; i < size; i++) {
            weights[i] = 1 / (tolerance.absolute() + tolerance.relative() * Math.abs(at[i]));
        }
        series.evaluate(inside(time), at, coefficients);
    }

    private double allowed(double[] coefficients) {
        double before = 0;
        double last = 0;
        double any = 0;
        for (int i = 0; i < size; i++) {
            double weight = weights[i];
            double first = Math.abs(coefficients[ORDER * i + ORDER - 2]) * weight;
            double second = Math.abs(coefficients[ORDER * i + ORDER - 1]) * weight;
            before = first > before ? first : before;
            last = second > last ? second : last;
            any += first + second + Math.abs(coefficients[ORDER * i]);
        }
        return any < Double.POSITIVE_INFINITY ? stepFor(before, last, ORDER) : Double.NaN;
    }

    /** Returns the step at which the last two terms, given as multiples of the tolerance, reach it. */
    static double stepFor(double before, double last, int order) {
        // The bits of a double are nearly its logarithm, and give these roots to 6%.
        long logarithm = Math.max(
                (Double.doubleToRawLongBits(before) - ONE) / (order - 1),
                (Double.doubleToRawLongBits(last) - ONE) / order);
        double length = SAFETY * Double.longBitsToDouble(ONE - logarithm);
        return length < LONGEST ? length : LONGEST;
    }
}
