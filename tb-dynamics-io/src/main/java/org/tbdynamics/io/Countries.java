package org.tbdynamics.io;

import static org.tbdynamics.io.CountryCodes.key;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/** Finds a country's rows, whichever name or ISO 3166 code the table and the caller use. */
final class Countries {
    private static final Set<String> NAME_HEADINGS = Set.of(
            "country",
            "countryname",
            "countryorarea",
            "countryterritory",
            "countriesterritoriesandareas",
            "regionsubregioncountryorarea",
            "entity",
            "location",
            "locationname",
            "nation",
            "economy",
            "国家",
            "国家地区",
            "国家名称",
            "国别",
            "pays",
            "pais",
            "land");
    private static final Set<String> CODE_HEADINGS = Set.of(
            "iso",
            "iso2",
            "iso3",
            "iso2c",
            "iso3c",
            "isocode",
            "iso3code",
            "iso2code",
            "iso2alphacode",
            "iso3alphacode",
            "spatialdimvaluecode",
            "code",
            "国家代码");

    /** Headings of columns that name countries in some tables, and other things in others. */
    private static final Set<String> VAGUE_HEADINGS = Set.of("name", "area", "region", "refarea", "geo", "名称", "地区");

    private static final Set<String> NUMBER_HEADINGS =
            Set.of("isonumeric", "countrycode", "m49", "m49code", "uncode", "locid", "locationcode");

    /** The one region of the UN that has the name of a country. */
    private static final String MICRONESIA_REGION = "954";

    private final TableLayout layout;
    private final List<Integer> columns;
    private final List<Integer> numbers;
    private final Map<Integer, Subject> subjects = new ConcurrentHashMap<>();
    private final Map<String, String> keys = new ConcurrentHashMap<>();

    /** A row's normalised labels, and the country that they identify. */
    private record Subject(List<String> labels, String identity) {}

    Countries(TableLayout layout) {
        this.layout = layout;
        List<Integer> names = headed(NAME_HEADINGS);
        if (names.isEmpty()) {
            names = Lists.filter(headed(VAGUE_HEADINGS), this::namesCountries);
        }
        this.numbers = headed(NUMBER_HEADINGS);
        this.columns = Stream.of(names, headed(CODE_HEADINGS), numbers)
                .flatMap(List::stream)
                .toList();
    }

    private List<Integer> headed(Set<String> headings) {
        return layout.columns(heading -> headings.contains(key(heading)));
    }

    /** Whether a column holds mostly countries, or any if the table also has numeric codes. */
    private boolean namesCountries(int column) {
        List<String> names =
                layout.body().stream().map(row -> row.text(column)).distinct().toList();
        long known = names.stream()
                .filter(name -> CountryCodes.ofName(key(name)) != null)
                .count();
        return known > (headed(NUMBER_HEADINGS).isEmpty() ? names.size() / 2 : 0);
    }

    /** Returns the columns of names, then those of codes. */
    List<Integer> columns() {
        return columns;
    }

    List<TableRow> select(List<TableRow> rows, String country) {
        if (columns.isEmpty()) {
            throw layout.grid()
                    .refusal("no column is headed country, entity, iso3 or the like; filter by one of "
                            + Names.list(layout.names(layout.columns())));
        }
        String key = key(country);
        String named = CountryCodes.ofName(key);
        // A number is the table's own label if any row has it, and otherwise a UN code.
        boolean own = named == null
                && layout.body().stream().anyMatch(row -> subject(row).labels().contains(key));
        String wanted = named != null || own ? named : CountryCodes.ofNumber(key);
        Predicate<TableRow> test =
                row -> own ? subject(row).labels().contains(key) : identity(row).equals(wanted);
        List<TableRow> found = key.isEmpty() ? List.of() : layout.select(rows, test, columns);
        if (found.isEmpty()) {
            throw layout.grid()
                    .refusal(
                            wanted != null || own
                                    ? "no rows for the country " + HeaderMatcher.quote(country)
                                            + (rows.size() < layout.body().size()
                                                    ? " are left by the filters before"
                                                    : "")
                                    : unknown(country));
        }
        requireNoStray(rows, found);
        return found;
    }

    /** Returns the row's two-letter code, or its own label if that is no country's. */
    String identity(TableRow row) {
        return columns.isEmpty() ? "" : subject(row).identity();
    }

    private Subject subject(TableRow row) {
        return subjects.computeIfAbsent(row.number(), number -> {
            List<String> labels = columns.stream()
                    .map(column -> keys.computeIfAbsent(row.text(column), CountryCodes::key))
                    .filter(label -> !label.isEmpty())
                    .toList();
            // Beside a name that is not Namibia's, "NA" is a missing code.
            Stream<String> byName = labels.stream()
                    .filter(label -> labels.size() == 1 || !label.equals("na"))
                    .map(CountryCodes::ofName);
            List<String> codes =
                    Lists.map(numbers, column -> keys.computeIfAbsent(row.text(column), CountryCodes::key));
            boolean region = codes.contains(MICRONESIA_REGION);
            Stream<String> byNumber =
                    codes.stream().filter(code -> labels.size() == codes.size()).map(CountryCodes::ofNumber);
            String identity = Stream.concat(byName, byNumber)
                    .filter(code -> code != null && !region)
                    .findFirst()
                    .orElse(labels.isEmpty() ? "" : labels.get(0));
            return new Subject(labels, identity);
        });
    }

    /**
     * Guards against a name with a remark in one row, as in "China (revised)": the series would silently lose that row.
     */
    private void requireNoStray(List<TableRow> rows, List<TableRow> found) {
        Subject own = subject(found.get(0));
        String name = own.labels().get(0);
        if (found.size() < 2 || CountryCodes.ofName(name) == null || name.matches("[a-z]{2,3}")) {
            return;
        }
        for (TableRow row : rows) {
            String other = identity(row);
            if (other.contains(name)
                    && rows.stream().filter(any -> identity(any).equals(other)).count() == 1) {
                throw layout.grid()
                        .refusal(
                                row,
                                columns.get(0),
                                HeaderMatcher.quote(row.text(columns.get(0)))
                                        + " may or may not be "
                                        + HeaderMatcher.quote(found.get(0).text(columns.get(0)))
                                        + "; correct it, or filter by this column's exact value");
            }
        }
    }

    private String unknown(String country) {
        List<String> names = layout.body().stream()
                .map(row -> row.text(columns.get(0)))
                .distinct()
                .toList();
        String key = key(country);
        List<String> containing = names.stream()
                .filter(name -> key.length() > 3 && key(name).contains(key))
                .map(HeaderMatcher::quote)
                .toList();
        return containing.isEmpty()
                ? Names.unknown("country", country, names)
                : "unknown country " + HeaderMatcher.quote(country) + "; did you mean " + Names.list(containing) + "?";
    }
}
