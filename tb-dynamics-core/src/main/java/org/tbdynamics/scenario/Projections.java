package org.tbdynamics.scenario;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.internal.util.text.TextTable;
import org.tbdynamics.model.ResultTable;

/** The result of a {@link Comparison}: the baseline, then each scenario. Immutable. */
public final class Projections {
    static final String BASELINE = "baseline";

    private final Comparison comparison;
    private final List<Projection> all;
    private final List<Target> targets;
    private final boolean costed;

    Projections(Comparison comparison, List<Projection> all, List<Target> targets) {
        this.comparison = comparison;
        this.all = all;
        this.targets = targets;
        this.costed = !comparison.costing.rates().isEmpty()
                || all.stream().anyMatch(projection -> !projection.scenario.costs.isEmpty());
        // A cost or a target that cannot be evaluated throws now, and not when the table is printed.
        all.stream().filter(any -> costed).forEach(Projection::costPerCaseAverted);
        all.forEach(projection -> targets.forEach(projection::meets));
        all.forEach(projection -> years().forEach(projection::discounted));
    }

    /** Returns the baseline, then the scenarios in the order given. */
    public List<Projection> all() {
        return all;
    }

    /** Returns the unchanged model's projection. */
    public Projection baseline() {
        return all.get(0);
    }

    /**
     * Returns a scenario's projection.
     *
     * @throws TbDynamicsException if no scenario has that name
     */
    public Projection get(String name) {
        List<String> names = all.stream().map(Projection::name).toList();
        return all.get(Require.indexOf("scenario", name, names));
    }

    /**
     * Returns the strategies, the baseline among them, from the cheapest up.
     *
     * @throws TbDynamicsException if the comparison has no costs
     */
    public List<Standing> costEffectiveness() {
        return standings(Effect.CASES);
    }

    /**
     * Returns the strategies from the cheapest up, ranked by any effect: the discounted cost, the discounted effect
     * averted, the {@link Standing.Status}, and the incremental ratio or NaN.
     *
     * @throws TbDynamicsException if the comparison has no costs, or the effect lacks its flows or weights
     */
    public ResultTable costEffectiveness(Effect effect) {
        return Standing.table(
                effect, Lists.map(all, Projection::name), costs(), losses(effect), comparison.costing.resolution());
    }

    /**
     * Returns the doubts about the counts whose flows were not named with {@link Comparison#counting}: that they skip a
     * compartment with deaths from the disease, or mix several diseases. It also notes costs and weights that take the
     * common value of a parameter that differs by stratum, and weights in a model whose time is not in years.
     */
    public List<String> warnings() {
        return all.stream()
                .flatMap(projection -> projection.warnings().stream())
                .distinct()
                .toList();
    }

    /**
     * Returns a row for each scenario: each count and the number averted, the same for any years of life lost and lived
     * with disease, which are discounted, any cost, and whether each target is met. If there are {@link #warnings}, a
     * last column holds them.
     */
    public ResultTable table() {
        Map<String, Function<Projection, Object>> columns = new LinkedHashMap<>();
        columns.put("scenario", Projection::name);
        for (Count count : counts()) {
            columns.put(count.toString(), projection -> projection.total(count));
            columns.put(count + "Averted", projection -> projection.averted(count));
        }
        for (Effect effect : years()) {
            columns.put(effect.heading(), projection -> projection.discounted(effect));
            columns.put(effect.heading() + "Averted", projection -> projection.discountedAverted(effect));
        }
        if (costed) {
            columns.put("cost", Projection::cost);
            columns.put(
                    "costPerCaseAverted",
                    projection -> projection.costPerCaseAverted().orElse(Double.NaN));
            if (years().contains(Effect.DALYS)) {
                columns.put(
                        "costPerDalyAverted",
                        projection -> projection.costPerAverted(Effect.DALYS).orElse(Double.NaN));
            }
        }
        targets.forEach(target -> columns.put(target.toString(), projection -> projection.meets(target)));
        String warnings = String.join(". ", warnings());
        if (!warnings.isEmpty()) {
            columns.put("warnings", any -> warnings);
        }
        return new ResultTable(
                List.copyOf(columns.keySet()),
                Lists.map(
                        all,
                        projection -> columns.values().stream()
                                .map(cell -> cell.apply(projection))
                                .toList()));
    }

