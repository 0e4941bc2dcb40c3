package org.tbdynamics.internal.compiler.codegen;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Some nodes of a graph, ready to run. What the parameters alone fix is computed once, by {@link #bind}. A program is
 * thread-safe and keeps no reference to its graph.
 */
public final class Program {
    private static final double[] NONE = {};

    private static final int BINDS_INTERPRETED = 200;

    /** What {@link #bind} runs, and what the evaluator does. */
    private record Codes(Code setUp, Code body) {}

    private volatile Codes codes;

    /** Compiles a program that is still interpreted. */
    private volatile @Nullable Supplier<Codes> promotion;

    /** Counted without a lock, since a lost count only delays the promotion. */
    private int binds;

    private final int constants;
    private final int outputs;

    private Program(ExpressionDag graph, int[] outputs, boolean compiled, boolean adaptive) {
        Function<InstructionSchedule, Code> backEnd = compiled ? Compiler::compile : Interpreter::translate;
        Map<Integer, Integer> hoisted = new LinkedHashMap<>();
        graph.fixedParts(outputs)
                .filter(node -> graph.op(node) != Op.CONSTANT)
                .forEach(node -> hoisted.put(node, hoisted.size()));
        LoopPlan plan = compiled ? new LoopPlan(graph, outputs, hoisted.size()) : null;
        int[] fixed =
                NumberArrays.concat(Indexing.toArray(hoisted.keySet()), plan == null ? new int[0] : plan.constants());
        InstructionSchedule setUp = new InstructionSchedule(graph, fixed, Map.of(), List.of());
        InstructionSchedule body =
                new InstructionSchedule(graph, outputs, hoisted, plan == null ? List.of() : plan.batches());
        this.codes = new Codes(backEnd.apply(setUp), backEnd.apply(body));
        this.promotion = adaptive ? () -> new Codes(Compiler.compile(setUp), Compiler.compile(body)) : null;
        this.constants = fixed.length;
        this.outputs = outputs.length;
    }

    /** Compiles the nodes to bytecode. */
    public static Program compile(ExpressionDag graph, int... outputs) {
        return new Program(graph, outputs, true, false);
    }

    /** Prepares the nodes for an interpreter, which starts sooner and runs slower. */
    public static Program interpret(ExpressionDag graph, int... outputs) {
        return new Program(graph, outputs, false, false);
    }

    /** Interprets the nodes at first, and compiles them once they have been bound often. The results are the same. */
    public static Program adaptive(ExpressionDag graph, int... outputs) {
        ExpressionDag own = new ExpressionDag();
        return new Program(own, own.copy(graph, outputs, node -> -1), false, true);
    }

    /** Returns the number of results. */
    public int outputs() {
        return outputs;
    }

    /** Returns the length in bytes of the longest generated method. */
    public int longestMethod() {
        return Math.max(codes.setUp.longestMethod(), codes.body.longestMethod());
    }

    /** Fixes the parameters. The result is for one thread. */
    public Evaluator bind(double[] parameters) {
        Supplier<Codes> pending = promotion;
        if (pending != null && ++binds > BINDS_INTERPRETED) {
            promotion = null;
            codes = pending.get();
        }
        Codes current = codes;
        Code setUp = current.setUp;
        Code body = current.body;
        int space = Math.max(setUp.scratch(), body.scratch());
        double[] scratch = space == 0 ? NONE : new double[space];
        double[] values = constants == 0 ? NONE : new double[constants];
        if (constants > 0) {
            setUp.kernel().evaluate(0, NONE, parameters, values, scratch);
        }
        return new Evaluator(body.kernel(), values, scratch, outputs);
    }
}
