package org.tbdynamics.simulation;

import java.util.BitSet;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.model.resolved.JumpConditions;
import org.tbdynamics.internal.ode.SwitchingFunction;

/**
 * Reads the conditions of a model's jumps during one run. As a switching function it gives how far each of their
 * switches is from leaving the side on which {@link #watchFrom} found it.
 */
final class Triggers implements SwitchingFunction {
    /**
     * A switch must pass its root by this fraction of the scale of its rounding error, so that rounding cannot carry it
     * back and fire a jump twice.
     */
    private static final double DEAD_BAND = 1e-14;

    private final BitSet floors;
    private final int[] held;
    private final int[] moving;
    private final Evaluator truths;
    private final Evaluator switches;
    private final double[] values;
    private final double[] sides;

    /** The compartments, and then the time at which comparisons of the time alone are read. */
    private final double[] point;

    Triggers(JumpConditions conditions, double[] parameters, int compartments) {
        this.floors = conditions.floors();
        this.held = conditions.held().stream().toArray();
        BitSet others = (BitSet) conditions.held().clone();
        others.flip(0, compartments);
        this.moving = others.stream().toArray();
        this.truths = conditions.truths().bind(parameters);
        this.switches = conditions.switches().bind(parameters);
        this.values = new double[conditions.switches().outputs()];
        this.sides = new double[values.length / 3];
        this.point = new double[compartments + 1];
    }

    /** Sets the time at which comparisons of the time alone are read from now on. */
    void readTimeAt(double time) {
        point[point.length - 1] = time;
    }

    /** Returns the jumps whose conditions hold. */
    BitSet holding(double time, double[] state) {
        System.arraycopy(state, 0, point, 0, point.length - 1);
        double[] truth = truths.evaluate(time, point);
        BitSet holding = new BitSet();
        for (int i = 0; i < truth.length; i++) {
            holding.set(i, truth[i] != 0);
        }
        return holding;
    }

    /** Notes the side of each switch at the start of an integration. */
    void watchFrom(double time, double[] state) {
        System.arraycopy(state, 0, point, 0, point.length - 1);
        switches.evaluate(time, point, values);
        for (int i = 0; i < sides.length; i++) {
            sides[i] = values[3 * i];
        }
    }

    /** Undoes a stiff step's rounding in the compartments that no flow changes, which a condition may test exactly. */
    void restoreHeld(double[] state) {
        for (int compartment : held) {
            state[compartment] = point[compartment];
        }
    }

    @Override
    public int size() {
        return sides.length + floors.cardinality();
    }

    @Override
    public int[] variables() {
        return moving.clone();
    }

    @Override
    public void evaluate(double time, double[] state, double[] margins) {
        for (int compartment : moving) {
            point[compartment] = state[compartment];
        }
        switches.evaluate(time, point, values);
        int count = 0;
        for (int i = 0; i < sides.length; i++) {
            double side = values[3 * i];
            double argument = values[3 * i + 1];
            double band = DEAD_BAND * values[3 * i + 2];
            if (floors.get(i)) {
                boolean defined = Double.isNaN(side) == Double.isNaN(sides[i]);
                margins[count++] = margin(argument - sides[i] + band, side < sides[i] || !defined);
                margins[count++] = margin(sides[i] + 1 - argument + band, side > sides[i]);
            } else {
                margins[count++] = margin((sides[i] == 0 ? -argument : argument) + band, side != sides[i]);
            }
        }
    }

    /** Lets the side decide where the distance is zero, infinite or undefined. */
    private static double margin(double distance, boolean switched) {
        if (!Double.isFinite(distance)) {
            return switched ? -1 : 1;
        }
        return distance == 0 && switched ? -Double.MIN_NORMAL : distance;
    }
}
