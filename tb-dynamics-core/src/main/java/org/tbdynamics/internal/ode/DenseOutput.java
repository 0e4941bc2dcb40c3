package org.tbdynamics.internal.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A solution at every time. Over a step from x0 to x1, at the fraction s of the way, it is
 *
 * <pre>x0 + s (x1 - x0 + (1 - s) (c1 + s (c2 + s c3)))</pre>
 *
 * and each step stores the four rows x0, c1, c2 and c3. A step with more is x0 and then, for one component after
 * another, the terms of a power series in the time since its start. It does not change once the run has ended.
 */
public final class DenseOutput extends Recorder {
    static final int ROWS = 4;

    private final int size;
    private final List<double[]> steps = new ArrayList<>();
    private long stored;
    private double[] times = new double[64];

    /** Starts an empty path for a system of this size. */
    public DenseOutput(int size) {
        this.size = size;
    }

    /** Returns the times at which steps start and end. */
    public double[] times() {
        return Arrays.copyOf(times, steps.size());
    }

    /** Returns two times within the path, and between them those at which steps end. */
    public double[] timesOver(double start, double end) {
        double[] knots = Arrays.copyOfRange(times, step(start), step(end) + 2);
        knots[0] = start;
        knots[knots.length - 1] = end;
        return knots;
    }

    /** Returns about how much memory the path takes. */
    public long bytes() {
        return stored * Double.BYTES;
    }

    /** Returns one component at a time within the path. */
    public double value(int component, double time) {
        return value(component, step(time), time);
    }

    /** Writes the first components, as many as fit, at a time within the path. */
    public void state(double time, double[] out) {
        int step = step(time);
        for (int i = 0; i < out.length; i++) {
            out[i] = value(i, step, time);
        }
    }

    @Override
    boolean step(Stepper stepper, double start, double end) {
        stepper.interpolant(end - start, add(start, stepper.state, stepper.rows()));
        return !isFull();
    }

    @Override
    void end(double time, double[] state) {
        add(time, state, 1);
    }

    /** Stores a point, and returns the rows for the step that starts there. */
    double[] add(double time, double[] state, int count) {
        if (steps.size() == times.length) {
            times = Arrays.copyOf(times, 2 * times.length);
        }
        times[steps.size()] = time + 0.0;
        double[] rows = new double[count * size];
        stored += rows.length + 4;
        System.arraycopy(state, 0, rows, 0, size);
        steps.add(rows);
        return rows;
    }

    /** Returns whether the path takes up more than half of the memory that the JVM may use. */
    private boolean isFull() {
        return steps.size() % 16 == 0 && bytes() > Runtime.getRuntime().maxMemory() / 2;
    }

    private int step(double time) {
        int found = Arrays.binarySearch(times, 0, steps.size(), time + 0.0);
        // Where the state jumps, several points share a time, and the last holds.
        while (found >= 0 && found + 1 < steps.size() && times[found + 1] == time) {
            found++;
        }
        return found >= 0 ? found : -found - 2;
    }

    private double value(int i, int step, double time) {
        double[] rows = steps.get(step);
        if (time == times[step]) {
            return rows[i];
        }
        if (step + 2 < steps.size() && times[step + 2] == times[step + 1] && times[step + 1] == Math.nextUp(time)) {
            // The last instant before a jump shows the state that brought it about, which has reached its threshold.
            return steps.get(step + 1)[i];
        }
        if (rows.length > ROWS * size) {
            double elapsed = time - times[step];
            int order = rows.length / size - 1;
            double value = 0;
            for (int at = size + (i + 1) * order - 1; at >= size + i * order; at--) {
                value = (value + rows[at]) * elapsed;
            }
            return rows[i] + value;
        }
        double s = (time - times[step]) / (times[step + 1] - times[step]);
        return between(rows[i], steps.get(step + 1)[i], rows, i, s);
    }

    /** Returns component i at the fraction s of a step of four rows. */
    static double between(double start, double end, double[] rows, int i, double s) {
        int size = rows.length / ROWS;
        double bulge = rows[size + i] + s * (rows[2 * size + i] + s * rows[3 * size + i]);
        return start + s * (end - start + (1 - s) * bulge);
    }
}
