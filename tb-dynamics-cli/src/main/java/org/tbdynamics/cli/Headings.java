package org.tbdynamics.cli;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.tbdynamics.io.DataTable;

/** Finds WHO's columns in a file whose headings a spreadsheet or a script has respelt, as "Case type" for case.type. */
final class Headings {
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

    private Headings() {}

    /** Returns a column's heading as the table has it. */
    static Optional<String> find(DataTable table, String name) {
        String wanted = key(name);
        return table.columns().stream().filter(own -> key(own).equals(wanted)).findFirst();
    }

    /** Returns the table's heading, or else the name, which the table will then refuse in its own words. */
    static String of(DataTable table, String name) {
        return find(table, name).orElse(name);
    }

    /** Returns a heading or a label without its case, spaces and punctuation. */
    static String key(String text) {
        return PUNCTUATION.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
    }
}
