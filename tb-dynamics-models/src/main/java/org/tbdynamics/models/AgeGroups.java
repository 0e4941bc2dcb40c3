package org.tbdynamics.models;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Selection;

/** Matches a range of ages to the bands of the model by age. */
final class AgeGroups {
    static final AgeBand ALL = new AgeBand(0, Double.POSITIVE_INFINITY);
    static final AgeBand CHILDREN = new AgeBand(0, AgeModel.ADULT_AGE);
    static final AgeBand ADULTS = new AgeBand(AgeModel.ADULT_AGE, Double.POSITIVE_INFINITY);

    /** The share of adults' disease that is pulmonary, and so within reach of a survey (tbdynamics). */
    static final double PULMONARY = 0.8;

    private AgeGroups() {}

    /** Tells whether a band starts or ends at an age. */
    static boolean isBound(double age) {
        return AgeModel.BANDS.stream().anyMatch(band -> band.from() == age || band.to() == age);
    }

    /**
     * Returns the bands that make up a range.
     *
     * @throws TbDynamicsException if it cuts through one
     */
    static List<AgeBand> bands(AgeBand ages) {
        if (!isBound(ages.from()) || !isBound(ages.to())) {
            throw new TbDynamicsException(
                    "the ages " + ages + " cannot be made of the model's bands " + AgeModel.BANDS);
        }
        return Lists.filter(AgeModel.BANDS, band -> band.from() >= ages.from() && band.to() <= ages.to());
    }

    static Selection select(Model model, AgeBand ages) {
        List<String> labels = Lists.map(bands(ages), AgeBand::toString);
        return model.select()
                .where("age", labels.get(0), labels.subList(1, labels.size()).toArray(String[]::new));
    }

    /**
     * Returns the expression of bacteriologically confirmed pulmonary disease per 100,000. Children have none. A band
     * that the range cuts counts in proportion to its years.
     */
    static String prevalence(Model model, AgeBand ages) {
        requireDivisible(ages);
        UnaryOperator<String> sum = quantity -> AgeModel.BANDS.stream()
                .filter(band -> overlap(band, ages) > 0)
                .map(band -> Numbers.exact(overlap(band, ages)) + " * ("
                        + select(model, band).expression(quantity) + ")")
                .collect(Collectors.joining(" + ", "(", ")"));
        return Numbers.exact(1e5 * PULMONARY) + " * " + sum.apply("adult * (A + I)") + " / " + sum.apply("N");
    }

    /** Throws for a range that cuts the last band, which has no width to divide. */
    static void requireDivisible(AgeBand ages) {
        AgeBand last = AgeModel.BANDS.get(AgeModel.BANDS.size() - 1);
        if (ages.from() > last.from() || (ages.to() > last.from() && Double.isFinite(ages.to()))) {
            throw new TbDynamicsException("the ages " + ages + " cut through the model's last band, " + last);
        }
    }

    /** Returns the share of a band that lies in a range. */
    static double overlap(AgeBand band, AgeBand ages) {
        if (ages.from() <= band.from() && band.to() <= ages.to()) {
            return 1;
        }
        double years = Math.min(band.to(), ages.to()) - Math.max(band.from(), ages.from());
        return years > 0 ? years / (band.to() - band.from()) : 0;
    }
}
