package org.tbdynamics.internal.model.equations;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.equations.TermPairing.Piece;
import org.tbdynamics.internal.util.Lists;

/**
 * Finds the terms that one equation loses and another gains differently, which is how a misprint shows. Deaths, births,
 * shedding and splits whose fractions add up to 1 are not among them.
 */
final class Misprints {
    private static final String CHECK = "; check for a misprint";

    private final Symbols symbols;
    private final Expansion expansion;
    private final Factoring factoring;
    private final TermPairing pairing;
    private final Map<Link, Terms> links;

    /** What leaves the model from each compartment of people, apart from the mortality that all share. */
    private final List<Piece> departures = new ArrayList<>();

    private final List<String> warnings = new ArrayList<>();

    /** Takes the flows without mortality. */
    Misprints(Symbols symbols, Expansion expansion, Factoring factoring, TermPairing pairing, Map<Link, Terms> links) {
        this.symbols = symbols;
        this.expansion = expansion;
        this.factoring = factoring;
        this.pairing = pairing;
        this.links = links;
        links.forEach((link, rate) -> {
            String from = link.from();
            if (from != null && link.to() == null && !symbols.isReservoir(from)) {
                expansion.byState(rate).forEach((part, loss) -> departures.add(new Piece(from, part, loss)));
            }
        });
    }

    /** Returns the warnings, given the compartments in which people may die of the disease, and the infected. */
    List<String> find(Predicate<String> ill, Predicate<String> infected) {
        Set<String> fertility = fertility();
        Map<String, List<Piece>> strays = new LinkedHashMap<>();
        for (Piece gain : pairing.unpaired()) {
            if (!symbols.isReservoir(gain.compartment()) && !isBirths(gain, fertility)) {
                strays.computeIfAbsent(gain.compartment(), any -> new ArrayList<>())
                        .add(gain);
            }
        }
        strays.entrySet()
                .removeIf(stray -> !infected.test(stray.getKey())
                        && areOnlyBirths(stray.getKey(), stray.getValue(), ill.or(infected)));
        strays.forEach(this::reportGains);
        Map<String, List<Piece>> lost = new LinkedHashMap<>();
        departures.stream()
                .filter(loss -> !pairing.tracksDeaths(loss) && isSuspect(loss, ill.test(loss.compartment())))
                .forEach(loss -> lost.computeIfAbsent(loss.compartment(), any -> new ArrayList<>())
                        .add(loss));
        lost.forEach(this::reportLosses);
        expansion.equations().forEach(this::reportRepeatedLosses);
        return warnings;
    }

    private void reportGains(String compartment, List<Piece> gains) {
        String gained = compartment + "' gains " + text(gains);
        if (pairing.isUnread(compartment)
                && gains.stream().allMatch(gain -> !arrivals(gain.part()).isEmpty())) {
            warnings.add(gained + ", which no equation loses to it; if " + compartment
                    + " is a running total, declare it with counter(\"" + compartment + "\"), which keeps it out of N");
            return;
        }
        List<Piece> near = new ArrayList<>();
        for (Piece gain : gains) {
            List<Piece> alike = Lists.filter(departures, loss -> loss.part().equals(gain.part()) && !isOwn(gain));
            (alike.isEmpty() ? Lists.filter(departures, loss -> isNear(gain, loss)) : alike)
                    .stream().filter(loss -> !near.contains(loss)).forEach(near::add);
        }
        departures.removeAll(near);
        Map<String, List<Piece>> bySource = new LinkedHashMap<>();
        near.forEach(loss -> bySource.computeIfAbsent(loss.compartment(), any -> new ArrayList<>())
                .add(loss));
        warnings.add(gained + ", which " + rival(gains).orElse("no equation loses")
                + bySource.entrySet().stream()
                        .map(loss ->
                                ", while " + loss.getKey() + "' loses " + text(loss.getValue()) + ", which none gains")
                        .collect(Collectors.joining())
                + CHECK);
    }

    /** Says where a single gain's term goes instead, if another equation gains the same. */
    private Optional<String> rival(List<Piece> gains) {
        return arrivals(gains.get(0).part()).entrySet().stream()
                .filter(move -> gains.size() == 1
                        && move.getValue().equals(gains.get(0).coefficient())
                        && !gains.get(0).compartment().equals(move.getKey().to()))
                .map(move ->
                        move.getKey().to() + "' gains too but " + move.getKey().from() + "' loses only once")
                .findFirst();
    }

