package org.tbdynamics.internal.stability.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.IntegralFunction;
import org.tbdynamics.internal.stability.check.IntegralChecker;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.proof.Step;
import org.tbdynamics.internal.stability.search.CoreSearch;
import org.tbdynamics.internal.stability.search.IntegralSearch;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/** An endemic equilibrium at given values with a general monotone incidence, by Korobeinikov's integral function. */
public record IntegralProof(Problem problem, IntegralFunction function) implements Proof {
    private static final long WORK = 2_000_000;
    private static final int MAX_COMPARTMENTS = 30;

    /** Returns a proof that has passed its check, or throws with the hypothesis that fails. */
    public static IntegralProof find(Problem problem) {
        if (problem.model().compartments().size() > MAX_COMPARTMENTS) {
            throw Exceptions.notApplicable("an integral function takes up to " + MAX_COMPARTMENTS + " compartments");
        }
        ExactModel model = ExactModel.atValues(problem.model(), new Budget(WORK));
        IntegralProof proof = new IntegralProof(
                problem,
                IntegralSearch.find(
                        model,
                        CoreSearch.find(model, Internals.start(problem.model())),
                        InfectedSubsystem.of(model.structure()).infected()));
        proof.check((statement, holds) -> {
            if (!holds) {
                throw Exceptions.notApplicable("for an integral function it could not be shown that " + statement);
            }
        });
        return proof;
    }

    @Override
    public Arithmetic arithmetic() {
        return Arithmetic.OUTWARD_ROUNDED;
    }

    @Override
    public void check(BiConsumer<String, Boolean> report) {
        new IntegralChecker(problem.model(), function)
                .check(problem.equilibrium().state(), report);
    }

    @Override
    public List<Step> steps() {
        Letters letters =
                Letters.of(problem.model(), "V", "F", "M", "Q", "g", "x", "y", "z", "w", "p", "b", "m", "kappa", "tau");
        List<Step> steps = new ArrayList<>();
        List<Integer> followers = function.core().followers();
        if (!followers.isEmpty()) {
            steps.add(Step.of(
                    "The equations of {} read no other compartment, so we begin with them.",
                    Names.list(
                            Lists.map(function.core().members(), problem.model().compartments()::get))));
        }
        steps.addAll(setting(letters));
        steps.addAll(descent(letters));
        if (!followers.isEmpty()) {
            steps.add(Step.of(
                    "What remains ({}) obeys, one compartment after another, a linear equation with a constant rate of"
                            + " loss and an input that converges, and so converges too.",
                    Names.list(Lists.map(followers, problem.model().compartments()::get))));
        }
        return steps;
    }

    private List<Step> setting(Letters letters) {
        Expression s = name(function.susceptible(), "");
        Expression i = name(function.infectious(), "");
        MathText f = incidence(letters, s, i);
        return List.of(
                Step.of(
                                "Positive solutions stay positive and are bounded. The incidence {} vanishes with"
                                        + " either argument. It rises strictly with {} and does not fall with {}, and"
                                        + " {} does not rise with {}. With its numbers rounded, it is",
                                f,
                                s,
                                i,
                                MathText.of("{} / {}", f, i),
                                i)
                        .show("{} = {}", f, MathText.brief(function.incidence())),
                Step.of(
                                "Write {} for the vector of {}. Then {} with {}, and {}, where no entry of {}, nor of"
                                        + " {} off its diagonal, is negative. Krawczyk's test, in interval arithmetic,"
                                        + " encloses a positive equilibrium. To six digits it is",
                                letters.math("y"),
                                MathText.list(Lists.map(function.weights().keySet(), k -> MathText.of(name(k, "")))),
                                letters.math("{}' = b - m * {} - F", s, s),
                                letters.math("m > 0"),
                                letters.math("y' = p * F + M * y"),
                                letters.math("p"),
                                letters.math("M"))
                        .show(
                                "{}",
                                MathText.list(Lists.map(
                                        function.core().members(),
                                        k -> MathText.of(
                                                "{} = {}",
                                                name(k, "_star"),
                                                problem.equilibrium().state()[k])))));
    }

