package org.tbdynamics.models;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Estimates;

/** A survey's bacteriologically confirmed pulmonary disease per 100,000 of some ages, with its 95% interval. */
record Survey(int year, AgeBand ages, double best, double low, double high) {
    /**
     * Returns every result, by year, with a year's widest range of ages first.
     *
     * @throws TbDynamicsException if the ages cannot be matched, or the widest result of a year cannot be fitted
     */
    static List<Survey> of(Map<AgeBand, Estimates> data) {
        List<Survey> all = new ArrayList<>();
        data.forEach((ages, rates) -> {
            AgeGroups.requireDivisible(ages);
            for (int i = 0; i < rates.best().size(); i++) {
                all.add(new Survey(
                        AgeDistribution.calendarYear("surveys", rates.best().times()[i]),
                        ages,
                        rates.best().values()[i],
                        rates.low().values()[i],
                        rates.high().values()[i]));
            }
        });
        all.sort(Comparator.comparingInt(Survey::year)
                .thenComparingDouble(survey -> -survey.bands())
                .thenComparing(Survey::ages, AgeDistribution.YOUNGEST_FIRST));
        for (Survey survey : widest(all)) {
            if (survey.ages.to() <= AgeModel.ADULT_AGE) {
                throw new TbDynamicsException(
                        survey + " has no adults, and the model's children have no confirmed disease");
            }
            if (!(survey.low > 0 && survey.low < survey.high)) {
                throw new TbDynamicsException(survey + " needs an interval of some width that is above 0");
            }
        }
        return List.copyOf(all);
    }

    /** Returns the first result of each year. The others are parts of the same sample. */
    static List<Survey> widest(List<Survey> all) {
        return Lists.filter(
                all, survey -> all.indexOf(survey) == 0 || all.get(all.indexOf(survey) - 1).year != survey.year);
    }

    private double bands() {
        return AgeModel.BANDS.stream()
                .mapToDouble(band -> AgeGroups.overlap(band, ages))
                .sum();
    }

    @Override
    public String toString() {
        return "the survey of " + year + " (ages " + ages + ")";
    }
}
