package org.tbdynamics.internal.stability.proof;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.stability.certificate.LyapunovFunction;
import org.tbdynamics.internal.util.Lists;

/** Writes out a Lyapunov function in numbers: as exact expressions with g expanded, and rounded, in text and LaTeX. */
public final class CertificatePrinter {
    /** A factor times g of an argument, or times the argument itself. */
    private record Piece(double factor, Expression argument, boolean volterra) {}

    private final List<String> names;
    private final double[] equilibrium;

    private CertificatePrinter(List<String> names, double[] equilibrium) {
        this.names = names;
        this.equilibrium = equilibrium;
    }

    /** Returns a function for an equilibrium as a user sees it. Its text has one term on each line. */
    public static Lyapunov describe(List<String> compartments, double[] equilibrium, LyapunovFunction function) {
        CertificatePrinter printer = new CertificatePrinter(compartments, equilibrium);
        Map<String, Expression> weights = new LinkedHashMap<>();
        function.weights()
                .forEach((form, weight) ->
                        weights.put(form.toExpression(compartments).toString(), Expression.of(weight)));
        List<List<Piece>> value =
                Lists.map(function.weights().entrySet(), weight -> printer.weight(weight.getKey(), weight.getValue()));
        List<List<Piece>> derivative = Lists.map(function.terms(), printer::term);
        List<MathText> display = new ArrayList<>(List.of(
                new MathText("V = " + sum(value, false, "\n  "), "V = " + sum(value, true, " ")),
                new MathText(
                        "dV/dt = " + sum(derivative, false, "\n        "), "\\dot V = " + sum(derivative, true, " "))));
        if (value.stream().anyMatch(group -> group.get(0).volterra())) {
            display.add(new MathText("where g(m) = m - 1 - ln m", "g(m) = m - 1 - \\ln m"));
        }
        return new Lyapunov(weights, exact(value), exact(derivative), List.copyOf(display));
    }

    private static String sum(List<List<Piece>> groups, boolean latex, String between) {
        return String.join(between, lines(groups, latex)).replaceFirst("^\\+ ", "");
    }

    private static Expression exact(List<List<Piece>> groups) {
        List<Expression> terms = new ArrayList<>();
        groups.stream().flatMap(List::stream).forEach(piece -> {
            Expression m = piece.argument;
            Expression g = m.minus(Expression.ONE).minus(Expression.of(Operator.LOG, List.of(m)));
            terms.add(Expression.of(piece.factor).times(piece.volterra ? g : m));
        });
        return Expression.of(Operator.SUM, terms);
    }

    /** Returns one signed line for each group. */
    private static List<String> lines(List<List<Piece>> groups, boolean latex) {
        return Lists.map(groups, group -> {
            String terms = group.stream().map(piece -> write(piece, latex)).collect(Collectors.joining(" - "));
            return (group.get(0).factor < 0 ? "- " : "+ ")
                    + (group.size() == 1 ? terms : latex ? "\\left(" + terms + "\\right)" : "(" + terms + ")");
        });
    }

    private List<Piece> weight(AffineForm form, double weight) {
        return List.of(
                form.at(equilibrium) > 0
                        ? volterra(weight * form.at(equilibrium), Map.of(form, 1.0))
                        : new Piece(weight, form.toExpression(names), false));
    }

    /** Returns a term of the derivative, with its minus sign. */
    private List<Piece> term(LyapunovFunction.Term term) {
        if (term instanceof LyapunovFunction.Capped capped) {
            AffineForm x = AffineForm.of(capped.compartment());
            return List.of(
                    volterra(-term.coefficient() * capped.ratio(), Map.of(x, -1.0)),
                    volterra(term.coefficient(), Map.of(x, 1.0)));
        }
        return List.of(
                term instanceof LyapunovFunction.Volterra volterra
                        ? volterra(-term.coefficient(), volterra.powers())
                        : new Piece(-term.coefficient(), product(term.powers()), false));
    }

    private Piece volterra(double factor, Map<AffineForm, Double> powers) {
        double value = AffineForm.product(powers, equilibrium);
        boolean divide = powers.values().stream().allMatch(power -> power > 0);
        return new Piece(
                factor,
                divide
                        ? product(powers).dividedBy(Expression.of(value))
                        : Expression.of(1 / value).times(product(powers)),
                true);
    }

    private Expression product(Map<AffineForm, Double> powers) {
        List<Expression> factors = new ArrayList<>();
        powers.forEach((form, power) -> {
            Expression raised = form.toExpression(names).pow(Expression.of(Math.abs(power)));
            factors.add(power > 0 ? raised : Expression.of(Operator.RECIPROCAL, List.of(raised)));
        });
        return Expression.of(Operator.PRODUCT, factors);
    }

    private static String write(Piece piece, boolean latex) {
        Function<Expression, String> print = part -> latex
                ? MathText.rounded(part).toLatex()
                : MathText.rounded(part).toString();
        Expression factor = Expression.of(Math.abs(piece.factor));
        if (!piece.volterra) {
            return print.apply(factor.times(piece.argument));
        }
        return print.apply(factor)
                + (latex ? " \\, g\\left(" : " * g(")
                + print.apply(piece.argument)
                + (latex ? "\\right)" : ")");
    }
}
