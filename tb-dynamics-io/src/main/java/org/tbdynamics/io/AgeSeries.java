package org.tbdynamics.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.TimeSeries;

/** Takes a series for each age group from a table that has the groups in a column, or across its columns. */
final class AgeSeries {
    /** Puts a band before those inside it. */
    private static final Comparator<AgeBand> ORDER =
            Comparator.comparingDouble(AgeBand::from).thenComparingDouble(band -> -band.to());

    private final DataTable table;
    private final TableLayout layout;
    private final List<TableRow> rows;
    private final SortedMap<AgeBand, TimeSeries> found = new TreeMap<>(ORDER);
    private @Nullable NoDataException empty;

    private AgeSeries(DataTable table, TableLayout layout, List<TableRow> rows) {
        this.table = table;
        this.layout = layout;
        this.rows = rows;
    }

    /** Takes the column of values, or the start of the headings that end in ages, or null if neither is needed. */
    static Map<AgeBand, TimeSeries> read(
            DataTable table, TableLayout layout, List<TableRow> rows, @Nullable String name) {
        AgeSeries reader = new AgeSeries(table, layout, rows);
        reader.ageColumn()
                .ifPresentOrElse(
                        column -> reader.readDown(column, name), () -> reader.readAcross(name == null ? "" : name));
        if (reader.found.isEmpty()) {
            throw Objects.requireNonNullElseGet(
                    reader.empty, () -> new NoDataException(layout.grid(), "no row has an age group"));
        }
        Map<AgeBand, TimeSeries> result = new LinkedHashMap<>();
        reader.disjoint(List.copyOf(reader.found.keySet())).forEach(band -> result.put(band, reader.found.get(band)));
        return Collections.unmodifiableMap(result);
    }

    private Optional<Integer> ageColumn() {
        List<Integer> columns = layout.columns(AgeLabels::isHeading);
        if (columns.isEmpty()) {
            columns = Lists.filter(
                    layout.columns(),
                    column -> rows.stream()
                                    .map(row -> row.text(column))
                                    .allMatch(text -> AgeLabels.isAge(text) || AgeLabels.isNoGroup(text))
                            && rows.stream().anyMatch(row -> AgeLabels.isGroup(row.text(column))));
        }
        return columns.stream().findFirst();
    }

    private void readDown(int column, @Nullable String name) {
        // A bare age that a filter has left alone ends where the table's next group starts.
        boolean alone = rows.stream().map(row -> row.text(column)).distinct().count() == 1;
        Map<String, AgeBand> bands = AgeLabels.bands(Lists.map(alone ? layout.body() : rows, row -> row.text(column)));
        Map<AgeBand, List<TableRow>> groups = new LinkedHashMap<>();
        for (TableRow row : rows) {
            AgeBand band = bands.get(row.text(column));
            if (band != null) {
                groups.computeIfAbsent(band, same -> new ArrayList<>()).add(row);
            } else if (!AgeLabels.isNoGroup(row.text(column)) && !HeaderMatcher.isTotal(row.text(row.start()))) {
                throw layout.grid().refusal(row, column, notAnAge(row.cell(column)));
            }
        }
        groups.forEach((band, own) -> {
            DataTable part = table.part(own, "aged " + band, column);
            add(band, () -> name == null ? part.series() : part.series(name));
        });
    }

    private static String notAnAge(TableCell cell) {
        boolean date =
                cell.kind() == TableCell.Kind.DATE || cell.text().matches("\\d+-\\p{L}{3}|\\p{L}{3}-\\d+|\\d+月\\d+日");
        return HeaderMatcher.quote(cell.text()) + " is not an age group"
                + (date ? "; a spreadsheet may have turned one, such as 5-9, into a date" : "");
    }

    /** Whether a heading starts with an age, or is the date that a spreadsheet makes of one. */
    private static boolean isFaultyAge(TableCell heading) {
        return heading.kind() == TableCell.Kind.DATE
                || heading.text().matches("[<>≤≥]? ?\\d{1,2}(?![\\d.]|\\d* ?%).*|\\p{L}{3}-\\d\\d");
    }