    private void reportLosses(String compartment, List<Piece> losses) {
        Map<String, List<Piece>> gains = new LinkedHashMap<>();
        List<Piece> whole = new ArrayList<>();
        List<Piece> missing = new ArrayList<>();
        for (Piece loss : losses) {
            List<Piece> related = Lists.filter(movesOf(loss), gain -> overlap(gain.coefficient(), loss.coefficient()));
            related.forEach(gain -> gains.computeIfAbsent(gain.compartment(), any -> new ArrayList<>())
                    .add(gain));
            Terms left = loss.coefficient().groups().stream()
                    .filter(group ->
                            related.isEmpty() || related.stream().anyMatch(gain -> overlap(gain.coefficient(), group)))
                    .reduce(Terms.ZERO, Terms::plus);
            missing.add(new Piece(compartment, loss.part(), left));
            whole.add(new Piece(
                    compartment,
                    loss.part(),
                    related.stream().map(Piece::coefficient).reduce(left, Terms::plus)));
        }
        String gained = gains.entrySet().stream()
                .map(gain -> gain.getKey() + "' gains " + text(gain.getValue()))
                .collect(Collectors.joining(" and "));
        warnings.add(compartment + "' loses " + text(whole)
                + (gains.isEmpty()
                        ? ", which no equation gains"
                        : " but " + gained + ", so " + text(missing) + " leaves the model")
                + CHECK);
    }

    /** Reports a loss that is another compartment's own, as a wrong sign or a wrong letter makes it. */
    private void reportRepeatedLosses(String compartment, Terms equation) {
        if (symbols.isReservoir(compartment) || pairing.isTotal(compartment)) {
            return;
        }
        for (Terms term : Lists.filter(equation.each(), each -> !each.isPlus())) {
            expansion.byState(term.negate()).forEach((part, coefficient) -> {
                Expression owner = part.toExpression();
                if (symbols.isCompartment(owner)
                        && !owner.name().equals(compartment)
                        && coefficient.degree() > 0
                        && overlap(term, expansion.equations().getOrDefault(owner.name(), Terms.ZERO))
                        // In b * (1 - I) or k * (1 - p) * E, a minus sign only reduces a gain.
                        && equation.each().stream()
                                .filter(Terms::isPlus)
                                .noneMatch(gain -> !Collections.disjoint(
                                        gain.powers().keySet(),
                                        coefficient.powers().keySet()))
                        && expansion.equations().values().stream()
                                .allMatch(other -> other.coefficients().getOrDefault(term.powers(), 0.0) <= 0)) {
                    warnings.add(compartment + "' loses " + factoring.write(term.negate(), compartment, null)
                            + ", which " + owner + "' loses too and none gains" + CHECK);
                }
            });
        }
    }

    /** Returns whether a loss is an incidence, or the remainder of a move that is only partly gained. */
    private boolean isSuspect(Piece loss, boolean ill) {
        if (symbols.isNonNegative(loss.coefficient().negate())
                && !loss.coefficient().isPlus()) {
            return false; // fractions such as p and q that add up to 1 by their values
        }
        if (!expansion.drivers(loss.part(), loss.compartment()).isEmpty()) {
            return true;
        }
        Terms moved = movesOf(loss).stream().map(Piece::coefficient).reduce(Terms.ZERO, Terms::plus);
        // Of the ill who leave at a rate r, (1 - f) r recover and f r die.
        return loss.coefficient().groups().stream()
                .flatMap(group -> group.each().stream())
                .anyMatch(term -> term.degree() > 0
                        && overlap(term, moved)
                        && !(ill && term.isPlus() && moved.coefficients().getOrDefault(term.powers(), 0.0) < 0));
    }

    /** Returns the names in the coefficients of births, which are gains in proportion to a population or to oneself. */
    private Set<String> fertility() {
        Set<String> names = new HashSet<>();
        for (Piece gain : pairing.unpaired()) {
            Expression part = gain.part().toExpression();
            if (expansion.isPopulation(part) || (isOwn(gain) && !isMisplaced(gain))) {
                names.addAll(gain.coefficient().toExpression().names());
            }
        }
        return names;
    }

