package org.tbdynamics.calibration;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * Decides whether the data determine each input. A prior that is not flat closes any interval, so it is left out.
 * Thread-safe.
 */
final class Identifiability {
    /** A normal likelihood rises by less than this over 5% of its interval. */
    private static final double LEVEL = 0.01;

    private static final double PLATEAU = 0.2;
    static final double NARROWED = 0.8;

    private final Objective objective;
    private final IntFunction<Profile> profiles;
    private final Objective alone;
    private final Lazy<Objective.Point> bestAlone;
    private final List<Lazy<Optional<String>>> doubts;

    Identifiability(Objective objective, Objective.Point best, IntFunction<Profile> profiles) {
        Objective likelihood = objective.withoutPriors();
        this.objective = objective;
        this.profiles = profiles;
        this.alone = likelihood;
        this.bestAlone = new Lazy<>(
                () -> new BoundedLevenbergMarquardt(likelihood, likelihood.at(best.coordinates), -1).run(false).best);
        this.doubts = Lists.tabulate(objective.size(), i -> new Lazy<>(() -> decide(i)));
    }

    /** Returns why an input is not identified, if it is not. */
    Optional<String> doubt(int input) {
        return doubts.get(input).get();
    }

    private Optional<String> decide(int input) {
        ParameterTransform axis = objective.axis(input);
        Profile profile = profiles.apply(input);
        Optional<String> doubt = judge(axis, profile);
        if (doubt.isPresent() || objective.axes().stream().noneMatch(ParameterTransform::isPenalised)) {
            return doubt;
        }
        if (axis.isPenalised() && width(axis, profile) > NARROWED * 2 * Math.sqrt(profile.threshold())) {
            return Optional.of("its interval, " + profile.interval() + ", is about as wide as its prior's");
        }
        boolean tooFew = alone.likelihood().groups() > 0 && alone.freedom() < 1;
        return tooFew
                        || judge(axis, new ProfileLikelihood(alone, List.of(bestAlone.get()), input).run())
                                .isPresent()
                ? Optional.of("its interval, " + profile.interval()
                        + ", rests on the priors, as the data alone do not close it")
                : Optional.empty();
    }

    private static Optional<String> judge(ParameterTransform axis, Profile profile) {
        if (profile.openBelow() || profile.openAbove()) {
            return Optional.of("the data allow any value from " + profile.interval() + ", and set no "
                    + (!profile.openAbove() ? "lower " : !profile.openBelow() ? "upper " : "")
                    + "limit within its range");
        }
        if (profile.blocked()) {
            return Optional.of("its interval, " + profile.interval()
                    + ", may be cut short by values at which the model fails or breaks a constraint");
        }
        // Where only a product of two inputs is known, the bounds of one close the other's interval.
        double[] level = profile.points().stream()
                .filter(point -> Math.abs(point.rise()) < LEVEL)
                .mapToDouble(Profile.Point::value)
                .toArray();
        return level.length > 1
                        && axis.coordinate(level[level.length - 1]) - axis.coordinate(level[0])
                                > PLATEAU * width(axis, profile)
                ? Optional.of(Numbers.brief(level[0]) + " and " + Numbers.brief(level[level.length - 1])
                        + " fit equally well, so its interval may rest on the bounds of other inputs")
                : Optional.empty();
    }

    private static double width(ParameterTransform axis, Profile profile) {
        return axis.coordinate(profile.interval().high())
                - axis.coordinate(profile.interval().low());
    }
}
