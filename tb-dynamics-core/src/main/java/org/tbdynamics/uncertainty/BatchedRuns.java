package org.tbdynamics.uncertainty;

import java.util.List;
import java.util.Optional;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.BatchTaylorIntegrator;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.kernels.GuardKernel;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/** Finds the final states of a block of trials in vector lanes, where their model allows. The rest solve their own. */
final class BatchedRuns {
    private BatchedRuns() {}

    /** Returns the lanes for a model's trials, if those need only final states and nothing can jump or go negative. */
    static Optional<BatchTaylorIntegrator> lanesFor(Model model, SampleRun.Plan plan) {
        ResolvedModel structure = Internals.structure(model);
        return plan.path()
                        || !(plan.until() > plan.setting().start())
                        || plan.setting().variant() != null
                        || Double.isFinite(plan.setting().longestStep())
                        || model.allowsNegative()
                        || !structure.jumps().isEmpty()
                ? Optional.empty()
                : Kernels.of(structure).system().lanes();
    }

    static void solve(BatchTaylorIntegrator lanes, List<SampleRun> trials, SampleRun.Plan plan) {
        List<SampleRun> plain = Lists.filter(
                trials,
                trial -> GuardKernel.of(Internals.structure(trial.model)).isIdle(Internals.parameters(trial.model)));
        List<BatchTaylorIntegrator.Run> runs =
                plain.stream().map(trial -> run(trial.model, plan.setting())).toList();
        lanes.solve(runs, plan.until() - plan.setting().start());
        for (int i = 0; i < runs.size(); i++) {
            double[] end = runs.get(i).end();
            if (end != null) {
                plain.get(i).end = plain.get(i).model.state(plan.until(), end);
            }
        }
    }

    /** A simulation may follow small values further down, so runs that have them are left to it. */
    private static BatchTaylorIntegrator.Run run(Model model, RunSettings setting) {
        double[] start = Internals.start(model);
        boolean usual = Double.isNaN(setting.relative());
        Tolerance tolerance =
                usual ? Tolerance.usual(start, false) : new Tolerance(setting.relative(), setting.absolute());
        return new BatchTaylorIntegrator.Run(
                Internals.parameters(model),
                start,
                tolerance,
                (usual ? Tolerance.BLURRED : Tolerance.LOST) * tolerance.absolute());
    }
}
