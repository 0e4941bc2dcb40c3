package org.tbdynamics.internal.nextgeneration;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.internal.compiler.autodiff.DirectionalDerivative;
import org.tbdynamics.internal.compiler.codegen.GuardedProgram;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.model.proportions.Homogeneity;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.UnreadCompartments;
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

    /** Births and deaths that differ by a smaller fraction may balance, which the general method decides. */
    private static final double MIN_GROWTH = 1e-9;

    private static final Set<Op> SMOOTH =
            Set.of(Op.STATE, Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.NEGATE, Op.PER_HEAD, Op.EXP);

    /**
     * Returns the direct method, unless the model is large, has kinks, depends on time or is not linear without
     * disease.
     */
    static Optional<CompiledR0> of(ResolvedModel structure, BitSet infected, BitSet empty) {
        return isTooGeneral(structure, infected, empty)
                ? Optional.empty()
                : new Derivation(structure, infected).atEquilibrium();
    }

    /**
     * Returns the direct method for a homogeneous model whose uninfected all give birth and die alike, so that the
     * growth rate of the population has a closed form.
     */
    static Optional<CompiledR0> ofGrowing(
            ResolvedModel structure, BitSet infected, BitSet empty, Homogeneity homogeneity, boolean inProportions) {
        return isTooGeneral(structure, infected, empty) || !infected.stream().allMatch(homogeneity::scales)
                ? Optional.empty()
                : new Derivation(structure, infected).atProportions(homogeneity.zeros(), inProportions);
    }

    private static boolean isTooGeneral(ResolvedModel structure, BitSet infected, BitSet empty) {
        return structure.size() > MAX_COMPARTMENTS
                || !infected.equals(empty)
                || !structure.jumps().isEmpty();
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
        private final int[] rates;
        private final BitSet touching;
        private final int zero;
        private final Set<Integer> conditions = new LinkedHashSet<>();

        Derivation(ResolvedModel structure, BitSet isInfected) {
            this.structure = structure;
            this.isInfected = isInfected;
            this.lowering = new Lowering(structure);
            this.graph = lowering.graph();
            this.infected = isInfected.stream().toArray();
            BitSet unread = UnreadCompartments.of(structure).all();
            this.others = Indexing.where(structure.size(), i -> !isInfected.get(i) && !unread.get(i));
            this.rates = lowering.rates();
            this.touching = FlowGraph.touching(structure.edges(), isInfected);
            this.zero = graph.constant(0);
        }

        Optional<CompiledR0> atEquilibrium() {
            if (!isSmooth()) {
                return Optional.empty();
            }
            int[] healthy = healthy(edge -> true);
            int[][] turnover = losses(healthy);
            return isFixed(turnover)
                    ? linearise(solve(turnover, List.of(at(healthy, i -> zero))).get(0), zero)
                    : Optional.empty();
        }

        /** Solves (T + g I) y = c, for the turnover T, the growth rate g and the births c per head. */
        Optional<CompiledR0> atProportions(BitSet zeros, boolean inProportions) {
            if (!isSmooth()
                    || others.length == 0
                    || Arrays.stream(others).anyMatch(structure.vocabulary()::isReservoir)) {
                return Optional.empty();
            }
            int[][] births = derivatives(healthy(edge -> !edge.drainsSource()), others, i -> -1);
            int[][] turnover = losses(healthy(ResolvedFlow::drainsSource));
            int[][] deaths = losses(healthy(edge -> edge.drainsSource() && Arrays.binarySearch(others, edge.to()) < 0));
            if (!isFixed(births) || !isFixed(turnover) || !isFixed(deaths)) {
                return Optional.empty();
            }
            zeros.stream().map(graph::parameter).forEach(this::requireZero);
            int[] perHead = Arrays.stream(births).mapToInt(row -> row[0]).toArray();
            int birthRate = graph.sum(Arrays.stream(perHead).boxed().toList());
            int growthRate = graph.subtract(birthRate, deaths[0][0]);
            if (growthRate == zero) {
                return Optional.empty();
            }
            for (int i = 0; i < others.length; i++) {
                for (int j = 0; j < others.length; j++) {
                    requireEqual(births[i][j], perHead[i]);
                    requireEqual(deaths[i][j], i == j ? deaths[0][0] : zero);
                }
                turnover[i][i] = graph.add(turnover[i][i], growthRate);
            }
            int least = graph.multiply(graph.constant(MIN_GROWTH), graph.add(birthRate, deaths[0][0]));
            conditions.add(graph.subtract(graph.apply(Op.ABS, growthRate), least));
            // Adding the growth rate takes the deaths out again, which costs digits if births are rare.
            conditions.add(graph.subtract(birthRate, graph.multiply(graph.constant(MIN_PIVOT), deaths[0][0])));
            int[] proportions = solve(turnover, List.of(perHead)).get(0);
            Arrays.stream(at(lowering.lower(List.copyOf(structure.vocabulary().populations())), point(proportions)))
                    .forEach(size -> conditions.add(graph.divide(graph.constant(1), size)));
            return linearise(proportions, inProportions ? growthRate : zero);
        }

        private boolean isSmooth() {
            return graph.reach(rates).stream().allMatch(node -> graph.isFixed(node) || SMOOTH.contains(graph.op(node)));
        }

        private boolean isFixed(int[][] matrix) {
            return Arrays.stream(matrix).flatMapToInt(Arrays::stream).allMatch(graph::isFixed);
        }

        /** Returns what some flows add to the equations of the uninfected, when nobody is infected. */
        private int[] healthy(Predicate<ResolvedFlow> chosen) {
            IntPredicate counts =
                    i -> !touching.get(i) && chosen.test(structure.edges().get(i));
            return at(
                    Indexing.gather(lowering.equations(rates, counts, counts), others),
                    i -> isInfected.get(i) ? zero : -1);
        }

        private int[][] losses(int[] equations) {
            return derivatives(Arrays.stream(equations).map(graph::negate).toArray(), others, i -> -1);
        }

        private IntUnaryOperator point(int[] values) {
            return i -> {
                int position = Arrays.binarySearch(others, i);
                return position < 0 ? zero : values[position];
            };
        }

        private Optional<CompiledR0> linearise(int[] equilibrium, int dilution) {
            List<ResolvedFlow> edges = structure.edges();
            Arrays.stream(equilibrium).forEach(conditions::add);
            conditions.add(graph.divide(
                    graph.constant(1),
                    graph.sum(IntStream.range(0, others.length)
                            .filter(k -> !structure.vocabulary().isReservoir(others[k]))
                            .mapToObj(k -> equilibrium[k])
                            .toList())));
            IntUnaryOperator diseaseFree = point(equilibrium);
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
            int[][] v = derivatives(losses, infected, diseaseFree);
            for (int i = 0; i < infected.length && dilution != zero; i++) {
                v[i][i] = graph.add(v[i][i], dilution);
            }
            return finish(derivatives(gains, infected, diseaseFree), v);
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

        private void requireEqual(int node, int other) {
            if (node != other) {
                requireZero(graph.subtract(node, other));
            }
        }

        private void requireZero(int node) {
            conditions.add(graph.negate(graph.apply(Op.ABS, node)));
        }
    }
}
