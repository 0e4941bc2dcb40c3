package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Month;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.io.internal.calendar.TimeFormat;

/** Whatever a file holds, reading it ends in a result or in a refusal that names it. */
class RandomInputTest {
    private static final int FILES = Integer.getInteger("files", 800);
    private static final List<String> TABLES = List.of(
            "country,year,n,n_lo,n_hi / China,2018,5.5,4,7 / China,2019,6,5,8 / Chad,2018,1,0,2",
            "Title /  / Country Code,2018,2019 / CHN,1.5,2 / IND,3,4",
            "age,0-4,5+ / 0-4,1.5,2 / 5+,3,4",
            "date,n / 31/01/2020,5 / 01/02/2020,8 / 02/02/2020,9",
            "time,n / 2015.09,5 / 2015.1,8 / 2015.11,9 / 2016.01,7",
            "year,month,n / 2018,Nov,5 / 2018,Dec,8 / 2019,Jan,9",
            "year,q_1,q_2,q_3,q_4 / 2018,1,2,3,4 / 2019,5,6,,",
            "country,2018-W52,2019-W01 / China,1,2",
            "年度,n / 2017/18,5 / 2018/19,8",
            "year,n / 2018,700 / 2019,800",
            "1 / 2 / 3");
    private static final List<String> PIECES = List.of(
            "",
            ",",
            ",",
            ";",
            "\t",
            "\"",
            " / ",
            " / ",
            "\r",
            " ",
            ".",
            "-",
            "NA",
            "1e999",
            "1,259",
            "2018",
            "0",
            "year",
            "Total",
            "Source:",
            "age",
            "年份",
            "é",
            "\u0301",
            "\uFEFF",
            "\uFFFF",
            "\0",
            "sep=",
            "%",
            "*",
            "China",
            "/",
            "Q",
            "W53",
            "Feb",
            "FY",
            "月",
            "十",
            "29",
            "99999999",
            "month",
            "date");

    private static final List<String> FORMATS =
            Arrays.stream(TimeFormat.values()).map(TimeFormat::toString).toList();

    @TempDir
    Path folder;

    private final Random random = new Random(Long.getLong("seed", 6));
    private int results;
    private int refusals;

    private String mutate(String text) {
        StringBuilder changed = new StringBuilder(text);
        for (int edits = random.nextInt(6); edits > 0; edits--) {
            int at = random.nextInt(changed.length() + 1);
            changed.replace(at, at + random.nextInt(random.nextInt(8) == 0 ? 40 : 4), pick(PIECES));
        }
        return changed.toString();
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private byte[] damage(byte[] bytes) {
        for (int edits = random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
        }
        return bytes;
    }

    private Path next() {
        String text = mutate(pick(TABLES));
        return switch (random.nextInt(10)) {
            case 0 -> Samples.save(folder, damage(Samples.workbook(Samples.sheet(text))));
            case 1 -> Samples.save(folder, Samples.workbook(mutate(Samples.sheet(pick(TABLES)))));
            case 2 -> Samples.save(folder, damage(text.replace(" / ", "\n").getBytes(StandardCharsets.UTF_8)));
            case 3 -> Samples.save(folder, text.replace(" / ", "\r\n"), pick(List.of("GBK", "UTF-16LE", "cp1252")));
            default -> Samples.save(folder, text);
        };
    }

    private void attempt(Supplier<Object> reading) {
        try {
            assertThat(reading.get().toString()).isNotEmpty();
            results++;
        } catch (TbDynamicsException refusal) {
            assertThat(refusal.getMessage()).contains(folder.toString());
            refusals++;
        }
    }

    @Test
    void noOtherExceptionEscapes() {
        for (int i = 0; i < FILES; i++) {
            DataFile plain = DataFile.of(next());
            DataFile file = switch (random.nextInt(8)) {
                case 0 -> plain.headerRow(random.nextInt(4));
                case 1 -> plain.decimalMark(',');
                default -> plain;
            };
            attempt(file::matrix);
            attempt(file::vector);
            attempt(() -> {
                DataTable table = file.table();
                attempt(table::series);
                attempt(() -> table.timeFormat(pick(FORMATS)).series());
                attempt(() ->
                        table.fiscalYearFrom(Month.of(1 + random.nextInt(12))).series());
                attempt(() -> table.country("CHN").series());
                attempt(() -> table.country("China").estimates("n"));
                attempt(() -> table.where("year", "2018").series(pick(table.columns())));
                return table;
            });
        }
        assertThat(results).isGreaterThan(FILES / 2);
        assertThat(refusals).isGreaterThan(FILES / 2);
    }
}
