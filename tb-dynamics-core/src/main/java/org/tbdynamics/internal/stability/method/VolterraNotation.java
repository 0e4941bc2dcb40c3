package org.tbdynamics.internal.stability.method;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.TransmissionForm;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Cap;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Gap;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Saturation;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Term;
import org.tbdynamics.internal.stability.proof.Lyapunov;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.symbolic.FormulaSimplifier;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/** Writes V and dV/dt from a certificate: in formulas for all parameters, and in numbers at given values. */
final class VolterraNotation {
    /** A factor times g of an argument, or times the argument itself. */
    private record Piece(Expression factor, Expression argument, boolean volterra) {}

    private final TransmissionForm form;
    private final ExactModel exact;
    private final VolterraCertificate certificate;
    private final double unit;

    /** The equilibrium by its starred names. It is empty for all parameters. */
    private final Map<String, Double> values;

    private final BitSet empty;
    private final FormulaSimplifier simplifier = new FormulaSimplifier();
    private final Map<String, Expression> weights = new LinkedHashMap<>();
    private final List<List<Piece>> function;
    private final List<List<Piece>> derivative;

    VolterraNotation(Problem problem, TransmissionForm form, VolterraCertificate certificate, double unit) {
        this.form = form;
        this.exact = form.exact();
        this.certificate = certificate;
        this.unit = unit;
        this.values = equilibrium(problem);
        this.empty = Indexing.setOf(
                form.size(), i -> inNumbers() && problem.equilibrium().state()[i] == 0);
        certificate
                .weights()
                .forEach((name, weight) ->
                        weights.put(name, inNumbers() ? Expression.of(weight.evaluate(values) / unit) : tidy(weight)));
        this.function = functionParts();
        this.derivative = derivativeParts();
    }

    /** Returns the largest weight at given values, and 1 for all parameters. */
    static double unit(Problem problem, VolterraCertificate certificate) {
        Map<String, Double> values = equilibrium(problem);
        return certificate.weights().values().stream()
                .mapToDouble(weight -> values.isEmpty() ? 1 : weight.evaluate(values))
                .max()
                .orElse(1);
    }

    boolean inNumbers() {
        return !values.isEmpty();
    }

    /** Returns a short form of a formula, or the formula itself if that is too much work. */
    Expression tidy(Expression formula) {
        try {
            return simplifier.tidy(formula);
        } catch (Budget.Exhausted e) {
            return formula;
        }
    }

    /** Returns the equations that define the weights. */
    List<MathText> weights() {
        return Lists.map(
                weights.entrySet(),
                weight -> MathText.of(
                        "{} = {}", Expression.named(certificate.prefix() + weight.getKey()), weight.getValue()));
    }

    /** Returns the equation for V, whose text has a separator between the terms. */
    MathText function(String separator) {
        return equation(MathText.of(symbol()), false, function, separator);
    }

    MathText derivative(String separator) {
        return equation(rate(), true, derivative, separator);
    }

    /** Returns the symbol for dV/dt. */
    MathText rate() {
        return new MathText("d" + symbol() + "/dt", "\\dot " + symbol());
    }

    /** A theorem for a model that has a V of its own, as for the vaccinated, calls the function otherwise. */
    private String symbol() {
        return Stream.of("V", "L", "U", "H")
                .filter(name -> inNumbers() || !exact.structure().vocabulary().knows(name))
                .findFirst()
                .orElse("V");
    }

    /** Returns each coefficient of -dV/dt whose sign does not follow from those of the weights. */
    List<MathText> differences() {
        Signs signs = form.signs(certificate.assumptions());
        for (String name : weights.keySet()) {
            signs = signs.assumingNonNegative(exact.algebra().variable(certificate.prefix() + name));
        }
        Signs plain = signs;
        return certificate.terms().stream()
                .map(Term::coefficient)
                .filter(coefficient -> !plain.isNonNegative(exact.of(coefficient)))
                .map(coefficient -> {
                    Ratio value = exact.of(certificate.expand(coefficient));
                    return plain.isNonNegative(value)
                            ? MathText.of("{} = {} >= 0", tidy(coefficient), tidy(value.toExpression()))
                            : MathText.of("{} >= 0", tidy(coefficient));
                })
                .toList();
    }

    Lyapunov lyapunov() {
        List<MathText> display = new ArrayList<>(List.of(function("\n  "), derivative("\n        ")));
        display.add(new MathText("where g(m) = m - 1 - ln m", "g(m) = m - 1 - \\ln m"));
        display.addAll(inNumbers() ? List.of() : weights());
        return new Lyapunov(
                weights, expression(function), expression(derivative).negate(), List.copyOf(display));
    }

    private static Map<String, Double> equilibrium(Problem problem) {
        Map<String, Double> values = new HashMap<>();
        List<String> names = problem.model().compartments();
        for (int i = 0; i < names.size() && !problem.forAllParameters(); i++) {
            values.put(
                    names.get(i) + TransmissionForm.STAR, problem.equilibrium().state()[i]);
        }
        return values;
    }

    private List<List<Piece>> functionParts() {
        return Lists.map(
                weights.keySet(),
                name -> List.of(gap(
                        exact.algebra().variable(certificate.prefix() + name),
                        exact.algebra().variable(name))));
    }

