package org.tbdynamics.io.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.io.internal.Markup;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.io.internal.ZeroElasticities;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.model.SymbolicMatrix;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.reproduction.Route;
import org.tbdynamics.reproduction.Strain;

/** The parts of a page that are about R0. */
final class ThresholdParts {
    private static final int MAX_MATRIX_SIZE = 8;
    static final int MAX_IN_FORMULA = 20;
    private static final int MAX_ROUTES = 12;

    private ThresholdParts() {}

    static String r0(NextGeneration generation) {
        if (generation.period().isPresent()) {
            return PeriodicParts.r0(generation, generation.period().getAsDouble());
        }
        if (generation.isInProportions()) {
            return GrowthParts.threshold(generation) + Html.warnings(generation.warnings());
        }
        double r0 = generation.r0();
        List<Strain> strains = generation.strains();
        int infected = generation.infectedCompartments().size();

        StringBuilder html = new StringBuilder();
        if (infected > MAX_IN_FORMULA) {
            html.append(plain(r0))
                    .append(Html.why("The formula, routes and matrices are left out: with " + infected
                            + " infected compartments they would be too long to read. A page shows them for up to "
                            + MAX_IN_FORMULA + "."));
        } else if (!generation.formula().exists()) {
            html.append(plain(r0)).append(Html.why("No formula: " + generation.formula() + "."));
        } else {
            Expression formula = generation.formula().expression();
            Model model = generation.diseaseFreeState().model();
            Abbreviations sums = abbreviations(model, "Q");
            html.append(Html.element(
                    "div",
                    "system key",
                    formula("R_0", formula, sums) + Html.equation("", Html.element("strong", "", Html.number(r0)))));
            html.append(sums.definitions());
            if (formula.names().stream()
                    .anyMatch(name -> model.compartments().contains(name) || name.equals(ResolvedModel.POPULATION))) {
                html.append(Html.paragraph("A compartment in the formula, or N, stands for its disease-free value."));
            }
        }
        html.append(Html.element(
                "p",
                "",
                "A small outbreak " + (r0 > 1 ? "grows" : r0 < 1 ? "dies out" : "changes") + " at the exponential rate "
                        + Html.number(Math.abs(generation.growthRate())) + ". The infected compartments are "
                        + Markup.escape(Names.list(generation.infectedCompartments().stream()
                                .map(Symbols::of)
                                .toList()))
                        + "."));
        html.append(GrowthParts.of(generation)).append(Html.warnings(generation.warnings()));
        if (strains.size() > 1) {
            html.append(Html.table(
                    "lr",
                    List.of("Strain through", "R₀"),
                    strains,
                    strain -> List.of(
                            Markup.escape(Names.list(strain.compartments().stream()
                                    .map(Symbols::of)
                                    .toList())),
                            Html.number(strain.r0()))));
            html.append(Html.attempt("invasion numbers", () -> InvasionParts.invasions(generation)));
        }
        if (infected > MAX_IN_FORMULA) {
            return html.toString();
        }
        return html
                + Html.attempt("parts of R₀", () -> routes(generation))
                + Html.attempt("matrices", () -> matrices(generation));
    }

    static Abbreviations abbreviations(Model model, String letter) {
        return new Abbreviations(
                Stream.of(
                                model.compartments(),
                                model.definitions().keySet(),
                                model.parameters().stream().map(Parameter::name).toList())
                        .flatMap(Collection::stream)
                        .toList(),
                letter);
    }

    /** The largest of several strains' formulas is written as a list of them, which fits the page. */
    static String formula(String symbol, Expression formula, Abbreviations sums) {
        if (formula.operator() != Operator.MAX) {
            return Html.equation(Html.math(symbol), Html.math(sums.shorten(formula)));
        }
        List<Expression> strains = new ArrayList<>();
        Deque<Expression> waiting = new ArrayDeque<>(List.of(formula));
        while (!waiting.isEmpty()) {
            Expression next = waiting.pop();
            if (next.operator() == Operator.MAX) {
                waiting.push(next.operands().get(1));
                waiting.push(next.operands().get(0));
            } else {
                strains.add(next);
            }
        }
        List<String> names = IntStream.rangeClosed(1, strains.size())
                .mapToObj(i -> "{" + symbol + "}^{(" + i + ")}")
                .toList();
        return IntStream.range(0, strains.size())
                        .mapToObj(i -> Html.equation(Html.math(names.get(i)), Html.math(sums.shorten(strains.get(i)))))
                        .collect(Collectors.joining())
                + Html.equation(Html.math(symbol), Html.math("\\max\\left(" + String.join(", ", names) + "\\right)"));
    }

