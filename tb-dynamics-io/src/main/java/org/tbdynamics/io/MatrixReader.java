package org.tbdynamics.io;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Lists;

/** Finds a block of numbers among titles, a header and row labels, none of which need be there. */
final class MatrixReader {
    private static final int OLDEST = 150;
    private static final Pattern LABEL_HEADING =
            Pattern.compile("(age|group|index|label|name|stratum|年龄组?|组别?)s?([ _.(/\\\\].*|group)?");
    private static final Pattern AGE_GROUP = Pattern.compile("[<>≥≤]=? ?\\d+.*|\\d+ ?([-~_+岁]|to|and|or|y).*");

    private static final Pattern FAULTY_NUMBER =
            Pattern.compile("[-+]?(inf|infinity|∞)|unknown|tbd|\\?+|(?!table )([a-z.]+ |[-+~<>≈] "
                    + "?)?(?!(19|20)\\d\\d\\b)\\d[\\d.,' ]*+\\S*");

    private final CellGrid grid;
    private final @Nullable TableRow header;
    private final List<TableRow> rows;
    private final int start;
    private final int end;
    private final boolean labelled;

    MatrixReader(CellGrid grid, @Nullable Integer headerRow) {
        this.grid = grid;
        int first = headerRow == null ? firstNumbers() : headerRow == 0 ? 0 : grid.indexOf(headerRow) + 1;
        if (first == grid.rows().size()) {
            throw grid.refusal("there are no rows of numbers");
        }
        if (headerRow == null && isNumberedHeader(grid.body(first))) {
            first++;
        }
        List<TableRow> body = grid.body(first);
        TableRow above = first == 0 ? null : grid.rows().get(first - 1);
        int left = body.stream().mapToInt(TableRow::start).min().orElseThrow();
        int right = body.stream().mapToInt(TableRow::end).max().orElseThrow();
        boolean heads = above != null
                && (headerRow != null
                        || (above.end() >= right
                                && above.start() <= left + 1
                                && above.filled().size() >= right - left - 1));
        header = heads ? above : null;
        TableRow model = heads && above != null
                ? above
                : body.stream().max(Comparator.comparingInt(TableRow::end)).orElseThrow();
        body.forEach(row -> grid.requireAligned(row, model));
        right = Math.max(right, model.end());
        labelled = right - left > 1 && hasLabels(body, left);
        if (above != null
                && !heads
                && !grid.followsGap(first)
                && (labelled || above.filled().size() > 1)
                && !HeaderMatcher.isNote(above.text(above.start()))) {
            throw grid.refusal(
                    above,
                    above.end(),
                    "the row is too short for a header or for data; if it is a title, leave" + " a blank row under it");
        }
        start = labelled ? left + 1 : left;
        end = header != null && right - start > 1 && HeaderMatcher.isTotal(header.text(right - 1)) ? right - 1 : right;
        boolean total = body.size() > 1
                && HeaderMatcher.isTotal(body.get(body.size() - 1).text(left));
        rows = total ? body.subList(0, body.size() - 1) : body;
        if (headerRow == null && header == null) {
            requireNoHiddenHeader();
        }
        requireOneOrder();
    }

    /** Returns the index of the first row that is not a title, metadata of the export or a textual header. */
    private int firstNumbers() {
        List<TableRow> all = grid.rows();
        int widest = all.stream().mapToInt(row -> row.filled().size()).max().orElse(0);
        for (int i = 0; i < all.size(); i++) {
            List<TableCell> cells = all.get(i).filled();
            boolean words = cells.stream().allMatch(TableCell::isLabel) && !(widest <= 2 && isFaultyEntry(i, widest));
            boolean detail = cells.get(0).isLabel() && cells.size() == 2 && widest > 3;
            boolean ages = cells.stream().allMatch(cell -> isAgeGroup(cell) || age(cell) >= 0)
                    && cells.stream().skip(1).anyMatch(MatrixReader::isAgeGroup);
            if (!words && !detail && !ages && !HeaderMatcher.isNote(cells.get(0).text())) {
                return i;
            }
            boolean headed =
                    i > 0 && !grid.followsGap(i) && all.get(i - 1).filled().size() >= Math.max(2, widest - 1);
            if (headed
                    && (cells.size() < all.get(i - 1).filled().size()
                            || isCorner(all.get(i - 1), all.get(i - 1).start()))) {
                // Under a header, a row without numbers is data with cells missing or wrong.
                return i;
            }
        }
        return all.size();
    }

