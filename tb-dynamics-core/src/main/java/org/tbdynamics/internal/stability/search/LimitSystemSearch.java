package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.LimitSystem;
import org.tbdynamics.internal.stability.certificate.LimitSystem.Group;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;

/**
 * Looks for groups whose sizes G obey a closed linear system, G' = b - M G, and so are constant or tend to constants.
 * The groups are those that the rates divide by, or else the whole population. For one use.
 */
public final class LimitSystemSearch {
    private static final long WORK = 400_000;

    private final ReducedModel reduced;
    private final ExactModel exact;
    private final ResolvedModel structure;
    private final BitSet people;

    private LimitSystemSearch(ReducedModel reduced, boolean forAllParameters) {
        this.reduced = reduced;
        this.exact = forAllParameters
                ? ExactModel.forAllParameters(reduced.model(), new Budget(WORK))
                : ExactModel.atValues(reduced.model(), new Budget(WORK));
        this.structure = exact.structure();
        this.people =
                Indexing.setOf(structure.size(), i -> !structure.vocabulary().isReservoir(i));
    }

    /** Returns the limit system, if there is one that differs from the model. */
    public static Optional<LimitSystem> find(ReducedModel reduced, boolean forAllParameters) {
        try {
            LimitSystemSearch search = new LimitSystemSearch(reduced, forAllParameters);
            return search.partitions()
                    .flatMap(partition -> search.over(partition).stream())
                    .findFirst();
        } catch (TbDynamicsException e) {
            Interruption.check("the analysis of global stability");
            return Optional.empty();
        }
    }

    private Stream<List<BitSet>> partitions() {
        Set<BitSet> divisors = new LinkedHashSet<>();
        Stream.concat(
                        structure.vocabulary().definitions().values().stream(),
                        structure.edges().stream().map(ResolvedFlow::rate))
                .forEach(expression -> expression.fold((node, operands) ->
                        node.operator() == Operator.RECIPROCAL && divisors.add(compartmentsIn(node))));
        divisors.removeIf(members -> members.cardinality() < 2 || members.equals(people));
        BitSet covered = new BitSet();
        divisors.forEach(covered::or);
        boolean partition = covered.equals(people)
                && divisors.stream().mapToInt(BitSet::cardinality).sum() == people.cardinality();
        List<BitSet> groups = divisors.stream()
                .sorted(Comparator.comparingInt(members -> members.nextSetBit(0)))
                .toList();
        return people.isEmpty()
                ? Stream.of()
                : partition && !reduced.isInProportions()
                        ? Stream.of(groups, List.of(people))
                        : Stream.of(List.of(people));
    }

    private Optional<LimitSystem> over(List<BitSet> partition) {
        int count = partition.size();
        List<Ratio> changes = Lists.map(partition, this::change);
        if (changes.stream().allMatch(Ratio::isZero)) {
            return constant(partition);
        }
        Ratio[][] system = new Ratio[count][count + 1];
        for (int row = 0; row < count; row++) {
            Ratio inflow = changes.get(row);
            if (!isPolynomial(inflow)) {
                return Optional.empty();
            }
            for (int column = 0; column < count; column++) {
                BitSet members = partition.get(column);
                system[row][column] =
                        changes.get(row).derivative(members.nextSetBit(0)).negate();
                inflow = inflow.plus(system[row][column].times(total(members)));
            }
            system[row][count] = inflow;
            if (Stream.of(system[row])
                    .anyMatch(entry -> !exact.compartmentsIn(entry).isEmpty())) {
                return Optional.empty();
            }
        }
        List<Ratio> needed = new ArrayList<>(Lists.tabulate(
                count,
                column -> exact.algebra()
                        .sum(Stream.of(system).map(row -> row[column]).toList())));
        List<Ratio> sizes = solve(system);
        needed.addAll(sizes);
        List<Expression> conditions = new ArrayList<>();
        for (Ratio value : needed) {
            if (!exact.assuming(conditions).isPositive(value)) {
                if (exact.signs().isNonNegative(value.negate()) || value.isNumber()) {
                    return Optional.empty();
                }
                conditions.add(Expression.of(Operator.GREATER, List.of(value.toExpression(), Expression.ZERO)));
            }
        }
        return sizes.isEmpty()
                ? Optional.empty()
                : write(reduced.model(), groups(partition, "_star", Lists.map(sizes, Ratio::toExpression)), false)
                        .map(found -> new LimitSystem(found.limit(), found.groups(), false, List.copyOf(conditions)));
    }