    private boolean isBirths(Piece gain, Set<String> fertility) {
        if (isOwn(gain)) {
            return !isMisplaced(gain);
        }
        // A gain that needs no particular compartment comes from outside.
        Expression part = gain.part().toExpression();
        return expansion.isBirths(part)
                || (symbols.isCompartment(part) && pairing.isTotal(part.name()))
                || expansion.drivers(gain.part(), gain.compartment()).isEmpty()
                || (gain.part().degree() == 1
                        && !Collections.disjoint(
                                gain.coefficient().toExpression().names(), fertility));
    }

    /**
     * Returns whether gains are births to others, as to adults or in proportion to hosts: their compartment has deaths
     * and no other supply, and some of the parents are well.
     */
    private boolean areOnlyBirths(String compartment, List<Piece> gains, Predicate<String> ill) {
        Map<Link, Terms> all = pairing.links();
        return all.containsKey(new Link(compartment, null, Link.Form.LINEAR))
                && all.keySet().stream().noneMatch(link -> link.isTransfer() && compartment.equals(link.to()))
                && all.keySet().stream().anyMatch(link -> link.isTransfer() && compartment.equals(link.from()))
                && pairing.unpaired().stream()
                        .filter(gain -> gain.compartment().equals(compartment))
                        .allMatch(gains::contains)
                && gains.stream()
                        .allMatch(gain -> symbols.isCompartment(gain.part().toExpression()))
                && gains.stream()
                        .anyMatch(gain -> !ill.test(gain.part().toExpression().name()))
                && gains.stream().noneMatch(gain -> departures.stream().anyMatch(loss -> hasCoefficient(loss, gain)))
                && hasNoRival(compartment);
    }

    /** Returns whether those who leave a compartment reach none that has births of its own. */
    private boolean hasNoRival(String compartment) {
        return pairing.links().keySet().stream()
                .filter(link -> link.isTransfer() && compartment.equals(link.from()))
                .noneMatch(link -> pairing.links().containsKey(new Link(null, link.to(), Link.Form.OTHER)));
    }

    private static boolean isOwn(Piece gain) {
        return gain.part().toExpression().equals(Expression.named(gain.compartment()));
    }

    /** Returns whether a gain such as k I has the coefficient of a loss k E, and so may have the wrong compartment. */
    private boolean isMisplaced(Piece gain) {
        return departures.stream().anyMatch(loss -> hasCoefficient(loss, gain));
    }

    private boolean isNear(Piece gain, Piece loss) {
        return hasCoefficient(loss, gain)
                || (gain.part().degree() > 1
                        && !expansion.drivers(loss.part(), loss.compartment()).isEmpty()
                        && symbols.vanishesWith(gain.part().toExpression(), loss.compartment()));
    }

    private static boolean hasCoefficient(Piece loss, Piece gain) {
        return gain.coefficient().degree() > 0 && loss.coefficient().groups().contains(gain.coefficient());
    }

    /** Returns what other compartments gain from the same source, in proportion to the same part. */
    private List<Piece> movesOf(Piece loss) {
        return arrivals(loss.part()).entrySet().stream()
                .filter(move -> loss.compartment().equals(move.getKey().from()))
                .map(move -> new Piece(Objects.requireNonNull(move.getKey().to()), loss.part(), move.getValue()))
                .toList();
    }

    private Map<Link, Terms> arrivals(Terms part) {
        Map<Link, Terms> found = new LinkedHashMap<>();
        links.forEach((link, rate) -> {
            Terms coefficient = link.isTransfer() ? expansion.byState(rate).get(part) : null;
            if (coefficient != null) {
                found.put(link, coefficient);
            }
        });
        return found;
    }

    private static boolean overlap(Terms first, Terms second) {
        return !Collections.disjoint(
                first.coefficients().keySet(), second.coefficients().keySet());
    }

    private String text(List<Piece> pieces) {
        Terms sum = pieces.stream().map(Piece::rate).reduce(Terms.ZERO, Terms::plus);
        return factoring.write(sum, pieces.get(0).compartment(), null).toString();
    }
}
