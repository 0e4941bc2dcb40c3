package org.tbdynamics.internal.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tbdynamics.internal.compiler.autodiff.VectorJacobianProduct;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.util.Interruption;

/**
 * A run with the discrete adjoint of its accepted steps and their dense output: the gradient of any function of the
 * states at some times, by the start and by all inputs, in one sweep backwards. For one run and one sweep.
 *
 * <p>That gradient is what forward sensitivities would give on the same steps, and the state alone may allow steps that
 * are too long for those, as at an equilibrium. So the steps also keep to {@link StepLimits}.
 *
 * <p>The stages are recorded for a window of steps. A longer run keeps the state at the start of each window, and the
 * sweep computes the earlier windows again.
 */
public final class AdjointRun extends SegmentedRun {
    /** The most numbers that a window records: 16 MB. */
    private static final int WINDOW = 1 << 21;

    /** An adjoint that outgrows its sources by this factor, in proportion to the state, has lost too many digits. */
    private static final double MAX_GROWTH = 1e6;

    private static final ReverseStages REVERSE = new ReverseStages(DormandPrince.WEIGHTS);

    /** The derivatives by the starting state and by the inputs. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Gradient(double[] byStart, double[] byInput) {}

    private record Step(int segment, double time, double end) {}

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Checkpoint(int step, double[] state) {}

    private final StepLimits limits;
    private final int coupled;

    /** The numbers recorded for a stage: its coupled components, and the values that follow its rates. */
    private final int row;

    private final List<Step> steps = new ArrayList<>();
    private final List<Checkpoint> checkpoints = new ArrayList<>();
    private final List<double[]> tape = new ArrayList<>();
    private int window;

    /** Prepares a run. */
    public AdjointRun(
            SegmentedSystem system,
            double[] parameters,
            StepLimits limits,
            Settings settings,
            double from,
            double until) {
        super(system, parameters, settings, from, until);
        this.limits = limits;
        coupled = system.coupled();
        row = coupled + system.recorded();
        window = Math.max(1, WINDOW / ((LAST + 1) * row));
    }

    /** Integrates, and returns false if it gave up. */
    public boolean run(double[] start, StepMonitor monitor, Snapshots path) {
        return integrate(start, monitor, path);
    }

    /**
     * Returns the gradient of a function of the path, or nothing if it is not finite or cannot be trusted.
     *
     * @param sources for each time of the path, the derivative of the function by the state then
     */
    public Optional<Gradient> gradient(Snapshots path, double[] times, double[][] sources) {
        double fed = 0;
        for (int i = 0; i < times.length; i++) {
            fed += weighed(sources[i], path.at(times[i]), 0, size);
        }
        return new Sweep(times, sources, fed > 0 ? MAX_GROWTH * fed : Double.MAX_VALUE).run();
    }

    /** Sets the number of steps in a window, before the run. */
    void window(int length) {
        window = length;
    }

    @Override
    void entered(int segment) {}

    @Override
    double errorOfDerivatives(double time, double stepSize) {
        return 0;
    }

    @Override
    double longestStep(double time) {
        return limits.from(time);
    }

    @Override
    void taken(int segment, double time, double end) {
        if (steps.size() % window == 0) {
            checkpoints.add(new Checkpoint(steps.size(), state.clone()));
        }
        steps.add(new Step(segment, time, end));
        record(steps.size() - 1);
    }

    /** Returns whether a step's first stage is not the last of the step before it in the same window. */
    private boolean opens(int step) {
        return step % window == 0 || steps.get(step - 1).segment != steps.get(step).segment;
    }

    private void record(int step) {
        if (step % window == tape.size()) {
            tape.add(new double[(LAST + 1) * row]);
        }
        double[] rows = tape.get(step % window);
        for (int stage = opens(step) ? 0 : 1; stage <= LAST; stage++) {
            System.arraycopy(stages[stage], 0, rows, stage * row, coupled);
            System.arraycopy(slopes[stage], size, rows, stage * row + coupled, row - coupled);
        }
    }

    private void replay(Checkpoint from) {
        System.arraycopy(from.state, 0, state, 0, size);
        for (int index = from.step; index < from.step + window; index++) {
            Step step = steps.get(index);
            if (opens(index)) {
                enter(step.segment);
                begin(step.time);
            }
            attempt(step.time, step.end - step.time);
            record(index);
            accept();
        }
    }

