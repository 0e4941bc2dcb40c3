package org.tbdynamics.internal.nextgeneration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.math.linear.Spectrum;
import org.tbdynamics.internal.model.proportions.Homogeneity;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.steadystate.FlowGraph;
import org.tbdynamics.internal.symbolic.FormulaSimplifier;
import org.tbdynamics.internal.symbolic.SymbolicInverse;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The disease-free state as formulas. Linear equations are solved as they are. Logistic growth and exponential growth
 * are reduced to linear ones by a guess at their form, which counts only if its solution satisfies the equations at
 * arbitrary parameter values too. For one thread.
 */
public final class SymbolicDiseaseFreeState {
    private static final double RELATIVE_TOLERANCE = 1e-9;

    /** A value below this fraction of the largest beside it counts as zero. */
    private static final double ROUNDING = 1e-13;

    /** Each guess at the growth rate costs a symbolic solution. */
    private static final int MAX_GUESSES = 4;

    private static final Expression TWO = Expression.of(2);

    private final ResolvedModel structure;
    private final double[] parameters;
    private final double[] state;
    private final double growthRate;
    private final Homogeneity homogeneity;
    private final int[] occupied;
    private final int[] people;
    private final List<ResolvedFlow> edges;
    private final Map<String, Expression> named = new HashMap<>();

    /** The values with nobody in the occupied compartments. */
    private final Map<String, Expression> nobody = new HashMap<>();

    /** The parameters that must be 0 for the model to be homogeneous. */
    private final Map<String, Expression> zeros = new HashMap<>();

    private record Growth(Expression rate, Map<String, Expression> state) {}

    /** Prepares from the numerical state. The unread compartments that are left out stand for their own values. */
    public SymbolicDiseaseFreeState(
            InfectedSubsystem partition, double[] parameters, DiseaseFreePoint point, BitSet leftOut) {
        this.structure = partition.structure();
        this.parameters = parameters;
        this.state = point.state;
        this.growthRate = point.growthRate;
        this.homogeneity = Homogeneity.of(structure, parameters);
        BitSet touching = FlowGraph.touching(structure.edges(), partition.empty());
        int[] uninfected = Indexing.where(
                structure.edges().size(),
                i -> !touching.get(i) && !structure.edges().get(i).infection());
        this.edges = Indexing.gather(structure.edges(), uninfected);
        BitSet fed = Indexing.setOf(state.length, i -> state[i] != 0);
        edges.stream().filter(edge -> edge.from() == ResolvedFlow.OUTSIDE).forEach(edge -> fed.set(edge.to()));
        BitSet reached =
                Indexing.difference(FlowGraph.transfers(state.length, edges).reach(fed), leftOut);
        occupied = reached.stream().toArray();
        people = reached.stream()
                .filter(i -> growthRate == 0 ? !structure.vocabulary().isReservoir(i) : homogeneity.isInPopulation(i))
                .toArray();
        for (int i = 0; i < state.length; i++) {
            nobody.put(name(i), leftOut.get(i) && state[i] != 0 ? symbol(i) : Expression.ZERO);
            named.put(name(i), reached.get(i) || state[i] != 0 ? symbol(i) : Expression.ZERO);
        }
        addDefinitions(named);
        if (homogeneity.holds()) {
            homogeneity.zeros().stream()
                    .forEach(i -> zeros.put(structure.vocabulary().parameters().get(i), Expression.ZERO));
        }
    }

    /** Returns replacements that put 0 for what nothing fills, and leave the other compartments as names. */
    public Map<String, Expression> byName() {
        return named;
    }

    /**
     * Returns replacements that give the compartments, and the quantities derived from them, in the parameters. A
     * closed population is given in N, and each of several in one of its own compartments.
     *
     * @throws TbDynamicsException if the equations have no such solution, or it does not hold at these values
     */
    public Map<String, Expression> solved() {
        if (growthRate != 0) {
            return growth(Expression.ONE)
                    .orElseThrow(() -> Exceptions.notApplicable(
                            "the disease-free proportions have no formula: their equations are not linear,"
                                    + " or the growth rate has no closed form,"
                                    + " or the initial state decides them"))
                    .state();
        }
        try {
            return checked(
                    solve(equations(edge -> named, Expression.ZERO), Expression.named(ResolvedModel.POPULATION)));
        } catch (TbDynamicsException e) {
            Interruption.check("the derivation of the disease-free state");
            return attempt(this::byTotal, Expression.ZERO)
                    .or(() -> attempt(this::byPerCapitaRates, Expression.ZERO))
                    .orElseThrow(() -> e);
        }
    }

    /** As {@link #solved}, but where births only happen to balance deaths, by formulas that hold when they do not. */
    public Map<String, Expression> solvedInGeneral() {
        return growthRate == 0 && mayGrow()
                ? growth(population()).map(Growth::state).orElseGet(this::solved)
                : solved();
    }

