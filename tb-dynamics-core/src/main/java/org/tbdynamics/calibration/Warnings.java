package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.special.Gamma;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/** Finds the reasons not to take a fit at its word. */
record Warnings(Fit fit, List<Profile> profiles, Identifiability identification, Lazy<Quadratic> quadratic) {
    /** Costs this close count as the same optimum. */
    private static final double SAME = 0.05;

    private static final double UNLIKELY = 1e-3;
    private static final int FEW = 6;

    List<String> all(MultiStartResult search) {
        int starts = search.starts();
        List<String> warnings = new ArrayList<>();
        for (int i = 0; i < fit.inputs().size(); i++) {
            String input = fit.inputs().get(i);
            if (fit.isOnBound(input)) {
                warnings.add(input + " is on its " + (fit.best.coordinates[i] > 0 ? "upper" : "lower") + " bound, "
                        + Numbers.brief(fit.value(input)));
            }
            if (!Quadratic.standsIn(fit.objective, i)) {
                identification.doubt(i).ifPresent(doubt -> warnings.add(input + " is not identified: " + doubt));
            }
        }
        warnings.addAll(ofCurvature());
        double better = -profiles.stream()
                        .flatMap(profile -> profile.points().stream())
                        .mapToDouble(Profile.Point::rise)
                        .min()
                        .orElse(0)
                / 2;
        if (better > SAME) {
            warnings.add("this is not the best fit: a profile found one whose log-likelihood is higher by "
                    + Numbers.brief(better) + "; use more starts");
        } else if (starts > 1
                && fit.optima.stream()
                                .filter(point -> point.cost - fit.best.cost <= SAME)
                                .count()
                        == 1) {
            warnings.add((search.wasMoved() ? "a profile but none of " : "only one of ") + starts
                    + " starts reached this fit, so there may be a better one; use more starts");
        }
        if (search.failed() > 0) {
            warnings.add("the model could not be run at " + search.failed() + " of " + starts + " starts");
        }
        if (search.blocked() != null) {
            warnings.add("the search ended beside values at which the model fails, and may have stopped short: "
                    + search.blocked());
        }
        warnings.addAll(ofNoise(fit));
        return List.copyOf(warnings);
    }

    private List<String> ofCurvature() {
        int[] inputs = Indexing.where(fit.inputs().size(), i -> Quadratic.standsIn(fit.objective, i));
        if (inputs.length == 0) {
            return List.of();
        }
        String method = "the intervals of the " + inputs.length + " inputs whose priors are not flat are approximate,"
                + " from the curvature at the fit; ask for an input's profile, or sample the posterior";
        List<String> loose = Arrays.stream(inputs)
                .filter(i -> !quadratic.get().isIdentified(i))
                .mapToObj(fit.inputs()::get)
                .toList();
        return loose.isEmpty()
                ? List.of(method)
                : List.of(method, "not identified, so that their intervals rest on the priors: " + Names.list(loose));
    }

    static List<String> ofNoise(Fit fit) {
        return fit.series().stream()
                .flatMap(series -> Stream.concat(negative(fit, series).stream(), noise(fit, series).stream()))
                .toList();
    }

    /** Tables often mark a missing count with a number such as -1 or -999. */
    private static Optional<String> negative(Fit fit, String series) {
        List<Likelihood.Datum> negative = Arrays.stream(fit.rows(series))
                .mapToObj(fit.objective.likelihood().data::get)
                .filter(datum -> datum.value() < 0)
                .toList();
        if (negative.isEmpty() || Arrays.stream(fit.fitted(series).values()).anyMatch(mean -> mean < 0)) {
            return Optional.empty();
        }
        return Optional.of("'" + series + "' is never negative in the model, but was fitted to "
                + Names.list(Lists.map(
                        negative, datum -> Numbers.brief(datum.value()) + " at t = " + Numbers.exact(datum.time())))
                + "; leave out any value that only marks a missing one");
    }

    private static Optional<String> noise(Fit fit, String series) {
        Likelihood likelihood = fit.objective.likelihood();
        int[] rows = fit.rows(series);
        double[] all = fit.best.residuals(fit.best.levels);
        double squares =
                Arrays.stream(rows).mapToDouble(row -> all[row] * all[row]).sum();
        int group = likelihood.data.get(rows[0]).group();
        if (group >= 0 && fit.best.levels[group] <= likelihood.minLevel(group)) {
            return likelihood.sizeOf(group) == likelihood.size()
                    ? Optional.empty()
                    : Optional.of("'" + series
                            + "' is fitted exactly, so its noise cannot be estimated and it outweighs the other "
                            + "data; state its noise");
        }
        if (group >= 0 && likelihood.sizeOf(group) < Math.min(FEW, likelihood.size())) {
            return Optional.of("'" + series
                    + "' has too few data to estimate its own noise, so the intervals are too narrow; state"
                    + " its noise");
        }
        if (group >= 0 && squares < rows.length / 100.0) {
            return Optional.of("least squares gives '" + series
                    + "' the deviation of a series that scatters far more, so it hardly counts; give each "
                    + "series its own noise");
        }
        if (Gamma.regularizedGammaQ(rows.length / 2.0, squares / 2) < UNLIKELY) {
            return Optional.of(
                    "'" + series + "' scatters " + String.format(Locale.ROOT, "%.1f", Math.sqrt(squares / rows.length))
                            + " times as much as its noise allows, so the intervals are too narrow");
        }
        double lagged = IntStream.range(1, rows.length)
                        .mapToDouble(i -> all[rows[i]] * all[rows[i - 1]])
                        .sum()
                / squares;
        return lagged > 2.5 / Math.sqrt(rows.length) && squares > rows.length / 4.0
                ? Optional.of("the residuals of '" + series + "' run in streaks (correlation "
                        + String.format(Locale.ROOT, "%.2f", lagged)
                        + " with the one before), so the intervals are too narrow")
                : Optional.empty();
    }
}
