package org.tbdynamics.internal.nextgeneration;

import java.util.Optional;

/** Where a search for a disease-free state starts, which decides the totals of a closed population. */
public final class DiseaseFreeStart {
    private DiseaseFreeStart() {}

    /** Returns an initial state with its infected put back where they came from. */
    public static double[] of(InfectedSubsystem partition, double[] start) {
        return projection(partition).withoutDisease(start);
    }

    /** Warns if that many conserved totals leave a choice of disease-free states. */
    public static Optional<String> warning(InfectedSubsystem partition, double[] start, int laws) {
        return projection(partition).warning(start, laws);
    }

    private static DiseaseFreeProjection projection(InfectedSubsystem partition) {
        return DiseaseFreeProjection.of(partition.structure(), partition.empty());
    }
}
