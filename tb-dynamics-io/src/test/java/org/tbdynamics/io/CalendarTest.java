package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.Month;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;

/** Dates and periods in tables. An option is a time format, or the first month of a fiscal year, or both. */
class CalendarTest {
    @TempDir
    Path folder;

    private DataTable table(String text, String options) {
        DataTable table = DataTable.read(Samples.save(folder, text));
        for (String option : options == null ? new String[0] : options.split(" ")) {
            table = option.matches("[A-Z]+") ? table.fiscalYearFrom(Month.valueOf(option)) : table.timeFormat(option);
        }
        return table;
    }

    /** The times are divided by semicolons, and have the values 1, 2, 3 and so on. */
    private TimeSeries column(String heading, String times, String options) {
        String[] cells = times.split(";");
        return table(
                        heading + "\tn"
                                + IntStream.range(0, cells.length)
                                        .mapToObj(i -> " / " + cells[i].strip() + "\t" + (i + 1))
                                        .collect(Collectors.joining()),
                        options)
                .series("n");
    }

    /** A first day written 2015-03 is a twelfth of a year, and one written 2015-03-01 a day of its year. */
    private static void check(TimeSeries series, String period, String starts) {
        double[] times = Arrays.stream(starts.split(" "))
                .mapToDouble(start -> {
                    LocalDate date = LocalDate.parse(start.length() == 7 ? start + "-01" : start);
                    return date.getYear()
                            + (start.length() == 7
                                    ? (date.getMonthValue() - 1) / 12.0
                                    : (date.getDayOfYear() - 1.0) / date.lengthOfYear());
                })
                .toArray();
        assertThat(series.times()).containsExactly(times);
        assertThat(series.values())
                .containsExactly(
                        IntStream.rangeClosed(1, times.length).asDoubleStream().toArray());
        assertThat(series.period()).contains(Period.parse(period));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            2015-10; 2015-11; 2016-01
            2015/10; 2015/11; 2016/1
            2015.10; 2015.11; 2016.01
            2015.1; 2015.11; 2016.01
            2015,1; 2015,11; 2016,01
            2015.10; 2015.11; 2016.1
            201510; 201511; 201601
            201510.0; 201511.0; 201601.0
            2,015.10; 2,015.11; 2,016.01
            2.0151E+03; 2.01511E+03; 2016.0099999999999
            2015M10; 2015m11; 2016-M01
            10/2015; 11/2015; 1/2016
            10.2015; 11.2015; 01.2016
            Oct-15; Nov-15; Jan-16
            15-Oct; 15-Nov; 16-Jan
            Oct '15; NOV15; Jan. 2016
            October 2015; 2015 November; January, 2016
            2015年10月; 2015年11月份; ２０１６年１月
            二〇一五年十月; 2015年十一月; 2016年一月
            2015-10-01; 2015/11/1; 2016.01.01
            2015-10-01 00:00:00; 2015-11-01T00:00:00Z; 2016-01-01 0:00
            2015-10-31; 2015-11-30; 2016-01-31
            20151001; 20151101; 20160101
            01/10/2015; 01/11/2015; 01/01/2016
            10/1/2015; 11/1/2015; 1/1/2016
            01-Oct-15; 01Nov2015; January 1st, 2016
            """)
    void months(String times) {
        check(column("time", times, null), "P1M", "2015-10 2015-11 2016-01");
        check(column("Month", times, null), "P1M", "2015-10 2015-11 2016-01");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            2015Q3; 2015-q4; 2016 Q1
            Q3 2015; Q4/2015; Q1-16
            3Q2015; 4Q15; 1st quarter 2016
            Third quarter of 2015; 2015 Qtr4; Quarter 1, 2016
            2015.3; 2015.4; 2016.1
            20153; 20154; 20161
            2015年第三季度; 2015年4季度; 2016年一季度
            Jul-Sep 2015; 2015年10-12月; January to March 2016
            2015-07-01; 2015-10-01; 2016-01-01
            2015-09-30; 2015-12-31; 2016-03-31
            2015.5; 2015.75; 2016
            """)
    void quarters(String times) {
        check(column("period", times, null), "P3M", "2015-07 2015-10 2016-01");
        check(column("quarter", times, null), "P3M", "2015-07 2015-10 2016-01");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            date | 20200228; 20200229; 20200301       | | P1D | 2020-02-28 2020-02-29 2020-03-01
            date | 31/01/2020; 01/02/2020             | | P1D | 2020-01-31 2020-02-01
            date | 1/31/20; 2/1/20                    | | P1D | 2020-01-31 2020-02-01
            date | 30.01.20; 31.01.20; 01.02.20       | | P1D | 2020-01-30 2020-01-31 2020-02-01
            日期 | 2020年1月31日; Saturday, 1 Feb 2020 | | P1D | 2020-01-31 2020-02-01
            date | 01/02/2020; 02/02/2020 | day-month-year | P1D | 2020-02-01 2020-02-02
            date | 01/02/2020; 01/03/2020 | month-day-year | P1D | 2020-01-02 2020-01-03
            date (dd/mm/yyyy) | 01/02/2020; 01/03/2020 | | P1M | 2020-02 2020-03
            date | 42005; 42036                       | | P1M | 2015-01 2015-02
            date | 2015-03-07; 2016-08-30; 2019-01-02 | | P0D | 2015-03-07 2016-08-30 2019-01-02
            date | 2015-01-15; 2015-02-15; 2015-03-15 | | P0D | 2015-01-15 2015-02-15 2015-03-15
            date | 2018-01-01; 2019-01-01             | | P1Y | 2018-01 2019-01
            date | 2018-12-31; 2019-12-31             | | P1Y | 2018-01 2019-01
            date | 2015-01; 2015-04; 2015-07          | | P0D | 2015-01 2015-04 2015-07
            time | 2015.11; 2015.12; 2016.1; 2016.2   | | P1M | 2015-11 2015-12 2016-01 2016-02
            time | 2015.9; 2015.1; 2015.11; 2015.12   | | P1M | 2015-09 2015-10 2015-11 2015-12
            time | 01/15; 02/15           | month-year | P1M | 2015-01 2015-02
            time | 2015.1; 2015.2       | year-quarter | P3M | 2015-01 2015-04
            week | 2015-W53; 2016W1; 2016年第2周       | | P7D | 2015-12-28 2016-01-04 2016-01-11
            week | 201501; 201502                     | | P7D | 2014-12-29 2015-01-05
            week | 2015.09; 2015.1; 2015.11           | | P7D | 2015-02-23 2015-03-02 2015-03-09
            time | 201651; 201652; 201701             | | P7D | 2016-12-19 2016-12-26 2017-01-02
            MMWR week | 201453; 201501                | | P7D | 2014-12-28 2015-01-04
            week ending | 2015-01-11; 2015-01-18      | | P7D | 2015-01-05 2015-01-12
            time | 2015H1; 2015年下半年; 2016-S1       | | P6M | 2015-01 2015-07 2016-01
            time | 2010-2015; 2015–2020               | | P5Y | 2010-01 2015-01
            year | 2010-14; 2015-19                   | | P5Y | 2010-01 2015-01
            year | 2015-2017; 2016-2018               | | P0D | 2015-01 2016-01
            year | 2015/16; 2016/17            | APRIL | P1Y | 2015-04 2016-04
            time | 2010-11; 2011-12             | JULY | P1Y | 2010-07 2011-07
            year | 1999-00; FY 2000/2001; FY01/02 | JULY | P1Y | 1999-07 2000-07 2001-07
            year | FY2016; FY17  | OCTOBER ending-year | P1Y | 2015-10 2016-10
            year | 2015; 2016    | APRIL starting-year | P1Y | 2015-04 2016-04
            time | 2015/16 Q4; Q1 2016-17      | APRIL | P3M | 2016-01 2016-04
            """)
    void otherPeriods(String heading, String times, String options, String period, String starts) {
        check(column(heading, times, options), period, starts);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time  | 2018.8; 2018.9; 2019.0; 2019.1 |
            year  | 2015.5; 2016.5; 2017.5 |
            year  | 2015.2; 2017.6; 2019.3 |
            time  | 2015.13; 2015.38; 2016.13 |
            time  | 2015.2016; 2016.2017 |
            time  | 2015.01; 2015.02; 2015.03 | number
            month | 1; 2; 3; 13 |
            t     | 100000; 200000; 201501 |
            day   | 30000; 30001 |
            """)
    void numbersStayNumbers(String heading, String times, String options) {
        TimeSeries series = column(heading, times, options);
        assertThat(series.times())
                .containsExactly(Arrays.stream(times.split(";"))
                        .mapToDouble(Double::parseDouble)
                        .toArray());
        assertThat(series.period()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            date | 01/02/2020; 01/03/2020; 01/04/2020 | | 2 | 'day-month-year' or 'month-day-year'
            date | 13/01/2020; 01/14/2020; 15/01/2020 | | 3 | is no day in the form of
            date | 2015-02-27; 2015-02-28; 2015-02-29 | | 4 | is no day
            date | 20150226; 20150227; 20150228; 20150229 | | 5 | is no day
            date | 2015-01-11; 2015-01-12; 2016-01-01; 2016-01-02 | | 2 | 'year-day-month'
            date | 2015-03-01; 2015-03-01T18:00       | | 3 | nor a date
            date | Jan-15; Jan-16; Jan-17             | | 2 | a day without its year
            date | 30-Jan; 31-Jan; 01-Feb             | | 2 | a day without its year
            time | Jan; Feb                           | | 2 | has no year
            time | Dec-50; Jan-51                     | | 2 | century
            time | 2015.1; 2015.2; 2015.3; 2015.4     | | 2 | 'year-quarter'
            time | 2015.1; 2015.2; 2016.1; 2016.2     | | 2 | 'year-half'
            time | 2015.03; 2015.04; 2016.01; 2016.02 | | 2 | 'year-month' or 'year-quarter'
            time | 2015.1; 2015.2; 2015.9; 2015.1; 2015.12 | | 2 | January, or October
            time | 2015.01; 2015.02; 2015.03; 2015    | | 5 | is no month
            time | 2015.11; 2015.12; 2015.13; 2016.01 | | 4 | is no month
            time | 2015.3; 2015.4; 2016; 2016.1; 2016.2 | | 4 | is no quarter
            time | 201511; 201512; 201513             | | 2 | give the time format
            time | 2015-11; 2015-12; 2015-13          | | 4 | is no month
            time | 2015-11; 2015-12; 2015             | | 4 | is no month
            time | 2015-11; 2015-12; 2015Q4           | | 4 | is a quarter
            time | 2015-11; 2015-12¹                  | | 3 | nor a date
            time | 2015-11; Nov 2015                  | | 3 | also in row 2
            week | 201652; 201653                     | | 3 | is no week
            month | 1511; 1512; 1601                  | | 2 | cut short
            time | 12.2019; 1.202; 2.202              | | 2 | cut short
            date | 9112007; 10112007; 11112007        | | 2 | 'day-month-year'
            time | 2007.39; 2007.4; 2007.41           | | 2 | 'year-week'
            time | 2001-2; 2002-1; 2002-4             | | 2 | 'year-quarter'
            week | 2016-W52; 2016-W53                 | | 3 | is no week
            epiweek | 201501; 201502                  | | 2 | 'mmwr-week'
            year | 2015/16; 2016/17                   | | 2 | first month of the fiscal year
            time | 2010-11; 2011-12                   | | 2 | first month of the fiscal year
            year | FY2015; FY2016               | APRIL | 2 | 'starting-year' or 'ending-year'
            time | 2015Q1; 2015Q2               | APRIL | 2 | 'starting-year' or 'ending-year'
            year | 2015/16; 2016/17           | JANUARY | 2 | cannot start in January
            """)
    void aDoubtfulTimeIsNamed(String heading, String times, String options, int row, String cause) {
        assertThatThrownBy(() -> column(heading, times, options))
                .isInstanceOf(TbDynamicsException.class)
                .hasMessageContainingAll("row " + row + ", column A", cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,month,n / 2016,1,3 / 2015,11,1 / 2015,12,2 / 2015,Total,3 |
            Month,n,Year / Nov,1,2015 / December,2,2015 / Jan,3,2016 |
            年份,月份,发病数 / 2015年,11月,1 / 2015年,十二月,2 / 2015年,全年,3 / 2016年,1月,3 |
            year,quarter,month,n / 2015,4,11,1 / 2015,4,12,2 / 2016,1,1,3 |
            year,period,n / 2015,M11,1 / 2015,M12,2 / 2016,M01,3 |
            year,month,day,n / 2015,11,1,1 / 2015,12,1,2 / 2016,1,1,3 |
            year,month,n / 2015/16,Nov,1 / 2015/16,Dec,2 / 2015/16,Jan,3 | APRIL
            year,month,date,n / 2015,11,2015-11-01,1 / 2015,12,2015-12-01,2 / 2016,1,2016-01-01,3 |
            t,n,date / 2015.8333,1,2015-11 / 2015.9167,2,2015-12 / 2016,3,2016-01 |
            when,n / 2015-11,1 / 2015-12,2 / 2015 total,3 / 2016-01,3 |
            Title /  / name,2015-11,2015-12,2016-01,Total / a,1,2,3,6 |
            name,201511,201512,201601 / a,1,2,3 |
            name,2015.11,2015.12,2016.01 / a,1,2,3 |
            name,X2015.11,X2015.12,X2016.01 / a,1,2,3 |
            name,2015M11,2015M12,2015Q4,2015,2016M01 / a,1,2,3,3,3 |
            year,Jan,Nov,Dec,Total / 2016,3,,,3 / 2015,,1,2,3 / Total,3,1,2,6 |
            year,1,2,3,4,5,6,7,8,9,10,11,12 / 2015,,,,,,,,,,,1,2 / 2016,3,,,,,,,,,,, |
            月份,2015年,2016年 / 1,,3 / 11,1, / 12,2, / 合计,3,3 |
            """)
    void monthsInSeveralColumnsOrAcrossThem(String text, String options) {
        check(table(text, options).series(), "P1M", "2015-11 2015-12 2016-01");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,month,n / 2015,11,1 / ,12,2                              | row 3, column A: the time is missing
            year,month,n / 2015,11,1 / 2015,12,2 / 2015,13,3              | row 4, column B
            onset date,report date,n / 2015-03-01,2015-03-04,1 / 2015-03-02,2015-03-04,2 | name the column of times
            name,2015-11,2015-12,2016-01* / a,1,2,3                       | row 1, column D
            name,2015-11,2015-12,Nov 2015,Dec 2015 / a,1,2,3,4            | heads two columns
            name,2015-11,2015-12 / a,1,2 / b,3,4                          | filter by 'name'
            year,q1,q3 / 2015,1,2 / 2016,3,4                              | name the column of values
            """)
    void aDoubtfulLayoutIsRefused(String text, String cause) {
        assertThatThrownBy(() -> table(text, null).series())
                .isInstanceOf(TbDynamicsException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aYearlyTableStaysYearlyBesideOtherDates() {
        assertThat(table("year,report date,quarter,n / 2018,2019-03-01,all,1 / 2019,2020-04-07,all,2", null)
                        .series("n"))
                .isEqualTo(Samples.series(2018, 1, 2019, 2));
        assertThat(table("name,2018,2019,2020 / a,1,2,3", null).series().period())
                .isEmpty();
    }

    @Test
    void rowsThatAreFilteredOutStillTellDayFromMonth() {
        DataTable table = table("sex,date,n / f,01/02/2020,1 / f,02/02/2020,2 / m,13/02/2020,3 / x,soon,4", null);
        check(table.where("sex", "f").series("n"), "P1D", "2020-02-01 2020-02-02");
        DataTable mixed = table("kind,time,n / m,2015.12,1 / m,2016.01,2 / y,2013,3 / y,2014,3 / q,2015Q1,1", null);
        check(mixed.where("kind", "m").series("n"), "P1M", "2015-12 2016-01");
        assertThat(mixed.where("kind", "y").series("n")).isEqualTo(Samples.series(2013, 3, 2014, 3));
    }

    @Test
    void aSeriesHasOnePeriod() {
        DataTable table = table("year,Jan,Feb,Mar,q_1,q_2,q_3,q_4 / 2020,,,,1,2,, / 2021,1,2,3,,,,", null);
        assertThatThrownBy(table::series).hasMessageContainingAll("row 2, column E", "one period");
        check(table.between(2021, 2022).series(), "P1M", "2021-01 2021-02 2021-03");
        check(table.timeFormat("year-quarter").series(), "P3M", "2020-01 2020-04");
        assertThatThrownBy(() -> table.series("cases")).hasMessageContaining("name no column");
    }

    @Test
    void dateCellsOfAWorkbook() {
        String rows = "month,n / @ s='1'><v>42005</v>,1 / @ s='1'><v>42036</v>,2 / @ s='1'><v>42064</v>,3";
        Path file = Samples.save(folder, Samples.workbook(Samples.sheet(rows)));
        check(DataTable.read(file).series("n"), "P1M", "2015-01 2015-02 2015-03");
    }

    @Test
    void boundsAndWrittenTablesKeepTheDates() {
        Estimates estimates = table("year,quarter,n,n_lo,n_hi / 2015,4,1,0,2 / 2016,1,2,1,3", null)
                .estimates("n");
        assertThat(estimates.high().period()).contains(Period.ofMonths(3));
        assertThat(estimates.toString()).contains("2015-Q4");
        Path file = folder.resolve("written.csv");
        ResultFormat.CSV.write(estimates.best().table(), file);
        check(DataTable.read(file).series(), "P3M", "2015-10 2016-01");
    }

    @Test
    void plotsHaveDatesOnTheirAxis() {
        TimeSeries months = column("month", "2015-11; 2015-12; 2016-01; 2016-02", null);
        TimeSeries days = column("date", "2020-02-27; 2020-02-28; 2020-02-29; 2020-03-01", null);
        TimeSeries counted = days.daysSince(LocalDate.of(2020, 1, 1));
        assertThat(Plot.empty().points("n", months).toSvg()).contains(">Dec 2015<", ">Jan 2016<", ">date<");
        assertThat(Plot.empty().line("n", days).toSvg()).contains(">29 Feb 2020<");
        assertThat(Plot.empty().line("n", counted).toSvg()).contains(">29 Feb 2020<");
        assertThatThrownBy(() -> Plot.empty().line("a", days).line("b", counted))
                .hasMessageContaining("days since");
    }

    /** However a sample is saved again, it gives the same series. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            时间 | 2015年11月;2015年12月;2016年1月 | P1M | 2015-11 2015-12 2016-01
            month | Nov-15;Dec-15;Jan-16          | P1M | 2015-11 2015-12 2016-01
            period | 2015.11;2015.12;2016.01      | P1M | 2015-11 2015-12 2016-01
            quarter | 2015Q3;2015Q4;2016Q1        | P3M | 2015-07 2015-10 2016-01
            """)
    void resavedSamples(String heading, String times, String period, String starts) {
        String[] cells = times.split(";");
        String clean = "%s,n\n%s,1\n%s,2\n%s,3\n".formatted(heading, cells[0], cells[1], cells[2]);
        List<String> forms = List.of(
                clean.replace(',', ';').replace('.', ','),
                clean.replace(',', '\t').replace("\n", "\r\n"),
                clean.toUpperCase(Locale.ROOT),
                clean.replaceAll("[^,\n]+", "\" $0 \""),
                "Notifications 2015-2016,\nReporting period,2015-2016\n\n" + clean + "Total,6\n\nSource: NTP, 2016\n",
                "n,%s\n3,%s\n1,%s\n2,%s\n".formatted(heading, cells[2], cells[0], cells[1]));
        for (String form : forms) {
            for (String charset : List.of("UTF-8", "UTF-16", "GBK")) {
                check(DataTable.read(Samples.save(folder, form, charset)).series("n"), period, starts);
            }
        }
    }

    @Test
    void roundedDecimalMonthsKeepTheirTimes() {
        TimeSeries series = column("time", "2015.0000; 2015.0833; 2015.1667", null);
        assertThat(series.times()).containsExactly(2015, 2015.0833, 2015.1667);
        assertThat(series.timesUntil(2015.3333))
                .containsExactly(new double[] {2015.25, 2015 + 4 / 12.0}, within(1e-12));
    }

    @Test
    void chinasMonthsAreReadAsPublished() {
        TimeSeries cases = DataTable.read(SharedData.file("monthly/china_notifiable_diseases.csv"))
                .where("Diseases", "Tuberculosis")
                .series("Cases");
        assertThat(cases.size()).isEqualTo(168);
        assertThat(cases.period()).contains(Period.ofMonths(1));
        assertThat(cases.values()[Arrays.binarySearch(cases.times(), 2015 + 2 / 12.0)])
                .isEqualTo(113_242);
    }

    @Test
    void provisionalNotificationsAreReadAsPublished() {
        DataTable table = DataTable.read(SharedData.file("who/TB_provisional_notifications_2023-05-10.csv"));
        TimeSeries india = table.country("India").series();
        assertThat(india.times())
                .containsExactly(
                        IntStream.range(0, 39).mapToDouble(i -> 2020 + i / 12.0).toArray(), within(1e-12));
        assertThat(india.values()).startsWith(177_098, 192_841, 152_973, 75_515).endsWith(179_330);
        assertThat(table.country("ALB").between(2020, 2020.9).series())
                .isEqualTo(Samples.series(2020, 60, 2020.25, 79, 2020.5, 56, 2020.75, 45));
    }
}
