package org.tbdynamics.stability;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.stability.check.Checker;
import org.tbdynamics.internal.stability.proof.LatexLayout;
import org.tbdynamics.internal.stability.proof.Lyapunov;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.proof.Step;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * A proposition about a model, at its parameter values or for all of them, such as the global asymptotic stability of
 * an equilibrium, with its proof or counterexample if one was found. Immutable.
 */
public final class Finding {
    /** The proof or counterexample, and the equilibrium that the statement is about. */
    private record Grounds(
            @Nullable Proof proof,
            @Nullable Equilibrium target,
            @Nullable Equilibrium other,
            @Nullable Complex eigenvalue) {}

    private static final Grounds NONE = new Grounds(null, null, null, null);

    private final Statement statement;
    private final Verdict verdict;
    private final String reason;
    private final List<Hypothesis> hypotheses;
    private final Grounds grounds;
    private final @Nullable NumericalEvidence evidence;

    private final List<Expression> region;
    private final List<Expression> conditions;
    private final @Nullable Lyapunov lyapunov;

    private Finding(
            Statement statement,
            Verdict verdict,
            String reason,
            List<Hypothesis> hypotheses,
            Grounds grounds,
            @Nullable NumericalEvidence evidence) {
        this.statement = statement;
        this.verdict = verdict;
        this.reason = reason;
        this.hypotheses = List.copyOf(hypotheses);
        this.grounds = grounds;
        this.evidence = evidence;
        Proof proof = grounds.proof;
        this.region = proof == null ? List.of() : Lists.map(proof.region(), statement::inUsersNames);
        this.conditions =
                proof == null ? List.of() : Lists.map(statement.conditions(proof), each -> inParameters(each, proof));
        this.lyapunov = proof == null ? null : proof.lyapunov().orElse(null);
    }

    /** Returns a finding on hypotheses that were checked in floating point. */
    static Finding from(Statement statement, List<Hypothesis> hypotheses, List<Expression> region) {
        return of(statement, new ListedProof(List.copyOf(hypotheses), region), null);
    }

    /** Checks a proof, and returns a finding that is proved if every hypothesis holds, and otherwise undecided. */
    static Finding of(Statement statement, Proof proof, @Nullable Equilibrium target) {
        List<Hypothesis> hypotheses = check(proof);
        for (Hypothesis hypothesis : hypotheses) {
            if (!hypothesis.holds()) {
                String reason = "it could not be shown that " + hypothesis.statement();
                return new Finding(statement, Verdict.UNDECIDED, reason, hypotheses, NONE, null);
            }
        }
        if (hypotheses.isEmpty() || (!statement.forAll() && !proof.conditions().isEmpty())) {
            throw new IllegalStateException("a proof was not checked, or has conditions at given values");
        }
        if (!proof.conditions().isEmpty() && !Witness.exists(statement.reduced().model(), premises(statement, proof))) {
            return undecided(
                    statement,
                    "a proof was found, but no values that meet its conditions, "
                            + Names.shorten(Names.list(Lists.map(proof.conditions(), Expression::toString))));
        }
        String terms = (statement.forAll() ? "for all parameter values" : "at these parameter values")
                + switch (proof.arithmetic()) {
                    case EXACT -> ", in exact arithmetic";
                    case OUTWARD_ROUNDED -> ", in outward-rounded arithmetic";
                    case FLOATING_POINT -> ", to a relative tolerance of " + Numbers.brief(Checker.TOLERANCE);
                };
        return new Finding(
                statement
                        .assuming(proof.threshold())
                        .with(proof.qualifier())
                        .among(proof.scope().orElse(statement.scope())),
                Verdict.PROVED,
                terms,
                hypotheses,
                new Grounds(proof, target, null, null),
                null);
    }

    static List<Hypothesis> check(Proof proof) {
        List<Hypothesis> hypotheses = new ArrayList<>();
        proof.check((statement, holds) -> hypotheses.add(new Hypothesis(statement, holds)));
        return List.copyOf(hypotheses);
    }

    /** Returns the conditions, and what is assumed of R0 if that has a formula. */
    private static List<Expression> premises(Statement statement, Proof proof) {
        List<Expression> premises = new ArrayList<>(statement.conditions(proof));
        if (proof.threshold() != Proof.Threshold.NONE && proof.definitions().containsKey("R0")) {
            Operator side = proof.threshold() == Proof.Threshold.ABOVE_ONE ? Operator.GREATER : Operator.LESS_OR_EQUAL;
            premises.add(Expression.of(side, List.of(Expression.named("R0"), Expression.ONE)));
        }
        return Lists.map(premises, each -> inParameters(each, proof));
    }

    private static Expression inParameters(Expression condition, Proof proof) {
        List<Map.Entry<String, Expression>> definitions =
                new ArrayList<>(proof.definitions().entrySet());
        Collections.reverse(definitions);
        Expression expanded = condition;
        for (Map.Entry<String, Expression> definition : definitions) {
            if (expanded.names().contains(definition.getKey())) {
                expanded = expanded.substitute(Map.ofEntries(definition));
            }
        }
        return expanded;
    }

    static Finding undecided(Statement statement, String reason) {
        return new Finding(statement, Verdict.UNDECIDED, reason, List.of(), NONE, null);
    }