    /** Returns the sum of the sizes of some derivatives, each times its component of a state. */
    private static double weighed(double[] derivatives, double[] states, int offset, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += Math.abs(derivatives[i] * states[offset + i]);
        }
        return sum;
    }

    private final class Sweep {
        private final double[] times;
        private final double[][] sources;
        private final double largest;

        /** The adjoint of each component, and then what has been gathered for each active coefficient. */
        private final double[] adjoint = new double[size + system.active];

        /** The gradient at each stage, with the adjoint in the place of the last. */
        private final double[][] pulled = new double[LAST + 1][adjoint.length];

        /** The weights on the rates, and then a recorded stage. */
        private final double[] input = new double[size + row];

        /** The weights on each stage's rates that the dense output adds. */
        private final double[][] dense = new double[LAST + 1][size];

        /** The weights on the rates at the end of a step, which are the first stage of the next. */
        private final double[] pending = new double[size];

        private final VectorJacobianProduct byInput = new VectorJacobianProduct(system.byInput, parameters, 0);
        private final double[] gradient = new double[system.byInput.variables()];
        private final double[] ofCoefficients = new double[system.active];
        private Evaluator reverse = system.reverse.get().bind(coefficients);
        private int source;

        Sweep(double[] times, double[][] sources, double largest) {
            this.largest = largest;
            this.times = times;
            this.sources = sources;
            pulled[LAST] = adjoint;
            source = times.length - 1;
        }

        Optional<Gradient> run() {
            for (; source >= 0 && times[source] >= bounds[bounds.length - 1]; source--) {
                Vectors.addScaled(adjoint, 1, sources[source], size);
            }
            for (int index = steps.size() - 1; index >= 0; index--) {
                Interruption.check("the gradient");
                Step step = steps.get(index);
                boolean last = index + 1 == steps.size();
                if (!last && (index + 1) % window == 0) {
                    replay(checkpoints.get(index / window));
                }
                if (last || opens(index + 1)) {
                    enter(step.segment);
                    reverse = system.reverse.get().bind(coefficients);
                }
                if (!pullBack(step, tape.get(index % window), opens(index))) {
                    return Optional.empty();
                }
                if (index == 0 || steps.get(index - 1).segment != step.segment) {
                    leave(step.segment, index == 0 ? system.active : system.varying);
                }
            }
            return Arrays.stream(gradient).allMatch(Double::isFinite)
                    ? Optional.of(new Gradient(Arrays.copyOf(adjoint, coupled), gradient))
                    : Optional.empty();
        }

        /** Takes the adjoint from the end of a step to its start, and returns whether it is still sound. */
        private boolean pullBack(Step step, double[] rows, boolean opens) {
            double stepSize = step.end - step.time;
            int later = source;
            boolean interpolated = false;
            for (; source >= 0 && times[source] >= step.time; source--) {
                if (times[source] > step.time) {
                    interpolated = true;
                    double[] weights = denseWeights((times[source] - step.time) / stepSize);
                    for (int stage = 0; stage <= LAST; stage++) {
                        double[] target = stage == LAST ? pending : dense[stage];
                        Vectors.addScaled(target, stepSize * weights[stage], sources[source], size);
                    }
                }
            }
            System.arraycopy(pending, 0, input, 0, size);
            addStage(LAST, step, rows);
            for (int stage = LAST - 1; stage > 0; stage--) {
                REVERSE.weights(stage, dense[stage], stepSize, pulled, input, size);
                evaluate(stage, step, rows, pulled[stage]);
            }
            REVERSE.weights(0, dense[0], stepSize, pulled, pending, size);
            REVERSE.gatherLater(pulled, adjoint.length);
            if (opens) {
                System.arraycopy(pending, 0, input, 0, size);
                addStage(0, step, rows);
                Arrays.fill(pending, 0);
            }
            for (int stage = 0; interpolated && stage < LAST; stage++) {
                Arrays.fill(dense[stage], 0);
            }
            for (; later > source; later--) {
                Vectors.addScaled(adjoint, 1, sources[later], size);
            }
            return weighed(adjoint, rows, row, coupled) <= largest;
        }

        private void addStage(int stage, Step step, double[] rows) {
            evaluate(stage, step, rows, pulled[0]);
            Vectors.addScaled(adjoint, 1, pulled[0], adjoint.length);
        }

        private void evaluate(int stage, Step step, double[] rows, double[] out) {
            System.arraycopy(rows, stage * row, input, size, row);
            reverse.evaluate(stageTime(stage, step.time, step.end - step.time), input, out);
        }

        /** Pulls what has been gathered for the first coefficients back to the inputs. */
        private void leave(int segment, int count) {
            System.arraycopy(adjoint, size, ofCoefficients, 0, count);
            Arrays.fill(adjoint, size, size + count, 0);
            if (count > 0) {
                byInput.multiplyStrictly(sampleTime(segment), input, ofCoefficients);
                Vectors.addScaled(gradient, 1, byInput.product, gradient.length);
            }
        }
    }
}
