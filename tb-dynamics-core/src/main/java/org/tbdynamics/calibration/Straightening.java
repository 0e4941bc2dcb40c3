package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.random.RandomGenerator;
import org.tbdynamics.internal.util.Lists;

/**
 * Ridges that are made straight one after another, the narrowest first: the crest of the narrowest axes also depends on
 * those of middling width, which have a crest of their own. Immutable.
 */
record Straightening(List<Ridge> ridges) {
    static final Straightening NONE = new Straightening(List.of());

    /** The axes are parted where their width falls to these fractions of the widest. */
    private static final double[] WIDTHS = {0.04, 0.25};

    /** Returns ridges fitted to some points along the axes, starting from these. It has none if no axis is narrow. */
    Straightening refitted(PrincipalAxes axes, List<Nuts.Point> points, RandomGenerator random) {
        List<Ridge> fitted = new ArrayList<>();
        List<Nuts.Point> straight = points;
        int end = axes.size();
        for (double width : WIDTHS) {
            int wide = axes.widerThan(width);
            if (wide < end) {
                Ridge start =
                        ridges.isEmpty() ? RidgeRegression.guess(wide, end - wide, random) : ridges.get(fitted.size());
                Ridge ridge = RidgeRegression.fit(straight, start, random);
                fitted.add(ridge);
                straight = Lists.map(straight, ridge::straighten);
                end = wide;
            }
        }
        return new Straightening(List.copyOf(fitted));
    }

    /** Returns a density in the straightened coordinates. */
    Density straighten(Density curved) {
        Density density = curved;
        for (Ridge ridge : ridges) {
            density = ridge.straighten(density);
        }
        return density;
    }

    /** Returns a point in the straightened coordinates. */
    Nuts.Point straighten(Nuts.Point curved) {
        Nuts.Point point = curved;
        for (Ridge ridge : ridges) {
            point = ridge.straighten(point);
        }
        return point;
    }

    /** Returns a point of the straightened density in the curved one's coordinates. */
    Nuts.Point bend(Nuts.Point straight) {
        Nuts.Point point = straight;
        for (int k = ridges.size() - 1; k >= 0; k--) {
            point = ridges.get(k).bend(point);
        }
        return point;
    }
}
