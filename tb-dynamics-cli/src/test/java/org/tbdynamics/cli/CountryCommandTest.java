package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.model.Estimates;

class CountryCommandTest {
    private static final Path WHO = Path.of("../../shared/data/who/TB_burden_countries_2025-11-27.csv");
    private static final String BY_AGE = " --who " + WHO + " --wpp ../../shared/data/wpp2019";

    private static void needsTheData() {
        assumeTrue(
                Files.exists(WHO) || Boolean.getBoolean("tbdynamics.requireAllTests"), "WHO's file is not at " + WHO);
    }

    @Test
    void chinaIsFittedAndProjected() {
        needsTheData();
        JsonObject result = Invocation.line("country China --draws 20 --gradients 0 --json --who " + WHO)
                .json();
        List<JsonObject> in2020 = rows(result, "projection").stream()
                .filter(row -> row.get("year").getAsInt() == 2020)
                .toList();
        Estimates who = DataTable.read(WHO).country("CHN").between(2020, 2020).estimates("e_inc_100k");
        assertThat(in2020)
                .hasSize(4)
                .allSatisfy(row -> assertThat(row.get("incidence").getAsDouble())
                        .isBetween(who.low().values()[0], who.high().values()[0]));
        assertThat(in2020.get(0).get("whoIncidence").getAsDouble()).isEqualTo(58);
        assertThat(in2020.get(0).get("whoDeaths").getAsDouble())
                .isEqualTo(DataTable.read(WHO)
                        .country("CHN")
                        .between(2020, 2020)
                        .series("e_mort_num")
                        .values()[0]);
        assertThat(in2020.get(0).get("incidence").getAsDouble()
                        * result.getAsJsonObject("bias").get("incidence").getAsDouble())
                .isCloseTo(58, withinPercentage(5));
        assertThat(result.get("notes").toString()).contains("people with HIV");
        double[] falls = result.getAsJsonArray("targets").asList().stream()
                .limit(4)
                .mapToDouble(row -> row.getAsJsonObject().get("fall").getAsDouble())
                .toArray();
        assertThat(falls[0]).isLessThan(Math.min(falls[1], falls[2]));
        assertThat(falls[3]).isGreaterThan(Math.max(falls[1], falls[2]));
    }

