package org.tbdynamics.models;

import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.standard;

import java.util.Map;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

/**
 * A drug-sensitive and a drug-resistant strain, with acquired resistance and relapse.
 *
 * <p>The printed transmission rates are those of a parent model with standard incidence. The default scenario divides
 * them by the disease-free population, as bilinear incidence needs.
 */
final class DrugResistant {
    private static final double BIRTHS = 15_880_550;
    private static final double MORTALITY = 0.00711;
    private static final double POPULATION = BIRTHS / MORTALITY;
    private static final Map<String, Double> PRINTED = Map.of("betaS", 0.5892, "betaR", 0.485);

    private static final String PRINTED_R0 =
            "nu * S / (nu + mu)" + " * max(betaS / (r * cS + (1 - r) * c + mu + d), betaR / (cR + mu + d))";

    private DrugResistant() {}

    static Model model() {
        // spotless:off
        return Model.builder("drug-resistant")
                .compartments("S", "Es", "Is", "Rs", "Er", "Ir", "Rr")
                .parameter("Lambda", BIRTHS, "births")
                .parameter("betaS", 0.5892 / POPULATION, "transmission of the sensitive strain")
                .parameter("betaR", 0.485 / POPULATION, "transmission of the resistant strain")
                .parameter("nu", 8.52e-4, "progression to disease")
                .parameter("r", 0.85, "share of sensitive cases whose treatment succeeds").within(0, 1)
                .parameter("cS", 0.1299, "cure of sensitive cases")
                .parameter("cR", 0.0493, "cure of resistant cases")
                .parameter("c", 0.012, "gain of resistance where treatment fails")
                .parameter("wS", 0.1692, "relapse of sensitive cases")
                .parameter("wR", 0.0464, "relapse of resistant cases")
                .parameter("mu", MORTALITY, "natural mortality")
                .parameter("d", 0.003, "mortality from the disease")
                .inflow("S", "Lambda").named("births")
                .infection("S", "Es", bilinear("betaS", "Is")).named("sensitiveInfection")
                .infection("S", "Er", bilinear("betaR", "Ir")).named("resistantInfection")
                .transition("Es", "Is", "nu").named("sensitiveProgression")
                .transition("Er", "Ir", "nu").named("resistantProgression")
                .transition("Is", "Rs", "r * cS").named("sensitiveCure")
                .transition("Ir", "Rr", "cR").named("resistantCure")
                .transition("Is", "Ir", "(1 - r) * c").named("acquiredResistance")
                .transition("Rs", "Is", "wS").named("sensitiveRelapse")
                .transition("Rr", "Ir", "wR").named("resistantRelapse")
                .mortality("mu")
                .outflow("Is", "d").named("sensitiveDeaths")
                .outflow("Ir", "d").named("resistantDeaths")
                .initial("S", 1_106_240_442.3)
                .initial("Es", 170_296_750.89).initial("Is", 714_000).initial("Rs", 714_000)
                .initial("Er", 72_984_321.81).initial("Ir", 306_000).initial("Rr", 306_000)
                .build();
        // spotless:on
    }

