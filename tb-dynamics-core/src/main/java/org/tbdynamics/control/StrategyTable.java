package org.tbdynamics.control;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.internal.util.text.TextTable;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.scenario.Projection;
import org.tbdynamics.scenario.Projections;
import org.tbdynamics.scenario.Standing;

/** The result of {@link Strategies}: the best policy for each combination of controls, and its effects. Immutable. */
public final class StrategyTable {
    /** Objectives that differ by less than this fraction are equal within the accuracy of two searches. */
    private static final double OBJECTIVE_TOLERANCE = 4e-4;

    /** A strategy, with its policy or else how far it is from keeping the limits. */
    record Row(String name, List<String> controls, @Nullable Policy policy, String shortfall) {
        double objective() {
            return policy == null ? Double.NaN : policy.objective();
        }
    }

    private record Column(String key, String heading, Function<Row, Object> cell) {}

    private final Problem problem;
    private final List<Row> rows;
    private final Projections projections;
    private final List<Column> columns = new ArrayList<>();

    StrategyTable(Problem problem, List<Row> rows, Projections projections) {
        this.problem = problem;
        this.rows = rows;
        this.projections = projections;
        List<String> counted = projections.table().columns();
        columns.add(new Column("strategy", "strategy", Row::name));
        columns.add(new Column("objective", "objective", Row::objective));
        if (counted.contains(Count.CASES.toString())) {
            add("casesAverted", "cases averted", projection -> projection.averted(Count.CASES));
        }
        if (counted.contains(Count.INFECTIONS.toString())
                && projections.baseline().total(Count.INFECTIONS) > 0) {
            add("infectionsAverted", "infections averted", projection -> projection.averted(Count.INFECTIONS));
            add("infectionAvertedRatio", "IAR", projection -> projection.shareAverted(Count.INFECTIONS));
        }
        Map<String, String> statuses = new LinkedHashMap<>();
        if (counted.contains("cost")) {
            Map<String, Standing> standings =
                    projections.costEffectiveness().stream().collect(Collectors.toMap(Standing::name, each -> each));
            add("cost", "cost", Projection::cost);
            add(
                    "costPerCaseAverted",
                    "ACER",
                    projection -> projection.costPerCaseAverted().orElse(Double.NaN));
            add(
                    "incrementalRatio",
                    "ICER",
                    projection -> Objects.requireNonNull(standings.get(projection.name()))
                            .incrementalRatio()
                            .orElse(Double.NaN));
            standings.forEach(
                    (name, standing) -> statuses.put(name, standing.status().toString()));
        }
        columns.add(new Column(
                "status",
                "status",
                row -> row.policy == null ? "infeasible" : statuses.getOrDefault(row.name, "feasible")));
    }

    /** Returns "baseline", which uses no control, and then names such as "u1" and "u1 + u2", the shorter first. */
    public List<String> names() {
        return Lists.map(rows, Row::name);
    }

    /**
     * Returns a strategy's policy, or nothing if none was found that keeps the limits.
     *
     * @throws TbDynamicsException if no strategy has that name
     */
    public Optional<Policy> policy(String strategy) {
        return Optional.ofNullable(rows.get(Require.indexOf("strategy", strategy, names())).policy);
    }

    /** Returns the baseline and the feasible strategies as scenarios, with all their counts and their ranking. */
    public Projections projections() {
        return projections;
    }

    /**
     * Returns how close each infeasible strategy came, any sign that a search ended in a poor local minimum, and the
     * doubts about the counts.
     */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (Row row : rows) {
            if (row.policy == null) {
                warnings.add("'" + row.name + "' is infeasible"
                        + (row.controls.isEmpty() ? ", but the others are still measured and ranked against it" : "")
                        + ": " + row.shortfall);
            }
            rows.stream()
                    .filter(part -> beats(part, row))
                    .findFirst()
                    .ifPresent(part -> warnings.add("'" + row.name + "' does worse than '" + part.name
                            + "', whose policy it could copy, so its search missed the best policy"));
        }
        warnings.addAll(projections.warnings());
        return List.copyOf(warnings);
    }

    /**
     * Returns a row for each strategy: its {@code objective}, {@code casesAverted}, {@code infectionsAverted} and
     * {@code infectionAvertedRatio}; if there are costs, its {@code cost}, {@code costPerCaseAverted} and {@code
     * incrementalRatio}; and its {@code status}. Counts that the model lacks are left out, and NaN means none.
     */
    public ResultTable table() {
        return new ResultTable(
                Lists.map(columns, Column::key),
                Lists.map(rows, row -> Lists.map(columns, column -> column.cell.apply(row))));
    }

    /** Returns the table, the values of the controls that are not in use, and any warnings. */
    @Override
    public String toString() {
        TextTable text = new TextTable().row(Lists.map(columns, Column::heading));
        table().rows().forEach(row -> text.row(Lists.map(row, StrategyTable::brief)));
        return text + "\nwhen not in use: "
                + problem.controls().stream()
                        .map(control -> control.name() + " = "
                                + Numbers.brief(control.isFixed() ? control.lower() : idle(control)))
                        .collect(Collectors.joining(", "))
                + Names.warnings(warnings());
    }

    /** Returns whether a strategy does better than another that could copy it. */
    private boolean beats(Row part, Row whole) {
        return part.policy != null
                && whole.controls.containsAll(part.controls)
                && problem.controls().stream()
                        .filter(control ->
                                whole.controls.contains(control.name()) && !part.controls.contains(control.name()))
                        .allMatch(control -> problem.ownValue(control) == idle(control))
                && !(whole.objective() <= part.objective() + OBJECTIVE_TOLERANCE * Math.abs(part.objective()));
    }

    private double idle(Problem.Control control) {
        return problem.model().parameter(control.name()).value();
    }

    private void add(String key, String heading, ToDoubleFunction<Projection> value) {
        columns.add(new Column(
                key,
                heading,
                row -> row.policy == null && !row.controls.isEmpty()
                        ? Double.NaN
                        : value.applyAsDouble(projections.get(row.name))));
    }

    private static String brief(Object cell) {
        return cell instanceof Double value ? (value.isNaN() ? "-" : Numbers.brief(value)) : cell.toString();
    }
}
