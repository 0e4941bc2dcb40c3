package org.tbdynamics.internal.ode;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.tbdynamics.internal.compiler.autodiff.TaylorCoefficients;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.LinearForms;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.util.Lists;

/**
 * {@link Taylor} for a small autonomous system, of a higher order and with the whole step generated as one kernel: the
 * sum of the series, the series at its end, and the same tests of the error. These add up the components' ratios, which
 * is stricter than taking the largest, and quicker.
 *
 * <p>The kernel reads a state, three settings and the state's terms by power. It writes the next state, three results
 * and the next terms in the same places, so an accepted result is the next input as it stands.
 */
final class FusedTaylor extends Stepper {
    static final int ORDER = 12;

    // What follows the state in the input.
    private static final int STEP_SIZE = 0;
    private static final int RELATIVE = 1;
    private static final int ABSOLUTE = 2;

    // What follows it in the output, each as a multiple of the tolerance.
    private static final int DEFECT = 0;
    private static final int LAST_BUT_ONE = 1;
    private static final int LAST = 2;

    private static final int TERMS = 3;

    private final Evaluator kernel;
    private double step;
    private double nextStep;

    FusedTaylor(OdeSystem system, Program kernel, double[] parameters, Tolerance tolerance) {
        super(system, parameters, tolerance, (ORDER + 2) * system.size() + TERMS);
        this.kernel = kernel.bind(parameters);
    }

    static Program compile(OdeSystem.Nodes nodes) {
        ExpressionDag graph = nodes.graph();
        int size = nodes.rates().size();
        int[] series = LinearForms.collect(graph, TaylorCoefficients.of(graph, nodes.outputs(), ORDER));
        int[] input = graph.states((ORDER + 1) * size + TERMS);
        int h = input[size + STEP_SIZE];
        int[] powers = new int[ORDER + 1];
        Arrays.setAll(
                powers,
                k -> k == 0 ? graph.constant(1) : k == 1 ? h : graph.multiply(powers[k / 2], powers[k - k / 2]));
        int[] ends = new int[size];
        int[] slopes = new int[size];
        int[] weights = new int[size];
        for (int i = 0; i < size; i++) {
            // The sum of the partial sums has each term k times, which makes h times the derivative.
            int change = graph.constant(0);
            slopes[i] = change;
            for (int k = ORDER; k > 0; k--) {
                change = graph.add(change, graph.multiply(input[k * size + TERMS + i], powers[k]));
                slopes[i] = graph.add(slopes[i], change);
            }
            ends[i] = graph.add(input[i], change);
            int allowed = graph.multiply(input[size + RELATIVE], graph.apply(Op.ABS, ends[i]));
            weights[i] = graph.divide(graph.constant(1), graph.add(input[size + ABSOLUTE], allowed));
        }
        int[] terms = graph.substitute(series, node -> graph.op(node) == Op.STATE ? ends[graph.index(node)] : -1);
        int[] outputs = Arrays.copyOf(ends, input.length + size);
        // Nothing reads the slopes, but as results they are finished before the series, which then has the registers.
        System.arraycopy(slopes, 0, outputs, input.length, size);
        outputs[size + DEFECT] = norm(graph, weights, i -> graph.subtract(graph.multiply(h, terms[i]), slopes[i]));
        outputs[size + LAST_BUT_ONE] = norm(graph, weights, i -> terms[(ORDER - 2) * size + i]);
        outputs[size + LAST] = norm(graph, weights, i -> terms[(ORDER - 1) * size + i]);
        System.arraycopy(terms, 0, outputs, size + TERMS, terms.length);
        return Program.compile(graph, outputs);
    }

    private static int norm(ExpressionDag graph, int[] weights, IntUnaryOperator value) {
        return graph.sum(Lists.tabulate(
                weights.length, i -> graph.multiply(graph.apply(Op.ABS, value.applyAsInt(i)), weights[i])));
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

    /** Finds the first series as that at the end of a step of no length. */
    @Override
    void begin(double time) {
        Arrays.fill(state, size, state.length, 0);
        attempt(time, 0);
        accept();
    }

    @Override
    double attempt(double time, double stepSize) {
        double[] input = state;
        double[] output = next;
        input[size + STEP_SIZE] = stepSize;
        input[size + RELATIVE] = tolerance.relative();
        input[size + ABSOLUTE] = tolerance.absolute();
        kernel.evaluate(time, input, output);
        double defect = output[size + DEFECT];
        double before = output[size + LAST_BUT_ONE];
        double last = output[size + LAST];
        boolean finite = defect + before + last < Double.POSITIVE_INFINITY;
        nextStep = finite ? Taylor.stepFor(before, last, ORDER) : Double.NaN;
        return finite ? defect * (1.0 / (ORDER + 1)) : Double.NaN;
    }

    @Override
    void accept() {
        super.accept();
        step = nextStep;
    }

    @Override
    void evaluate(double stepSize, double elapsed, double[] values) {
        for (int i = 0; i < size; i++) {
            double change = 0;
            for (int k = ORDER; k > 0; k--) {
                change = (change + state[k * size + TERMS + i]) * elapsed;
            }
            values[i] = state[i] + change;
        }
    }

    @Override
    void interpolant(double stepSize, double[] rows) {
        throw new IllegalStateException("a run that keeps its path takes the plain series");
    }
}
