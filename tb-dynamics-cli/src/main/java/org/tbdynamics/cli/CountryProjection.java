package org.tbdynamics.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Posterior;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.uncertainty.Bands;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;

/** A country's incidence and deaths in each draw of a posterior, year and scenario, beside the End TB targets. */
final class CountryProjection {
    static final int REFERENCE = 2015;
    static final int LAST = 2035;
    static final String BASELINE = "baseline";
    static final String INCIDENCE = "incidence";
    static final String DEATHS = "deaths";

    /** An End TB target: a fall from the year of reference. */
    record Goal(String indicator, int year, double fall) {}

    static final List<Goal> GOALS = List.of(
            new Goal(INCIDENCE, 2030, 0.8),
            new Goal(INCIDENCE, LAST, 0.9),
            new Goal(DEATHS, 2030, 0.9),
            new Goal(DEATHS, LAST, 0.95));

    private static final int MAX_DRIVERS = 6;

    /** A rank correlation this many standard errors from 0 is not put down to chance. */
    private static final double DRIVER_Z_SCORE = 3;

    private final Map<String, UnaryOperator<Outcome>> scenarios = new LinkedHashMap<>();
    private final Map<String, IntFunction<Outcome>> indicators;
    private final int first;
    private final int end;
    private final Ensemble ensemble;

    /** Takes the outcomes of {@link #INCIDENCE} and {@link #DEATHS}, the data's first year and the one after them. */
    CountryProjection(
            Posterior posterior,
            List<Scenario> changes,
            Map<String, IntFunction<Outcome>> indicators,
            int first,
            int end) {
        this.indicators = indicators;
        this.first = first;
        this.end = end;
        scenarios.put(BASELINE, UnaryOperator.identity());
        changes.forEach(scenario -> scenarios.put(scenario.name(), outcome -> outcome.under(scenario)));
        List<Outcome> outcomes = scenarios().stream()
                .flatMap(scenario -> IntStream.rangeClosed(first, LAST)
                        .boxed()
                        .flatMap(
                                year -> Stream.of(outcome(scenario, INCIDENCE, year), outcome(scenario, DEATHS, year))))
                .toList();
        ensemble = posterior.run(outcomes.get(0), outcomes.stream().skip(1).toArray(Outcome[]::new));
    }

    List<String> scenarios() {
        return List.copyOf(scenarios.keySet());
    }

    int first() {
        return first;
    }

    int end() {
        return end;
    }

    double median(String scenario, String indicator, int year) {
        return ensemble.quantile(outcome(scenario, indicator, year), 0.5);
    }

    Bands bands(String scenario, String indicator, int from) {
        return Bands.of(
                IntStream.rangeClosed(from, LAST).asDoubleStream().toArray(),
                IntStream.rangeClosed(from, LAST)
                        .mapToObj(year -> Arrays.stream(values(scenario, indicator, year))
                                .filter(Double::isFinite)
                                .toArray())
                        .toList(),
                ensemble.failures());
    }

    ResultTable table(WhoBurden who) {
        List<List<Object>> rows = new ArrayList<>();
        for (String scenario : scenarios()) {
            for (int year = first; year <= LAST; year++) {
                List<Object> row = new ArrayList<>(List.of(scenario, year));
                row.addAll(medianAndEnds(values(scenario, INCIDENCE, year)));
                row.addAll(medianAndEnds(values(scenario, DEATHS, year)));
                row.add(who.incidenceIn(year));
                row.add(who.deathsIn(year));
                rows.add(row);
            }
        }
        return new ResultTable(
                List.of(
                        "scenario",
                        "year",
                        INCIDENCE,
                        "incidenceLow",
                        "incidenceHigh",
                        DEATHS,
                        "deathsLow",
                        "deathsHigh",
                        "whoIncidence",
                        "whoDeaths"),
                rows);
    }

    ResultTable targets() {
        List<List<Object>> rows = new ArrayList<>();
        for (Goal goal : GOALS) {
            for (String scenario : scenarios()) {
                double[] falls = Arrays.stream(falls(scenario, goal.indicator, goal.year))
                        .filter(Double::isFinite)
                        .toArray();
                List<Object> row = new ArrayList<>(List.of(goal.indicator, goal.year, 100 * goal.fall, scenario));
                row.addAll(medianAndEnds(falls));
                row.add(Arrays.stream(falls)
                                .filter(fall -> fall >= 100 * goal.fall)
                                .count()
                        / (double) falls.length);
                rows.add(row);
            }
        }
        return new ResultTable(List.of("indicator", "year", "target", "scenario", "fall", "low", "high", "met"), rows);
    }

    /**
     * Returns the inputs that tell most about the baseline's fall in incidence, by their squared rank correlation with
     * it. A partial correlation would mislead here: the data tie the inputs together, so none can move alone.
     */
    ResultTable drivers(Fit fit) {
        record Driver(String input, double correlation) {}
        double[] falls = falls(BASELINE, INCIDENCE, LAST);
        int[] kept = IntStream.range(0, falls.length)
                .filter(i -> Double.isFinite(falls[i]))
                .toArray();
        UnaryOperator<double[]> finite =
                values -> Arrays.stream(kept).mapToDouble(i -> values[i]).toArray();
        double least = DRIVER_Z_SCORE / Math.sqrt(kept.length);
        return new ResultTable(
                List.of("input", "meaning", "explainedPercent", "higherGoesWith"),
                (least < 1 ? fit.inputs() : List.<String>of())
                        .stream()
                                .map(input -> new Driver(
                                        input,
                                        Statistics.rankCorrelation(
                                                finite.apply(ensemble.input(input)), finite.apply(falls))))
                                .filter(driver -> Math.abs(driver.correlation) > least)
                                .sorted(Comparator.comparingDouble(driver -> -Math.abs(driver.correlation)))
                                .limit(MAX_DRIVERS)
                                .map(driver -> List.<Object>of(
                                        driver.input,
                                        fit.model().parameter(driver.input).description(),
                                        100 * driver.correlation * driver.correlation,
                                        driver.correlation > 0 ? "fewer cases" : "more cases"))
                                .toList());
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (ensemble.failures().count() > 0) {
            warnings.add(ensemble.failures().toString());
        }
        if (median(BASELINE, INCIDENCE, LAST) > 2 * median(BASELINE, INCIDENCE, end - 1)) {
            warnings.add("the baseline's incidence more than doubles from " + (end - 1) + " to " + LAST
                    + "; check that the data show a lasting rise, and not an outbreak or migration");
        }
        return warnings;
    }

    /** Returns each draw's fall from the year of reference, in per cent. */
    private double[] falls(String scenario, String indicator, int year) {
        double[] before = values(BASELINE, indicator, REFERENCE);
        double[] after = values(scenario, indicator, year);
        return IntStream.range(0, before.length)
                .mapToDouble(i -> 100 * (1 - after[i] / before[i]))
                .toArray();
    }

    private double[] values(String scenario, String indicator, int year) {
        return ensemble.values(outcome(scenario, indicator, year));
    }

    private Outcome outcome(String scenario, String indicator, int year) {
        return Objects.requireNonNull(scenarios.get(scenario))
                .apply(Objects.requireNonNull(indicators.get(indicator)).apply(year));
    }

    private static List<Double> medianAndEnds(double[] draws) {
        double[] sorted = Arrays.stream(draws).filter(Double::isFinite).sorted().toArray();
        return Stream.of(0.5, 0.025, 0.975)
                .map(probability -> Statistics.quantile(sorted, probability))
                .toList();
    }
}