    /** Whether a row without numbers is a vector's faulty first entry, which must not be taken for its header. */
    private boolean isFaultyEntry(int index, int width) {
        List<TableRow> all = grid.rows();
        List<TableCell> cells = all.get(index).filled();
        if (cells.size() < width || (index + 1 < all.size() && grid.followsGap(index + 1))) {
            return false;
        }
        boolean faulty = FAULTY_NUMBER
                .matcher(HeaderMatcher.key(cells.get(width - 1).text()))
                .matches();
        if (width == 1) {
            return faulty;
        }
        // A row with two age groups is the header of a matrix.
        return !isAgeGroup(cells.get(1))
                && !isLabelHeading(cells.get(0))
                && (isAgeGroup(cells.get(0)) || (faulty && !hasDigit(cells.get(0))));
    }

    /**
     * Whether the first row's numbers are headings: they follow a top-left cell such as "age", or repeat the row
     * labels.
     */
    private static boolean isNumberedHeader(List<TableRow> body) {
        if (body.size() < 2) {
            return false;
        }
        TableRow top = body.get(0);
        int left = body.stream().mapToInt(TableRow::start).min().orElseThrow();
        TableCell corner = top.cell(left);
        if (corner.isNumber()) {
            return false;
        }
        List<String> across = texts(top, left + 1, top.end());
        List<String> down = body.stream()
                .skip(1)
                .map(row -> HeaderMatcher.key(row.text(left)))
                .toList();
        boolean counted =
                IntStream.range(0, across.size()).allMatch(i -> across.get(i).equals(String.valueOf(i)));
        return new HashSet<>(across).equals(new HashSet<>(down))
                || (corner.isBlank() && counted)
                || (isLabelHeading(corner)
                        && !HeaderMatcher.key(body.get(1).text(left))
                                .startsWith(HeaderMatcher.key(corner.text()).substring(0, 1)));
    }

    private boolean hasLabels(List<TableRow> body, int left) {
        if (header != null) {
            List<String> down =
                    body.stream().map(row -> HeaderMatcher.key(row.text(left))).toList();
            if (header.cell(left).isBlank()
                    || isCorner(header, left)
                    || new HashSet<>(texts(header, left + 1, header.end())).equals(new HashSet<>(down))) {
                return true;
            }
        }
        return 2 * body.stream().filter(row -> row.cell(left).isLabel()).count() > body.size();
    }

    /**
     * Throws if the first row could be a header or data: ages such as 0, 5, 10 above a square matrix, or years after a
     * label.
     */
    private void requireNoHiddenHeader() {
        TableRow top = rows.get(0);
        List<TableCell> cells = IntStream.range(start, end).mapToObj(top::cell).toList();
        boolean ages = cells.size() > 1 && rows.size() == cells.size() + 1 && areAges(cells);
        boolean years = rows.size() > 1
                && cells.stream().allMatch(TableCell::isYear)
                && labelled
                && !rows.get(1).cell(start).isYear();
        if (ages || years) {
            throw grid.refusal(top, start, "the row could be a header or data; give the header row, or 0 for none");
        }
    }

    private void requireOneOrder() {
        if (header == null || !labelled) {
            return;
        }
        List<String> across = texts(header, start, end);
        List<String> down =
                rows.stream().map(row -> HeaderMatcher.key(row.text(start - 1))).toList();
        if (across.size() == down.size() && new HashSet<>(across).equals(new HashSet<>(down))) {
            for (int i = 0; i < across.size(); i++) {
                if (!across.get(i).equals(down.get(i))) {
                    throw grid.refusal(rows.get(i), start - 1, "the rows are not in the order of the columns");
                }
            }
        }
    }

