package org.tbdynamics.control;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Trajectory;

/**
 * An optimal control problem in Bolza form: a running cost, a terminal cost, bounded controls and path constraints.
 *
 * @param limits conditions of the form {@code a <= b}
 */
record Problem(Model model, List<Control> controls, Expression running, Expression terminal, List<Expression> limits) {
    private static final int MAX_CONTROLS_COMBINED = 10;

    /** A parameter that may vary between two bounds. */
    record Control(String name, double lower, double upper) {
        double at(double fraction) {
            return fraction >= 1 ? upper : Math.min(upper, lower + fraction * (upper - lower));
        }
    }

    ResolvedModel structure() {
        return Internals.structure(model);
    }

    List<String> names() {
        return controls.stream().map(Control::name).toList();
    }

    /** Returns all that compiled code depends on, besides the structure. */
    List<Object> key() {
        return List.of(names(), running, terminal, limits);
    }

    /** Returns the value that the model gives a control, or the nearest bound. */
    double ownValue(Control control) {
        return Math.max(
                control.lower,
                Math.min(control.upper, model.parameter(control.name).value()));
    }

    double costOf(Trajectory run) {
        return run.integral(running.toString(), run.from(), run.until())
                + run.finalState().value(terminal);
    }

    /** Returns by how much each limit is exceeded. */
    List<Expression> excesses() {
        return Lists.map(
                limits, limit -> limit.operands().get(0).minus(limit.operands().get(1)));
    }

    /** Returns whether a limit depends on a control, and so jumps where that does. */
    boolean isControlled(Expression limit) {
        return !Collections.disjoint(structure().vocabulary().closure(limit.names()), names());
    }

    /** Returns the model with the controls at some fractions of their ranges, and the same initial state. */
    Model at(double[] fractions, int offset) {
        return model.with(IntStream.range(0, controls.size())
                .boxed()
                .collect(Collectors.toMap(
                        k -> controls.get(k).name, k -> controls.get(k).at(fractions[offset + k]))));
    }

    void requireValid() {
        structure().requireNoJumps("optimal control");
        if (controls.isEmpty() || (running.is(0) && terminal.is(0))) {
            throw new TbDynamicsException(
                    controls.isEmpty()
                            ? "there is nothing to choose: call control(parameter, least, greatest)"
                            : "there is nothing to minimise: call minimize(cost)");
        }
        SymbolTable vocabulary = structure().vocabulary();
        Set<String> acting = vocabulary.closure(structure().edges().stream()
                .flatMap(edge -> edge.rate().names().stream())
                .toList());
        for (String name : names()) {
            if (!acting.contains(name)) {
                throw new TbDynamicsException("the control '" + name + "' is unused: no flow depends on it");
            }
            if (vocabulary.closure(terminal.names()).contains(name)) {
                throw new TbDynamicsException("the terminal cost cannot depend on the control '" + name
                        + "', whose value at one instant is free");
            }
        }
        for (int vertex = 0; vertex < 1 << Math.min(controls.size(), MAX_CONTROLS_COMBINED); vertex++) {
            int bits = vertex;
            at(NumberArrays.tabulate(controls.size(), k -> (bits >> (k % MAX_CONTROLS_COMBINED)) & 1), 0);
        }
    }
}
