package org.tbdynamics.models;

import static org.tbdynamics.model.Incidence.bilinear;

import java.util.Map;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;
import org.tbdynamics.stability.GlobalStability;

/** Vaccination of newborns that wanes, and fast and slow progression. */
final class Vaccination {
    private static final String R0 = "(beta1 * Su * (f1 + (1 - f1) * k1 / (k1 + mu))"
            + " + beta2 * Sv * (f2 + (1 - f2) * k2 / (k2 + mu))) / (r + mu + d)";

    private static final String A1 = "(f1 + (1 - f1) * k1 / (k1 + mu))";
    private static final String A2 = "(f2 + (1 - f2) * k2 / (k2 + mu))";
    static final String THEOREM_3 = "(1 - c * q) * Lambda * " + A1 + " >= k1 * Eu" + " && c * q * Lambda * " + A2
            + " >= omega * Sv * " + A1 + " + k2 * Ev";

    private Vaccination() {}

    static Model model() {
        // spotless:off
        return Model.builder("vaccination")
                .compartments("Su", "Sv", "Eu", "Ev", "I", "R")
                .parameter("Lambda", 200_000, "births")
                .parameter("c", 0.98, "vaccination coverage").within(0, 1)
                .parameter("q", 0.68, "share of vaccinations that take").within(0, 1)
                .parameter("omega", 1.0 / 30, "waning of protection")
                .parameter("beta1", 9.3e-7, "transmission to the unvaccinated")
                .parameter("beta2", 6.19e-7, "transmission to the vaccinated")
                .parameter("f1", 0.05, "share of the unvaccinated who progress fast").within(0, 1)
                .parameter("f2", 0.033, "share of the vaccinated who progress fast").within(0, 1)
                .parameter("k1", 0.003, "reactivation in the unvaccinated")
                .parameter("k2", 0.002, "reactivation in the vaccinated")
                .parameter("r", 0.85, "recovery")
                .parameter("mu", 1.0 / 70, "natural mortality")
                .parameter("d", 0.06, "mortality from the disease")
                .inflow(Split.of("Sv", "c * q").rest("Su"), "Lambda").named("births")
                .transition("Sv", "Su", "omega").named("waning")
                .infection("Su", Split.of("I", "f1").rest("Eu"), bilinear("beta1", "I")).named("infection")
                .infection("Sv", Split.of("I", "f2").rest("Ev"), bilinear("beta2", "I")).named("breakthrough")
                .transition("Eu", "I", "k1").named("reactivation")
                .transition("Ev", "I", "k2").named("vaccinatedReactivation")
                .transition("I", "R", "r").named("recovery")
                .mortality("mu")
                .outflow("I", "d").named("tbDeaths")
                .initial("Su", 1e7).initial("Sv", 3e6).initial("Eu", 5e5).initial("Ev", 5e5).initial("I", 1e4)
                .build();
        // spotless:on
    }

    static PrebuiltModel prebuilt() {
        String beyond = "The paper checks its sufficient condition for the baseline only. Where it fails,"
                + " the endemic point is proved globally stable all the same, with a bound on Sv.";
        Published unchecked = Published.uncheckedCondition(THEOREM_3);
        String after = "Compared at the endemic equilibria, as in the paper.";
        String about = "The paper says \"about\", from a plot.";
        return new PrebuiltModel(
                        "vaccination",
                        "newborn vaccination that wanes, fast and slow progression",
                        "Chen and Zhou (2012), \"Dynamics of a TB model with vaccination\"")
                .base("baseline", Vaccination::model)
                .variant("unvaccinated", model -> model.with(Map.of("c", 0, "q", 0)))
                .variant("low-coverage", model -> model.with(Map.of("c", 0.3, "q", 0.3)))
                .variant("slower-progression", model -> model.with("k2", 0.001))
                .variant("longer-protection", model -> model.with("omega", 1.0 / 60))
                .claim("baseline", "R0", Published.r0("2.706"), "")
                .claim("unvaccinated", "R0", Published.r0("3.027"), "")
                .claim("low-coverage", "R0", Published.r0("2.984"), "")
                .claim("slower-progression", "R0", Published.r0("2.602"), "")
                .claim("longer-protection", "R0", Published.r0("2.534"), "")
                .claim("baseline", "R0 formula", Published.r0Formula(R0), "")
                .claim("baseline", "endemic I", Published.state("25500", Published::endemic, "I"), about)
                .claim("low-coverage", "endemic I", Published.state("30500", Published::endemic, "I"), about)
                .claim("slower-progression", "endemic I", Published.state("22400", Published::endemic, "I"), about)
                .claim("baseline", "uniform persistence", Published.theorem("holds", GlobalStability::persistence), "")
                .claim("baseline", "condition of Theorem 3", Published.condition(THEOREM_3), "")
                .claim("baseline", "endemic point", Published.endemicAttracts(), "")
                .claim("baseline", "Theorem 1", Theorems.diseaseFree("R0 <= 1"), "")
                .claim("baseline", "Theorem 2", Theorems.persistence("R0 > 1"), "")
                .claim(
                        "baseline",
                        "Theorem 3",
                        Theorems.endemicWhere(THEOREM_3),
                        "The proof needs only the second of the paper's two conditions, solved for the parameters."
                                + " That the paper's imply it is checked at random values.")
                .claim("low-coverage", "condition of Theorem 3", unchecked, beyond)
                .claim("longer-protection", "condition of Theorem 3", unchecked, beyond)
                .claim("slower-progression", "condition of Theorem 3", unchecked, beyond)
                .claim(
                        "baseline",
                        "I as coverage rises",
                        InterventionClaims.fallsAtEquilibrium(
                                "vaccination", "unvaccinated", "low-coverage", "baseline"),
                        after)
                .claim(
                        "slower-progression",
                        "I beside the baseline",
                        InterventionClaims.fallsAtEquilibrium("vaccination", "baseline", "slower-progression"),
                        after)
                .claim(
                        "longer-protection",
                        "I beside the baseline",
                        InterventionClaims.fallsAtEquilibrium("vaccination", "baseline", "longer-protection"),
                        after);
    }
}
