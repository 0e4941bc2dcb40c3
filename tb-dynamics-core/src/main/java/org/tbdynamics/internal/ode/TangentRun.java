package org.tbdynamics.internal.ode;

import static org.tbdynamics.internal.compiler.autodiff.DirectionBlock.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import org.tbdynamics.internal.compiler.autodiff.DirectionBlock;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.codegen.Evaluator;

/**
 * A run with its forward sensitivities to each input, all under the control of errors. The Jacobian is evaluated once a
 * stage and multiplied by the sensitivities in blocks, so nothing is compiled for each input. A block waits at zero
 * until one of its inputs begins to act. For one run.
 *
 * <p>Each sensitivity, times its input's scale, is held to the tolerance as if it were a component of the state.
 */
public final class TangentRun extends SegmentedRun {
    /** The order of the error estimate in the step, and the least estimate that says anything of longer steps. */
    private static final double ORDER = 5;

    private static final double MIN_ERROR = 1e-10;

    private final Jacobian jacobian;
    private final Evaluator byInput;
    private final double[] inputEntries;
    private final double[][] entries;
    private final List<Block> blocks = new ArrayList<>();
    private final double[] scales;
    private final double[] zero;
    private final double[] errors;
    private final DoubleStream.Builder starts = DoubleStream.builder();
    private final DoubleStream.Builder limits = DoubleStream.builder();
    private Evaluator linearisation;
    private double[] times = {};
    private IntConsumer observer = index -> {};
    private int observed;
    private double lastError;

    /** The share of its component's relative tolerance that a sensitivity may use beside its own. */
    private double borrowed;

    /** The weight of each stage at the time that is being observed. */
    private double[] weights = {};

    /** The sensitivities to eight inputs. */
    private final class Block {
        final int first;
        final double[] values = new double[WIDTH * size];

        /** The sensitivities at a stage, and then those of the active coefficients and the hubs. */
        final double[] stage = new double[WIDTH * (jacobian.variables() + jacobian.hubs())];

        final double[] ofInputs = new double[WIDTH * (scales.length + system.byInput.hubs())];
        final double[][] changes = new double[LAST + 1][WIDTH * size];
        final DirectionBlock ofCoefficients = new DirectionBlock(system.byInput, 0);
        final DirectionBlock ofRates = new DirectionBlock(jacobian, size);
        boolean moving;

        Block(int first) {
            this.first = first;
            for (int lane = 0; lane < width(); lane++) {
                ofInputs[WIDTH * (first + lane) + lane] = scales[first + lane];
            }
            ofCoefficients.notice(ofInputs);
        }

        int width() {
            return Math.min(WIDTH, scales.length - first);
        }

        void enter() {
            ofCoefficients.multiply(inputEntries, ofInputs, stage, size);
            System.arraycopy(values, 0, stage, 0, values.length);
            for (int i = 0; i < WIDTH * jacobian.variables() && !moving; i++) {
                moving = stage[i] != 0;
            }
            ofRates.notice(stage);
            ofRates.multiply(entries[0], stage, changes[0], 0);
        }

        double attempt(double stepSize) {
            for (int i = 1; i <= LAST; i++) {
                STAGES[i].add(values, stepSize, changes, stage, values.length);
                ofRates.multiply(entries[i], stage, changes[i], 0);
            }
            ERROR.add(zero, stepSize, changes, errors, values.length);
            double worst = 0;
            double half = tolerance.relative() / 2;
            for (int i = 0; i < size; i++) {
                double floor = tolerance.absolute() + borrowed * half * (Math.abs(state[i]) + Math.abs(next[i]));
                for (int at = WIDTH * i; at < WIDTH * (i + 1); at++) {
                    double allowed = floor + half * (Math.abs(values[at]) + Math.abs(stage[at]));
                    if (!(Math.abs(errors[at]) <= worst * allowed)) {
                        worst = Math.max(worst, Math.abs(errors[at]) / allowed);
                    }
                }
            }
            return worst;
        }

        void accept() {
            System.arraycopy(stage, 0, values, 0, values.length);
            swapEnds(changes);
        }
    }

