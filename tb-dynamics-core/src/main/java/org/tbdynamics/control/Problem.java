package org.tbdynamics.control;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Trajectory;

/**
 * An optimal control problem in Bolza form: a running cost, a terminal cost, bounded controls and limits. Its state is
 * the model's compartments, and then the integral so far of each total that is limited.
 */
record Problem(Model model, List<Control> controls, Expression running, Expression terminal, List<Limit> limits) {
    private static final int MAX_CONTROLS_COMBINED = 10;

    /** A parameter that may vary between two bounds. */
    record Control(String name, double lower, double upper) {
        boolean isFixed() {
            return lower == upper;
        }

        double at(double fraction) {
            return fraction >= 1 ? upper : Math.min(upper, lower + fraction * (upper - lower));
        }
    }

    ResolvedModel structure() {
        return Internals.structure(model);
    }

    /** Returns the length of the state. */
    int size() {
        return structure().size() + totals().size();
    }

    /** Returns a copy of the initial state. */
    double[] start() {
        return Arrays.copyOf(Internals.start(model), size());
    }

    List<Limit> totals() {
        return Lists.filter(limits, limit -> limit.kind() == Limit.Kind.TOTAL);
    }

    Problem with(List<Control> others) {
        return new Problem(model, others, running, terminal, limits);
    }

    /** Returns the problem with some names replaced in its costs and limits. */
    Problem substitute(Map<String, Expression> values) {
        return values.isEmpty()
                ? this
                : new Problem(
                        model,
                        controls,
                        running.substitute(values),
                        terminal.substitute(values),
                        Lists.map(limits, limit -> limit.substitute(values)));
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

    /** Returns the state along a run. The totals are those of the whole run, since they count only at its end. */
    DoubleFunction<double[]> pathOf(Trajectory run) {
        double[] totals = totals().stream()
                .mapToDouble(limit -> run.integral(limit.left().toString(), run.from(), run.until()))
                .toArray();
        return time -> DoubleStream.concat(Arrays.stream(run.state(time).toArray()), Arrays.stream(totals))
                .toArray();
    }

    /** Returns whether a limit jumps where a control does. */
    boolean isControlled(Limit limit) {
        return limit.kind() == Limit.Kind.ALWAYS && usesControls(limit.comparison());
    }

    private boolean usesControls(Expression expression) {
        return !Collections.disjoint(structure().vocabulary().closure(expression.names()), names());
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
        limits.forEach(this::requireValid);
        for (int vertex = 0; vertex < 1 << Math.min(controls.size(), MAX_CONTROLS_COMBINED); vertex++) {
            int bits = vertex;
            at(NumberArrays.tabulate(controls.size(), k -> (bits >> (k % MAX_CONTROLS_COMBINED)) & 1), 0);
        }
    }

    private void requireValid(Limit limit) {
        if (limit.kind() == Limit.Kind.AT_END && usesControls(limit.comparison())) {
            throw new TbDynamicsException("the limit " + limit
                    + " depends on a control, whose value at one instant is free; use keep(..) or keepTotal(..)");
        }
        if (limit.kind() == Limit.Kind.TOTAL) {
            Formula amount = Formula.of(structure(), limit.right());
            if (amount.onState() || amount.onTime() || usesControls(limit.right())) {
                throw new TbDynamicsException("the right side of " + limit.comparison()
                        + " must be a fixed amount; what is added up over time goes on the left");
            }
        }
    }
}
