package org.tbdynamics.models;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Model;
import org.tbdynamics.models.ProgrammeByAge.Intervention;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.uncertainty.Outcome;

/** Turns interventions into scenarios and allocations. Both phase them in alike, and cost them alike. */
record CountryPlans(CountryModel country) {
    private static final int PHASE_IN_YEARS = 5;

    /** The assumed years for which a course of the vaccine protects. */
    private static final int PROTECTION_YEARS = 10;

    /** The kinds of intervention, each with the model's parameter that it sets. */
    enum Kind {
        CASE_FINDING("caseFinding", "case finding", "screening"),
        PREVENTIVE_TREATMENT("preventiveTreatment", "preventive treatment", "testing"),
        VACCINE("vaccine", "vaccine", "vaccinated");

        final String identifier;
        final String words;
        final String lever;

        Kind(String identifier, String words, String lever) {
            this.identifier = identifier;
            this.words = words;
            this.lever = lever;
        }
    }

    Scenario scenario(String name, List<Intervention> interventions) {
        requireApart(interventions);
        int end = country.data.end();
        Scenario scenario = Scenario.named(name).ramp(end, end + PHASE_IN_YEARS);
        for (Intervention intervention : interventions) {
            for (AgeBand band : AgeGroups.bands(intervention.ages())) {
                scenario = scenario.set(
                        intervention.kind.lever + "_age_" + AgeModel.suffix(band), intervention.coverage());
            }
            scenario = scenario.cost(cost(intervention));
        }
        return scenario;
    }

    /** The bands follow the demography whatever the disease does, so any run of the model gives the same costs. */
    double yearlyCost(Intervention intervention, int lastYear) {
        int end = country.data.end();
        if (lastYear < end || lastYear + 1 > country.data.demography().lastYear()) {
            throw new TbDynamicsException("the last year must be from " + end + " to "
                    + (int) (country.data.demography().lastYear() - 1) + ", not " + lastYear);
        }
        return Simulation.of(country.model)
                        .from(country.data.from())
                        .until(lastYear + 1)
                        .run()
                        .integral(cost(intervention), end, lastYear + 1)
                / (lastYear + 1 - end);
    }

    Allocation allocation(Fit fit, List<Intervention> interventions, int lastYear) {
        requireApart(interventions);
        Map<String, Double> costs = new LinkedHashMap<>();
        interventions.forEach(intervention -> costs.put(intervention.name(), yearlyCost(intervention, lastYear)));
        Model funded = country.funded(
                fit,
                List.copyOf(costs.keySet()),
                (lever, band) -> interventions.stream()
                        .filter(each -> each.kind.lever.equals(lever)
                                && AgeGroups.bands(each.ages()).contains(band))
                        .map(each -> Numbers.exact(each.coverage()) + " * (" + each.name() + " / "
                                + Numbers.exact(costs.getOrDefault(each.name(), 0.0)) + ") * " + phase())
                        .findFirst()
                        .orElse("0"));
        int end = country.data.end();
        Allocation allocation = Allocation.of(funded)
                .from(end)
                .starts(1)
                .minimize(Outcome.total("onset", end, lastYear + 1).named("cases from " + end + " to " + lastYear));
        for (Map.Entry<String, Double> cost : costs.entrySet()) {
            allocation = allocation.spend(cost.getKey(), 0, cost.getValue());
        }
        return allocation;
    }

    private String phase() {
        return "min(1, max(0, t - " + country.data.end() + ") / " + PHASE_IN_YEARS + ")";
    }

    /**
     * Returns the expression of the cost per year. To keep a share of a range of ages protected takes courses for
     * those who age into it and those whose protection ends, and more while that share grows.
     */
    private String cost(Intervention intervention) {
        String people = people(intervention.ages());
        String reached = phase() + " * " + people;
        if (intervention.kind == Kind.VACCINE) {
            AgeBand below = Lists.filter(
                            AgeModel.BANDS,
                            band -> band.to() == intervention.ages().from())
                    .get(0);
            reached = phase() + " * (" + people + " / " + PROTECTION_YEARS + " + " + people(below) + " / "
                    + Numbers.exact(below.to() - below.from()) + ") + if(t < " + (country.data.end() + PHASE_IN_YEARS)
                    + ", " + people + " / " + PHASE_IN_YEARS + ", 0)";
        }
        return Numbers.exact(intervention.unitCost() * intervention.coverage()) + " * (" + reached + ")";
    }

    private String people(AgeBand ages) {
        return "(" + AgeGroups.select(country.model, ages).expression("N") + ")";
    }

    private static void requireApart(List<Intervention> interventions) {
        if (interventions.isEmpty()) {
            throw new TbDynamicsException("give at least one intervention");
        }
        for (int i = 0; i < interventions.size(); i++) {
            Intervention one = interventions.get(i);
            for (Intervention other : interventions.subList(0, i)) {
                if (one.kind == other.kind
                        && one.ages().from() < other.ages().to()
                        && other.ages().from() < one.ages().to()) {
                    throw new TbDynamicsException("the ages " + other.ages() + " and " + one.ages() + " of "
                            + one.kind.words + " overlap; give each age one coverage");
                }
            }
        }
    }
}
