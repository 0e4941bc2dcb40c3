package org.tbdynamics.stability;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.proof.LineBreaks;
import org.tbdynamics.internal.stability.proof.Lyapunov;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.util.Require;

/**
 * A Lyapunov function V for an equilibrium at given parameter values, with dV/dt, or a bound on it, as a sum of terms
 * that are not positive. Most are a weighted sum of x* g(x / x*), where g(m) = m - 1 - ln m, over compartments that are
 * occupied at the equilibrium, and of x over those that are empty. If V has quadratic terms, dV/dt is negative only as
 * a whole. Immutable.
 */
public final class Certificate {
    private final Equilibrium equilibrium;
    private final Proof proof;
    private final Lyapunov lyapunov;

    Certificate(Equilibrium equilibrium, Proof proof) {
        this(equilibrium, proof, proof.lyapunov().orElseThrow());
    }

    Certificate(Equilibrium equilibrium, Proof proof, Lyapunov lyapunov) {
        this.equilibrium = equilibrium;
        this.proof = proof;
        this.lyapunov = lyapunov;
    }

    /** Returns the equilibrium. */
    public Equilibrium equilibrium() {
        return equilibrium;
    }

    /** Returns the weight of each compartment in V, and of any sum of compartments that has a term of its own. */
    public Map<String, Double> weights() {
        Map<String, Double> weights = new LinkedHashMap<>();
        lyapunov.weights().forEach((name, weight) -> weights.put(name, weight.evaluate(Map.of())));
        return Collections.unmodifiableMap(weights);
    }

    /** Returns V, at full precision. */
    public Expression function() {
        return lyapunov.function();
    }

    /**
     * Returns dV/dt as a sum of terms that are not positive in the region, at full precision. Where {@link #toString}
     * has an inequality, this is the upper bound. If V has quadratic terms, only the whole sum has that sign.
     */
    public Expression derivative() {
        return lyapunov.derivative();
    }

    /** Verifies the whole proof from the model, with none of the code that searched for it. */
    public List<Hypothesis> check() {
        return Finding.check(proof);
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
        return new Certificate(equilibrium, proof.withWeight(name, weight));
    }

    /** Returns V and its derivative to six digits, in an amsmath {@code aligned} environment. */
    public String toLatex() {
        return lyapunov.display().stream()
                .map(formula -> LineBreaks.of(formula.latex()))
                .map(row -> row.left() + " " + row.relation() + "{} & "
                        + String.join(row.left().endsWith("V") ? " \\\\\n & " : " ", row.terms()))
                .collect(Collectors.joining(" \\\\\n", "\\begin{aligned}\n", "\n\\end{aligned}"));
    }

    /** Returns V and its derivative to six digits. */
    @Override
    public String toString() {
        return lyapunov.display().stream().map(MathText::text).collect(Collectors.joining("\n"));
    }
}
