package org.tbdynamics.models;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.ContactMatrix;
import org.tbdynamics.model.Demography;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.models.CountryPlans.Kind;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.uncertainty.Outcome;

/**
 * The {@code programme-by-age} model set up for one country, from its demography and its estimated incidence, mortality
 * and notifications. A case is an onset of symptoms. Immutable.
 */
public final class ProgrammeByAge {
    private static final double OLDER_AGE = 55;

    private final CountryData data;
    private @Nullable CountryModel built;

    private ProgrammeByAge(CountryData data) {
        this.data = data;
    }

    /**
     * Sets the model up from yearly data. Years in which a value or its lower bound is 0 are left out.
     *
     * @param incidence cases per 100,000, with a 95% interval
     * @param mortality deaths per 100,000, with a 95% interval
     * @param notifications new and relapse cases per 100,000
     * @throws TbDynamicsException if a series has fewer than five years, the demography does not cover them and the ten
     *     before, or deaths or notifications are mostly above the incidence
     */
    public static ProgrammeByAge of(
            Demography demography, Estimates incidence, Estimates mortality, TimeSeries notifications) {
        return new ProgrammeByAge(new CountryData(
                demography,
                new CountryData.Burden(incidence, mortality, notifications),
                null,
                List.of(),
                List.of(),
                List.of()));
    }

    /**
     * Sets who meets whom; otherwise all ages meet alike. The matrix is regrouped to the model's bands and balanced for
     * the country's population. Only its pattern counts, since the rate of transmission is fitted.
     */
    public ProgrammeByAge contacts(ContactMatrix matrix) {
        return with(Objects.requireNonNull(matrix), data.notificationsByAge(), data.incidenceByAge(), data.surveys());
    }

    /**
     * Sets counts of notifications by age and calendar year, which are fitted as shares. The groups may overlap: each
     * year's finest set that covers every age once is taken. Up to three years, five apart, are fitted.
     *
     * @throws TbDynamicsException if in no year the groups match the bands and add up to about the yearly total
     */
    public ProgrammeByAge notificationsByAge(Map<AgeBand, TimeSeries> counts) {
        return with(
                data.contacts(),
                AgeDistribution.of("notifications by age", counts),
                data.incidenceByAge(),
                data.surveys());
    }

    /** Sets estimated counts of incident cases by age, which are taken as {@link #notificationsByAge} are. */
    public ProgrammeByAge incidenceByAge(Map<AgeBand, TimeSeries> counts) {
        return with(
                data.contacts(), data.notificationsByAge(), AgeDistribution.of("cases by age", counts), data.surveys());
    }

    /**
     * Sets the results of national surveys: bacteriologically confirmed pulmonary disease per 100,000 of each range of
     * ages, by calendar year. Each year's widest range is fitted, and all are {@linkplain #review reviewed}.
     *
     * @throws TbDynamicsException if a range cuts the last band, or a prevalence contradicts the incidence
     */
    public ProgrammeByAge surveys(Map<AgeBand, Estimates> prevalence) {
        return with(data.contacts(), data.notificationsByAge(), data.incidenceByAge(), Survey.of(prevalence));
    }

    /**
     * Leaves out all data on the disease after a year, for a back-test. Give the other data first.
     *
     * @throws TbDynamicsException if a yearly series then has fewer than five years
     */
    public ProgrammeByAge upTo(int lastYear) {
        return new ProgrammeByAge(data.upTo(lastYear));
    }

    /**
     * Returns the fit of the series "incidence", "mortality" and "notifications", and of the shares by age and the
     * surveys. After the data, the fitted model continues its trends as {@link Programme}'s does.
     */
    public Calibration calibration() {
        return country().calibration();
    }

    /** Returns the year in which runs of the model start. */
    public int from() {
        return data.from();
    }

    /** Returns the first year after the data. */
    public int end() {
        return data.end();
    }

    /** Returns what is assumed for want of data, and which of the data are left out. */
    public List<String> notes() {
        return data.notes();
    }

    /** Returns the model's age bands, which are WHO's. */
    public static List<AgeBand> bands() {
        return AgeModel.BANDS;
    }

    /**
     * Sets a fit beside the data.
     *
     * @throws TbDynamicsException unless the fit is of this {@link #calibration}
     */
    public Review review(Fit fit) {
        return new Review(new CountryChecks(country(), own(fit)));
    }

    /** Returns the three kinds of intervention, each for ages 15-54 and 55+, at their default coverage and cost. */
    public static List<Intervention> interventions() {
        return Stream.of(new AgeBand(AgeModel.ADULT_AGE, OLDER_AGE), new AgeBand(OLDER_AGE, Double.POSITIVE_INFINITY))
                .flatMap(ages -> everyKind(ages).stream())
                .toList();
    }

    /** Returns "case finding", "preventive treatment", "vaccine" and "all three", for all adults at the defaults. */
    public List<Scenario> scenarios() {
        List<Intervention> all = everyKind(AgeGroups.ADULTS);
        return Lists.append(
                Lists.map(all, each -> scenario(each.kind.words, List.of(each))), scenario("all three", all));
    }

