package org.tbdynamics.scenario;

/**
 * A loss of health against which costs can be set. Unlike the totals of a {@link Count}, effects are discounted as the
 * costs are.
 */
public enum Effect {
    /** The flows of {@link Count#INFECTIONS}. */
    INFECTIONS,
    /** The flows of {@link Count#CASES}. */
    CASES,
    /** The flows of {@link Count#DEATHS}. */
    DEATHS,
    /** Each death times its {@linkplain Comparison#lifeExpectancy(String) life expectancy}. */
    YEARS_OF_LIFE_LOST,
    /** The time spent in each compartment times its {@linkplain Comparison#disabilityWeight disability weight}. */
    YEARS_LIVED_WITH_DISEASE,
    /** Disability-adjusted life years: the sum of the years of life lost and the years lived with disease. */
    DALYS;

    @Override
    public String toString() {
        return switch (this) {
            case INFECTIONS -> "infections";
            case CASES -> "cases";
            case DEATHS -> "deaths";
            case YEARS_OF_LIFE_LOST -> "years of life lost";
            case YEARS_LIVED_WITH_DISEASE -> "years lived with disease";
            case DALYS -> "DALYs";
        };
    }

    /** Returns the name of its column in a table. */
    String heading() {
        return switch (this) {
            case INFECTIONS, CASES, DEATHS -> toString();
            case YEARS_OF_LIFE_LOST -> "yearsOfLifeLost";
            case YEARS_LIVED_WITH_DISEASE -> "yearsLivedWithDisease";
            case DALYS -> "dalys";
        };
    }
}
