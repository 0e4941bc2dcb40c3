package org.tbdynamics.internal.model.declaration;

/**
 * What a rule of a stratification sets. A rule has a number for each stratum and no subject, unless it says otherwise
 * here. Values, factors, weights and rows of the matrix may have an expression for each stratum, as texts, in place of
 * the numbers; values and factors with neither are tables.
 * The words, and the order of the constants, are part of the stored format.
 */
public enum StrataOption {
    /** The subject is a compartment to divide; no numbers. Without such rules, all the people are divided. */
    ONLY("only"),
    /** The fractions of the initial value of the subject, a compartment. */
    INITIAL_FRACTIONS("initialShares"),
    /** The fractions in which the subject, a flow, enters the strata, as texts in place of numbers. */
    ENTERING("entering"),
    /** The subject is an inflow that each stratum has for itself; no numbers. */
    LOCAL_INFLOW("localInflow"),
    /**
     * The subject names a flow between two strata, and the texts are their labels and the per-capita rate. If there is
     * a number, the rate is the name of a new parameter with that value.
     */
    MOVE("move"),
    /** The values that replace the subject, a parameter. */
    VALUES("values"),
    /** The factors that multiply the subject, a parameter. */
    FACTORS("factors"),
    /** The fractions of initial values and entering flows that have none of their own. */
    FRACTIONS("shares"),
    /** The fractions of initial values when no others are given. */
    DEFAULT_FRACTIONS("assumedShares"),
    /** The relative infectiousness. */
    INFECTIOUSNESS("infectiousness"),
    /** The relative susceptibility. */
    SUSCEPTIBILITY("susceptibility"),
    /** One row of the mixing matrix. */
    MIXING("mixing"),
    /** Inflows enter the first stratum by default; no numbers. */
    NEWBORNS("newborns"),
    /** One number, the model's units of time in a year, by which the rates of ageing are divided. */
    UNITS_PER_YEAR("unitsPerYear"),
    /**
     * The subject is a parameter that varies in time. The texts are its interpolation and description, and the numbers
     * its times and then its values.
     */
    TABLE("table"),
    /**
     * Without a subject: the name of a demography, and the year at time 0. With one: one of its tables, as for {@link
     * #TABLE}, whose times are in years since then.
     */
    DEMOGRAPHY("demography"),
    /** The mixing matrix is balanced for the sizes of the strata at every moment; no numbers. */
    RECIPROCAL("reciprocal");

    private final String word;

    StrataOption(String word) {
        this.word = word;
    }

    /** Returns the option's name in stored files and in the names of generated parameters. */
    public String word() {
        return word;
    }
}
