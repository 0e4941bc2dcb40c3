package org.tbdynamics.internal.steadystate.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.model.resolved.UnreadCompartments;
import org.tbdynamics.internal.util.Indexing;

/** A structure without its {@link UnreadCompartments}. A flow into one of them leaves the model. Thread-safe. */
final class Restriction {
    /** The compartments that are left out, which must not be changed. */
    final BitSet unread;

    /** The position in the whole model of each compartment that is kept. */
    final int[] kept;

    /** The structure of those that are kept, with the same parameters. */
    final ResolvedModel structure;

    /** The compartments that are left out, and the derived quantities that use them. */
    private final Set<String> dependent = new HashSet<>();

    Restriction(ResolvedModel whole, BitSet unread) {
        this.unread = unread;
        this.kept = Indexing.where(whole.size(), i -> !unread.get(i));
        this.structure = unread.isEmpty() ? whole : restrict(whole);
    }

    static Restriction of(ResolvedModel whole) {
        return whole.derived(Restriction.class, same -> {
            BitSet unread = UnreadCompartments.of(whole).all();
            // A model whose other compartments jump has no equilibria, and stays whole to be refused.
            boolean othersJump = whole.jumps().stream()
                    .anyMatch(jump -> !jump.values().keySet().stream().allMatch(unread::get));
            return new Restriction(whole, othersJump ? new BitSet() : unread);
        });
    }

    /** Returns whether an expression uses a compartment that is left out, directly or not. */
    boolean readsUnread(Expression expression) {
        return !Collections.disjoint(dependent, expression.names());
    }

    private ResolvedModel restrict(ResolvedModel whole) {
        SymbolTable vocabulary = restrict(whole.vocabulary());
        List<ResolvedFlow> edges = new ArrayList<>();
        for (ResolvedFlow edge : whole.edges()) {
            if (position(edge.from()) != ResolvedFlow.OUTSIDE || position(edge.to()) != ResolvedFlow.OUTSIDE) {
                edges.add(restrict(edge));
            }
        }
        Map<Integer, Expression> initial = new HashMap<>();
        whole.initialFormulas().forEach((compartment, formula) -> initial.put(position(compartment), formula));
        initial.remove(ResolvedFlow.OUTSIDE);
        return new ResolvedModel(
                vocabulary,
                edges,
                whole.checks().stream()
                        .filter(check -> !readsUnread(check.value()))
                        .toList(),
                initial,
                List.of(),
                whole.signed());
    }

    private SymbolTable restrict(SymbolTable whole) {
        Map<String, Expression> zeros = new HashMap<>();
        whole.compartments(unread).forEach(name -> zeros.put(name, Expression.ZERO));
        dependent.addAll(zeros.keySet());
        Map<String, Expression> definitions = new LinkedHashMap<>();
        Map<String, List<String>> totals = new LinkedHashMap<>();
        whole.definitions().forEach((name, value) -> {
            if (readsUnread(value)) {
                dependent.add(name);
            }
            definitions.put(
                    name, dependent.contains(name) ? value.substitute(zeros).simplify() : value);
            if (whole.hasMembers(name) && !dependent.contains(name)) {
                totals.put(name, whole.members(name));
            }
        });
        return whole.keeping(
                kept,
                definitions,
                whole.populations().stream()
                        .filter(group -> !readsUnread(group))
                        .toList(),
                new SymbolTable.Divided(totals, Map.of()));
    }

    private ResolvedFlow restrict(ResolvedFlow edge) {
        boolean leaves = edge.to() != ResolvedFlow.OUTSIDE && unread.get(edge.to());
        return new ResolvedFlow(
                edge.name(),
                leaves && edge.perCapita() != null ? FlowKind.OUTFLOW : edge.kind(),
                position(edge.source()),
                position(edge.from()),
                position(edge.to()),
                edge.rate(),
                edge.perCapita(),
                edge.fraction(),
                edge.drained(),
                edge.whole(),
                leaves ? null : edge.force());
    }

    private int position(int compartment) {
        return Math.max(ResolvedFlow.OUTSIDE, Arrays.binarySearch(kept, compartment));
    }
}
