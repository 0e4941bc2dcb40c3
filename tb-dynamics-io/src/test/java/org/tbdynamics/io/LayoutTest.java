package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.model.Estimates;

/** Bounds, percentages, headers of two rows, notes and the UN's countries. */
class LayoutTest {
    private static final Estimates RATE = new Estimates(
            Samples.series(2018, 61, 2019, 58), Samples.series(2018, 52, 2019, 50), Samples.series(2018, 70, 2019, 67));

    @TempDir
    Path folder;

    private DataTable table(String text) {
        return DataTable.read(Samples.save(folder, text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Country,Year,Rate / China,2019,58 [50-67] / China,2018,61 [52-70]",
                "Year;Rate / 2019;58,0 (50,0–67,0) / 2018;61 (52 - 70) / 2017;No data",
                "Year,Rate / 2019,\"58 (95% CI: 50, 67)\" / 2018,61 (52 to 70)",
                "年份,Rate / 2019,58（50～67） / 2018,6.1e1 [520e-1-70]",
                ",Rate,Rate / Country,2019,2018 / China,58 [50-67],61 [52-70]",
                "Title /  / ,Deaths,,Rate, / Country,2019,2018,2019,2018 / China,2 [1-3],3 [2-4],58 [50-67],61 [52-70]",
                "Year,Deaths,,,Rate,, / ,Best,Low,High,Best,Low,High / 2018,2,1,3,61,52,70 / 2019,2,1,3,58,50,67",
                ",Rate,,,Deaths,, / Year,Estimate,Lo,Hi,Estimate,Lo,Hi / 2018,61,52,70,2,1,3 / 2019,58,50,67,2,1,3",
                "Country,2018,,,2019,, / ,Rate,Low,High,Rate,Low,High / China,61,52,70,58,50,67",
                "year,rate,,deaths / ,(per 100 000),, / 2018,61 [52-70],,1 / 2019,58 [50-67],,2"
            })
    void estimatesInCellsAndUnderTwoRows(String text) {
        assertThat(table(text).estimates("rate")).isEqualTo(RATE);
        assertThat(table(text).series("rate")).isEqualTo(RATE.best());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            best             | lo                  | hi
            cases            | low                 | high
            val              | Lower 95% CI        | Upper 95% CI
            prev             | prev.lo             | prev.hi
            FactValueNumeric | FactValueNumericLow | FactValueNumericHigh
            Rate             | Rate (lower bound)  | Rate (upper bound)
            rate_best        | lower_rate          | upper_rate
            Low income       | Low income LCL      | Low income UCL
            median           | 2.5%                | 97.5%
            发病率            | 发病率下限            | 发病率上限
            """)
    void boundsUnderUsualHeadings(String best, String low, String high) {
        DataTable table = table("year,people,%s,%s,%s / 2018,9,61,70,52 / 2019,9,58,67,50".formatted(best, high, low));
        assertThat(table.estimates(best)).isEqualTo(RATE);
        assertThat(table.estimates()).isEqualTo(RATE);
        assertThatThrownBy(() -> table.estimates("people")).hasMessageContaining("no bounds");
    }

    @Test
    void everyGroupSharesTheColumnsOfTimes() {
        DataTable table = table("Year,Quarter,Cases,,Deaths, / ,,F,M,F,M / 2018,4,1,2,3,4 / 2019,1,5,6,7,8");
        assertThat(table.series("Deaths M")).isEqualTo(Samples.series(2018.75, 4, 2019, 8));
        DataTable bounded = table("Year,Quarter,Cases,, / ,,Best,Low,High / 2018,4,2,1,3 / 2019,1,5,4,6");
        assertThat(bounded.estimates("Cases").high()).isEqualTo(Samples.series(2018.75, 3, 2019, 6));
    }

    @Test
    void aWideRowOfEstimatesNeedsNoName() {
        DataTable table = table(",Rate,Rate / Country,2019,2018 / China,58 [50-67],61 [52-70] / Chad,1 [0-2],1 [0-2]");
        assertThat(table.country("CHN").estimates()).isEqualTo(RATE);
        assertThat(table.country("CHN").series()).isEqualTo(RATE.best());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,n / 2018,5 [4-6] / 2019,7          | row 3, column B: the estimate has no bounds
            year,n / 2018,5 [6-7]                   | row 2, column B: the estimate in '5 [6-7]' is outside
            year,n / 2018,5 [4-6] / 2019,5 [<1-6]   | row 3, column B: '5 [<1-6]' is not a number
            year,n / 2018,5% [4-6] / 2019,5 [4-6]   | row 3, column B: '5 [4-6]' has no percent sign
            """)
    void faultyEstimates(String text, String message) {
        assertThatThrownBy(() -> table(text).estimates("n")).hasMessageContaining(message);
    }

    @Test
    void percentagesAreFractions() {
        assertThat(table("year;n / 2017;0 / 2018;5,8 % / 2019;100%").series())
                .isEqualTo(Samples.series(2017, 0, 2018, 0.058, 2019, 1));
        assertThat(table("year,n / 2018,5.8% (4.1-7)").estimates().low()).isEqualTo(Samples.series(2018, 0.041));
        Path workbook = Samples.save(folder, Samples.workbook(Samples.sheet("year,n / 2018,@ s='2'><v>0.058</v>")));
        assertThat(DataTable.read(workbook).series()).isEqualTo(Samples.series(2018, 0.058));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "year,n,total,,share,0.63 / 1998,100,276,,, / 1999,68,254,,, / 2000,54,241,,,",
                "year,n,total,,share,0.63 / 1998,100,276 / 1999,68,254 / 2000,54,241",
                "year,n,,,mean,74,sd,23 / 1998,100,,,min,54 / 1999,68,,,max,100 / 2000,54",
                "year,n,,Provisional figures / 1998,100 / 1999,68 / 2000,54",
                "year,n,Source: WHO / 1998,100 / 1999,68 / 2000,54"
            })
    void notesBesideTheHeader(String text) {
        assertThat(table(text).series("n")).isEqualTo(Samples.series(1998, 100, 1999, 68, 2000, 54));
    }

    @Test
    void aColumnAfterAnEmptyOneIsKept() {
        assertThat(table("year,n,,m / 1998,1,, / 1999,2,, / 2000,3,, / 2001,4,,7")
                        .series("m"))
                .isEqualTo(Samples.series(2001, 7));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "country_code\tname\t2015\t2020 / 156\tChina\t100\t101 / 356\tIndia\t90\t95",
                "LocID,2015,2020 / 356,90,95 / 156,100,101",
                "name,2015,2020 / India,90,95 / China,100,101",
                "Index,\"Region, subregion, country or area *\",Country code,2015,2020"
                        + " / 1,WORLD,900,7,8 / 2,China,156,100,101"
            })
    void countriesOfTheUn(String text) {
        for (String china : new String[] {"China", "CHN", "156"}) {
            assertThat(table(text).country(china).series()).isEqualTo(Samples.series(2015, 100, 2020, 101));
        }
    }

    @Test
    void aMarkOfMissingValues() {
        DataFile file = DataFile.of(Samples.save(folder, "year,n / 2015,91 / 2016,-10.0 / 2017,Unknown / 2018,-1"));
        assertThat(file.missing("-10").missing("unknown").table().series())
                .isEqualTo(Samples.series(2015, 91, 2018, -1));
        assertThatThrownBy(file.table().nonNegative()::series)
                .hasMessageContaining("row 3, column B: '-10.0' is negative");
    }
}
