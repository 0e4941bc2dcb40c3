package org.tbdynamics.internal.nextgeneration;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.RoundingScale;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.model.proportions.Homogeneity;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.OdeSystem;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.FlowGraph;
import org.tbdynamics.internal.steadystate.SteadyStateSolver;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The exponential solution of a homogeneous model without disease: h(y) = g D y, where h is the right-hand side of the
 * uninfected, y holds their proportions, g is the growth rate, and the diagonal D is 1 for what grows with the
 * population and 0 for a concentration. Vectors are packed as the finder's are. Thread-safe.
 */
final class DiseaseFreeGrowth {
    /** Births and deaths that differ by less than this fraction of the flows balance. */
    private static final double BALANCED = 1e-13;

    private final DiseaseFreeState finder;
    private final ResolvedModel structure;
    private final int[] others;
    private final int[] people;
    private final BitSet scaling;
    private final List<Formula> births;
    private final Lazy<OdeSystem> diluted = new Lazy<>(this::dilute);

    /** The derivatives of the proportions and of the growth rate by a parameter. */
    static final class Tangent {
        final double[] state;
        final double growthRate;

        Tangent(double[] state, double growthRate) {
            this.state = state;
            this.growthRate = growthRate;
        }
    }

    DiseaseFreeGrowth(DiseaseFreeState finder, Homogeneity homogeneity) {
        this.finder = finder;
        this.structure = finder.structure;
        this.others = finder.others;
        this.people = Indexing.where(others.length, i -> homogeneity.isInPopulation(others[i]));
        this.scaling = Indexing.setOf(others.length, i -> homogeneity.scales(others[i]));
        this.births = structure.edges().stream()
                .filter(edge -> !edge.drainsSource() && isPeople(edge.to()))
                .map(edge -> Formula.of(structure, edge.rate()))
                .toList();
    }

    /** Returns whether anyone is born at a state. A population without births dies out, whatever its proportions. */
    boolean hasBirths(double[] parameters, double[] packed) {
        double[] state = unpack(packed);
        return births.stream().anyMatch(rate -> rate.evaluate(parameters, 0, state) != 0);
    }

    /** Returns N' / N at a state. */
    double rate(VectorField field, double[] state) {
        return people(field.rates(state)) / people(state);
    }

    /** Returns whether births balance deaths at a state, to within rounding. */
    boolean isBalanced(VectorField field, double[] state) {
        return Math.abs(people(field.rates(state))) <= BALANCED * people(field.magnitudes(state));
    }

    /** Returns the number of people in a state. */
    double people(double[] state) {
        return Arrays.stream(people).mapToDouble(i -> state[i]).sum();
    }

    /** Returns the proportions that a start with some people leads to. */
    double[] proportions(VectorField field, double[] start, Consumer<String> warnings) {
        Optional<DominantMode> mode = mode(field, start);
        double[] limit = mode.isPresent()
                ? mode.get().direction().orElseThrow(() -> unsettled("do not settle"))
                : new SteadyStateSolver(
                                new VectorField(diluted.get(), field.parameters()),
                                normalised(start),
                                ConservationLaws.groups(structure, others))
                        .find(behaviour -> unsettled("do not settle"));
        if (!(people(limit) > 0)) {
            throw unsettled("do not settle, since the people dwindle faster than a reservoir does");
        }
        if (mode.isPresent() && mode.get().isTied()) {
            warnings.accept("parts of the population grow at the same rate without mixing by birth or migration,"
                    + " so their shares were taken from the initial state");
        }
        return normalised(limit);
    }

    /** Throws if the share of a group that some rate divides by tends to 0, since that rate's limit is then unknown. */
    void requireLastingGroups(double[] parameters, double[] start, double[] proportions) {
        if (Arrays.stream(proportions).allMatch(share -> share > 0)) {
            return;
        }
        double[] limit = unpack(proportions);
        double[] first = unpack(start);
        BitSet touching = FlowGraph.touching(structure.edges(), finder.empty);
        List<ResolvedFlow> running = Indexing.gather(
                structure.edges(), Indexing.where(structure.edges().size(), i -> !touching.get(i)));
        BitSet passed =
                FlowGraph.transfers(first.length, running).reach(Indexing.setOf(first.length, i -> first[i] > 0));
        double[] onTheWay = NumberArrays.tabulate(first.length, i -> passed.get(i) ? 1 : 0);
        for (Expression group : structure.vocabulary().populations()) {
            Formula size = Formula.of(structure, group);
            if (size.evaluate(parameters, 0, limit) == 0 && size.evaluate(parameters, 0, onTheWay) > 0) {
                throw DiseaseFreeState.none(
                        "without disease parts of the population grow at different rates, and the" + " share of "
                                + group + ", by which an incidence divides, tends to 0; analyse each part alone");
            }
        }
    }

