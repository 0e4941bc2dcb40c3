package org.tbdynamics.internal.model.demography;

import org.tbdynamics.internal.model.declaration.StrataDeclaration;

/** The parameters that a demography gives each age band. Their stems are part of the stored format. */
public enum BandQuantity {
    POPULATION("population", "people"),
    GROWTH("population_growth", "change in a year of the people"),
    /** The births for the first band, and for the others the birthdays that take people into them. */
    ENTRANTS("entrants", "people who are born or age in a year into those"),
    DEATH_RATE("death_rate", "deaths from all causes, per head and year, of those"),
    /** Constant in a period. Immigration is what the band then needs, and is never negative. */
    EMIGRATION_RATE("emigration_rate", "emigrants per head and year among those");

    private final String stem;
    private final String meaning;

    BandQuantity(String stem, String meaning) {
        this.stem = stem;
        this.meaning = meaning;
    }

    /** Returns the name of a band's parameter. */
    public String of(StrataDeclaration ages, int band) {
        return ages.parameter(stem, band);
    }

    String description(StrataDeclaration ages, int band) {
        return meaning + " aged " + ages.labels().get(band);
    }
}