    /** Returns a table with a column for each scenario, the flows that were counted, and any warnings. */
    @Override
    public String toString() {
        CountedFlows tally = new CountedFlows(comparison.model, comparison.named);
        List<Count> counts = counts();
        TextTable table = new TextTable();
        BiConsumer<String, Function<Projection, String>> row = (label, cell) ->
                table.row(Lists.prepend(label, all.stream().map(cell).toList()));
        row.accept(
                Numbers.brief(comparison.counted()) + " to " + Numbers.brief(comparison.horizon.until()),
                Projection::name);
        for (Count count : counts) {
            row.accept(count.toString(), projection -> Numbers.brief(projection.total(count)));
            row.accept(
                    "  averted",
                    projection -> projection.equals(baseline()) || !(baseline().total(count) > 0)
                            ? ""
                            : String.format(Locale.ROOT, "%.1f%%", 100 * projection.shareAverted(count)));
        }
        for (Effect effect : years()) {
            double whole = baseline().discounted(effect);
            row.accept(
                    effect + (comparison.costing.discount() > 0 ? ", discounted" : ""),
                    projection -> Numbers.brief(projection.discounted(effect)));
            row.accept(
                    "  averted",
                    projection -> projection.equals(baseline()) || !(whole > 0)
                            ? ""
                            : String.format(Locale.ROOT, "%.1f%%", 100 * projection.discountedAverted(effect) / whole));
        }
        int lastYear = (int) Math.floor(comparison.horizon.until()) - 1;
        if (counts.contains(Count.CASES) && lastYear >= comparison.horizon.from()) {
            row.accept("cases per 100,000 in " + lastYear, projection -> Numbers.brief(projection.incidence(lastYear)));
        }
        targets.forEach(target -> row.accept(target.toString(), projection -> progress(projection, target)));
        if (costed) {
            row.accept("cost", projection -> Numbers.brief(projection.cost()));
            ratios(row, Effect.CASES, "case");
            if (years().contains(Effect.DALYS)) {
                ratios(row, Effect.DALYS, "DALY");
            }
        }
        return table + "\n"
                + counts.stream()
                        .map(count -> count + ": " + Names.list(tally.describe(count)))
                        .collect(Collectors.joining("; "))
                + Names.warnings(warnings());
    }

    private void ratios(BiConsumer<String, Function<Projection, String>> row, Effect effect, String unit) {
        Map<String, Standing> standings =
                standings(effect).stream().collect(Collectors.toMap(Standing::name, standing -> standing));
        row.accept("  per " + unit + " averted", projection -> brief(projection.costPerAverted(effect), ""));
        row.accept("  incremental ratio", projection -> {
            Standing standing = Objects.requireNonNull(standings.get(projection.name()));
            return brief(
                    standing.incrementalRatio(),
                    standing.status() == Standing.Status.EFFICIENT
                            ? "cheapest"
                            : standing.status().toString());
        });
    }

    private List<Standing> standings(Effect effect) {
        return Standing.rank(
                Lists.map(all, Projection::name), costs(), losses(effect), comparison.costing.resolution());
    }

    private double[] costs() {
        if (!costed) {
            throw Exceptions.notApplicable("the comparison has no costs; add them to it or to its scenarios");
        }
        return NumberArrays.map(all, Projection::cost);
    }

    private double[] losses(Effect effect) {
        return NumberArrays.map(all, projection -> projection.discounted(effect));
    }

    private List<Effect> years() {
        return comparison.costing.weights().effects();
    }

    private List<Count> counts() {
        return Arrays.stream(Count.values())
                .filter(new CountedFlows(comparison.model, comparison.named)::has)
                .toList();
    }

    private static String progress(Projection projection, Target target) {
        OptionalInt year = projection.firstYear(target);
        return year.isEmpty()
                ? "not met"
                : (projection.meets(target) ? "met in " : year.getAsInt() > target.year() ? "late, in " : "lost after ")
                        + year.getAsInt();
    }

    private static String brief(OptionalDouble value, String otherwise) {
        return value.isPresent() ? Numbers.brief(value.getAsDouble()) : otherwise;
    }
}
