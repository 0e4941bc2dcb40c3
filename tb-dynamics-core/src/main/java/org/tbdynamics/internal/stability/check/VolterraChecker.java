package org.tbdynamics.internal.stability.check;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Enclosure;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.TransmissionForm;
import org.tbdynamics.internal.stability.certificate.TransmissionForm.Route;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Cap;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Gap;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Saturation;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Term;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/**
 * Verifies a {@link VolterraCertificate} without sampling. The equilibrium's values are symbols, so that every identity
 * is one of rational functions. The manual's page on endemic proofs derives each step. For one thread.
 */
public final class VolterraChecker {
    /** The region's bound is raised by this factor, so that a solution that only tends to it gets below it. */
    private static final double CAP_MARGIN = 1.0001;

    private final ExactModel exact;
    private final Algebra algebra;
    private final TransmissionForm form;
    private final VolterraCertificate certificate;
    private final EndemicFacts facts;

    /** Prepares to check a certificate against a model. */
    public VolterraChecker(ExactModel exact, VolterraCertificate certificate) {
        this.exact = exact;
        this.algebra = exact.algebra();
        this.form = new TransmissionForm(exact);
        this.certificate = certificate;
        this.facts = new EndemicFacts(form, certificate.assumptions());
    }

    /**
     * Reports each hypothesis, and whether it holds. It stops where the later ones have no meaning.
     *
     * @param equilibrium the equilibrium in floating point, if the model is at given values
     */
    public void check(double @Nullable [] equilibrium, BiConsumer<String, Boolean> report) {
        boolean signed = hasItsForm() && isMetzler() && form.routes().stream().allMatch(this::isSublinear);
        report.accept("no flow is negative, and each incidence rises with its source, at most in proportion", signed);
        boolean bounded = signed && facts.pivots().stream().allMatch(facts::isPositive);
        report.accept("solutions are bounded, as the system without infection is stable", bounded);
        if (!bounded) {
            return;
        }
        boolean exists = certificate.assumptions().stream().allMatch(facts::isInParameters)
                && (equilibrium == null
                        ? facts.exists(certificate.existence())
                                && certificate.floors().stream()
                                        .allMatch(floor -> facts.assume(floor, certificate::expand))
                        : certificate.conditions().isEmpty() && facts.enclose(equilibrium));
        report.accept(
                equilibrium == null
                        ? "an endemic equilibrium exists"
                        : "an equilibrium lies within rounding of the state, by Krawczyk's test",
                exists);
        if (!exists) {
            return;
        }
        report.accept(
                "no weight is negative, and that of each compartment that can be infected is positive",
                form.names(Indexing.setOf(form.size(), i -> true))
                                .containsAll(certificate.weights().keySet())
                        && IntStream.range(0, form.size())
                                .allMatch(i -> isConstant(weight(i)) && facts.isNonNegative(weight(i)))
                        && form.hosts().stream().allMatch(i -> facts.isPositive(weight(i))));
        report.accept("dV/dt equals the stated sum", derivativeMatches());
        report.accept(
                "no term of that sum is positive in the region",
                certificate.terms().stream().allMatch(this::hasItsSign));
        report.accept(
                "LaSalle: where dV/dt stays 0, these are at equilibrium: " + Names.list(form.names(form.hosts())),
                certificate.terms().stream()
                        .allMatch(term -> !(term instanceof Cap cap)
                                || isStrict(variable(cap.compartment()).pow(-1))));
        BitSet others = Indexing.difference(Indexing.setOf(form.size(), i -> true), form.hosts());
        report.accept(
                "the others (" + Names.list(form.names(others)) + ") then obey a stable linear system",
                form.hosts().stream()
                        .allMatch(host -> form.enterAlike(
                                Lists.filter(form.routes(), route -> route.host() == host && !isFixed(route)))));
    }

    private boolean hasItsForm() {
        return IntStream.range(0, form.size())
                .allMatch(i -> algebra.sum(Lists.map(
                                form.terms(i).entrySet(), term -> term.getKey().times(term.getValue())))
                        .isSameAs(exact.equation(i)));
    }

    private boolean isMetzler() {
        return IntStream.range(0, form.size())
                .allMatch(i -> facts.isNonNegative(form.inflow(i))
                        && IntStream.range(0, form.size())
                                .allMatch(j -> i == j
                                        ? facts.isDefined(form.linear(i, j))
                                        : facts.isNonNegative(form.linear(i, j))));
    }

    private boolean isSublinear(Route route) {
        return IntStream.range(0, form.size())
                        .filter(i -> i != route.host())
                        .mapToObj(route.gains()::get)
                        .allMatch(gain -> facts.isNonNegative(gain)
                                && facts.isNonNegative(route.loss().minus(gain)))
                && (route.damping().equals(algebra.one()) || saturates(route));
    }

