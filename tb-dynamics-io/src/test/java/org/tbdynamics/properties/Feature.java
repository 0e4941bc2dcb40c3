package org.tbdynamics.properties;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** What a random model may have beyond SIS or SIR. To add one, list it here and write its flows in the generator. */
enum Feature {
    /** Nobody is born, and there is no mortality. */
    CLOSED(0.2),
    /** Births replace deaths, unless the model is closed. */
    BALANCED(0.15),
    DISEASE_DEATHS(0.5),
    LATENCY(0.6),
    /** A second infectious stage. */
    CHRONIC(0.3),
    IMMUNITY(0.65),
    WANING(0.4),
    RELAPSE(0.2),
    /** Reinfection of the latent, strong enough for backward bifurcations. */
    REINFECTION(0.2),
    /** Two or three susceptible classes. */
    FEW_CLASSES(0.25),
    /** Twenty or more susceptible classes. */
    MANY_CLASSES(0.04),
    TWO_STRAINS(0.15),
    RESERVOIR(0.25),
    TALLY(0.15),
    /** One or two groups of people who count in N, and whom nobody joins or leaves. */
    CLOSED_PARTS(0.12),
    STATE_DEPENDENT_SPLIT(0.15),
    SATURATED_TREATMENT(0.15),
    /** Standard incidence over some of the people, and a treatment capacity that the infectious stages share. */
    SUM_IN_DIVISOR(0.2),
    IMPORTS(0.05),
    /** The infection starts from as little as 1e-12 of the population. */
    TINY_SEED(0.1),
    /** Some compartments start empty. */
    EMPTY_START(0.3),
    /** Life is so long that the infection all but vanishes between waves. */
    SLOW_BIRTHS(0.06),
    /** Transmission is cut for so long that the infection all but vanishes. The model then depends on time. */
    LOCKDOWN(0.06),
    /** A rate with I to a fractional power, which has no value where a solver strays below zero. */
    FRACTIONAL_POWER(0.05),
    /** A tally that is declared as a counter. */
    COUNTER(0.1),
    /** Latency has Erlang stages. */
    STAGES(0.15),
    /** Two age bands, whose width is in natural units whatever the model's unit of time. */
    AGE_BANDS(0.1),
    /** Jumps cut contact when I passes a threshold, and restore it when I has fallen to half of that. */
    TRIGGERED(0.08),
    /** The age bands, if there are any, follow tables of population, births and deaths, frozen at one time. */
    DEMOGRAPHY(0.6),
    /** The tables of a demography are not frozen. The model then depends on time. */
    CHANGING_POPULATION(0.35),
    /** The age bands, if there are any, mix by a matrix of expressions, balanced if the incidence allows it. */
    AGE_MIXING(0.5);

    private final double probability;

    Feature(double probability) {
        this.probability = probability;
    }

    /** Draws a set of features. A new feature goes last, so that the seeds without it keep their models. */
    static Set<Feature> draw(SplittableRandom random) {
        Set<Feature> features = EnumSet.noneOf(Feature.class);
        for (Feature feature : values()) {
            if (random.nextDouble() < feature.probability) {
                features.add(feature);
            }
        }
        if (features.contains(SLOW_BIRTHS)) {
            features.add(IMMUNITY);
            features.removeAll(List.of(CLOSED, WANING, RELAPSE, IMPORTS, MANY_CLASSES, STATE_DEPENDENT_SPLIT));
        }
        if (features.contains(CLOSED) || features.contains(BALANCED)) {
            features.removeAll(List.of(DISEASE_DEATHS, IMPORTS));
        }
        if (features.contains(CLOSED)) {
            features.remove(BALANCED);
        }
        if (features.contains(TWO_STRAINS)) {
            features.remove(RELAPSE);
        }
        if (features.contains(COUNTER)) {
            features.add(TALLY);
        }
        if (!features.contains(LATENCY)) {
            features.remove(STAGES);
        }
        if (!Collections.disjoint(features, List.of(CLOSED, BALANCED, MANY_CLASSES))) {
            features.remove(AGE_BANDS);
        }
        if (features.contains(LOCKDOWN) || features.contains(SLOW_BIRTHS)) {
            features.remove(TRIGGERED);
        }
        if (!features.contains(AGE_BANDS) || features.contains(CLOSED_PARTS)) {
            features.removeAll(List.of(DEMOGRAPHY, AGE_MIXING));
        }
        if (!Collections.disjoint(features, List.of(TRIGGERED, LOCKDOWN, SLOW_BIRTHS, IMPORTS))) {
            features.remove(DEMOGRAPHY);
        }
        if (!features.contains(DEMOGRAPHY)) {
            features.remove(CHANGING_POPULATION);
        }
        return features;
    }
}
