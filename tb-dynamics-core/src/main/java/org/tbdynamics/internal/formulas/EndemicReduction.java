package org.tbdynamics.internal.formulas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.symbolic.FactoredRational;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;

/**
 * Chooses the one unknown that the conditions for an endemic equilibrium reduce to: the force of infection if all
 * forces are multiples of one, and else a compartment that the rates are not linear in. For one thread.
 */
final class EndemicReduction {
    private static final int MAX_CANDIDATES = 4;
    private static final long WORK_OF_ANOTHER_UNKNOWN = 200_000;

    /** The variables of the compartments that are 0. */
    final BitSet empty = new BitSet();

    final Elimination.Reduction reduction;

    /** The force of infection, if that is the unknown. */
    final Optional<FactoredRational> force;

    private final SymbolicSystem system;
    private final RationalAlgebra algebra;
    private List<FactoredRational> rates;

    /** The rates with a variable for the force of infection, if that is the unknown. */
    private List<FactoredRational> linear = List.of();

    /**
     * Reduces the equations.
     *
     * @param absent compartments that are taken to be empty, as are those that then nothing fills
     * @throws TbDynamicsException if they do not reduce to one unknown
     */
    EndemicReduction(SymbolicSystem system, Collection<String> absent) {
        this.system = system;
        this.algebra = system.algebra;
        this.rates = system.rates;
        absent.forEach(
                name -> setEmpty(system.states[system.structure.vocabulary().compartment(name)]));
        while (emptyUnfilled()) {
            Interruption.check("the derivation of formulas");
        }
        List<FactoredRational> equations = system.equations(rates);
        for (int i = 0; i < equations.size(); i++) {
            if (empty.get(system.states[i]) && !equations.get(i).isZero()) {
                throw new Elimination.Inconsistent();
            }
        }
        Optional<FactoredRational> common = commonForce();
        Optional<Elimination.Reduction> byForce = common.flatMap(this::byForce);
        this.reduction = byForce.map(this::orBetter)
                .or(this::byCompartment)
                .orElseThrow(() -> Exceptions.notApplicable(
                        "the conditions for an endemic equilibrium do not reduce to one short equation in one unknown,"
                                + " as with several forces of infection that vary apart"));
        this.force = system.moving.get(reduction.unknown()) ? Optional.empty() : common;
    }

    /** Prefers a compartment to the force of infection if only then every positive root is an equilibrium. */
    private Elimination.Reduction orBetter(Elimination.Reduction byForce) {
        return byForce.degree() == 1 || isExact(byForce)
                ? byForce
                : algebra.attempt(new Budget(WORK_OF_ANOTHER_UNKNOWN), this::byCompartment)
                        .flatMap(found -> found)
                        .filter(other -> isExact(other) && other.degree() <= byForce.degree())
                        .orElse(byForce);
    }

    private boolean isExact(Elimination.Reduction candidate) {
        return candidate.complete()
                && candidate.values().values().stream()
                        .allMatch(value -> value.isZero() || system.signs.sign(value) > 0);
    }

    /** Returns what is 0 at an equilibrium, in the unknown or only in the compartments. */
    List<FactoredRational> equations(boolean inUnknown) {
        Optional<FactoredRational> closure = force.filter(any -> inUnknown)
                .map(common -> algebra.minus(RationalAlgebra.symbol(reduction.unknown()), common));
        return Stream.of(balances(closure.isPresent() ? linear : rates).stream(), totals().stream(), closure.stream())
                .flatMap(each -> each)
                .toList();
    }

    private void setEmpty(int variable) {
        empty.set(variable);
        rates = Lists.map(rates, this::emptied);
    }

    private FactoredRational emptied(FactoredRational function) {
        FactoredRational result = function;
        for (int variable : empty.stream().toArray()) {
            result = algebra.substitute(result, variable, FactoredRational.ZERO);
        }
        return result;
    }

