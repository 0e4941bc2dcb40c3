package org.tbdynamics.io;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.io.TextDecoder.Text;
import org.tbdynamics.io.internal.MemoryBudget;

/** Splits text into cells, and finds the separator. */
final class DelimitedText {
    /** In order of preference: the comma is last, because it also turns up inside numbers. */
    private static final String SEPARATORS = "\t;|,";

    private static final int SAMPLE_ROWS = 200;
    private static final int START_LENGTH = 20_000;
    private static final Pattern DECLARATION = Pattern.compile("(?i)\"?sep=([^\"\r\n])\"?[,;\t]*(?:\r\n?|\n)");
    private static final Pattern OTHER_FORMAT =
            Pattern.compile("(?i)\\s*(?:<[!?]|<html|<table|%PDF|\\[?\\s*\\{\\s*\")");
    /**
     * A sentinel line, appended to detect an unclosed quote, which swallows it. The parser itself accepts such a quote.
     */
    private static final String END = "\uFFFF";

    private DelimitedText() {}

    static CellGrid read(String source, Text content, @Nullable Character given, GridBuilder builder) {
        String start = content.start(START_LENGTH);
        if (OTHER_FORMAT
                .matcher(start.substring(0, Math.min(start.length(), 200)))
                .lookingAt()) {
            throw new TbDynamicsException(source + " is a web page, XML, JSON or PDF; save the table as CSV or xlsx");
        }
        Matcher declaration = DECLARATION.matcher(start);
        boolean declared = declaration.lookingAt();
        Supplier<Reader> text = () -> content.reader(declared ? declaration.end() : 0, "\n" + END);
        char separator = given != null ? given : declared ? declaration.group(1).charAt(0) : guess(source, text);
        split(source, text.get(), separator, Integer.MAX_VALUE, builder);
        return new CellGrid(source, builder.takeRows(), separator);
    }

    /** Prefers the separator that gives a numeric cell in the most rows, or else the one that splits the most rows. */
    private static char guess(String source, Supplier<Reader> text) {
        char best = ',';
        long bestMerit = 0;
        for (int i = 0; i < SEPARATORS.length(); i++) {
            char separator = SEPARATORS.charAt(i);
            GridBuilder sample = new GridBuilder(source, new MemoryBudget(source), Set.of());
            try {
                split(source, text.get(), separator, SAMPLE_ROWS, sample);
            } catch (TbDynamicsException e) {
                // The rows before the fault still count; if this separator wins, the full reading reports it.
            }
            List<TableRow> rows =
                    Lists.filter(sample.takeRows(), row -> row.cells().size() > 1);
            long numeric = rows.stream().filter(TableRow::hasNumber).count();
            long merit = numeric > 0 ? SAMPLE_ROWS + numeric : rows.size();
            if (merit > bestMerit) {
                bestMerit = merit;
                best = separator;
            }
        }
        return best;
    }

    private static void split(String source, Reader text, char separator, int mostRows, GridBuilder builder) {
        int number = 0;
        List<String> fields = List.of();
        try (CsvReader<CsvRecord> reader = CsvReader.builder()
                .fieldSeparator(separator)
                .skipEmptyLines(false)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(true)
                .ofCsvRecord(text)) {
            for (CsvRecord line : reader) {
                number++;
                fields = line.getFields();
                if (!fields.get(fields.size() - 1).endsWith(END)) {
                    for (int column = 0; column < fields.size(); column++) {
                        builder.add(column, builder.text(fields.get(column)));
                    }
                    builder.endRow(number, fields.size());
                }
                if (builder.rowCount() == mostRows) {
                    return;
                }
            }
        } catch (CsvParseException | IOException e) {
            String cause = Objects.requireNonNullElse(e.getCause(), e).toString();
            throw new TbDynamicsException(
                    Reason.INVALID_INPUT,
                    source + ", row " + (number + 1) + ": "
                            + (cause.contains("after closing quote")
                                    ? "text follows a closing quote; a quote is missing, or one inside a cell"
                                            + " is not doubled"
                                    : "the row is beyond the limit of 16,384 cells, or of 16 million"
                                            + " characters in one"),
                    e);
        }
        if (!fields.equals(List.of(END))) {
            throw new TbDynamicsException(source + ", row " + number + ", column " + CellGrid.letters(fields.size() - 1)
                    + ": a quote is never closed; is the file cut short?");
        }
    }
}
