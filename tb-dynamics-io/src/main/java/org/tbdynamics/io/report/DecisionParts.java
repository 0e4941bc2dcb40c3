package org.tbdynamics.io.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.tbdynamics.control.StrategyTable;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.Markup;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.scenario.Decision;
import org.tbdynamics.scenario.Effect;
import org.tbdynamics.scenario.Projections;

/** The tables by which one chooses what to do: of strategies, of scenarios, and of the division of a budget. */
final class DecisionParts {
    /** A column whose heading is an abbreviation. */
    private record Ratio(String heading, String meaning) {}

    private static final Map<String, Ratio> RATIOS = Map.of(
            "infectionAvertedRatio", new Ratio("IAR", "the share of the baseline's infections that is averted"),
            "costPerCaseAverted", new Ratio("ACER", "the cost beyond the baseline's for each case averted"),
            "incrementalRatio",
                    new Ratio(
                            "ICER",
                            "the extra cost for each further %s averted, against the next cheaper efficient strategy"));

    /** The headings of the columns whose keys are not plain words. */
    private static final Map<String, String> WORDS = Map.of(
            "yearsOfLifeLost", Effect.YEARS_OF_LIFE_LOST.toString(),
            "yearsLivedWithDisease", Effect.YEARS_LIVED_WITH_DISEASE.toString(),
            "dalys", Effect.DALYS.toString(),
            "costPerDaly", "cost per DALY");

    private DecisionParts() {}

    static String strategies(StrategyTable strategies) {
        ResultTable table = strategies.table();
        String idle = strategies
                .toString()
                .lines()
                .filter(line -> line.startsWith("when not in use"))
                .map(line -> " Controls " + line + ".")
                .collect(Collectors.joining());
        return table(
                        table,
                        DecisionParts::heading,
                        name -> name.equals(strategies.names().get(0))
                                ? Markup.escape(name)
                                : String.join(" + ", Lists.map(List.of(name.split(" \\+ ", -1)), Html::symbol)))
                + Html.text("p", "note", (key(table, "case") + idle).strip())
                + (table.columns().contains("cost") ? plane(strategies.projections()) : "")
                + Html.warnings(strategies.warnings());
    }

    static String projections(Projections projections) {
        ResultTable table = projections.table();
        // Measures outnumber scenarios, so each gets a row. The warnings, in the last column, follow the table.
        int measures = table.columns().size() - 1 - (projections.warnings().isEmpty() ? 0 : 1);
        String html = Html.table(
                "lr",
                Lists.prepend(
                        "scenario", Lists.map(table.rows(), row -> row.get(0).toString())),
                Lists.tabulate(measures, i -> i + 1),
                column -> Lists.prepend(
                        Markup.escape(heading(table.columns().get(column))),
                        Lists.map(table.rows(), row -> cell(row.get(column)))));
        if (table.columns().contains("cost")) {
            html += Html.text("p", "note", key(table, "case"))
                    + Html.attempt(
                            "ranking by cases", () -> ranking(projections.costEffectiveness(Effect.CASES), "case"))
                    + (table.columns().contains("dalys")
                            ? ranking(projections.costEffectiveness(Effect.DALYS), "DALY")
                            : "");
        }
        String text = projections
                .toString()
                .lines()
                .filter(line -> !line.startsWith("warning: "))
                .collect(Collectors.joining("\n"));
        return html
                + Html.details("The period, the shares averted and the flows counted", Html.text("pre", "", text))
                + Html.warnings(projections.warnings());
    }

    static String decision(Decision decision) {
        return Html.paragraph(decision.toString().lines().findFirst().orElseThrow() + ".")
                + ranking(decision.costEffectiveness(), "unit")
                + Html.warnings(decision.warnings());
    }

    private static String ranking(ResultTable table, String unit) {
        return table(table, DecisionParts::heading, Markup::escape)
                + Html.text("p", "note", "From the cheapest up, after any discounting. " + key(table, unit));
    }

    private static String plane(Projections projections) {
        return Html.attempt(
                "cost-effectiveness plane",
                () -> Html.figure(Plot.costEffectiveness(projections).toSvg(), "The cost-effectiveness plane."));
    }

    static String allocation(Allocation.Result result) {
        // What precedes the table names the outcome and any target.
        String text = result.toString();
        String summary = text.substring(0, text.indexOf(result.table().toString()));
        return Html.paragraph(summary.lines().map(line -> line + ".").collect(Collectors.joining(" ")))
                + table(result.table(), UnaryOperator.identity(), Html::symbol)
                + Html.text(
                        "p",
                        "note",
                        "The marginal return is how far the outcome falls for each unit of money added to that"
                                + " programme alone.")
                + Html.warnings(result.warnings());
    }

    static String curve(Allocation.Curve curve) {
        Map<String, Double> programmes = curve.results().get(0).values();
        return table(
                        curve.table(),
                        column -> programmes.containsKey(column) ? Symbols.of(column) : column,
                        Markup::escape)
                + Html.figure(Plot.of(curve).toSvg(), "The best division of each budget.")
                + Html.join(
                        curve.results(),
                        result -> Html.warnings(Lists.map(
                                result.warnings(),
                                warning -> "with a budget of " + Numbers.brief(result.budget()) + ", " + warning)));
    }

    /** Returns a table in which a text in the first column is the name of its row. */
    private static String table(ResultTable table, UnaryOperator<String> heading, Function<String, String> nameHtml) {
        return Html.table(
                Html.alignment(table),
                Lists.map(table.columns(), heading),
                table.rows(),
                row -> Lists.tabulate(
                        row.size(),
                        i -> i == 0 && row.get(0) instanceof String name ? nameHtml.apply(name) : cell(row.get(i))));
    }

    private static String cell(Object cell) {
        if (cell instanceof Double value) {
            return value.isNaN() ? "–" : value.isInfinite() ? (value > 0 ? "∞" : "−∞") : Html.number(value);
        }
        return cell instanceof Boolean met ? Html.badge(met ? "met" : "not met") : Html.badge(cell.toString());
    }

    private static String heading(String column) {
        Ratio ratio = RATIOS.get(column);
        if (ratio != null) {
            return ratio.heading();
        }
        String stem = column.replaceFirst("Averted$", "");
        return WORDS.getOrDefault(stem, stem) + (stem.equals(column) ? "" : " averted");
    }

    private static String key(ResultTable table, String unit) {
        return table.columns().stream()
                .flatMap(column -> Optional.ofNullable(RATIOS.get(column)).stream())
                .map(ratio -> ratio.heading() + " is " + ratio.meaning().replace("%s", unit) + ".")
                .collect(Collectors.joining(" "));
    }
}
