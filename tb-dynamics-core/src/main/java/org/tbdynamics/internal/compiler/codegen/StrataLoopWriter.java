package org.tbdynamics.internal.compiler.codegen;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.tbdynamics.internal.compiler.codegen.StrataLoop.Origin;
import org.tbdynamics.internal.compiler.codegen.StrataLoop.Strand;
import org.tbdynamics.internal.compiler.codegen.StrataLoop.Target;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;

/**
 * Writes the class of a {@link StrataLoop}. Its bounds and offsets are literal numbers, which lets the JIT compiler
 * check each array's length once, before the loop.
 */
final class StrataLoopWriter {
    private static final int LANE = KernelClass.SCRATCH + 1;

    private final KernelClass type = new KernelClass(true);
    private final MethodVisitor code = type.code();
    private final ExpressionDag graph;
    private final List<Strand> strands;
    private final int[] starts;
    private final BitSet held = new BitSet();

    /** Takes the strands, and where in its array each of those that are read starts. */
    StrataLoopWriter(ExpressionDag graph, List<Strand> strands, int[] starts) {
        this.graph = graph;
        this.strands = strands;
        this.starts = starts;
    }

    Kernel write(int lanes, List<Target> targets, IntUnaryOperator place) {
        for (int k = 0; k < strands.size(); k++) {
            if (strands.get(k).stride() == 0) {
                hold(k);
            }
        }
        Label top = new Label();
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, LANE);
        code.visitLabel(top);
        for (Target target : targets) {
            hold(target.strand());
            if (target.stride() == 0) {
                element(
                        KernelClass.SCRATCH,
                        place.applyAsInt(strands.get(target.strand()).first()),
                        1);
            } else {
                element(KernelClass.OUT, target.firstOutput(), target.stride());
            }
            code.visitVarInsn(Opcodes.DLOAD, local(target.strand()));
            code.visitInsn(Opcodes.DASTORE);
        }
        code.visitIincInsn(LANE, 1);
        code.visitVarInsn(Opcodes.ILOAD, LANE);
        type.push(lanes);
        code.visitJumpInsn(Opcodes.IF_ICMPLT, top);
        return type.finish(List.of());
    }

    /** Brings a strand's value into its local variable. */
    private void hold(int k) {
        if (held.get(k)) {
            return;
        }
        Strand strand = strands.get(k);
        if (strand.origin() == Origin.COMPUTED) {
            strand.operands().forEach(this::hold);
            type.apply(
                    graph.op(strand.first()),
                    i -> code.visitVarInsn(
                            Opcodes.DLOAD, local(strand.operands().get(i))));
        } else {
            int array = switch (strand.origin()) {
                case CONSTANTS -> KernelClass.CONSTANTS;
                case STATE -> KernelClass.STATE;
                default -> KernelClass.SCRATCH;
            };
            element(array, starts[k], strand.stride());
            code.visitInsn(Opcodes.DALOAD);
        }
        code.visitVarInsn(Opcodes.DSTORE, local(k));
        held.set(k);
    }

    private void element(int array, int start, int stride) {
        code.visitVarInsn(Opcodes.ALOAD, array);
        type.push(start);
        if (stride != 0) {
            code.visitVarInsn(Opcodes.ILOAD, LANE);
            if (stride != 1) {
                type.push(stride);
                code.visitInsn(Opcodes.IMUL);
            }
            code.visitInsn(Opcodes.IADD);
        }
    }

    private static int local(int strand) {
        return LANE + 1 + 2 * strand;
    }
}