    /**
     * Returns interventions, with their costs, phased in over the five years after the data.
     *
     * @throws TbDynamicsException if there are none, or two of one kind share an age
     */
    public Scenario scenario(String name, List<Intervention> interventions) {
        return new CountryPlans(country()).scenario(name, interventions);
    }

    /** Returns a comparison for the fitted model that counts this model's cases and deaths, from the data's end on. */
    public Comparison comparison(Fit fit) {
        return Comparison.of(own(fit).model())
                .from(from())
                .countingFrom(end())
                .counting(Count.CASES, "onset")
                .counting(Count.DEATHS, "untreatedDeaths", "treatedDeaths");
    }

    /**
     * Returns an intervention's mean cost a year, undiscounted, from the end of the data to the end of a year.
     *
     * @throws TbDynamicsException if that year is within the data or beyond the demography
     */
    public double yearlyCost(Intervention intervention, int lastYear) {
        return new CountryPlans(country()).yearlyCost(intervention, lastYear);
    }

    /**
     * Returns the problem of the fewest cases from the end of the data to the end of a year; give it a budget. Each
     * intervention is a programme of its {@linkplain Intervention#name name}. Money is a mean per year, and buys
     * coverage in proportion, up to the intervention's own at its {@link #yearlyCost}.
     *
     * @throws TbDynamicsException as {@link #scenario} and {@link #yearlyCost} do
     */
    public Allocation allocation(Fit fit, List<Intervention> interventions, int lastYear) {
        return new CountryPlans(country()).allocation(own(fit), interventions, lastYear);
    }

    /** Returns the new and relapse cases per 100,000 in a year. */
    public static Outcome incidence(int year) {
        return incidence(year, AgeGroups.ALL).named("incidence in " + year);
    }

    /**
     * Returns the cases per 100,000 of some ages in a year.
     *
     * @throws TbDynamicsException unless the ages are made of whole {@link #bands}
     */
    public static Outcome incidence(int year, AgeBand ages) {
        return Outcome.ofRun(
                name("incidence", year, ages),
                year + 1,
                run -> 1e5 * CountryOutcomes.total(run, year, ages, "onset") / CountryOutcomes.people(run, year, ages));
    }

    /** Returns the number of cases in a year at some ages, which must be made of whole {@link #bands}. */
    public static Outcome cases(int year, AgeBand ages) {
        return Outcome.ofRun(
                name("cases", year, ages), year + 1, run -> CountryOutcomes.total(run, year, ages, "onset"));
    }

    /** Returns the number of deaths from the disease in a year, with HIV or without as in the data on mortality. */
    public static Outcome deaths(int year) {
        return deaths(year, AgeGroups.ALL).named("deaths in " + year);
    }

    /** Returns the number of deaths in a year at some ages, which must be made of whole {@link #bands}. */
    public static Outcome deaths(int year, AgeBand ages) {
        return Outcome.ofRun(
                name("deaths", year, ages),
                year + 1,
                run -> CountryOutcomes.total(run, year, ages, "untreatedDeaths", "treatedDeaths"));
    }

    /**
     * Returns what a survey would find in the middle of a year: confirmed pulmonary disease per 100,000 of some ages.
     *
     * @throws TbDynamicsException if the ages cut the last band
     */
    public static Outcome prevalence(int year, AgeBand ages) {
        AgeGroups.requireDivisible(ages);
        return Outcome.ofRun(
                "prevalence in " + year + " at ages " + ages,
                year + 1,
                run -> CountryOutcomes.prevalence(run, year, ages));
    }

    /** Returns the fraction of everyone who is infected in the middle of a year. */
    public static Outcome infected(int year) {
        return Outcome.ofRun("infected in " + year, year + 1, run -> CountryOutcomes.infected(run, year));
    }

    /** Returns the annual risk of infection of those who were never infected, as a fraction. */
    public static Outcome infectionRisk(int year) {
        return Outcome.ofRun("risk of infection in " + year, year + 1, run -> CountryOutcomes.infectionRisk(run, year));
    }

    /** Returns the fraction of adults with untreated disease who have no symptoms, in the middle of a year. */
    public static Outcome asymptomaticShare(int year) {
        return Outcome.ofRun(
                "asymptomatic share in " + year, year + 1, run -> CountryOutcomes.asymptomaticShare(run, year));
    }

    @Override
    public String toString() {
        return "programme-by-age for " + data.demography().name() + ", with data from " + data.first() + " to "
                + (end() - 1);
    }

    private static String name(String what, int year, AgeBand ages) {
        AgeGroups.bands(ages);
        return what + " in " + year + " at ages " + ages;
    }

    private static List<Intervention> everyKind(AgeBand ages) {
        return List.of(
                Intervention.caseFinding(ages), Intervention.preventiveTreatment(ages), Intervention.vaccine(ages));
    }

    private ProgrammeByAge with(
            @Nullable ContactMatrix contacts,
            List<AgeDistribution> notifications,
            List<AgeDistribution> incidence,
            List<Survey> surveys) {
        CountryData changed =
                new CountryData(data.demography(), data.burden(), contacts, notifications, incidence, surveys);
        changed.requireConsistent();
        return new ProgrammeByAge(changed);
    }

