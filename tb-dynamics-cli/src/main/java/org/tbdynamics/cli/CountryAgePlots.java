package org.tbdynamics.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.models.ProgrammeByAge.Review;

/** Bars of a country's cases and people by age, the model's beside the data's. */
final class CountryAgePlots {
    private CountryAgePlots() {}

    static List<Plot> cases(Review review) {
        List<Plot> plots = new ArrayList<>();
        for (String series : List.of("incidence", "notifications")) {
            List<List<Object>> rows =
                    latest(Lists.filter(review.ages().rows(), row -> row.get(0).equals(series)), 1);
            if (!rows.isEmpty()) {
                plots.add(bars(rows, 2, "data", 100)
                        .title((series.equals("incidence") ? "New cases, " : "Notifications, ")
                                + rows.get(0).get(1))
                        .axes("% of all", "age"));
            }
        }
        return plots;
    }

    static List<Plot> population(Review review) {
        List<List<Object>> all = review.population().rows();
        List<List<Object>> first =
                Lists.filter(all, row -> row.get(0).equals(all.get(0).get(0)));
        return Lists.map(
                List.of(first, latest(all, 0)),
                rows -> bars(rows, 1, "UN", 1)
                        .title("Population, " + rows.get(0).get(0))
                        .axes("people", "age"));
    }

    private static List<List<Object>> latest(List<List<Object>> rows, int yearColumn) {
        int year = rows.stream()
                .mapToInt(row -> (Integer) row.get(yearColumn))
                .max()
                .orElse(0);
        return Lists.filter(rows, row -> row.get(yearColumn).equals(year));
    }

    /** Takes rows in which the model's value and the data's follow the ages. */
    private static Plot bars(List<List<Object>> rows, int agesColumn, String source, double scale) {
        Map<String, double[]> sets = new LinkedHashMap<>();
        for (String label : List.of("model", source)) {
            int column = agesColumn + 1 + sets.size();
            double[] values = rows.stream()
                    .mapToDouble(row -> scale * (Double) row.get(column))
                    .toArray();
            if (!Double.isNaN(values[0])) {
                sets.put(label, values);
            }
        }
        return Plot.bars(Lists.map(rows, row -> row.get(agesColumn).toString()), sets);
    }
}
