package org.tbdynamics.internal.model.equations;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.equations.NewInfections.Arc;
import org.tbdynamics.internal.model.equations.NewInfections.Contact;
import org.tbdynamics.internal.model.equations.NewInfections.Verdict;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.util.Lists;

/** Recovers the flows of a model's equations, and says what it inferred and what looks wrong. */
public final class FlowRecovery {
    /**
     * What was recovered.
     *
     * @param flows flows that add up to the equations
     * @param notes what was inferred, a line each
     */
    public record Result(List<FlowDeclaration> flows, List<String> notes, List<String> warnings) {
        /** The result for a model without equations. */
        public static final Result NONE = new Result(List.of(), List.of(), List.of());
    }

    private final Symbols symbols;
    private final Expansion expansion;
    private final Factoring factoring;
    private final UnpairedGains gains;
    private final TermPairing pairing;
    private final Map<Link, Terms> links;
    private final Map<Link, Contact> recovered = new LinkedHashMap<>();
    private final List<Contact> contacts = new ArrayList<>();
    private final List<Arc> moves = new ArrayList<>();
    private final Set<String> recruited = new HashSet<>();
    private final List<String> warnings = new ArrayList<>();

    private FlowRecovery(Symbols symbols, Map<String, Expression> equations) {
        this.symbols = symbols;
        expansion = new Expansion(symbols, equations);
        factoring = new Factoring(symbols, expansion, equations);
        gains = new UnpairedGains(symbols, expansion, equations);
        pairing = new TermPairing(symbols, expansion);
        links = new LinkedHashMap<>(pairing.links());
    }

    /**
     * Recovers the flows.
     *
     * @param declared the flows that the model has besides, whose ends are indices among the compartments
     * @param questions receives each term that may or may not be an infection, with what to write in either case
     */
    public static Result of(
            Symbols symbols,
            Map<String, Expression> equations,
            List<ResolvedFlow> declared,
            Consumer<String> questions) {
        return new FlowRecovery(symbols, equations).recover(declared, questions);
    }

    private Result recover(List<ResolvedFlow> declared, Consumer<String> questions) {
        links.forEach(this::enter);
        gains.eliminated().forEach(gain -> enter(inflow(gain.compartment()), gain.rate()));
        declared.forEach(this::enter);
        Terms mortality = takeMortality(Link.Form.LINEAR).plus(takeMortality(Link.Form.OTHER));
        NewInfections inference = new NewInfections(symbols.compartments(), recruited, contacts, moves);
        Set<Link> infections = new HashSet<>();
        FlowWriter writer = new FlowWriter(
                symbols, expansion, factoring, links, infections, Lists.map(declared, ResolvedFlow::name));
        List<String> notes = new ArrayList<>();
        recovered.forEach((link, contact) -> {
            Verdict verdict = inference.of(contact);
            Terms rate = Objects.requireNonNull(links.get(link));
            String term = text(link, rate) + ", from " + link.from() + " to " + link.to();
            switch (verdict) {
                case INFECTION, REINFECTION -> {
                    infections.add(link);
                    notes.add("new infections: " + term + (verdict == Verdict.REINFECTION ? " (reinfection)" : ""));
                }
                case TRANSITION -> notes.add("not new infections: " + term);
                case MAYBE_IMITATION, MAYBE_TRACING ->
                    questions.accept(question(term, verdict, contact, writer.force(link, rate)));
            }
        });
        if (infections.isEmpty() && declared.stream().noneMatch(ResolvedFlow::infection)) {
            notes.add("new infections: none; "
                    + gains.eliminated().stream()
                            .findFirst()
                            .map(gain -> "if " + describe(gain) + " is an incidence, R0 needs " + restoring(gain))
                            .orElse("an incidence is lost by one equation and gained by another, and leads on to the"
                                    + " infectious"));
        } else {
            gains.eliminated().stream()
                    .filter(gain -> inference.isInfected(gain.compartment()))
                    .findFirst()
                    .ifPresent(gain -> questions.accept(
                            describe(gain) + " infects people who have no equation, so R0" + " would miss it. Add "
                                    + restoring(gain) + "; or, only to simulate, call allowNegative()"));
        }
        Set<String> ill = new HashSet<>();
        contacts.forEach(contact -> ill.addAll(contact.drivers()));
        Set<String> infectious = Set.copyOf(ill);
        moves.stream().filter(move -> infectious.contains(move.from())).forEach(move -> ill.add(move.to()));
        warnings.addAll(new Misprints(symbols, expansion, factoring, pairing, links)
                .find(ill::contains, inference::isInfected));
        notes.addAll(infectedBirths(inference, questions));
        gains.eliminated().forEach(gain -> links.merge(inflow(gain.compartment()), gain.rate(), Terms::plus));
        gains.rescaling().forEach((name, rate) -> links.merge(inflow(name), rate, Terms::plus));
        return new Result(List.copyOf(writer.write(mortality)), List.copyOf(notes), List.copyOf(warnings));
    }

