package org.tbdynamics.internal.stability.method;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.TransmissionForm;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Existence;
import org.tbdynamics.internal.stability.check.VolterraChecker;
import org.tbdynamics.internal.stability.proof.Lyapunov;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.proof.Step;

/**
 * A Volterra function whose weights are formulas, for all parameters or at given values.
 *
 * @param unit at given values, the weight that is shown as 1
 */
record VolterraProof(
        Problem problem,
        VolterraCertificate certificate,
        List<Expression> region,
        double unit,
        Lyapunov shown,
        List<Step> steps,
        Map<String, Expression> definitions,
        String qualifier)
        implements Proof {
    /** The work allowed for one check, or for writing one proof out. */
    static final long WORK = 2_000_000;

    static VolterraProof of(Problem problem, VolterraCertificate certificate, List<Expression> region) {
        return of(problem, certificate, region, VolterraNotation.unit(problem, certificate));
    }

    private static VolterraProof of(
            Problem problem, VolterraCertificate certificate, List<Expression> region, double unit) {
        TransmissionForm form = new TransmissionForm(exact(problem, new Budget(WORK)));
        VolterraNotation notation = new VolterraNotation(problem, form, certificate, unit);
        VolterraArgument argument = new VolterraArgument(form, certificate, notation);
        Map<String, Expression> definitions = new LinkedHashMap<>();
        argument.reproductionNumber().ifPresent(formula -> definitions.put("R0", formula));
        definitions.putAll(certificate.definitions());
        return new VolterraProof(
                problem,
                certificate,
                region,
                unit,
                notation.lyapunov(),
                argument.steps(),
                definitions,
                argument.qualifier());
    }

    static void check(
            Problem problem, VolterraCertificate certificate, Budget budget, BiConsumer<String, Boolean> report) {
        new VolterraChecker(exact(problem, budget), certificate)
                .check(problem.forAllParameters() ? null : problem.equilibrium().state(), report);
    }

    @Override
    public void check(BiConsumer<String, Boolean> report) {
        check(problem, certificate, new Budget(WORK), report);
    }

    @Override
    public Arithmetic arithmetic() {
        return problem.forAllParameters() ? Arithmetic.EXACT : Arithmetic.OUTWARD_ROUNDED;
    }

    @Override
    public Optional<Lyapunov> lyapunov() {
        return Optional.of(shown);
    }

    /** A weight is shown rounded, so the number that is shown stands for the exact one. */
    @Override
    public Proof withWeight(String name, double weight) {
        return Expression.of(weight).equals(shown.weights().get(name))
                ? this
                : of(
                        problem,
                        certificate.withWeight(name, Expression.of(weight).times(Expression.of(unit))),
                        region,
                        unit);
    }

    @Override
    public Threshold threshold() {
        Existence existence = certificate.existence();
        return existence == Existence.THRESHOLD || existence == Existence.EITHER ? Threshold.ABOVE_ONE : Threshold.NONE;
    }

    @Override
    public List<Expression> conditions() {
        return certificate.conditions();
    }

    private static ExactModel exact(Problem problem, Budget budget) {
        return problem.forAllParameters()
                ? ExactModel.forAllParameters(problem.model(), budget)
                : ExactModel.atValues(problem.model(), budget);
    }
}
