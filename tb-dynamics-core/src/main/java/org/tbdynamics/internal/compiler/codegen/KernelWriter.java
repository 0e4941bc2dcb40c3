package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;

/** Writes one subclass of {@link Kernel}. Every value lives in a local variable, and the code has no branches. */
final class KernelWriter {
    private final InstructionSchedule schedule;
    private final ExpressionDag graph;
    private final Map<Integer, Integer> spilled;
    private final Map<Integer, Integer> locals = new HashMap<>();
    private final List<PiecewisePolynomial> tables = new ArrayList<>();
    private final KernelClass type = new KernelClass(false);
    private final MethodVisitor code = type.code();

    KernelWriter(InstructionSchedule schedule, Map<Integer, Integer> spilled) {
        this.schedule = schedule;
        this.graph = schedule.graph();
        this.spilled = spilled;
    }

    /** Returns the length of the method so far. */
    int bytes() {
        Label here = new Label();
        code.visitLabel(here);
        return here.getOffset();
    }

    void compute(int node) {
        Op op = graph.op(node);
        if (op == Op.TABLE) {
            type.lookUp(tables.size(), () -> load(graph.operand(node, 0)));
            tables.add(graph.table(node));
        } else {
            type.apply(op, i -> load(graph.operand(node, i)));
        }
        keep(node);
    }

    void output(int node, int index) {
        store(node, KernelClass.OUT, index);
    }

    void spill(int node, int index) {
        store(node, KernelClass.SCRATCH, index);
    }

    Kernel finish() {
        return type.finish(tables);
    }

    private void load(int node) {
        Integer local = locals.get(node);
        if (local != null) {
            code.visitVarInsn(Opcodes.DLOAD, local);
        } else if (graph.op(node) == Op.CONSTANT) {
            code.visitLdcInsn(graph.value(node));
        } else if (graph.op(node) == Op.TIME) {
            code.visitVarInsn(Opcodes.DLOAD, KernelClass.TIME);
        } else {
            int constant = schedule.constantSlot(node);
            Integer scratch = spilled.get(node);
            code.visitVarInsn(
                    Opcodes.ALOAD,
                    constant >= 0 ? KernelClass.CONSTANTS : scratch != null ? KernelClass.SCRATCH : KernelClass.STATE);
            type.push(constant >= 0 ? constant : scratch != null ? scratch : graph.index(node));
            code.visitInsn(Opcodes.DALOAD);
            code.visitInsn(Opcodes.DUP2);
            keep(node);
        }
    }

    private void keep(int node) {
        int local = KernelClass.SCRATCH + 1 + 2 * locals.size();
        locals.put(node, local);
        code.visitVarInsn(Opcodes.DSTORE, local);
    }

    private void store(int node, int array, int index) {
        code.visitVarInsn(Opcodes.ALOAD, array);
        type.push(index);
        load(node);
        code.visitInsn(Opcodes.DASTORE);
    }
}
