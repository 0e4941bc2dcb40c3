package org.tbdynamics.control;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.structure.Internals;

/**
 * A step of the three-stage Radau IIA method, which is of order 5 and stable however stiff the model. It solves {@code
 * Y_i = y + h sum_j A_ij f(Y_j)} by Newton's method, and the last stage is the end of the step. Stages are numbered
 * from 1, as 0 is the start. A vector of all stages holds the three values of each component in turn. For one thread.
 */
final class RadauStep {
    static final int STAGES = 3;

    private static final double ROOT = Math.sqrt(6);

    /** The fraction of the step at the start and at each stage. */
    static final double[] NODES = {0, (4 - ROOT) / 10, (4 + ROOT) / 10, 1};

    private static final double[][] A = {
        {(88 - 7 * ROOT) / 360, (296 - 169 * ROOT) / 1800, (-2 + 3 * ROOT) / 225},
        {(296 + 169 * ROOT) / 1800, (88 + 7 * ROOT) / 360, (-2 - 3 * ROOT) / 225},
        {(16 - ROOT) / 36, (16 + ROOT) / 36, 1.0 / 9}
    };

    private static final int MAX_ITERATIONS = 20;

    /** The gradient is that of the exact stages, so a line search needs them almost to rounding. */
    private static final double TOLERANCE = 1e-12;

    /** A relative correction below this that no longer shrinks is rounding. */
    private static final double ROUNDING = 1e-9;

    /** The matrix is factored anew unless each correction is this much smaller than the last. */
    private static final double CONTRACTION = 0.1;

    /** The rates and the running cost at each stage of the last step. */
    private final double[][] derivatives;

    private final DiscreteAdjoint sweep;
    private final int size;
    private final Evaluator rates;
    private final Jacobian jacobian;
    private final Evaluator jacobianEntries;
    private final double[] entries;
    private final double[] input;
    private final double[] correction;
    private final Lu lu;
    private boolean isTransposed;
    private double factoredLength = Double.NaN;

    RadauStep(DiscreteAdjoint sweep) {
        this.sweep = sweep;
        Problem problem = sweep.problem;
        double[] parameters = Internals.parameters(problem.model());
        size = problem.size();
        rates = ControlKernels.of(problem).rates().bind(parameters);
        jacobian = ControlKernels.of(problem).rateJacobian();
        jacobianEntries = jacobian.program().bind(parameters);
        entries = new double[jacobian.program().outputs()];
        input = new double[size + problem.controls().size()];
        derivatives = new double[STAGES + 1][size + 1];
        correction = new double[STAGES * size];
        // Hubs, such as the population, fill the matrix.
        lu = Lu.of(
                STAGES * size,
                jacobian.hubs() > 0
                        ? correction.length * correction.length
                        : STAGES * STAGES * (entries.length + size));
    }

    /** Returns the place of a component at a stage in a vector of all stages. */
    static int index(int component, int stage) {
        return STAGES * component + stage - 1;
    }

    /** Returns the weight of the rates at one stage in the state at another. */
    static double coefficient(int stage, int of) {
        return A[stage - 1][of - 1];
    }

    /** Returns the weight of the start or a stage in the state at a fraction of the step. */
    static double interpolation(int stage, double fraction) {
        double weight = 1;
        for (int other = 0; other <= STAGES; other++) {
            weight *= other == stage ? 1 : (fraction - NODES[other]) / (NODES[stage] - NODES[other]);
        }
        return weight;
    }

    /** Writes a step's stages after its start in the sweep's array of them, and returns whether they converged. */
    boolean take(double[] policy, int step, double[] stages) {
        return (holds(step, false) && iterate(policy, step, stages, false)) || iterate(policy, step, stages, true);
    }

