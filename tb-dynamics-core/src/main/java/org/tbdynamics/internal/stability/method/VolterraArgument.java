package org.tbdynamics.internal.stability.method;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.stability.certificate.ThresholdName;
import org.tbdynamics.internal.stability.certificate.TransmissionForm;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Existence;
import org.tbdynamics.internal.stability.check.EndemicFacts;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Step;
import org.tbdynamics.internal.util.Lists;

/** The argument that the checker of a Volterra certificate verifies, in words. */
final class VolterraArgument {
    private final TransmissionForm form;
    private final VolterraCertificate certificate;
    private final VolterraNotation notation;
    private final EndemicFacts facts;

    VolterraArgument(TransmissionForm form, VolterraCertificate certificate, VolterraNotation notation) {
        this.form = form;
        this.certificate = certificate;
        this.notation = notation;
        this.facts = new EndemicFacts(form, certificate.assumptions());
    }

    /** Returns R0, if the theorem assumes something of it and it has a formula whose name is free. */
    Optional<Expression> reproductionNumber() {
        return usesThreshold() && !ThresholdName.isTaken(form.exact().structure())
                ? facts.reproduction()
                        .map(terms -> notation.tidy(Expression.of(Operator.SUM, Lists.map(terms, Ratio::toExpression))))
                : Optional.empty();
    }

    /** Returns what the theorem adds to its claim. Imports into a class that leads to no infection do not count. */
    String qualifier() {
        String number = ThresholdName.isTaken(form.exact().structure()) ? "such number" : "R0";
        return certificate.existence() == Existence.EITHER
                ? ", as it does for any " + number + " if infection is imported into "
                        + String.join(" or ", form.names(form.infected())) + " (the number ignores imports)"
                : "";
    }

    List<Step> steps() {
        List<Step> steps = new ArrayList<>(List.of(boundedness()));
        steps.addAll(existence());
        certificate.floors().forEach(floor -> steps.add(floor(floor)));
        steps.add(function());
        steps.add(derivative());
        steps.addAll(signs());
        steps.add(laSalle());
        return List.copyOf(steps);
    }

    private boolean usesThreshold() {
        return certificate.existence() == Existence.THRESHOLD || certificate.existence() == Existence.EITHER;
    }

    private Step boundedness() {
        List<MathText> pivots = facts.pivots().stream()
                .distinct()
                .map(Ratio::toExpression)
                .map(pivot -> notation.inNumbers()
                        ? MathText.of("{} > 0", pivot.evaluate(Map.of()))
                        : MathText.of("{} > 0", notation.tidy(pivot)))
                .toList();
        return Step.of(
                        "Without its infection terms the system is linear, and its matrix has no negative entry off the"
                                + " diagonal. That matrix is stable, as its negative has the positive pivots below."
                                + " Infection only drains the susceptible, {}, so they are bounded. Adding their total"
                                + " to any other compartment outweighs its infection terms, so the others are"
                                + " bounded too. A positive solution stays positive.",
                        names(form.susceptible()))
                .show(List.of(MathText.list(pivots)));
    }

    private List<Step> existence() {
        if (notation.inNumbers()) {
            return List.of(Step.of("Krawczyk's interval test encloses an equilibrium, whose values a star marks. The"
                    + " numbers below are rounded values of formulas in it. Identities between them hold exactly, by"
                    + " the equilibrium's equations, and signs hold on the whole enclosure."));
        }
        MathText y = letter("y", "xi");
        MathText map = letter("T", "Phi");
        MathText image = MathText.of("{}({})", map, y);
        List<Step> steps = new ArrayList<>();
        steps.add(Step.of(
                "Hold the infected at {}, and let the susceptible take their steady values. Let {} be the steady value"
                        + " of the infected under the arrivals that this gives. The map is continuous and bounded, as"
                        + " infections cannot exceed the inflow of the susceptible, and its fixed points give the"
                        + " equilibria.{}",
                MathText.of("{} = ({})", y, names(form.infected())),
                image,
                certificate.existence() == Existence.THRESHOLD
                        ? ""
                        : (usesThreshold() ? " If infection" : " As infection")
                                + " is imported, Brouwer's theorem gives one that is not zero."));
        if (usesThreshold()) {
            MathText share = letter("eta", "zeta");
            MathText matrix = letter("K", "Q");
            MathText left = letter("w", "psi");
            MathText count = letter("n", "j");
            steps.add(Step.of(
                    "For any {}, {} near zero, where the non-negative matrix {} has the spectral radius {}, with a left"
                            + " eigenvector {}. By Brouwer's theorem, {} has a positive fixed point for each {}. These"
                            + " stay away from zero, near which {} for positive {}. So a limit of them as {} is a fixed"
                            + " point that is not zero.",
                    MathText.of("{} < 1", share),
                    MathText.of("{} >= {} * {} * {}", image, share, matrix, y),
                    matrix,
                    ThresholdName.isTaken(form.exact().structure()) ? "above 1" : MathText.of("R0 > 1"),
                    MathText.of("{} >= 0", left),
                    MathText.of("{} + 1 / {}", map, count),
                    count,
                    MathText.of("{} * {} > {} * {}", left, image, left, y),
                    y,
                    MathText.of("{} -> infinity", count)));
        }
        List<Expression> roots =
                Lists.filter(certificate.balances().keySet(), root -> root.operator() == Operator.NAME);
        steps.add(
                roots.isEmpty()
                        ? Step.of("A star marks the values at this equilibrium. The total incidence there is positive,"
                                + " as nothing else sustains the infected.")
                        : Step.of(
                                "A star marks the values at this equilibrium. They are positive for {}: nothing flows"
                                        + " into a compartment that is empty at an equilibrium, and following the flows"
                                        + " backwards from there would empty all the infected.",
                                MathText.list(Lists.map(roots, MathText::of))));
        return steps;
    }

