package org.tbdynamics.io;

import static org.tbdynamics.io.XlsxArchive.attribute;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.TableCell.Kind;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;

/** Reads the cells of a worksheet into a grid. A date becomes its ISO 8601 text. */
final class XlsxSheet implements XlsxArchive.Handler {
    /** The serial number of 29 February 1900, a day that Excel counts and the calendar lacks. */
    private static final int FALSE_LEAP_DAY = 60;

    private static final int LAST_SERIAL = 2_958_465;
    private static final long SECONDS_PER_DAY = 86_400;
    private static final int SHARED_NUMBERS = 50_000;

    private final GridBuilder grid;
    private final List<TableCell> strings;
    private final XlsxStyles styles;
    private final boolean from1904;
    private final boolean uncalculated;
    private final XlsxText text;
    private final Map<String, TableCell> numbers = new HashMap<>();
    private boolean inData;
    private int row;
    private int column;
    private String type = "";
    private Kind style = Kind.NUMBER;
    private boolean formula;

    /** @param uncalculated whether the workbook asks to be calculated when opened, so that a result of 0 is a filler */
    XlsxSheet(
            String file,
            GridBuilder grid,
            List<TableCell> strings,
            XlsxStyles styles,
            boolean from1904,
            boolean uncalculated) {
        this.uncalculated = uncalculated;
        this.grid = grid;
        this.strings = strings;
        this.styles = styles;
        this.from1904 = from1904;
        this.text = new XlsxText(file);
    }

    @Override
    public void start(String name, Attributes attributes) throws SAXException {
        inData |= name.equals("sheetData");
        if (!inData) {
            return;
        }
        text.start(name);
        formula |= name.equals("f");
        // A row or cell without an address follows the one before it.
        if (name.equals("row")) {
            String number = attribute(attributes, "r");
            row = number.isEmpty() ? row + 1 : Integer.parseInt(number);
            column = -1;
        } else if (name.equals("c")) {
            String address = attribute(attributes, "r");
            column = address.isEmpty() ? column + 1 : column(address);
            if (column < grid.end() || column >= GridBuilder.MAX_COLUMNS) {
                throw new SAXException("row " + row + " has no place for a cell " + HeaderMatcher.quote(address));
            }
            String index = attribute(attributes, "s");
            style = styles.kind(index.isEmpty() ? 0 : Integer.parseInt(index));
            type = attribute(attributes, "t");
            formula = false;
        }
    }

    private static int column(String address) {
        int number = 0;
        for (int i = 0; i < address.length() && number <= GridBuilder.MAX_COLUMNS; i++) {
            char letter = Character.toUpperCase(address.charAt(i));
            if (letter >= 'A' && letter <= 'Z') {
                number = 26 * number + (letter - 'A' + 1);
            }
        }
        return number - 1;
    }

    @Override
    public void text(char[] characters, int start, int length) {
        text.append(characters, start, length);
    }

    @Override
    public void end(String name) throws SAXException {
        inData &= !name.equals("sheetData");
        text.end(name);
        if (inData && name.equals("c")) {
            if (column < grid.end()) {
                throw new SAXException("row " + row + " has one cell inside another");
            }
            grid.add(column, cell(text.take()));
        } else if (inData && name.equals("row")) {
            grid.endRow(row, grid.end());
        }
    }

    private TableCell cell(String content) throws SAXException {
        if (type.equals("str") || type.equals("inlineStr")) {
            return grid.text(content);
        }
        String value = content.strip();
        if (value.isEmpty()) {
            return type.equals("e") ? grid.text("#VALUE!") : formula ? TableCell.UNCOMPUTED : TableCell.BLANK;
        }
        return switch (type) {
            case "s" -> {
                int index = Integer.parseInt(value);
                if (index < 0 || index >= strings.size()) {
                    throw new SAXException("a cell refers to text that is not there");
                }
                yield strings.get(index);
            }
            case "b" -> grid.text(value.equals("0") || value.equals("false") ? "false" : "true");
            case "e" -> grid.text(value);
            case "d" -> grid.keep(new TableCell(value.replaceFirst("T00:00(:00(\\.0+)?)?Z?$", ""), Kind.DATE));
            case "", "n" -> formula && uncalculated && value.equals("0") ? TableCell.UNCOMPUTED : number(value);
            default -> throw new SAXException("a cell has the unknown type " + HeaderMatcher.quote(type));
        };
    }

    private TableCell number(String value) {
        TableCell cell = style == Kind.NUMBER ? numbers.get(value) : null;
        if (cell != null) {
            return cell;
        }
        double number = NumberSyntax.parse(value, '.');
        if (Double.isNaN(number)) {
            return grid.text(value);
        }
        cell = grid.keep(new TableCell(style == Kind.DATE ? date(number) : Numbers.exact(number), style));
        if (style == Kind.NUMBER && numbers.size() < SHARED_NUMBERS) {
            numbers.put(value, cell);
        }
        return cell;
    }

    /** Returns the date of a serial number, with any time of day, or the hashes that a spreadsheet shows for none. */
    private String date(double serial) {
        if (serial < 0 || serial > LAST_SERIAL || (!from1904 && Math.floor(serial) == FALSE_LEAP_DAY)) {
            return "########";
        }
        LocalDate origin =
                from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, serial < FALSE_LEAP_DAY ? 31 : 30);
        LocalDateTime moment = origin.atStartOfDay().plusSeconds(Math.round(serial * SECONDS_PER_DAY));
        if (serial < 1) {
            return moment.toLocalTime().toString();
        }
        return moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? moment.toLocalDate().toString()
                : moment.toString();
    }
}
