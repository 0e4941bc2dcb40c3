package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.tbdynamics.Execution;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Lists;

/**
 * Checks that the endemic start of every draw, which the density followed from the best fit's, is the one to which the
 * initial state leads. Following cannot see that an equilibrium has turned unstable, or that the initial state has
 * crossed into the basin of another. For one thread.
 */
final class StartCheck {
    private final Objective objective;
    private final PosteriorDensity density;
    private final Execution execution;
    private final Set<double[]> checked = Collections.newSetFromMap(new IdentityHashMap<>());

    StartCheck(Objective objective, PosteriorDensity density, Execution execution) {
        this.objective = objective;
        this.density = density;
        this.execution = execution.progress(fraction -> {});
    }

    /** Returns the values of the inputs at the first of some draws that started wrongly. No draw is checked twice. */
    Optional<double[]> firstWrong(List<double[]> draws) {
        if (objective.start().frozen() == null) {
            return Optional.empty();
        }
        List<double[]> values = Lists.map(
                Lists.filter(draws, checked::add), draw -> Arrays.copyOf(density.values(draw), objective.size()));
        List<Boolean> right =
                Batch.map(execution, values.size(), i -> objective.predictor().startsRightlyAt(values.get(i)));
        return IntStream.range(0, values.size())
                .filter(i -> !right.get(i))
                .mapToObj(values::get)
                .findFirst();
    }
}