    static String plain(double r0) {
        return Html.element(
                "div", "system key", Html.equation(Html.math("R_0"), Html.element("strong", "", Html.number(r0))));
    }

    private static String routes(NextGeneration generation) {
        List<Route> routes = generation.routes().stream()
                .sorted(Comparator.comparingDouble(route -> -route.contribution()))
                .toList();
        if (routes.size() < 2 || generation.r0() == 0) {
            return "";
        }
        return Html.text(
                        "h3",
                        "",
                        generation.strains().size() > 1 ? "Routes of the leading strain" : "Routes of infection")
                + Html.table(
                        "llllrl",
                        List.of("Flow", "From", "Into", "Infected by", "Part of R₀", "Share"),
                        routes.stream().limit(MAX_ROUTES).toList(),
                        route -> {
                            String percentage =
                                    String.format(Locale.ROOT, "%.1f", 100 * route.contribution() / generation.r0());
                            return List.of(
                                    Markup.escape(route.flow()),
                                    Html.symbol(route.from()),
                                    Html.symbol(route.to()),
                                    Html.symbol(route.source()),
                                    Html.number(route.contribution()),
                                    "<span class=\"share\"><span style=\"width:" + percentage + "%\"></span></span>"
                                            + percentage + "%");
                        })
                + (routes.size() > MAX_ROUTES
                        ? Html.why("These are the " + MAX_ROUTES + " largest of " + routes.size() + " routes.")
                        : "");
    }

    private static String matrices(NextGeneration generation) {
        List<String> infected = generation.infectedCompartments();
        if (infected.size() > MAX_MATRIX_SIZE) {
            return Html.why("F and V are left out: a page has room for " + MAX_MATRIX_SIZE + " rows, not "
                    + infected.size() + ".");
        }
        return Html.details(
                "The matrices F and V",
                Html.paragraph("R₀ is the spectral radius of F V⁻¹ at the disease-free state. Rows and columns "
                                + "follow the infected compartments.")
                        + Html.element(
                                "div",
                                "system matrices",
                                matrix("F", generation.symbolicF()) + matrix("V", generation.symbolicV())));
    }

    /** A matrix that is too wide is listed by its entries that are not zero. */
    private static String matrix(String symbol, SymbolicMatrix matrix) {
        int width = matrix.columns().stream()
                .mapToInt(column -> matrix.rows().stream()
                        .mapToInt(row -> Abbreviations.letters(matrix.get(row, column)))
                        .max()
                        .orElse(0))
                .sum();
        if (width <= Abbreviations.LINE) {
            return Html.equation(Html.math(symbol), Html.math(matrix.toLatex()));
        }
        return Html.join(
                matrix.rows(),
                row -> Html.join(
                        matrix.columns(),
                        column -> matrix.get(row, column).is(0)
                                ? ""
                                : Html.equation(
                                        Html.math(symbol + "("
                                                + Expression.named(row).toLatex() + ","
                                                + Expression.named(column).toLatex() + ")"),
                                        Html.math(matrix.get(row, column)))));
    }

    static String elasticities(NextGeneration generation) {
        Map<String, Double> values = generation.elasticities();
        Map<String, Double> acting = new LinkedHashMap<>(values);
        acting.values().removeIf(ZeroElasticities::isZero);
        String zeros = ZeroElasticities.of(generation, values).sentences(Symbols::of, "R₀").stream()
                .map(sentence -> " " + sentence)
                .collect(Collectors.joining());
        if (acting.isEmpty()) {
            return Html.why("No parameter has an elasticity other than 0." + zeros);
        }
        return Html.figure(
                        Plot.elasticities(acting).toSvg(),
                        "The change in R₀, in per cent, when a parameter rises by 1%."
                                + (generation.period().isEmpty()
                                                && generation.strains().size() > 1
                                        ? " Only the leading strain counts."
                                        : "")
                                + zeros)
                + Html.details("The values", table(values));
    }

    static String table(Map<String, Double> elasticities) {
        return Html.table(
                "llr",
                List.of("Symbol", "Name", "Elasticity"),
                elasticities.entrySet().stream()
                        .sorted(Comparator.comparingDouble(each -> -Math.abs(each.getValue())))
                        .toList(),
                row -> List.of(
                        Html.symbol(row.getKey()), Html.text("code", "", row.getKey()), Html.number(row.getValue())));
    }
}
