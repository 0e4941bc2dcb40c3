package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.random.RandomGenerator;
import org.tbdynamics.Execution;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Seeds;

/**
 * Ridges that are made straight one after another, the narrowest first: the crest of the narrowest axes also depends on
 * those of middling width, which have a crest of their own. Immutable.
 */
record Straightening(List<Ridge> ridges) {
    static final Straightening NONE = new Straightening(List.of());

    /** The axes are parted where their width falls to these fractions of the widest. */
    private static final double[] WIDTHS = {0.04, 0.25};

    /** Returns straight ridges to start from. There are none if no axis is narrow. */
    static Straightening guess(PrincipalAxes axes, RandomGenerator random) {
        List<Ridge> ridges = new ArrayList<>();
        int end = axes.size();
        for (double width : WIDTHS) {
            int wide = axes.widerThan(width);
            if (wide < end) {
                ridges.add(RidgeRegression.guess(wide, end - wide, random));
                end = wide;
            }
        }
        return new Straightening(List.copyOf(ridges));
    }

    /** Returns the number of axes that no ridge moves. */
    int wide() {
        return ridges.get(ridges.size() - 1).wide;
    }

    /** Returns ridges fitted to a survey, starting from these. */
    Straightening refitted(List<Survey> surveys, long seed, Execution execution) {
        return new Straightening(Batch.map(execution, ridges.size(), k -> {
            Ridge start = ridges.get(k);
            List<Crest> crests = surveys.stream()
                    .flatMap(survey -> Crest.of(survey.point(), survey.curvature(), start.wide).stream())
                    .toList();
            return crests.isEmpty() ? start : RidgeRegression.fit(crests, start, Seeds.generator(seed, k));
        }));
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
