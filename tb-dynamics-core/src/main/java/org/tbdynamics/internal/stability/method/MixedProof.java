package org.tbdynamics.internal.stability.method;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.stability.certificate.EndemicCore;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.MixedFunction;
import org.tbdynamics.internal.stability.check.MixedChecker;
import org.tbdynamics.internal.stability.proof.Lyapunov;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.proof.Step;
import org.tbdynamics.internal.stability.search.CoreSearch;
import org.tbdynamics.internal.stability.search.MixedSearch;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;

/** An endemic equilibrium at given values, by a Volterra function with quadratic terms that is checked on boxes. */
public final class MixedProof implements Proof {
    private static final long WORK = 2_000_000;
    private static final int MAX_COMPARTMENTS = 12;
    private static final int MAX_MEMBERS = 6;

    private static final int MAX_ATTEMPTS = 5;

    /** The operations on Taylor models that all attempts together may take: a few seconds' worth. */
    private static final long BOX_WORK = 7_000_000;

    private final Problem problem;
    private final MixedFunction function;

    /** The checker is deterministic and costly, so it runs once for each function. */
    private final MixedChecker.Outcome outcome;

    private MixedProof(Problem problem, MixedFunction function, long budget) {
        this.problem = problem;
        this.function = function;
        this.outcome = MixedChecker.check(problem.model(), problem.equilibrium().state(), function, budget);
    }

    /** Searches for a function, and again if the checker finds a state at which it rises. */
    public static MixedProof find(Problem problem) {
        Model model = problem.model();
        double[] state = problem.equilibrium().state();
        String limit = "a function with quadratic terms takes up to " + MAX_MEMBERS + " interacting compartments";
        if (state.length > MAX_COMPARTMENTS) {
            throw Exceptions.notApplicable(limit);
        }
        ExactModel exact = ExactModel.atValues(model, new Budget(WORK));
        EndemicCore core = CoreSearch.find(exact, Internals.start(model));
        if (core.members().size() > MAX_MEMBERS || core.members().size() < (core.closed() ? 2 : 1)) {
            throw Exceptions.notApplicable(limit);
        }
        if (!core.members().stream().allMatch(i -> state[i] > 0)) {
            throw Exceptions.notApplicable("a function with quadratic terms needs every compartment to be occupied");
        }
        MixedSearch search = new MixedSearch(
                model, core, state, InfectedSubsystem.of(exact.structure()).infected());
        long left = BOX_WORK;
        List<Double> witness = List.of();
        for (int attempt = 1; ; attempt++) {
            MixedProof proof = new MixedProof(problem, search.find(), left);
            Map<String, Boolean> hypotheses = proof.outcome.hypotheses();
            List<String> failed = Lists.filter(hypotheses.keySet(), key -> Boolean.FALSE.equals(hypotheses.get(key)));
            if (failed.isEmpty()) {
                return proof;
            }
            List<Double> next = proof.outcome.witness();
            if (next.isEmpty() || next.equals(witness) || attempt == MAX_ATTEMPTS) {
                throw Exceptions.notApplicable(
                        "of a function with quadratic terms it could not be shown, within the budget, that "
                                + failed.get(0));
            }
            witness = next;
            search.avoid(witness);
            left -= proof.outcome.work();
        }
    }

    /** Returns the certificate. */
    public MixedFunction function() {
        return function;
    }

    @Override
    public Arithmetic arithmetic() {
        return Arithmetic.OUTWARD_ROUNDED;
    }

    @Override
    public void check(BiConsumer<String, Boolean> report) {
        outcome.hypotheses().forEach(report);
    }

