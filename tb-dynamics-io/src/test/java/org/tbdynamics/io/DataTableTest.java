package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.model.Estimates;

class DataTableTest {
    @TempDir
    Path folder;

    private DataTable table(String text) {
        return DataTable.read(Samples.save(folder, text));
    }

    private void refuses(ThrowingCallable action, String... words) {
        assertThatThrownBy(action)
                .isInstanceOf(TbDynamicsException.class)
                .hasMessageContaining(folder.toString())
                .hasMessageContainingAll(words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            year,n / 2018,1 / 2019,about 5           | row 3, column B | not a number
            year,n / 2018,12² / 2019,5               | row 2, column B | not a number
            year,n / 2018,12d / 2019,5               | row 2, column B | not a number
            year,n / 2018,unknown / 2019,5           | row 2, column B | not a number
            year,n / 2018,5 / 2019,6%                | row 2, column B | percent
            year,n / 2018,1 / 2019,1e999             | row 3, column B | too large
            year,n / 2018,1 / 2019,12 34             | row 3, column B | not a number
            year,n / 2018,1 /  / 2018,1              | row 4, column A | also in row 2
            year,sex,n / 2018,f,1 / 2018,m,2         | row 3, column A | filter by 'sex'
            year,n,n / 2018,1,2                      | row 1, column C | also heads column B
            year;n / 2018;1,259 / 2019;834           | row 2, column B | give the decimal mark
            year,n / 2018,1.259 / 2019,834           | row 2, column B | give the decimal mark
            year;n / 2018;1,5 / 2019;2.5             | row 2, column B | use one throughout
            year,n / 2018,1,259 / 2019,834           | row 2, column C | needs quotes
            year,n,m / 2018,1,2 / 2019,8             | row 3, column C | cut short
            year,n / 2018,1 / 2019,"8                | row 3, column B | never closed
            year,n / 2018,1 / ,8                     | row 3, column A | time is missing
            year,n / 2018,1 / 2019,8 / soon,9        | row 4, column A | not a number
            country,year,n / Chad,2018,1 / Mali,2019,2 | row 3, column A | country differs
            """)
    void aDoubtfulCellIsNamed(String text, String place, String cause) {
        refuses(() -> table(text).series("n"), place, cause);
    }

    @Test
    void aFaultyFirstRowIsNotTakenForTheHeader() {
        refuses(() -> table("when,n / 2018,unknown / 2019,5 / 2020,6").series("when", "n"), "row 2, column B");
        refuses(() -> table("2018,4 / 2019,5").series(), "no header");
    }

    @Test
    void wideTablesRefuseDoubtfulYears() {
        refuses(() -> table("name,2018,2018 / a,1,2").series(), "row 1, column C", "two columns");
        refuses(() -> table("name,2018,2019,2020* / a,1,2,3").series(), "row 1, column D");
        refuses(() -> table("name,2018,2019 / a,1,2 / b,3,4").series(), "filter by 'name'");
    }

    @Test
    void optionsSettleWhatIsAmbiguous() {
        DataFile file = DataFile.of(Samples.save(folder, "year;n / 2018;1,259"));
        assertThat(file.decimalMark('.').table().series()).isEqualTo(Samples.series(2018, 1259));
        assertThat(file.decimalMark(',').table().series()).isEqualTo(Samples.series(2018, 1.259));
        Path russian = Samples.save(folder, "year,случаи\n2018,5\n", "windows-1251");
        refuses(() -> DataTable.read(russian), "line 1", "charset");
        assertThat(DataFile.of(russian)
                        .charset(Charset.forName("windows-1251"))
                        .table()
                        .columns())
                .containsExactly("year", "случаи");
        DataFile odd = DataFile.of(Samples.save(folder, "t:m / t:n / 0.5:7"));
        assertThat(odd.separator(':').headerRow(2).table().series("n")).isEqualTo(Samples.series(0.5, 7));
    }

    @Test
    void filtersCombineAndSort() {
        DataTable table = table("year,sex,age,n / 2019,F,04,2 / 2018,f,4,1 / 2018,m,4,3 / 2020,f,4,9 / 2018,f,5,7");
        assertThat(table.distinct("age")).containsExactly("04", "4", "5");
        assertThat(table.where("sex", "f").where("age", "4").between(2018, 2019).series("n"))
                .isEqualTo(Samples.series(2018, 1, 2019, 2));
        refuses(() -> table.where("sex", "x"), "unknown value 'x'");
        refuses(() -> table.series("yaer", "n"), "did you mean 'year'");
        refuses(() -> table.between(1990, 1999).series("n"), "no data from 1990 to 1999");
    }

    @Test
    void noRowOfACountryIsLost() {
        refuses(() -> table("country,year,n / China,2018,1 / ,2019,2").country("CHN"), "row 3, column A", "merged");
        refuses(
                () -> table("country,year,n / China,2018,1 / China,2019,2 / China (revised),2020,3")
                        .country("CHN"),
                "row 4, column A");
        DataTable alike = table("country,year,n / Niger,2018,1 / Niger,2019,2 / Nigeria,2018,3");
        assertThat(alike.country("NER").series()).isEqualTo(Samples.series(2018, 1, 2019, 2));
        refuses(() -> alike.country("Nigr"), "did you mean 'Niger'");
        refuses(() -> alike.country("Peru"), "no rows for the country 'Peru'");
    }

    @Test
    void bounds() {
        assertThat(table("Year,Rate,Rate Lo,Rate Hi / 2018,5,4,7 / 2019,,,").estimates("rate"))
                .isEqualTo(new Estimates(Samples.series(2018, 5), Samples.series(2018, 4), Samples.series(2018, 7)));
        refuses(
                () -> table("year,n,a,b / 2018,5,4,7").estimates("year", "n", "b", "a"),
                "row 2, column D",
                "wrong side");
        refuses(() -> table("year,n,n_lo,n_hi / 2018,5,,7").estimates("n"), "row 2, column C", "no bound");
        assertThatThrownBy(() -> new Estimates(Samples.series(0, 5), Samples.series(0, 6), Samples.series(0, 7)))
                .hasMessageContaining("outside its bounds");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            @ s='1'><v>43000</v>              | a date
            @><f>1+1</f>                      | no stored result
            @ t='e'><v>#DIV/0!</v>            | not a number
            @ t='e'><f>1/0</f><v>#DIV/0!</v>  | not a number
            @ t='b'><v>1</v>                  | not a number
            """)
    void aWorkbookCellThatIsNoPlainNumberIsNamed(String cell, String cause) {
        Path file = Samples.save(folder, Samples.workbook(Samples.sheet("year,n / 2018,1 / 2019," + cell)));
        refuses(() -> DataTable.read(file).series("n"), "sheet 'S0', row 3, column B", cause);
    }

    @Test
    void oneOfSeveralSheetsMustBeNamed() {
        Path file = Samples.save(
                folder, Samples.workbook(Samples.sheet("year,n / 2018,1"), Samples.sheet("year,n / 2018,1.259")));
        refuses(() -> DataTable.read(file), "S0, S1");
        assertThat(DataFile.of(file).sheet("s1").table().series()).isEqualTo(Samples.series(2018, 1.259));
    }

    @Test
    void otherFilesAreRefused() {
        refuses(() -> DataTable.read(folder.resolve("absent")), "no file");
        refuses(() -> DataTable.read(folder), "cannot read");
        refuses(() -> table(""), "empty");
        refuses(() -> table("<!DOCTYPE html><html>"), "web page");
        refuses(() -> DataTable.read(Samples.save(folder, Samples.zip(Map.of("a.csv", "1")))), "unzip it");
        byte[] whole = Samples.workbook(Samples.sheet("year,n / 2018,1"));
        refuses(() -> DataTable.read(Samples.save(folder, Arrays.copyOf(whole, 300))), "damaged");
    }
}
