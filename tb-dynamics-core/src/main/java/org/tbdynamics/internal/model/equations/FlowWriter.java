package org.tbdynamics.internal.model.equations;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.FlowDeclaration.Branch;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.declaration.IncidenceDeclaration;
import org.tbdynamics.internal.model.declaration.IncidenceForm;
import org.tbdynamics.internal.util.Lists;

/** Declares recovered flows as a user would have: with mortality, splits, shedding and the named incidences. */
final class FlowWriter {
    private final Symbols symbols;
    private final Expansion expansion;
    private final Factoring factoring;
    private final Map<Link, Terms> links;
    private final Set<Link> infections;
    private final Set<String> names;
    private final List<FlowDeclaration> flows = new ArrayList<>();

    /** Takes the flows without mortality, those of them that are infections, and the names that are taken. */
    FlowWriter(
            Symbols symbols,
            Expansion expansion,
            Factoring factoring,
            Map<Link, Terms> links,
            Set<Link> infections,
            Collection<String> taken) {
        this.symbols = symbols;
        this.expansion = expansion;
        this.factoring = factoring;
        this.links = links;
        this.infections = infections;
        this.names = new HashSet<>(taken);
    }

    /** Returns the inflows, the infections, the other moves, mortality at the given rate and the outflows. */
    List<FlowDeclaration> write(Terms mortality) {
        List<String> order = List.copyOf(symbols.compartments());
        List<Link> pending = new ArrayList<>(links.keySet());
        pending.sort(Comparator.comparingInt((Link link) -> link.from() == null ? 0 : infections.contains(link) ? 1 : 2)
                .thenComparingInt(link -> link.from() == null ? 0 : order.indexOf(link.from()))
                .thenComparingInt(link -> link.to() == null ? 0 : order.indexOf(link.to())));
        List<Link> outflows = Lists.filter(pending, link -> link.to() == null);
        pending.removeAll(outflows);
        while (!pending.isEmpty()) {
            Link link = pending.get(0);
            List<Link> group = siblings(link, pending);
            if (group.size() > 1 && writeSplit(group)) {
                pending.removeAll(group);
            } else {
                write(link, rate(link), List.of(new Branch(Objects.requireNonNull(link.to()), null)));
                pending.remove(0);
            }
        }
        if (!mortality.isZero()) {
            add(FlowKind.MORTALITY, null, List.of(), factoring.write(mortality, null, null));
        }
        outflows.forEach(link -> write(link, rate(link), List.of()));
        return flows;
    }

    /** Returns the like flows from the same source that have terms in common, as p r and (1 - p) r do. */
    private List<Link> siblings(Link first, List<Link> pending) {
        List<Link> group = new ArrayList<>(List.of(first));
        for (int i = 0; i < group.size() && !symbols.isReservoir(Objects.requireNonNull(first.to())); i++) {
            Set<Map<Expression, Double>> terms =
                    rate(group.get(i)).coefficients().keySet();
            pending.stream()
                    .filter(other -> Objects.equals(other.from(), first.from())
                            && other.form() == first.form()
                            && (first.from() == null || first.form() != Link.Form.OTHER)
                            && infections.contains(other) == infections.contains(first)
                            && !symbols.isReservoir(Objects.requireNonNull(other.to()))
                            && !group.contains(other)
                            && !Collections.disjoint(
                                    terms, rate(other).coefficients().keySet()))
                    .forEach(group::add);
        }
        return group;
    }

    /** Declares flows as the branches of one, if they are fractions of their sum. */
    private boolean writeSplit(List<Link> group) {
        Terms total = group.stream().map(this::rate).reduce(Terms.ZERO, Terms::plus);
        Map<Link, Terms> fractions = new LinkedHashMap<>();
        for (Link link : group) {
            rate(link)
                    .dividedBy(total)
                    .filter(fraction -> !symbols.isOnState(fraction.toExpression()))
                    .ifPresent(fraction -> fractions.put(link, fraction));
        }
        boolean numbers = fractions.values().stream().allMatch(fraction -> fraction.size() == 1);
        if (fractions.size() < group.size()
                || (numbers
                        && total.each().stream().noneMatch(term -> Math.abs(term.number() - 1) <= Terms.ROUNDING))) {
            return false;
        }
        Link rest = Collections.max(
                group,
                Comparator.comparingDouble(link ->
                        fractions.getOrDefault(link, Terms.ZERO).coefficients().getOrDefault(Map.of(), 0.0)));
        fractions.remove(rest);
        List<Branch> branches = new ArrayList<>();
        fractions.forEach((link, fraction) -> branches.add(new Branch(
                Objects.requireNonNull(link.to()),
                factoring.write(fraction, link.from(), link.to()).toString())));
        branches.add(new Branch(Objects.requireNonNull(rest.to()), null));
        write(rest, total, branches);
        return true;
    }

    private void write(Link link, Terms rate, List<Branch> to) {
        String from = link.from();
        if (from == null) {
            writeInflow(Objects.requireNonNull(link.to()), rate, to);
        } else if (infections.contains(link)) {
            add(new FlowDeclaration("", FlowKind.INFECTION, from, to, "", incidences(force(link, rate))));
        } else {
            perHead(link, rate)
                    .ifPresentOrElse(
                            each -> add(to.isEmpty() ? FlowKind.OUTFLOW : FlowKind.TRANSITION, from, to, each),
                            () -> add(FlowKind.GENERAL, from, to, factoring.write(rate, from, link.to())));
        }
    }

