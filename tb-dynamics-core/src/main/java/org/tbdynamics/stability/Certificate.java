package org.tbdynamics.stability;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.stability.certificate.LyapunovFunction;
import org.tbdynamics.internal.stability.check.Checker;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;

/**
 * A Lyapunov function V for an equilibrium, with dV/dt as a sum of terms that are not positive. It is a weighted sum of
 * x* g(x / x*), where g(m) = m - 1 - ln m, over compartments that are occupied at the equilibrium, and of x over those
 * that are empty. Immutable.
 */
public final class Certificate {
    private final ReducedModel reduced;
    private final Equilibrium equilibrium;
    private final LyapunovFunction lyapunov;
    private final CertificatePrinter notation;

    Certificate(ReducedModel reduced, Equilibrium equilibrium, LyapunovFunction lyapunov) {
        this.reduced = reduced;
        this.equilibrium = equilibrium;
        this.lyapunov = lyapunov;
        this.notation = new CertificatePrinter(reduced.model().state(0, reduced.project(equilibrium.state())));
    }

    /** Returns the equilibrium. */
    public Equilibrium equilibrium() {
        return equilibrium;
    }

    /** Returns the weight of each compartment in V, and of any sum of compartments that has a term of its own. */
    public Map<String, Double> weights() {
        Map<String, Double> weights = new LinkedHashMap<>();
        lyapunov.weights().forEach((form, weight) -> weights.put(name(form), weight));
        return Collections.unmodifiableMap(weights);
    }

    /** Returns V, at full precision. */
    public Expression function() {
        return CertificatePrinter.exact(functionParts());
    }

    /** Returns dV/dt as a sum of terms that are not positive in the region, at full precision. */
    public Expression derivative() {
        return CertificatePrinter.exact(derivativeParts());
    }

    /** Verifies the whole proof from the model, with none of the code that searched for it. */
    public List<Hypothesis> check() {
        List<Hypothesis> hypotheses = new ArrayList<>();
        new Checker(reduced.model(), reduced.project(equilibrium.state()), equilibrium.jacobian(), lyapunov)
                .check(equilibrium.residual(), (statement, holds) -> hypotheses.add(new Hypothesis(statement, holds)));
        return List.copyOf(hypotheses);
    }

    /** Returns whether every hypothesis of {@link #check} holds. */
    public boolean isValid() {
        return check().stream().allMatch(Hypothesis::holds);
    }

    /**
     * Returns a certificate with another weight and the same stated derivative, to put the checker to the test.
     *
     * @throws TbDynamicsException if the name is not one of {@link #weights}, or the weight is not finite
     */
    public Certificate withWeight(String name, double weight) {
        Require.finite("a weight", weight);
        Require.indexOf("weight", name, List.copyOf(weights().keySet()));
        Map<AffineForm, Double> changed = new LinkedHashMap<>(lyapunov.weights());
        changed.replaceAll((form, old) -> name(form).equals(name) ? weight : old);
        return new Certificate(reduced, equilibrium, new LyapunovFunction(changed, lyapunov.terms()));
    }

    /** Returns V and its derivative to six digits, in an amsmath {@code aligned} environment. */
    public String toLatex() {
        return "\\begin{aligned}\nV ={} & " + sum(functionParts(), true, " \\\\\n & ") + " \\\\\n\\dot V ={} & "
                + sum(derivativeParts(), true, " \\\\\n & ") + (usesG() ? " \\\\\ng(m) ={} & m - 1 - \\ln m" : "")
                + "\n\\end{aligned}";
    }

    /** Returns V and its derivative to six digits, one term on each line. */
    @Override
    public String toString() {
        return "V = " + sum(functionParts(), false, "\n  ") + "\ndV/dt = " + sum(derivativeParts(), false, "\n        ")
                + (usesG() ? "\nwhere g(m) = m - 1 - ln m" : "");
    }

    private List<List<CertificatePrinter.Piece>> functionParts() {
        return Lists.map(lyapunov.weights().entrySet(), weight -> notation.weight(weight.getKey(), weight.getValue()));
    }

    private List<List<CertificatePrinter.Piece>> derivativeParts() {
        return lyapunov.terms().stream().map(notation::term).toList();
    }

    private boolean usesG() {
        return functionParts().stream().anyMatch(group -> group.get(0).volterra());
    }

    private String name(AffineForm form) {
        return form.toExpression(reduced.model().compartments()).toString();
    }

    private static String sum(List<List<CertificatePrinter.Piece>> groups, boolean latex, String between) {
        return String.join(between, CertificatePrinter.lines(groups, latex)).replaceFirst("^\\+ ", "");
    }
}