    private synchronized CountryModel country() {
        CountryModel known = built;
        if (known == null) {
            known = new CountryModel(data);
            built = known;
        }
        return known;
    }

    private Fit own(Fit fit) {
        if (!country().isSourceOf(fit)) {
            throw new TbDynamicsException("the fit is not of the calibration of this " + this);
        }
        return fit;
    }

    /** An intervention for some ages, with its coverage and its unit cost. The defaults are assumed. Immutable. */
    public static final class Intervention {
        final Kind kind;
        private final AgeBand ages;
        private final double coverage;
        private final double unitCost;

        private Intervention(Kind kind, AgeBand ages, double coverage, double unitCost) {
            AgeGroups.bands(ages);
            if (!(coverage > 0 && coverage <= 1)) {
                throw new TbDynamicsException("the coverage of " + kind.words + " must be above 0 and at most 1, not "
                        + Numbers.exact(coverage));
            }
            this.kind = kind;
            this.ages = ages;
            this.coverage = coverage;
            this.unitCost = Require.positive("the unit cost of " + kind.words, unitCost);
        }

        /**
         * Screens people whatever their symptoms, as by chest radiography: 20% a year, at 5 dollars a screen.
         *
         * @throws TbDynamicsException unless the ages are made of whole {@link #bands}
         */
        public static Intervention caseFinding(AgeBand ages) {
            return new Intervention(Kind.CASE_FINDING, ages, 0.2, 5);
        }

        /** Tests people for infection and treats the infected: 5% a year, at 25 dollars for each person tested. */
        public static Intervention preventiveTreatment(AgeBand ages) {
            return new Intervention(Kind.PREVENTIVE_TREATMENT, ages, 0.05, 25);
        }

        /**
         * Keeps a share of adults protected by a vaccine that halves progression for ten years: 70%, at 10 dollars a
         * course.
         *
         * @throws TbDynamicsException if the ages include children
         */
        public static Intervention vaccine(AgeBand ages) {
            if (ages.from() < AgeModel.ADULT_AGE) {
                throw new TbDynamicsException("the vaccine is for ages " + AgeGroups.ADULTS + ", not " + ages);
            }
            return new Intervention(Kind.VACCINE, ages, 0.7, 10);
        }

        /**
         * Sets the share of the ages that is screened or tested each year, or is kept vaccinated.
         *
         * @throws TbDynamicsException unless it lies in (0, 1]
         */
        public Intervention coverage(double share) {
            return new Intervention(kind, ages, share, unitCost);
        }

        /**
         * Sets the cost of one screen, one test or one course, with whatever follows from it, in any currency.
         *
         * @throws TbDynamicsException unless it is positive
         */
        public Intervention unitCost(double cost) {
            return new Intervention(kind, ages, coverage, cost);
        }

        /** Returns the coverage. */
        public double coverage() {
            return coverage;
        }

        /** Returns the unit cost. */
        public double unitCost() {
            return unitCost;
        }

        /** Returns the ages. */
        public AgeBand ages() {
            return ages;
        }

        /** Returns the name by which an allocation knows it, such as {@code caseFinding_15_54}. */
        public String name() {
            return kind.identifier + "_" + AgeModel.suffix(ages);
        }

        @Override
        public String toString() {
            return kind.words + " at ages " + ages;
        }
    }

    /** A best fit beside the country's data. Immutable. */
    public static final class Review {
        private final ResultTable population;
        private final ResultTable surveys;
        private final ResultTable ages;
        private final ResultTable indicators;
        private final boolean poor;
        private final List<String> warnings;

        private Review(CountryChecks checks) {
            population = checks.population();
            surveys = checks.surveys();
            ages = checks.ages();
            indicators = checks.indicators();
            poor = !checks.faults.isEmpty();
            List<String> all = new ArrayList<>(Lists.map(checks.faults, fault -> "the fit is poor: " + fault));
            all.addAll(checks.doubts);
            warnings = List.copyOf(all);
        }

        /** Tells whether the fit misses the population, a yearly series or the ages of cases. */
        public boolean isPoor() {
            return poor;
        }

        /** Returns why the fit is poor, if it is, and then lesser doubts, such as a survey that it misses. */
        public List<String> warnings() {
            return warnings;
        }

        /** Returns each band's people in three years: year, ages, model, un, and their relative difference. */
        public ResultTable population() {
            return population;
        }

        /** Returns each result of a survey, per 100,000: year, ages, model, survey, low, high, inside, fitted. */
        public ResultTable surveys() {
            return surveys;
        }

        /** Returns the shares of cases by age: series, year, ages, model, and data, which may be missing. */
        public ResultTable ages() {
            return ages;
        }

        /** Returns figures for the last year of the data by which to judge the epidemiology: indicator, value. */
        public ResultTable indicators() {
            return indicators;
        }

        @Override
        public String toString() {
            return indicators + "\n\n" + ages + (surveys.rows().isEmpty() ? "" : "\n\n" + surveys)
                    + Names.warnings(warnings);
        }
    }
}
