package org.tbdynamics.model;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * The ages from one birthday up to, and not including, another. The group 5-14 is {@code new AgeBand(5, 15)}.
 *
 * @param to the end, which is infinite for a group such as 65+
 */
public record AgeBand(double from, double to) implements Serializable {
    /**
     * Checks the ages.
     *
     * @throws ModelException unless {@code 0 <= from < to}
     */
    public AgeBand {
        if (!(from >= 0 && from < to)) {
            throw new ModelException("there is no age band from " + Numbers.exact(from) + " to " + Numbers.exact(to));
        }
    }

    /**
     * Returns the starts of bands, for {@link Strata#byAge(double...)}.
     *
     * @throws ModelException unless each band starts where the one before it ends
     */
    public static double[] lowerBounds(Collection<AgeBand> bands) {
        List<AgeBand> list = List.copyOf(bands);
        for (int i = 1; i < list.size(); i++) {
            if (list.get(i).from != list.get(i - 1).to) {
                throw new ModelException(
                        "the age band " + list.get(i) + " does not start where " + list.get(i - 1) + " ends");
            }
        }
        return list.stream().mapToDouble(AgeBand::from).toArray();
    }

    /** Returns the label that strata give the band, such as {@code 0}, {@code 5-14} or {@code 65+}. */
    @Override
    public String toString() {
        boolean whole = from == Math.rint(from) && to == Math.rint(to);
        String end =
                Double.isInfinite(to) ? "+" : whole && to == from + 1 ? "" : "-" + Numbers.exact(whole ? to - 1 : to);
        return Numbers.exact(from) + end;
    }
}
