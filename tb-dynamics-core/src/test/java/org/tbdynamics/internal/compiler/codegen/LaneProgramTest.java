package org.tbdynamics.internal.compiler.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;

class LaneProgramTest {
    private static final int INPUTS = 8;
    private static final int OUTPUTS = 6;
    private static final int LANES = 3;
    private static final List<Op> OPS = List.of(
            Op.ADD,
            Op.ADD,
            Op.ADD,
            Op.MULTIPLY,
            Op.MULTIPLY,
            Op.SUBTRACT,
            Op.DIVIDE,
            Op.NEGATE,
            Op.ABS,
            Op.SIN,
            Op.MAX,
            Op.LESS,
            Op.SELECT);

    @Test
    void randomGraphsGiveTheInterpretersResults() {
        for (int seed = 0; seed < 60; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            ExpressionDag graph = new ExpressionDag();
            List<Integer> shared = new ArrayList<>(List.of(graph.constant(1.5)));
            Arrays.stream(graph.states(INPUTS)).forEach(shared::add);
            for (int k = 0; k < 8; k++) {
                shared.add(tree(graph, shared, random, 4));
            }
            int[] outputs =
                    random.ints(OUTPUTS, 0, shared.size()).map(shared::get).toArray();
            LaneProgram program = LaneProgram.exact(
                    graph,
                    outputs,
                    node -> graph.op(node) == Op.STATE ? graph.index(node) : -1,
                    IntStream.range(INPUTS, INPUTS + OUTPUTS).toArray(),
                    INPUTS + OUTPUTS);
            double[][] rows = new double[program.rows()][];
            Arrays.setAll(rows, row -> random.doubles(LANES, -2, 2).toArray());
            program.run(rows, LANES);
            for (int lane = 0; lane < LANES; lane++) {
                int at = lane;
                double[] column =
                        Arrays.stream(rows).mapToDouble(row -> row[at]).toArray();
                double[] expected =
                        Program.interpret(graph, outputs).bind(new double[0]).evaluate(0, column);
                assertThat(Arrays.mismatch(Arrays.copyOfRange(column, INPUTS, INPUTS + OUTPUTS), expected))
                        .as("seed %d", seed)
                        .isEqualTo(-1);
            }
        }
    }

    private static int tree(ExpressionDag graph, List<Integer> shared, SplittableRandom random, int depth) {
        if (depth == 0 || random.nextInt(8) == 0) {
            return shared.get(random.nextInt(shared.size()));
        }
        Op op = OPS.get(random.nextInt(OPS.size()));
        return graph.apply(
                op,
                IntStream.range(0, op.arity())
                        .map(operand -> tree(graph, shared, random, depth - 1))
                        .toArray());
    }
}