    /** Returns the growth rate of the population: in the parameters if it can be, and else in the compartments too. */
    public Expression growthRate() {
        if (growthRate == 0 && !mayGrow()) {
            return Expression.ZERO;
        }
        return growth(growthRate == 0 ? population() : Expression.ONE)
                .map(Growth::rate)
                .orElseGet(() -> netBirths().dividedBy(population()));
    }

    private boolean mayGrow() {
        return homogeneity.holds() && !new FormulaSimplifier().tidy(netBirths()).is(0);
    }

    private Expression population() {
        return Expression.of(
                Operator.SUM, Arrays.stream(people).mapToObj(this::symbol).toList());
    }

    /** Returns N', from the flows that cross the boundary of the people. */
    private Expression netBirths() {
        List<Expression> terms = new ArrayList<>();
        for (ResolvedFlow edge : edges) {
            boolean enters = Arrays.binarySearch(people, edge.to()) >= 0;
            boolean leaves = Arrays.binarySearch(people, edge.from()) >= 0;
            if (enters != leaves) {
                terms.add(enters ? edge.rate() : edge.rate().negate());
            }
        }
        return Expression.of(Operator.SUM, terms)
                .substitute(named)
                .substitute(zeros)
                .simplify();
    }

    /**
     * Guesses the growth rate: that of a population whose members all give birth and die alike, that of one compartment
     * which feeds the others, or the larger root for two compartments.
     */
    private Optional<Growth> growth(Expression total) {
        List<Expression> own = equations(edge -> named, Expression.ZERO);
        Stream<Expression> alike = Stream.of(netBirths().substitute(concentrated(Expression.ONE)));
        Stream<Expression> diagonal = IntStream.range(0, occupied.length).mapToObj(i -> entry(own, i, i));
        Stream<Expression> root = occupied.length == 2 ? Stream.of(largerRoot(own)) : Stream.empty();
        double tolerance = RELATIVE_TOLERANCE * Math.abs(evaluate(entry(own, 0, 0)));
        List<Expression> guesses = Stream.of(alike, diagonal, root)
                .flatMap(part -> part)
                .map(rate -> rate.substitute(zeros))
                .filter(rate -> !readsState(rate)
                        && Math.abs(evaluate(rate) - growthRate)
                                <= tolerance + RELATIVE_TOLERANCE * Math.abs(growthRate))
                .map(rate -> new FormulaSimplifier().tidy(rate))
                .distinct()
                .limit(MAX_GUESSES)
                .toList();
        for (Expression rate : guesses) {
            Optional<Map<String, Expression>> found = attempt(() -> atTotal(total, rate), rate)
                    .or(() -> attempt(() -> solve(equations(edge -> named, rate), total), rate));
            if (found.isPresent()) {
                return Optional.of(new Growth(rate, found.get()));
            }
        }
        return Optional.empty();
    }

    private Expression entry(List<Expression> equations, int row, int column) {
        return equations.get(row).derivative(name(occupied[column]));
    }

    private Expression largerRoot(List<Expression> equations) {
        Expression first = entry(equations, 0, 0);
        Expression second = entry(equations, 1, 1);
        Expression across = Expression.of(4).times(entry(equations, 0, 1)).times(entry(equations, 1, 0));
        Expression gap = Expression.of(
                Operator.SQRT, List.of(first.minus(second).pow(TWO).plus(across)));
        return first.plus(second).plus(gap).dividedBy(TWO);
    }

    /** Solves for the total first, taking its equation to be logistic in the total alone. */
    private Map<String, Expression> byTotal() {
        int first = people[0];
        Expression perHead = perHead(netBirths().substitute(concentrated(symbol(first))), first);
        Expression total = perHead.substitute(nobody)
                .dividedBy(perHead.derivative(name(first)).negate());
        return atTotal(new FormulaSimplifier().tidy(total), Expression.ZERO);
    }

    /** Solves with the total known, taking births to depend on the total alone. */
    private Map<String, Expression> atTotal(Expression total, Expression rate) {
        // A total in the compartments' own names has to be kept apart from the unknowns.
        boolean free = readsState(total);
        Expression size = free ? Expression.ONE : total;
        Map<String, Expression> forBirths = concentrated(size);
        addDefinitions(forBirths);
        Map<String, Expression> forOthers = new HashMap<>(named);
        forOthers.put(ResolvedModel.POPULATION, size);
        addDefinitions(forOthers, ResolvedModel.POPULATION);
        List<Expression> equations = equations(
                edge -> !edge.drainsSource() && Arrays.binarySearch(people, edge.to()) >= 0 ? forBirths : forOthers,
                rate);
        Map<String, Expression> values =
                solve(rate.is(0) ? Lists.map(equations, SymbolicDiseaseFreeState::unclamped) : equations, size);
        if (free) {
            Arrays.stream(occupied)
                    .filter(homogeneity::scales)
                    .forEach(i -> values.merge(name(i), total, Expression::times));
        }
        return values;
    }