    private void readAcross(String start) {
        String prefix = HeaderMatcher.key(start);
        Map<Integer, String> ages = new LinkedHashMap<>();
        for (int column : layout.columns(heading -> HeaderMatcher.key(heading).startsWith(prefix))) {
            String rest = HeaderMatcher.key(layout.header().text(column)).substring(prefix.length());
            ages.put(column, rest.replaceFirst("^[ _.:]+", ""));
        }
        if (ages.values().stream()
                .anyMatch(code -> code.matches("\\d{3,4}") && AgeLabels.isGroup(AgeLabels.expandCode(code)))) {
            ages.replaceAll((column, code) -> prefix.isEmpty() ? code : AgeLabels.expandCode(code));
        }
        Map<String, AgeBand> bands = AgeLabels.bands(ages.values());
        if (bands.size() < 2) {
            throw layout.grid()
                    .refusal("no column holds age groups, and the headings"
                            + (prefix.isEmpty() ? "" : " that start with " + HeaderMatcher.quote(start))
                            + " are not age groups; the columns are " + Names.list(layout.names(layout.columns())));
        }
        List<Integer> columns = Lists.filter(ages.keySet(), column -> bands.containsKey(ages.get(column)));
        for (int column : layout.columns()) {
            boolean among = column > columns.get(0) && column < columns.get(columns.size() - 1);
            if ((among || isFaultyAge(layout.header().cell(column)))
                    && prefix.isEmpty()
                    && !columns.contains(column)
                    && !AgeLabels.isNoGroup(layout.header().text(column))) {
                throw layout.grid()
                        .refusal(
                                layout.header(),
                                column,
                                notAnAge(layout.header().cell(column)));
            }
        }
        for (int column : columns) {
            AgeBand band = Objects.requireNonNull(bands.get(ages.get(column)));
            if (found.containsKey(band)) {
                throw layout.grid().refusal(layout.header(), column, "the age group " + band + " heads two columns");
            }
            add(band, () -> table.series(layout.header().text(column)));
        }
    }

    private void add(AgeBand band, Supplier<TimeSeries> series) {
        try {
            found.put(band, series.get());
        } catch (NoDataException e) {
            empty = e;
        }
    }

    /**
     * Returns bands that count nobody twice. A band with others inside it gives way to them if they fill it at all of
     * its times, and otherwise they give way to it, if it has all of theirs.
     */
    private List<AgeBand> disjoint(List<AgeBand> sorted) {
        List<AgeBand> kept = new ArrayList<>();
        int next = 0;
        while (next < sorted.size()) {
            AgeBand band = sorted.get(next++);
            int first = next;
            for (; next < sorted.size() && sorted.get(next).from() < band.to(); next++) {
                if (sorted.get(next).to() > band.to()) {
                    throw overlap(band, sorted.get(next));
                }
            }
            List<AgeBand> inside = disjoint(sorted.subList(first, next));
            if (fill(inside, band)) {
                kept.addAll(inside);
            } else {
                inside.stream()
                        .filter(part -> !hasTimesOf(band, part))
                        .findFirst()
                        .ifPresent(part -> {
                            throw overlap(band, part);
                        });
                kept.add(band);
            }
        }
        return kept;
    }

    private boolean fill(List<AgeBand> parts, AgeBand whole) {
        double reached = whole.from();
        for (AgeBand part : parts) {
            if (part.from() != reached || !hasTimesOf(part, whole)) {
                return false;
            }
            reached = part.to();
        }
        return reached == whole.to();
    }

    private boolean hasTimesOf(AgeBand band, AgeBand other) {
        double[] own = Objects.requireNonNull(found.get(band)).times();
        return Arrays.stream(Objects.requireNonNull(found.get(other)).times())
                .allMatch(time -> Arrays.binarySearch(own, time) >= 0);
    }

    private RuntimeException overlap(AgeBand one, AgeBand other) {
        return layout.grid()
                .refusal("the age groups " + one + " and " + other
                        + " overlap, and neither can stand for the other; keep the rows or times of one grouping");
    }
}