    @Override
    public List<Step> steps() {
        EndemicCore core = function.core();
        Letters letters = Letters.of(problem.model(), "V", "g", "m", "u");
        List<Step> steps = new ArrayList<>();
        if (!core.followers().isEmpty()) {
            steps.add(Step.of(
                    "The equations of {} read no other compartment, so we begin with them.", names(core.members())));
        }
        steps.add(regionStep());
        steps.add(Step.of("Krawczyk's test, in interval arithmetic, encloses an equilibrium. To six digits it is")
                .show(
                        "{}",
                        MathText.list(Lists.tabulate(
                                size(), i -> MathText.of("{} = {}", Expression.named(name(i) + "_star"), star(i))))));
        steps.add(Step.of("With the exact equilibrium in each ratio, and with these coefficients exactly, let")
                .show(display(letters, true)));
        steps.add(Step.of(
                "Let {} be the vector of those ratios less one. By the mean value theorem {} is a quadratic form in {},"
                        + " whose matrix depends on the state. On the box where no entry exceeds {} in size,"
                        + " elimination in interval arithmetic shows that it is negative definite and that the Hessian"
                        + " of {} is positive definite{}. So the equilibrium is asymptotically stable.",
                letters.math("u"),
                letters.rate(),
                letters.math("u"),
                outcome.radius(),
                letters.math("V"),
                core.closed() ? ", in the directions that keep the total" : ""));
        steps.add(Step.of(
                "The rest of the region is covered by at most {} boxes, on each of which a Taylor model with outward"
                        + " rounding gives {} a negative upper bound at the positive states. This step is a"
                        + " computation. As {} is bounded below in the region, a positive solution cannot stay away"
                        + " from the equilibrium, and so tends to it.",
                outcome.boxes(),
                letters.rate(),
                letters.math("V")));
        if (!core.followers().isEmpty()) {
            steps.add(Step.of(
                    "What remains ({}) obeys, one compartment after another, a linear equation with a constant rate of"
                            + " loss and an input that converges, and so converges too.",
                    names(core.followers())));
        }
        return steps;
    }

    private Step regionStep() {
        EndemicCore core = function.core();
        List<MathText> bounds = new ArrayList<>();
        if (!core.closed()) {
            bounds.add(pull(total(), "<=", core.most()));
            if (core.least().limit().signum() > 0) {
                bounds.add(pull(total(), ">=", core.least()));
            }
        }
        List<Integer> stores = stores();
        for (int i = 0; i < stores.size(); i++) {
            bounds.add(pull(variable(stores.get(i)), "<=", core.reservoirs().get(i)));
        }
        MathText region = MathText.list(Lists.map(region(), MathText::of));
        return bounds.isEmpty()
                ? Step.of("A positive solution stays positive, and in the region {}.", region)
                : Step.of(
                                "A positive solution stays positive. It enters the region {} and stays there, by these"
                                        + " inequalities in turn, whose numbers are rounded:",
                                region)
                        .show(bounds);
    }

    private static MathText pull(Expression value, String relation, EndemicCore.Bound bound) {
        return MathText.of(
                "({})' " + relation + " {} - {} * ({})",
                value,
                Rationals.toDouble(bound.limit().multiply(bound.rate())),
                Rationals.toDouble(bound.rate()),
                value);
    }

    @Override
    public List<Expression> region() {
        EndemicCore core = function.core();
        List<Expression> bounds = new ArrayList<>();
        if (core.least().limit().signum() > 0) {
            BigFraction least =
                    core.closed() ? core.least().limit() : core.least().below();
            bounds.add(compare(total(), Operator.GREATER_OR_EQUAL, least));
        }
        bounds.add(compare(
                total(),
                Operator.LESS_OR_EQUAL,
                core.closed() ? core.most().limit() : core.most().above()));
        List<Integer> stores = stores();
        for (int i = 0; i < stores.size(); i++) {
            bounds.add(compare(
                    variable(stores.get(i)),
                    Operator.LESS_OR_EQUAL,
                    core.reservoirs().get(i).above()));
        }
        return bounds;
    }