    /** Returns an inflow that is kept apart from births. */
    private static Link inflow(String compartment) {
        return new Link(null, compartment, Link.Form.CONTACT);
    }

    private String describe(UnpairedGains.Eliminated gain) {
        return text(inflow(gain.compartment()), gain.rate()) + " in " + gain.compartment() + "'";
    }

    private static String restoring(UnpairedGains.Eliminated gain) {
        return "a compartment in the place of " + gain.people() + ", with its own equation";
    }

    private static String question(String term, Verdict verdict, Contact contact, Expression force) {
        String ends = "(\"" + contact.from() + "\", \"" + contact.to() + "\", ";
        return "is " + term + ", a new infection? The equations cannot tell it from "
                + (verdict == Verdict.MAYBE_IMITATION
                        ? "a behaviour that spreads by imitation"
                        : "a move that the cases prompt, such as contact tracing")
                + ". Take the term out of both equations, and add infection" + ends + "force(\"" + force
                + "\")) if it is one, or transition" + ends + "\"" + force + "\") if it is not";
    }

    /** Says where the infected come from outside in proportion to the infected, which R0 takes as a transition. */
    private List<String> infectedBirths(NewInfections inference, Consumer<String> questions) {
        List<String> notes = new ArrayList<>();
        links.forEach((link, rate) -> {
            String to = link.to();
            if (link.from() == null && to != null && !symbols.isReservoir(to) && inference.isInfected(to)) {
                Terms born = rate.each().stream()
                        .filter(term -> expansion.drivers(term, "").stream().anyMatch(inference::isInfected))
                        .reduce(Terms.ZERO, Terms::plus);
                if (!born.isPlus() && sharesTransmissionRate(born)) {
                    questions.accept(text(link, born) + " in " + to + "' has a transmission rate but drains no"
                            + " compartment. If it infects people who have no equation, add their compartment and its"
                            + " equation; if it is births, take it out and add it with inflow(..)");
                } else if (!born.isZero()) {
                    notes.add("not new infections: " + text(link, born) + ", into " + to
                            + ", which drains no compartment");
                }
            }
        });
        return notes;
    }

    /** Returns whether a rate has a factor of some incidence, as one with {@code 1 - S - I} multiplied out does. */
    private boolean sharesTransmissionRate(Terms rate) {
        return rate.commonFactor().powers().entrySet().stream()
                .filter(power -> power.getValue() > 0)
                .flatMap(power -> power.getKey().names().stream())
                .anyMatch(name -> contacts.stream()
                        .anyMatch(contact -> contact.parameters().contains(name)));
    }

    private void enter(Link link, Terms rate) {
        Contact contact = enter(link, rate, false);
        if (!contact.drivers().isEmpty()) {
            recovered.put(link, contact);
            contacts.add(contact);
        }
    }

