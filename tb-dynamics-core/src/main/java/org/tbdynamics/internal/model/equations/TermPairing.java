package org.tbdynamics.internal.model.equations;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lists;

/**
 * Pairs what one equation loses with what others gain. Terms are compared within each <em>part</em>, a product of the
 * factors that depend on the state. Every step moves a term from an equation to a flow, so the flows add up to the
 * equations whichever pairs are chosen.
 */
final class TermPairing {
    /** A coefficient of some part in one compartment's equation, without its sign. */
    record Piece(String compartment, Terms part, Terms coefficient) {
        Terms rate() {
            return coefficient.times(part);
        }
    }

    private final Symbols symbols;
    private final Expansion expansion;
    private final Map<Link, Terms> links = new LinkedHashMap<>();
    private final List<Piece> unpaired = new ArrayList<>();

    TermPairing(Symbols symbols, Expansion expansion) {
        this.symbols = symbols;
        this.expansion = expansion;
        Map<Terms, Map<String, Terms>> byPart = new LinkedHashMap<>();
        expansion
                .equations()
                .forEach((name, rate) -> expansion
                        .byState(rate)
                        .forEach((part, coefficient) -> byPart.computeIfAbsent(part, any -> new LinkedHashMap<>())
                                .put(name, coefficient)));
        // A term can only correct one of lower degree, or births, so those come first.
        byPart.entrySet().stream()
                .sorted(Comparator.<Map.Entry<Terms, Map<String, Terms>>>comparingDouble(
                                entry -> entry.getKey().degree())
                        .thenComparing(
                                entry -> symbols.isCompartment(entry.getKey().toExpression())))
                .forEach(entry -> {
                    correct(entry.getKey(), entry.getValue());
                    pair(entry.getKey(), entry.getValue(), false);
                    pair(entry.getKey(), entry.getValue(), true);
                });
        for (Link exit : Lists.filter(links.keySet(), link -> link.to() == null)) {
            expansion
                    .byState(rate(exit))
                    .forEach((part, coefficient) ->
                            coefficient.groups().forEach(loss -> splitByState(exit, part, loss)));
        }
        List.copyOf(unpaired).forEach(this::findSource);
        // Shares such as a / (a + b) and b / (a + b) leave nothing over.
        links.replaceAll((link, rate) -> Divisors.cancel(rate, expansion::of));
        links.values().removeIf(Terms::isZero);
    }

    /** Returns the absolute rate of each flow. */
    Map<Link, Terms> links() {
        return links;
    }

    /** Returns the gains that no equation loses. */
    List<Piece> unpaired() {
        return unpaired;
    }

    /**
     * Takes the losses that only reduce a gain into that gain's flow, as with b2 in {@code (b1 - b2 * I / (m + I)) * S
     * * I} and K in {@code g * S * (1 - S / K)}.
     */
    private void correct(Terms part, Map<String, Terms> coefficients) {
        for (String name : List.copyOf(coefficients.keySet())) {
            Terms coefficient = coefficients.getOrDefault(name, Terms.ZERO);
            Terms loss = side(name, part, coefficient, false).stream().reduce(Terms.ZERO, Terms::plus);
            Optional<Link> reduced =
                    loss.isZero() ? Optional.empty() : corrected(new Piece(name, part, loss), coefficients);
            if (!loss.isZero() && tracksDeaths(new Piece(name, part, loss))) {
                add(name, null, part, loss);
                coefficients.merge(name, loss, Terms::plus);
            } else if (reduced.isPresent()) {
                String source = reduced.get().from();
                links.merge(reduced.get(), loss.times(part).negate(), Terms::plus);
                coefficients.merge(name, loss, Terms::plus);
                if (source != null) {
                    coefficients.merge(source, loss.negate(), Terms::plus);
                } else {
                    divert(loss, part, coefficients);
                }
            } else if (coefficients.size() == 1
                    && part.degree() > 1
                    && symbols.vanishesWith(part.toExpression(), name)) {
                crowd(new Piece(name, part, coefficient.negate()), coefficients);
            }
        }
    }

