package org.tbdynamics.internal.compiler.codegen;

import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Locale;
import java.util.function.IntConsumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.compiler.ir.Primitives;
import org.tbdynamics.internal.math.function.ElementaryFunction;

/** A subclass of {@link Kernel} while its one method is being written. */
final class KernelClass {
    static final int TIME = 1;
    static final int STATE = 3;
    static final int CONSTANTS = 4;
    static final int OUT = 5;
    static final int SCRATCH = 6;

    private static final String KERNEL = Type.getInternalName(Kernel.class);
    private static final String PRIMITIVES = Type.getInternalName(Primitives.class);
    private static final String FUNCTION = Type.getInternalName(ElementaryFunction.class);
    private static final String CONSTRUCTOR =
            Type.getMethodDescriptor(Type.VOID_TYPE, Type.getType(PiecewisePolynomial[].class));

    private final ClassWriter type;
    private final MethodVisitor code;

    KernelClass(boolean branches) {
        type = new ClassWriter(branches ? ClassWriter.COMPUTE_FRAMES : ClassWriter.COMPUTE_MAXS);
        type.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, KERNEL + "Compiled", null, KERNEL, null);
        MethodVisitor constructor = type.visitMethod(0, "<init>", CONSTRUCTOR, null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitVarInsn(Opcodes.ALOAD, 1);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, KERNEL, "<init>", CONSTRUCTOR, false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);
        code = type.visitMethod(0, "evaluate", "(D[D[D[D[D)V", null, null);
    }

    MethodVisitor code() {
        return code;
    }

    /** Leaves on the stack the result of any operation but a table's, given what pushes each operand. */
    void apply(Op op, IntConsumer operand) {
        if (op.isFunction()) {
            // The JIT compiler knows the class of a constant, and inlines its method.
            code.visitFieldInsn(Opcodes.GETSTATIC, FUNCTION, op.function().name(), "L" + FUNCTION + ";");
        }
        for (int i = 0; i < op.arity(); i++) {
            operand.accept(i);
        }
        switch (op) {
            case ADD -> code.visitInsn(Opcodes.DADD);
            case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
            case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
            case DIVIDE -> code.visitInsn(Opcodes.DDIV);
            case NEGATE -> code.visitInsn(Opcodes.DNEG);
            case POWER -> call("java/lang/Math", "pow", op);
            case MIN, MAX -> call("java/lang/Math", op.name().toLowerCase(Locale.ROOT), op);
            case LESS, EQUAL, SELECT -> call(PRIMITIVES, op.name().toLowerCase(Locale.ROOT), op);
            case LESS_OR_EQUAL -> call(PRIMITIVES, "lessOrEqual", op);
            case PER_HEAD -> call(PRIMITIVES, "perHead", op);
            default -> code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, FUNCTION, "value", "(D)D", false);
        }
    }

    /** Leaves on the stack the value of one of the kernel's tables, given what pushes the time. */
    void lookUp(int table, Runnable time) {
        code.visitVarInsn(Opcodes.ALOAD, 0);
        push(table);
        time.run();
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, KERNEL, "lookUp", "(ID)D", false);
    }

    void push(int value) {
        if (value == (short) value) {
            code.visitIntInsn(value == (byte) value ? Opcodes.BIPUSH : Opcodes.SIPUSH, value);
        } else {
            code.visitLdcInsn(value);
        }
    }

    Kernel finish(List<PiecewisePolynomial> tables) {
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
        try {
            return MethodHandles.lookup()
                    .defineHiddenClass(type.toByteArray(), true)
                    .lookupClass()
                    .asSubclass(Kernel.class)
                    .getDeclaredConstructor(PiecewisePolynomial[].class)
                    .newInstance((Object) tables.toArray(PiecewisePolynomial[]::new));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot load a generated kernel", e);
        }
    }

    private void call(String owner, String method, Op op) {
        code.visitMethodInsn(Opcodes.INVOKESTATIC, owner, method, "(" + "D".repeat(op.arity()) + ")D", false);
    }
}
