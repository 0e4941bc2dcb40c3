package org.tbdynamics.internal.ode;

import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;

/**
 * Chooses between the explicit and the stiff stepper from h times the Jacobian's largest eigenvalue. An explicit run
 * that is held back by that eigenvalue, and still has far to go, tries the stiff stepper. It keeps it for as long as
 * the steps are enough longer to pay for their cost, and waits twice as long before each new try.
 */
final class StiffnessSwitch {
    private static final int FIRST_WAIT = 100;
    private static final int LONGEST_WAIT = 6400;
    private static final int STIFF_WAIT = 20;
    private static final int WORTH_SWITCHING = 300;
    private static final double HELD_BACK = 0.2;
    private static final double STABILITY_LIMIT = 3.3;
    private static final double STIFF_COST = 3;
    private static final double NEAR_THE_LIMIT = 1.5;
    private static final double HUBS_PER_COST = 25;
    private static final double COMPONENTS_PER_COST = 25;
    private static final double MAX_BULK = 5;

    private final OdeSystem system;
    private final double[] parameters;
    private final Settings settings;
    private boolean dense;
    private @Nullable Stepper explicit;
    private @Nullable Stepper stiff;
    private @Nullable IterationMatrix linearisation;
    private int wait = FIRST_WAIT;
    private int countdown = FIRST_WAIT;
    private double explicitReach;
    private boolean series;

    StiffnessSwitch(OdeSystem system, double[] parameters, Settings settings, boolean dense) {
        this.system = system;
        this.parameters = parameters;
        this.settings = settings;
        this.dense = dense;
        this.series = settings.stiff();
    }

    Stepper first() {
        return settings.explicit() ? explicit() : stiff();
    }

    /** Has all later steppers give dense output, and returns whether those in use do not. */
    boolean requireDenseOutput() {
        if (dense) {
            return false;
        }
        dense = true;
        explicit = null;
        stiff = null;
        return true;
    }

    /** Counts an accepted step, and returns whether it is time to {@link #choose}. */
    boolean isDue() {
        return --countdown <= 0 && settings.explicit() && settings.stiff();
    }

    /** Returns the stepper to go on with. */
    Stepper choose(Stepper current, double time, double stepSize, double remaining) {
        boolean wasStiff = current.isStiff();
        countdown = wasStiff ? STIFF_WAIT : wait;
        if ((!wasStiff && remaining < WORTH_SWITCHING * bulk() * stepSize)
                || !linearisation().moveTo(current.inside(time), current.state)) {
            return current;
        }
        double reach = stepSize * linearisation().fastestRate();
        double fill = fill();
        if (wasStiff) {
            return reach < STIFF_COST * fill * explicitReach ? giveUpStiff() : current;
        }
        if (reach < Math.min(HELD_BACK * fill, NEAR_THE_LIMIT)
                || remaining < WORTH_SWITCHING * fill * stepSize
                || stepSize >= settings.longestStep()) {
            return current;
        }
        explicitReach = Math.min(reach, STABILITY_LIMIT);
        countdown = STIFF_WAIT;
        return stiff();
    }

    /** Returns the explicit stepper for a run whose Taylor series has failed. */
    Stepper giveUpSeries() {
        series = false;
        explicit = null;
        return explicit();
    }

    /** Returns the stepper to try when the current one cannot move at all, or null if there is none. */
    @Nullable
    Stepper rescue(Stepper current) {
        if (!settings.explicit() || !settings.stiff()) {
            return null;
        }
        explicitReach = STABILITY_LIMIT;
        return current.isStiff() ? giveUpStiff() : current.choosesOwnSteps() ? giveUpSeries() : stiff();
    }

    /** Estimates how much dearer a stiff step is for the dense block that hubs which mix leave in the factors. */
    private double fill() {
        Jacobian jacobian = system.jacobian();
        double inHubs =
                jacobian.start(jacobian.hubs()) / (1.0 + jacobian.program().outputs());
        return Math.max(bulk(), inHubs * jacobian.hubs() / HUBS_PER_COST);
    }

    /** Estimates how much dearer it is for its size alone, since only an explicit step gains from vector loops. */
    private double bulk() {
        return Math.max(1, Math.min(MAX_BULK, system.coupled() / COMPONENTS_PER_COST));
    }

    private Stepper giveUpStiff() {
        wait = Math.min(2 * wait, LONGEST_WAIT);
        countdown = wait;
        return explicit();
    }

    private Stepper explicit() {
        if (explicit == null) {
            explicit = system.explicitStepper(parameters, settings.tolerance(), dense, series);
        }
        return explicit;
    }

    private Stepper stiff() {
        if (stiff == null) {
            stiff = new Rodas5P(system, parameters, settings.tolerance(), dense, linearisation());
        }
        return stiff;
    }

    private IterationMatrix linearisation() {
        if (linearisation == null) {
            linearisation = new IterationMatrix(system, parameters);
        }
        return linearisation;
    }
}
