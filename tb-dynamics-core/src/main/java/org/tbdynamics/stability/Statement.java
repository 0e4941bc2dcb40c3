package org.tbdynamics.stability;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;

/**
 * The wording of a finding.
 *
 * @param claim what is said of the solutions
 * @param scope which solutions are meant, or nothing if all are
 */
record Statement(String claim, String scope) {
    /** The scope of a bound that is the population's size at the start. */
    static final String SAME_SIZE = "among those that share the initial size of the population";

    /** Returns the scope of a claim about limits, which depend on every total that the model conserves. */
    static String sameTotals(ReducedModel reduced, InvariantRegion region) {
        Model model = reduced.model();
        ConservationLaws laws = LogNewtonSolver.lawsOf(model);
        if (reduced.isInProportions() && laws.count() <= 1) {
            return ""; // all proportions add up to 1
        }
        List<String> totals = IntStream.range(0, model.compartments().size())
                .filter(i -> laws.of(i) != null)
                .mapToObj(i -> write(Objects.requireNonNull(laws.of(i)), model))
                .toList();
        if (totals.isEmpty()) {
            return region.attracting() ? "" : SAME_SIZE;
        }
        return (region.attracting() ? "among those that share the initial size" : SAME_SIZE + " and")
                + " of every closed part; conserved totals: " + Names.list(totals);
    }

    /** Returns a statement about a reduced model, which says how that differs from the user's. */
    static Statement about(ReducedModel reduced, String claim, String scope) {
        return new Statement(
                (reduced.isInProportions() ? "in proportions, " : "") + claim,
                Stream.concat(Stream.of(scope).filter(text -> !text.isEmpty()), reduced.note().stream())
                        .collect(Collectors.joining("; ")));
    }

    /** Returns the statement with more words after its claim. */
    Statement with(String more) {
        return new Statement(claim + more, scope);
    }

    /** Returns the statement with a premise about R0 before its claim. */
    Statement assuming(Proof.Threshold threshold) {
        String premise = switch (threshold) {
            case NONE -> "";
            case BELOW_ONE -> "whenever R0 < 1, ";
            case AT_MOST_ONE -> "whenever R0 <= 1, ";
            case ABOVE_ONE -> "whenever R0 > 1, ";
        };
        return new Statement(premise + claim, scope);
    }

    @Override
    public String toString() {
        return scope.isEmpty() ? claim : claim + " (" + scope + ")";
    }

    private static String write(double[] weights, Model model) {
        AffineForm total = AffineForm.sum(IntStream.range(0, weights.length), i -> weights[i]);
        return Names.shorten(
                MathText.rounded(total.toExpression(model.compartments())).toString());
    }
}