    private void enter(ResolvedFlow flow) {
        List<String> names = List.copyOf(symbols.compartments());
        String from = flow.drainsSource() ? names.get(flow.from()) : null;
        String to = flow.to() == ResolvedFlow.OUTSIDE ? null : names.get(flow.to());
        Terms rate = expansion.of(flow.rate());
        Contact contact = enter(new Link(from, to, flow.infection() ? Link.Form.CONTACT : Link.Form.OTHER), rate, true);
        if (!contact.drivers().isEmpty()) {
            contacts.add(contact);
        }
        String repeated = "flow '" + flow.name() + "' adds ";
        links.forEach((link, typed) -> {
            if (warnings.stream().noneMatch(warning -> warning.startsWith(repeated))
                    && Objects.equals(link.from(), from)
                    && Objects.equals(link.to(), to)
                    && !rate.isZero()
                    && rate.degree() > 1
                    && typed.coefficients()
                            .entrySet()
                            .containsAll(rate.coefficients().entrySet())) {
                warnings.add(
                        repeated + text(link, rate) + " to equations that have that term already, so it counts twice");
            }
        });
    }

    /** Enters a flow in the graph of moves, or returns it as a contact with drivers. */
    private Contact enter(Link link, Terms rate, boolean declared) {
        String from = Objects.requireNonNullElse(link.from(), "");
        String to = Objects.requireNonNullElse(link.to(), "");
        Set<String> drivers = new LinkedHashSet<>();
        Set<String> parameters = new HashSet<>();
        if (link.from() == null) {
            recruited.add(to);
            rate.each().stream()
                    .filter(Terms::isPlus)
                    .forEach(term -> expansion.drivers(term, to).forEach(parent -> moves.add(new Arc(parent, to))));
        } else if (link.to() != null && link.form() == Link.Form.CONTACT) {
            expansion.byState(rate).keySet().forEach(part -> drivers.addAll(expansion.drivers(part, from)));
            rate.commonFactor().powers().keySet().stream()
                    .filter(base -> !symbols.isOnState(base))
                    .forEach(base -> parameters.addAll(base.names()));
        } else if (link.to() != null) {
            moves.add(new Arc(from, to));
        }
        return new Contact(from, to, drivers, parameters, declared);
    }

    /** Takes out of the flows, and returns, the rate per head at which every compartment of people loses them. */
    private Terms takeMortality(Link.Form form) {
        List<Link> exits = symbols.compartments().stream()
                .filter(name -> !symbols.isReservoir(name))
                .map(name -> new Link(name, null, form))
                .toList();
        List<Terms> rates = Lists.map(
                exits,
                exit -> links.getOrDefault(exit, Terms.ZERO)
                        .dividedBy(source(exit))
                        .orElse(Terms.ZERO));
        boolean alike = rates.size() > 1 && rates.stream().distinct().count() == 1;
        Terms common = alike ? rates.get(0) : Terms.ZERO;
        for (Terms group :
                alike || rates.size() < 2 ? List.<Terms>of() : rates.get(0).groups()) {
            Terms least = group.size() > 1
                    ? group
                    : Terms.of(
                            group.powers(),
                            Collections.min(
                                    Lists.map(rates, rate -> rate.coefficients().getOrDefault(group.powers(), 0.0))));
            if (!least.isZero()
                    && least.leadsWithPlus()
                    && rates.stream()
                            .allMatch(rate -> rate.coefficients()
                                            .keySet()
                                            .containsAll(least.coefficients().keySet())
                                    && rate.minus(least).groups().stream().allMatch(Terms::leadsWithPlus))) {
                common = common.plus(least);
            }
        }
        for (Link exit : exits) {
            links.merge(exit, common.times(source(exit)).negate(), Terms::plus);
        }
        links.values().removeIf(Terms::isZero);
        return common;
    }

    private static Terms source(Link link) {
        return Terms.of(Expression.named(Objects.requireNonNull(link.from())));
    }

    private String text(Link link, Terms rate) {
        return factoring.write(rate, link.from(), link.to()).toString();
    }
}
