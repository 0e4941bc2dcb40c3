package org.tbdynamics.simulation;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.ErrorGrowth;
import org.tbdynamics.internal.ode.Settings;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.UnderResolutionMonitor;
import org.tbdynamics.internal.ode.kernels.ModelStepMonitor;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;

/** Watches one run of a model for negative compartments, negative rates, broken constraints and jumps in a rate. */
final class SimulationStepMonitor extends ModelStepMonitor {
    /** Where a lost compartment is held if it must stay above zero, in absolute tolerances. */
    private static final double HELD = 1e-3;

    private final ResolvedModel structure;
    private final Diagnosis diagnosis;
    private final ToleranceRefinement.Resolution resolution;
    private final @Nullable UnderResolutionMonitor troughs;
    private final @Nullable ErrorGrowth growth;

    /** How many compartments were lost when every flow was last found to be defined without them. */
    private int harmlessLost;

    SimulationStepMonitor(Model model, double[] start, Settings settings, ToleranceRefinement.Resolution resolution) {
        super(model, settings.tolerance());
        this.structure = Internals.structure(model);
        this.diagnosis = new Diagnosis(model, start, settings);
        this.resolution = resolution;
        this.troughs = resolution.troughs();
        this.growth = resolution.growth();
    }

    @Override
    public void begin(double time, double[] state) {
        int negative = negativeCompartment(state);
        if (negative >= 0) {
            throw diagnosis.at(
                    time,
                    state,
                    "the start of " + structure.compartments().get(negative) + " is negative: "
                            + Numbers.brief(state[negative]));
        }
        if (growth != null) {
            growth.begin(time, state);
        }
        watch(time, state);
        accepted(time, state);
    }

    /** Makes the checks that were put off, once the run has ended. */
    void end(double time, double[] state) {
        if (growth != null) {
            growth.catchUp();
            requireResolved(growth, time, state);
        }
    }

    @Override
    public Verdict judge(double time, double[] before, double[] after) {
        double small = Tolerance.LOST * tolerance.absolute();
        boolean ordinary = true;
        for (int i = 0; i < size; i++) {
            ordinary &= after[i] >= small && after[i] <= Double.MAX_VALUE;
        }
        if (!ordinary) {
            double floor = structure.signed() ? -Double.MAX_VALUE : -tolerance.absolute();
            for (int i = 0; i < size; i++) {
                if (!(after[i] >= floor && after[i] <= Double.MAX_VALUE) && mustRetry(i, time, before, after)) {
                    return Verdict.RETRY;
                }
            }
            if (growth != null && !structure.signed()) {
                keepRatiosDefined(time, before, after);
            }
        }
        int switched = watch(time, after);
        return switched == 0 ? Verdict.ACCEPT : switched == 1 ? Verdict.SWITCHED : Verdict.SWITCHED_SEVERAL;
    }

    @Override
    public void accepted(double time, double[] state) {
        if (troughs != null) {
            troughs.see(time, state);
        }
        if (growth != null) {
            growth.see(time, state);
            requireResolved(growth, time, state);
        }
        check(time, state);
        remember();
    }

    @Override
    public RuntimeException explain(Failure failure, double time, double[] state, double stepSize) {
        return diagnosis.explain(failure, time, state, stepSize);
    }

    /**
     * A flow such as I * I / (I + R) vanishes with I and R, but reads 0 / 0 once both are lost. They are then held just
     * above zero, within the tolerance. A flow that does not vanish needs their true ratio, and ends the run.
     */
    private void keepRatiosDefined(double time, double[] before, double[] after) {
        double floor = HELD * tolerance.absolute();
        IntPredicate lost = i -> before[i] != 0 && Math.abs(after[i]) < Tolerance.LOST * tolerance.absolute();
        int unknowns = 0;
        for (int i = 0; i < size; i++) {
            unknowns += lost.test(i) ? 1 : 0;
        }
        if (unknowns == 0 || unknowns == harmlessLost) {
            return;
        }
        double[] atZero = diagnosis.flowRates(time, with(after, lost, 0));
        if (Arrays.stream(atZero).noneMatch(Double::isNaN)) {
            harmlessLost = unknowns;
            return;
        }
        double[] atFloor = diagnosis.flowRates(time, with(after, lost, floor));
        double[] below = diagnosis.flowRates(time, with(after, lost, HELD * floor));
        for (int flow = 0; flow < atZero.length; flow++) {
            if (Double.isNaN(atZero[flow]) && below[flow] > atFloor[flow] / 2) {
                if (unknowns == 1) {
                    // This is a drain that does not stop at zero, which holding would hide.
                    return;
                }
                throw diagnosis.at(
                        Reason.NUMERICAL_FAILURE,
                        time,
                        before,
                        "flow '" + structure.edges().get(flow).name() + "' depends on a ratio of compartments that"
                                + " are too small to follow; end the run sooner, or add a small number to the divisor");
            }
        }
        IntStream.range(0, size).filter(lost).forEach(i -> after[i] = Math.max(after[i], floor));
    }

    private double[] with(double[] state, IntPredicate chosen, double value) {
        return NumberArrays.tabulate(size, i -> chosen.test(i) ? value : Math.max(0, state[i]));
    }

    private void requireResolved(ErrorGrowth errors, double time, double[] state) {
        if (resolution.isExceeded()) {
            throw diagnosis.at(
                    Reason.NUMERICAL_FAILURE,
                    time,
                    state,
                    structure.compartments().get(errors.worst()) + " has been below "
                            + Numbers.brief(tolerance.absolute())
                            + ", where it cannot be followed, and may now be coming back; end the run sooner, or add a"
                            + " small inflow if it is reintroduced");
        }
    }

    private void check(double time, double[] state) {
        Optional<String> failure = failedCheck(time);
        if (failure.isPresent()) {
            throw diagnosis.at(time, state, failure.get());
        }
    }

    /**
     * Judges a compartment that has gone below zero. A step that overshot is tried again. One that cannot avoid it,
     * because the model itself drains an empty compartment or the solver's errors have grown, ends the run.
     */
    private boolean mustRetry(int compartment, double time, double[] before, double[] after) {
        double value = after[compartment];
        if (!Double.isFinite(value)) {
            return true;
        }
        double noise = tolerance.noise(after, size);
        if (value >= -noise || value >= before[compartment]) {
            return false;
        }
        if (before[compartment] >= 0) {
            return true;
        }
        watch(time, after);
        check(time, after);
        Optional<String> drain = diagnosis.drainOfEmpty(compartment, time, withoutNegatives(after));
        if (drain.isPresent() || value < -Tolerance.DRIFT * noise) {
            String cause =
                    drain.orElse("the solver's errors have grown beyond the tolerance; lower the absolute tolerance");
            throw diagnosis.at(
                    drain.isPresent() ? Reason.INVALID_INPUT : Reason.NUMERICAL_FAILURE,
                    time,
                    before,
                    structure.compartments().get(compartment) + " goes negative: " + cause);
        }
        return false;
    }
}
