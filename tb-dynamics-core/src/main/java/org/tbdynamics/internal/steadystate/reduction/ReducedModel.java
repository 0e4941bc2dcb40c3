package org.tbdynamics.internal.steadystate.reduction;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.proportions.Degrees;
import org.tbdynamics.internal.model.proportions.Homogeneity;
import org.tbdynamics.internal.model.proportions.Proportions;
import org.tbdynamics.internal.model.resolved.Equations;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;

/**
 * A user's model as analyses of the long run see it, with the way back. The compartments that nothing reads are left
 * out, and a population that changes size may be put in proportions. Immutable.
 */
public final class ReducedModel {
    /** Births and deaths that differ by less than this fraction are equal. */
    private static final double BALANCED = 1e-13;

    /**
     * An equilibrium of the user's model.
     *
     * @param unsettled the compartments that have no equilibrium value, and hold their initial one
     */
    public record Lifted(State state, BitSet unsettled) {}

    private final Model whole;
    private final Restriction restriction;
    private final Model people;
    private final @Nullable Proportions proportions;
    private final Model model;

    private ReducedModel(Model whole, Restriction restriction, @Nullable Proportions proportions) {
        this.whole = whole;
        this.restriction = restriction;
        this.people = restriction.unread.isEmpty()
                ? whole
                : (Model) Internals.restricted(whole, restriction.structure, restriction.kept);
        this.proportions = proportions;
        this.model = proportions == null ? people : populated(proportions.model(people));
    }

    /** Proportions add up to 1 even if the user gave no initial state, as is usual when only equilibria are wanted. */
    private Model populated(Model inProportions) {
        if (hasPeople()) {
            return inProportions;
        }
        int[] classes = Indexing.where(restriction.structure.size(), this::isPeople);
        Homogeneity homogeneity = Homogeneity.of(restriction.structure, Internals.parameters(people));
        double share =
                1.0 / Arrays.stream(classes).filter(homogeneity::isInPopulation).count();
        Model even = inProportions;
        for (int i : classes) {
            even = even.withInitial(even.compartments().get(i), share);
        }
        if (LogNewtonSolver.lawsOf(even).count() > 1) {
            throw Exceptions.notApplicable("the proportions depend on the initial state, which has no people");
        }
        return even;
    }

    /** Leaves out of a model the compartments that nothing reads. */
    public static ReducedModel of(Model model) {
        return new ReducedModel(model, Restriction.of(Internals.structure(model)), null);
    }

    /** Leaves nothing out. */
    public static ReducedModel unreduced(Model model) {
        return new ReducedModel(model, new Restriction(Internals.structure(model), new BitSet()), null);
    }

    /** Returns this, or throws as {@link Equations#requireAutonomous} does for the compartments that are kept. */
    public ReducedModel requireAutonomous(String result) {
        Equations.of(restriction.structure).requireAutonomous(result);
        return this;
    }

    /**
     * Returns the reduction in proportions if the population has births, rates that are homogeneous of degree one, and
     * no conserved total to fix its size. Otherwise it returns this. The model must be autonomous.
     */
    public ReducedModel inProportionsIfSizeChanges() {
        ResolvedModel structure = restriction.structure;
        int[] births = Indexing.where(
                structure.edges().size(), i -> isBirth(structure.edges().get(i)));
        if (births.length == 0
                || !Homogeneity.of(structure, Internals.parameters(people)).holds()) {
            return this;
        }
        double[] rates = flowRates(VectorField.arbitraryState(structure.size(), 0.2, 1));
        if (Arrays.stream(births).allMatch(i -> rates[i] == 0)) {
            return this;
        }
        ConservationLaws laws = LogNewtonSolver.lawsOf(people);
        boolean conserved = IntStream.range(0, structure.size()).anyMatch(i -> isPeople(i) && laws.of(i) != null);
        return conserved ? this : inProportions();
    }

    /** Returns the reduction in proportions, or throws as {@link Proportions#of} does. */
    public ReducedModel inProportions() {
        return new ReducedModel(whole, restriction, Proportions.of(people));
    }

    /** Returns the same reduction of a copy with another value for a constant parameter. */
    public ReducedModel with(String parameter, double value) {
        return new ReducedModel(whole.with(parameter, value), restriction, proportions);
    }

    /** Returns the user's model. */
    public Model whole() {
        return whole;
    }

    /** Returns the model without what is left out, and never in proportions. */
    public Model inPeople() {
        return people;
    }

    /** Returns the model to analyse. It has the constant parameters of the user's, in the same order. */
    public Model model() {
        return model;
    }

    /** Returns whether the initial state of the user's model has any people that are not left out. */
    public boolean hasPeople() {
        double[] start = Internals.start(people);
        return IntStream.range(0, start.length).anyMatch(i -> isPeople(i) && start[i] > 0);
    }

    /** Returns whether {@link #model} is in proportions. */
    public boolean isInProportions() {
        return proportions != null;
    }

    /** Returns the parameters that must stay 0 for the proportions to have equations of their own. */
    public List<String> heldAtZero() {
        ResolvedModel structure = restriction.structure;
        return proportions == null
                ? List.of()
                : Homogeneity.of(structure, Internals.parameters(people)).zeros().stream()
                        .mapToObj(structure.vocabulary().parameters()::get)
                        .toList();
    }

