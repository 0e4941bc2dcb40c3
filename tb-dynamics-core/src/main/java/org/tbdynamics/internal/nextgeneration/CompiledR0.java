package org.tbdynamics.internal.nextgeneration;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.internal.compiler.autodiff.DirectionalDerivative;
import org.tbdynamics.internal.compiler.codegen.GuardedProgram;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.steadystate.FlowGraph;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * R0 of a small, smooth model compiled to straight-line code: the disease-free state and K = F V^-1 by Gaussian
 * elimination in the graph. Beside K it computes numbers that are finite and not negative whenever the method's
 * conditions clearly hold. If one is not, the general method answers or explains. Thread-safe.
 */
record CompiledR0(GuardedProgram program, int size) {
    private static final int MAX_COMPARTMENTS = 16;

    /** A pivot that is a smaller fraction of its diagonal entry has lost too many digits. */
    private static final double MIN_PIVOT = 1e-3;

    private static final Set<Op> SMOOTH =
            Set.of(Op.STATE, Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.NEGATE, Op.PER_HEAD, Op.EXP);

    /**
     * Returns the direct method, unless the model is large, has kinks, depends on time or is not linear without
     * disease.
     */
    static Optional<CompiledR0> of(ResolvedModel structure, BitSet infected, BitSet empty) {
        return structure.size() > MAX_COMPARTMENTS
                        || !infected.equals(empty)
                        || !structure.jumps().isEmpty()
                ? Optional.empty()
                : new Derivation(structure, infected).compile();
    }

    /** Returns R0, or NaN if the general method must decide. */
    double at(double[] parameters) {
        double[] results = program.at(parameters);
        if (results == null) {
            return Double.NaN;
        }
        return Perron.radius(size, results);
    }

    private static final class Derivation {
        private final ResolvedModel structure;
        private final BitSet isInfected;
        private final Lowering lowering;
        private final ExpressionDag graph;
        private final int[] infected;
        private final int[] others;
        private final int zero;
        private final Set<Integer> conditions = new LinkedHashSet<>();

        Derivation(ResolvedModel structure, BitSet isInfected) {
            this.structure = structure;
            this.isInfected = isInfected;
            this.lowering = new Lowering(structure);
            this.graph = lowering.graph();
            this.infected = isInfected.stream().toArray();
            this.others = Indexing.where(structure.size(), i -> !isInfected.get(i));
            this.zero = graph.constant(0);
        }

        Optional<CompiledR0> compile() {
            int[] rates = lowering.rates();
            if (!graph.reach(rates).stream().allMatch(node -> graph.isFixed(node) || SMOOTH.contains(graph.op(node)))) {
                return Optional.empty();
            }
            List<ResolvedFlow> edges = structure.edges();
            BitSet touching = FlowGraph.touching(edges, isInfected);
            IntPredicate stays = i -> !touching.get(i);
            int[] healthy = at(
                    Indexing.gather(lowering.equations(rates, stays, stays), others),
                    i -> isInfected.get(i) ? zero : -1);
            int[][] turnover =
                    derivatives(Arrays.stream(healthy).map(graph::negate).toArray(), others, i -> -1);
            if (!Arrays.stream(turnover).flatMapToInt(Arrays::stream).allMatch(graph::isFixed)) {
                return Optional.empty();
            }
            int[] equilibrium = solve(turnover, List.of(at(healthy, i -> zero))).get(0);
            Arrays.stream(equilibrium).forEach(conditions::add);
            conditions.add(graph.divide(
                    graph.constant(1),
                    graph.sum(IntStream.range(0, others.length)
                            .filter(k -> !structure.vocabulary().isReservoir(others[k]))
                            .mapToObj(k -> equilibrium[k])
                            .toList())));
            IntUnaryOperator diseaseFree = i -> isInfected.get(i) ? zero : equilibrium[Arrays.binarySearch(others, i)];
            Arrays.stream(at(touching.stream().map(i -> rates[i]).toArray(), diseaseFree))
                    .forEach(this::requireZero);
            IntPredicate infects = i -> edges.get(i).infection();
            int[] gains = Indexing.gather(lowering.equations(rates, infects, i -> false), infected);
            int[] losses = Arrays.stream(
                            Indexing.gather(lowering.equations(rates, infects.negate(), i -> true), infected))
                    .map(graph::negate)
                    .toArray();
            Stream.of(gains, losses)
                    .flatMap(part -> Arrays.stream(derivatives(part, others, diseaseFree)))
                    .flatMapToInt(Arrays::stream)
                    .forEach(this::requireZero);
            return finish(derivatives(gains, infected, diseaseFree), derivatives(losses, infected, diseaseFree));
        }