    /**
     * Solves the transposed equations of a step for the multipliers of its stages, by iterative refinement with the
     * matrix of a neighbouring step for as long as that is quick.
     *
     * @param defect writes the defect of some multipliers, its first argument, into its second
     */
    double[] multipliers(double[] policy, int step, BiConsumer<double[], double[]> defect) {
        double[] multipliers = new double[correction.length];
        double before = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MAX_ITERATIONS && holds(step, true); iteration++) {
            defect.accept(multipliers, correction);
            lu.solve(correction);
            double change = 0;
            for (int i = 0; i < multipliers.length; i++) {
                multipliers[i] += correction[i];
                change = Math.max(change, Math.abs(correction[i]) / (Math.abs(multipliers[i]) + Double.MIN_NORMAL));
            }
            if (change <= ROUNDING) {
                return multipliers;
            }
            if (!(change <= CONTRACTION * before)) {
                break;
            }
            before = change;
        }
        defect.accept(new double[multipliers.length], multipliers);
        if (factor(policy, step, true)) {
            lu.solve(multipliers);
        } else {
            Arrays.fill(multipliers, Double.NaN);
        }
        return multipliers;
    }

    /** Returns whether the matrix that was last factored may serve for a step. */
    private boolean holds(int step, boolean transposed) {
        return isTransposed == transposed && Math.abs(sweep.grid.length(step) / factoredLength - 1) < CONTRACTION;
    }

    /** Runs Newton's method, with new matrices as needed, or else with the old one for as long as that is quick. */
    private boolean iterate(double[] policy, int step, double[] stages, boolean factors) {
        int first = 4 * step * size;
        for (int stage = 1; stage <= STAGES; stage++) {
            System.arraycopy(stages, first, stages, first + stage * size, size);
        }
        evaluate(policy, step);
        boolean slow = factors;
        double before = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MAX_ITERATIONS && !Double.isNaN(before); iteration++) {
            if (slow && !(factors && factor(policy, step, false))) {
                return false;
            }
            double change = correct(sweep.grid.length(step), stages, first);
            evaluate(policy, step);
            slow = change > CONTRACTION * before;
            // With an old matrix, a small correction means little unless the corrections shrink.
            if (factors ? change <= (slow ? ROUNDING : TOLERANCE) : iteration > 0 && !slow && change <= TOLERANCE) {
                return true;
            }
            before = change;
        }
        return false;
    }

    /** Returns the running cost at a stage of the last step. */
    double runningCost(int stage) {
        return derivatives[stage][size];
    }

    /** Factors the derivative of a step's equations by its stages, or its transpose, and returns whether it could. */
    boolean factor(double[] policy, int step, boolean transposed) {
        double length = sweep.grid.length(step);
        lu.clear();
        for (int of = 1; of <= STAGES; of++) {
            sweep.input(policy, step, of, input);
            jacobianEntries.evaluate(sweep.time(step, of), input, entries);
            // A fractional power has no finite derivative at zero.
            Arrays.setAll(entries, entry -> Double.isFinite(entries[entry]) ? entries[entry] : 0);
            CsrMatrix rows = jacobian.expand(entries, size);
            for (int row = 0; row < size; row++) {
                double diagonal = 1;
                for (int entry = rows.start(row); entry < rows.start(row + 1); entry++) {
                    int column = rows.column(entry);
                    double slope = sweep.isClamped(4 * step + of, column) ? 0 : length * rows.value(entry);
                    for (int stage = 1; stage <= STAGES; stage++) {
                        if (column == row && stage == of) {
                            diagonal -= coefficient(stage, of) * slope;
                        } else {
                            set(index(row, stage), index(column, of), -coefficient(stage, of) * slope, transposed);
                        }
                    }
                }
                lu.set(index(row, of), index(row, of), diagonal);
            }
        }
        boolean regular = lu.factor();
        isTransposed = transposed;
        factoredLength = regular ? length : Double.NaN;
        return regular;
    }

    /** Overwrites a vector of all stages with the solution for the matrix that was last factored. */
    void solve(double[] vector) {
        lu.solve(vector);
    }

    /** Makes one correction of Newton's method, and returns its greatest relative size. */
    private double correct(double length, double[] stages, int first) {
        for (int i = 0; i < size; i++) {
            for (int stage = 1; stage <= STAGES; stage++) {
                double defect = stages[first + i] - stages[first + stage * size + i];
                for (int of = 1; of <= STAGES; of++) {
                    defect += length * coefficient(stage, of) * derivatives[of][i];
                }
                correction[index(i, stage)] = defect;
            }
        }
        lu.solve(correction);
        double largest = 0;
        for (int i = 0; i < sweep.problem.structure().size(); i++) {
            largest = Math.max(largest, Math.abs(stages[first + i]));
        }
        double change = 0;
        for (int i = 0; i < size; i++) {
            double scale = Math.abs(stages[first + i]) + TOLERANCE * largest + Double.MIN_NORMAL;
            double moved = 0;
            for (int stage = 1; stage <= STAGES; stage++) {
                stages[first + stage * size + i] += correction[index(i, stage)];
                scale = Math.max(scale, Math.abs(stages[first + stage * size + i]));
                moved = Math.max(moved, Math.abs(correction[index(i, stage)]));
            }
            change = Math.max(change, moved / scale);
        }
        return change;
    }

    private void evaluate(double[] policy, int step) {
        for (int stage = 1; stage <= STAGES; stage++) {
            sweep.input(policy, step, stage, input);
            rates.evaluate(sweep.time(step, stage), input, derivatives[stage]);
        }
    }

    private void set(int equation, int unknown, double value, boolean transposed) {
        lu.set(transposed ? unknown : equation, transposed ? equation : unknown, value);
    }
}
