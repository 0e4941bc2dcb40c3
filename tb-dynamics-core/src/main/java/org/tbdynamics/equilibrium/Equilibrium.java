package org.tbdynamics.equilibrium;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.hipparchus.complex.Complex;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.steadystate.search.Populations;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.NamedMatrix;
import org.tbdynamics.model.State;

/**
 * A state in which nothing changes or, in a population that grows or shrinks, no proportion does. No value in it is
 * negative. Its Jacobian, eigenvalues and stability are those among states with the same conserved totals, so a closed
 * population adds no eigenvalue of zero, and they leave out the compartments that the rest of the model does not read.
 * Immutable.
 */
public final class Equilibrium {
    /** Which infections go on. */
    public enum Kind {
        /** Nobody is infectious. */
        DISEASE_FREE,
        /** One strain persists, or several, while another is absent. */
        BOUNDARY,
        /** Every strain persists. */
        ENDEMIC,
        /** Every compartment is empty, apart from any in parts of the model that infection does not reach. */
        EXTINCT;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    static final String NO_INFECTION = "the model has no infection, so its equilibria are unclassified; write the flow"
            + " that infects as infection(from, to, incidence), since only flows declared with infection(..) count";

    /** How much of an absent strain is added to see whether it infects, relative to its own population. */
    private static final double SEED_FRACTION = 1e-3;

    /** The state of the reduced model, which must not be changed. */
    final double[] values;

    final ReducedModel reduced;

    private final Model model;
    private final ConservationLaws laws;
    private final Lazy<ReducedJacobian> linear;
    private final Lazy<Stability> stability;
    private final Lazy<Kind> kind = new Lazy<>(this::classify);
    private final Lazy<ReducedModel.Lifted> lifted;

    Equilibrium(ReducedModel reduced, ConservationLaws laws, double[] values) {
        this.reduced = reduced;
        this.model = reduced.model();
        this.lifted = new Lazy<>(() -> reduced.lift(values));
        this.laws = laws;
        this.values = values;
        this.linear = new Lazy<>(() -> new ReducedJacobian(model, laws, values));
        this.stability = new Lazy<>(() -> linear.get().stability());
    }

    /**
     * Returns which of the declared infections persist.
     *
     * @throws TbDynamicsException unless it {@link #isClassified is classified}
     */
    public Kind kind() {
        if (!isClassified()) {
            throw Exceptions.notApplicable(NO_INFECTION);
        }
        return kind.get();
    }

    /** Returns whether it has a {@link #kind}. In a model that declares no infection, only the extinct state has. */
    public boolean isClassified() {
        return !CompartmentRoles.of(Internals.structure(model)).sources().isEmpty() || isExtinct();
    }

    /**
     * Returns the state, which also knows the model and its parameter values. A compartment that is {@link #unsettled}
     * holds its initial value there, or 0 in proportions, so that a simulation can start from it.
     */
    public State state() {
        return lifted.get().state();
    }

    /**
     * Returns the value of a compartment, a parameter or an expression such as {@code "I / N"}.
     *
     * @throws TbDynamicsException if it uses a compartment that is {@link #unsettled}
     */
    public double value(String expression) {
        if (reduced.leftOut().isEmpty()) {
            return state().value(expression);
        }
        Expression parsed = Expression.parse(expression);
        if (!reduced.readsLeftOut(parsed)) {
            return reduced.padded(values).value(expression);
        }
        Set<String> used = Internals.structure(reduced.whole()).vocabulary().closure(parsed.names());
        List<String> missing = unsettled().stream().filter(used::contains).toList();
        if (!missing.isEmpty()) {
            throw Exceptions.notApplicable("'" + Names.shorten(expression) + "' has no value at this equilibrium, "
                    + (isInProportions()
                            ? "whose proportions leave out " + Names.list(missing)
                            : "because these keep changing while the rest of the model is still: "
                                    + Names.list(missing)));
        }
        return state().value(expression);
    }

    /**
     * Returns the compartments that have no value at this equilibrium, such as a counter that keeps growing. The rest
     * of the model does not read them. In proportions, every compartment that it does not read is among them.
     */
    public List<String> unsettled() {
        return Internals.structure(reduced.whole())
                .vocabulary()
                .compartments(lifted.get().unsettled());
    }

    /**
     * Returns whether the values are proportions of a population that changes size at the {@link #growthRate}. The
     * people then add up to 1, a reservoir that grows with them is per head, and the stability is that of the
     * proportions.
     */
    public boolean isInProportions() {
        return reduced.isInProportions();
    }

