package org.tbdynamics.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.ResultTable;

/** Pools the forecasts of many countries. Every score is in per cent, so that countries weigh alike. */
final class CountryScores {
    private static final String MODEL = "model";
    private static final String TREND = "damped trend";

    /** A row of a back-test's table of forecasts. */
    private record Row(String country, Map<String, String> cells) {
        String text(String column) {
            return column.equals("country") ? country : cells.getOrDefault(column, "");
        }

        double number(String column) {
            String cell = text(column);
            return cell.isEmpty() || cell.equals("NA") ? Double.NaN : Double.parseDouble(cell);
        }

        List<String> datum() {
            return List.of(text("series"), text("origin"), text("t"));
        }

        double logError() {
            return Math.abs(Math.log(number("forecast") / number("observed")));
        }

        double covered(String low, String high) {
            double observed = number("observed");
            return Double.isNaN(number(low)) ? Double.NaN : number(low) <= observed && observed <= number(high) ? 1 : 0;
        }
    }

    private final List<Row> rows = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();

    /** Adds a country's table, as lines of CSV. A datum that the model did not forecast counts for no method. */
    void add(String country, List<String> lines) {
        String[] headings = lines.get(0).split(",", -1);
        List<Row> own = Lists.map(lines.subList(1, lines.size()), line -> {
            String[] cells = line.split(",", -1);
            Map<String, String> byHeading = new LinkedHashMap<>();
            for (int i = 0; i < headings.length; i++) {
                byHeading.put(headings[i], cells[i]);
            }
            return new Row(country, byHeading);
        });
        List<List<String>> missed =
                Lists.map(Lists.filter(own, row -> Double.isNaN(row.number("forecast"))), Row::datum);
        if (!missed.isEmpty()) {
            addFailure(country + ": the model did not forecast " + missed.size() + " data");
        }
        rows.addAll(Lists.filter(own, row -> !missed.contains(row.datum())));
    }

    void addFailure(String failure) {
        failures.add(failure);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("\n\n");
        failures.forEach(failure -> text.add("left out: " + failure));
        by("series", rows).forEach((series, all) -> {
            Map<String, List<Row>> countries = by("country", all);
            long wins = countries.values().stream()
                    .filter(own -> mean(of(MODEL, own), Row::logError) < mean(of(TREND, own), Row::logError))
                    .count();
            text.add(series + ": the model beats the " + TREND + " in " + wins + " of " + countries.size()
                    + " countries\n" + methods(all));
            List.of("origin", "horizon", "country").forEach(key -> text.add(split(key, all)));
        });
        return text.toString();
    }

    private static ResultTable methods(List<Row> all) {
        return new ResultTable(
                List.of("method", "forecasts", "error", "errorOfMedian", "intervals", "intervalScore", "in50", "in95"),
                Lists.map(
                        by("method", all).values(),
                        own -> List.<Object>of(
                                own.get(0).text("method"),
                                own.size(),
                                percent(own, Row::logError),
                                percent(own, row -> Math.abs(Math.log(row.number("median") / row.number("observed")))),
                                own.stream()
                                        .filter(row -> !Double.isNaN(row.number("median")))
                                        .count(),
                                percent(own, row -> row.number("intervalScore") / row.number("observed")),
                                percent(own, row -> row.covered("25%", "75%")),
                                percent(own, row -> row.covered("2.5%", "97.5%")))));
    }

    /** Returns the errors by the values of a column, in one line each however many there are. */
    private static String split(String column, List<Row> all) {
        return by(column, all).entrySet().stream()
                .map(group ->
                        column + " " + group.getKey() + ": model " + percent(of(MODEL, group.getValue()), Row::logError)
                                + ", trend " + percent(of(TREND, group.getValue()), Row::logError) + ", in95 "
                                + percent(of(MODEL, group.getValue()), row -> row.covered("2.5%", "97.5%")))
                .collect(Collectors.joining("\n"));
    }

    private static Map<String, List<Row>> by(String column, List<Row> some) {
        Function<Row, String> key = row -> row.text(column);
        return some.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    private static List<Row> of(String method, List<Row> some) {
        return Lists.filter(some, row -> row.text("method").equals(method));
    }

    private static double mean(List<Row> some, ToDoubleFunction<Row> score) {
        return some.stream()
                .mapToDouble(score)
                .filter(value -> !Double.isNaN(value))
                .average()
                .orElse(Double.NaN);
    }

    private static double percent(List<Row> some, ToDoubleFunction<Row> score) {
        return Math.rint(10_000 * mean(some, score)) / 100;
    }
}