    /** Solves with each equation that is not linear divided by its own compartment. */
    private Map<String, Expression> byPerCapitaRates() {
        List<Expression> equations = equations(edge -> named, Expression.ZERO);
        return solve(
                Lists.tabulate(
                        occupied.length,
                        i -> readsState(entry(equations, i, i))
                                ? perHead(equations.get(i), occupied[i])
                                : equations.get(i)),
                Expression.named(ResolvedModel.POPULATION));
    }

    /** Takes each rate that is cut off at 0 where it is not. */
    private static Expression unclamped(Expression expression) {
        return expression.fold((node, operands) -> {
            if (node.operator() == Operator.MAX && operands.stream().anyMatch(operand -> operand.is(0))) {
                return operands.get(operands.get(0).is(0) ? 1 : 0);
            }
            return operands.isEmpty() ? node : Expression.of(node.operator(), operands);
        });
    }

    /** Returns f(x) / x = f'(x / 2), which holds for a quadratic f with f(0) = 0, however it is factored. */
    private Expression perHead(Expression quadratic, int compartment) {
        return unclamped(quadratic)
                .derivative(name(compartment))
                .substitute(Map.of(name(compartment), symbol(compartment).dividedBy(TWO)))
                .simplify();
    }

    /** Returns the values with everyone in one compartment. */
    private Map<String, Expression> concentrated(Expression total) {
        Map<String, Expression> values = new HashMap<>(nobody);
        values.put(name(people[0]), total);
        return values;
    }

    private Optional<Map<String, Expression>> attempt(Supplier<Map<String, Expression>> guess, Expression rate) {
        try {
            return Optional.of(checked(guess.get())).filter(values -> holdsElsewhere(values, rate));
        } catch (TbDynamicsException e) {
            Interruption.check("the derivation of the disease-free state");
            return Optional.empty();
        }
    }

    private boolean holdsElsewhere(Map<String, Expression> values, Expression rate) {
        SplittableRandom random = new SplittableRandom(1);
        List<String> names = structure.vocabulary().parameters();
        double[] moved = NumberArrays.tabulate(
                parameters.length,
                i -> zeros.containsKey(names.get(i))
                        ? 0
                        : (parameters[i] == 0 ? 0.1 : parameters[i]) * random.nextDouble(0.9, 1));
        double[] solution = evaluate(Lists.map(structure.compartments(), values::get), moved, state);
        double[] flows = evaluate(Lists.map(edges, ResolvedFlow::rate), moved, solution);
        double dilution = evaluate(List.of(rate), moved, solution)[0];
        return Arrays.stream(occupied).allMatch(i -> {
            double change = homogeneity.scales(i) ? -dilution * solution[i] : 0;
            double size = Math.abs(change);
            for (int k = 0; k < flows.length; k++) {
                int sign = (edges.get(k).to() == i ? 1 : 0) - (edges.get(k).from() == i ? 1 : 0);
                change += sign == 0 ? 0 : sign * flows[k];
                size += sign == 0 ? 0 : Math.abs(flows[k]);
            }
            // A logistic inflow may be its compartment's only flow, and is then 0 but for rounding.
            return Math.abs(change) <= RELATIVE_TOLERANCE * size + ROUNDING * Math.abs(solution[i]);
        });
    }

    /** Solves linear equations. If they leave one closed group, it is scaled to a total. */
    private Map<String, Expression> solve(List<Expression> equations, Expression total) {
        List<Map<Integer, Expression>> matrix = new ArrayList<>(Lists.map(equations, this::losses));
        List<Expression> inflows = new ArrayList<>(Lists.map(equations, equation -> equation.substitute(nobody)));
        List<Integer> kept = keepClosedGroups(matrix, inflows);
        List<Expression> solution = new SymbolicInverse(matrix).solve(inflows);
        Map<String, Expression> values = new HashMap<>(nobody);
        for (int i = 0; i < occupied.length; i++) {
            values.put(name(occupied[i]), solution.get(i));
        }
        if (kept.size() == 1) {
            inTermsOfTotal(values, name(kept.get(0)), total);
        }
        return values;
    }

    /** Compares a solution with the numerical state, and adds the derived quantities. */
    private Map<String, Expression> checked(Map<String, Expression> values) {
        double largest = Arrays.stream(state).max().orElseThrow();
        for (int compartment : occupied) {
            double value = evaluate(Objects.requireNonNull(values.get(name(compartment))));
            if (!(Math.abs(value - state[compartment])
                    <= RELATIVE_TOLERANCE * state[compartment] + ROUNDING * largest)) {
                throw Exceptions.notApplicable(
                        "the disease-free state has no formula that holds at these parameter values");
            }
        }
        addDefinitions(values);
        return values;
    }

