package org.tbdynamics.internal.compiler.codegen;

import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.tbdynamics.internal.compiler.ir.Op;

/**
 * A generated loop that computes one small formula in every lane. The formula is in postfix form: a digit reads the row
 * at that place, {@code #} the next number, and {@code + - * / ~ |} are the four operations, negation and the absolute
 * value.
 */
abstract class LaneLoop {
    private static final String BASE = Type.getInternalName(LaneLoop.class);
    private static final int ROWS = 1;
    private static final int PLACES = 2;
    private static final int NUMBERS = 3;
    private static final int LANES = 4;
    private static final int LANE = 5;
    private static final int TARGET = 6;
    private static final int FIRST_NUMBER = TARGET + 10;
    private static final Map<Op, Character> SYMBOLS =
            Map.of(Op.ADD, '+', Op.SUBTRACT, '-', Op.MULTIPLY, '*', Op.DIVIDE, '/', Op.NEGATE, '~', Op.ABS, '|');
    private static final int MAX_KNOWN = 1000;
    private static final Map<String, LaneLoop> KNOWN = new ConcurrentHashMap<>();

    /** Writes the row at the first place, from the rows at any. */
    abstract void run(double[][] rows, int[] places, double[] numbers, int lanes);

    /** Returns whether an operation can be part of a formula. */
    static boolean computes(Op op) {
        return SYMBOLS.containsKey(op);
    }

    static char symbol(Op op) {
        return Objects.requireNonNull(SYMBOLS.get(op));
    }

    /** Returns the loop for a formula. Models share it, so that the JIT compiler's work on one serves the next. */
    static LaneLoop of(String formula) {
        if (KNOWN.size() > MAX_KNOWN) {
            KNOWN.clear();
        }
        return KNOWN.computeIfAbsent(formula, LaneLoop::compile);
    }

    private static LaneLoop compile(String formula) {
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        type.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, BASE + "Compiled", null, BASE, null);
        MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, BASE, "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);
        MethodVisitor code = type.visitMethod(0, "run", "([[D[I[DI)V", null, null);
        fetch(code, formula);
        loop(code, formula);
        try {
            return MethodHandles.lookup()
                    .defineHiddenClass(type.toByteArray(), true)
                    .lookupClass()
                    .asSubclass(LaneLoop.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot load a generated loop", e);
        }
    }

    private static void fetch(MethodVisitor code, String formula) {
        int arrays = formula.chars().filter(Character::isDigit).max().orElse('0') - '0';
        for (int place = 0; place <= arrays; place++) {
            code.visitVarInsn(Opcodes.ALOAD, ROWS);
            code.visitVarInsn(Opcodes.ALOAD, PLACES);
            code.visitIntInsn(Opcodes.BIPUSH, place);
            code.visitInsn(Opcodes.IALOAD);
            code.visitInsn(Opcodes.AALOAD);
            code.visitVarInsn(Opcodes.ASTORE, TARGET + place);
        }
        for (int number = 0;
                number < formula.chars().filter(symbol -> symbol == '#').count();
                number++) {
            code.visitVarInsn(Opcodes.ALOAD, NUMBERS);
            code.visitIntInsn(Opcodes.BIPUSH, number);
            code.visitInsn(Opcodes.DALOAD);
            code.visitVarInsn(Opcodes.DSTORE, FIRST_NUMBER + 2 * number);
        }
    }

    private static void loop(MethodVisitor code, String formula) {
        Label top = new Label();
        Label end = new Label();
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, LANE);
        code.visitLabel(top);
        code.visitVarInsn(Opcodes.ILOAD, LANE);
        code.visitVarInsn(Opcodes.ILOAD, LANES);
        code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
        code.visitVarInsn(Opcodes.ALOAD, TARGET);
        code.visitVarInsn(Opcodes.ILOAD, LANE);
        int number = 0;
        for (int at = 0; at < formula.length(); at++) {
            switch (formula.charAt(at)) {
                case '#' -> code.visitVarInsn(Opcodes.DLOAD, FIRST_NUMBER + 2 * number++);
                case '+' -> code.visitInsn(Opcodes.DADD);
                case '-' -> code.visitInsn(Opcodes.DSUB);
                case '*' -> code.visitInsn(Opcodes.DMUL);
                case '/' -> code.visitInsn(Opcodes.DDIV);
                case '~' -> code.visitInsn(Opcodes.DNEG);
                case '|' -> code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", "abs", "(D)D", false);
                default -> {
                    code.visitVarInsn(Opcodes.ALOAD, TARGET + formula.charAt(at) - '0');
                    code.visitVarInsn(Opcodes.ILOAD, LANE);
                    code.visitInsn(Opcodes.DALOAD);
                }
            }
        }
        code.visitInsn(Opcodes.DASTORE);
        code.visitIincInsn(LANE, 1);
        code.visitJumpInsn(Opcodes.GOTO, top);
        code.visitLabel(end);
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
    }
}
