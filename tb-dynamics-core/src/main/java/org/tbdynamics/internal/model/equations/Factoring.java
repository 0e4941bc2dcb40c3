package org.tbdynamics.internal.model.equations;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lists;

/** Writes multiplied-out terms back in the brackets and the derived quantities that their equations were typed with. */
final class Factoring {
    /** Rounds away what arithmetic on typed numbers adds, as in 0.30000000000000004. */
    private static final MathContext TYPED_DIGITS = new MathContext(12);

    private record Bracket(Expression typed, Terms terms) {}

    private final Symbols symbols;
    private final Expansion expansion;
    private final Map<String, List<Bracket>> brackets = new LinkedHashMap<>();

    Factoring(Symbols symbols, Expansion expansion, Map<String, Expression> equations) {
        this.symbols = symbols;
        this.expansion = expansion;
        equations.forEach((name, equation) -> brackets.put(name, bracketsOf(equation)));
    }

    /** Writes terms that come from the equations at the ends of a flow. */
    Expression write(Terms terms, @Nullable String from, @Nullable String to) {
        List<Bracket> candidates = Stream.of(from, to)
                .flatMap(end -> brackets.getOrDefault(end, List.of()).stream())
                .sorted(Comparator.comparingInt((Bracket bracket) -> -bracket.terms.size())
                        .thenComparingInt(bracket -> bracket.typed.size()))
                .toList();
        List<Expression> factors = new ArrayList<>();
        Terms left = terms;
        for (Bracket bracket : candidates) {
            Optional<Terms> quotient = left.dividedBy(bracket.terms)
                    .filter(result -> result.groups().stream().allMatch(Terms::leadsWithPlus));
            if (quotient.isPresent()
                    && (bracket.terms.size() == 1 || quotient.get().size() < left.size())) {
                factors.add(bracket.typed);
                left = quotient.get();
            }
        }
        Terms common = left.commonFactor();
        factors.addAll(0, factorsOf(common));
        factors.add(sum(left.dividedBy(common).orElseThrow()));
        return product(factors);
    }

    /** Multiplies in the order that papers use: coefficients, then the state, then divisors. */
    private Expression product(List<Expression> factors) {
        List<Expression> sorted = new ArrayList<>(factors);
        sorted.sort(Comparator.comparing((Expression factor) -> factor.operator() == Operator.RECIPROCAL)
                .thenComparing(symbols::isOnState)
                .thenComparing(factor -> !isForce(factor)));
        return Expression.of(Operator.PRODUCT, sorted);
    }

    private boolean isForce(Expression factor) {
        return factor.operator() == Operator.NAME
                && symbols.isOnState(factor)
                && !symbols.isCompartment(factor)
                && !expansion.isPopulation(factor);
    }

    private Expression sum(Terms terms) {
        List<Terms> each = new ArrayList<>(terms.each());
        each.sort(Comparator.comparing(term -> !term.isPlus()));
        return Expression.of(
                Operator.SUM,
                Lists.map(
                        each,
                        term -> term.isPlus()
                                ? product(factorsOf(term))
                                : product(factorsOf(term.negate())).negate()));
    }

    private static List<Expression> factorsOf(Terms term) {
        double number = term.number();
        double typed = Double.isFinite(number)
                ? new BigDecimal(number).round(TYPED_DIGITS).doubleValue()
                : number;
        List<Expression> factors = new ArrayList<>();
        factors.add(Expression.of(Math.abs(typed - number) <= Terms.ROUNDING * Math.abs(number) ? typed : number));
        term.powers().forEach((base, exponent) -> {
            Expression power = base.pow(Expression.of(Math.abs(exponent)));
            factors.add(exponent > 0 ? power : Expression.of(Operator.RECIPROCAL, List.of(power)));
        });
        return factors;
    }

    /** Returns the derived quantities that an equation names, and the sums that it multiplies by. */
    private List<Bracket> bracketsOf(Expression equation) {
        List<Bracket> found = new ArrayList<>();
        equation.fold((node, done) -> {
            if (node.operator() == Operator.NAME && symbols.definitions().containsKey(node.name())) {
                found.add(new Bracket(node, expansion.of(node)));
            } else if (node.operator() == Operator.PRODUCT) {
                node.operands().stream()
                        .filter(factor -> factor.operator() == Operator.SUM)
                        .forEach(factor -> found.add(new Bracket(factor, expansion.of(factor))));
            }
            return true;
        });
        Expression everyone = symbols.definitions().get(ResolvedModel.POPULATION);
        if (everyone != null && everyone.operator() == Operator.SUM) {
            found.add(new Bracket(Expression.named(ResolvedModel.POPULATION), Terms.expand(everyone, part -> part)));
        }
        // A derived quantity that is a number, or another name for one thing, would be a factor of too much.
        found.removeIf(bracket -> bracket.terms.isZero()
                || (bracket.terms.size() == 1 && bracket.terms.powers().size() < 2));
        return found.stream().distinct().toList();
    }
}
