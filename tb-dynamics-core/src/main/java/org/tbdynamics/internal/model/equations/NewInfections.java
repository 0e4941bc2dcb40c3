package org.tbdynamics.internal.model.equations;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * Decides which contacts are new infections. A contact is a flow that stops when some other compartments, its drivers,
 * are empty; progression and relapse are none. It transmits if those who undergo it can come to drive it, or to drive
 * another that leads back to it, as with vectors. Vaccination that rises with prevalence does not.
 */
final class NewInfections {
    /**
     * A flow that needs its drivers.
     *
     * @param parameters the names that all its terms have as factors
     * @param declared whether it is known to be an infection
     */
    record Contact(String from, String to, Set<String> drivers, Set<String> parameters, boolean declared) {}

    /** Says that one compartment fills another with no contact: by a move, by shedding or by births. */
    record Arc(String from, String to) {}

    enum Verdict {
        INFECTION,
        /** An infection of those who are infected already. */
        REINFECTION,
        TRANSITION,
        /** It may as well be a behaviour that spreads by imitation. */
        MAYBE_IMITATION,
        /** It may as well be an intervention that the cases prompt. */
        MAYBE_TRACING
    }

    private final Map<String, Integer> index = new HashMap<>();
    private final List<Arc> arcs;
    private final Digraph progression;
    private final List<Contact> transmitting;
    private final List<Contact> primary;
    private final Set<String> infectious = new LinkedHashSet<>();

    /** Takes the compartments, those of them that are filled from outside, and the flows between them. */
    NewInfections(Collection<String> compartments, Set<String> recruited, List<Contact> contacts, List<Arc> moves) {
        compartments.forEach(name -> index.put(name, index.size()));
        Set<String> entered = collect(contacts, contact -> Set.of(contact.to));
        arcs = new ArrayList<>(moves);
        // Infection from outside the model runs beside an incidence, and does not make the susceptible infected.
        arcs.removeIf(arc -> recruited.contains(arc.from)
                && !entered.contains(arc.from)
                && contacts.stream().anyMatch(contact -> arc.equals(new Arc(contact.from, contact.to))));
        // What no contact can fill, such as a stock of drugs, only sets the pace of a move.
        BitSet fillable = graph(arcs).reach(bits(entered));
        contacts.stream()
                .filter(contact -> !fillable.intersects(bits(contact.drivers)))
                .forEach(contact -> arcs.add(new Arc(contact.from, contact.to)));
        progression = graph(arcs);
        List<Arc> causes = new ArrayList<>(arcs);
        contacts.forEach(contact -> contact.drivers.forEach(driver -> causes.add(new Arc(driver, contact.to))));
        Digraph spread = graph(causes);
        transmitting =
                Lists.filter(contacts, contact -> contact.declared || leads(spread, contact.to, contact.drivers));
        List<Contact> first = Lists.filter(transmitting, contact -> !carries(contact.from, contact));
        primary = first.isEmpty() ? Lists.filter(transmitting, contact -> !entered.contains(contact.from)) : first;
        primary.forEach(contact -> infectious.addAll(contact.drivers));
    }

    /** Returns whether a compartment leads to an infectious one with no further contact. */
    boolean isInfected(String compartment) {
        return leads(progression, compartment, infectious);
    }

    Verdict of(Contact contact) {
        if (primary.contains(contact)) {
            return mayBeImitation(contact) ? Verdict.MAYBE_IMITATION : Verdict.INFECTION;
        }
        if (!transmitting.contains(contact)) {
            // A branch of an infection need not lead to disease.
            return transmitting.stream().anyMatch(other -> isBranch(contact, other))
                    ? Verdict.INFECTION
                    : Verdict.TRANSITION;
        }
        boolean likeFirstInfection = primary.stream()
                .anyMatch(first -> !Collections.disjoint(first.drivers, contact.drivers)
                        && (first.to.equals(contact.to)
                                || !Collections.disjoint(first.parameters, contact.parameters)));
        boolean fallsIll =
                contact.drivers.contains(contact.to) && !infectious.contains(contact.from) && isNextIllness(contact);
        if (likeFirstInfection || fallsIll) {
            return Verdict.REINFECTION;
        }
        boolean cures = !infectious.contains(contact.to)
                && (infectious.contains(contact.from)
                        || infectious.stream().anyMatch(ill -> arcs.contains(new Arc(ill, contact.to))));
        return cures ? Verdict.TRANSITION : Verdict.MAYBE_TRACING;
    }

    /**
     * Returns whether all who spread something catch another thing and thereby lose the first. Awareness looks so, and
     * so does a strain that another displaces.
     */
    private boolean mayBeImitation(Contact contact) {
        return contact.drivers.stream()
                .allMatch(driver -> primary.stream()
                        .anyMatch(other -> other.from.equals(driver)
                                && Collections.disjoint(other.drivers, contact.drivers)
                                && primary.stream()
                                        .anyMatch(same -> same.from.equals(contact.from) && same.to.equals(other.to))));
    }

    /** Returns whether progression leads where a contact does, without passing through another infectious state. */
    private boolean isNextIllness(Contact contact) {
        BitSet target = bits(Set.of(contact.to));
        BitSet others = Indexing.difference(bits(infectious), target);
        return progression
                .reach(bits(Set.of(contact.from)), vertex -> !others.get(vertex))
                .intersects(target);
    }

    private static boolean isBranch(Contact contact, Contact other) {
        return contact.from.equals(other.from)
                && contact.drivers.equals(other.drivers)
                && !Collections.disjoint(contact.parameters, other.parameters)
                && (contact.parameters.containsAll(other.parameters)
                        || other.parameters.containsAll(contact.parameters));
    }

    private boolean carries(String compartment, Contact contact) {
        return leads(progression, compartment, contact.drivers);
    }

    private boolean leads(Digraph graph, String from, Set<String> targets) {
        return graph.reach(bits(Set.of(from))).intersects(bits(targets));
    }

    private Digraph graph(List<Arc> all) {
        return Digraph.ofArcs(
                index.size(),
                all.stream()
                        .filter(arc -> index.containsKey(arc.from) && index.containsKey(arc.to))
                        .map(arc -> new int[] {index.getOrDefault(arc.from, 0), index.getOrDefault(arc.to, 0)})
                        .toList());
    }

    private BitSet bits(Set<String> names) {
        return Indexing.setOf(names.stream().filter(index::containsKey).mapToInt(name -> index.getOrDefault(name, 0)));
    }

    private static Set<String> collect(List<Contact> contacts, Function<Contact, Set<String>> names) {
        Set<String> all = new LinkedHashSet<>();
        contacts.forEach(contact -> all.addAll(names.apply(contact)));
        return all;
    }
}