    /** Returns the terms of -dV/dt, each a piece or the difference of two. */
    private List<List<Piece>> derivativeParts() {
        List<List<Piece>> parts = new ArrayList<>();
        for (Term term : certificate.terms()) {
            Ratio k = exact.of(term.coefficient());
            if (term instanceof Gap gap) {
                parts.add(List.of(gap(k, exact.of(gap.monomial()))));
            } else if (term instanceof Saturation saturation) {
                Ratio damping = exact.of(saturation.damping());
                Ratio exposure =
                        form.exposure(exact.structure().vocabulary().requireCompartment(saturation.host()), damping);
                parts.add(List.of(gap(k.times(form.star(damping, empty)), exposure), gap(k, exposure.times(damping))));
            } else if (term instanceof Cap cap) {
                Ratio x = exact.algebra().variable(cap.compartment());
                Ratio star = form.star(x, empty);
                parts.add(List.of(
                        gap(k.times(exact.of(Expression.of(cap.ratio()))).times(star), x.pow(-1)),
                        gap(k.dividedBy(star), x)));
            }
        }
        return parts;
    }

    private Piece gap(Ratio coefficient, Ratio monomial) {
        Ratio star = form.star(monomial, empty);
        if (!inNumbers()) {
            return new Piece(
                    tidy(coefficient.times(star).toExpression()),
                    monomial.dividedBy(star).toExpression(),
                    true);
        }
        double factor = certificate.expand(coefficient.toExpression()).evaluate(values) / unit;
        Expression product = Expression.ONE;
        for (Map.Entry<Polynomial, Integer> entry : monomial.factors().entrySet()) {
            Expression raised = inDecimals(entry.getKey()).pow(Expression.of(Math.abs(entry.getValue())));
            product = entry.getValue() > 0 ? product.times(raised) : product.dividedBy(raised);
        }
        Map<String, Double> state = new HashMap<>();
        for (int i = 0; i < form.size(); i++) {
            state.put(form.name(i), values.getOrDefault(form.name(i) + TransmissionForm.STAR, 0.0));
        }
        if (star.isZero()) {
            state.replaceAll((name, value) -> 1.0);
            double scale = monomial.toExpression().evaluate(state) / product.evaluate(state);
            return new Piece(Expression.of(factor * scale), product, false);
        }
        double value = product.evaluate(state);
        return new Piece(
                Expression.of(factor * star.toExpression().evaluate(values)),
                TransmissionForm.divisors(monomial).isEmpty()
                        ? product.dividedBy(Expression.of(value))
                        : Expression.of(1 / value).times(product),
                true);
    }

    /** Writes a polynomial in numbers, with its first coefficient scaled to 1. */
    private Expression inDecimals(Polynomial polynomial) {
        Algebra algebra = exact.algebra();
        BigInteger first = polynomial.terms().values().iterator().next().abs();
        return Expression.of(
                Operator.SUM,
                Lists.map(
                        polynomial.terms().entrySet(),
                        term -> Expression.of(Rationals.toDouble(new BigFraction(term.getValue(), first)))
                                .times(algebra.of(Polynomial.of(BigInteger.ONE, term.getKey()))
                                        .toExpression())));
    }

    private Expression expression(List<List<Piece>> parts) {
        Map<String, Expression> named = new HashMap<>();
        weights.forEach((name, weight) -> named.put(certificate.prefix() + name, weight));
        List<Expression> terms = new ArrayList<>();
        for (List<Piece> part : parts) {
            for (int k = 0; k < part.size(); k++) {
                Piece piece = part.get(k);
                Expression m = piece.argument;
                Expression g = m.minus(Expression.ONE).minus(Expression.of(Operator.LOG, List.of(m)));
                Expression term = piece.factor.substitute(named).times(piece.volterra ? g : m);
                terms.add(k == 0 ? term : term.negate());
            }
        }
        return Expression.of(Operator.SUM, terms);
    }

    private MathText equation(MathText left, boolean negative, List<List<Piece>> parts, String separator) {
        List<MathText> terms = Lists.map(parts, part -> {
            MathText term = part.size() == 1
                    ? write(part.get(0))
                    : part.get(0).volterra && part.get(0).factor.equals(part.get(1).factor)
                            ? MathText.of(
                                    "{} * (g({}) - g({}))",
                                    factor(part.get(0)),
                                    show(part.get(0).argument),
                                    show(part.get(1).argument))
                            : MathText.of("({} - {})", write(part.get(0)), write(part.get(1)));
            return MathText.of(negative ? "- {}" : "+ {}", term);
        });
        String text = terms.stream().map(MathText::text).collect(Collectors.joining(separator));
        String latex = terms.stream().map(MathText::latex).collect(Collectors.joining(" "));
        return MathText.of(
                "{} = {}", left, new MathText(text.replaceFirst("^\\+ ", ""), latex.replaceFirst("^\\+ ", "")));
    }

    private MathText write(Piece piece) {
        if (!piece.volterra) {
            return MathText.brief(piece.factor.times(piece.argument));
        }
        return MathText.of("{} * g({})", factor(piece), show(piece.argument));
    }

    private MathText factor(Piece piece) {
        return MathText.of(piece.factor.operator() == Operator.SUM ? "({})" : "{}", show(piece.factor));
    }

    private MathText show(Expression expression) {
        return inNumbers() ? MathText.brief(expression) : MathText.of(expression);
    }
}
