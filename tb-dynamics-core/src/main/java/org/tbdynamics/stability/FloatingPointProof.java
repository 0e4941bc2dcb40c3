package org.tbdynamics.stability;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;
import org.tbdynamics.internal.stability.certificate.LyapunovFunction;
import org.tbdynamics.internal.stability.check.Checker;
import org.tbdynamics.internal.stability.check.ComparisonBounds;
import org.tbdynamics.internal.stability.check.RateProperties;
import org.tbdynamics.internal.stability.proof.CertificatePrinter;
import org.tbdynamics.internal.stability.proof.Lyapunov;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.proof.Step;
import org.tbdynamics.internal.stability.search.LinearSearch;
import org.tbdynamics.internal.stability.search.MonomialExpansion;
import org.tbdynamics.internal.stability.search.NoLyapunovFunctionException;
import org.tbdynamics.internal.stability.search.VolterraSearch;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/** A linear or Volterra function at given values, checked in floating point. */
record FloatingPointProof(Problem problem, InvariantRegion bounds, LyapunovFunction function) implements Proof {
    static Proof linear(Problem problem) {
        RateProperties facts = new RateProperties(problem.model());
        InvariantRegion region = ComparisonBounds.of(facts);
        BitSet infected =
                InfectedSubsystem.of(Internals.structure(problem.model())).infected();
        return new FloatingPointProof(
                problem,
                region,
                LinearSearch.find(
                        expansion(problem.model(), facts), problem.equilibrium().state(), infected, region));
    }

    /** Returns the plainest function that passes its check, or else the last one found. */
    static Proof volterra(Problem problem) {
        RateProperties facts = new RateProperties(problem.model());
        InvariantRegion region = ComparisonBounds.of(facts);
        BitSet infectious =
                CompartmentRoles.of(Internals.structure(problem.model())).infectious();
        double[] state = problem.equilibrium().state();
        Proof found = null;
        NoLyapunovFunctionException failure = null;
        for (VolterraSearch.Level level : VolterraSearch.Level.values()) {
            try {
                found = new FloatingPointProof(
                        problem,
                        region,
                        VolterraSearch.find(expansion(problem.model(), facts), state, infectious, region, level));
                if (Finding.check(found).stream().allMatch(Hypothesis::holds)) {
                    break;
                }
            } catch (NoLyapunovFunctionException e) {
                failure = e;
            }
        }
        if (found == null) {
            throw Objects.requireNonNull(failure);
        }
        return found;
    }

    @Override
    public Arithmetic arithmetic() {
        return Arithmetic.FLOATING_POINT;
    }

    @Override
    public void check(BiConsumer<String, Boolean> report) {
        Problem.Point point = problem.equilibrium();
        new Checker(problem.model(), point.state(), point.jacobian(), function).check(point.residual(), report);
    }

    @Override
    public List<Step> steps() {
        return List.of(
                Step.of("Every solution is bounded, and tends to the positively invariant region")
                        .show(Lists.map(region(), MathText::brief)),
                Step.of("Differentiating the function {} along a solution gives", MathText.of("V"))
                        .show(lyapunov().orElseThrow().display()),
                Step.of(
                        "No term of {} is positive in the region, and the largest invariant set on which all vanish is"
                                + " the equilibrium. LaSalle's invariance principle gives the result.",
                        MathText.of("dV/dt")));
    }

    @Override
    public Optional<Lyapunov> lyapunov() {
        return Optional.of(CertificatePrinter.describe(
                problem.model().compartments(), problem.equilibrium().state(), function));
    }

    @Override
    public Proof withWeight(String name, double weight) {
        Map<AffineForm, Double> changed = new LinkedHashMap<>(function.weights());
        changed.replaceAll((form, old) ->
                form.toExpression(problem.model().compartments()).toString().equals(name) ? weight : old);
        return new FloatingPointProof(problem, bounds, new LyapunovFunction(changed, function.terms()));
    }

    @Override
    public List<Expression> region() {
        return GlobalAttractivity.bounds(problem.model(), bounds);
    }

    private static MonomialExpansion expansion(Model model, RateProperties facts) {
        return new MonomialExpansion(Internals.structure(model), facts.rates());
    }
}