    private List<Step> descent(Letters letters) {
        Expression s = name(function.susceptible(), "");
        Expression i = name(function.infectious(), "");
        Expression sStar = name(function.susceptible(), "_star");
        Expression iStar = name(function.infectious(), "_star");
        MathText rest = letters.math("F_star");
        MathText tau = letters.math("tau");
        MathText inner = MathText.of("(1 - {} / {})", rest, incidence(letters, tau, iStar));
        List<MathText> terms = new ArrayList<>(List.of(new MathText(
                "integral from " + sStar + " to " + s + " of " + inner.text() + " d " + tau.text(),
                "\\int_{" + MathText.of(sStar).latex() + "}^{" + MathText.of(s).latex() + "} " + inner.latex()
                        + " \\, d " + tau.latex())));
        for (Map.Entry<Integer, BigFraction> weight : function.weights().entrySet()) {
            Expression star = name(weight.getKey(), "_star");
            terms.add(letters.math(
                    "{} * {} * g({})",
                    Rationals.toDouble(weight.getValue()),
                    star,
                    name(weight.getKey(), "").dividedBy(star)));
        }
        MathText drift = MathText.of("{} / {}", rest, incidence(letters, s, iStar));
        MathText response = MathText.of("{} / {}", incidence(letters, s, i), incidence(letters, s, iStar));
        MathText ratio = MathText.of(i.dividedBy(iStar));
        MathText flows = letters.raw(
                "sum_i w_i p_i F_star g(F / (F_star z_i)) + sum_(j != i) w_i M_ij y_j_star g(z_j / z_i)",
                "\\sum_{i} <w>_{i} <p>_{i} <F>^{*} <g> \\left(\\frac{<F>}{<F>^{*} <z>_{i}}\\right)"
                        + " + \\sum_{j \\ne i} <w>_{i} <M>_{ij} <y>_{j}^{*}"
                        + " <g> \\left(\\frac{<z>_{j}}{<z>_{i}}\\right)");
        return List.of(
                Step.of(
                                "Let {}. Take the positive weights {}, rounded below, for which {} has the derivative"
                                        + " {} for a constant {}, and let",
                                letters.math("g(x) = x - 1 - ln x"),
                                letters.math("w"),
                                letters.math("w * y"),
                                letters.math("F - kappa * {}", i),
                                letters.math("kappa"))
                        .show(List.of(letters.math("V = {}", MathText.sum(terms)))),
                Step.of(
                                "It is positive except at the equilibrium, and infinite where an argument is zero."
                                        + " With {}, the equations of the equilibrium give",
                                letters.raw("z_i = y_i / y_i_star", "<z>_{i} = <y>_{i} / <y>_{i}^{*}"))
                        .show(List.of(letters.math(
                                "{} = - m * ({} - {}) * (1 - {}) - {} * g({}) - {} * (g({}) - g({})) - Q",
                                letters.rate(),
                                s,
                                sStar,
                                drift,
                                rest,
                                drift,
                                rest,
                                ratio,
                                response)))
                        .show(List.of(letters.math("Q = {}", flows))),
                Step.of(
                        "As {} lies between 1 and {}, no term is positive. On an invariant set where {}, the first term"
                                + " gives {}, and then {} gives {}. Every stage is reached from the incidence, so {}"
                                + " gives {}. LaSalle's invariance principle gives the result.",
                        response,
                        ratio,
                        MathText.of("{} = 0", letters.rate()),
                        MathText.of("{} = {}", s, sStar),
                        MathText.of("{}' = 0", s),
                        letters.math("F = {}", rest),
                        letters.math("Q = 0"),
                        letters.math("y = y_star")));
    }

    private static MathText incidence(Letters letters, Object susceptible, Expression infectious) {
        return letters.math("F({}, {})", susceptible, infectious);
    }

    private Expression name(int compartment, String suffix) {
        return Expression.named(problem.model().compartments().get(compartment) + suffix);
    }
}
