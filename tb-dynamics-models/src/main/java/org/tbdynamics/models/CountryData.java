package org.tbdynamics.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.ContactMatrix;
import org.tbdynamics.model.Demography;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;

/** What is known of a country, checked for gaps and contradictions, and the parts of it that are fitted. */
record CountryData(
        Demography demography,
        Burden burden,
        @Nullable ContactMatrix contacts,
        List<AgeDistribution> notificationsByAge,
        List<AgeDistribution> incidenceByAge,
        List<Survey> surveys) {
    /** The run starts this long before the yearly data, and at least half as long before a survey. */
    private static final int LEAD_YEARS = BurdenSeries.LEAD_YEARS;

    /** Cases by age err in much the same way every year, so only a few years, this far apart, are fitted. */
    private static final int AGE_SPACING = 5;

    private static final int AGE_YEARS = 3;

    /** The greatest ratio of counts by age to the same year's total, or of that to them. Populations differ too. */
    private static final double MAX_NOTIFICATION_RATIO = 1.5;

    private static final double MAX_INCIDENCE_RATIO = 3;

    /** The greatest ratio of a survey's prevalence to the incidence, or of that to it. */
    private static final double MAX_PREVALENCE_RATIO = 10;

    /** Yearly rates per 100,000. */
    record Burden(Estimates incidence, Estimates mortality, TimeSeries notifications) {
        Burden {
            BurdenSeries.positive("incidence", incidence.low());
            BurdenSeries.positive("mortality", mortality.low());
            BurdenSeries.positive("notifications", notifications);
            requireMostlyBelow("deaths", mortality.low(), incidence.high());
            requireMostlyBelow("notifications", notifications, incidence.high());
        }
    }

    CountryData {
        int first = (int) years(burden.incidence.low())[0];
        double last = Stream.of(burden.incidence.best(), burden.mortality.best(), burden.notifications)
                .mapToDouble(series -> series.times()[series.size() - 1])
                .max()
                .orElseThrow();
        if (demography.firstYear() > first - LEAD_YEARS || demography.lastYear() < last + 1) {
            throw new TbDynamicsException("the population of " + demography.name() + " is known from "
                    + Numbers.exact(demography.firstYear()) + " to " + Numbers.exact(demography.lastYear())
                    + ", but the fit needs it from " + (first - LEAD_YEARS) + " to " + Numbers.exact(last + 1));
        }
    }

    /** Returns the first year of the incidence. */
    int first() {
        return (int) years(burden.incidence.low())[0];
    }

    /** Returns the first year after the incidence. */
    int end() {
        double[] years = years(burden.incidence.low());
        return (int) years[years.length - 1] + 1;
    }

    /** Returns the year in which the run starts. */
    int from() {
        return usableSurveys().stream()
                .mapToInt(survey -> survey.year() - LEAD_YEARS / 2)
                .reduce(first() - LEAD_YEARS, Math::min);
    }

    CountryData upTo(int year) {
        return new CountryData(
                demography,
                new Burden(
                        upTo(burden.incidence, year), upTo(burden.mortality, year), upTo(burden.notifications, year)),
                contacts,
                Lists.filter(notificationsByAge, ages -> ages.year() <= year),
                Lists.filter(incidenceByAge, ages -> ages.year() <= year),
                Lists.filter(surveys, survey -> survey.year() <= year));
    }

    BurdenSeries series() {
        double[] years = IntStream.range(first(), end()).asDoubleStream().toArray();
        TimeSeries population =
                TimeSeries.of(years, Arrays.stream(years).map(this::people).toArray());
        return new BurdenSeries(population, burden.incidence, burden.mortality, burden.notifications);
    }

    List<Survey> usableSurveys() {
        return Lists.filter(
                surveys,
                survey -> survey.year() >= first() - LEAD_YEARS
                        && survey.year() - LEAD_YEARS / 2 >= demography.firstYear()
                        && survey.year() < end());
    }

    List<AgeDistribution> fittedNotifications() {
        return spaced(agreeing(notificationsByAge, burden.notifications, MAX_NOTIFICATION_RATIO));
    }

    List<AgeDistribution> fittedIncidence() {
        return spaced(agreeing(incidenceByAge, burden.incidence.best(), MAX_INCIDENCE_RATIO));
    }

    /** Throws if the optional data contradict the yearly series, or lie wholly outside their years. */
    void requireConsistent() {
        requireAgreement("notifications", notificationsByAge, burden.notifications, MAX_NOTIFICATION_RATIO);
        requireAgreement("incidence", incidenceByAge, burden.incidence.best(), MAX_INCIDENCE_RATIO);
        for (Survey survey : Survey.widest(usableSurveys())) {
            double incidence = nearest(burden.incidence.best(), survey.year());
            if (!isWithin(survey.best() / incidence, MAX_PREVALENCE_RATIO)) {
                throw new TbDynamicsException(survey + " contradicts the incidence: a prevalence of "
                        + Numbers.brief(survey.best()) + " against " + Numbers.brief(incidence)
                        + " cases a year; both must be per 100,000 of the same country");
            }
        }
    }

    /** Says what is assumed for want of data, and which data are left out. */
    List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (contacts == null) {
            notes.add("there is no contact matrix, so people of all ages are assumed to meet one another alike");
        }
        if (fittedNotifications().isEmpty() && fittedIncidence().isEmpty()) {
            notes.add("no cases by age are fitted, so the ages of cases follow from assumed risks alone");
        }
        List<AgeDistribution> agreeing = agreeing(notificationsByAge, burden.notifications, MAX_NOTIFICATION_RATIO);
        List<Integer> partial =
                Lists.map(Lists.filter(notificationsByAge, ages -> !agreeing.contains(ages)), AgeDistribution::year);
        if (!partial.isEmpty()) {
            notes.add("the notifications by age of " + partial
                    + " are left out: they do not add up to that year's total");
        }
        if (usableSurveys().isEmpty()) {
            notes.add("no prevalence survey is fitted, so prevalence follows from the assumed duration of disease");
        }
        Survey.widest(surveys).stream()
                .filter(survey -> !usableSurveys().contains(survey))
                .forEach(survey -> notes.add(survey + " is left out: it is too early or too late for the yearly data"));
        return List.copyOf(notes);
    }

    /** Returns the positive value that is nearest in time. */
    static double nearest(TimeSeries data, double year) {
        double closest = Arrays.stream(years(data))
                .reduce((a, b) -> Math.abs(b - year) < Math.abs(a - year) ? b : a)
                .orElseThrow();
        return at(data, closest).orElseThrow();
    }

    private double people(double year) {
        return demography.population(year + 0.5, 0)[0];
    }

    private void requireAgreement(String name, List<AgeDistribution> byAge, TimeSeries rates, double ratio) {
        if (byAge.isEmpty() || !agreeing(byAge, rates, ratio).isEmpty()) {
            return;
        }
        AgeDistribution last = byAge.get(byAge.size() - 1);
        OptionalDouble rate =
                last.year() >= first() && last.year() < end() ? at(rates, last.year()) : OptionalDouble.empty();
        throw new TbDynamicsException(
                rate.isEmpty()
                        ? "the " + name + " by age are for " + Lists.map(byAge, AgeDistribution::year)
                                + ", but the yearly " + name + " are missing in " + last.year()
                        : "the " + name + " by age contradict the yearly " + name + ": in " + last.year()
                                + " they add up to " + Numbers.brief(last.total()) + ", against "
                                + Math.round(rate.getAsDouble() / 1e5 * people(last.year())) + " in "
                                + demography.name() + "; they must be counts of people in the same country");
    }

    private List<AgeDistribution> agreeing(List<AgeDistribution> byAge, TimeSeries rates, double ratio) {
        return Lists.filter(
                byAge,
                ages -> ages.year() >= first()
                        && ages.year() < end()
                        && at(rates, ages.year()).stream()
                                .anyMatch(rate -> isWithin(ages.total() / (rate / 1e5 * people(ages.year())), ratio)));
    }

    private static boolean isWithin(double ratio, double most) {
        return ratio <= most && ratio >= 1 / most;
    }

    private static List<AgeDistribution> spaced(List<AgeDistribution> all) {
        List<AgeDistribution> kept = new ArrayList<>();
        for (int i = all.size() - 1; i >= 0 && kept.size() < AGE_YEARS; i--) {
            if (kept.isEmpty() || all.get(i).year() <= kept.get(0).year() - AGE_SPACING) {
                kept.add(0, all.get(i));
            }
        }
        return kept;
    }

    /** A single year may exceed the incidence, as when a campaign finds the cases of earlier years. */
    private static void requireMostlyBelow(String name, TimeSeries data, TimeSeries incidence) {
        double[] shared = Arrays.stream(years(data))
                .filter(year -> at(incidence, year).isPresent())
                .toArray();
        if (shared.length == 0) {
            throw new TbDynamicsException("the " + name + " and the incidence have no year in common");
        }
        long above = Arrays.stream(shared)
                .filter(year ->
                        at(data, year).orElseThrow() > at(incidence, year).orElseThrow())
                .count();
        if (2 * above > shared.length) {
            throw new TbDynamicsException(
                    "the " + name + " contradict the incidence: they are above its upper bound in " + above + " of "
                            + shared.length + " years; both must be per 100,000 of the same country");
        }
    }

    private static double[] years(TimeSeries data) {
        double[] times = data.times();
        double[] values = data.values();
        return IntStream.range(0, times.length)
                .filter(i -> values[i] > 0)
                .mapToDouble(i -> times[i])
                .toArray();
    }

    static OptionalDouble at(TimeSeries data, double year) {
        int row = Arrays.binarySearch(data.times(), year);
        return row < 0 ? OptionalDouble.empty() : OptionalDouble.of(data.values()[row]);
    }

    private static Estimates upTo(Estimates data, int year) {
        return new Estimates(upTo(data.best(), year), upTo(data.low(), year), upTo(data.high(), year));
    }

    private static TimeSeries upTo(TimeSeries data, int year) {
        int size =
                (int) Arrays.stream(data.times()).filter(time -> time <= year).count();
        if (size == 0) {
            throw new TbDynamicsException("the data begin in " + Numbers.exact(data.times()[0]) + ", after " + year);
        }
        return TimeSeries.of(Arrays.copyOf(data.times(), size), Arrays.copyOf(data.values(), size));
    }
}
