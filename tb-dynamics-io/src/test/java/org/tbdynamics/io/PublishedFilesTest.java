package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;

/**
 * Files of WHO, the World Bank, Our World in Data and Mistry et al. as downloaded. The expected figures were read with
 * Python's csv module.
 */
class PublishedFilesTest {
    private static final String LATEST = "who/TB_burden_countries_2025-11-27.csv";
    /** WHO's high-burden countries but North Korea, which some files lack. */
    private static final List<String> HIGH_BURDEN = List.of(("AGO BGD BRA CAF CHN COD COG ETH GAB IDN IND KEN LBR LSO"
                    + " MMR MNG MOZ NAM NGA PAK PHL PNG SLE THA TZA UGA VNM ZAF ZMB")
            .split(" "));

    private static void check(Stream<TimeSeries> series, int count, double sum) {
        double[] values =
                series.flatMapToDouble(one -> Arrays.stream(one.values())).toArray();
        assertThat(values).hasSize(count);
        assertThat(Arrays.stream(values).sum()).isCloseTo(sum, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            TB_burden_countries_2025-11-27,        e_inc_num,    725, 238467000, 149935400, 367739300
            TB_burden_countries_2025-09-23,        e_inc_100k,   696, 271586,    152410,    431784
            MDR_RR_TB_burden_estimates_2025-09-23, e_inc_rr_num, 261, 2971970,   1990818,   3962050
            """)
    void who(String name, String column, int count, double best, double low, double high) {
        DataTable table = DataTable.read(SharedData.file("who/" + name + ".csv"));
        List<Estimates> all = HIGH_BURDEN.stream()
                .map(code -> table.country(code).estimates(column))
                .toList();
        check(all.stream().map(Estimates::best), count, best);
        check(all.stream().map(Estimates::low), count, low);
        check(all.stream().map(Estimates::high), count, high);
    }

    @ParameterizedTest
    @CsvSource({"worldbank_tb_incidence, 696, 271586, 107", "incidence-of-tuberculosis-sdgs, 725, 292882, 107"})
    void worldBankAndOurWorldInData(String name, int count, double sum, double chinaIn2000) {
        DataTable table = DataTable.read(SharedData.file("who/" + name + ".csv"));
        check(HIGH_BURDEN.stream().map(code -> table.country(code).series()), count, sum);
        assertThat(table.country("China").between(1900, 2000).series()).isEqualTo(Samples.series(2000, chinaIn2000));
    }

    @Test
    void countriesByAnyName() {
        DataTable table = DataTable.read(SharedData.file(LATEST));
        for (String china : List.of("china", "CHN", "CN", "156", "中国")) {
            assertThat(table.country(china).between(2022, 2024).series("e_inc_num"))
                    .isEqualTo(Samples.series(2022, 748_000, 2023, 741_000, 2024, 696_000));
        }
        Map.of("NA", "NAM", "Vietnam", "VNM", "Congo", "COG", "DR Congo", "COD", "cote d'ivoire", "CIV", "4", "AFG")
                .forEach((name, code) ->
                        assertThat(table.country(name).distinct("iso3")).containsExactly(code));
        assertThat(table.distinct("iso3"))
                .hasSize(217)
                .allSatisfy(
                        code -> assertThat(table.country(code).distinct("iso3")).containsExactly(code));
        assertThatThrownBy(() -> table.country("North Korea").estimates("e_inc_num"))
                .isInstanceOf(TbDynamicsException.class)
                .hasMessageContaining("no data for 'North Korea'");
    }

    private static DataTable read(String name) {
        return DataTable.read(SharedData.file(name));
    }

    @Test
    void chinaByAge() {
        Map<AgeBand, TimeSeries> women =
                read("wpp2019/popF.txt").country("China").between(2020, 2020).byAge();
        assertThat(women.keySet()).hasSize(21).endsWith(new AgeBand(100, Double.POSITIVE_INFINITY));
        check(women.values().stream(), 21, 701_076.434);

        Map<AgeBand, TimeSeries> deaths =
                read("wpp2019/mxM.txt").country("156").between(2015, 2015).byAge();
        assertThat(deaths.keySet().toString()).startsWith("[0, 1-4, 5-9,").endsWith("95-99, 100+]");
        assertThat(deaths.get(new AgeBand(1, 5)).values()).containsExactly(0.00047);

        Map<AgeBand, TimeSeries> notified = read("who/TB_notifications_2025-11-27.csv")
                .country("CHN")
                .between(2023, 2023)
                .byAge("newrel_m");
        assertThat(notified.keySet()).hasToString("[0-4, 5-14, 15-24, 25-34, 35-44, 45-54, 55-64, 65+]");
        check(notified.values().stream(), 8, 2946 + 381_331);

        DataTable burden =
                read("who/TB_burden_age_sex_2025-09-23.csv").country("CHN").where("risk_factor", "all");
        assertThat(burden.where("sex", "m").byAge("best").keySet()).isEqualTo(notified.keySet());
        assertThat(burden.where("sex", "a")
                        .where("age_group", "all")
                        .estimates("best")
                        .low())
                .isEqualTo(Samples.series(2023, 622_000));
    }

    @Test
    void theUnNamesEachCountryOnce() {
        DataTable fertility = read("wpp2019/tfr.txt");
        Map.of("FSM", "583", "COD", "180", "PRK", "408", "LAO", "418", "Vietnam", "704", "Namibia", "516")
                .forEach((name, code) -> assertThat(fertility.country(name).distinct("country_code"))
                        .containsExactly(code));
    }

    @Test
    void kiribatiInLongFormAndChinaOnItsSheet() {
        DataFile kiribati = DataFile.of(SharedData.file("contacts/conmat_all_KIR.csv"));
        double[][] matrix = kiribati.matrix();
        assertThat(AgeBand.lowerBounds(kiribati.ageBands())).containsExactly(0, 3, 5, 10, 15, 18, 40, 65);
        assertThat(matrix[0][1]).isEqualTo(1.23731560095878);
        assertThat(Arrays.stream(matrix).flatMapToDouble(Arrays::stream).sum())
                .isCloseTo(140.174696312458, within(1e-9));
        double[][] china = DataFile.of(SharedData.file("contacts/MUestimates_all_locations_1.xlsx"))
                .sheet("China")
                .matrix();
        assertThat(china).hasDimensions(16, 16);
        assertThat(china[0][1]).isEqualTo(0.6864805086315797);
    }

    @Test
    void aTableWithoutNumbers() {
        DataTable dictionary = DataTable.read(SharedData.file("who/TB_data_dictionary_2025-11-27.csv"));
        assertThat(dictionary.where("variable_name", "e_inc_num").distinct("dataset"))
                .containsExactly("Estimates");
    }

    @ParameterizedTest
    @CsvSource({
        "18, 1.1200010613909601, 209.97938456182254, 76961812, 1339724852",
        "85, 0.0749781768452207, 1016.9190662649011, 12019236, 1339724852"
    })
    void contacts(int groups, double firstRowSecond, double contacts, double youngest, double people) {
        String china = "contacts/China_country_level_";
        double[][] matrix = DataFile.of(SharedData.file(china + "M_overall_contact_matrix_" + groups + ".csv"))
                .matrix();
        assertThat(matrix).hasDimensions(groups, groups);
        assertThat(matrix[0][1]).isEqualTo(firstRowSecond);
        assertThat(Arrays.stream(matrix).flatMapToDouble(Arrays::stream).sum()).isCloseTo(contacts, within(1e-9));
        double[] population = DataFile.of(SharedData.file(china + "age_distribution_" + groups + ".csv"))
                .vector();
        assertThat(population).hasSize(groups).startsWith(youngest);
        assertThat(Arrays.stream(population).sum()).isEqualTo(people);
    }
}
