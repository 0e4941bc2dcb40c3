package org.tbdynamics.cli;

import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.resolved.JumpConditions;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;
import picocli.CommandLine.Option;

/** The two ways to give a threshold to a model that depends on time. */
final class ThresholdOptions {
    @Option(
            names = "--frozen-at",
            paramLabel = "T",
            description = "Hold rates that vary in time at their values at this time, and leave out jumps.")
    @Nullable
    Double frozenAt;

    @Option(names = "--period", paramLabel = "T", description = "Give the R0 of a model that repeats with this period.")
    @Nullable
    Double period;

    /** Returns the model, frozen if that was asked for. */
    Model model(ModelOptions options) {
        if (frozenAt != null && period != null) {
            throw new TbDynamicsException("give --frozen-at or --period, not both: a frozen model has no seasons");
        }
        return frozenAt == null ? options.model() : options.model().frozenAt(frozenAt);
    }

    /** Returns the analysis of that model, with a file's infected species and with any period. */
    NextGeneration generation(ModelOptions options, Model model) {
        NextGeneration generation =
                options.sbml().map(file -> file.nextGeneration(model)).orElseGet(() -> NextGeneration.of(model));
        return period == null ? generation : generation.period(period);
    }

    /** Throws for a model that depends on time and was given no period, and says which options would help. */
    void requireThreshold(Model model) {
        Model read = ReducedModel.of(model).inPeople();
        boolean freezes =
                JumpConditions.whyIndispensable(Internals.structure(model)).isEmpty();
        try {
            JumpConditions.requireScheduled(Internals.structure(read), "R0");
        } catch (TbDynamicsException e) {
            throw freezes
                    ? new TbDynamicsException(e.reason(), e.getMessage() + "; --frozen-at T leaves the jumps out")
                    : e;
        }
        if (period == null && read.isTimeDependent()) {
            throw new TbDynamicsException(
                    TbDynamicsException.Reason.NOT_APPLICABLE,
                    "the model depends on time, so it has no equilibria and no ordinary R0; --period T gives its"
                            + " R0 if it repeats"
                            + (freezes ? ", and --frozen-at T holds it as it is at one time" : ""));
        }
    }
}
