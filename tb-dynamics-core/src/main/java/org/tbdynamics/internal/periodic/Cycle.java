package org.tbdynamics.internal.periodic;

import java.util.List;

/**
 * One period of a model that is known to repeat.
 *
 * @param tables the names of the tables, which repeat only between their first and last points
 */
public record Cycle(double start, double period, List<String> tables) {
    /** Returns the time at which the period ends. */
    public double end() {
        return start + period;
    }
}