    /** Returns the compartments that are left out. */
    public List<String> leftOut() {
        return Internals.structure(whole).vocabulary().compartments(restriction.unread);
    }

    /** Returns whether something is left out, and none of that depends on the time or jumps. */
    public boolean leavesOutAutonomous() {
        return !restriction.unread.isEmpty()
                && UnreadSubsystem.of(Internals.structure(whole)).isAutonomous();
    }

    /** Returns a line that says what is left out, if anything is. */
    public Optional<String> note() {
        return note(leftOut());
    }

    /** Returns a line that says that some compartments are left out, unless there are none. */
    public static Optional<String> note(List<String> leftOut) {
        return leftOut.isEmpty()
                ? Optional.empty()
                : Optional.of("left out, since the rest of the model does not read "
                        + (leftOut.size() == 1 ? "it: " : "them: ") + Names.list(leftOut));
    }

    /** Returns whether an expression uses a compartment that is left out. */
    public boolean readsLeftOut(Expression expression) {
        return restriction.readsUnread(expression);
    }

    /** Returns whether an expression has the same value in people as in proportions, as I / N does and I does not. */
    public boolean isScaleFree(Expression expression) {
        ResolvedModel structure = restriction.structure;
        Homogeneity homogeneity = Homogeneity.of(structure, Internals.parameters(people));
        Lowering lowering = new Lowering(structure);
        int[] nodes = {lowering.lower(structure.require(expression))};
        return new Degrees(lowering.graph(), nodes, i -> homogeneity.scales(i) ? 1 : 0, i -> false).has(nodes[0], 0);
    }

    /** Returns N' / N at an equilibrium of {@link #model}. It is exactly 0 if only rounding sets it apart from that. */
    public double growthRate(double[] equilibrium) {
        if (proportions == null) {
            return 0;
        }
        double[] parameters = Internals.parameters(people);
        List<ResolvedFlow> edges = restriction.structure.edges();
        double[] rates = flowRates(equilibrium);
        double turnover = IntStream.range(0, rates.length)
                .filter(i ->
                        isPeople(edges.get(i).from()) != isPeople(edges.get(i).to()))
                .mapToDouble(i -> Math.abs(rates[i]))
                .sum();
        double rate = proportions.growthRate(parameters, equilibrium);
        return Math.abs(rate) <= BALANCED * turnover ? 0 : rate;
    }

    /** Returns the entries of the compartments that are kept, from a vector over those of the user's model. */
    public double[] kept(double[] vector) {
        return Indexing.gather(vector, restriction.kept);
    }

    /** Returns the state of {@link #model} that a state of the user's model amounts to. */
    public double[] project(State state) {
        double[] values = kept(state.toArray());
        return proportions == null ? values : proportions.normalised(values);
    }

    /** Returns a state of the user's model, with what is left out at its initial value, or at 0 in proportions. */
    public State padded(double[] state) {
        double[] others = proportions == null
                ? Internals.start(whole)
                : new double[whole.compartments().size()];
        return whole.state(0, withKept(others, state));
    }

    /** Returns the {@link #padded} state, in which nothing that is left out counts as settled. */
    public Lifted unsettled(double[] state) {
        return new Lifted(padded(state), restriction.unread);
    }

    /** Returns an equilibrium of {@link #model} in the user's, with what is left out settled if it can be. */
    public Lifted lift(double[] equilibrium) {
        if (restriction.unread.isEmpty() || proportions != null) {
            return unsettled(equilibrium);
        }
        double[] state = padded(equilibrium).toArray();
        BitSet unsettled = UnreadSubsystem.of(Internals.structure(whole)).settle(Internals.parameters(whole), state);
        return new Lifted(whole.state(0, state), unsettled);
    }

    /**
     * Returns the derivative of a lifted equilibrium by an input.
     *
     * @param parameter the index of the input among the parameters, or -1 if it is an initial value
     * @param ofKept the derivative of the equilibrium of {@link #model}
     * @param ofStart the derivative of the initial state of the user's model
     */
    public double[] liftDerivative(Lifted point, int parameter, double[] ofKept, double[] ofStart) {
        double[] change = withKept(ofStart, ofKept);
        if (!restriction.unread.isEmpty()) {
            UnreadSubsystem.of(Internals.structure(whole))
                    .differentiate(
                            Internals.parameters(whole), point.state.toArray(), point.unsettled, parameter, change);
        }
        return change;
    }

    private double[] withKept(double[] others, double[] kept) {
        double[] merged = others.clone();
        for (int k = 0; k < kept.length; k++) {
            merged[restriction.kept[k]] = kept[k];
        }
        return merged;
    }

    private double[] flowRates(double[] state) {
        return Kernels.of(restriction.structure)
                .flowRates()
                .bind(Internals.parameters(people))
                .evaluate(0, state);
    }

    private boolean isBirth(ResolvedFlow edge) {
        return isPeople(edge.to()) && !isPeople(edge.from());
    }

    private boolean isPeople(int compartment) {
        return compartment != ResolvedFlow.OUTSIDE
                && !restriction.structure.vocabulary().isReservoir(compartment);
    }
}