    /** Prepares a run whose sensitivities are by each input times its scale. */
    public TangentRun(
            SegmentedSystem system,
            double[] parameters,
            double[] scales,
            Settings settings,
            double from,
            double until) {
        super(system, parameters, settings, from, until);
        this.scales = scales;
        jacobian = system.jacobian.get();
        linearisation = jacobian.program().bind(coefficients);
        byInput = system.byInput.program().bind(parameters);
        inputEntries = new double[system.byInput.program().outputs()];
        entries = new double[LAST + 1][jacobian.program().outputs()];
        zero = new double[WIDTH * size];
        errors = new double[WIDTH * size];
        for (int first = 0; first < scales.length; first += WIDTH) {
            blocks.add(new Block(first));
        }
    }

    /**
     * Lets each sensitivity err by its component's tolerance too, before the run. That is for a run of which only the
     * {@link #limits} are kept.
     */
    public void onlyForLimits() {
        borrowed = 1;
    }

    /** Sets the derivative of the starting state by an input. */
    public void startWith(int input, double[] derivative) {
        for (int i = 0; i < derivative.length; i++) {
            blocks.get(input / WIDTH).values[WIDTH * i + input % WIDTH] = scales[input] * derivative[i];
        }
    }

    /**
     * Integrates, and returns false if it gave up.
     *
     * @param at the times of the path
     * @param each is given the position of each time, while the path has the state and {@link #addTo} the sensitivities
     */
    public boolean run(double[] start, StepMonitor monitor, Snapshots path, double[] at, IntConsumer each) {
        times = at;
        observer = each;
        if (!integrate(start, monitor, path)) {
            return false;
        }
        weights = new double[0];
        while (observed < times.length) {
            observer.accept(observed++);
        }
        return true;
    }

    /** Adds a multiple of a component's sensitivities, at the time that is being observed, to a sum for each input. */
    public void addTo(double[] sums, double factor, int component) {
        for (Block block : blocks) {
            for (int lane = 0; block.moving && lane < block.width(); lane++) {
                int at = WIDTH * component + lane;
                double value = block.values[at];
                for (int stage = 0; stage < weights.length; stage++) {
                    value += weights[stage] * block.changes[stage][at];
                }
                sums[block.first + lane] += factor * value;
            }
        }
    }

    /** Returns the steps that would keep the sensitivities within a multiple of the tolerance. Call it once. */
    public StepLimits limits(double tolerances) {
        double factor = Math.pow(tolerances, 1 / ORDER);
        return new StepLimits(
                starts.build().toArray(),
                limits.build().map(limit -> factor * limit).toArray());
    }

    @Override
    void entered(int segment) {
        byInput.evaluate(sampleTime(segment), zero, inputEntries);
        linearisation = jacobian.program().bind(coefficients);
        linearisation.evaluate(inside(bounds[segment]), state, entries[0]);
        blocks.forEach(Block::enter);
    }

    @Override
    double errorOfDerivatives(double time, double stepSize) {
        for (int stage = 1; stage <= LAST; stage++) {
            linearisation.evaluate(stageTime(stage, time, stepSize), stages[stage], entries[stage]);
        }
        lastError = 0;
        for (Block block : blocks) {
            if (block.moving && lastError <= 1) {
                lastError = Math.max(lastError, block.attempt(stepSize));
            }
        }
        return lastError;
    }

    @Override
    double longestStep(double time) {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    void taken(int segment, double time, double end) {
        double stepSize = end - time;
        while (observed < times.length && times[observed] < end) {
            double[] dense =
                    times[observed] == time ? new double[0] : denseWeights((times[observed] - time) / stepSize);
            Arrays.setAll(dense, stage -> stepSize * dense[stage]);
            weights = dense;
            observer.accept(observed++);
        }
        starts.add(time + 0.0);
        limits.add(stepSize * Math.pow(Math.max(lastError, MIN_ERROR), -1 / ORDER));
        for (Block block : blocks) {
            if (block.moving) {
                block.accept();
            }
        }
    }

    private static void swapEnds(double[][] rows) {
        double[] old = rows[0];
        rows[0] = rows[LAST];
        rows[LAST] = old;
    }
}