    private Optional<LimitSystem> constant(List<BitSet> partition) {
        double[] start = Internals.start(reduced.model());
        List<Ratio> initial = Lists.map(
                partition,
                members -> reduced.isInProportions()
                        ? exact.algebra().one()
                        : exact.algebra()
                                .sum(members.stream()
                                        .mapToObj(i -> exact.algebra().of(Rationals.decimal(start[i])))
                                        .toList()));
        boolean empty = initial.stream().anyMatch(Ratio::isZero);
        List<Expression> sizes = Lists.map(initial, size -> size.isZero() ? Expression.ONE : size.toExpression());
        List<Group> groups = groups(partition, "_0", sizes);
        Optional<LimitSystem> inNumbers = write(reduced.model(), groups, true);
        if (!exact.isForAllParameters() || reduced.isInProportions() || inNumbers.isEmpty()) {
            return inNumbers.filter(any -> !empty);
        }
        if (LogNewtonSolver.lawsOf(inNumbers.get().limit()).count() > 0) {
            // The limit system would conserve totals of its own, which nothing ties to a new parameter.
            return inNumbers.filter(
                    any -> !empty && Internals.startsByFormula(reduced.model()).isEmpty());
        }
        ModelBuilder wider = reduced.whole().toBuilder();
        groups.forEach(group -> wider.parameter(group.symbol(), group.size().evaluate(Map.of())));
        return write(
                ReducedModel.of(wider.build()).model(),
                Lists.map(
                        groups,
                        group -> new Group(
                                group.name(), group.members(), group.symbol(), Expression.named(group.symbol()))),
                true);
    }

    private Optional<LimitSystem> write(Model model, List<Group> groups, boolean constant) {
        return new LimitSystemWriter(exact, groups)
                .write(model, constant)
                .map(limit -> new LimitSystem(limit, groups, constant, List.of()));
    }

    private List<Group> groups(List<BitSet> partition, String suffix, List<Expression> sizes) {
        SymbolTable vocabulary = structure.vocabulary();
        return Lists.tabulate(partition.size(), j -> {
            BitSet members = partition.get(j);
            String name = vocabulary.definitions().keySet().stream()
                    .sorted(Comparator.comparing(each -> !each.equals(ResolvedModel.POPULATION)))
                    .filter(each -> vocabulary
                                            .definitions()
                                            .getOrDefault(each, Expression.ZERO)
                                            .operator()
                                    == Operator.SUM
                            && compartmentsIn(Expression.named(each)).equals(members)
                            && exact.of(Expression.named(each)).isSameAs(total(members)))
                    .findFirst()
                    .orElseGet(() -> unused("P" + (j + 1), ""));
            return new Group(name, members, unused(name, suffix), sizes.get(j));
        });
    }

    private String unused(String name, String suffix) {
        return structure.vocabulary().knows(name + suffix) ? unused(name + "x", suffix) : name + suffix;
    }

    /** Solves by Gauss-Jordan elimination. An M-matrix needs no pivoting; a zero pivot gives no solution. */
    private static List<Ratio> solve(Ratio[][] system) {
        int count = system.length;
        for (int pivot = 0; pivot < count; pivot++) {
            if (system[pivot][pivot].isZero()) {
                return List.of();
            }
            for (int row = 0; row < count; row++) {
                Ratio factor = system[row][pivot].dividedBy(system[pivot][pivot]);
                for (int column = pivot; row != pivot && column <= count; column++) {
                    system[row][column] = system[row][column].minus(factor.times(system[pivot][column]));
                }
            }
        }
        return Lists.tabulate(
                count, row -> system[row][count].dividedBy(system[row][row]).cancelled());
    }

    private Ratio change(BitSet members) {
        Ratio sum = exact.algebra().zero();
        for (int i = 0; i < structure.edges().size(); i++) {
            ResolvedFlow edge = structure.edges().get(i);
            boolean enters = edge.to() != ResolvedFlow.OUTSIDE && members.get(edge.to());
            boolean leaves = edge.drainsSource() && members.get(edge.from());
            sum = enters == leaves ? sum : enters ? sum.plus(exact.rate(i)) : sum.minus(exact.rate(i));
        }
        return sum.cancelled();
    }

    private boolean isPolynomial(Ratio value) {
        return value.variables().stream()
                .filter(variable -> variable >= structure.size())
                .allMatch(variable ->
                        exact.compartmentsIn(exact.algebra().variable(variable)).isEmpty());
    }

    private Ratio total(BitSet members) {
        return exact.algebra()
                .sum(members.stream().mapToObj(exact.algebra()::variable).toList());
    }

    private BitSet compartmentsIn(Expression expression) {
        Set<String> names = structure.vocabulary().closure(expression.names());
        return Indexing.setOf(IntStream.range(0, structure.size())
                .filter(i -> names.contains(structure.compartments().get(i))));
    }
}
