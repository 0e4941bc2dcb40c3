package org.tbdynamics.calibration;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tbdynamics.Execution;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;

/** The profile likelihoods around an optimum, each computed when it is first needed. Thread-safe. */
final class Profiles {
    /** A profile's point is worth moving to if it raises the log-likelihood by this much. */
    private static final double MIN_GAIN = 0.01;

    /** With more inputs than this, profiling them all would take far longer than the fit. */
    private static final int MAX_INPUTS_PROFILED = 10;

    /** An input is loosely determined if its standard error is more than this fraction of its range. */
    private static final double LOOSE = 0.05;

    private record Walk(Profile profile, Objective.Point lowest) {}

    private final Objective objective;
    private final List<Objective.Point> optima;
    private final List<Lazy<Walk>> walks;

    /** Takes the results of all the searches, the best first. */
    Profiles(Objective objective, List<Objective.Point> optima) {
        this.objective = objective;
        this.optima = optima;
        this.walks = Lists.tabulate(
                objective.size(),
                i -> new Lazy<>(() -> {
                    ProfileLikelihood profiler = new ProfileLikelihood(objective, optima, i);
                    return new Walk(profiler.run(), profiler.lowest());
                }));
    }

    Profile of(int input) {
        return walks.get(input).get().profile;
    }

    /**
     * Looks along the profiles for a point that fits better than the optimum. A profile stays near values that fit
     * well, so it cannot leave a valley that is narrow in every direction and on which the starts agree. Such a fit is
     * not profiled here.
     */
    Optional<Objective.Point> betterPoint(Execution execution) {
        Objective.Point best = optima.get(0);
        int[] inputs;
        if (objective.size() <= MAX_INPUTS_PROFILED) {
            boolean doubtful = optima.get(optima.size() - 1).cost - best.cost > MIN_GAIN
                    || IntStream.range(0, objective.size()).anyMatch(this::isLoose);
            inputs = IntStream.range(0, doubtful ? objective.size() : 0).toArray();
        } else {
            inputs = Indexing.where(objective.size(), i -> !objective.axis(i).isPenalised() && isLoose(i));
        }
        return Batch.map(
                        execution.progress(fraction -> {}),
                        inputs.length,
                        k -> walks.get(inputs[k]).get().lowest)
                .stream()
                .min(Comparator.comparingDouble(point -> point.cost))
                .filter(point -> point.cost < best.cost - MIN_GAIN);
    }

    private boolean isLoose(int input) {
        ParameterTransform axis = objective.axis(input);
        Objective.Point best = optima.get(0);
        return axis.isEnd(best.coordinates[input]) || best.standardError(input) > LOOSE * (axis.high() - axis.low());
    }
}
