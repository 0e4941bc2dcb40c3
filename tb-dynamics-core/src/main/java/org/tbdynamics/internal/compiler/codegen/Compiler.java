package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Turns a schedule into hidden classes, which are unloaded with the model. Each holds one method, cut short of
 * HotSpot's 8,000 bytes, above which a method is never compiled to machine code. Values that a later method needs pass
 * through the scratch array.
 */
final class Compiler {
    private static final int METHOD_BYTES = 7600;
    private static final int SPILL_BYTES = 9;
    private static final int MIN_TABULATED = 256;

    private final InstructionSchedule schedule;
    private final int[] lastRead;
    private final Map<Integer, Integer> spilled = new HashMap<>();
    private final List<Kernel> parts = new ArrayList<>();
    private int places;
    private int longestMethod;
    private boolean tabulates;

    private Compiler(InstructionSchedule schedule) {
        this.schedule = schedule;
        this.lastRead = new int[schedule.graph().size()];
        this.places = schedule.batches().values().stream()
                .flatMap(List::stream)
                .mapToInt(ArrayLoop::workspace)
                .max()
                .orElse(0);
    }

    static Code compile(InstructionSchedule schedule) {
        return new Compiler(schedule).run();
    }

    private Code run() {
        List<InstructionSchedule.Step> steps = schedule.steps();
        List<InstructionSchedule.Step> literals =
                steps.stream().filter(this::isLiteral).toList();
        tabulates = literals.size() >= MIN_TABULATED;
        if (tabulates) {
            parts.add(new Literals(
                    literals.stream().mapToInt(InstructionSchedule.Step::output).toArray(),
                    NumberArrays.map(literals, step -> schedule.graph().value(step.node()))));
        }
        for (int i = 0; i < steps.size(); i++) {
            for (int read : schedule.reads(steps.get(i))) {
                lastRead[read] = i;
            }
        }
        int next = 0;
        addLoops(next);
        while (next < steps.size()) {
            next = compilePart(
                    next, Objects.requireNonNullElse(schedule.batches().higherKey(next), steps.size()));
            addLoops(next);
        }
        Kernel kernel = parts.size() == 1 ? parts.get(0) : new Sequence(parts);
        return new Code(kernel, places, longestMethod);
    }

    private void addLoops(int step) {
        for (ArrayLoop loop : schedule.batches().getOrDefault(step, List.of())) {
            Arrays.stream(loop.results()).forEach(this::place);
            parts.add(loop.kernel(node -> Objects.requireNonNull(spilled.get(node))));
        }
    }

    /** Compiles as many steps as fit into a method, and returns the first that did not. */
    private int compilePart(int first, int end) {
        KernelWriter writer = new KernelWriter(schedule, spilled);
        Set<Integer> awaited = new LinkedHashSet<>();
        int next = first;
        while (next < end && writer.bytes() + SPILL_BYTES * awaited.size() < METHOD_BYTES) {
            InstructionSchedule.Step step = schedule.steps().get(next);
            if (step.output() == InstructionSchedule.COMPUTE) {
                writer.compute(step.node());
                awaited.add(step.node());
            } else if (step.output() == InstructionSchedule.SHELVE) {
                awaited.remove(step.node());
                spill(writer, step.node());
            } else if (tabulates && isLiteral(step)) {
                next++;
                continue;
            } else {
                writer.output(step.node(), step.output());
            }
            for (int read : schedule.reads(step)) {
                if (lastRead[read] == next) {
                    awaited.remove(read);
                }
            }
            next++;
        }
        awaited.forEach(node -> spill(writer, node));
        longestMethod = Math.max(longestMethod, writer.bytes() + 1);
        parts.add(writer.finish());
        return next;
    }

    private void spill(KernelWriter writer, int node) {
        if (!spilled.containsKey(node)) {
            writer.spill(node, places);
            place(node);
        }
    }

    private void place(int node) {
        spilled.put(node, places++);
    }

    private boolean isLiteral(InstructionSchedule.Step step) {
        return step.output() >= 0 && schedule.graph().op(step.node()) == Op.CONSTANT;
    }

    /** Writes the outputs that are plain numbers, as a mixing matrix is in a Jacobian. */
    private static final class Literals extends Kernel {
        private final int[] outputs;
        private final double[] values;

        Literals(int[] outputs, double[] values) {
            super(new PiecewisePolynomial[0]);
            this.outputs = outputs;
            this.values = values;
        }

        @Override
        void evaluate(double time, double[] state, double[] constants, double[] out, double[] scratch) {
            for (int i = 0; i < outputs.length; i++) {
                out[outputs[i]] = values[i];
            }
        }
    }

    private static final class Sequence extends Kernel {
        private final Kernel[] parts;

        Sequence(List<Kernel> parts) {
            super(new PiecewisePolynomial[0]);
            this.parts = parts.toArray(Kernel[]::new);
        }

        @Override
        void evaluate(double time, double[] state, double[] constants, double[] out, double[] scratch) {
            for (Kernel part : parts) {
                part.evaluate(time, state, constants, out, scratch);
            }
        }
    }
}
