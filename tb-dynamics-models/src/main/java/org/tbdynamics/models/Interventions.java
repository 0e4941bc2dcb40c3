package org.tbdynamics.models;

import java.util.Locale;
import org.tbdynamics.control.OptimalControl;
import org.tbdynamics.control.Strategies;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.model.Model;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.scenario.Target;

/** The papers' comparisons of interventions, ready to run or to change. Inputs that a paper omits are assumed here. */
public final class Interventions {
    /** The controls that a strategy for {@code age-environment} may use. */
    public enum Strategy {
        /** Neither. */
        NONE,
        /** Vaccination of adults, u1. */
        VACCINATION,
        /** Treatment under DOTS, u2. */
        DOTS,
        /** Both. */
        BOTH;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final String SPENDING = "B1 * u1 * S2 + B2 * u2 * I + (C1 * u1^2 + C2 * u2^2) / 2";
    private static final String EFFORT = "A1 * S2 + " + SPENDING;
    private static final double HORIZON = 30;
    private static final Lazy<Model> CONTROLLED = new Lazy<>(Interventions::controlled);

    private Interventions() {}

    /**
     * Returns the problem of {@code age-environment}, which tracks I = 20 by a squared term. The paper gives neither
     * the weights nor the horizon, so those are assumed.
     */
    public static OptimalControl presetTarget(Strategy strategy) {
        return controls(strategy).minimize("A2 * (I - target)^2 + " + EFFORT);
    }

    /**
     * Returns the four strategies of {@link #presetTarget} with their cost-effectiveness. The cost is assumed to be the
     * terms of the objective that hold a control.
     */
    public static Strategies strategies() {
        return Strategies.of(presetTarget(Strategy.BOTH)).cost(SPENDING);
    }

    /** Returns the problem of the cheapest policy that keeps I at or below 20, which the squared term does not do. */
    public static OptimalControl cappedTarget(Strategy strategy) {
        return controls(strategy).minimize(EFFORT).keep("I <= target");
    }

    /** Returns the four other scenarios of {@code vaccination} beside its baseline, for an assumed 200 years. */
    public static Comparison vaccination() {
        return Comparison.of(Models.get("vaccination").model())
                .until(200)
                .with(
                        Scenario.named("unvaccinated").from(0).set("c", 0).set("q", 0),
                        Scenario.named("low-coverage").from(0).set("c", 0.3).set("q", 0.3),
                        Scenario.named("slower-progression").from(0).set("k2", 0.001),
                        Scenario.named("longer-protection").from(0).set("omega", 1.0 / 60));
    }

    /** Returns {@code migration-sveir} with a saturation of 0.4 and 0.7 beside its own 0.2, until an assumed t = 50. */
    public static Comparison migration() {
        return Comparison.of(Models.get("migration-sveir").model())
                .until(50)
                .with(
                        Scenario.named("alpha 0.4").from(0).set("alpha", 0.4),
                        Scenario.named("alpha 0.7").from(0).set("alpha", 0.7));
    }

    /**
     * Returns the two packages of {@code drug-resistant} against the End TB target for the incidence of resistant
     * disease. It is assumed that the initial state is that of 2010, that the packages start in 2025, and that r "down
     * to 96%" means r = 0.96.
     */
    public static Comparison drugResistant() {
        return Comparison.of(Models.get("drug-resistant").model())
                .from(2010)
                .countingFrom(2025)
                .until(2036)
                .targets(Target.END_TB_INCIDENCE_2035)
                .counting(Count.CASES, "resistantProgression", "resistantRelapse", "acquiredResistance")
                .with(
                        Scenario.named("package 1").from(2025).set("c", 0.01).set("cR", 0.3),
                        Scenario.named("package 2")
                                .from(2025)
                                .scale("betaR", 0.4)
                                .set("c", 0.02)
                                .set("cR", 0.2)
                                .scale("nu", 0.65)
                                .set("r", 0.96));
    }

    private static OptimalControl controls(Strategy strategy) {
        return OptimalControl.of(CONTROLLED.get())
                .until(HORIZON)
                .control("u1", 0, strategy == Strategy.VACCINATION || strategy == Strategy.BOTH ? 1 : 0)
                .control("u2", 0, strategy == Strategy.DOTS || strategy == Strategy.BOTH ? 1 : 0);
    }

    private static Model controlled() {
        // spotless:off
        return Models.get("age-environment").model().toBuilder()
                .parameter("u1", 0, "vaccination of adults").within(0, 1)
                .parameter("u2", 0, "treatment under DOTS").within(0, 1)
                .parameter("nu", 0.8, "efficacy of the vaccine")
                .parameter("target", 20).parameter("A1", 0.01).parameter("A2", 1)
                .parameter("B1", 0.5).parameter("B2", 1).parameter("C1", 2000).parameter("C2", 200)
                .outflow("S2", "u1 * nu").named("vaccination")
                .transition("I", "R", "u2").named("dots")
                .build();
        // spotless:on
    }
}