        private Optional<CompiledR0> finish(int[][] f, int[][] v) {
            Arrays.stream(f).flatMapToInt(Arrays::stream).forEach(conditions::add);
            int[] entries =
                    Indexing.where(infected.length, row -> Arrays.stream(f[row]).anyMatch(node -> node != zero));
            int[][] units = new int[entries.length][infected.length];
            for (int k = 0; k < entries.length; k++) {
                Arrays.fill(units[k], zero);
                units[k][entries[k]] = graph.constant(1);
            }
            List<int[]> stays = solve(v, List.of(units));
            int[] k = Arrays.stream(entries)
                    .flatMap(row -> stays.stream()
                            .mapToInt(stay -> graph.sum(
                                    Lists.tabulate(infected.length, i -> graph.multiply(f[row][i], stay[i])))))
                    .toArray();
            IntStream margins =
                    IntStream.concat(Arrays.stream(k), conditions.stream().mapToInt(node -> node));
            return entries.length == 0
                    ? Optional.empty()
                    : Optional.of(new CompiledR0(new GuardedProgram(graph, k, margins), entries.length));
        }

        /** Eliminates without pivoting, which an M-matrix allows, and records the conditions for being one. */
        private List<int[]> solve(int[][] matrix, List<int[]> sides) {
            int size = matrix.length;
            int[] diagonal = IntStream.range(0, size).map(i -> matrix[i][i]).toArray();
            IntStream.range(0, size * size)
                    .filter(i -> i / size != i % size)
                    .forEach(i -> conditions.add(graph.negate(matrix[i / size][i % size])));
            int[] inverses = new int[size];
            for (int pivot = 0; pivot < size; pivot++) {
                inverses[pivot] = graph.divide(graph.constant(1), matrix[pivot][pivot]);
                conditions.add(inverses[pivot]);
                if (matrix[pivot][pivot] != diagonal[pivot]) {
                    conditions.add(graph.subtract(
                            matrix[pivot][pivot], graph.multiply(graph.constant(MIN_PIVOT), diagonal[pivot])));
                }
                for (int row = pivot + 1; row < size; row++) {
                    int factor = graph.multiply(matrix[row][pivot], inverses[pivot]);
                    for (int column = pivot + 1; column < size; column++) {
                        matrix[row][column] =
                                graph.subtract(matrix[row][column], graph.multiply(factor, matrix[pivot][column]));
                    }
                    for (int[] side : sides) {
                        side[row] = graph.subtract(side[row], graph.multiply(factor, side[pivot]));
                    }
                }
            }
            for (int[] side : sides) {
                for (int row = size - 1; row >= 0; row--) {
                    for (int column = row + 1; column < size; column++) {
                        side[row] = graph.subtract(side[row], graph.multiply(matrix[row][column], side[column]));
                    }
                    side[row] = graph.multiply(side[row], inverses[row]);
                }
            }
            return sides;
        }

        private int[][] derivatives(int[] outputs, int[] compartments, IntUnaryOperator point) {
            int[][] matrix = new int[outputs.length][compartments.length];
            for (int column = 0; column < compartments.length; column++) {
                int[] variable = {graph.state(compartments[column])};
                int[] entries =
                        at(DirectionalDerivative.of(graph, outputs, variable, new int[] {graph.constant(1)}), point);
                for (int row = 0; row < outputs.length; row++) {
                    matrix[row][column] = entries[row];
                }
            }
            return matrix;
        }

        private int[] at(int[] nodes, IntUnaryOperator point) {
            return StateSubstitution.at(graph, nodes, point);
        }

        private void requireZero(int node) {
            conditions.add(graph.negate(graph.apply(Op.ABS, node)));
        }
    }
}