    /**
     * Takes a nonlinear loss that no other equation shares as a whole, whatever its signs, as with {@code (b - mu) * N
     * * S / K}. It joins the compartment's own births if it is a multiple of them, as in logistic growth.
     */
    private void crowd(Piece loss, Map<String, Terms> coefficients) {
        if (loss.coefficient.negate().isPlus() || !symbols.isNonNegative(loss.coefficient)) {
            return;
        }
        Link inflow = new Link(null, loss.compartment, Link.Form.OTHER);
        boolean logistic = links.getOrDefault(inflow, Terms.ZERO).each().stream()
                .filter(term -> term.isPlus() && term.powers().containsKey(Expression.named(loss.compartment)))
                .anyMatch(term -> loss.rate().each().stream().anyMatch(term::divides));
        if (logistic) {
            links.merge(inflow, loss.rate().negate(), Terms::plus);
        } else {
            add(loss.compartment, null, loss.part, loss.coefficient);
        }
        coefficients.clear();
    }

    /** Takes as inflows the gains that another compartment's inflow forgoes, as with those who are born infected. */
    private void divert(Terms forgone, Terms part, Map<String, Terms> coefficients) {
        Terms left = forgone;
        for (Map.Entry<String, Terms> entry : coefficients.entrySet()) {
            for (Terms gain : side(entry.getKey(), part, entry.getValue(), true)) {
                if (!symbols.isReservoir(entry.getKey()) && isLoss(left.minus(gain))) {
                    left = left.minus(gain);
                    add(null, entry.getKey(), part, gain);
                    entry.setValue(entry.getValue().minus(gain));
                }
            }
        }
    }

    /** Returns the flow into a compartment that one of its losses only reduces, if there is one. */
    private Optional<Link> corrected(Piece loss, Map<String, Terms> coefficients) {
        Terms part = loss.part;
        boolean drains = symbols.vanishesWith(part.toExpression(), loss.compartment);
        List<Link> entering = Lists.filter(links.keySet(), link -> loss.compartment.equals(link.to()));
        Predicate<Link> sharesPart =
                link -> expansion.byState(rate(link)).keySet().stream().anyMatch(lower -> lower.divides(part));
        Predicate<Link> isFactor = link -> rate(link).each().stream()
                .anyMatch(term -> loss.rate().each().stream().anyMatch(term::divides));
        Predicate<Link> isReturned = link -> link.from() != null
                && !side(link.from(), part, coefficients.getOrDefault(link.from(), Terms.ZERO), true)
                        .isEmpty();
        return Stream.concat(
                        entering.stream()
                                .filter(link -> link.from() != null && sharesPart.test(link))
                                .filter(link -> !drains
                                        || (link.form() == Link.Form.CONTACT
                                                && isReturned.or(isFactor).test(link)))
                                .sorted(Comparator.comparing((Link link) -> !isReturned.test(link))
                                        .thenComparing(link -> link.form() != Link.Form.CONTACT)),
                        entering.stream().filter(link -> link.from() == null && !drains))
                .findFirst();
    }

    /** Returns whether a loss repeats another compartment's, as d I does in an equation for the whole population. */
    boolean tracksDeaths(Piece loss) {
        Expression part = loss.part.toExpression();
        if (!symbols.isCompartment(part) || part.name().equals(loss.compartment)) {
            return false;
        }
        Terms own = expansion
                .byState(expansion.equations().getOrDefault(part.name(), Terms.ZERO))
                .getOrDefault(loss.part, Terms.ZERO);
        return isTotal(loss.compartment) && isLoss(own.negate().minus(loss.coefficient));
    }

    /** Returns whether a compartment stands for a population: it is called N, or some term is divided by it. */
    boolean isTotal(String compartment) {
        return compartment.equals(ResolvedModel.POPULATION) || expansion.isDivisor(Expression.named(compartment));
    }

