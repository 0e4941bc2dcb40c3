package org.tbdynamics.equilibrium;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.model.Model;

/**
 * The equilibria of a model, unstable ones included. The search runs when a result is first asked for, and throws for a
 * model that depends on time. In a closed population it keeps the totals of the initial state. For one that grows or
 * shrinks, the equilibria are {@linkplain Equilibrium#isInProportions in proportions}. Counters, and other reservoirs
 * that the rest of the model does not read, take no part. Immutable.
 */
public final class Equilibria {
    private record Found(List<Equilibrium> points, EquilibriumList searched, boolean exhaustive) {
        Found(EquilibriumList list) {
            this(list.all(), list, list.isExhaustive());
        }
    }

    private final ReducedModel reduced;
    private final Lazy<Found> found = new Lazy<>(this::search);

    private Equilibria(ReducedModel reduced) {
        this.reduced = reduced;
    }

    /** Returns the analysis of a model at its parameter values. */
    public static Equilibria of(Model model) {
        return new Equilibria(ReducedModel.of(Objects.requireNonNull(model)));
    }

    /**
     * Gives every equilibrium in proportions, even one at which the population is constant.
     *
     * @throws TbDynamicsException if the model depends on time, or some rate is not in proportion to the size of the
     *     population, as a constant inflow and bilinear incidence are not
     */
    public Equilibria inProportions() {
        return new Equilibria(reduced.requireAutonomous("equilibria").inProportions());
    }

    /**
     * Returns the equilibria by {@link Equilibrium.Kind}, the disease-free first and the extinct last, and within a
     * kind by the number infectious.
     *
     * @throws TbDynamicsException if the model depends on time
     */
    public List<Equilibrium> all() {
        return found.get().points;
    }

    /**
     * Returns those in which a declared infection persists, whether every strain does or only some.
     *
     * @throws TbDynamicsException if the model declares no infection, so that an empty list would mislead
     */
    public List<Equilibrium> endemic() {
        if (!all().stream().allMatch(Equilibrium::isClassified)) {
            throw Exceptions.notApplicable(Equilibrium.NO_INFECTION);
        }
        return all().stream().filter(Equilibrium::hasDisease).toList();
    }

    /**
     * Returns the endemic equilibrium in the parameters, or the polynomial that its force of infection solves, with
     * what Descartes' rule of signs says about their number. With several strains, the expressions are those of the set
     * of strains whose equilibrium is stable at the model's values.
     *
     * @throws TbDynamicsException if the model depends on time, its population grows, a rate is not a rational function
     *     of the state, the equations do not reduce to one unknown, or the formulas are too long
     */
    public EquilibriumFormula endemicFormula() {
        return EndemicFormulas.of(FormulaRequest.of(reduced));
    }

    /**
     * Returns the coefficients {@code a} and {@code b} of Castillo-Chavez and Song at the disease-free state, where a
     * parameter makes R0 equal 1, and the condition for a backward bifurcation. The parameter's own name gives that
     * critical value. The null vectors are 1 in one infectious compartment, so a and b differ by positive factors from
     * those of a {@link BranchPoint}.
     *
     * @throws TbDynamicsException as {@link #endemicFormula} does, and unless there is one strain, whose R0 = 1 is a
     *     linear equation in the parameter
     */
    public EquilibriumFormula bifurcationFormula(String parameter) {
        reduced.whole().parameter(parameter);
        return LocalFormulas.bifurcation(FormulaRequest.of(reduced), parameter);
    }

    /**
     * Returns the characteristic polynomial of the disease-free or the endemic equilibrium in factors, and the
     * Routh-Hurwitz conditions for each.
     *
     * @throws TbDynamicsException as {@link #endemicFormula} does, for another kind, and for an endemic equilibrium
     *     that is not a rational function of the parameters
     */
    public EquilibriumFormula routhHurwitzFormula(Equilibrium.Kind kind) {
        if (Objects.requireNonNull(kind) != Equilibrium.Kind.DISEASE_FREE && kind != Equilibrium.Kind.ENDEMIC) {
            throw Exceptions.notApplicable(
                    "the Routh-Hurwitz conditions are for the disease-free or the endemic equilibrium, not the "
                            + kind);
        }
        return LocalFormulas.routhHurwitz(FormulaRequest.of(reduced), kind);
    }

    /**
     * Returns whether exact algebra has shown that there are no others, and the list agrees with R0 and the index
     * theorem. If not, the search was from many starts.
     */
    public boolean isExhaustive() {
        return found.get().exhaustive;
    }

    /**
     * Returns any signs that the list is incomplete, of which an exhaustive search has none, and says so if an
     * infection may be undeclared, a point with more people than its own N was left out, or a fraction of a split is
     * out of range at some point.
     */
    public List<String> warnings() {
        return found.get().searched.warnings();
    }

    /** Returns the compartments that take no part: counters, and others that the rest of the model does not read. */
    public List<String> leftOut() {
        return reduced.leftOut();
    }

    /** Returns a line for each equilibrium, or the reason why there is no list. */
    @Override
    public String toString() {
        try {
            StringJoiner text = new StringJoiner("\n")
                    .add(all().size()
                            + (all().size() == 1 ? " equilibrium" : " equilibria")
                            + (isExhaustive() ? " (exhaustive search)" : " (heuristic search)"));
            all().forEach(point -> text.add(point.toString()));
            reduced.note().ifPresent(text::add);
            warnings().forEach(warning -> text.add("warning: " + warning));
            return text.toString();
        } catch (TbDynamicsException e) {
            Interruption.check("the search for equilibria");
            return "no equilibria: " + e.getMessage();
        }
    }

    private Found search() {
        if (reduced.isInProportions()) {
            EquilibriumList list = new EquilibriumList(reduced);
            return new Found(list);
        }
        EquilibriumList list =
                new EquilibriumList(reduced.requireAutonomous("equilibria").inProportionsIfSizeChanges());
        if (!reduced.hasPeople() || list.all().stream().noneMatch(Equilibria::isConstantWithoutDisease)) {
            return new Found(list);
        }
        // A population that changes size only with disease has true equilibria without it, and they stay in people.
        EquilibriumList inPeople = new EquilibriumList(reduced);
        return new Found(
                Stream.concat(
                                inPeople.all().stream().filter(point -> !point.hasDisease()),
                                list.all().stream().filter(point -> !isConstantWithoutDisease(point)))
                        .sorted(Comparator.comparing(Equilibrium::nominalKind))
                        .toList(),
                list,
                list.isExhaustive() && inPeople.isExhaustive());
    }

    private static boolean isConstantWithoutDisease(Equilibrium point) {
        return point.isInProportions() && !point.hasDisease() && point.growthRate() == 0;
    }
}