    /** Returns N' / N, which is 0 unless the equilibrium {@link #isInProportions is in proportions}. */
    public double growthRate() {
        return reduced.growthRate(values);
    }

    /** Returns the largest rate of change as a fraction of the terms that make it up. It is at most 1e-11. */
    public double residual() {
        return new LogNewtonSolver(model, laws).residual(values);
    }

    /**
     * Returns the Jacobian, with one compartment eliminated for each conservation law.
     *
     * @throws TbDynamicsException if a rate has no finite derivative here, as do the eigenvalues and the stability
     */
    public NamedMatrix jacobian() {
        List<String> names = Indexing.gather(model.compartments(), linear().free);
        return NamedMatrix.of(names, names, linear().matrix);
    }

    /** Returns the eigenvalues of the {@link #jacobian}, the greatest real part first. */
    public List<Complex> eigenvalues() {
        return linear().eigenvalues();
    }

    /** Returns the characteristic polynomial of the {@link #jacobian}, with its Routh-Hurwitz test. */
    public CharacteristicPolynomial characteristicPolynomial() {
        return new CharacteristicPolynomial(linear().matrix);
    }

    /** Returns the local stability. */
    public Stability stability() {
        return stability.get();
    }

    /** Returns whether it is {@link Stability#STABLE}; a marginal equilibrium is not. */
    public boolean isStable() {
        return stability() == Stability.STABLE;
    }

    @Override
    public String toString() {
        List<String> unsettled = unsettled();
        return label() + ", " + stability()
                + growth() + ": "
                + state().toMap().entrySet().stream()
                        .filter(entry -> !unsettled.contains(entry.getKey()))
                        .map(entry -> entry.getKey() + " = " + Numbers.brief(entry.getValue()))
                        .collect(Collectors.joining(", "))
                + (unsettled.isEmpty() ? "" : "; no equilibrium value for " + Names.list(unsettled));
    }

    /** Returns a clause that says that the values are proportions, or nothing if they are not. */
    String growth() {
        return isInProportions() ? ", in proportions, growth rate " + Numbers.brief(growthRate()) : "";
    }

    ReducedJacobian linear() {
        return linear.get();
    }

    /** Returns the kind as it is printed. */
    String label() {
        return isClassified() ? kind().toString() : "unclassified";
    }

    /** Returns the kind without throwing: no declared infection persists at an unclassified point. */
    Kind nominalKind() {
        return kind.get();
    }

    boolean isExtinct() {
        return kind.get() == Kind.EXTINCT;
    }

    boolean hasDisease() {
        return kind.get() == Kind.BOUNDARY || kind.get() == Kind.ENDEMIC;
    }

    /** Returns whether an eigenvalue is zero to within rounding. */
    boolean isSingular() {
        double zero = ReducedJacobian.RATE_ROUNDING * linear().slowest();
        return eigenvalues().stream().anyMatch(value -> value.norm() <= zero);
    }

    private Kind classify() {
        ResolvedModel structure = Internals.structure(model);
        if (Arrays.equals(Populations.of(structure).withoutHosts(values), values)) {
            return Kind.EXTINCT;
        }
        BitSet infectious = CompartmentRoles.of(structure).infectious();
        Evaluator rates = Kernels.of(structure).flowRates().bind(Internals.parameters(model));
        double[] before = rates.evaluate(0, values);
        int[] infections =
                Indexing.where(before.length, i -> structure.edges().get(i).infection());
        // A reservoir that is filled from outside is no disease unless it infects.
        boolean infects = Arrays.stream(infections).anyMatch(i -> before[i] > 0);
        if (infectious.stream()
                .allMatch(i ->
                        values[i] == 0 || (!infects && structure.vocabulary().isReservoir(i)))) {
            return Kind.DISEASE_FREE;
        }
        double largest = Arrays.stream(values).max().orElseThrow();
        double[] totals = Populations.of(structure).totals(values);
        double[] invaded = values.clone();
        infectious.stream()
                .filter(i -> values[i] == 0)
                .forEach(i -> invaded[i] = SEED_FRACTION * (totals[i] > 0 ? totals[i] : largest));
        double[] after = rates.evaluate(0, invaded);
        boolean strainAbsent = Arrays.stream(infections)
                .anyMatch(i -> values[structure.edges().get(i).from()] > 0 && before[i] == 0 && after[i] > 0);
        return strainAbsent ? Kind.BOUNDARY : Kind.ENDEMIC;
    }
}
