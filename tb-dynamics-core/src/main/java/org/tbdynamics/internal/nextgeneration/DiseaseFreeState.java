package org.tbdynamics.internal.nextgeneration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.RoundingScale;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.math.linear.MMatrix;
import org.tbdynamics.internal.model.proportions.Homogeneity;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.UnreadCompartments;
import org.tbdynamics.internal.ode.OdeSystem;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.FlowGraph;
import org.tbdynamics.internal.steadystate.SteadyStateSolver;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * Finds the disease-free state: the equilibrium that a model converges to when its infected compartments are held empty
 * or, if its rates are homogeneous and the population grows or shrinks, the proportions that it converges to.
 * Compartments that nothing reads do not have to settle. Thread-safe.
 */
public final class DiseaseFreeState {
    final ResolvedModel structure;
    final BitSet empty;

    /** The compartments that are solved for. */
    final int[] others;

    final OdeSystem system;

    /** The unread compartments that are not. */
    private final BitSet leftOut;

    private final Lazy<Jacobian> byParameter = new Lazy<>(this::differentiate);
    private final Lazy<Program> leftOutRates = new Lazy<>(this::compileLeftOut);
    private final double[] arbitrary;
    private final int[] touching;
    private final Program touchingRates;

    DiseaseFreeState(ResolvedModel structure, BitSet empty) {
        this(
                structure,
                empty,
                Indexing.difference(UnreadCompartments.of(structure).all(), empty));
    }

