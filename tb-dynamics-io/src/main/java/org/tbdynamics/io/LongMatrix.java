package org.tbdynamics.io;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.AgeBand;

/** A matrix with one entry on each line, after the labels of its row and column. */
final class LongMatrix {
    private static final Pattern ROW_HEADING =
            words("from|participants?|part|respondents?|individuals?|contactors?|ego|row|i|id");
    private static final Pattern COLUMN_HEADING = words("to|contacts?|cnt|contactees?|contacted|alter|col|column|j");

    private final TableLayout layout;
    private final List<TableRow> lines;
    private final int row;
    private final int column;
    private final int value;

    LongMatrix(TableLayout layout, List<TableRow> lines, int row, int column, int value) {
        this.layout = layout;
        this.lines = Lists.filter(
                lines, line -> !HeaderMatcher.isTotal(line.text(row)) && !HeaderMatcher.isTotal(line.text(column)));
        this.row = row;
        this.column = column;
        this.value = value;
    }

    private static Pattern words(String choices) {
        return Pattern.compile("(?:.*[ _.])?(?:" + choices + ")(?:[ _.].*)?");
    }

    /**
     * Finds the long form: two columns that repeat the same labels, and a column of numbers after them. A column
     * without a heading, such as R's row numbers, and one that never changes are passed over.
     */
    static Optional<LongMatrix> find(TableLayout layout) {
        List<TableRow> lines = layout.body();
        List<Integer> varying = Lists.filter(
                layout.columns(),
                each -> lines.stream()
                        .anyMatch(line -> !line.text(each).equals(lines.get(0).text(each))));
        for (int i = 0; i + 1 < varying.size(); i++) {
            int first = varying.get(i);
            int second = varying.get(i + 1);
            if (!areLabels(layout, first, second, varying.size())) {
                continue;
            }
            List<Integer> others = Lists.filter(varying, each -> each != first && each != second);
            if (others.isEmpty() && layout.columns().contains(second + 1)) {
                others = List.of(second + 1);
            }
            if (others.size() != 1) {
                throw layout.grid()
                        .refusal("the matrix is in long form, with no single column of values; read it as a table,"
                                + " filter that, and name the columns of its matrix");
            }
            boolean reversed = !is(layout, first, ROW_HEADING)
                    && (is(layout, second, ROW_HEADING)
                            || (is(layout, first, COLUMN_HEADING) && !is(layout, second, COLUMN_HEADING)));
            return Optional.of(
                    new LongMatrix(layout, lines, reversed ? second : first, reversed ? first : second, others.get(0)));
        }
        return Optional.empty();
    }

    /** Whether two columns hold each pair of some labels once, as those of a melted matrix do. */
    private static boolean listsEveryPair(List<TableRow> lines, int first, int second) {
        List<String> labels =
                lines.stream().map(line -> line.text(first)).distinct().toList();
        return lines.size() == (long) labels.size() * labels.size()
                && lines.stream()
                                .filter(line -> labels.contains(line.text(second)))
                                .map(line -> List.of(line.text(first), line.text(second)))
                                .distinct()
                                .count()
                        == lines.size();
    }

    /** Bare numbers could be the entries of an ordinary matrix, so their headings or pattern must say otherwise. */
    private static boolean areLabels(TableLayout layout, int first, int second, int varying) {
        List<TableRow> lines = layout.body();
        boolean named = (is(layout, first, ROW_HEADING) && is(layout, second, COLUMN_HEADING))
                || (is(layout, second, ROW_HEADING) && is(layout, first, COLUMN_HEADING));
        boolean words = lines.stream().anyMatch(line -> line.cell(first).isLabel())
                && lines.stream().anyMatch(line -> line.cell(second).isLabel());
        if (!words && (!named || lines.size() <= varying)) {
            return varying == 3 && listsEveryPair(lines, first, second);
        }
        List<String> down = labels(lines.stream().map(line -> line.text(first)));
        return down.size() < lines.size()
                && (named || lines.stream().anyMatch(line -> down.contains(HeaderMatcher.key(line.text(second)))));
    }

    private static boolean is(TableLayout layout, int column, Pattern heading) {
        String words = layout.header().text(column).replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ");
        return heading.matcher(HeaderMatcher.key(words)).matches();
    }

    /** Returns the distinct labels, in order of age if they are ages and otherwise as they first appear. */
    private static List<String> labels(Stream<String> texts) {
        List<String> labels = texts.map(HeaderMatcher::key).distinct().toList();
        Map<String, AgeBand> bands = AgeLabels.bands(labels);
        return bands.size() < labels.size()
                ? labels
                : bands.entrySet().stream()
                        .sorted(Map.Entry.comparingByValue(Comparator.comparingDouble(AgeBand::from)))
                        .map(Map.Entry::getKey)
                        .toList();
    }

    /** Returns the labels of the rows, in the matrix's order. */
    List<String> rowLabels() {
        return labels(lines.stream().map(line -> line.text(row)));
    }

    double[][] matrix() {
        CellGrid grid = layout.grid();
        List<String> down = rowLabels();
        List<String> own = labels(lines.stream().map(line -> line.text(column)));
        List<String> across = own.size() == down.size() && down.containsAll(own) ? down : own;
        Map<List<String>, TableRow> entries = new HashMap<>();
        for (TableRow line : lines) {
            TableRow earlier =
                    entries.put(List.of(HeaderMatcher.key(line.text(row)), HeaderMatcher.key(line.text(column))), line);
            if (earlier != null) {
                throw grid.refusal(
                        line,
                        row,
                        "the entry " + place(line.text(row), line.text(column)) + " is also in row " + earlier.number()
                                + "; remove a row or filter it out");
            }
        }
        NumberReader numbers = layout.numbers(List.of(value));
        return down.stream()
                .map(from -> across.stream()
                        .mapToDouble(to -> {
                            TableRow line = entries.get(List.of(from, to));
                            if (line == null) {
                                throw grid.refusal("no row has the entry " + place(from, to));
                            }
                            return numbers.require(line, value);
                        })
                        .toArray())
                .toArray(double[][]::new);
    }

    private static String place(String from, String to) {
        return "from " + HeaderMatcher.quote(from) + " to " + HeaderMatcher.quote(to);
    }
}