    /** What a reservoir gains in proportion to a compartment of people is shed by it. */
    private void writeInflow(String target, Terms rate, List<Branch> to) {
        Terms left = rate;
        if (symbols.isReservoir(target) && rate.groups().stream().allMatch(Terms::leadsWithPlus)) {
            for (Map.Entry<Terms, Terms> term : expansion.byState(rate).entrySet()) {
                Expression source = term.getKey().toExpression();
                if (symbols.isCompartment(source) && !symbols.isReservoir(source.name())) {
                    add(FlowKind.SHEDDING, source.name(), to, factoring.write(term.getValue(), null, target));
                    left = left.minus(term.getValue().times(term.getKey()));
                }
            }
        }
        if (!left.isZero()) {
            add(FlowKind.INFLOW, null, to, factoring.write(left, null, target));
        }
    }

    /** Returns a flow's rate for each member of its source, whether or not that is a factor of it. */
    Expression force(Link link, Terms rate) {
        Expression source = Expression.named(Objects.requireNonNull(link.from()));
        return perHead(link, rate)
                .orElseGet(() -> Expression.of(
                        Operator.IF,
                        List.of(
                                Expression.of(Operator.GREATER, List.of(source, Expression.ZERO)),
                                factoring.write(rate, link.from(), link.to()).dividedBy(source),
                                Expression.ZERO)));
    }

    private Optional<Expression> perHead(Link link, Terms rate) {
        String from = Objects.requireNonNull(link.from());
        return rate.dividedBy(Terms.of(Expression.named(from)))
                .map(each -> factoring.write(each, from, link.to()))
                .or(() -> Optional.ofNullable(
                        Factor.perMember(factoring.write(rate, from, link.to()), from, symbols.definitions())));
    }

    /** Keeps routes apart if each has a form and one saturates, since strata cannot mix their sum. */
    private List<IncidenceDeclaration> incidences(Expression force) {
        List<IncidenceDeclaration> routes =
                force.operator() == Operator.SUM ? Lists.map(force.operands(), this::incidence) : List.of();
        return routes.stream().anyMatch(route -> route.form() == IncidenceForm.SATURATED)
                        && force.operands().stream().noneMatch(term -> term.operator() == Operator.NEGATION)
                ? routes
                : List.of(incidence(force));
    }

    /** Names the form of a force of infection where it has one, since strata mix and empty populations divide by it. */
    private IncidenceDeclaration incidence(Expression force) {
        IncidenceDeclaration custom = new IncidenceDeclaration(IncidenceForm.CUSTOM, "", force.toString(), "");
        List<Expression> factors = force.operator() == Operator.PRODUCT ? force.operands() : List.of(force);
        List<Expression> sources = Lists.filter(factors, this::isLinear);
        List<Expression> divisors =
                Lists.filter(factors, factor -> factor.operator() == Operator.RECIPROCAL && symbols.isOnState(factor));
        if (sources.size() != 1 || divisors.size() > 1) {
            return custom;
        }
        // What remains may depend on the state too, as exp(-m * I) does.
        Expression beta = Expression.of(
                Operator.PRODUCT,
                Lists.filter(factors, factor -> !sources.contains(factor) && !divisors.contains(factor)));
        String infectious = sources.get(0).toString();
        if (divisors.isEmpty()) {
            // Strata recognise a plain bilinear force themselves, and ask whose coefficients those in a sum are.
            return !symbols.isOnState(beta)
                    ? custom
                    : new IncidenceDeclaration(IncidenceForm.BILINEAR, beta.toString(), infectious, "");
        }
        Expression divisor = divisors.get(0).operands().get(0);
        if (expansion.isHeadCount(divisor)) {
            return new IncidenceDeclaration(IncidenceForm.STANDARD, beta.toString(), infectious, divisor.toString());
        }
        Terms added = expansion.of(divisor).minus(Terms.ONE);
        return added.dividedBy(expansion.of(sources.get(0)))
                .map(terms -> factoring.write(terms, null, null))
                .filter(alpha -> !symbols.isOnState(alpha))
                .map(alpha -> new IncidenceDeclaration(
                        IncidenceForm.SATURATED, beta.toString(), infectious, alpha.toString()))
                .orElse(custom);
    }

    private boolean isLinear(Expression sum) {
        Terms terms = expansion.of(sum);
        return terms.isPlus()
                && !terms.isZero()
                && expansion.byState(terms).keySet().stream()
                        .allMatch(part -> symbols.isCompartment(part.toExpression()));
    }

    private void add(FlowKind kind, @Nullable String from, List<Branch> to, Expression rate) {
        add(new FlowDeclaration("", kind, from, to, rate.toString(), List.of()));
    }

    private void add(FlowDeclaration flow) {
        String name = flow.defaultName();
        for (int count = 2; !names.add(name); count++) {
            name = flow.defaultName() + "#" + count;
        }
        flows.add(flow.named(name));
    }

    private Terms rate(Link link) {
        return Objects.requireNonNull(links.get(link));
    }
}