    double[][] matrix(@Nullable Character decimalMark) {
        if (end - start == 1
                && grid.separator() == ','
                && rows.get(0).text(start).contains(" ")) {
            throw grid.refusal(rows.get(0), start, "the spaces could divide cells or thousands; give the separator");
        }
        return read(start, decimalMark);
    }

    double[] vector(@Nullable Character decimalMark) {
        boolean indexed = !labelled
                && end - start == 2
                && rows.size() > 1
                && areAges(rows.stream().map(row -> row.cell(start)).toList());
        if (!indexed && end - start > 1 && rows.size() > 1) {
            throw grid.refusal(
                    rows.get(0),
                    start,
                    "a vector is one row, or one column that may follow labels or rising" + " ages, but " + rows.size()
                            + " rows of " + (end - start) + " cells start here");
        }
        boolean counted = end - start == 1
                && !labelled
                && rows.size() > 2
                && IntStream.range(0, rows.size()).allMatch(i -> age(rows.get(i).cell(start)) == i);
        if (counted && rows.get(0).cells().size() > end) {
            throw grid.refusal(rows.get(0), end, "the column beside the indices is empty");
        }
        return Arrays.stream(read(indexed ? start + 1 : start, decimalMark))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /** Returns the {@link #labels} of a matrix, or none if it has none. */
    List<String> anyLabels() {
        return header == null && !(labelled && rows.size() > 1) ? List.of() : labels();
    }

    /** Returns the labels of the rows, or else those of the columns. A column of rising ages counts as labels. */
    List<String> labels() {
        List<TableCell> first = Lists.map(rows, row -> row.cell(start));
        if (labelled && rows.size() > 1) {
            return Lists.map(rows, row -> row.text(start - 1));
        }
        if (end - start == 2
                && rows.size() > 1
                && areAges(first)
                && (header == null || !isAgeGroup(header.cell(start)))) {
            return Lists.map(first, TableCell::text);
        }
        if (header == null) {
            throw grid.refusal("the numbers have no labels, so their age groups are unknown");
        }
        return texts(header, start, end);
    }

    private double[][] read(int from, @Nullable Character decimalMark) {
        NumberReader numbers = new NumberReader(
                grid, decimalMark, rows, IntStream.range(from, end).boxed().toList(), ValueText.Part.BEST);
        double[][] values = new double[rows.size()][];
        for (int i = 0; i < values.length; i++) {
            values[i] = new double[end - from];
            for (int column = from; column < end; column++) {
                values[i][column - from] = numbers.require(rows.get(i), column);
            }
        }
        return values;
    }

    private static List<String> texts(TableRow row, int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(column -> HeaderMatcher.key(row.text(column)))
                .toList();
    }

    private static boolean isLabelHeading(TableCell cell) {
        return LABEL_HEADING.matcher(HeaderMatcher.key(cell.text())).matches();
    }

    /** Whether a cell heads the row labels, as "age" does, or only the first of "age 0-4", "age 5-9" and so on. */
    private static boolean isCorner(TableRow row, int column) {
        TableCell next = row.cell(column + 1);
        return isLabelHeading(row.cell(column))
                && !hasDigit(row.cell(column))
                && (!isLabelHeading(next) || hasDigit(next));
    }

    private static boolean hasDigit(TableCell cell) {
        return cell.text().chars().anyMatch(Character::isDigit);
    }

    private static boolean isAgeGroup(TableCell cell) {
        return AGE_GROUP.matcher(HeaderMatcher.key(cell.text())).matches()
                || (cell.text().startsWith("[") && AgeLabels.isGroup(cell.text()));
    }

    /** Returns a whole number that could be an age or an index, or else -1. */
    private static double age(TableCell cell) {
        double value = NumberSyntax.parse(cell.text().replace(',', '.'), '.');
        return value >= 0 && value <= OLDEST && value == Math.rint(value) ? value : -1;
    }

    private static boolean areAges(List<TableCell> cells) {
        double previous = -1;
        for (TableCell cell : cells) {
            if (age(cell) <= previous) {
                return false;
            }
            previous = age(cell);
        }
        return true;
    }
}
