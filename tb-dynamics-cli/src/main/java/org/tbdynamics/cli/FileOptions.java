package org.tbdynamics.cli;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.io.DataFile;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.io.internal.calendar.TimeFormat;
import org.tbdynamics.io.internal.calendar.TimeOptions;
import picocli.CommandLine.Option;

/** How to read a table, where the file leaves that in doubt. */
final class FileOptions {
    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
    @Nullable
    String sheet;

    @Option(names = "--charset", paramLabel = "NAME", description = "The encoding, such as GBK.")
    @Nullable
    Charset charset;

    @Option(names = "--separator", paramLabel = "C", description = "What divides the cells.")
    @Nullable
    Character separator;

    @Option(names = "--decimal-mark", paramLabel = "C", description = "A point or a comma.")
    @Nullable
    Character decimalMark;

    @Option(names = "--missing", paramLabel = "MARK", description = "A further mark of missing values, such as -10.")
    List<String> missing = new ArrayList<>();

    @Option(names = "--header-row", paramLabel = "N", description = "The row of the header, from 1.")
    @Nullable
    Integer headerRow;

    @Option(
            names = "--time-format",
            paramLabel = "FORMAT",
            description = "How times are written, such as day-month-year, month-day-year, year-month, year-quarter"
                    + " or number.")
    @Nullable
    String timeFormat;

    @Option(names = "--fiscal-year-from", paramLabel = "MONTH", description = "The first month of fiscal years.")
    @Nullable
    String fiscalStart;

    TimeOptions timeOptions() {
        return new TimeOptions(
                timeFormat == null ? null : TimeFormat.named(timeFormat),
                fiscalStart == null ? null : TimeArguments.month(fiscalStart));
    }

    DataTable read(Path path) {
        DataFile file = DataFile.of(path);
        file = sheet == null ? file : file.sheet(sheet);
        file = charset == null ? file : file.charset(charset);
        file = separator == null ? file : file.separator(separator);
        file = decimalMark == null ? file : file.decimalMark(decimalMark);
        for (String mark : missing) {
            file = file.missing(mark);
        }
        DataTable table = (headerRow == null ? file : file.headerRow(headerRow)).table();
        table = timeFormat == null ? table : table.timeFormat(timeFormat);
        return fiscalStart == null ? table : table.fiscalYearFrom(TimeArguments.month(fiscalStart));
    }
}
