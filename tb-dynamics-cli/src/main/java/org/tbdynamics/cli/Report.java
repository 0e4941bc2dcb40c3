package org.tbdynamics.cli;

import com.google.gson.GsonBuilder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.internal.util.text.TextTable;
import org.tbdynamics.model.NamedMatrix;

/** Results gathered once and written either as text for a person or as JSON for a program. */
final class Report {
    private final Map<String, @Nullable Object> data = new LinkedHashMap<>();
    private final StringBuilder text = new StringBuilder();
    private final List<String> warnings = new ArrayList<>();
    private boolean afterBlock;

    static <T> Map<String, T> byName(List<String> names, Function<String, T> value) {
        Map<String, T> map = new LinkedHashMap<>();
        names.forEach(name -> map.put(name, value.apply(name)));
        return map;
    }

    /** Returns the warnings so far, which may be added to. */
    List<String> warnings() {
        return warnings;
    }

    /** Adds what another report has gathered. */
    void addAll(Report other) {
        data.putAll(other.data);
        warnings.addAll(other.warnings);
        if (!other.text.isEmpty()) {
            text.append(afterBlock && other.text.charAt(0) != '\n' ? "\n" : "").append(other.text);
            afterBlock = other.afterBlock;
        }
    }

    /** Adds something to the JSON alone. */
    void data(String key, Object value) {
        data.put(key, value);
    }

    void text(String key, String label, String value) {
        line(key, value, label, value);
    }

    void number(String key, String label, double value) {
        line(key, value, label, Numbers.brief(value));
    }

    void list(String key, String label, List<String> values) {
        line(key, values, label, String.join(", ", values));
    }

    /** Adds a null to the JSON, and the reason to the text. */
    void missing(String key, String label, String reason) {
        line(key, null, label, reason);
    }

    void texts(String key, String label, Map<String, String> values, String between) {
        block(
                key,
                values,
                label,
                values.entrySet().stream()
                        .map(entry -> entry.getKey() + between + entry.getValue())
                        .collect(Collectors.joining("\n")));
    }

    void numbers(String key, String label, Map<String, Double> values) {
        TextTable table = new TextTable();
        values.forEach((name, value) -> table.row(name, Numbers.brief(value)));
        block(key, values, label, table.toString());
    }

    void matrix(String key, String label, NamedMatrix matrix) {
        block(key, matrix.matrix().get2DData(), label, matrix.toString());
    }

    void block(String key, Object value, String label, String body) {
        data.put(key, value);
        text.append('\n').append(label).append('\n').append(body.indent(2));
        afterBlock = true;
    }

    String json() {
        data.put("warnings", warnings);
        return new GsonBuilder()
                .setPrettyPrinting()
                .serializeNulls()
                .disableHtmlEscaping()
                .create()
                .toJson(data);
    }

    @Override
    public String toString() {
        return text.toString().stripTrailing();
    }

    private void line(String key, @Nullable Object value, String label, String shown) {
        data.put(key, value);
        text.append(afterBlock ? "\n" : "")
                .append(label)
                .append(": ")
                .append(shown)
                .append('\n');
        afterBlock = false;
    }
}
