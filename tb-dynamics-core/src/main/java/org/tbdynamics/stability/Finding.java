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
import org.tbdynamics.internal.stability.check.Checker;
import org.tbdynamics.internal.stability.proof.Lyapunov;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * A proposition about a model, at its parameter values or for all of them, such as the global asymptotic stability of
 * an equilibrium, with its proof or counterexample if one was found. Immutable.
 */
public final class Finding {
    private record Evidence(
            @Nullable Proof proof,
            @Nullable Certificate certificate,
            @Nullable Equilibrium other,
            @Nullable Complex eigenvalue) {}

    private static final Evidence NONE = new Evidence(null, null, null, null);

    private final String statement;
    private final Verdict verdict;
    private final String reason;
    private final List<Hypothesis> hypotheses;
    private final List<Expression> region;
    private final Evidence evidence;

    private Finding(
            Statement statement,
            Verdict verdict,
            String reason,
            List<Hypothesis> hypotheses,
            List<Expression> region,
            Evidence evidence) {
        this.statement = statement.toString();
        this.verdict = verdict;
        this.reason = reason;
        this.hypotheses = List.copyOf(hypotheses);
        this.region = List.copyOf(region);
        this.evidence = evidence;
    }

    /** Returns a finding that is proved if every hypothesis holds, and otherwise undecided. */
    static Finding from(
            Statement statement,
            List<Hypothesis> hypotheses,
            List<Expression> region,
            @Nullable Certificate certificate) {
        for (Hypothesis hypothesis : hypotheses) {
            if (!hypothesis.holds()) {
                String reason = "it could not be shown that " + hypothesis.statement();
                return new Finding(statement, Verdict.UNDECIDED, reason, hypotheses, List.of(), NONE);
            }
        }
        String terms = "at these parameter values, to a relative tolerance of " + Numbers.brief(Checker.TOLERANCE);
        return new Finding(
                statement, Verdict.PROVED, terms, hypotheses, region, new Evidence(null, certificate, null, null));
    }

    /** Checks a proof, and returns a finding that is proved if every hypothesis holds, and otherwise undecided. */
    static Finding of(Statement statement, Problem problem, Proof proof, @Nullable Equilibrium target) {
        List<Hypothesis> hypotheses = check(proof);
        Finding checked = from(statement, hypotheses, List.of(), null);
        if (checked.verdict != Verdict.PROVED) {
            return checked;
        }
        if (hypotheses.isEmpty()
                || (!problem.forAllParameters() && !proof.conditions().isEmpty())) {
            throw new IllegalStateException("a proof was not checked, or has conditions at given values");
        }
        String terms = (problem.forAllParameters() ? "for all parameter values" : "at these parameter values")
                + switch (proof.arithmetic()) {
                    case EXACT -> ", in exact arithmetic";
                    case OUTWARD_ROUNDED -> ", in outward-rounded arithmetic";
                    case FLOATING_POINT -> ", to a relative tolerance of " + Numbers.brief(Checker.TOLERANCE);
                };
        Certificate certificate = target == null || proof.lyapunov().isEmpty() ? null : new Certificate(target, proof);
        return new Finding(
                statement.assuming(proof.threshold()).with(proof.qualifier()),
                Verdict.PROVED,
                terms,
                hypotheses,
                proof.region(),
                new Evidence(proof, certificate, null, null));
    }

    static List<Hypothesis> check(Proof proof) {
        List<Hypothesis> hypotheses = new ArrayList<>();
        proof.check((statement, holds) -> hypotheses.add(new Hypothesis(statement, holds)));
        return List.copyOf(hypotheses);
    }

    static Finding undecided(Statement statement, String reason) {
        return new Finding(statement, Verdict.UNDECIDED, reason, List.of(), List.of(), NONE);
    }

    static Finding refuted(
            Statement statement, String reason, @Nullable Equilibrium other, @Nullable Complex eigenvalue) {
        return new Finding(
                statement, Verdict.REFUTED, reason, List.of(), List.of(), new Evidence(null, null, other, eigenvalue));
    }

    /** Returns what is claimed. */
    public String statement() {
        return statement;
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
     * gives for R0: comparisons in the parameters, such as {@code beta2 <= beta1}. Any other finding has none.
     */
    public List<Expression> conditions() {
        return evidence.proof == null ? List.of() : List.copyOf(evidence.proof.conditions());
    }

    /** Returns the arithmetic in which the proof was checked, if the statement is proved. */
    public Optional<ProofKind> proofKind() {
        return verdict != Verdict.PROVED
                ? Optional.empty()
                : Optional.of(
                        evidence.proof == null
                                ? ProofKind.FLOATING_POINT
                                : ProofKind.valueOf(evidence.proof.arithmetic().name()));
    }

    /**
     * Returns the weights of the Lyapunov function, if the proof has one. In a theorem for all parameters they are
     * formulas, in which {@code S_star} stands for S at the equilibrium.
     */
    public Map<String, Expression> weights() {
        return Collections.unmodifiableMap(lyapunov().map(Lyapunov::weights).orElse(Map.of()));
    }

    private Optional<Lyapunov> lyapunov() {
        return Optional.ofNullable(evidence.proof).flatMap(Proof::lyapunov);
    }

    /** Returns the Lyapunov function, if stability was proved at given values by one that has a closed form. */
    public Optional<Certificate> certificate() {
        return Optional.ofNullable(evidence.certificate);
    }

    /** Returns the equilibrium that refutes the statement, if one does. */
    public Optional<Equilibrium> otherEquilibrium() {
        return Optional.ofNullable(evidence.other);
    }

    /** Returns the eigenvalue that refutes the statement, if one does. */
    public Optional<Complex> unstableEigenvalue() {
        return Optional.ofNullable(evidence.eigenvalue);
    }

    @Override
    public String toString() {
        StringJoiner text =
                new StringJoiner("\n  ").add(verdict + ": " + statement).add(reason);
        conditions().forEach(condition -> text.add("provided that " + condition));
        if (evidence.proof != null) {
            evidence.proof.definitions().forEach((name, formula) -> text.add(name + " = " + formula));
        }
        lyapunov().stream()
                .flatMap(function -> function.display().stream())
                .flatMap(equation -> equation.text().lines())
                .forEach(text::add);
        if (!region.isEmpty()) {
            text.add("region: "
                    + region.stream()
                            .map(bound -> MathText.rounded(bound).toString())
                            .collect(Collectors.joining(", ")));
        }
        hypotheses.forEach(hypothesis -> text.add(hypothesis.toString()));
        return text.toString();
    }
}
