package org.tbdynamics.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Trajectory;

/** Sets a country's best fit beside its data. */
final class CountryChecks {
    private static final double MAX_POPULATION_ERROR = 0.02;

    /** The greatest share of years in which a fitted estimate may lie outside its interval. */
    private static final double MAX_OUTSIDE = 1.0 / 3;

    /** The relative error of an estimate that is published to two digits. */
    private static final double ROUNDING = 0.05;

    /** The greatest median factor by which the fitted notifications may miss, besides their Poisson noise. */
    private static final double MAX_NOTIFICATION_ERROR = 0.2;

    /** The greatest share of cases that may be in the wrong age group, besides their sampling error. */
    private static final double MAX_MISPLACED = 0.15;

    /** An input this far into a tail of its prior, some 3.7 standard deviations, strains the model. */
    private static final double PRIOR_TAIL = 1e-4;

    /** The reasons to call the fit poor, and lesser doubts. */
    final List<String> faults = new ArrayList<>();

    final List<String> doubts = new ArrayList<>();
    private final CountryModel country;
    private final CountryData data;
    private final Fit fit;
    private final Trajectory run;

    CountryChecks(CountryModel country, Fit fit) {
        this.country = country;
        this.data = country.data;
        this.fit = fit;
        run = fit.forecast(data.end());
        checkEstimates("incidence", data.burden().incidence());
        checkEstimates("mortality", data.burden().mortality());
        checkNotifications();
        checkPriors();
    }

    ResultTable population() {
        List<List<Object>> rows = new ArrayList<>();
        double[] bounds = AgeBand.lowerBounds(AgeModel.BANDS);
        double worst = 0;
        for (int year : new int[] {data.first(), (data.first() + data.end()) / 2, data.end() - 1}) {
            double[] known = data.demography().population(year + 0.5, bounds);
            for (int i = 0; i < bounds.length; i++) {
                AgeBand band = AgeModel.BANDS.get(i);
                double people = CountryOutcomes.people(run, year, band);
                rows.add(List.of(year, band.toString(), people, known[i], people / known[i] - 1));
                worst = Math.max(worst, Math.abs(people / known[i] - 1));
            }
        }
        if (!(worst <= MAX_POPULATION_ERROR)) {
            faults.add("the population of an age band differs from the demography's by " + percent(worst));
        }
        return new ResultTable(List.of("year", "ages", "model", "un", "difference"), rows);
    }

    ResultTable surveys() {
        List<List<Object>> rows = new ArrayList<>();
        List<Survey> all = data.usableSurveys();
        for (Survey survey : all) {
            double value = CountryOutcomes.prevalence(run, survey.year(), survey.ages());
            boolean inside = value >= survey.low() && value <= survey.high();
            boolean fitted = Survey.widest(all).contains(survey);
            rows.add(List.of(
                    survey.year(),
                    survey.ages().toString(),
                    value,
                    survey.best(),
                    survey.low(),
                    survey.high(),
                    inside,
                    fitted));
            if (fitted && !inside) {
                doubts.add("the fitted prevalence, " + Math.round(value) + " per 100,000, is outside the interval of "
                        + survey + ", " + Numbers.brief(survey.low()) + " to " + Numbers.brief(survey.high()));
            }
        }
        return new ResultTable(List.of("year", "ages", "model", "survey", "low", "high", "inside", "fitted"), rows);
    }

    ResultTable ages() {
        List<List<Object>> rows = new ArrayList<>();
        data.fittedIncidence().forEach(year -> compare("incidence", "onset", year, rows));
        if (rows.isEmpty()) {
            for (AgeBand band : AgeModel.BANDS) {
                int year = data.end() - 1;
                rows.add(List.of("incidence", year, band.toString(), share("onset", year, band), Double.NaN));
            }
        }
        data.fittedNotifications().forEach(year -> compare("notifications", "notification", year, rows));
        return new ResultTable(List.of("series", "year", "ages", "model", "data"), rows);
    }