    @Override
    public Optional<Lyapunov> lyapunov() {
        Model model = problem.model();
        Map<String, Expression> weights = new LinkedHashMap<>();
        List<Expression> value = new ArrayList<>();
        List<Expression> derivative = new ArrayList<>();
        for (int i = 0; i < size(); i++) {
            Expression weight = Expression.of(function.volterra().get(i));
            weights.put(name(i), weight);
            value.add(weight.times(excess(i).minus(Expression.of(Operator.LOG, List.of(ratio(i))))));
        }
        for (int i = 0; i < size(); i++) {
            for (int j = 0; j <= i; j++) {
                Expression weight = Expression.of(function.quadratic().get(i).get(j));
                weights.put(pair(i, j), weight);
                value.add(weight.times(excess(i)).times(excess(j)));
            }
        }
        Expression sum = Expression.of(Operator.SUM, value);
        Map<String, Expression> values = new LinkedHashMap<>();
        model.parameters().forEach(parameter -> values.put(parameter.name(), Expression.of(parameter.value())));
        model.definitions().forEach((name, definition) -> values.put(name, definition.substitute(values)));
        for (int i = 0; i < size(); i++) {
            derivative.add(sum.derivative(name(i)).times(model.equation(name(i)).substitute(values)));
        }
        List<MathText> display = new ArrayList<>(display(Letters.usual("g", "m"), false));
        display.add(1, new MathText("dV/dt < 0 except at the equilibrium", "\\dot V < 0"));
        return Optional.of(new Lyapunov(weights, sum, Expression.of(Operator.SUM, derivative), List.copyOf(display)));
    }

    @Override
    public Proof withWeight(String name, double weight) {
        return new MixedProof(
                problem,
                new MixedFunction(
                        function.core(),
                        Lists.tabulate(
                                size(),
                                i -> name(i).equals(name)
                                        ? weight
                                        : function.volterra().get(i)),
                        Lists.tabulate(
                                size(),
                                i -> Lists.tabulate(
                                        i + 1,
                                        j -> pair(i, j).equals(name)
                                                ? weight
                                                : function.quadratic().get(i).get(j)))),
                BOX_WORK);
    }

    /** Returns V and g, with the equilibrium as symbols on one line, or as numbers with a line for each term. */
    private List<MathText> display(Letters letters, boolean symbols) {
        List<MathText> ratios = Lists.tabulate(
                size(),
                i -> symbols
                        ? MathText.of(Expression.named(name(i)).dividedBy(Expression.named(name(i) + "_star")))
                        : MathText.brief(ratio(i)));
        List<MathText> terms = new ArrayList<>(Lists.tabulate(
                size(), i -> letters.math("{} * g({})", function.volterra().get(i), ratios.get(i))));
        for (int i = 0; i < size(); i++) {
            for (int j = 0; j <= i; j++) {
                double weight = function.quadratic().get(i).get(j);
                MathText first = MathText.of("{} * ({} - 1)", weight, ratios.get(j));
                terms.add(
                        i == j
                                ? new MathText(first.text() + "^2", first.latex() + "^{2}")
                                : MathText.of("{} * ({} - 1)", first, ratios.get(i)));
            }
        }
        MathText sum = letters.math("V = {}", MathText.sum(terms));
        String lines =
                "V = " + String.join("\n  + ", Lists.map(terms, MathText::text)).replace("+ -", "- ");
        return List.of(
                symbols ? sum : new MathText(lines, sum.latex()),
                letters.raw("where g(m) = m - 1 - ln m", "<g>(<m>) = <m> - 1 - \\ln <m>"));
    }

    private int size() {
        return function.core().members().size();
    }

    private String name(int member) {
        return problem.model().compartments().get(function.core().members().get(member));
    }

    private String pair(int i, int j) {
        return i == j ? name(i) + "^2" : name(j) + " * " + name(i);
    }

    private String names(List<Integer> compartments) {
        return Names.list(Lists.map(compartments, problem.model().compartments()::get));
    }

    private double star(int member) {
        return problem.equilibrium().state()[function.core().members().get(member)];
    }

    private Expression ratio(int member) {
        return Expression.named(name(member)).dividedBy(Expression.of(star(member)));
    }

    private Expression excess(int member) {
        return ratio(member).minus(Expression.ONE);
    }

    private Expression variable(int compartment) {
        return Expression.named(problem.model().compartments().get(compartment));
    }

    private List<Integer> stores() {
        return Lists.filter(
                function.core().members(), Internals.structure(problem.model()).vocabulary()::isReservoir);
    }

    private Expression total() {
        List<Integer> stores = stores();
        return Expression.of(
                Operator.SUM,
                Lists.map(Lists.filter(function.core().members(), i -> !stores.contains(i)), this::variable));
    }

    private static Expression compare(Expression value, Operator relation, BigFraction bound) {
        return Expression.of(relation, List.of(value, Expression.of(Rationals.toDouble(bound))));
    }
}
