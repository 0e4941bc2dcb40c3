package org.tbdynamics.internal.compiler.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.testing.Close.assertClose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.tbdynamics.internal.compiler.autodiff.ReverseAd;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;

/** Loops against the interpreter, which has none. */
class LoopPlanTest {
    private static final int STATES = 4;
    private static final int PARAMETERS = 50;
    private static final double[] KNOTS = {0, 1, 2.5};
    private static final List<Op> OPS =
            List.of(Op.ADD, Op.ADD, Op.MULTIPLY, Op.MULTIPLY, Op.DIVIDE, Op.MAX, Op.SQRT, Op.PER_HEAD, Op.SELECT);

    @Test
    void loopsOverStrataAndTablesGiveTheSameBits() {
        int rolled = 0;
        for (int seed = 0; seed < 25; seed++) {
            Strata strata = new Strata(seed, false);
            strata.compare(strata.outputs, 0);
            List<ArrayLoop> loops = strata.loops(strata.outputs);
            assertThat(loops).hasAtLeastOneElementOfType(TableBank.class);
            rolled += loops.stream().anyMatch(StrataLoop.class::isInstance) ? 1 : 0;
        }
        assertThat(rolled).as("the graphs that are regular enough for loops").isGreaterThanOrEqualTo(10);
    }

    @Property(tries = 12, seed = "6")
    void soDoTheirGradientsAndMatricesUpToRounding(@ForAll long seed) {
        Strata strata = new Strata(seed, true);
        assertThat(strata.loops(strata.outputs)).hasAtLeastOneElementOfType(MatrixProduct.class);
        strata.compare(strata.outputs, 1e-13);
        ExpressionDag graph = strata.graph;
        int[] states = graph.states(STATES * strata.groups);
        int[] weights = IntStream.range(0, strata.outputs.length)
                .map(k -> states[k % states.length])
                .toArray();
        int[] variables = NumberArrays.concat(
                states, IntStream.range(0, PARAMETERS).map(graph::parameter).toArray());
        strata.compare(ReverseAd.of(graph, strata.outputs, weights, variables), 1e-9);
    }

    @Test
    void aTermThatIsNotFiniteSpoilsOnlyTheRowsThatHaveIt() {
        ExpressionDag graph = new ExpressionDag();
        int[] rows = IntStream.range(0, 20)
                .map(row -> graph.sum(Lists.tabulate(
                        20, k -> graph.multiply(graph.constant(k == row ? 0 : 2 + row + k), graph.state(k)))))
                .toArray();
        double[] state = NumberArrays.tabulate(20, k -> k == 7 ? Double.POSITIVE_INFINITY : k);
        double[] found = Program.compile(graph, rows).bind(new double[0]).evaluate(0, state);
        assertThat(found[7]).isFinite();
        assertThat(found)
                .isEqualTo(Program.interpret(graph, rows).bind(new double[0]).evaluate(0, state));
    }

    /** One random formula in every group but an odd one, with neighbours, tables, a total and perhaps mixing. */
    private static final class Strata {
        final ExpressionDag graph = new ExpressionDag();
        final SplittableRandom random;
        final int groups;
        final int[] outputs;
        private final List<int[]> values = new ArrayList<>();

        Strata(long seed, boolean mixes) {
            random = new SplittableRandom(seed);
            groups = random.nextInt(20, 32);
            boolean byGroup = random.nextBoolean();
            for (int k = 0; k < STATES; k++) {
                int own = k;
                add(group -> graph.state(byGroup ? group * STATES + own : own * groups + group));
            }
            add(group -> values.get(0)[Math.max(0, group - 1)]);
            add(group -> values.get(1)[groups - 1 - group]);
            add(group -> graph.parameter(group));
            add(group -> graph.constant(group == 1 ? 1 : 0.5));
            add(group -> graph.lookUp(table(), graph.time()));
            int[] tables = last();
            grow(6);
            int total = graph.sum(Arrays.stream(last()).boxed().toList());
            add(group -> total);
            if (mixes) {
                int[] met = values.get(values.size() - 2);
                add(group -> graph.sum(Lists.tabulate(groups, k -> graph.multiply(weight(group, k), met[k]))));
            }
            int[] coupling = last();
            grow(20);
            int[] flat = values.subList(values.size() - 20, values.size()).stream()
                    .flatMapToInt(Arrays::stream)
                    .toArray();
            add(group -> graph.multiply(tables[group], coupling[group]));
            int[] order = IntStream.range(0, flat.length)
                    .map(k -> byGroup ? k % 10 * groups + k / 10 % groups + k / (10 * groups) * 10 * groups : k)
                    .toArray();
            outputs = NumberArrays.concat(Indexing.gather(flat, order), last());
        }

        private int weight(int row, int column) {
            return graph.constant(row == column ? 0 : random.nextDouble());
        }

        private int[] last() {
            return values.get(values.size() - 1);
        }

        private void add(IntUnaryOperator ofGroup) {
            values.add(IntStream.range(0, groups).map(ofGroup).toArray());
        }

        /** Every value stays positive, so that nothing cancels. */
        private void grow(int count) {
            for (int k = 0; k < count; k++) {
                Op op = OPS.get(random.nextInt(OPS.size()));
                List<int[]> operands = Lists.tabulate(op.arity(), i -> values.get(random.nextInt(values.size())));
                int[] state = values.get(random.nextInt(STATES));
                int odd = random.nextInt(40 * groups);
                add(group -> {
                    int node = graph.apply(
                            op, operands.stream().mapToInt(all -> all[group]).toArray());
                    return graph.apply(group == odd ? Op.MULTIPLY : Op.ADD, node, state[group]);
                });
            }
        }

        private PiecewisePolynomial table() {
            double[][] pieces = new double[KNOTS.length + 1][];
            Arrays.setAll(pieces, piece -> random.doubles(random.nextInt(1, 5)).toArray());
            return new PiecewisePolynomial(KNOTS, pieces);
        }

        List<ArrayLoop> loops(int[] nodes) {
            return new LoopPlan(graph, nodes, 0)
                    .batches().stream().flatMap(List::stream).toList();
        }

        void compare(int[] nodes, double tolerance) {
            double[] parameters = random.doubles(PARAMETERS, 0.5, 2).toArray();
            Evaluator compiled = Program.compile(graph, nodes).bind(parameters);
            Evaluator plain = Program.interpret(graph, nodes).bind(parameters);
            for (double time : new double[] {-1, 0.3, 1, 2, 7}) {
                double[] state = random.doubles(STATES * groups, 0.5, 2).toArray();
                assertClose(compiled.evaluate(time, state), plain.evaluate(time, state), tolerance, tolerance);
            }
        }
    }
}
