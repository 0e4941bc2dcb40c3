package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;

class AgeGroupsTest {
    private static final List<AgeBand> BANDS =
            List.of(new AgeBand(0, 5), new AgeBand(5, 15), new AgeBand(15, Double.POSITIVE_INFINITY));

    @TempDir
    Path folder;

    private DataFile file(String text) {
        return DataFile.of(Samples.save(folder, text));
    }

    private static void check(Map<AgeBand, TimeSeries> series) {
        assertThat(series.keySet()).containsExactlyElementsOf(BANDS);
        assertThat(series.values())
                .containsExactly(Samples.series(2020, 10), Samples.series(2020, 20), Samples.series(2020, 30));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0-4            | 5-14          | 15+
            0-5            | 5-15          | 15+
            0              | 5             | 15
            <5             | 5–14          | ≥15
            <=4            | 05_14         | 15plus
            Under 5        | 5 to 14 years | 15 years and over
            0-4 yrs        | Age 5-14      | >14
            0-4            | 5-14          | >15
            [0,5)          | [5,15)        | [15,Inf)
            0～4岁          | 5-14岁         | 15岁及以上
            0-             | 5-            | 15-
            Y0T4           | Y5T14         | Y_GE15
            0-59 months    | 5-14          | 15+
            """)
    void spellings(String young, String middle, String old) {
        check(file("year;age;n / 2020;%s;30 / 2020;%s;10 / 2020;all;60 / 2020;%s;20".formatted(old, young, middle))
                .table()
                .byAge());
        check(file("age;2020 / %s;10 / %s;20 / %s;30".formatted(young, middle, old))
                .table()
                .byAge());
        check(file("year;%s;%s;%s;Total / 2020;10;20;30;60".formatted(young, middle, old))
                .headerRow(1)
                .table()
                .byAge());
        assertThat(file("age;n / %s;10 / %s;20 / %s;30".formatted(young, middle, old))
                        .ageBands())
                .isEqualTo(BANDS);
    }

    @Test
    void bandsBecomeStrata() {
        assertThat(Strata.byAge(AgeBand.lowerBounds(BANDS)).labels()).hasToString(BANDS.toString());
        assertThatThrownBy(() -> AgeBand.lowerBounds(List.of(BANDS.get(0), BANDS.get(2))))
                .hasMessageContaining("15+ does not start where 0-4 ends");
    }

    @Test
    void nobodyIsCountedTwice() {
        check(file("year,m04,m59,m514,m014,m15plus,mu,f04 / 2020,10,,20,30,30,1,7")
                .table()
                .byAge("m"));
        DataTable table =
                file("year,0-4,5-14,0-14,15+ / 2019,,,31,32 / 2020,10,20,30,30").table();
        assertThat(table.byAge().keySet()).hasToString("[0-14, 15+]");
        check(table.between(2020, 2020).byAge());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,age,n / 2020,0-9,1 / 2020,5-14,2            | 0-9 and 5-14 overlap
            year,age,n / 2019,0-14,1 / 2020,0-4,2            | 0-14 and 0-4 overlap
            year,age,n / 2020,0-4,1 / 2020,5-Sep,2           | row 3, column B: '5-Sep' is not an age group; a spread
            year,age,sex,n / 2020,0-4,f,1 / 2020,0-4,m,2     | filter by 'sex'
            year,n / 2020,1                                  | no column holds age groups
            """)
    void faultyGroups(String text, String message) {
        assertThatThrownBy(() -> file(text).table().byAge()).hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "age_group_from;age_group_to;contacts / [0,15);[0,15);1.5 / [0,15);[15,Inf);2 / [15,Inf);[0,15);3"
                        + " / [15,Inf);[15,Inf);4",
                ",place,a,b,n / 1,all,15+,15+,4 / 2,all,0-14,15+,2 / 3,all,15+,0-14,3 / 4,all,0-14,0-14,1.5",
                "contact_age,participant_age,n / 0,0,1.5 / 15,0,2 / 0,15,3 / 15,15,4 / Total,,10.5"
            })
    void matricesInLongForm(String text) {
        assertThat(file(text).matrix()).isDeepEqualTo(new double[][] {{1.5, 2}, {3, 4}});
        assertThat(file(text).ageBands()).hasToString("[0-14, 15+]");
    }

    @Test
    void aLongMatrixNeedsEachEntryOnce() {
        assertThatThrownBy(file("from,to,n / a,a,1 / a,b,2 / b,a,3")::matrix)
                .hasMessageContaining("no row has the entry from 'b' to 'b'");
        DataFile places = file("place,from,to,n / x,a,a,1 / x,a,b,2 / y,a,a,3 / y,a,b,4 / y,b,a,5 / y,b,b,6");
        assertThatThrownBy(places::matrix).hasMessageContaining("filter that");
        assertThatThrownBy(() -> places.table().matrix("from", "to", "n")).hasMessageContaining("also in row 2");
        assertThat(places.table().where("place", "y").matrix("from", "to", "n"))
                .isDeepEqualTo(new double[][] {{3, 4}, {5, 6}});
    }
}
