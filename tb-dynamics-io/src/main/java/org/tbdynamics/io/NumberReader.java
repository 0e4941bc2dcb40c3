package org.tbdynamics.io;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.ValueText.Part;

/** Reads the numbers of a block of cells that share a decimal mark: a column, the years of a wide table, a matrix. */
final class NumberReader {
    private final CellGrid grid;
    private final @Nullable Character given;
    private final List<TableRow> rows;
    private final List<Integer> columns;
    private final Part part;
    private final Lazy<Forms> forms = new Lazy<>(this::findForms);
    private volatile @Nullable Evidence gathered;

    /** The first cells that only a decimal point, and only a decimal comma, can explain. */
    private record Evidence(
            @Nullable String point, @Nullable String comma, boolean pointByConvention) {}

    /** Whether any cell of the block has bounds, and the first that is a percentage. */
    private record Forms(boolean bounds, @Nullable String percentage) {}

    NumberReader(CellGrid grid, @Nullable Character given, List<TableRow> rows, List<Integer> columns, Part part) {
        this.grid = grid;
        this.given = given;
        this.rows = rows;
        this.columns = columns;
        this.part = part;
    }

    private boolean wantsBound() {
        return part == Part.LOW || part == Part.HIGH;
    }

    boolean hasBounds() {
        return forms.get().bounds();
    }

    private Forms findForms() {
        boolean bounds = false;
        String percentage = null;
        for (TableRow row : rows) {
            for (int column : columns) {
                TableCell cell = row.cell(column);
                if (cell.kind() != TableCell.Kind.PERCENTAGE && !ValueText.isAnnotated(cell.text())) {
                    continue;
                }
                Optional<ValueText> value = ValueText.of(cell.text());
                bounds |= value.filter(ValueText::hasBounds).isPresent();
                if (percentage == null
                        && (cell.kind() == TableCell.Kind.PERCENTAGE
                                || value.filter(ValueText::percentage).isPresent())) {
                    percentage = CellGrid.place(row, column);
                }
            }
        }
        return new Forms(bounds, percentage);
    }

    /** Returns a finite number, and throws if the value is missing. */
    double require(TableRow row, int column) {
        double value = read(row, column);
        if (Double.isNaN(value)) {
            throw grid.refusal(row, column, "the value is missing, and every entry needs one");
        }
        return value;
    }

    /** Returns a finite number, or NaN for a missing value. */
    double read(TableRow row, int column) {
        TableCell cell = row.cell(column);
        double value = switch (cell.kind()) {
            case TEXT -> cell.isMissing() ? Double.NaN : parse(row, column);
            case NUMBER -> unscaled(row, column, unbounded(row, column, Double.parseDouble(cell.text())));
            case PERCENTAGE -> unbounded(row, column, Double.parseDouble(cell.text()));
            case DATE ->
                throw grid.refusal(row, column, "the cell is a date; write a plain number, such as 2019 or 2019.5");
            case UNCOMPUTED ->
                throw grid.refusal(
                        row, column, "the formula has no stored result; open the file in a spreadsheet and save it");
        };
        if (Double.isInfinite(value)) {
            throw grid.refusal(row, column, HeaderMatcher.quote(cell.text()) + " is too large a number");
        }
        if (part == Part.COUNT && value < 0) {
            throw grid.refusal(
                    row,
                    column,
                    HeaderMatcher.quote(cell.text()) + " is negative, which a count cannot be; if it stands for no"
                            + " data, give it as the mark of missing values");
        }
        return value;
    }

    private double parse(TableRow row, int column) {
        String text = row.text(column);
        if (!ValueText.isAnnotated(text) && NumberSyntax.isNumber(text)) {
            return unbounded(row, column, unscaled(row, column, parse(row, column, text)));
        }
        ValueText value = ValueText.of(text)
                .orElseThrow(() -> grid.refusal(row, column, HeaderMatcher.quote(text) + " is not a number"));
        double[] numbers = value.numbers().stream()
                .mapToDouble(digits -> parse(row, column, digits))
                .map(number -> value.percentage() ? fraction(number) : unscaled(row, column, number))
                .toArray();
        if (!value.hasBounds()) {
            return unbounded(row, column, numbers[0]);
        }
        // A count before a range of percentages is not one of them.
        if ((wantsBound() || value.percentage()) && (numbers[1] > numbers[0] || numbers[2] < numbers[0])) {
            throw grid.refusal(row, column, "the estimate in " + HeaderMatcher.quote(text) + " is outside its bounds");
        }
        return numbers[
                switch (part) {
                    case BEST, COUNT -> 0;
                    case LOW -> 1;
                    case HIGH -> 2;
                }];
    }

