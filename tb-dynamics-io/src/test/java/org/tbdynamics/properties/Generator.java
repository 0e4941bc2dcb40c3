package org.tbdynamics.properties;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Draws a plausible epidemic model from a seed. Every model has the compartments {@code S0} and {@code I}, the
 * parameters {@code beta} and {@code gamma}, and a flow {@code recovery} of {@code gamma I}, for properties to ask
 * about. The names of a second strain end in 2.
 */
final class Generator {
    private static final Map<String, Integer> PER_PERSON = Map.of(Blueprint.PEOPLE, -1);
    private static final Map<String, Integer> PEOPLE_PER_TIME = Map.of(Blueprint.PEOPLE, 1, Blueprint.TIME, -1);

    private final SplittableRandom random;
    private final Blueprint model;
    private final List<String> susceptible = new ArrayList<>();
    private final double mortality;

    private Generator(long seed) {
        random = new SplittableRandom(seed);
        Set<Feature> features = Feature.draw(random.split());
        boolean slow = features.contains(Feature.SLOW_BIRTHS);
        mortality = slow ? logUniform(3e-4, 3e-3) : logUniform(0.01, 0.3);
        double horizon = slow ? 1.5 / mortality : features.contains(Feature.LOCKDOWN) ? 300 : logUniform(10, 100);
        model = new Blueprint(features, new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), horizon);
    }

    static Blueprint draw(long seed) {
        Generator generator = new Generator(seed);
        generator.uninfected();
        generator.strain("");
        if (generator.model.has(Feature.TWO_STRAINS)) {
            generator.strain("2");
        }
        generator.demography();
        generator.bystanders();
        generator.trigger();
        if (generator.model.has(Feature.AGE_MIXING)) {
            generator.model.constant("assortativity", generator.random.nextDouble(), Map.of());
        }
        return generator.model;
    }

    private void uninfected() {
        int classes = model.has(Feature.MANY_CLASSES)
                ? random.nextInt(20, 27)
                : model.has(Feature.FEW_CLASSES) ? random.nextInt(2, 4) : 1;
        for (int i = 0; i < classes; i++) {
            susceptible.add("S" + i);
            person("S" + i, Blueprint.Role.UNINFECTED, random.nextDouble(0.6, 1.1) / classes);
            if (i > 0) {
                move("ageing" + i, "S" + (i - 1), "S" + i, mortality * classes * logUniform(0.5, 2));
            }
        }
        if (model.has(Feature.IMMUNITY)) {
            person(
                    "R",
                    model.has(Feature.RELAPSE) ? Blueprint.Role.INFECTED : Blueprint.Role.UNINFECTED,
                    orEmpty(seed()));
            if (model.has(Feature.WANING)) {
                move("waning", "R", "S0", logUniform(0.01, 1));
            }
            if (model.has(Feature.RELAPSE)) {
                move("relapse", "R", "I", logUniform(0.003, 0.1));
            }
        }
        if (model.has(Feature.LOCKDOWN)) {
            model.constant("closing", random.nextDouble(1, 4), Map.of(Blueprint.TIME, 1));
            model.constant("opening", random.nextDouble(30, 150), Map.of(Blueprint.TIME, 1));
        }
    }

    private void strain(String strain) {
        String sick = "I" + strain;
        String cured = model.has(Feature.IMMUNITY) ? "R" : "S0";
        person(sick, Blueprint.Role.INFECTED, seed());
        List<String> outcome = List.of(cured);
        if (model.has(Feature.STATE_DEPENDENT_SPLIT) && model.has(Feature.IMMUNITY)) {
            outcome = List.of("R", crowding("crowding" + strain, sick), "S0");
        }
        String gamma = model.rate("gamma" + strain, logUniform(0.5, 1.5));
        model.flow("recovery" + strain, Blueprint.Kind.TRANSITION, sick, outcome, gamma);
        if (model.has(Feature.DISEASE_DEATHS)) {
            String rate = model.rate("d" + strain, logUniform(0.01, 0.5));
            model.flow("death" + strain, Blueprint.Kind.OUTFLOW, sick, List.of(), rate);
        }
        String infectious = sick;
        String patients = sick;
        if (model.has(Feature.CHRONIC)) {
            String chronic = "J" + strain;
            person(chronic, Blueprint.Role.INFECTED, orEmpty(seed()));
            move("worsening" + strain, sick, chronic, logUniform(0.05, 0.5));
            move("healing" + strain, chronic, cured, logUniform(0.2, 1));
            infectious += " + " + model.constant("eps" + strain, random.nextDouble(0.1, 1), Map.of()) + " * " + chronic;
            patients += model.has(Feature.SUM_IN_DIVISOR) ? " + " + chronic : "";
        }
        if (model.has(Feature.SATURATED_TREATMENT)) {
            String capacity = model.constant("capacity" + strain, logUniform(0.001, 0.05), PEOPLE_PER_TIME);
            String half = model.constant("half" + strain, logUniform(0.003, 0.1), Map.of(Blueprint.PEOPLE, 1));
            String rate = "%s * %s / (%s + %s)".formatted(capacity, sick, half, patients);
            model.flow("treatment" + strain, Blueprint.Kind.ABSOLUTE, sick, List.of(cured), rate);
        }
        if (model.has(Feature.FRACTIONAL_POWER)) {
            String effort = model.constant("effort" + strain, logUniform(0.003, 0.05), PEOPLE_PER_TIME);
            String level = model.constant("level" + strain, logUniform(0.03, 0.3), Map.of(Blueprint.PEOPLE, 1));
            String rate = "%s * (%s / %s)^1.5".formatted(effort, sick, level);
            model.flow("tracing" + strain, Blueprint.Kind.ABSOLUTE, sick, List.of(cured), rate);
        }
        transmission(strain, infectious, latency(strain));
    }

    /** Returns where the newly infected go. */
    private List<String> latency(String strain) {
        String sick = "I" + strain;
        String latent = "E" + strain;
        if (!model.has(Feature.LATENCY)) {
            return List.of(sick);
        }
        person(latent, Blueprint.Role.INFECTED, orEmpty(seed()));
        move("onset" + strain, latent, sick, hasTrough() ? logUniform(1, 3) : logUniform(0.03, 3));
        if (model.has(Feature.REINFECTION)) {
            String rate = model.rate("again" + strain, logUniform(0.5, 30));
            model.flow("reinfection" + strain, Blueprint.Kind.STANDARD, latent, List.of(sick), rate, sick, "N");
        }
        if (model.has(Feature.STATE_DEPENDENT_SPLIT) && (!model.has(Feature.IMMUNITY) || random.nextBoolean())) {
            return List.of(latent, "0.9 * " + crowding("dose" + strain, sick), sick);
        }
        return random.nextBoolean()
                ? List.of(latent)
                : List.of(sick, model.constant("fast" + strain, random.nextDouble(0.05, 0.5), Map.of()), latent);
    }

    private void transmission(String strain, String infectious, List<String> to) {
        List<Blueprint.Kind> forms = List.of(
                Blueprint.Kind.BILINEAR, Blueprint.Kind.STANDARD, Blueprint.Kind.SATURATED, Blueprint.Kind.FORCE);
        Blueprint.Kind form = forms.get(model.has(Feature.SUM_IN_DIVISOR) ? 1 : random.nextInt(7) / 2);
        String beta = model.constant(
                "beta" + strain,
                hasTrough() ? logUniform(2, 6) : logUniform(0.4, 8),
                form == Blueprint.Kind.STANDARD
                        ? Map.of(Blueprint.TIME, -1)
                        : Map.of(Blueprint.TIME, -1, Blueprint.PEOPLE, -1));
        String contact = model.has(Feature.LOCKDOWN) ? " * if(t >= closing && t < opening, 0.02, 1)" : "";
        contact += model.has(Feature.TRIGGERED) ? " * contact / usual" : "";
        String rate = beta + contact;
        String last = model.has(Feature.SUM_IN_DIVISOR)
                ? String.join(" + ", susceptible) + " + I" + strain + (model.has(Feature.IMMUNITY) ? " + R" : "")
                : "N";
        if (form == Blueprint.Kind.SATURATED || form == Blueprint.Kind.FORCE) {
            last = model.constant("alpha" + strain, logUniform(0.3, 30), PER_PERSON);
        }
        if (form == Blueprint.Kind.FORCE) {
            rate += " * (%s) * exp(-%s * I%s)".formatted(infectious, last, strain);
        }
        for (String from : susceptible) {
            String risk = from.equals("S0") || model.has(Feature.MANY_CLASSES)
                    ? ""
                    : model.constant("risk" + strain + from, logUniform(0.3, 2), Map.of()) + " * ";
            model.flow("infection" + strain + from, form, from, to, risk + rate, infectious, last);
        }
        if (model.has(Feature.RESERVOIR)) {
            reservoir(strain, to, contact);
        }
    }

    private void reservoir(String strain, List<String> to, String contact) {
        String name = "W" + strain;
        model.stocks().add(new Blueprint.Stock(name, Blueprint.Role.INFECTED, name, "", orEmpty(seed())));
        double decay = logUniform(0.3, 10);
        String shed = model.constant("shed" + strain, decay, Map.of(name, 1, Blueprint.PEOPLE, -1, Blueprint.TIME, -1));
        model.flow("shedding" + strain, Blueprint.Kind.SHEDDING, "I" + strain, List.of(name), shed);
        model.flow("decay" + strain, Blueprint.Kind.OUTFLOW, name, List.of(), model.rate("loss" + strain, decay));
        String uptake = model.constant("uptake" + strain, logUniform(0.05, 2), Map.of(name, -1, Blueprint.TIME, -1));
        Blueprint.Kind form = random.nextBoolean() ? Blueprint.Kind.BILINEAR : Blueprint.Kind.SATURATED;
        String saturation = form == Blueprint.Kind.SATURATED
                ? model.constant("kappa" + strain, logUniform(0.3, 30), Map.of(name, -1))
                : "";
        for (String from : susceptible) {
            model.flow("exposure" + strain + from, form, from, to, uptake + contact, name, saturation);
        }
    }

    private void demography() {
        if (model.has(Feature.CLOSED)) {
            return;
        }
        model.flow("mortality", Blueprint.Kind.MORTALITY, "", List.of(), model.rate("mu", mortality));
        String births = model.has(Feature.BALANCED)
                ? "mu * (" + (model.has(Feature.CLOSED_PARTS) ? String.join(" + ", model.people()) : "N") + ")"
                : model.constant("Lambda", mortality * random.nextDouble(0.7, 1.4), PEOPLE_PER_TIME);
        model.flow("births", Blueprint.Kind.INFLOW, "", List.of("S0"), births);
        if (model.has(Feature.IMPORTS)) {
            String rate = model.constant("arrivals", mortality * logUniform(1e-4, 0.1), PEOPLE_PER_TIME);
            model.flow("imports", Blueprint.Kind.INFLOW, "", List.of("I"), rate);
        }
    }

    /** Adds the compartments that take no part in the epidemic. */
    private void bystanders() {
        if (model.has(Feature.CLOSED_PARTS)) {
            model.spellOutMortality();
            model.addClosedPart("A", Blueprint.PEOPLE, random);
            if (random.nextBoolean()) {
                model.addClosedPart("B", Blueprint.PEOPLE, random);
            }
        }
        if (model.has(Feature.TALLY)) {
            model.stocks().add(new Blueprint.Stock("C", Blueprint.Role.TALLY, "C", "", orEmpty(0.01)));
            String rate = model.constant("notified", 0.7, Map.of("C", 1, Blueprint.PEOPLE, -1, Blueprint.TIME, -1));
            model.flow("notification", Blueprint.Kind.SHEDDING, "I", List.of("C"), rate);
        }
    }

    /** Adds the level of contact that {@link Spelling}'s jumps set, and their threshold. */
    private void trigger() {
        if (model.has(Feature.TRIGGERED)) {
            model.stocks().add(new Blueprint.Stock("contact", Blueprint.Role.UNINFECTED, "contact", "contact", 1));
            model.constant("usual", 1, Map.of("contact", 1));
            model.constant("alarm", logUniform(0.005, 0.1), Map.of(Blueprint.PEOPLE, 1));
        }
    }

    private void person(String name, Blueprint.Role role, double initial) {
        String part = model.has(Feature.CLOSED) || model.has(Feature.BALANCED) ? "population" : "";
        model.stocks().add(new Blueprint.Stock(name, role, Blueprint.PEOPLE, part, initial));
    }

    private void move(String name, String from, String to, double rate) {
        model.flow(name, Blueprint.Kind.TRANSITION, from, List.of(to), model.rate("k" + name, rate));
    }

    /** Returns a fraction that falls as a compartment fills. */
    private String crowding(String parameter, String compartment) {
        return "1 / (1 + %s * %s)".formatted(model.constant(parameter, logUniform(1, 100), PER_PERSON), compartment);
    }

    private boolean hasTrough() {
        return model.has(Feature.SLOW_BIRTHS) || model.has(Feature.LOCKDOWN);
    }

    private double seed() {
        return model.has(Feature.TINY_SEED) ? logUniform(1e-12, 1e-8) : logUniform(1e-4, 0.05);
    }

    private double orEmpty(double initial) {
        return model.has(Feature.EMPTY_START) ? 0 : initial;
    }

    private double logUniform(double min, double max) {
        return min * Math.pow(max / min, random.nextDouble());
    }
}