    /** Returns the occupied compartments' equations, with some values put in each flow, less dilution at a rate. */
    private List<Expression> equations(Function<ResolvedFlow, Map<String, Expression>> values, Expression rate) {
        return Lists.tabulate(occupied.length, i -> {
            int compartment = occupied[i];
            List<Expression> terms = new ArrayList<>();
            for (ResolvedFlow edge : edges) {
                if (edge.to() == compartment) {
                    terms.add(edge.rate().substitute(values.apply(edge)));
                }
                if (edge.from() == compartment) {
                    terms.add(edge.drained().times(edge.whole()).negate().substitute(values.apply(edge)));
                }
            }
            if (homogeneity.scales(compartment)) {
                terms.add(rate.times(symbol(compartment)).negate());
            }
            Expression equation = Expression.of(Operator.SUM, terms);
            return (rate.is(0) ? equation : equation.substitute(zeros)).simplify();
        });
    }

    private Map<Integer, Expression> losses(Expression equation) {
        Map<Integer, Expression> row = new TreeMap<>();
        for (int column = 0; column < occupied.length; column++) {
            Expression derivative =
                    equation.derivative(name(occupied[column])).negate().simplify();
            if (readsState(derivative)) {
                throw Exceptions.notApplicable(
                        "the disease-free state has no formula, because its equations are not linear in "
                                + name(occupied[column]));
            }
            if (!derivative.is(0)) {
                row.put(column, derivative);
            }
        }
        return row;
    }

    /**
     * In each group that nobody leaves, one equation follows from the others: it is dropped, and one compartment stays
     * a free symbol.
     */
    private List<Integer> keepClosedGroups(List<Map<Integer, Expression>> matrix, List<Expression> inflows) {
        List<Integer> kept = new ArrayList<>();
        for (int[] group : SymbolicInverse.blocks(matrix)) {
            DMatrixRMaj block = new DMatrixRMaj(group.length, group.length);
            for (int i = 0; i < block.data.length; i++) {
                block.data[i] = evaluate(
                        matrix.get(group[i / group.length]).getOrDefault(group[i % group.length], Expression.ZERO));
            }
            double scale = Math.max(CommonOps_DDRM.elementMaxAbs(block), Math.abs(growthRate));
            if (Spectrum.of(block).stream().anyMatch(value -> value.norm() <= ROUNDING * scale)) {
                int row = Indexing.argMax(group, i -> state[occupied[i]]).orElseThrow();
                matrix.set(row, Map.of(row, Expression.ONE));
                inflows.set(row, symbol(occupied[row]));
                kept.add(occupied[row]);
            }
        }
        return kept;
    }

    private void inTermsOfTotal(Map<String, Expression> values, String kept, Expression total) {
        Map<String, Expression> all = new HashMap<>(values);
        addDefinitions(all);
        Expression population = total.equals(Expression.named(ResolvedModel.POPULATION))
                ? all.getOrDefault(ResolvedModel.POPULATION, Expression.ZERO)
                : population().substitute(values);
        Expression perHead = population.derivative(kept);
        if (!perHead.is(0)
                && !perHead.names().contains(kept)
                && population
                        .substitute(Map.of(kept, Expression.ZERO))
                        .simplify()
                        .is(0)) {
            Map<String, Expression> replacement = Map.of(kept, total.dividedBy(perHead));
            values.replaceAll((name, value) -> value.substitute(replacement));
        }
    }

    /** Writes out the derived quantities that depend on the state, but for some. The others keep their names. */
    private void addDefinitions(Map<String, Expression> values, String... but) {
        structure.vocabulary().definitions().forEach((name, definition) -> {
            if (!List.of(but).contains(name) && definition.names().stream().anyMatch(values::containsKey)) {
                values.put(name, definition.substitute(values));
            }
        });
    }

    private boolean readsState(Expression expression) {
        return expression.names().stream()
                .anyMatch(name -> structure.vocabulary().compartment(name) >= 0);
    }

    private double evaluate(Expression expression) {
        return Formula.of(structure, expression).evaluate(parameters, 0, state);
    }

    private double[] evaluate(List<Expression> expressions, double[] values, double[] at) {
        Lowering lowering = new Lowering(structure);
        int[] nodes = lowering.lower(expressions);
        return Program.interpret(lowering.graph(), nodes).bind(values).evaluate(0, at);
    }

    private Expression symbol(int compartment) {
        return Expression.named(name(compartment));
    }

    private String name(int compartment) {
        return structure.compartments().get(compartment);
    }
}