    /** Empties one compartment that only ever loses members, and returns whether there was one. */
    private boolean emptyUnfilled() {
        List<FactoredRational> equations = system.equations(rates);
        for (int i = 0; i < equations.size(); i++) {
            int variable = system.states[i];
            if (!empty.get(variable)
                    && equations.get(i).power(Polynomial.variable(variable)) > 0
                    && system.signs.sign(equations.get(i)) < 0) {
                setEmpty(variable);
                return true;
            }
        }
        return false;
    }

    /** Returns the simplest force of infection, if the others are multiples of it. */
    private Optional<FactoredRational> commonForce() {
        List<FactoredRational> forces = new ArrayList<>();
        for (int k = 0; k < rates.size(); k++) {
            ResolvedFlow edge = system.structure.edges().get(k);
            if (edge.infection() && edge.drainsSource() && !rates.get(k).isZero()) {
                forces.add(rates.get(k)
                        .over(RationalAlgebra.symbol(system.states[edge.from()]))
                        .over(emptied(system.read(edge.fraction()))));
            }
        }
        if (forces.isEmpty()) {
            throw new Elimination.Inconsistent();
        }
        return forces.stream()
                .min(Comparator.comparingInt(FactoredRational::terms))
                .filter(simplest -> system.signs.sign(simplest) > 0)
                .filter(simplest ->
                        forces.stream().noneMatch(other -> other.over(simplest).uses(system.moving::get)));
    }

    private Optional<Elimination.Reduction> byForce(FactoredRational common) {
        int unknown = system.positive(system.nameOf(common, "lambda"));
        FactoredRational symbol = RationalAlgebra.symbol(unknown);
        linear = Lists.map(
                rates,
                rate -> !system.isLinear(rate) && system.isLinear(rate.over(common))
                        ? rate.over(common).times(symbol)
                        : rate);
        return new Elimination(system, variables(), unknown)
                .reduce(balances(linear), totals(), Optional.of(algebra.minus(symbol, common)));
    }

    private Optional<Elimination.Reduction> byCompartment() {
        List<FactoredRational> equations = balances(rates);
        BitSet infected = InfectedSubsystem.of(system.structure).infected();
        List<Integer> candidates = infected.stream()
                .map(i -> system.states[i])
                .filter(variable -> !empty.get(variable))
                .boxed()
                .sorted(Comparator.comparingLong(variable -> -rates.stream()
                        .filter(rate -> !system.isLinear(rate) && rate.uses(v -> v == variable))
                        .count()))
                .limit(MAX_CANDIDATES)
                .toList();
        Optional<Elimination.Reduction> first = Optional.empty();
        for (int unknown : candidates) {
            Optional<Elimination.Reduction> found =
                    new Elimination(system, variables(), unknown).reduce(equations, totals(), Optional.empty());
            if (found.isPresent() && found.get().complete()) {
                return found;
            }
            first = first.or(() -> found);
        }
        return first;
    }

    private BitSet variables() {
        return Indexing.difference(system.moving, empty);
    }

    private List<FactoredRational> totals() {
        return Lists.map(
                system.totals,
                total -> algebra.minus(RationalAlgebra.symbol(total.variable()), emptied(system.sum(total.members()))));
    }

    /** Returns the equations of the occupied compartments, but for one in each conserved total. */
    private List<FactoredRational> balances(List<FactoredRational> flows) {
        List<FactoredRational> all = system.equations(flows);
        BitSet dropped = Indexing.setOf(all.size(), i -> empty.get(system.states[i]));
        for (SymbolicSystem.Total total : Lists.filter(system.totals, SymbolicSystem.Total::conserved)) {
            dropped.set(Arrays.stream(total.members())
                    .filter(i -> !dropped.get(i))
                    .findFirst()
                    .orElseThrow(Elimination.Inconsistent::new));
        }
        return Indexing.gather(all, Indexing.where(all.size(), i -> !dropped.get(i)));
    }
}
