package org.tbdynamics.models;

import static org.tbdynamics.model.Incidence.standard;

import java.util.Map;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.State;
import org.tbdynamics.stability.LiMuldowney;

/** Standard incidence, reinfection of the recovered, and failed treatment. The paper analyses beta1 = beta2. */
final class StandardSeir {
    private static final String R0 = "(beta1 * nu / ((d + nu + r1) * (d + mu + r2) - p * r2 * nu))";
    private static final String K = "(d + r2 + mu + nu)";

    private StandardSeir() {}

    static Model model() {
        // spotless:off
        return Model.builder("standard-seir")
                .compartments("S", "E", "I", "R")
                .parameter("b", 10, "recruitment")
                .parameter("beta1", 50, "transmission to the susceptible")
                .parameter("beta2", 50, "transmission to the recovered")
                .parameter("nu", 300, "progression to disease")
                .parameter("r1", 5.1, "treatment of the latent")
                .parameter("r2", 5.2, "treatment of the infectious")
                .parameter("p", 0.6, "share of treatments that fail").within(0, 1)
                .parameter("d", 30, "natural mortality")
                .parameter("mu", 4, "mortality from the disease")
                .inflow("S", "b").named("births")
                .infection("S", "E", standard("beta1", "I")).named("infection")
                .infection("R", "E", standard("beta2", "I")).named("reinfection")
                .transition("E", "I", "nu").named("progression")
                .transition("E", "R", "r1").named("latentTreatment")
                .transition("I", Split.of("E", "p").rest("R"), "r2").named("treatment")
                .mortality("d")
                .outflow("I", "mu").named("tbDeaths")
                .initial("S", 0.3).initial("E", 0.02).initial("I", 0.01)
                .build();
        // spotless:on
    }

    static PrebuiltModel prebuilt() {
        String unproved = "The sufficient condition is the paper's, and is not proved here: its proof drops a"
                + " factor 1/E, which needs E >= 1, while the example has N <= 1/3.";
        String equal = "For all values with beta2 = beta1, which is the case that the paper analyses.";
        String population = "b * " + K + " * " + R0 + " / (d * " + K + " * " + R0 + " + mu * nu * (" + R0 + " - 1))";
        return new PrebuiltModel(
                        "standard-seir",
                        "standard incidence, reinfection, failed treatment",
                        "Gong and Xue (2024), \"Stability analysis of a class of SEIR infectious disease"
                                + " models with standard incidence\", J. North University of China (Natural Science)"
                                + " 45(4):448-454, doi:10.3969/j.issn.1673-3193.2024.04.005")
                .base("endemic", StandardSeir::model)
                .variant(
                        "extinction",
                        model -> model.with(Map.of("beta1", 4.2, "beta2", 4.2, "nu", 4.5, "b", 200, "d", 5))
                                .withInitial("S", 30)
                                .withInitial("E", 5)
                                .withInitial("I", 5))
                .claim("endemic", "R0", Published.r0("1.22"), "The printed digits are cut off, not rounded.")
                .claim("extinction", "R0", Published.r0("0.098"), "")
                .claim("endemic", "R0 formula", Published.r0Formula(R0), "")
                .claim("endemic", "endemic N", endemic(population, "N"), equal)
                .claim(
                        "endemic",
                        "endemic I",
                        endemic("nu * (" + R0 + " - 1) * " + population + " / (" + K + " * " + R0 + ")", "I"),
                        equal)
                .claim("endemic", "endemic equilibria", Published.oneStableEndemicPoint(), "")
                .claim("extinction", "disease-free point", Published.diseaseFreeAttracts(), "")
                .claim("extinction", "Theorem 4", Theorems.diseaseFree("R0 <= 1", "beta2 <= beta1"), "")
                .claim("endemic", "Theorem 6", Theorems.endemic("R0 > 1", "beta2 <= beta1", "beta1 <= beta2"), unproved)
                .claim("endemic", "beta + mu < d^2 / b", Published.condition("beta1 + mu < d^2 / b"), unproved)
                .claim(
                        "endemic",
                        "endemic point",
                        Published.endemicAttracts(),
                        "At these values, by a Lyapunov function and not by the paper's argument.")
                .claim(
                        "endemic",
                        "Li-Muldowney quantity",
                        Published.statement("negative", StandardSeir::lozinskii)
                                .altering(
                                        "the paper's system in N, E and I, with N - E - I kept at or above 0 and I / N"
                                                + " at or below 1."),
                        "Numerical evidence, not a proof: the paper's scaling, along eight" + " trajectories.");
    }

    private static Published endemic(String formula, String quantity) {
        return Published.endemicFormula(formula, quantity, general -> general.assuming("beta2", "beta1"));
    }

    /** With beta1 = beta2, the paper works in the whole population, here called M, and in E and I. */
    private static String lozinskii(Model model) {
        ModelBuilder reduced = Model.builder("standard-seir in M, E and I").compartments("M", "E", "I");
        model.parameters().forEach(parameter -> reduced.parameter(parameter.name(), parameter.value()));
        State start = model.initialState();
        // spotless:off
reduced.inflow("M", "b").outflow("M", "mu * min(1, I / M)").mortality("d")
                .inflow("E", "beta1 * max(0, M - E - I) * I / M").outflow("E", "r1").transition("E", "I", "nu")
                .transition("I", "E", "p * r2").outflow("I", "(1 - p) * r2 + mu")
                .initial("M", start.value("N")).initial("E", start.value("E")).initial("I", start.value("I"));
        // spotless:on
        double q = LiMuldowney.of(reduced.build())
                .scaling("1", "E / I", "E / I")
                .until(10)
                .run()
                .largest();
        return q < 0 ? "negative" : Numbers.brief(q);
    }
}
