package org.tbdynamics.stability;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.RoundingScale;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.TotalDerivative;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;

/** A function that a user proposes as a Lyapunov function. It can be refuted here, but not proved. Immutable. */
public final class Candidate {
    private static final String STAR = "_star";
    private static final int SAMPLES = 20_000;

    /** A derivative this small relative to its terms may be rounding error. */
    private static final double GROWTH_TOLERANCE = 1e-9;

    private final ReducedModel reduced;
    private final Model model;
    private final Expression function;
    private final Expression derivative;
    private final Lazy<Optional<State>> counterexample;

    Candidate(ReducedModel reduced, Expression written, Equilibria equilibria, Supplier<InvariantRegion> region) {
        this.reduced = reduced;
        this.model = reduced.model();
        ResolvedModel structure = Internals.structure(model);
        Lazy<Optional<Equilibrium>> target = new Lazy<>(() -> equilibria.all().stream()
                .filter(point -> !point.isClassified() || point.kind() != Equilibrium.Kind.EXTINCT)
                .filter(point -> !point.isInProportions())
                .reduce((first, second) -> second));
        Map<String, Expression> starred = new HashMap<>();
        written.names().stream()
                .filter(name -> name.endsWith(STAR) && !structure.vocabulary().knows(name))
                .forEach(name -> {
                    Equilibrium point = target.get().orElseThrow(() -> noEquilibriumFor(name, equilibria));
                    starred.put(name, Expression.of(point.value(name.substring(0, name.length() - STAR.length()))));
                });
        this.function = structure.require(written.substitute(starred));
        if (Formula.of(structure, function).onTime()
                || !Formula.of(structure, function).onState()) {
            throw new TbDynamicsException("a Lyapunov function must depend on the compartments, and not on the time");
        }
        this.derivative = TotalDerivative.alongFlow(structure, function);
        this.counterexample = new Lazy<>(() -> search(new RegionSampler(
                region.get(),
                reduced.project(target.get()
                        .map(Equilibrium::state)
                        .orElse(reduced.whole().initialState())))));
    }

    private static TbDynamicsException noEquilibriumFor(String name, Equilibria equilibria) {
        boolean changesSize = equilibria.all().stream().anyMatch(Equilibrium::isInProportions);
        return Exceptions.notApplicable("no equilibrium was found for '" + name + "' to stand for"
                + (changesSize ? ", since the population changes size and only its proportions settle" : ""));
    }

    /** Returns the function, with numbers for the values at the equilibrium. */
    public Expression function() {
        return function;
    }

    /** Returns its exact derivative along the flow. */
    public Expression derivative() {
        return derivative;
    }

    /**
     * Returns a state in the invariant region at which the function increases, if a random search finds one.
     *
     * @throws TbDynamicsException if the derivative is NaN at every state tried
     */
    public Optional<State> counterexample() {
        return counterexample.get();
    }

    @Override
    public String toString() {
        return "V = " + MathText.rounded(function) + "\ndV/dt = " + MathText.rounded(derivative) + "\n"
                + counterexample()
                        .map(state -> "dV/dt is " + Numbers.brief(state.value(derivative)) + " at " + state)
                        .orElse("no counterexample was found, which is not a proof");
    }

    /** Random search: samples the whole region, then the surroundings of the best state so far at twelve scales. */
    private Optional<State> search(RegionSampler sampler) {
        Lowering lowering = new Lowering(Internals.structure(model));
        int node = lowering.lower(derivative);
        Evaluator both = Program.compile(lowering.graph(), node, RoundingScale.of(lowering.graph(), node)[0])
                .bind(Internals.parameters(model));
        double[] best = null;
        double highest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < 2 * SAMPLES; i++) {
            double[] state = i < SAMPLES || best == null ? sampler.next() : sampler.near(best, Math.pow(0.5, i % 12));
            double[] values = both.evaluate(0, state);
            if (values[0] / values[1] > highest) {
                highest = values[0] / values[1];
                best = state;
            }
        }
        if (best == null) {
            throw Exceptions.numericalFailure("the derivative of the function is not a number at any state tried");
        }
        return highest > GROWTH_TOLERANCE ? Optional.of(reduced.padded(best)) : Optional.empty();
    }
}
