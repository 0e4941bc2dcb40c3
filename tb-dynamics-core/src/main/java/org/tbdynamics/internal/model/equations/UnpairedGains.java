package org.tbdynamics.internal.model.equations;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lists;

/**
 * Takes out of the equations the gains that rightly have no loss, before their terms can be paired with others by
 * mistake. Each becomes an inflow.
 */
final class UnpairedGains {
    /** A gain such as {@code b I (1 - S - I)}, which comes from people whom the paper has eliminated. */
    record Eliminated(String compartment, Terms rate, Expression people) {}

    private final Symbols symbols;
    private final Expansion expansion;
    private final Map<String, Terms> equations;
    private final List<Eliminated> eliminated = new ArrayList<>();
    private final Map<String, Terms> rescaling = new LinkedHashMap<>();

    /** Changes the expansion's equations. */
    UnpairedGains(Symbols symbols, Expansion expansion, Map<String, Expression> typed) {
        this.symbols = symbols;
        this.expansion = expansion;
        this.equations = expansion.equations();
        Map<String, Terms> factored = new LinkedHashMap<>();
        typed.forEach((name, rate) -> factored.put(name, expansion.of(rate, this::isRemainder)));
        factored.forEach((name, rate) -> takeEliminated(name, rate, factored));
        List.copyOf(equations.keySet()).forEach(this::takeRescaling);
    }

    List<Eliminated> eliminated() {
        return eliminated;
    }

    /** Returns what each proportion gains because deaths shrink the whole: {@code d i s}, {@code d i^2} and so on. */
    Map<String, Terms> rescaling() {
        return rescaling;
    }

    private void takeRescaling(String dying) {
        Terms share = named(dying);
        Terms squares = expansion.byState(equation(dying)).getOrDefault(share.times(share), Terms.ZERO);
        for (Terms rate : Lists.filter(squares.each(), Terms::isPlus)) {
            Terms deaths = rate.times(share);
            List<String> gaining = Lists.filter(
                    equations.keySet(), name -> !symbols.isReservoir(name) && has(name, deaths.times(named(name))));
            if (gaining.size() > 1) {
                for (String name : gaining) {
                    rescaling.merge(name, deaths.times(named(name)), Terms::plus);
                    equations.merge(name, deaths.times(named(name)), Terms::minus);
                }
            }
        }
    }

    private void takeEliminated(String name, Terms rate, Map<String, Terms> factored) {
        expansion.byState(rate).forEach((part, coefficient) -> {
            Optional<Expression> remainder = part.powers().keySet().stream()
                    .filter(base -> part.powers().getOrDefault(base, 0.0) == 1 && isRemainder(base))
                    .filter(base -> base.names().contains(name))
                    .findFirst();
            if (remainder.isEmpty()
                    || symbols.isReservoir(name)
                    || !coefficient.groups().get(0).leadsWithPlus()) {
                return;
            }
            Terms force = part.times(Terms.of(Map.of(remainder.get(), -1.0), 1));
            Terms opened = coefficient.times(force).times(expansion.of(remainder.get()));
            boolean lost = factored.keySet().stream()
                    .filter(other -> !other.equals(name))
                    .anyMatch(other -> loses(factored.getOrDefault(other, Terms.ZERO), part)
                            || opened.each().stream().allMatch(term -> has(other, term.negate())));
            if (!lost && !expansion.drivers(force, "").isEmpty()) {
                eliminated.add(new Eliminated(name, coefficient.times(part), remainder.get()));
                equations.merge(name, opened, Terms::minus);
            }
        });
    }

    /** Returns whether a formula is a total less some compartments, as {@code 1 - S - I} and {@code N - I - R} are. */
    private boolean isRemainder(Expression sum) {
        if (sum.operator() != Operator.SUM) {
            return false;
        }
        List<Terms> terms = Terms.expand(sum, part -> part).each();
        List<Expression> totals = Lists.map(Lists.filter(terms, Terms::isPlus), Terms::toExpression);
        return totals.size() == 1
                && terms.size() > 1
                && isTotal(totals.get(0))
                && terms.stream()
                        .allMatch(term -> term.isPlus()
                                || symbols.isCompartment(term.negate().toExpression()));
    }

    private boolean isTotal(Expression size) {
        return !symbols.isOnState(size)
                || (symbols.isCompartment(size)
                        && (size.name().equals(ResolvedModel.POPULATION) || expansion.isDivisor(size)));
    }

    private boolean loses(Terms equation, Terms part) {
        return !expansion.byState(equation).getOrDefault(part, Terms.ZERO).isPlus();
    }

    private boolean has(String compartment, Terms term) {
        return Objects.equals(equation(compartment).coefficients().get(term.powers()), term.number());
    }

    private Terms equation(String compartment) {
        return equations.getOrDefault(compartment, Terms.ZERO);
    }

    private static Terms named(String compartment) {
        return Terms.of(Expression.named(compartment));
    }
}