    static Finding refuted(
            Statement statement, String reason, @Nullable Equilibrium other, @Nullable Complex eigenvalue) {
        return new Finding(
                statement, Verdict.REFUTED, reason, List.of(), new Grounds(null, null, other, eigenvalue), null);
    }

    /** Returns this as a finding about an equilibrium. */
    Finding about(Equilibrium target) {
        Grounds more = new Grounds(grounds.proof, target, grounds.other, grounds.eigenvalue);
        return target.equals(grounds.target)
                ? this
                : new Finding(statement, verdict, reason, hypotheses, more, evidence);
    }

    Finding with(NumericalEvidence runs) {
        return new Finding(statement, verdict, reason, hypotheses, grounds, runs);
    }

    Statement wording() {
        return statement;
    }

    Optional<Equilibrium> target() {
        return Optional.ofNullable(grounds.target);
    }

    Optional<Proof> argument() {
        return Optional.ofNullable(grounds.proof);
    }

    /** Returns what is claimed. */
    public String statement() {
        return statement.toString();
    }

    /** Returns the verdict. */
    public Verdict verdict() {
        return verdict;
    }

    /** Returns the terms of a proof, the evidence against, or the condition that failed. */
    public String reason() {
        return reason;
    }

    /** Returns the hypotheses that were checked. */
    public List<Hypothesis> hypotheses() {
        return hypotheses;
    }

    /**
     * Returns the bounds of the region that a proof is set in, as conditions such as {@code S <= 100}. A solution that
     * meets them all keeps them, and any other that the statement covers tends to them.
     */
    public List<Expression> region() {
        return region;
    }

    /**
     * Returns what a theorem for all parameters needs besides the declared ranges and the side of 1 that its statement
     * gives for R0: comparisons in the parameters, such as {@code beta2 <= beta1}, and in {@code N_0} if the theorem is
     * for a constant population of any size. Any other finding has none.
     */
    public List<Expression> conditions() {
        return conditions;
    }

    /** Returns the arithmetic in which the proof was checked, if the statement is proved. */
    public Optional<ProofKind> proofKind() {
        return argument().map(proof -> ProofKind.valueOf(proof.arithmetic().name()));
    }

    /**
     * Returns the weights of the Lyapunov function, if the proof has one. In a theorem for all parameters they are
     * formulas, in which {@code S_star} stands for S at the equilibrium.
     */
    public Map<String, Expression> weights() {
        return lyapunov == null ? Map.of() : Collections.unmodifiableMap(lyapunov.weights());
    }

    /** Returns the Lyapunov function, if stability was proved at given values by one that has a closed form. */
    public Optional<Certificate> certificate() {
        return grounds.proof == null || grounds.target == null || lyapunov == null
                ? Optional.empty()
                : Optional.of(new Certificate(grounds.target, grounds.proof, lyapunov));
    }

    /** Returns the equilibrium that refutes the statement, if one does. */
    public Optional<Equilibrium> otherEquilibrium() {
        return Optional.ofNullable(grounds.other);
    }

    /** Returns the eigenvalue that refutes the statement, if one does. */
    public Optional<Complex> unstableEigenvalue() {
        return Optional.ofNullable(grounds.eigenvalue);
    }

    /** Returns how runs from random starts ended, if {@link GlobalStability#withEvidence} asked for them. */
    public Optional<NumericalEvidence> evidence() {
        return Optional.ofNullable(evidence);
    }

    /** Returns the system, the theorem and its proof in plain text, if the statement is proved. */
    public Optional<String> proof() {
        return argument().map(proof -> new Passage(statement, proof).toString());
    }

    /**
     * Returns the system, the theorem and its proof as a passage for the body of a LaTeX document that loads amsmath.
     * It uses the document's {@code theorem} and {@code proof} environments if there are any. A statement that is not
     * proved gives one paragraph, with the verdict and its reason.
     */
    public String toLatex() {
        return argument()
                .map(proof -> new Passage(statement, proof).toLatex())
                .orElseGet(() -> LatexLayout.of(List.of(Step.of(
                                "{}: {}. {}{}",
                                verdict == Verdict.REFUTED ? "Refuted" : "Undecided",
                                statement.toString(),
                                Passage.sentence(reason),
                                evidence == null ? "" : " " + Passage.sentence(evidence.toString()))))
                        + "\n");
    }

    @Override
    public String toString() {
        StringJoiner text =
                new StringJoiner("\n  ").add(verdict + ": " + statement).add(reason);
        argument().ifPresent(proof -> {
            statement.conditions(proof).forEach(condition -> text.add("provided that " + condition));
            proof.definitions().forEach((name, value) -> text.add(name + " = " + value));
        });
        if (lyapunov != null) {
            lyapunov.display().stream()
                    .flatMap(equation -> equation.text().lines())
                    .forEach(text::add);
        }
        if (!region.isEmpty()) {
            text.add("region: "
                    + region.stream()
                            .map(bound -> MathText.rounded(bound).toString())
                            .collect(Collectors.joining(", ")));
        }
        hypotheses.forEach(hypothesis -> text.add(hypothesis.toString()));
        evidence().ifPresent(runs -> text.add(runs.toString()));
        return text.toString();
    }
}