    /** Pairs the terms of the people, or those of the reservoirs: no flow joins the two. */
    private void pair(Terms part, Map<String, Terms> coefficients, boolean reservoirs) {
        List<Piece> gains = new ArrayList<>();
        Map<String, Terms> losses = new LinkedHashMap<>();
        coefficients.forEach((name, coefficient) -> {
            if (symbols.isReservoir(name) == reservoirs) {
                side(name, part, coefficient, true).forEach(gain -> gains.add(new Piece(name, part, gain)));
                side(name, part, coefficient, false).forEach(loss -> losses.merge(name, loss, Terms::plus));
            }
        });
        // Of two equal gains, the one that only counts is left over.
        gains.sort(Comparator.comparing(gain -> isUnread(gain.compartment)));
        if (losses.size() == 1) {
            String donor = losses.keySet().iterator().next();
            List<Piece> others = Lists.filter(gains, gain -> !gain.compartment.equals(donor));
            Terms gained = others.stream().map(Piece::coefficient).reduce(Terms.ZERO, Terms::plus);
            // A rate such as a - b leaves the donor with a gain b that is part of its loss.
            Terms net = coefficients.getOrDefault(donor, Terms.ZERO).negate();
            if (isLoss(losses.getOrDefault(donor, Terms.ZERO).minus(gained))) {
                boolean netted = others.size() < gains.size() && !gained.isPlus() && isLoss(net.minus(gained));
                if (netted) {
                    losses.put(donor, net);
                    gains.clear();
                }
                others.forEach(gain -> move(donor, gain, losses));
                gains.removeAll(others);
            }
        }
        draw(gains, losses, (loss, left) -> left.size() < loss.size() && isLoss(left));
        draw(gains, losses, (loss, left) -> isLoss(left));
        if (losses.size() > 1) {
            pool(gains, losses);
        }
        losses.forEach((donor, loss) -> add(donor, null, part, loss));
        for (Piece gain : gains) {
            add(null, gain.compartment, part, gain.coefficient);
            unpaired.add(gain);
        }
    }

    /** Pairs each gain with the first loss that passes a test of it and of what would be left of it. */
    private void draw(List<Piece> gains, Map<String, Terms> losses, BiPredicate<Terms, Terms> fits) {
        gains.removeIf(gain -> {
            Optional<String> donor = losses.entrySet().stream()
                    .filter(loss -> !loss.getKey().equals(gain.compartment)
                            && fits.test(loss.getValue(), loss.getValue().minus(gain.coefficient)))
                    .map(Map.Entry::getKey)
                    .findFirst();
            donor.ifPresent(name -> move(name, gain, losses));
            return donor.isPresent();
        });
    }

    /** Pairs a gain with the whole of several losses, as where either of two infections leads to co-infection. */
    private void pool(List<Piece> gains, Map<String, Terms> losses) {
        for (String donor : List.copyOf(losses.keySet())) {
            for (int i = 0; i < gains.size(); i++) {
                Piece gain = gains.get(i);
                Terms loss = losses.getOrDefault(donor, Terms.ZERO);
                if (!gain.compartment.equals(donor) && isLoss(gain.coefficient.minus(loss))) {
                    move(donor, new Piece(gain.compartment, gain.part, loss), losses);
                    gains.set(i, new Piece(gain.compartment, gain.part, gain.coefficient.minus(loss)));
                }
            }
        }
        gains.removeIf(gain -> gain.coefficient.isZero());
    }

    /** Pairs a loss with the gains that are fractions of it which depend on the state, as 1 / (1 + c I) does. */
    private void splitByState(Link exit, Terms part, Terms coefficient) {
        String donor = Objects.requireNonNull(exit.from());
        Terms loss = coefficient.times(part);
        List<Piece> branches = Lists.filter(
                unpaired,
                gain -> !gain.compartment.equals(donor)
                        && symbols.isReservoir(gain.compartment) == symbols.isReservoir(donor)
                        && !gain.part.equals(part)
                        && gain.rate().dividedBy(loss).isPresent());
        Terms gained = branches.stream().map(Piece::rate).reduce(Terms.ZERO, Terms::plus);
        if (branches.isEmpty() || !symbols.isNeverAbove(gained, loss)) {
            return;
        }
        for (Piece gain : branches) {
            add(null, gain.compartment, gain.part, gain.coefficient.negate());
            links.merge(new Link(donor, gain.compartment, exit.form()), gain.rate(), Terms::plus);
        }
        boolean whole = branches.stream()
                        .allMatch(gain -> Symbols.isSmooth(
                                gain.rate().dividedBy(loss).orElseThrow().toExpression()))
                && symbols.isNeverAbove(loss, gained);
        links.merge(exit, (whole ? loss : gained).negate(), Terms::plus);
        unpaired.removeAll(branches);
    }

