package org.tbdynamics.internal.ode;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.autodiff.TaylorCoefficients;
import org.tbdynamics.internal.compiler.codegen.LaneProgram;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.util.Lists;

/**
 * {@link Taylor} steps for many runs side by side, each with its own step size. It finishes only the runs in which
 * nothing unusual happens: a rejected step, a negative or blurred value, or stiffness leaves a run to the {@link
 * Integrator}. Thread-safe.
 */
public final class BatchTaylorIntegrator {
    /** The number of runs that suits the processor's caches. */
    public static final int WIDTH = 256;

    private static final int ORDER = Taylor.ORDER;
    private static final int MAX_STEPS = 1000;
    private static final int SETTLING_STEPS = 20;

    // The rows: these five, the state, its successor, the derivative there, the terms, and what the parameters fix.
    private static final int STEP = 0;
    private static final int RELATIVE = 1;
    private static final int ABSOLUTE = 2;
    private static final int RATIOS = 3;
    private static final int STATE = 6;

    private final int size;
    private final int next;
    private final int derivatives;
    private final int terms;
    private final int fixed;
    private final Program constants;
    private final LaneProgram expand;
    private final LaneProgram advance;

    private BatchTaylorIntegrator(OdeSystem.Nodes nodes) {
        ExpressionDag graph = nodes.graph();
        size = nodes.rates().size();
        next = STATE + size;
        derivatives = next + size;
        terms = derivatives + size;
        fixed = terms + ORDER * size;
        int[] series = TaylorCoefficients.of(graph, nodes.outputs(), ORDER);
        // Each other row is a further component of the state.
        IntUnaryOperator row = index -> graph.state(size + index);
        IntUnaryOperator weight = i -> graph.divide(
                graph.constant(1),
                graph.add(row.applyAsInt(ABSOLUTE), graph.multiply(row.applyAsInt(RELATIVE), graph.state(i))));
        IntStream ratios = Stream.<IntUnaryOperator>of(
                        i -> graph.subtract(series[i], row.applyAsInt(derivatives + i)),
                        i -> series[(ORDER - 2) * size + i],
                        i -> series[(ORDER - 1) * size + i])
                .mapToInt(part -> graph.sum(Lists.tabulate(
                        size, i -> graph.multiply(graph.apply(Op.ABS, part.applyAsInt(i)), weight.applyAsInt(i)))));
        int[] outputs = IntStream.concat(Arrays.stream(series), ratios).toArray();
        List<Integer> hoisted = graph.fixedParts(outputs)
                .filter(node -> graph.op(node) != Op.CONSTANT)
                .boxed()
                .toList();
        constants =
                Program.compile(graph, hoisted.stream().mapToInt(node -> node).toArray());
        IntUnaryOperator inputs = node -> graph.op(node) == Op.STATE
                ? (graph.index(node) < size ? STATE + graph.index(node) : graph.index(node) - size)
                : hoisted.contains(node) ? fixed + hoisted.indexOf(node) : -1;
        int free = fixed + hoisted.size();
        expand = new LaneProgram(
                graph,
                outputs,
                inputs,
                IntStream.concat(IntStream.range(terms, fixed), IntStream.range(RATIOS, STATE))
                        .toArray(),
                free);
        int[] moved = new int[2 * size];
        for (int i = 0; i < size; i++) {
            int value = graph.constant(0);
            int derivative = value;
            for (int k = ORDER; k > 0; k--) {
                int term = row.applyAsInt(terms + (k - 1) * size + i);
                value = graph.multiply(graph.add(value, term), row.applyAsInt(STEP));
                derivative = graph.add(
                        graph.multiply(derivative, row.applyAsInt(STEP)), graph.multiply(graph.constant(k), term));
            }
            moved[i] = graph.add(graph.state(i), value);
            moved[size + i] = derivative;
        }
        advance = new LaneProgram(
                graph, moved, inputs, IntStream.range(next, terms).toArray(), free);
    }

