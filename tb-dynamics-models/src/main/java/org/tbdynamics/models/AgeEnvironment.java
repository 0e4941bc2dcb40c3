package org.tbdynamics.models;

import static org.tbdynamics.model.Incidence.bilinear;

import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;
import org.tbdynamics.reproduction.NextGeneration;

/**
 * Young and adult susceptibles, bacteria in the environment, and relapse through latency.
 *
 * <p>The paper never gives gamma, and prints one list of values for two figures. A, gamma, c and sigma / d here come
 * from solving the equilibrium equations backwards from its endemic point.
 */
final class AgeEnvironment {
    private static final String PRINTED_R0 = "A * (k + delta) * (phi + (1 - c) * delta)"
            + " * (delta * beta1 + gamma * beta3) * (1 + sigma / d) / (delta * (gamma + delta)"
            + " * ((phi + delta) * (h + delta + mu) * (k + delta) - phi * h * k))";

    private AgeEnvironment() {}

    static Model model() {
        Split latentOrActive = Split.of("E", "c").rest("I");
        // spotless:off
        return Model.builder("age-environment")
                .compartments("S1", "S2", "E", "I", "R")
                .reservoir("W")
                .parameter("A", 65, "births")
                .parameter("gamma", 0.45, "rate of growing up")
                .parameter("beta1", 0.0016, "transmission from people to the young")
                .parameter("beta2", 0.00015, "transmission from the environment to the young")
                .parameter("beta3", 0.0036, "transmission from people to adults")
                .parameter("beta4", 0.0008, "transmission from the environment to adults")
                .parameter("c", 0.8, "share of infections that become latent").within(0, 1)
                .parameter("phi", 0.15, "progression to disease")
                .parameter("h", 0.4, "recovery")
                .parameter("k", 0.15, "relapse into latency")
                .parameter("delta", 0.1, "natural mortality")
                .parameter("mu", 0.3, "mortality from the disease")
                .parameter("sigma", 1.8, "shedding of bacteria")
                .parameter("d", 0.9, "decay of bacteria")
                .inflow("S1", "A").named("births")
                .transition("S1", "S2", "gamma").named("ageing")
                .infection("S1", latentOrActive, bilinear("beta1", "I"), bilinear("beta2", "W")).named("youngInfection")
                .infection("S2", latentOrActive, bilinear("beta3", "I"), bilinear("beta4", "W")).named("adultInfection")
                .transition("E", "I", "phi").named("progression")
                .transition("I", "R", "h").named("recovery")
                .transition("R", "E", "k").named("relapse")
                .mortality("delta")
                .outflow("I", "mu").named("tbDeaths")
                .shedding("I", "W", "sigma").named("shedding")
                .outflow("W", "d").named("decay")
                .initial("S1", 200).initial("S2", 500).initial("E", 10).initial("I", 3).initial("R", 2).initial("W", 40)
                .build();
        // spotless:on
    }

    static PrebuiltModel prebuilt() {
        String inferred = "They agree, but the inputs were inferred from this very point, so it is no check.";
        String unexplained = "Both are on the same side of 1. The cause of the gap is unknown.";
        PrebuiltModel prebuilt = new PrebuiltModel(
                        "age-environment",
                        "young and adult susceptibles, bacteria in the environment, relapse",
                        "Hu, Cao, Kang and Wang (2026), \"The stability and preset target control of a"
                                + " two-stage tuberculosis transmission dynamical model coupled with age and"
                                + " environment\", J. Ningxia University (Natural Science) 47(2):104-115,"
                                + " doi:10.20176/j.cnki.nxdz.20260202")
                .base("endemic", AgeEnvironment::model)
                .variant("extinction", model -> model.with("A", 15))
                .omits(
                        "The paper omits gamma, and gives one list of values for two figures. A, gamma, c and d are"
                                + " inferred from its endemic point; extinction keeps the printed A.",
                        Input.VALUES)
                .omits(StudyClaims.RANGES, Input.RANGES)
                .omits(
                        "The paper gives no weights and no horizon. Assumed: A1 0.01, A2 1, B1 0.5, B2 1, C1 2000,"
                                + " C2 200, T 30.",
                        Input.WEIGHTS,
                        Input.HORIZON)
                .claim("endemic", "R0", Published.r0("2.8306"), unexplained)
                .claim("extinction", "R0", Published.r0("0.6532"), unexplained)
                .claim(
                        "extinction",
                        "disease-free S1, S2",
                        Published.state(
                                "120.8, 27.3", model -> NextGeneration.of(model).diseaseFreeState(), "S1", "S2"),
                        "The two values look swapped.")
                .claim(
                        "endemic",
                        "R0 formula",
                        Published.r0Formula(PRINTED_R0),
                        "The printed formula holds only if beta2 = beta1 and beta4 = beta3.")
                .claim(
                        "endemic",
                        "endemic S1, S2, E",
                        Published.state("103.4, 147.7, 167.3", Published::endemic, "S1", "S2", "E"),
                        inferred)
                .claim(
                        "endemic",
                        "endemic I, R, W",
                        Published.state("41.3, 66.2, 82.7", Published::endemic, "I", "R", "W"),
                        inferred)
                .claim("endemic", "endemic equilibria", Published.oneStableEndemicPoint(), "")
                .claim("extinction", "disease-free point", Published.diseaseFreeAttracts(), "")
                .claim("endemic", "Theorem 3", Theorems.diseaseFree("R0 < 1"), "")
                .claim("endemic", "Theorem 4", Theorems.endemic("R0 > 1"), "")
                .claim(
                        "endemic",
                        "endemic point",
                        Published.endemicAttracts(),
                        "The weights that work are not the printed ones.");
        return withStudies(prebuilt);
    }

    private static PrebuiltModel withStudies(PrebuiltModel prebuilt) {
        StudyClaims study = new StudyClaims("age-environment");
        String laws = "The printed controls do not follow from the paper's Hamiltonian; these do.";
        return prebuilt.claim(
                        "endemic",
                        "PRCC of A, sigma, beta4",
                        study.coefficients("0.950, 0.857, 0.745", "A", "sigma", "beta4"),
                        "")
                .claim("endemic", "PRCC of phi, k", study.coefficients("0.113, 0.089", "phi", "k"), "")
                .claim(
                        "endemic",
                        "PRCC of delta, d, h",
                        study.coefficients("-0.682, -0.440, -0.414", "delta", "d", "h"),
                        "")
                .claim(
                        "endemic",
                        "infections, no control",
                        InterventionClaims.infections("173.10", Interventions.Strategy.NONE),
                        laws)
                .claim(
                        "endemic",
                        "% averted by vaccination",
                        InterventionClaims.averted("3.32", Interventions.Strategy.VACCINATION),
                        laws)
                .claim(
                        "endemic",
                        "% averted by DOTS",
                        InterventionClaims.averted("36.03", Interventions.Strategy.DOTS),
                        laws)
                .claim(
                        "endemic",
                        "% averted by both",
                        InterventionClaims.averted("45.01", Interventions.Strategy.BOTH),
                        laws)
                .claim(
                        "endemic",
                        "I under both controls",
                        InterventionClaims.holdsTarget(),
                        "The squared term tracks the target and does not cap I; Interventions.cappedTarget does.");
    }
}
