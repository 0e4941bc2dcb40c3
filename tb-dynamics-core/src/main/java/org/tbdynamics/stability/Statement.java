package org.tbdynamics.stability;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;
import org.tbdynamics.internal.stability.certificate.ThresholdName;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;

/**
 * The wording of a finding.
 *
 * @param reduced the model that it is about
 * @param forAll whether it is for all parameter values
 * @param threshold what it assumes of R0
 * @param claim what is said of the solutions
 * @param scope which solutions are meant, or nothing if all are
 */
record Statement(ReducedModel reduced, boolean forAll, Proof.Threshold threshold, String claim, String scope) {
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

    /** Returns a statement about all the solutions of a reduced model. */
    static Statement about(ReducedModel reduced, boolean forAll, String claim) {
        return new Statement(reduced, forAll, Proof.Threshold.NONE, claim, "");
    }

    /** Returns the statement with more words after its claim. */
    Statement with(String more) {
        return new Statement(reduced, forAll, threshold, claim + more, scope);
    }

    /** Returns the statement about some solutions only. */
    Statement among(String solutions) {
        return new Statement(reduced, forAll, threshold, claim, solutions);
    }

    /** Returns the statement with another premise about R0. */
    Statement assuming(Proof.Threshold premise) {
        return new Statement(reduced, forAll, premise, claim, scope);
    }

    /** Returns what a proof assumes of the parameters, after what the passage to proportions does. */
    List<Expression> conditions(Proof proof) {
        Stream<Expression> zeros = reduced.heldAtZero().stream()
                .filter(name -> forAll)
                .map(name -> Expression.of(Operator.EQUAL, List.of(Expression.named(name), Expression.ZERO)));
        return Stream.concat(zeros, proof.conditions().stream()).distinct().toList();
    }

    /** Returns a bound in the user's names. A total such as N is written out if it lacks what is left out. */
    Expression inUsersNames(Expression bound) {
        Map<String, Expression> partial = new HashMap<>();
        reduced.model().definitions().forEach((name, value) -> {
            if (reduced.readsLeftOut(Expression.named(name))) {
                partial.put(name, value.substitute(partial));
            }
        });
        return partial.isEmpty() ? bound : bound.substitute(partial);
    }

    /** Also says how the reduced model differs from the user's. */
    @Override
    public String toString() {
        boolean inWords = ThresholdName.isTaken(Internals.structure(reduced.whole()));
        String number = inWords ? "the basic reproduction number" : "R0";
        String premise = switch (threshold) {
            case NONE -> "";
            case BELOW_ONE -> "whenever " + number + (inWords ? " is below 1, " : " < 1, ");
            case AT_MOST_ONE -> "whenever " + number + (inWords ? " is at most 1, " : " <= 1, ");
            case ABOVE_ONE -> "whenever " + number + (inWords ? " is above 1, " : " > 1, ");
        };
        String meaning = premise.isEmpty() || !reduced.isInProportions()
                ? ""
                : number + " is that of the proportions, not of the numbers";
        boolean partial = !scope.isEmpty() && reduced.readsLeftOut(Expression.named(ResolvedModel.POPULATION));
        String notes = Stream.of(
                        meaning,
                        scope,
                        reduced.note().orElse(""),
                        partial ? "N and the population are without what is left out" : "")
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining("; "));
        return (reduced.isInProportions() ? "in proportions, " : "")
                + premise
                + claim
                + (notes.isEmpty() ? "" : " (" + notes + ")");
    }

    private static String write(double[] weights, Model model) {
        AffineForm total = AffineForm.sum(IntStream.range(0, weights.length), i -> weights[i]);
        return Names.shorten(
                MathText.rounded(total.toExpression(model.compartments())).toString());
    }
}
