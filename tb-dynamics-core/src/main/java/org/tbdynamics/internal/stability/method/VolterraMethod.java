package org.tbdynamics.internal.stability.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.TransmissionForm;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.search.FormulaSearch;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;

/** Joins the search for weights as formulas to their checker, and keeps only the assumptions that the checker needs. */
public final class VolterraMethod {
    private static final long SEARCH_WORK = 2_000_000;

    /** The shares of an absent strain's losses that are left in dV/dt. The smaller serves near its invasion. */
    private static final List<Double> SLACKS = List.of(0.01, 1e-7);

    private VolterraMethod() {}

    /** Proves the theorem for all parameters, with as few conditions as it can. */
    public static Proof forAllParameters(Problem problem) {
        Budget budget = new Budget(SEARCH_WORK);
        TransmissionForm form = new TransmissionForm(ExactModel.forAllParameters(problem.model(), budget));
        List<Expression> strict = FormulaSearch.strictness(form);
        VolterraCertificate best = null;
        String reason = null;
        for (int root : FormulaSearch.roots(form)) {
            try {
                VolterraCertificate found = FormulaSearch.forAllParameters(form, root, strict);
                VolterraCertificate bare =
                        found.assuming(Lists.filter(found.assumptions(), each -> !strict.contains(each)));
                if (failure(problem, bare, budget).isEmpty()) {
                    best = bare;
                    break;
                }
                Optional<String> failure = failure(problem, found, budget);
                reason = reason == null ? failure.orElse(null) : reason;
                if (failure.isEmpty()) {
                    best = best == null ? found : best;
                    VolterraCertificate least = weakest(problem, found, budget);
                    best = least.conditions().size() < best.conditions().size() ? least : best;
                }
            } catch (TbDynamicsException e) {
                Interruption.check("the search for a Volterra function");
                reason = reason == null ? e.getMessage() : reason;
                if (e instanceof Budget.Exhausted) {
                    break;
                }
            }
        }
        if (best == null) {
            throw Exceptions.notApplicable(Objects.requireNonNull(reason));
        }
        return VolterraProof.of(problem, best, List.of());
    }

    /**
     * Proves the statement at the model's own values.
     *
     * @param region the bounds that solutions tend to, for the reader
     */
    public static Proof atValues(Problem problem, List<Expression> region) {
        Budget budget = new Budget(VolterraProof.WORK);
        TransmissionForm form = new TransmissionForm(ExactModel.atValues(problem.model(), budget));
        double[] state = problem.equilibrium().state();
        String reason = "";
        for (double slack : form.infected().stream().anyMatch(i -> state[i] == 0) ? SLACKS : List.of(0.0)) {
            VolterraCertificate found = FormulaSearch.atValues(form, state, slack);
            Optional<String> failure = failure(problem, found, budget);
            if (failure.isEmpty()) {
                return VolterraProof.of(problem, found, region);
            }
            reason = failure.get();
        }
        throw Exceptions.notApplicable(reason);
    }

    /** Drops each assumption in turn that the proof can do without, the longest first. */
    private static VolterraCertificate weakest(Problem problem, VolterraCertificate found, Budget budget) {
        VolterraCertificate kept = found;
        List<Expression> order = new ArrayList<>(found.assumptions());
        order.sort((a, b) -> b.size() - a.size());
        for (Expression assumption : order) {
            VolterraCertificate without =
                    kept.assuming(Lists.filter(kept.assumptions(), each -> !each.equals(assumption)));
            kept = failure(problem, without, budget).isEmpty() ? without : kept;
        }
        return kept;
    }

    private static Optional<String> failure(Problem problem, VolterraCertificate certificate, Budget budget) {
        List<String> failed = new ArrayList<>();
        VolterraProof.check(problem, certificate, budget, (statement, holds) -> {
            if (!holds) {
                failed.add("for a Volterra function, it could not be shown that " + statement);
            }
        });
        return failed.stream().findFirst();
    }
}
