package org.tbdynamics.io;

import static org.tbdynamics.io.CountryCodes.key;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.io.internal.NoCountryColumnException;

/** Finds a country's rows, whichever name or ISO 3166 code the table and the caller use. */
final class Countries {
    private static final Set<String> NAME_HEADINGS = Set.of(
            "country",
            "countryname",
            "countryorarea",
            "countryterritory",
            "countriesandterritories",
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
    private static final Set<String> VAGUE_HEADINGS =
            Set.of("name", "area", "region", "refarea", "geo", "regionname", "geonameshort", "spatialdim", "名称", "地区");

    private static final Set<String> NUMBER_HEADINGS =
            Set.of("isonumeric", "countrycode", "m49", "m49code", "uncode", "locid", "locationcode");

    /** The one region of the UN that has the name of a country. */
    private static final String MICRONESIA_REGION = "954";

    private final TableLayout layout;
    private final List<Integer> columns;
    private final List<Integer> numbers;
    private final Map<Integer, Subject> subjects = new ConcurrentHashMap<>();
    private final Map<List<String>, Subject> byTexts = new ConcurrentHashMap<>();

    /** A row's normalised labels, and the country that they identify. */
    private record Subject(List<String> labels, String identity) {}

    Countries(TableLayout layout) {
        this.layout = layout;
        List<Integer> names = headed(NAME_HEADINGS);
        List<Integer> codes = headed(CODE_HEADINGS);
        List<Integer> vague = names.isEmpty() ? Lists.filter(headed(VAGUE_HEADINGS), this::namesCountries) : List.of();
        this.numbers = headed(NUMBER_HEADINGS);
        // Beside the code USA, the area Georgia is no country.
        this.columns =
                Stream.of(names, codes, vague, numbers).flatMap(List::stream).toList();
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
            throw new NoCountryColumnException(layout.grid().source()
                    + ": no column is headed country, entity, iso3 or the like; filter by one of "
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
        Subject subject = subjects.get(row.number());
        if (subject == null) {
            List<String> texts = new ArrayList<>();
            for (int column : columns) {
                texts.add(row.text(column));
            }
            subject = byTexts.computeIfAbsent(texts, this::identify);
            subjects.put(row.number(), subject);
        }
        return subject;
    }

    /** Takes the texts of a row's columns, of which the numeric codes are the last. */
    private Subject identify(List<String> texts) {
        List<String> keys = Lists.map(texts, CountryCodes::key);
        List<String> labels = Lists.filter(keys, label -> !label.isEmpty());
        List<String> codes = keys.subList(keys.size() - numbers.size(), keys.size());
        String identity = null;
        for (String label : labels) {
            // Beside a name that is not Namibia's, "NA" is a missing code.
            if (identity == null && (labels.size() == 1 || !label.equals("na"))) {
                identity = CountryCodes.ofName(label);
            }
        }
        for (String code : codes) {
            if (identity == null && labels.size() == codes.size()) {
                identity = CountryCodes.ofNumber(code);
            }
        }
        boolean known = identity != null && !codes.contains(MICRONESIA_REGION);
        return new Subject(labels, known ? Objects.requireNonNull(identity) : labels.isEmpty() ? "" : labels.get(0));
    }

    /**
     * Guards against a name with a slip or a remark in one row, as in "Chnia" or "China (revised)": the series would
     * silently lose that row.
     */
    private void requireNoStray(List<TableRow> rows, List<TableRow> found) {
        String name = subject(found.get(0)).labels().get(0);
        if (CountryCodes.ofName(name) == null || name.matches("[a-z]{2,3}")) {
            return;
        }
        for (TableRow row : rows) {
            String other = identity(row);
            if (other.length() > 2
                    && (other.contains(name) || isSlip(other, name))
                    && rows.stream().filter(any -> identity(any).equals(other)).count() == 1
                    && ((found.size() > 1 && other.contains(name)) || addsTime(row, found))) {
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

    /** Whether one letter is added, lost or changed, or two are exchanged. */
    private static boolean isSlip(String label, String name) {
        int at = Arrays.mismatch(label.toCharArray(), name.toCharArray());
        if (at < 0 || at == Math.min(label.length(), name.length())) {
            return Math.abs(label.length() - name.length()) == 1;
        }
        String one = label.substring(at + 1);
        String other = name.substring(at + 1);
        return one.equals(other)
                || one.equals(name.substring(at))
                || other.equals(label.substring(at))
                || (!one.isEmpty()
                        && name.substring(at).equals(one.substring(0, 1) + label.charAt(at) + one.substring(1)));
    }

    /** Whether a row has a time that some others lack, and so could continue their series. */
    private boolean addsTime(TableRow row, List<TableRow> others) {
        List<Integer> times = layout.timeColumns();
        return others.stream().noneMatch(other -> Lists.map(times, other::text).equals(Lists.map(times, row::text)));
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