    static PrebuiltModel prebuilt() {
        StudyClaims study = new StudyClaims("drug-resistant");
        String fitted = "The best fit has both betas on their lower bound, and reads yearly cases as the stocks Is"
                + " and Ir, as the paper does.";
        String relapse = "The paper's formula leaves out relapse. Counting it takes R0 from below 1 to"
                + " above 3, and reverses the paper's conclusion.";
        String formula = "This is what the paper's own formula gives with its printed values, if S is taken as 1.";
        return new PrebuiltModel(
                        "drug-resistant",
                        "two strains, acquired resistance, relapse",
                        "Zhao (2025), \"Dynamic analysis of a multidrug-resistant tuberculosis model based"
                                + " on bilinear incidence rates\", Advances in Applied Mathematics 14(11):133-145,"
                                + " doi:10.12677/aam.2025.1411470")
                .base("fitted", DrugResistant::model)
                .variant("no-relapse", model -> model.with(Map.of("wS", 0, "wR", 0)))
                .variant(
                        "resistant-only",
                        model -> model.with("betaS", model.parameter("betaS").value() / 10))
                .variant("standard-incidence", DrugResistant::withStandardIncidence)
                .variant("as-printed", model -> model.with(PRINTED))
                .alters(
                        "each transmission term is divided by the disease-free population, Lambda / mu.",
                        "fitted",
                        "no-relapse",
                        "resistant-only")
                .alters("relapse is left out, as it is in the paper's formulas.", "no-relapse")
                .alters("incidence is divided by N.", "standard-incidence")
                .omits("The paper gives no initial state. Assumed: that of the scenario, in 2010.", Input.START)
                .omits(StudyClaims.RANGES, Input.RANGES)
                .omits("The fit's bounds are assumed: rates between 1e-6 and 20.", Input.FIT)
                .omits(
                        "Assumed: the packages start in 2025, r becomes 0.96 in the second, and incidence is the flow"
                                + " into Ir per head.",
                        Input.INTERVENTIONS)
                .claim("fitted", "R0 of the sensitive strain", strain("0.4177", "Is"), relapse)
                .claim("fitted", "R0 of the resistant strain", strain("0.8640", "Ir"), relapse)
                .claim("no-relapse", "R0 of the sensitive strain", strain("0.4177", "Is"), formula)
                .claim("no-relapse", "R0 of the resistant strain", strain("0.8640", "Ir"), formula)
                .claim(
                        "as-printed",
                        "R0",
                        Published.r0("0.8640"),
                        "The printed transmission rates suit standard incidence, not the paper's bilinear equations.")
                .claim("fitted", "R0 formula", Published.r0Formula(PRINTED_R0), relapse)
                .claim("no-relapse", "R0 formula", Published.r0Formula(PRINTED_R0), "")
                .claim(
                        "resistant-only",
                        "equilibria with both strains",
                        Published.statement("1", DrugResistant::coexisting).forAllValues(),
                        "The paper's Table 1 gives one here. Both strains persist exactly when the sensitive"
                                + " strain's R0 is above 1 and above the other's.")
                .claim("no-relapse", "disease-free point", Published.diseaseFreeAttracts(), "")
                .claim("fitted", "disease-free point", Published.diseaseFreeAttracts(), relapse)
                .claim(
                        "as-printed",
                        "Theorem 2",
                        Theorems.without(
                                Theorems.diseaseFree("R0 < 1"),
                                "sensitiveDeaths",
                                "resistantDeaths",
                                "sensitiveRelapse",
                                "resistantRelapse"),
                        "With d = wS = wR = 0, as the paper assumes. Its bounds on betaS and betaR are not needed.")
                .claim("no-relapse", "sensitive PRCC of betaS, nu, r", study.signs(0, "+ + -", "betaS", "nu", "r"), "")
                .claim(
                        "fitted",
                        "sensitive R0 as r rises",
                        Published.statement(
                                "falls", model -> NextGeneration.of(model).elasticity("r") < 0 ? "falls" : "rises"),
                        "With relapse nearly all the cured fall ill again, whereas a failure leaves the "
                                + "sensitive strain for good.")
                .claim("no-relapse", "resistant PRCC of betaR, nu", study.signs(1, "+ +", "betaR", "nu"), "")
                .claim("fitted", "R^2 of Is, Ir", study.rSquared("0.7026, 0.6354", "Is", "Ir"), fitted)
                .claim("fitted", "betaS, betaR from these data", study.identified("betaS", "betaR"), fitted)
                .claim("fitted", "End TB year, package 1", InterventionClaims.endTbYear("2033", "package 1"), "")
                .claim("fitted", "End TB year, package 2", InterventionClaims.endTbYear("2035", "package 2"), "");
    }

    /** The parent model: Xu, Wen, Wang and Wang (2022), J. Global Antimicrobial Resistance 29:323-330. */
    private static Model withStandardIncidence(Model model) {
        return model.with(PRINTED).toBuilder()
                .infection("S", "Es", standard("betaS", "Is"))
                .replacing("sensitiveInfection")
                .infection("S", "Er", standard("betaR", "Ir"))
                .replacing("resistantInfection")
                .build();
    }

    private static Published strain(String printed, String compartment) {
        return Published.number(
                printed, model -> NextGeneration.of(model).strain(compartment).r0());
    }

    private static String coexisting(Model model) {
        return String.valueOf(Equilibria.of(model).all().stream()
                .filter(point -> point.value("Is * Ir") > 0)
                .count());
    }
}
