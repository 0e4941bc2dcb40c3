package org.tbdynamics.io.report;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.tbdynamics.control.OptimalityConditions;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/** Typesets Pontryagin's conditions in the order of a paper: the Hamiltonian, the adjoints, and each control. */
final class ControlParts {
    private static final int MAX_ADJOINTS = 40;
    private static final List<String> ADJOINT_LETTERS = List.of("lambda", "psi", "xi", "zeta");

    private final OptimalityConditions conditions;
    private final Model model;
    private final List<String> shown;
    private final Set<String> inUse = new HashSet<>();
    private final Map<String, Expression> renamed = new HashMap<>();

    /** What replaces the LaTeX of each adjoint's name, so that its subscript is its compartment's symbol. */
    private final Map<String, String> subscripted = new HashMap<>();

    private final String hamiltonian;
    private final PopulationTerm population;

    private ControlParts(OptimalityConditions conditions) {
        this.conditions = conditions;
        this.model = conditions.model();
        this.population = new PopulationTerm(conditions);
        this.shown = model.compartments().stream().limit(MAX_ADJOINTS).toList();
        inUse.addAll(conditions.hamiltonian().names());
        shown.forEach(name -> inUse.addAll(conditions.transversality(name).names()));
        inUse.addAll(model.compartments());
        inUse.addAll(model.definitions().keySet());
        model.parameters().forEach(parameter -> inUse.add(parameter.name()));
        model.compartments().forEach(name -> inUse.remove(conditions.adjointName(name)));
        this.hamiltonian = inUse.contains("H") ? "ℋ" : "H";
        ADJOINT_LETTERS.stream()
                .filter(letter -> inUse.stream().noneMatch(name -> symbol(name).startsWith("\\" + letter + "_")))
                .findFirst()
                .ifPresent(letter -> model.compartments().forEach(name -> {
                    renamed.put(conditions.adjointName(name), Expression.named(letter + "_" + name));
                    subscripted.put(symbol(letter + "_" + name), "\\" + letter + "_{" + symbol(name) + "}");
                }));
    }

    static String conditions(OptimalityConditions conditions) {
        ControlParts parts = new ControlParts(conditions);
        return parts.hamiltonian() + parts.adjoints() + Html.join(conditions.controls(), parts::control);
    }

    /** The state equations are written out if each fits a line, and otherwise stand as derivatives. */
    private String hamiltonian() {
        boolean fits =
                shown.stream().allMatch(name -> Abbreviations.letters(model.equation(name)) <= Abbreviations.LINE);
        String terms = Html.join(
                shown,
                name -> fits
                        ? Html.element(
                                "div",
                                "",
                                Html.math(
                                        "{} + " + adjoint(name) + "\\left(" + latex(model.equation(name)) + "\\right)"))
                        : Html.math("{} + " + adjoint(name) + "\\," + rate(symbol(name))) + "<wbr>");
        String rest = shown.size() < model.compartments().size() ? Html.math("{} + \\cdots") : "";
        return Html.paragraph("An optimal policy minimises, at each time, the Hamiltonian")
                + system(Html.equation(Html.math(hamiltonian), math(population.cost()) + terms + rest))
                + (inUse.stream().anyMatch(this::isMultiplier)
                        ? Html.paragraph("Each limit enters with a multiplier η, numbered in the order given. It is"
                                + " never negative, is 0 where the limit does not bind, and is constant for a limit at"
                                + " the end or on a total.")
                        : "")
                + Html.details("The state equations", ModelParts.equations(model));
    }

    private boolean isMultiplier(String name) {
        return name.matches("eta_\\d+_*")
                && !model.definitions().containsKey(name)
                && model.parameters().stream().noneMatch(each -> each.name().equals(name));
    }

