package org.tbdynamics.models;

import static org.tbdynamics.model.Incidence.saturated;

import java.util.Map;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

/** Saturated incidence, a leaky vaccine, and migrants into every compartment. */
final class MigrationSveir {
    private MigrationSveir() {}

    static Model model() {
        // spotless:off
        return Model.builder("migration-sveir")
                .compartments("S", "V", "E", "I", "R")
                .parameter("Lambda", 10, "arrivals")
                .parameter("h", 0.3, "share of arrivals who are susceptible before vaccination").within(0, 1)
                .parameter("omega", 0.4, "share of arrivals who are vaccinated").within(0, 1)
                .parameter("p", 0.15, "share of arrivals who are latent").within(0, 1)
                .parameter("q", 0.05, "share of arrivals who are infectious").within(0, 1)
                .parameter("eta", 0.15, "vaccination coverage").within(0, 1)
                .parameter("beta1", 0.4, "transmission to the susceptible")
                .parameter("beta2", 0.32, "transmission to the vaccinated")
                .parameter("alpha", 0.2, "saturation")
                .parameter("phi", 0.6, "gain of full immunity after vaccination")
                .parameter("epsilon", 0.6, "progression to disease")
                .parameter("gamma1", 0.1, "recovery of the latent")
                .parameter("gamma2", 0.4, "recovery of the infectious")
                .parameter("mu", 0.3, "natural mortality")
                .parameter("delta", 0.2, "mortality from the disease")
                .constraint("omega + p + q + h <= 1")
                .inflow("S", "Lambda * h * (1 - eta)").named("susceptibleArrivals")
                .inflow("V", "Lambda * (omega + h * eta)").named("vaccinatedArrivals")
                .inflow("E", "Lambda * p").named("latentArrivals")
                .inflow("I", "Lambda * q").named("infectiousArrivals")
                .inflow("R", "Lambda * (1 - omega - p - q - h)").named("immuneArrivals")
                .infection("S", "E", saturated("beta1", "I", "alpha")).named("infection")
                .infection("V", "E", saturated("beta2", "I", "alpha")).named("breakthrough")
                .transition("V", "R", "phi").named("immunisation")
                .transition("E", "I", "epsilon").named("progression")
                .transition("E", "R", "gamma1").named("latentRecovery")
                .transition("I", "R", "gamma2").named("recovery")
                .mortality("mu")
                .outflow("I", "delta").named("tbDeaths")
                .initial("S", 1).initial("V", 1).initial("E", 1).initial("I", 1).initial("R", 1)
                .build();
        // spotless:on
    }

    static PrebuiltModel prebuilt() {
        StudyClaims study = new StudyClaims("migration-sveir");
        String fitted = "These data identify few of the estimates, and yearly reports are not the stock I.";
        return new PrebuiltModel(
                        "migration-sveir",
                        "saturated incidence, a leaky vaccine, migrants into every compartment",
                        "Fang, Zhang and Liu (revised 2019), \"Analysis on a tuberculosis model with"
                                + " partial immunity in migration population\"")
                .base("migration", MigrationSveir::model)
                .variant("extinction", model -> model.with(Map.of("p", 0, "q", 0, "Lambda", 1)))
                .omits(
                        "The paper gives no initial state. Assumed: 1 in each compartment, except where a fit sets it.",
                        Input.START)
                .omits("The paper states no horizon. Assumed: t = 50.", Input.HORIZON)
                .omits(StudyClaims.RANGES, Input.RANGES)
                .omits(
                        "For its fit the paper gives neither the betas nor the shares of arrivals. Assumed: this"
                                + " scenario's shares, with both betas and the initial S, V and E free.",
                        Input.FIT)
                .claim(
                        "migration",
                        "R0 ignoring imports",
                        Published.number(
                                        "3.3215",
                                        model -> NextGeneration.of(model)
                                                .ignoringImports()
                                                .r0())
                                .altering("the arrivals into E and I are left out."),
                        "With infected migrants there is no R0; the paper quotes the value for p = q = 0.")
                .claim("extinction", "R0", Published.r0("0.3321"), "")
                .claim(
                        "extinction",
                        "disease-free S, V",
                        Published.state(
                                "0.8492, 0.4944",
                                model -> NextGeneration.of(model).diseaseFreeState(),
                                "S",
                                "V"),
                        "")
                .claim(
                        "extinction",
                        "R0 formula",
                        Published.r0Formula("epsilon * (beta1 * S + beta2 * V)"
                                + " / ((mu + epsilon + gamma1) * (mu + gamma2 + delta))"),
                        "")
                .claim("migration", "endemic S, V", Published.state("2.1082, 2.7316", Published::endemic, "S", "V"), "")
                .claim("migration", "endemic E, I", Published.state("5.4124, 4.1538", Published::endemic, "E", "I"), "")
                .claim("migration", "endemic equilibria", Published.oneStableEndemicPoint(), "")
                .claim("extinction", "disease-free point", Published.diseaseFreeAttracts(), "")
                .claim("migration", "endemic point", Published.endemicAttracts(), "")
                .claim("extinction", "Theorem 2", Theorems.diseaseFree("R0 <= 1", "p == 0", "q == 0"), "")
                .claim("migration", "Theorem 3", Theorems.endemic("infection is imported"), "")
                .claim(
                        "migration",
                        "I at alpha 0.2, 0.4, 0.7",
                        InterventionClaims.falls(Interventions::migration, "baseline", "alpha 0.4", "alpha 0.7"),
                        "")
                .claim(
                        "extinction",
                        "PRCC of epsilon, beta1, Lambda, eta, gamma2",
                        study.signs(0, "+ + + - -", "epsilon", "beta1", "Lambda", "eta", "gamma2"),
                        "")
                .claim("migration", "fit to China, 2003-2017", study.quality("I"), fitted)
                .claim("migration", "I from 2017 to 2022", study.falls("I", 2017, 2022), fitted);
    }
}