    /** Moves the decimal point, so that 5.8% is the double nearest to 0.058. */
    private static double fraction(double percentage) {
        return Double.isFinite(percentage)
                ? BigDecimal.valueOf(percentage).movePointLeft(2).doubleValue()
                : percentage;
    }

    /** Passes a number that is no percentage, unless the block has some. */
    private double unscaled(TableRow row, int column, double value) {
        String percentage = forms.get().percentage();
        if (percentage != null && value != 0) {
            throw grid.refusal(
                    row,
                    column,
                    HeaderMatcher.quote(row.text(column)) + " has no percent sign, but " + percentage
                            + " is a percentage, so its scale is in doubt");
        }
        return value;
    }

    /** Passes a number without bounds, unless a bound is wanted from its block. */
    private double unbounded(TableRow row, int column, double value) {
        if (wantsBound() && hasBounds()) {
            throw grid.refusal(
                    row, column, "the estimate has no bounds; leave that time out, or read the series without bounds");
        }
        return value;
    }

    private double parse(TableRow row, int column, String text) {
        double point = NumberSyntax.parse(text, '.');
        double comma = NumberSyntax.parse(text, ',');
        if (point == comma) {
            return point;
        }
        char mark = given != null ? given : mark(row, column, point, comma);
        double value = mark == '.' ? point : comma;
        if (Double.isNaN(value)) {
            throw grid.refusal(
                    row, column, HeaderMatcher.quote(text) + " is not a number with the decimal mark '" + mark + "'");
        }
        return value;
    }

    private char mark(TableRow row, int column, double point, double comma) {
        Evidence evidence = gathered;
        if (evidence == null) {
            evidence = gather();
            gathered = evidence;
        }
        if (evidence.point() != null && evidence.comma() != null) {
            throw grid.refusal(
                    row,
                    column,
                    "the decimal mark is a point in " + evidence.point() + " but a comma in " + evidence.comma()
                            + "; use one throughout");
        }
        if (evidence.comma() != null) {
            return ',';
        }
        if (evidence.point() != null || evidence.pointByConvention()) {
            return '.';
        }
        throw grid.refusal(
                row,
                column,
                HeaderMatcher.quote(row.text(column)) + " is " + Numbers.exact(point)
                        + " if the decimal mark is a point and " + Numbers.exact(comma)
                        + " if it is a comma; give the decimal mark");
    }

    private Evidence gather() {
        String point = null;
        String comma = null;
        // Commas between cells imply decimal points, unless 1.259 stands beside 834 or a comma shows in a number.
        boolean convention = grid.separator() == ',';
        for (TableRow row : rows) {
            for (int column : columns) {
                TableCell cell = row.cell(column);
                if (cell.kind() != TableCell.Kind.TEXT || (point != null && isPlainDecimal(cell.text()))) {
                    continue;
                }
                for (String text :
                        ValueText.of(cell.text()).map(ValueText::numbers).orElse(List.of())) {
                    double byPoint = NumberSyntax.parse(text, '.');
                    double byComma = NumberSyntax.parse(text, ',');
                    if (point == null && Double.isNaN(byComma) && !Double.isNaN(byPoint)) {
                        point = HeaderMatcher.quote(cell.text()) + " (" + CellGrid.place(row, column) + ")";
                    } else if (comma == null && Double.isNaN(byPoint) && !Double.isNaN(byComma)) {
                        comma = HeaderMatcher.quote(cell.text()) + " (" + CellGrid.place(row, column) + ")";
                    }
                    convention &= !(byPoint == byComma && Math.abs(byPoint) >= 100 && Math.abs(byPoint) < 1000);
                }
            }
        }
        return new Evidence(point, comma, convention && point == null && comma == null && !hasCommaInNumber());
    }

    /** Whether a text is digits with at most one point, and so is no evidence of a decimal comma. */
    private static boolean isPlainDecimal(String text) {
        int point = text.indexOf('.');
        for (int i = 0; i < text.length(); i++) {
            if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
                return false;
            }
        }
        return true;
    }

    private boolean hasCommaInNumber() {
        return rows.stream()
                .flatMap(row -> row.filled().stream())
                .map(TableCell::text)
                .filter(NumberReader::hasComma)
                .flatMap(text -> ValueText.of(text).stream())
                .anyMatch(value -> value.numbers().stream().anyMatch(NumberReader::hasComma));
    }

    private static boolean hasComma(String text) {
        return text.contains(",") || text.contains("，");
    }
}