    private DiseaseFreeState(ResolvedModel structure, BitSet empty, BitSet leftOut) {
        this.structure = structure;
        this.empty = empty;
        this.leftOut = leftOut;
        this.others = Indexing.where(structure.size(), i -> !empty.get(i) && !leftOut.get(i));
        this.arbitrary = VectorField.arbitraryState(others.length, 0.2, 1);
        this.touching = FlowGraph.touching(structure.edges(), empty).stream().toArray();
        this.system = new OdeSystem(this::subsystem, others.length);
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] rates = restrict(graph, Indexing.gather(lowering.rates(), touching), i -> i);
        this.touchingRates = Program.compile(graph, NumberArrays.concat(rates, RoundingScale.of(graph, rates)));
    }

    /** Returns the whole disease-free equilibrium, and reports what a user should know about it. */
    public double[] find(double[] parameters, double[] start, Consumer<String> warnings) {
        DiseaseFreePoint point = locate(parameters, start, warnings);
        if (point.growthRate != 0) {
            throw Exceptions.notApplicable("there is no disease-free equilibrium: without disease the population "
                    + (point.growthRate > 0 ? "grows without bound" : "dies out"));
        }
        return point.state;
    }

    /** Returns the equilibrium or the proportions, and reports what a user should know about them. */
    public DiseaseFreePoint locate(double[] parameters, double[] start, Consumer<String> warnings) {
        DiseaseFreePoint point = solve(parameters, start, warnings);
        if (changing(parameters, point).isEmpty()) {
            return point;
        }
        DiseaseFreePoint whole = point.growthRate == 0 ? withDrainedReservoirs(parameters, start, point) : point;
        BitSet changing = changing(parameters, whole);
        if (!changing.isEmpty()) {
            warnings.accept("the disease-free state gives "
                    + (point.growthRate == 0 ? "the initial value" : "0")
                    + " for what keeps changing but affects no one: "
                    + Names.list(structure.vocabulary().compartments(changing)));
        }
        return whole;
    }

    /** Returns the unread compartments, on which no threshold depends. They must not be changed. */
    public BitSet leftOut() {
        return leftOut;
    }

    /** Returns the solver for the proportions, if the rates are homogeneous. */
    Optional<DiseaseFreeGrowth> growth(double[] parameters) {
        Homogeneity homogeneity = Homogeneity.of(structure, parameters);
        return homogeneity.holds()
                ? Optional.of(structure.derived(
                        DiseaseFreeGrowth.class,
                        List.of(empty, leftOut, homogeneity.zeros()),
                        same -> new DiseaseFreeGrowth(this, homogeneity)))
                : Optional.empty();
    }

    /** Returns a start without disease, packed. One without people is replaced by one in each susceptible group. */
    double[] seed(double[] start) {
        DiseaseFreeProjection projection = DiseaseFreeProjection.of(structure, empty);
        double[] packed = Indexing.gather(projection.withoutDisease(start), others);
        BitSet sources = CompartmentRoles.of(structure).sources();
        return hasPeople(packed)
                ? packed
                : Indexing.gather(
                        projection.withoutDisease(NumberArrays.tabulate(start.length, i -> sources.get(i) ? 1 : 0)),
                        others);
    }

    private DiseaseFreePoint solve(double[] parameters, double[] start, Consumer<String> warnings) {
        VectorField field = new VectorField(system, parameters);
        double[] linear = solveLinear(field);
        if (linear != null && hasPeople(linear)) {
            return at(linear, parameters, start);
        }
        DiseaseFreeGrowth growth = growth(parameters)
                .filter(found -> found.hasBirths(parameters, arbitrary))
                .orElse(null);
        if (growth == null) {
            return at(linear != null ? linear : settle(field, start, warnings), parameters, start);
        }
        if (!growth.isBalanced(field, arbitrary)) {
            List<String> notes = new ArrayList<>();
            DiseaseFreePoint growing = grow(growth, field, start, notes::add);
            if (!growth.isBalanced(field, Indexing.gather(growing.state, others))) {
                notes.forEach(warnings);
                return growing;
            }
        }
        try {
            return at(settle(field, start, warnings), parameters, start);
        } catch (TbDynamicsException e) {
            // Births and deaths can be too close to tell apart, and yet too far apart for an equilibrium.
            Interruption.check("the search for the disease-free state");
            DiseaseFreePoint growing = grow(growth, field, start, warnings);
            if (growing.growthRate == 0 || Arrays.stream(start).allMatch(value -> value == 0)) {
                throw e;
            }
            return growing;
        }
    }

    private double[] settle(VectorField field, double[] start, Consumer<String> warnings) {
        DiseaseFreeProjection projection = DiseaseFreeProjection.of(structure, empty);
        SteadyStateSolver solver = new SteadyStateSolver(
                field,
                Indexing.gather(projection.withoutDisease(start), others),
                ConservationLaws.groups(structure, others));
        double[] equilibrium = solver.find(
                behaviour -> none("without disease the population " + behaviour + advice(field.parameters())));
        if (solver.laws().count() > 0) {
            projection.warning(start, solver.laws().count()).ifPresent(warnings);
        }
        return equilibrium;
    }

    private DiseaseFreePoint at(double[] equilibrium, double[] parameters, double[] start) {
        if (!hasPeople(equilibrium)) {
            boolean hasInflow = structure.edges().stream()
                    .anyMatch(edge ->
                            !edge.drainsSource() && !structure.vocabulary().isReservoir(edge.to()));
            String obstacle = hasInflow ? whyNoProportions(parameters) : "";
            throw none("without disease the population is empty or dies out"
                    + (obstacle.isEmpty() ? ", so give it births or an initial size" : obstacle));
        }
        double[] state = Indexing.scatter(equilibrium, others, structure.size());
        if (!leftOut.isEmpty()) {
            double[] recovered = DiseaseFreeProjection.of(structure, empty).withoutDisease(start);
            leftOut.stream().forEach(i -> state[i] = structure.vocabulary().isReservoir(i) ? start[i] : recovered[i]);
        }
        return new DiseaseFreePoint(state, 0, leftOut);
    }

    private DiseaseFreePoint grow(
            DiseaseFreeGrowth growth, VectorField field, double[] start, Consumer<String> warnings) {
        double[] seed = seed(start);
        if (!hasPeople(seed)) {
            throw none("without disease the population is empty, so give it an initial size");
        }
        double[] proportions = growth.proportions(field, seed, warnings);
        if (!growth.isBalanced(field, proportions)) {
            growth.requireLastingGroups(field.parameters(), seed, proportions);
        }
        return new DiseaseFreePoint(
                Indexing.scatter(proportions, others, structure.size()), growth.rate(field, proportions), leftOut);
    }

    /** Solves again with the unread compartments that have an exit, and keeps that solution if they settle. */
    private DiseaseFreePoint withDrainedReservoirs(double[] parameters, double[] start, DiseaseFreePoint point) {
        BitSet filling = (BitSet) leftOut.clone();
        structure.edges().stream().filter(ResolvedFlow::drainsSource).forEach(edge -> filling.clear(edge.from()));
        if (filling.equals(leftOut)) {
            return point;
        }
        try {
            DiseaseFreePoint whole = structure
                    .derived(DiseaseFreeState.class, empty, same -> new DiseaseFreeState(structure, empty, filling))
                    .solve(parameters, start, any -> {});
            return whole.growthRate == 0 ? whole : point;
        } catch (TbDynamicsException e) {
            Interruption.check("the search for the disease-free state");
            return point;
        }
    }

    /** Returns those of the compartments held that are not at rest. */
    private BitSet changing(double[] parameters, DiseaseFreePoint point) {
        if (point.held.isEmpty()) {
            return point.held;
        }
        double[] rates = leftOutRates.get().bind(parameters).evaluate(0, point.state);
        int[] all = leftOut.stream().toArray();
        return Indexing.setOf(
                point.held.stream().filter(compartment -> rates[Arrays.binarySearch(all, compartment)] != 0));
    }

    private Program compileLeftOut() {
        Lowering lowering = new Lowering(structure);
        int[] rates = Indexing.gather(equations(lowering), leftOut.stream().toArray());
        return Program.compile(lowering.graph(), restrict(lowering.graph(), rates, i -> i));
    }

    private boolean hasPeople(double[] packed) {
        for (int i = 0; i < packed.length; i++) {
            if (packed[i] > 0 && !structure.vocabulary().isReservoir(others[i])) {
                return true;
            }
        }
        return false;
    }

    /** Returns the flows that bring infection in even at the disease-free state. */
    public BitSet imports(double[] parameters, double[] diseaseFree) {
        return imports(parameters, 0, diseaseFree);
    }

    /** Returns those that do so at a time, and at the disease-free state of that time. */
    public BitSet imports(double[] parameters, double time, double[] diseaseFree) {
        double[] rates = touchingRates.bind(parameters).evaluate(time, diseaseFree);
        BitSet imports = new BitSet();
        for (int i = 0; i < touching.length; i++) {
            if (rates[i] == 0
                    || (Double.isFinite(rates[i])
                            && Math.abs(rates[i]) <= RangeConstraint.ROUNDING * rates[touching.length + i])) {
                continue;
            }
            ResolvedFlow edge = structure.edges().get(touching[i]);
            if ((edge.drainsSource() && empty.get(edge.from())) || !(rates[i] > 0 && Double.isFinite(rates[i]))) {
                throw new TbDynamicsException("the rate of flow '" + edge.name() + "' is " + Numbers.brief(rates[i])
                        + " when nobody is infected, but must be 0 then");
            }
            imports.set(touching[i]);
        }
        return imports;
    }

    /** Returns the derivatives of the other compartments' equations by the parameters. */
    CsrMatrix byParameter(double[] parameters, double[] packed) {
        Jacobian jacobian = byParameter.get();
        return jacobian.expand(jacobian.program().bind(parameters).evaluate(0, packed), parameters.length);
    }

    private Jacobian differentiate() {
        OdeSystem.Nodes nodes = subsystem();
        return Jacobian.compile(
                nodes.graph(),
                Indexing.toArray(nodes.rates()),
                IntStream.range(0, structure.vocabulary().parameters().size())
                        .map(nodes.graph()::parameter)
                        .toArray());
    }

    /** Solves the common case: linear equations, with a way out of every compartment. */
    private double @Nullable [] solveLinear(VectorField field) {
        double[] state = new double[others.length];
        Lu lu = system.jacobian().isConstant()
                ? MMatrix.factor(field.jacobian(state).negate())
                : null;
        if (lu == null) {
            return null;
        }
        state = field.rates(state);
        lu.solve(state);
        for (double value : state) {
            if (!(value >= 0)) {
                return null;
            }
        }
        return field.residual(state) <= VectorField.EQUILIBRIUM_TOLERANCE ? state : null;
    }

    OdeSystem.Nodes subsystem() {
        Lowering lowering = new Lowering(structure);
        int[] kept = Indexing.gather(equations(lowering), others);
        return OdeSystem.Nodes.of(
                lowering.graph(), restrict(lowering.graph(), kept, i -> Arrays.binarySearch(others, i)));
    }

    private int[] equations(Lowering lowering) {
        IntPredicate stays = i -> Arrays.binarySearch(touching, i) < 0;
        return lowering.equations(lowering.rates(), stays, stays);
    }

    /** Renumbers the compartments, and sets to zero the empty ones and those without a position. */
    private int[] restrict(ExpressionDag graph, int[] nodes, IntUnaryOperator position) {
        return StateSubstitution.at(
                graph,
                nodes,
                i -> empty.get(i) || position.applyAsInt(i) < 0
                        ? graph.constant(0)
                        : graph.state(position.applyAsInt(i)));
    }

    private String advice(double[] parameters) {
        BitSet closed = new BitSet();
        structure.edges().stream()
                .filter(edge -> edge.to() != ResolvedFlow.OUTSIDE)
                .forEach(edge -> closed.set(edge.to()));
        structure.edges().stream()
                .filter(edge -> edge.from() != ResolvedFlow.OUTSIDE)
                .forEach(edge -> closed.clear(edge.from()));
        closed.andNot(leftOut);
        return closed.isEmpty() || structure.edges().stream().noneMatch(edge -> edge.from() == ResolvedFlow.OUTSIDE)
                ? whyNoProportions(parameters)
                : " (nothing leaves " + Names.list(structure.vocabulary().compartments(closed))
                        + "; to count a flow, use a run's total in place of a compartment)";
    }

    private String whyNoProportions(double[] parameters) {
        return Homogeneity.of(structure, parameters)
                .whyNot()
                .map(reason -> ", and its proportions give no R0 because " + reason)
                .orElse("");
    }

    static TbDynamicsException none(String reason) {
        return Exceptions.notApplicable("there is no disease-free state: " + reason
                + "; the effective reproduction number at a given state needs none");
    }
}
