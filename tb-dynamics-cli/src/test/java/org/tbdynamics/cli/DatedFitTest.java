package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits I' = -k I, from I = 100, to dated values of its solution. */
class DatedFitTest {
    static final String DECAY = """
            <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="decay">
            <listOfCompartments><compartment id="people" size="1"/></listOfCompartments>
            <listOfSpecies><species id="I" compartment="people" initialAmount="100"/></listOfSpecies>
            <listOfParameters><parameter id="k" value="0.1"/></listOfParameters>
            <listOfReactions><reaction id="exit" reversible="false">
            <listOfReactants><speciesReference species="I"/></listOfReactants><kineticLaw>
            <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>I</ci></apply></math>
            </kineticLaw></reaction></listOfReactions></model></sbml>
            """;

    @TempDir
    Path folder;

    private Invocation fit(IntFunction<String> time, IntToDoubleFunction value, String options) throws IOException {
        StringBuilder table = new StringBuilder("time,cases\n");
        for (int i = 0; i < 14; i++) {
            table.append(time.apply(i))
                    .append(',')
                    .append(value.applyAsDouble(i))
                    .append('\n');
        }
        return Invocation.line("fit " + Files.writeString(folder.resolve("decay.xml"), DECAY) + " --data "
                + Files.writeString(folder.resolve("data.csv"), table) + " --estimate k=0.001..10 --starts 2 --json "
                + options);
    }

    private static IntFunction<String> periods(String pattern, int perYear) {
        return i ->
                String.format(Locale.ROOT, pattern, 2015 + i / perYear, i % perYear + 1, 2015 + (double) i / perYear);
    }

    private static double left(double years) {
        return 100 * Math.exp(-0.5 * years);
    }

    private static double first(JsonObject result, String table, String column) {
        return result.getAsJsonArray(table).get(0).getAsJsonObject().get(column).getAsDouble();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            %d.%02d  | 12 | --from 2015.01 --forecast 2016.05                  | 3 | 2016-03
            %d.%02d  | 12 | --from 2015 --between 2015.01..2015.10 --forecast 2016 | 3 | 2015-11
            %d%02d   | 12 | --from 201501 --forecast 2016-12                   | 10 | 2016-03
            %d-%02d  | 12 | --from 2015-01-01 --forecast 2017 --period 1/12    | 11 | 2016-03
            %3$.4f   | 12 | --from 2015 --forecast 2016.5                      | 5 | 2016-03
            %3$.4f   | 12 | --from 2015 --forecast 2016.5 --period 1/12        | 5 | 2016-03
            %d.%d    | 4  | --from 2015.1 --forecast 2019Q1                    | 3 | 2018-Q3
            """)
    void optionsAreReadAsTheDataAre(String pattern, int perYear, String options, int rows, String date)
            throws IOException {
        JsonObject result = fit(periods(pattern, perYear), i -> left((double) i / perYear), "--observe I " + options)
                .json();
        assertThat(first(result, "estimates", "estimate")).isCloseTo(0.5, within(1e-4));
        JsonArray forecast = result.getAsJsonArray("forecast");
        assertThat(forecast).hasSize(rows);
        assertThat(forecast.get(0).getAsJsonObject().get("date").getAsString()).isEqualTo(date);
        assertThat(first(result, "forecast", "forecast"))
                .isCloseTo(left(first(result, "forecast", "t") - 2015), within(0.01));
    }

    @Test
    void totalsAreOverTheSeriesPeriod() throws IOException {
        JsonObject result = fit(
                        periods("%dM%02d", 12),
                        i -> left(i / 12.0) - left((i + 1) / 12.0),
                        "--observe exit --from 2015")
                .json();
        assertThat(first(result, "estimates", "estimate")).isCloseTo(0.5, within(1e-6));
    }

    @Test
    void aModelInDaysGivesEachMonthItsOwnLength() throws IOException {
        LocalDate origin = LocalDate.of(2015, 1, 1);
        IntToDoubleFunction remaining =
                month -> 100 * Math.exp(-0.004 * (origin.plusMonths(month).toEpochDay() - origin.toEpochDay()));
        IntToDoubleFunction total = i -> remaining.applyAsDouble(i) - remaining.applyAsDouble(i + 1);
        JsonObject result = fit(periods("%d-%02d", 12), total, "--observe exit --origin 2015-01-01 --forecast 2016-04")
                .json();
        assertThat(first(result, "estimates", "estimate")).isCloseTo(0.004, within(1e-9));
        assertThat(first(result, "forecast", "t")).isEqualTo(365 + 31 + 29);
        assertThat(first(result, "forecast", "forecast")).isCloseTo(total.applyAsDouble(14), within(1e-6));
    }

    @Test
    void doubtsAreNamedAndOptionsSettleThem() throws IOException {
        IntFunction<String> fiscal = i -> (2001 + i) + "/" + (2002 + i);
        fit(fiscal, DatedFitTest::left, "--observe I --from 2001").assertFailed("first month of the fiscal year");
        JsonObject result = fit(fiscal, DatedFitTest::left, "--observe I --from 2001/02 --fiscal-year-from April")
                .json();
        assertThat(first(result, "residuals", "t")).isEqualTo(2001.25);
        assertThat(first(result, "estimates", "estimate")).isCloseTo(0.5, within(1e-6));
        IntFunction<String> everyThird =
                i -> LocalDate.of(2015, 1, 1).plusMonths(3L * i).toString().substring(0, 7);
        IntToDoubleFunction quarterly = i -> left(i / 4.0) - left((i + 1) / 4.0);
        fit(everyThird, quarterly, "--observe exit --from 2015").assertFailed("state the period");
        assertThat(first(
                        fit(everyThird, quarterly, "--observe exit --from 2015 --period quarter")
                                .json(),
                        "estimates",
                        "estimate"))
                .isCloseTo(0.5, within(1e-6));
        IntFunction<String> months = periods("%d.%02d", 12);
        fit(months, quarterly, "--observe I --from 2014.1").assertFailed("a month or a decimal year");
        fit(months, quarterly, "--observe I --from soon").assertFailed("--from takes");
        fit(months, quarterly, "--observe I --period 1/0").assertFailed("--period takes");
        fit(months, quarterly, "--observe I --origin 5").assertFailed("--origin takes");
    }
}
