package org.tbdynamics.simulation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedJump;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.Integrator;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;

/** Runs a model from each jump of its state to the next. */
final class Jumps {
    private static final double ROUNDING = 1e-14;

    private record Conditions(Program program, Breakpoints breakpoints) {
        static Conditions compile(ResolvedModel structure) {
            Lowering lowering = new Lowering(structure);
            int[] nodes = lowering.lower(
                    structure.jumps().stream().map(ResolvedJump::condition).toList());
            return new Conditions(Program.interpret(lowering.graph(), nodes), new Breakpoints(lowering.graph(), nodes));
        }
    }

    private final Model model;
    private final ResolvedModel structure;
    private final double from;
    private final double until;
    private final Evaluator conditions;
    private final NavigableMap<Double, BitSet> due = new TreeMap<>();

    /**
     * Finds the jumps of a run. One that resumes from a state leaves out those at its start, which that state includes.
     */
    Jumps(Model model, double from, double until, boolean resumes) {
        this.model = model;
        this.structure = Internals.structure(model);
        this.from = from;
        this.until = until;
        Conditions compiled = structure.derived(Conditions.class, Conditions::compile);
        double[] parameters = Internals.parameters(model);
        conditions = compiled.program.bind(parameters);
        double[] times = DoubleStream.concat(
                        DoubleStream.of(from, until),
                        Arrays.stream(compiled.breakpoints.between(from, until, parameters)))
                .sorted()
                .distinct()
                .toArray();
        BitSet before = holding(resumes ? from : Math.nextDown(from));
        for (int i = 0; i < times.length; i++) {
            before = note(times[i], before, holding(times[i]));
            if (i + 1 < times.length && Math.nextUp(times[i]) < times[i + 1]) {
                // No condition changes between two breakpoints, and rounding blurs it least in the middle.
                before = note(Math.nextUp(times[i]), before, holding(times[i] + (times[i + 1] - times[i]) / 2));
            }
        }
    }

    /** Returns the final state, followed by any integrals. */
    double[] run(Integrator integrator, double[] start) {
        double time = from;
        double[] state = start;
        for (Map.Entry<Double, BitSet> next : due.entrySet()) {
            state = jump(next.getValue(), next.getKey(), integrator.run(time, next.getKey(), state));
            time = next.getKey();
        }
        return integrator.run(time, until, state);
    }

    private BitSet holding(double time) {
        double[] values = conditions.evaluate(time, new double[0]);
        return Indexing.setOf(values.length, i -> values[i] != 0);
    }

    private BitSet note(double time, BitSet before, BitSet now) {
        BitSet risen = Indexing.difference(now, before);
        if (!risen.isEmpty()) {
            due.put(time + 0.0, risen);
        }
        return now;
    }

    private double[] jump(BitSet jumps, double time, double[] before) {
        double[] after = before.clone();
        double[] old = Arrays.copyOf(before, structure.size());
        double floor = structure.signed()
                ? -Double.MAX_VALUE
                : 1000 * Math.min(0, Arrays.stream(old).min().orElseThrow())
                        - ROUNDING * Arrays.stream(old).max().orElseThrow();
        jumps.stream().mapToObj(structure.jumps()::get).forEach(jump -> {
            double[] seen = jump.inTurn() ? after.clone() : before;
            jump.values().forEach((compartment, formula) -> {
                double value = Formula.of(structure, formula).evaluate(Internals.parameters(model), time, seen);
                if (!(value >= floor && Double.isFinite(value))) {
                    throw new SimulationException(
                            Reason.INVALID_INPUT,
                            "model '" + model.name() + "' at t = " + Numbers.brief(time) + ": the jump '" + jump.name()
                                    + "' sets " + structure.compartments().get(compartment) + " to "
                                    + Numbers.brief(value),
                            model.state(time, old));
                }
                after[compartment] = value;
            });
        });
        return after;
    }
}
