package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;

class WhoAgeTablesTest {
    @TempDir
    Path folder;

    @Test
    void sexesAreAddedUpOnlyWhereNoneIsMissing() throws IOException {
        DataTable table = table("""
                iso3,year,newrel_m014,newrel_f014,newrel_sexunk014,newrel_m65,newrel_f65,\
                newrel_m15plus,newrel_f15plus,newrel_sexunk15plus
                MLI,2013,,,40,,,,,900
                MLI,2014,10,,,50,30,500,400,0
                MLI,2015,11,12,3,51,31,300,200,400
                """);
        assertThat(named(WhoAgeTables.notifications(table), Function.identity()))
                .isEqualTo(Map.of(
                        "0-14", Map.of(2013, 40.0, 2015, 26.0),
                        "15+", Map.of(2013, 900.0, 2014, 900.0, 2015, 900.0),
                        "65+", Map.of(2014, 80.0)));
    }

    @Test
    void incidenceLeavesOutRiskFactorsAndTotals() throws IOException {
        DataTable table = table("""
                iso3,year,measure,age_group,sex,risk_factor,best,lo,hi
                MLI,2023,inc,0-14,f,all,10,5,15
                MLI,2023,inc,0-14,m,all,12,5,15
                MLI,2023,inc,15plus,f,all,100,50,150
                MLI,2023,inc,15plus,m,all,200,100,300
                MLI,2023,inc,15plus,a,smk,30,10,50
                MLI,2023,inc,all,a,all,322,200,400
                """);
        assertThat(named(WhoAgeTables.incidence(table), Function.identity()))
                .isEqualTo(Map.of("0-14", Map.of(2023, 22.0), "15+", Map.of(2023, 300.0)));
    }

    @Test
    void surveysAreOfConfirmedDiseaseInTheWholeCountry() throws IOException {
        DataTable table = table("""
                iso3,year,case.type,sex,age.group,area.type,prev,prev.lo,prev.hi
                MLI,2000,b,a,3monthplus,a,160,140,180
                MLI,2000,b,a,15plus,a,200,,
                MLI,2010,s,a,15plus,a,66,53,79
                MLI,2010,b,m,15plus,a,177,149,204
                MLI,2010,b,a,15plus,r,153,133,172
                MLI,2010,b,a,15plus,a,119,103,135
                MLI,2010,b,a,15_24,a,45,16,75
                """);
        assertThat(named(WhoAgeTables.surveys(table), Estimates::high))
                .isEqualTo(
                        Map.of("0.25+", Map.of(2000, 180.0), "15+", Map.of(2010, 135.0), "15-24", Map.of(2010, 75.0)));
    }

    @Test
    void aPlainTableIsReadAndANegativeCountRefused() throws IOException {
        String plain = "country,year,age,cases\nMali,2020,0-14,5\nMali,2020,15+,95\n";
        assertThat(named(WhoAgeTables.notifications(table(plain)), Function.identity()))
                .isEqualTo(Map.of("0-14", Map.of(2020, 5.0), "15+", Map.of(2020, 95.0)));
        DataTable negative = table(plain.replace("95", "-95"));
        assertThatThrownBy(() -> WhoAgeTables.notifications(negative)).hasMessageContaining("-95");
    }

    @Test
    void aPlainTableBySexIsAddedUp() throws IOException {
        String men = "country,year,Sex,age,cases\nMali,2020,Male,0-14,5\nMali,2020,Male,15+,60\n";
        String all = men + "Mali,2020,Female,0-14,4\nMali,2020,Female,15+,30\nMali,2020,unknown,15+,1\n";
        assertThat(named(WhoAgeTables.notifications(table(all)), Function.identity()))
                .isEqualTo(Map.of("0-14", Map.of(2020, 9.0), "15+", Map.of(2020, 91.0)));
        DataTable half = table(men);
        assertThatThrownBy(() -> WhoAgeTables.incidence(half)).hasMessageContaining("need both sexes");
    }

    @Test
    void respeltHeadingsStillKeepOutOtherSurveys() throws IOException {
        DataTable table = table("""
                ISO3,Year,Case type,SEX,age_group,Prev,prev_lo,prev_hi
                MLI,2000,S,A,15plus,66,53,79
                MLI,2005,B,M,15plus,177,149,204
                MLI,2010,B,A,15plus,119,103,135
                """);
        assertThat(named(WhoAgeTables.surveys(table), Estimates::high)).isEqualTo(Map.of("15+", Map.of(2010, 135.0)));
    }

    private DataTable table(String text) throws IOException {
        return DataTable.read(Files.writeString(folder.resolve("data.csv"), text))
                .country("MLI");
    }

    private static <T> Map<String, Map<Integer, Double>> named(Map<AgeBand, T> groups, Function<T, TimeSeries> series) {
        Map<String, Map<Integer, Double>> named = new TreeMap<>();
        groups.forEach((ages, data) -> {
            TimeSeries values = series.apply(data);
            for (int i = 0; i < values.size(); i++) {
                named.computeIfAbsent(ages.toString(), any -> new TreeMap<>())
                        .put((int) values.times()[i], values.values()[i]);
            }
        });
        return named;
    }
}