    /** Returns whether the damping h is a function of the exposure L that does not rise, and L h does not fall. */
    private boolean saturates(Route route) {
        Ratio damping = route.damping();
        Ratio exposure = form.exposure(route.host(), damping);
        Ratio slope = damping.derivative(route.source());
        return facts.isPositive(damping)
                && facts.isNonNegative(slope.negate())
                && facts.isNonNegative(exposure.times(damping).derivative(route.source()))
                && IntStream.range(0, form.size())
                        .allMatch(j -> damping.derivative(j)
                                .times(route.loss())
                                .isSameAs(slope.times(exposure.derivative(j))));
    }

    private List<Route> routes(Saturation term) {
        return form.sharing(exact.structure().vocabulary().requireCompartment(term.host()), exact.of(term.damping()));
    }

    /** Returns whether all that a route's force depends on is at its equilibrium value where dV/dt is zero. */
    private boolean isFixed(Route route) {
        return exact.compartmentsIn(route.response()).stream().allMatch(i -> isStrict(algebra.variable(i)));
    }

    /** Collects dV/dt plus the stated sum by G of each monomial. All must cancel. */
    private boolean derivativeMatches() {
        Map<Ratio, Ratio> total = new HashMap<>();
        for (int i = 0; i < form.size(); i++) {
            Ratio x = algebra.variable(i);
            Ratio weight = weight(i);
            form.terms(i).forEach((monomial, coefficient) -> {
                total.merge(monomial, weight.times(coefficient), Ratio::plus);
                total.merge(
                        monomial.dividedBy(x),
                        weight.times(coefficient).times(facts.star(x)).negate(),
                        Ratio::plus);
            });
        }
        for (Term term : certificate.terms()) {
            Ratio k = coefficient(term);
            if (term instanceof Gap gap) {
                total.merge(exact.of(gap.monomial()), k, Ratio::plus);
            } else if (term instanceof Saturation saturation) {
                for (Route route : routes(saturation)) {
                    Ratio part = k.times(route.loss());
                    total.merge(algebra.variable(route.source()), part.times(facts.star(route.damping())), Ratio::plus);
                    total.merge(route.response(), part.negate(), Ratio::plus);
                }
            } else if (term instanceof Cap cap) {
                Ratio x = variable(cap.compartment());
                if (!facts.isPositive(facts.star(x))) {
                    return false;
                }
                total.merge(
                        x.pow(-1),
                        k.times(algebra.of(Rationals.decimal(cap.ratio()))).times(facts.star(x)),
                        Ratio::plus);
                total.merge(x, k.dividedBy(facts.star(x)).negate(), Ratio::plus);
            }
        }
        for (Map.Entry<Expression, Map<String, Expression>> balance :
                certificate.balances().entrySet()) {
            for (Map.Entry<String, Expression> entry : balance.getValue().entrySet()) {
                Ratio multiple = exact.of(entry.getValue());
                Ratio equation = exact.equation(exact.structure().vocabulary().requireCompartment(entry.getKey()));
                if (!facts.isDefined(multiple)) {
                    return false;
                }
                total.merge(
                        exact.of(balance.getKey()),
                        multiple.times(facts.star(equation)).negate(),
                        Ratio::plus);
            }
        }
        total.remove(algebra.one());
        return total.values().stream().allMatch(Ratio::isZero);
    }

    private boolean hasItsSign(Term term) {
        if (!isConstant(coefficient(term)) || !facts.isNonNegative(coefficient(term))) {
            return false;
        }
        if (term instanceof Saturation saturation) {
            return !routes(saturation).isEmpty();
        }
        return !(term instanceof Cap cap) || isCapped(cap);
    }

    /** For z &le; Z and Z &gt; 1, {@code g(z) <= g(1 / z) g(Z) / g(1 / Z)}. */
    private boolean isCapped(Cap cap) {
        int place = form.names(form.susceptible()).indexOf(cap.compartment());
        if (place < 0 || facts.star(variable(cap.compartment())).isZero()) {
            return false;
        }
        double top = CAP_MARGIN
                * facts.enclose(facts.diseaseFree().get(place).dividedBy(facts.star(variable(cap.compartment()))))
                        .high();
        Enclosure z = new Enclosure(top, top);
        return top > 1
                && g(z).dividedBy(g(z.reciprocal())).high()
                        < Enclosure.decimal(cap.ratio()).low();
    }

    private static Enclosure g(Enclosure z) {
        return z.minus(Enclosure.ONE).minus(z.log());
    }

    /** Returns whether G of a monomial has a positive coefficient, so that it is at its equilibrium value. */
    private boolean isStrict(Ratio monomial) {
        return certificate.terms().stream()
                .anyMatch(term -> term instanceof Gap gap
                        && exact.of(gap.monomial()).equals(monomial)
                        && facts.isPositive(coefficient(term)));
    }

    private boolean isConstant(Ratio value) {
        return exact.compartmentsIn(value).isEmpty();
    }

    private Ratio weight(int compartment) {
        return exact.of(certificate.weights().getOrDefault(form.name(compartment), Expression.ZERO));
    }

    private Ratio coefficient(Term term) {
        return exact.of(certificate.expand(term.coefficient()));
    }

    private Ratio variable(String compartment) {
        return algebra.variable(exact.structure().vocabulary().requireCompartment(compartment));
    }
}
