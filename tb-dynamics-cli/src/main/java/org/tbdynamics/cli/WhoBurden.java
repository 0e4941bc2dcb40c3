package org.tbdynamics.cli;

import java.util.Arrays;
import java.util.List;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;

/**
 * One country's rows in WHO's file of burden estimates. Rates are per 100,000.
 *
 * @param name the file's name for the country
 * @param code its ISO code if the file has one, since other files spell names in other ways
 * @param deaths the number of deaths, which is worked out from the rate if the file has only that
 */
record WhoBurden(
        String name,
        String code,
        TimeSeries population,
        Estimates incidence,
        Estimates mortality,
        TimeSeries notifications,
        TimeSeries deaths) {

    static WhoBurden read(DataTable file, String country) {
        DataTable table = file.country(country);
        TimeSeries population = table.series("e_pop_num");
        Estimates incidence = table.estimates("e_inc_100k");
        Estimates mortality = table.estimates("e_mort_100k");
        TimeSeries rate = mortality.best();
        double[] years = Arrays.stream(rate.times())
                .filter(year -> !Double.isNaN(valueIn(population, year)))
                .toArray();
        return new WhoBurden(
                label(table, "country", country),
                label(table, "iso3", country),
                population,
                incidence,
                mortality,
                table.series("c_newinc_100k"),
                Headings.find(table, "e_mort_num").isPresent()
                        ? table.series(Headings.of(table, "e_mort_num"))
                        : TimeSeries.of(
                                years,
                                Arrays.stream(years)
                                        .map(year -> valueIn(rate, year) * valueIn(population, year) / 1e5)
                                        .toArray()));
    }

    double incidenceIn(int year) {
        return valueIn(incidence.best(), year);
    }

    double deathsIn(int year) {
        return valueIn(deaths, year);
    }

    double lastPopulation() {
        return population.values()[population.size() - 1];
    }

    /** Returns a year's value, or NaN if it has none. */
    static double valueIn(TimeSeries data, double year) {
        int row = Arrays.binarySearch(data.times(), year);
        return row < 0 ? Double.NaN : data.values()[row];
    }

    private static String label(DataTable table, String column, String otherwise) {
        List<String> labels = Headings.find(table, column).map(table::distinct).orElse(List.of());
        return labels.size() == 1 && !labels.get(0).isBlank() ? labels.get(0) : otherwise;
    }
}
