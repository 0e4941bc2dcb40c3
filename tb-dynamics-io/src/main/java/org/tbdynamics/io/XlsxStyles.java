package org.tbdynamics.io;

import static org.tbdynamics.io.XlsxArchive.attribute;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.tbdynamics.io.TableCell.Kind;
import org.xml.sax.Attributes;

/** What each style of a workbook shows a number as: a date, a percentage or a plain number. */
final class XlsxStyles implements XlsxArchive.Handler {
    /** The parts of a number format that are printed as they stand, or set a colour or locale. */
    private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]|(?i:general)");

    private static final Pattern DATE_CODE = Pattern.compile("(?i)[ymdhs]");
    /** The formats that a file does not spell out, those of East Asian and Thai editions included. */
    private static final Pattern BUILT_IN_DATE =
            Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]|7\\d(?<!70)|8[01]");

    private static final Pattern BUILT_IN_PERCENTAGE = Pattern.compile("9|10|67|68");
    /** Excel's own limit is 65,490. */
    private static final int MAX_STYLES = 1 << 20;

    private final Map<String, Kind> formats = new HashMap<>();
    private final List<Kind> styles = new ArrayList<>();
    private String section = "";

    @Override
    public void start(String name, Attributes attributes) {
        if (name.equals("numFmts") || name.equals("cellXfs")) {
            section = name;
        } else if (name.equals("numFmt") && section.equals("numFmts") && formats.size() < MAX_STYLES) {
            String codes = LITERAL.matcher(attribute(attributes, "formatCode")).replaceAll("");
            formats.put(
                    attribute(attributes, "numFmtId"),
                    kind(DATE_CODE.matcher(codes).find(), codes.contains("%")));
        } else if (name.equals("xf") && section.equals("cellXfs") && styles.size() < MAX_STYLES) {
            String id = attribute(attributes, "numFmtId");
            styles.add(formats.getOrDefault(
                    id,
                    kind(
                            BUILT_IN_DATE.matcher(id).matches(),
                            BUILT_IN_PERCENTAGE.matcher(id).matches())));
        }
    }

    @Override
    public void end(String name) {
        if (name.equals(section)) {
            section = "";
        }
    }

    private static Kind kind(boolean date, boolean percentage) {
        return date ? Kind.DATE : percentage ? Kind.PERCENTAGE : Kind.NUMBER;
    }

    /** Returns the kind of a style, which is a plain number if the workbook does not define it. */
    Kind kind(int style) {
        return style >= 0 && style < styles.size() ? styles.get(style) : Kind.NUMBER;
    }
}