    /**
     * Returns the derivatives by a parameter, from (J - g D) dy - D y dg = -dh/dp with the number of people held.
     *
     * @throws TbDynamicsException if there are none
     */
    Tangent tangent(double[] parameters, double[] state, int parameter, double[] start, double[] startDerivative) {
        VectorField field = new VectorField(finder.system, parameters);
        CsrMatrix jacobian = field.jacobian(state);
        double rate = rate(field, state);
        double[] forcing = byParameter(parameters, state, parameter);
        Optional<DominantMode> tie = mode(field, start).filter(DominantMode::isTied);
        int size = others.length;
        if (tie.isPresent()) {
            double total = Arrays.stream(state).sum();
            double[] moved = tie.get()
                    .derivative(
                            vector -> byParameter(parameters, vector, parameter),
                            startDerivative,
                            Math.abs(parameters[parameter]))
                    .orElseThrow(() -> notSmooth(parameter));
            double shift = people(moved) / people(state);
            double[] change = NumberArrays.tabulate(size, i -> total * (moved[i] - shift * state[i]));
            double gain = people(NumberArrays.tabulate(size, i -> jacobian.dot(i, change) + forcing[i]));
            return new Tangent(change, gain / people(state));
        }
        CsrMatrix.Builder bordered = new CsrMatrix.Builder(size + 1, size + 1);
        for (int row = 0; row < size; row++) {
            bordered.addRow(jacobian, row, 1);
            if (scaling.get(row)) {
                bordered.add(row, -rate);
                bordered.add(size, -state[row]);
            }
            bordered.endRow();
        }
        Arrays.stream(people).forEach(i -> bordered.add(i, 1));
        bordered.endRow();
        CsrMatrix matrix = bordered.build();
        // What nobody ever enters stays empty, even if it would grow as fast as the rest.
        int[] moving = Digraph.of(size + 1, matrix::pattern)
                .reversed()
                .reach(Indexing.setOf(size + 1, i -> i == size || state[i] != 0 || forcing[i] != 0))
                .stream()
                .toArray();
        Lu lu = Lu.factor(matrix.principal(moving));
        if (lu == null) {
            throw notSmooth(parameter);
        }
        double[] solution = NumberArrays.tabulate(moving.length, k -> moving[k] < size ? -forcing[moving[k]] : 0);
        lu.solve(solution);
        double[] whole = Indexing.scatter(solution, moving, size + 1);
        return new Tangent(Arrays.copyOf(whole, size), whole[size]);
    }

    private double[] byParameter(double[] parameters, double[] state, int parameter) {
        CsrMatrix matrix = finder.byParameter(parameters, state);
        return NumberArrays.tabulate(state.length, row -> matrix.get(row, parameter));
    }

    private Optional<DominantMode> mode(VectorField field, double[] start) {
        return finder.system.jacobian().isConstant() && scaling.cardinality() == others.length
                ? Optional.of(field.jacobian(start))
                        .filter(DominantMode::accepts)
                        .map(matrix -> new DominantMode(matrix, start))
                : Optional.empty();
    }

    /**
     * Returns y' = h(y) - (g(y) + r (N - 1)) D y, where r is the rate of turnover. That term makes N = 1 attracting, so
     * that rounding cannot make it drift.
     */
    private OdeSystem dilute() {
        return new OdeSystem(
                () -> {
                    OdeSystem.Nodes nodes = finder.subsystem();
                    ExpressionDag graph = nodes.graph();
                    int[] rates = Indexing.toArray(nodes.rates());
                    int total = graph.sum(
                            Arrays.stream(people).map(graph::state).boxed().toList());
                    int change = graph.sum(Indexing.gather(nodes.rates(), people));
                    int turnover = graph.sum(Arrays.stream(RoundingScale.of(graph, Indexing.gather(rates, people)))
                            .boxed()
                            .toList());
                    int excess = graph.multiply(turnover, graph.subtract(total, graph.constant(1)));
                    int dilution = graph.divide(graph.add(change, excess), total);
                    return OdeSystem.Nodes.of(
                            graph,
                            IntStream.range(0, rates.length)
                                    .map(i -> scaling.get(i)
                                            ? graph.subtract(rates[i], graph.multiply(dilution, graph.state(i)))
                                            : rates[i])
                                    .toArray());
                },
                others.length);
    }

    private double[] normalised(double[] state) {
        double total = people(state);
        return NumberArrays.tabulate(state.length, i -> scaling.get(i) ? state[i] / total : state[i]);
    }

    private double[] unpack(double[] packed) {
        return Indexing.scatter(packed, others, structure.size());
    }

    private boolean isPeople(int compartment) {
        return Arrays.binarySearch(others, compartment) >= 0
                && !structure.vocabulary().isReservoir(compartment);
    }

    private TbDynamicsException notSmooth(int parameter) {
        return Exceptions.notApplicable(
                "any change in '" + structure.vocabulary().parameters().get(parameter)
                        + "' alone would make parts of the population grow at different rates, as when births no"
                        + " longer balance deaths in one of them");
    }

    private static TbDynamicsException unsettled(String behaviour) {
        return DiseaseFreeState.none("without disease the proportions of the population " + behaviour);
    }
}
