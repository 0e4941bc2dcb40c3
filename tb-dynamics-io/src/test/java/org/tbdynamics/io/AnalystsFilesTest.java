package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Month;
import java.time.Period;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.TimeSeries;

/** Layouts that agencies, R and pandas write, in which one feature of the reader could be taken for another. */
class AnalystsFilesTest {
    @TempDir
    Path folder;

    private DataTable table(String text) {
        return DataTable.read(Samples.save(folder, text));
    }

    private static String dates(TimeSeries series) {
        return series.dates().stream().map(String::valueOf).collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",n / 2018,5 / 2019,6",
                "Quarter,Annual /  / year,n / 2018,5 / 2019,6",
                ",Table 1,,Annual / ,year,pop,n / ,2018,1,5 / ,2019,1,6",
                "Notes,Year,n / ,2018,5 / ,2019,6 / Total,,11 / --- / Dataset: OTIS / ---",
                "Year,Cases, / ,new,n / 2018,1,5 / 2019,2,6"
            })
    void yearlyColumns(String text) {
        assertThat(table(text).series("n")).isEqualTo(Samples.series(2018, 5, 2019, 6));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Country,Month,2018,2019 / China,July,5,6 / Peru,July,1,2",
                "iso3,area,2018,2019 / CHN,Georgia,5,6",
                "RegionName,Time,NumValue / China,2018,5 / China,2019,6 / Peru,2019,1",
                "country,year,n / China,2018,5 / China,2019,6 / Chine,2019,1"
            })
    void yearlyRowsOfACountry(String text) {
        assertThat(table(text).country("China").series()).isEqualTo(Samples.series(2018, 5, 2019, 6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Chnia", "Chinna", "Chna", "Chena", "Chin", "China (revised)"})
    void aMisspeltRowIsNotLost(String name) {
        DataTable table = table("country,year,n / China,2018,5 / " + name + ",2019,6");
        assertThatThrownBy(() -> table.country("China")).hasMessageContainingAll("row 3", "may or may not be");
    }

    @Test
    void numbersStayNumbers() {
        assertThat(table("month,n,pop / 1,5,2000 / 2,6,2000").series("n")).isEqualTo(Samples.series(1, 5, 2, 6));
        assertThat(table("month,n / 1,2001 / 2,2002").series("month", "n")).isEqualTo(Samples.series(1, 2001, 2, 2002));
        assertThat(table("day,n,report date / 0,5,01/02/2020 / 1,6,01/03/2020").series("n"))
                .isEqualTo(Samples.series(0, 5, 1, 6));
        assertThat(table("year,n / 2000.1,5 / 2003.4,6 / 2007.2,7").series())
                .isEqualTo(Samples.series(2000.1, 5, 2003.4, 6, 2007.2, 7));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,n / 201501,1 / 201502,2 / 201503,3 / 201504,4 | 'year-month' or 'year-quarter' or 'year-week'
            date,n / 200301,1 / 200302,2 / 200303,3            | 'year-month-day'
            time,n / 150130,1 / 150131,2                       | 'year-month-day'
            time,n / 1511,1 / 1512,2 / 1601,3                  | year is cut short
            time,n / 1911,1 / 1912,2 / 2001,3                  | year is cut short
            month,n / 2001,1 / 2002,2 / 2003,3                 | year is cut short
            year,n / 1990.05,1 / 2000.12,2 / 2010.08,3         | 'year-month'
            year,n / 1905-07-07,1 / 1905-07-08,2               | format it as a number
            year,n / 2015,120 (10-15%)                         | outside its bounds
            FY,Quarter,n / 2015,1,1 / 2015,2,2                 | first month of the fiscal year
            """)
    void whatCannotBeToldIsRefused(String text, String advice) {
        assertThatThrownBy(() -> table(text).series()).hasMessageContaining(advice);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Year,Nov,Dec,Jan / 2015,1,2,3",
                "Month,2015 / Nov,1 / Dec,2 / Jan,3",
                "Year,Month,n / 2015,Nov,1 / 2015,Dec,2 / 2015,Jan,3",
                "Fiscal year,Month,n / 2015,Jan,3 / 2015,Nov,1 / 2015,Dec,2"
            })
    void januaryOfAFiscalYearFollowsItsDecember(String text) {
        assertThatThrownBy(() -> table(text).series()).hasMessageContaining("first month of the fiscal year");
        TimeSeries series = table(text)
                .fiscalYearFrom(Month.APRIL)
                .timeFormat("starting-year")
                .series();
        assertThat(dates(series)).isEqualTo("2015-11-01 2015-12-01 2016-01-01");
        assertThat(series.values()).containsExactly(1, 2, 3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Quarter ending,n / Mar-15,1 / Jun-15,2                | P3M | 2015-01-01 2015-04-01
            Year ending,n / 2015-03-31,1 / 2016-03-31,2           | P1Y | 2014-04-01 2015-04-01
            ,n / 2015-01-31,1 / 2015-02-28,2                      | P1M | 2015-01-01 2015-02-01
            Province,2015,,2016 / ,Nov,Dec,Jan / North,1,2,3      | P1M | 2015-11-01 2015-12-01 2016-01-01
            """)
    void periods(String text, Period period, String starts) {
        TimeSeries series = table(text).series();
        assertThat(series.period()).contains(period);
        assertThat(dates(series)).isEqualTo(starts);
    }

    @Test
    void centredGroupsAreRefused() {
        DataTable table = table(",,Cases,,,Deaths, / Country,2017,2018,2019,2017,2018,2019 / China,1,2,3,4,5,6");
        assertThatThrownBy(() -> table.series("Deaths")).hasMessageContainingAll("column B", "which group");
    }

    @Test
    void noAgeGroupIsLostAtEitherEnd() {
        assertThatThrownBy(() -> table("year,1-Apr,15-24,25+ / 2015,1,2,3").byAge())
                .hasMessageContaining("'1-Apr' is not an age group");
        assertThatThrownBy(() -> table("year,0-14,15-64,65 y más / 2015,1,2,3").byAge())
                .hasMessageContaining("'65 y más' is not an age group");
        assertThat(table("year,age,n / 2015,0,1 / 2015,5,2 / 2015,10,3")
                        .where("age", "5")
                        .byAge())
                .containsOnlyKeys(new AgeBand(5, 10));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "contact.age.group,age.group,n / 0-4,0-4,1 / 0-4,5+,3 / 5+,0-4,2 / 5+,5+,4",
                "ContactAge,ParticipantAge,n / 0-4,0-4,1 / 0-4,5+,3 / 5+,0-4,2 / 5+,5+,4",
                ",Var1,Var2,value / 1,1,1,1 / 2,2,1,3 / 3,1,2,2 / 4,2,2,4"
            })
    void longMatricesAreNotTransposed(String text) {
        assertThat(DataFile.of(Samples.save(folder, text)).matrix()).isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
    }

    @Test
    void theZeroThatAProgramStoresForAFormulaIsNoResult() {
        Map<String, String> parts = Samples.workbookParts(Samples.sheet("year,n / 2018,@><f>1+1</f><v>0</v>"));
        assertThat(DataTable.read(Samples.save(folder, Samples.zip(parts))).series())
                .isEqualTo(Samples.series(2018, 0));
        parts.replaceAll((name, xml) -> xml.replace("</sheets>", "</sheets><calcPr fullCalcOnLoad='1'/>"));
        assertThatThrownBy(() ->
                        DataTable.read(Samples.save(folder, Samples.zip(parts))).series())
                .hasMessageContaining("no stored result");
    }
}