    /** Returns the lanes for a system that has a series, unless it depends on time or takes more than arithmetic. */
    static Optional<BatchTaylorIntegrator> of(OdeSystem.Nodes nodes) {
        ExpressionDag graph = nodes.graph();
        return graph.reach(nodes.outputs()).stream()
                        .allMatch(node -> graph.isFixed(node)
                                || graph.op(node) == Op.STATE
                                || graph.op(node) == Op.PER_HEAD
                                || (LaneProgram.supports(graph.op(node)) && graph.op(node) != Op.ABS))
                ? Optional.of(new BatchTaylorIntegrator(nodes))
                : Optional.empty();
    }

    /**
     * One run to be solved.
     */
    public static final class Run {
        private final double[] parameters;
        private final double[] start;
        private final Tolerance tolerance;
        private final double least;
        private double @Nullable [] end;

        /** Takes the least value, other than 0, that a compartment may have after a step. */
        public Run(double[] parameters, double[] start, Tolerance tolerance, double least) {
            this.parameters = parameters;
            this.start = start;
            this.tolerance = tolerance;
            this.least = least;
        }

        /** Returns the final state, or null if the run was not finished. */
        public double @Nullable [] end() {
            return end;
        }
    }

    /** Solves runs over a span of time. */
    public void solve(List<Run> runs, double span) {
        int count = runs.size();
        double[][] rows = load(runs);
        double[] least = runs.stream().mapToDouble(run -> run.least).toArray();
        double[] left = new double[count];
        Arrays.fill(left, span);
        for (int step = 0; step < MAX_STEPS; step++) {
            expand.run(rows, count);
            if (choose(rows, left, step, runs) == 0) {
                return;
            }
            advance.run(rows, count);
            for (int i = 0; i < size; i++) {
                double[] values = rows[next + i];
                rows[next + i] = rows[STATE + i];
                rows[STATE + i] = values;
                for (int lane = 0; lane < count; lane++) {
                    if (!(values[lane] >= least[lane]) && values[lane] != 0) {
                        left[lane] = Double.NaN;
                    }
                }
            }
        }
    }

    /** Judges each lane's last step, chooses its next, and returns how many go on. A lane that is out has NaN left. */
    private int choose(double[][] rows, double[] left, int step, List<Run> runs) {
        double[] steps = rows[STEP];
        double[] defects = rows[RATIOS];
        double[] before = rows[RATIOS + 1];
        double[] last = rows[RATIOS + 2];
        int active = 0;
        for (int lane = 0; lane < left.length; lane++) {
            double length = Taylor.stepFor(before[lane], last[lane]);
            boolean sound =
                    defects[lane] * steps[lane] <= ORDER + 1 && before[lane] + last[lane] < Double.POSITIVE_INFINITY;
            if (sound && left[lane] > 0 && (step < SETTLING_STEPS || left[lane] < MAX_STEPS * length)) {
                steps[lane] = length < left[lane] ? length : left[lane];
                left[lane] -= steps[lane];
                active++;
                continue;
            }
            if (sound && left[lane] == 0) {
                double[] end = new double[size];
                for (int i = 0; i < size; i++) {
                    end[i] = rows[STATE + i][lane];
                }
                runs.get(lane).end = end;
            }
            left[lane] = Double.NaN;
            steps[lane] = 0;
        }
        return active;
    }

    private double[][] load(List<Run> runs) {
        double[][] rows = new double[Math.max(expand.rows(), advance.rows())][];
        Arrays.setAll(rows, row -> new double[runs.size()]);
        double[] values = new double[constants.outputs()];
        for (int lane = 0; lane < runs.size(); lane++) {
            Run run = runs.get(lane);
            rows[RELATIVE][lane] = run.tolerance.relative();
            rows[ABSOLUTE][lane] = run.tolerance.absolute();
            for (int i = 0; i < size; i++) {
                rows[STATE + i][lane] = run.start[i];
            }
            constants.bind(run.parameters).evaluate(0, run.start, values);
            for (int k = 0; k < values.length; k++) {
                rows[fixed + k][lane] = values[k];
            }
        }
        return rows;
    }
}