    @Test
    void theTextShowsWhosFiguresBesideTheModels(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("burden.csv"), """
                iso3,year,e_pop_num,e_inc_100k,e_inc_100k_lo,e_inc_100k_hi,\
                e_mort_100k,e_mort_100k_lo,e_mort_100k_hi,c_newinc_100k
                MLI,2014,20000000,210,170,260,31,25,39,130
                MLI,2015,20000000,204,165,252,30,24,38,128
                MLI,2016,20000000,198,160,245,29,23,36,127
                MLI,2017,20000000,192,155,238,28,22,35,124
                MLI,2018,20000000,186,150,230,27,21,34,123
                """);
        assertThat(Invocation.line("country MLI --draws 20 --who " + file).out())
                .contains("No-U-Turn sampler")
                .contains("deaths including people with HIV")
                .containsPattern("whoIncidence +whoDeaths")
                .containsPattern("baseline +2015 .* 204 +6000")
                .containsPattern("baseline +2018 .* 186 +5400")
                .containsPattern("baseline +2035 .* NA +NA");
    }

    @Test
    void chinaByAgeSaysFirstThatShortChainsHaveNotConverged(@TempDir Path folder) throws IOException {
        needsTheData();
        Path page = folder.resolve("china.html");
        JsonObject result = Invocation.line("country China --draws 20 --gradients 1000 --json --budget 2e8"
                        + " --intervention finding:65+:0.5:4 --intervention vaccine:15-24 --html " + page + BY_AGE
                        + " --notifications " + WHO.resolveSibling("TB_notifications_2025-11-27.csv")
                        + " --surveys " + WHO.resolveSibling("svy.prev_2022-08-29.csv"))
                .json();
        assertThat(result.get("converged").getAsBoolean()).isFalse();
        assertThat(result.getAsJsonArray("warnings").get(0).getAsString()).contains("has not converged");
        assertThat(result.get("notes").toString()).contains("no contact matrix");
        assertThat(rows(result, "population"))
                .isNotEmpty()
                .allSatisfy(
                        row -> assertThat(row.get("difference").getAsDouble()).isBetween(-0.02, 0.02));
        assertThat(rows(result, "surveys"))
                .filteredOn(row -> row.get("year").getAsInt() == 2010
                        && row.get("ages").getAsString().equals("15+"))
                .singleElement()
                .satisfies(row -> assertThat(row.get("model").getAsDouble()).isBetween(103.0, 135.0));

        // Screening half of the old for 4 dollars costs more than the budget, and averts far more for each dollar.
        JsonObject allocation = result.getAsJsonObject("allocation");
        assertThat(rows(allocation, "mix").get(0).get("yearlyMoney").getAsDouble())
                .isCloseTo(2e8, withinPercentage(0.1));
        double ratio = rows(result, "projection").stream()
                        .filter(row -> row.get("year").getAsInt() >= 2025
                                && row.get("scenario").getAsString().equals("best mix"))
                        .mapToDouble(row -> row.get("incidence").getAsDouble())
                        .sum()
                / rows(result, "projection").stream()
                        .filter(row -> row.get("year").getAsInt() >= 2025
                                && row.get("scenario").getAsString().equals("baseline"))
                        .mapToDouble(row -> row.get("incidence").getAsDouble())
                        .sum();
        assertThat(1 - ratio)
                .isCloseTo(
                        allocation.get("casesAverted").getAsDouble()
                                / allocation.get("baselineCases").getAsDouble(),
                        withinPercentage(30));
        assertThat(Files.readString(page))
                .containsSubsequence(
                        "<h2>Summary",
                        "has not converged",
                        "<h2>Fit",
                        "<h2>Ages",
                        "End TB targets",
                        "The best mix",
                        "<h2>What drives the uncertainty",
                        "HIV is not modelled",
                        "Drug resistance");
    }

    @Test
    void badOptionsAreRefusedBeforeTheFit() {
        needsTheData();
        Invocation.line("country CHN --budget 1e6 --who " + WHO).assertFailed("give --wpp");
        Invocation.line("country CHN --budget -1" + BY_AGE).assertFailed("--budget");
        Invocation.line("country CHN --intervention vacine:15+" + BY_AGE).assertFailed("did you mean");
        Invocation.line("country CHN --intervention finding" + BY_AGE).assertFailed("KIND:AGES");
        Invocation.line("country CHN --intervention finding:18+" + BY_AGE).assertFailed("18+");
        Invocation.line("country CHN --intervention finding:15+ --intervention finding:65+" + BY_AGE)
                .assertFailed("overlap");
    }

    @Test
    void anUnfitOutputIsRefusedBeforeAnythingIsRead(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("burden.csv"), "not read");
        String command = "country MLI --who " + file;
        Invocation.line(command + " --html " + folder.resolve("none/page.html")).assertFailed("no such file or folder");
        Invocation.line(command + " --html " + folder).assertFailed("it is a folder");
        Invocation.line(command + " --html " + file.resolve("page.html")).assertFailed("cannot write");
        Invocation.line(command + " -o " + file).assertFailed("would replace");
    }

    @Test
    void whatACountryLacksComesWithTheWayOut(@TempDir Path folder) throws IOException {
        needsTheData();
        Path tables = Path.of("../../shared/data/wpp2019");
        WhoBurden angola = WhoBurden.read(DataTable.read(WHO), "AGO");
        Files.writeString(folder.resolve("contacts_ZMB.csv"), "age,0-14,15+\n0-14,9,5\n15+,3,8\n");
        AgeOptions options = new AgeOptions();
        options.contacts = folder;
        assertThat(options.notes(options.programme(tables, angola)).get(0)).contains("no contact matrix");
        assertThat(options.lacking).singleElement().asString().contains("Angola", "--contacts-of");

        options.contactsOf = "Zambia";
        options.notifications =
                Files.writeString(folder.resolve("cases.csv"), "year,age,cases\n2020,0-14,7000\n2020,15+,56000\n");
        assertThat(options.notes(options.programme(tables, angola)).toString())
                .contains("that of Zambia", "taken to be of Angola")
                .doesNotContain("no contact matrix", "no cases by age");

        Files.writeString(options.notifications, "year,age,cases\n2020,0-14,11\n2020,15+,89\n");
        assertThatThrownBy(() -> options.programme(tables, angola))
                .hasMessageContainingAll("cases.csv", "contradict", "leave out --notifications");
    }

    private static List<JsonObject> rows(JsonObject parent, String table) {
        return parent.getAsJsonArray(table).asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
    }

    @Test
    void aCountryWithoutDataIsSaidToHaveNone() {
        needsTheData();
        Invocation.line("country PRK --who " + WHO).assertFailed("no data for 'PRK'");
        Invocation.line("country Atlantis --who " + WHO).assertFailed("Atlantis");
    }
}