    private String adjoints() {
        Function<String, String> atEnd = name -> adjoint(name) + "(t_f)";
        List<String> free =
                Lists.filter(shown, name -> conditions.transversality(name).is(0));
        String priced = Html.join(
                Lists.filter(shown, name -> !free.contains(name)),
                name -> Html.equation(Html.math(atEnd.apply(name)), math(conditions.transversality(name))));
        String zeros = free.isEmpty()
                ? ""
                : Html.equation(
                        Html.math(atEnd.apply(free.get(0))),
                        Html.join(
                                        free.subList(1, free.size()),
                                        name -> Html.math(atEnd.apply(name) + " = {}") + "<wbr>")
                                + Html.math("0"));
        return Html.paragraph("The adjoints follow")
                + adjointEquations()
                + Html.paragraph("and at the final time they meet the transversality conditions")
                + system(priced + zeros)
                + (shown.size() < model.compartments().size()
                        ? Html.why("Only the first " + MAX_ADJOINTS + " of "
                                + model.compartments().size() + " adjoints are shown, to keep the page readable.")
                        : "");
    }

    /** The part that all the equations share is named, if that shortens them. */
    private String adjointEquations() {
        String name = "Q";
        while (inUse.contains(name)) {
            name += "Q";
        }
        Expression shared = Expression.named(name);
        List<Expression> whole = Lists.map(shown, conditions::adjoint);
        List<Expression> split = Lists.map(shown, compartment -> population.adjoint(compartment, shared));
        Expression slope = population.slope();
        boolean shorter = split.stream().anyMatch(each -> each.names().contains(shared.name()))
                && !slope.is(0)
                && size(split) + slope.size() < size(whole);
        List<String> rows = Lists.tabulate(
                shown.size(),
                i -> Html.equation(Html.math(rate(adjoint(shown.get(i)))), math((shorter ? split : whole).get(i))));
        return system(String.join("", rows))
                + (shorter
                        ? Html.paragraph("where the effect through the total population is")
                                + system(Html.equation(
                                        Html.math(shared.toLatex() + " = \\frac{\\partial " + hamiltonian
                                                + "}{\\partial N}"),
                                        math(slope)))
                        : "");
    }

    private static int size(List<Expression> formulas) {
        return formulas.stream().mapToInt(Expression::size).sum();
    }

    private String control(String name) {
        String slope = Html.equation(
                Html.math("\\frac{\\partial " + hamiltonian + "}{\\partial " + symbol(name) + "}"),
                math(conditions.stationarity(name)));
        String opening = "The control " + Html.symbol(name);
        return conditions
                .law(name)
                .map(law -> {
                    String equation = Html.equation(Html.math("{" + symbol(name) + "}^{\\ast}"), math(law));
                    String words = law.operator() == Operator.IF
                            ? " enters linearly, so the sign of its switching function chooses a bound. Singular arcs,"
                                    + " on which that function stays 0, are left out."
                            : " makes this derivative 0 unless a bound holds it. The Hamiltonian is taken to be convex"
                                    + " in it.";
                    return Html.element("p", "", opening + words) + system(slope + equation);
                })
                .orElseGet(() -> Html.element(
                                "p",
                                "",
                                opening + " has no explicit formula here. Between its bounds it makes this derivative"
                                        + " 0, wherever the derivative exists.")
                        + system(slope));
    }

    private String adjoint(String compartment) {
        return latex(Expression.named(conditions.adjointName(compartment)));
    }

    private String math(Expression formula) {
        return formula.size() > Html.MAX_FORMULA_SIZE ? Html.math(formula) : Html.math(latex(formula));
    }

    private String latex(Expression formula) {
        Expression named = formula.substitute(renamed);
        String latex = named.toLatex();
        for (String name : named.names()) {
            latex = latex.replace(symbol(name), subscripted.getOrDefault(symbol(name), symbol(name)));
        }
        return latex;
    }

    private static String symbol(String name) {
        return Expression.named(name).toLatex();
    }

    private static String rate(String latex) {
        return "\\frac{\\mathrm{d}" + latex + "}{\\mathrm{d}t}";
    }

    private static String system(String html) {
        return Html.element("div", "system", html);
    }
}