    ResultTable indicators() {
        int year = data.end() - 1;
        double notified = 1e5
                * CountryOutcomes.total(run, year, AgeGroups.ADULTS, "notification")
                / CountryOutcomes.people(run, year, AgeGroups.ADULTS);
        double prevalence = CountryOutcomes.prevalence(run, year, AgeGroups.ADULTS);
        double cases = run.total("onset", year, year + 1);
        double onsets = CountryOutcomes.total(run, year, AgeGroups.ALL, "progression", "reactivation", "relapses");
        return new ResultTable(
                List.of("indicator", "value"),
                List.of(
                        List.of("infected, %", 100 * CountryOutcomes.infected(run, year)),
                        List.of("annual risk of infection, %", 100 * CountryOutcomes.infectionRisk(run, year)),
                        List.of("confirmed prevalence per 100,000 adults", prevalence),
                        List.of("without symptoms, % of that", 100 * CountryOutcomes.asymptomaticShare(run, year)),
                        List.of("that prevalence over adults' notifications, years", prevalence / notified),
                        List.of("notified, % of cases", 100 * run.total("notification", year, year + 1) / cases),
                        List.of("children, % of cases", 100 * share("onset", year, AgeGroups.CHILDREN)),
                        List.of(
                                "recent infection, % of cases",
                                100 * run.total("progression", year, year + 1) / onsets),
                        List.of("relapse, % of cases", 100 * run.total("relapses", year, year + 1) / onsets)));
    }

    private void compare(String name, String flow, AgeDistribution known, List<List<Object>> rows) {
        double misplaced = 0;
        for (AgeBand group : known.counts().keySet()) {
            double share = share(flow, known.year(), group);
            double observed = known.counts().getOrDefault(group, 0.0) / known.total();
            rows.add(List.of(name, known.year(), group.toString(), share, observed));
            misplaced += Math.abs(share - observed) / 2;
        }
        // The mean of this sum under multinomial sampling is at most 0.4 sqrt(groups / cases).
        if (misplaced > MAX_MISPLACED + Math.sqrt(known.counts().size() / known.total()) / 2) {
            faults.add("the fit puts " + percent(misplaced) + " of the " + name + " of " + known.year()
                    + " in the wrong age group");
        }
    }

    private double share(String flow, int year, AgeBand ages) {
        return CountryOutcomes.total(run, year, ages, flow) / run.total(flow, year, year + 1);
    }

    private void checkEstimates(String name, Estimates estimates) {
        double[] years = fit.fitted(name).times();
        double[] fitted = fit.fitted(name).values();
        long outside = IntStream.range(0, years.length)
                .filter(i -> {
                    double slack = slack(fitted[i], years[i]);
                    return fitted[i] * slack < CountryData.nearest(estimates.low(), years[i])
                            || fitted[i] / slack > CountryData.nearest(estimates.high(), years[i]);
                })
                .count();
        if (outside > MAX_OUTSIDE * years.length) {
            faults.add("the fitted " + name + " is outside the estimates' interval in " + outside + " of "
                    + years.length + " years");
        }
        int last = years.length - 1;
        double own = fitted[last] / fit.value(name + "Bias");
        double low = CountryData.nearest(estimates.low(), years[last]);
        double high = CountryData.nearest(estimates.high(), years[last]);
        double slack = slack(own, years[last]);
        if (own * slack < low || own / slack > high) {
            doubts.add("the model's own " + name + " in " + (int) years[last] + ", " + Numbers.brief(own)
                    + " per 100,000, is outside the estimate's interval, " + Numbers.brief(low) + " to "
                    + Numbers.brief(high));
        }
    }

    private void checkNotifications() {
        TimeSeries fitted = fit.fitted("notifications");
        double[] observed = fit.observed("notifications").values();
        double[] errors = new double[observed.length];
        Arrays.setAll(
                errors,
                i -> Math.abs(Math.log(fitted.values()[i] / observed[i]))
                        - poissonNoise(observed[i], fitted.times()[i]));
        Arrays.sort(errors);
        if (errors[errors.length / 2] > Math.log1p(MAX_NOTIFICATION_ERROR)) {
            faults.add("the fit misses the notifications by more than " + percent(MAX_NOTIFICATION_ERROR)
                    + " in half of the years");
        }
    }

    /** Returns the factor by which rounding and chance may put a rate outside an estimate's interval. */
    private double slack(double rate, double year) {
        return Math.exp(ROUNDING + poissonNoise(rate, year));
    }

    /** Returns the standard deviation of the logarithm of a year's count. */
    private double poissonNoise(double rate, double year) {
        return 1 / Math.sqrt(Math.max(1, rate / 1e5 * data.demography().population(year + 0.5, 0)[0]));
    }

    private void checkPriors() {
        country.priors().forEach((input, prior) -> {
            double below = prior.shareBelow(fit.value(input));
            if (Math.min(below, 1 - below) < PRIOR_TAIL) {
                doubts.add("the fit needs " + input + " = " + Numbers.brief(fit.value(input))
                        + ", far outside its prior; something that the model leaves out may be at work");
            }
        });
    }

    private static String percent(double fraction) {
        return String.format(Locale.ROOT, "%.0f%%", 100 * fraction);
    }
}