    /**
     * Gives a source to an incidence that no equation loses as it is gained, so that R0 still counts it. The source
     * gets the same amount back from outside, which leaves its equation as it was.
     */
    private void findSource(Piece gain) {
        Expression part = gain.part.toExpression();
        List<String> holders = Lists.filter(
                symbols.compartmentsOf(part),
                name -> !name.equals(gain.compartment)
                        && !symbols.isReservoir(name)
                        && symbols.vanishesWith(part, name)
                        && !expansion.drivers(gain.part, name).isEmpty());
        Stream.concat(
                        holders.stream().filter(name -> links.containsKey(new Link(name, null, Link.Form.CONTACT))),
                        holders.stream()
                                .filter(name -> links.keySet().stream()
                                        .anyMatch(
                                                link -> link.form() == Link.Form.CONTACT && name.equals(link.from()))))
                .findFirst()
                .or(() -> holders.stream()
                        .filter(name -> links.containsKey(new Link(null, name, Link.Form.OTHER)))
                        .findFirst())
                .filter(source -> !symbols.isReservoir(gain.compartment) && !isUnread(gain.compartment))
                .ifPresent(source -> {
                    add(null, gain.compartment, gain.part, gain.coefficient.negate());
                    add(source, gain.compartment, gain.part, gain.coefficient);
                    add(null, source, gain.part, gain.coefficient);
                });
    }

    /** Returns whether a compartment's own equation does not involve it, so that it only accumulates. */
    boolean isUnread(String compartment) {
        Terms equation = expansion.equations().get(compartment);
        return equation != null && !equation.toExpression().names().contains(compartment);
    }

    /** Returns the gains in a coefficient, or the losses without their sign. */
    private List<Terms> side(String compartment, Terms part, Terms coefficient, boolean gains) {
        List<Terms> groups = groups(coefficient);
        if (coefficient.size() > 1) {
            if (symbols.vanishesWith(part.toExpression(), compartment)) {
                // In (1 - g) * S with g above 1, g is no fraction.
                groups = groups.stream()
                        .flatMap(group -> symbols.isNonNegative(group.leadsWithPlus() ? group : group.negate())
                                ? Stream.of(group)
                                : group.each().stream())
                        .toList();
            } else if (groups.stream().anyMatch(Terms::leadsWithPlus)
                    && !groups.stream().allMatch(Terms::leadsWithPlus)
                    && symbols.isNonNegative(coefficient)) {
                // What does not fall with a compartment is no flow out of it, so (a - b) * I is one gain.
                return gains ? List.of(coefficient) : List.of();
            }
        }
        return groups.stream()
                .filter(group -> group.leadsWithPlus() == gains)
                .map(group -> gains ? group : group.negate())
                .toList();
    }

    /** Returns a coefficient's groups. One with a divisor leads with the sign of its value, as k / p - k must. */
    private List<Terms> groups(Terms coefficient) {
        return Lists.map(coefficient.groups(), group -> {
            if (group.size() == 1
                    || group.coefficients().keySet().stream()
                            .flatMap(powers -> powers.values().stream())
                            .allMatch(exponent -> exponent > 0)
                    || symbols.isNonNegative(group.leadsWithPlus() ? group : group.negate())) {
                return group;
            }
            return group.each().stream()
                    .sorted(Comparator.comparing(term -> term.isPlus() == group.leadsWithPlus()))
                    .reduce(Terms.ZERO, Terms::plus);
        });
    }

    /** Returns whether what is left of a loss is one still, by its form and by its value. */
    private boolean isLoss(Terms left) {
        return groups(left).stream().allMatch(Terms::leadsWithPlus) && symbols.isNonNegative(left);
    }

    private void move(String donor, Piece gain, Map<String, Terms> losses) {
        add(donor, gain.compartment, gain.part, gain.coefficient);
        losses.merge(donor, gain.coefficient, Terms::minus);
    }

    private void add(@Nullable String from, @Nullable String to, Terms part, Terms coefficient) {
        if (coefficient.isZero()) {
            return;
        }
        Link.Form form = Link.Form.OTHER;
        if (from != null && part.toExpression().equals(Expression.named(from))) {
            form = Link.Form.LINEAR;
        } else if (from != null
                && symbols.vanishesWith(part.toExpression(), from)
                && !expansion.drivers(part, from).isEmpty()) {
            form = Link.Form.CONTACT;
        }
        links.merge(new Link(from, to, form), coefficient.times(part), Terms::plus);
    }

    private Terms rate(Link link) {
        return Objects.requireNonNull(links.get(link));
    }
}