    /** Returns a symbol of the proof, or its alternative if the model has the name. */
    private MathText letter(String usual, String other) {
        return MathText.of(form.exact().structure().vocabulary().knows(usual) ? other : usual);
    }

    private Step floor(VolterraCertificate.Floor floor) {
        String source = form.name(form.sources().nextSetBit(0));
        Expression star = Expression.named(source + TransmissionForm.STAR);
        Expression level = Expression.named(floor.level());
        return Step.of(
                        "Only {} infects, so its component of the map decides the equilibria. With it held at {},"
                                + " the susceptible take the values {}, and that component is {} times {}. If this"
                                + " factor is at least 1, the bounded map has a fixed point with {}, which we take. So"
                                + " each alternative of the condition gives",
                        Expression.named(source),
                        level,
                        MathText.list(Lists.map(floor.profile().keySet(), name -> MathText.of(Expression.named(name)))),
                        level,
                        floor.gain(),
                        MathText.of("{} >= {}", star, level))
                .show("{} >= 0", floor.offset().plus(floor.slope().times(star)));
    }

    private Step function() {
        Step step = Step.of(
                        "Let {}, which is positive except at {}. Where a starred value is zero, read {} as the product"
                                + " {} with that value cancelled. Put",
                        MathText.of("g(m) = m - 1 - ln m"),
                        MathText.of("m = 1"),
                        MathText.of("a * g(m)"),
                        MathText.of("a * m"))
                .show(List.of(notation.function(" ")));
        return notation.inNumbers() ? step : step.show(notation.weights());
    }

    private Step derivative() {
        return Step.of(
                        "A term {} of {} adds {} to the derivative of {}, since the terms add up to zero at the"
                                + " equilibrium. Collecting these, and using the equilibrium's equations again, gives",
                        MathText.of("u"),
                        MathText.of("x'"),
                        MathText.of("u_star * (g(u / u_star) - g(u * x_star / (u_star * x)))"),
                        MathText.of("x_star * g(x / x_star)"))
                .show(List.of(notation.derivative(" ")));
    }

    private List<Step> signs() {
        List<Step> steps = new ArrayList<>();
        if (has(VolterraCertificate.Saturation.class)) {
            steps.add(Step.of(
                    "A saturated force {} rises with its linear part {}, while {} falls. So {} is between 1 and {}, and"
                            + " has the smaller {}.",
                    MathText.of("f"),
                    MathText.of("x"),
                    MathText.of("f / x"),
                    MathText.of("f / f_star"),
                    MathText.of("x / x_star"),
                    MathText.of("g")));
        }
        if (has(VolterraCertificate.Cap.class)) {
            steps.add(Step.of(
                    "From some time on, a susceptible compartment is below 1.0001 times its value without disease. For"
                            + " {} and {}, {}, so that a difference of two terms in that compartment has its sign.",
                    MathText.of("z <= Z"),
                    MathText.of("Z > 1"),
                    MathText.of("g(z) <= g(1 / z) * g(Z) / g(1 / Z)")));
        }
        List<MathText> differences = notation.inNumbers() ? List.of() : notation.differences();
        if (!differences.isEmpty()) {
            steps.add(Step.of("The weights' formulas and the conditions give").show(differences));
        }
        return steps;
    }

    private Step laSalle() {
        return Step.of(
                "So {}. On a bounded invariant set where it is zero, the terms of the flows that lead from an inflow to"
                        + " {} vanish, so that these are at the equilibrium; one that no inflow reaches has decayed to"
                        + " zero.{} As their derivatives are zero, the new infections are at the equilibrium too. The"
                        + " rest then obey a stable linear system, whose only bounded solution is its equilibrium. By"
                        + " LaSalle's invariance principle the equilibrium is stable and attracts every positive"
                        + " solution, so that no other is positive.",
                MathText.of("{} <= 0", notation.rate()),
                names(form.hosts()),
                notation.inNumbers() ? " So is each source of infection that has a negative term of its own." : "");
    }

    private boolean has(Class<? extends VolterraCertificate.Term> kind) {
        return certificate.terms().stream().anyMatch(kind::isInstance);
    }

    private MathText names(BitSet compartments) {
        return MathText.list(Lists.map(form.names(compartments), name -> MathText.of(Expression.named(name))));
    }
}
