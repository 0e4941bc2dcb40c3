package org.tbdynamics.internal.model.stratification;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;

/** The labels and widths of age bands, the last of which is open. */
public final class AgeBands {
    /** The age up to which people are spread when no fractions are given. */
    private static final double MAX_AGE = 80;

    private final double[] bounds;

    /**
     * Takes the lower bounds.
     *
     * @throws DeclarationException unless they are finite, not negative and increasing
     */
    public AgeBands(double[] lowerBounds) {
        bounds = lowerBounds.clone();
        for (int i = 0; i < bounds.length; i++) {
            if (!Double.isFinite(bounds[i]) || bounds[i] < 0 || (i > 0 && bounds[i] <= bounds[i - 1])) {
                throw new DeclarationException(
                        "the lower bounds of age bands must be finite, not negative and rising, but bound " + (i + 1)
                                + " is " + Numbers.exact(bounds[i])
                                + (i > 0 ? ", after " + Numbers.exact(bounds[i - 1]) : ""));
            }
        }
    }

    /** Returns {@code 0}, {@code 1-4}, {@code 5+} for whole bounds, and {@code 0-0.5}, {@code 0.5+} for others. */
    public String[] labels() {
        boolean whole = Arrays.stream(bounds).allMatch(bound -> bound == Math.rint(bound));
        String[] labels = new String[bounds.length];
        for (int i = 0; i < labels.length; i++) {
            String end = i == labels.length - 1
                    ? "+"
                    : whole && width(i) == 1 ? "" : "-" + Numbers.exact(bounds[i + 1] - (whole ? 1 : 0));
            labels[i] = Numbers.exact(bounds[i]) + end;
        }
        return labels;
    }

    /** Returns a band's width. The last reaches {@link #MAX_AGE}, and is no narrower than the one before it. */
    public double width(int band) {
        return band + 1 < bounds.length
                ? bounds[band + 1] - bounds[band]
                : Math.max(MAX_AGE - bounds[band], band == 0 ? 1 : width(band - 1));
    }

    /** Returns the fractions of a population with equally many people at every age. */
    public List<Double> fractions() {
        double span = IntStream.range(0, bounds.length).mapToDouble(this::width).sum();
        return Lists.tabulate(bounds.length, band -> width(band) / span);
    }
}
