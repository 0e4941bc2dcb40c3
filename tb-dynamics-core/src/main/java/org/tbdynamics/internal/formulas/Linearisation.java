package org.tbdynamics.internal.formulas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.symbolic.FactoredRational;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * The derivatives of a system at an equilibrium that is given in the parameters. Each conserved total stands in for its
 * first uninfected compartment. For one thread.
 */
final class Linearisation {
    /** The compartments of the rows and columns. */
    final int[] free;

    final FactoredRational[][] jacobian;

    private final SymbolicSystem system;
    private final RationalAlgebra algebra;
    private final Map<Integer, FactoredRational> point;

    /** The compartment that each conserved total stands in for. */
    private final Map<SymbolicSystem.Total, Integer> replaced = new HashMap<>();

    /** Takes the value of each compartment, by its variable. */
    Linearisation(SymbolicSystem system, Map<Integer, FactoredRational> state) {
        this.system = system;
        this.algebra = system.algebra;
        this.point = new LinkedHashMap<>(state);
        BitSet infected = InfectedSubsystem.of(system.structure).infected();
        for (SymbolicSystem.Total total : system.totals) {
            if (total.conserved()) {
                replaced.put(
                        total,
                        Arrays.stream(total.members())
                                .filter(i -> !infected.get(i))
                                .findFirst()
                                .orElse(total.members()[0]));
            } else if (system.rates.stream().anyMatch(rate -> rate.uses(v -> v == total.variable()))) {
                point.computeIfAbsent(
                        total.variable(),
                        same -> algebra.sum(Arrays.stream(total.members())
                                .mapToObj(i -> state.get(system.states[i]))
                                .toList()));
            }
        }
        free = Indexing.where(system.states.length, i -> !replaced.containsValue(i));
        jacobian = new FactoredRational[free.length][free.length];
        for (int column = 0; column < free.length; column++) {
            int own = column;
            Map<Integer, FactoredRational> unit = direction(
                    Lists.tabulate(free.length, k -> k == own ? FactoredRational.ONE : FactoredRational.ZERO));
            List<FactoredRational> changes = Lists.map(system.rates, rate -> along(rate, unit));
            for (int row = 0; row < free.length; row++) {
                jacobian[row][column] = algebra.sum(system.terms(changes, free[row]));
            }
        }
    }

    /** Linearises at the disease-free state, given by the names of the compartments. */
    static Linearisation withoutDisease(SymbolicSystem system, Map<String, Expression> formulas) {
        Map<Integer, FactoredRational> state = new LinkedHashMap<>();
        for (int variable : system.states) {
            FactoredRational value = system.withoutDisease(system.read(Objects.requireNonNull(
                    formulas.get(system.algebra.atom(variable).name()))));
            if (value.uses(system.moving::get)) {
                throw Exceptions.notApplicable("the disease-free state has no formula in the parameters");
            }
            state.put(variable, value);
        }
        return new Linearisation(system, state);
    }

    /** Returns the change in every variable, given that in the free compartments. */
    Map<Integer, FactoredRational> direction(List<FactoredRational> ofFree) {
        Map<Integer, FactoredRational> change = new LinkedHashMap<>();
        for (int k = 0; k < free.length; k++) {
            change.put(system.states[free[k]], ofFree.get(k));
        }
        for (SymbolicSystem.Total total : system.totals) {
            FactoredRational sum = algebra.sum(Arrays.stream(total.members())
                    .mapToObj(i -> change.getOrDefault(system.states[i], FactoredRational.ZERO))
                    .toList());
            Integer compartment = replaced.get(total);
            if (compartment != null) {
                change.put(system.states[compartment], sum.negate());
            } else if (point.containsKey(total.variable())) {
                change.put(total.variable(), sum);
            }
        }
        change.values().removeIf(FactoredRational::isZero);
        return change;
    }

    /** Returns v · D²f(w, w), for vectors over the free compartments. */
    FactoredRational curvature(List<FactoredRational> left, List<FactoredRational> right) {
        Map<Integer, FactoredRational> direction = direction(right);
        List<FactoredRational> terms = new ArrayList<>();
        for (int k = 0; k < system.rates.size(); k++) {
            FactoredRational rate = system.rates.get(k);
            if (!system.isLinear(rate)) {
                ResolvedFlow edge = system.structure.edges().get(k);
                FactoredRational gain = algebra.minus(entry(left, edge.to()), entry(left, edge.from()));
                List<FactoredRational> parts = new ArrayList<>();
                direction.forEach((variable, change) ->
                        parts.add(change.times(along(algebra.derivative(rate, variable), direction))));
                terms.add(gain.times(algebra.sum(parts)));
            }
        }
        return algebra.sum(terms);
    }

    private FactoredRational entry(List<FactoredRational> vector, int compartment) {
        int k = Arrays.binarySearch(free, compartment);
        return k < 0 ? FactoredRational.ZERO : vector.get(k);
    }

    private FactoredRational along(FactoredRational function, Map<Integer, FactoredRational> direction) {
        List<FactoredRational> terms = new ArrayList<>();
        direction.forEach((variable, change) ->
                terms.add(change.times(algebra.substitute(algebra.derivative(function, variable), point))));
        return algebra.sum(terms);
    }
}
