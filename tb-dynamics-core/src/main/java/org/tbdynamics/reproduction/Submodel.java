package org.tbdynamics.reproduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/** A model with some compartments held empty and taken out, together with their flows and any others. */
final class Submodel {
    private final BitSet absent;
    private final int[] kept;
    private final Map<String, Expression> zeros = new HashMap<>();
    private final ResolvedModel structure;

    private Submodel(ResolvedModel whole, BitSet absent, BitSet droppedFlows) {
        this.absent = absent;
        this.kept = Indexing.where(whole.size(), i -> !absent.get(i));
        whole.vocabulary().compartments(absent).forEach(name -> zeros.put(name, Expression.ZERO));
        List<ResolvedFlow> edges = new ArrayList<>();
        Set<String> cut = new HashSet<>();
        for (int k = 0; k < whole.edges().size(); k++) {
            ResolvedFlow edge = whole.edges().get(k);
            if (droppedFlows.get(k) || isAbsent(edge.source()) || isAbsent(edge.from()) || isAbsent(edge.to())) {
                cut.add(edge.name());
            } else {
                edges.add(edge);
            }
        }
        edges.replaceAll(edge -> restrict(edge, cut.contains(edge.name())));
        structure = new ResolvedModel(restrict(whole.vocabulary()), edges, List.of(), Map.of(), List.of(), false);
    }

    /** Returns the model without some compartments and flows. The others keep their order and initial values. */
    static Model of(Model model, BitSet absent, BitSet droppedFlows) {
        if (absent.isEmpty() && droppedFlows.isEmpty()) {
            return model;
        }
        Submodel part = Internals.structure(model)
                .derived(
                        Submodel.class,
                        List.of(absent, droppedFlows),
                        whole -> new Submodel(whole, absent, droppedFlows));
        return (Model) Internals.restricted(model, part.structure, part.kept);
    }

    private SymbolTable restrict(SymbolTable whole) {
        Map<String, Expression> definitions = new LinkedHashMap<>(whole.definitions());
        definitions.replaceAll((name, value) -> value.substitute(zeros));
        return whole.keeping(
                kept,
                definitions,
                Lists.map(whole.populations(), group -> group.substitute(zeros)),
                new SymbolTable.Divided(Map.of(), Map.of()));
    }

    /** A split that has lost a branch can no longer charge all of its drain to the first. */
    private ResolvedFlow restrict(ResolvedFlow edge, boolean lostBranch) {
        return new ResolvedFlow(
                edge.name(),
                edge.kind(),
                position(edge.source()),
                position(edge.from()),
                position(edge.to()),
                edge.rate().substitute(zeros),
                restrict(edge.perCapita()),
                edge.fraction().substitute(zeros),
                (lostBranch ? edge.fraction() : edge.drained()).substitute(zeros),
                edge.whole().substitute(zeros),
                restrict(edge.force()));
    }

    private @Nullable Expression restrict(@Nullable Expression rate) {
        return rate == null ? null : rate.substitute(zeros);
    }

    private boolean isAbsent(int compartment) {
        return compartment != ResolvedFlow.OUTSIDE && absent.get(compartment);
    }

    private int position(int compartment) {
        return compartment == ResolvedFlow.OUTSIDE ? compartment : Arrays.binarySearch(kept, compartment);
    }
}
