package org.tbdynamics.stability;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.stability.certificate.LimitSystem;
import org.tbdynamics.internal.stability.certificate.LimitSystem.Group;
import org.tbdynamics.internal.stability.check.LimitSystemChecker;
import org.tbdynamics.internal.stability.proof.Lyapunov;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.proof.ProofMethod;
import org.tbdynamics.internal.stability.proof.Step;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.NamedMatrix;

/**
 * A proof about a limit system, carried over to the model. If the population is constant, the two have the same
 * solutions. If it tends to a constant, a limit set of the model is a compact, invariant and chain transitive set of
 * the limit system, and so is the stable equilibrium as soon as it has one point that the equilibrium attracts.
 *
 * @param needed the compartments that must be positive at such a point
 * @param persistence the proof that a limit set has a point with infection, if that is needed
 */
record TransferredProof(
        Problem problem,
        LimitSystem system,
        Proof inner,
        BitSet needed,
        @Nullable Proof persistence) implements Proof {
    /**
     * Returns a method that applies another to the limit system.
     *
     * @param persists the finding on the model's persistence, or null if the equilibrium attracts every solution
     */
    static ProofMethod through(LimitSystem system, ProofMethod method, @Nullable Supplier<Finding> persists) {
        return problem -> {
            Problem.Point point = problem.point();
            Proof inner = method.prove(new Problem(
                    system.limit(),
                    problem.forAllParameters(),
                    point == null ? null : linearise(system.limit(), point)));
            if ((inner.scope().isPresent() && (problem.forAllParameters() || !system.constant()))
                    || (!inner.qualifier().isEmpty() && !system.constant())) {
                throw Exceptions.notApplicable("the proof for the limit system may not cover a whole limit set");
            }
            BitSet needed = Indexing.setOf(
                    problem.model().compartments().size(),
                    i -> persists != null && !system.constant() && (point == null || point.state()[i] > 0));
            TransferredProof direct = new TransferredProof(problem, system, inner, needed, null);
            if (persists == null || needed.isEmpty() || direct.fills(direct.checker(), new BitSet())) {
                return direct;
            }
            Finding lemma = persists.get();
            return new TransferredProof(
                    problem,
                    system,
                    inner,
                    needed,
                    lemma.argument()
                            .orElseThrow(() -> Exceptions.notApplicable(
                                    "passing from the limit system to the model needs persistence, but "
                                            + lemma.reason())));
        };
    }

    private static Problem.Point linearise(Model limit, Problem.Point point) {
        double[] state = point.state();
        ConservationLaws laws = LogNewtonSolver.lawsOf(limit).preferring(state);
        LogNewtonSolver balance = new LogNewtonSolver(limit, laws);
        int[] free = Indexing.where(state.length, i -> laws.of(i) == null);
        CsrMatrix jacobian = balance.jacobian(state);
        List<String> names = Indexing.gather(limit.compartments(), free);
        return new Problem.Point(
                state,
                NamedMatrix.of(names, names, laws.eliminatedFrom(jacobian, free)),
                Math.max(point.residual(), balance.residual(state)));
    }

    @Override
    public Arithmetic arithmetic() {
        return parts().map(Proof::arithmetic).max(Arithmetic::compareTo).orElseThrow();
    }

    @Override
    public void check(BiConsumer<String, Boolean> report) {
        LimitSystemChecker checker = checker();
        checker.check(report);
        inner.check(report);
        if (persistence == null) {
            if (!needed.isEmpty()) {
                report.accept("no compartment is empty on a limit set", fills(checker, new BitSet()));
            }
            return;
        }
        report.accept(
                "the infection persists uniformly",
                LimitSystemChecker.zeros(persistence.conditions()).equals(LimitSystemChecker.zeros(inner.conditions()))
                        && Finding.check(persistence).stream().allMatch(Hypothesis::holds));
        BitSet infected =
                InfectedSubsystem.of(Internals.structure(problem.model())).infected();
        report.accept(
                "where a limit set has infection, it is positive wherever the equilibrium is",
                infected.intersects(needed)
                        && infected.stream().allMatch(j -> fills(checker, Indexing.setOf(j + 1, i -> i == j))));
    }

    @Override
    public List<Step> steps() {
        List<String> names = problem.model().compartments();
        List<Expression> changes = checker().changes();
        List<MathText> totals = Lists.map(
                system.groups(), group -> MathText.of("{} = {}", Expression.named(group.name()), group.total(names)));
        List<MathText> rates = Lists.tabulate(
                changes.size(),
                j -> MathText.of(
                        "{}' = {}", Expression.named(system.groups().get(j).name()), MathText.brief(changes.get(j))));
        List<Step> steps = new ArrayList<>();
        steps.add(Step.of("Let {}. Adding up the equations gives", MathText.list(totals))
                .show(rates));
        steps.add((system.constant()
                        ? Step.of("So {} for all time, and the solution also solves the reduced system", sizes(true))
                        : Step.of(
                                "This is a linear system in which everyone dies at a positive rate, so every solution"
                                        + " is bounded, and its limit set lies where {}. The rates are Lipschitz near"
                                        + " that set, so it is compact, invariant and chain transitive. On it the model"
                                        + " agrees with the limit system",
                                sizes(true)))
                .show(Passage.equations(system.limit(), false)));
        steps.add(Step.of("We prove the statement for this system{}.", system.constant() ? "" : " first"));
        steps.addAll(inner.steps());
        if (!system.constant()) {
            steps.addAll(wayBack());
        }
        return steps;
    }

    private List<Step> wayBack() {
        List<Step> steps = new ArrayList<>();
        String filled = "On an invariant set a compartment can be empty only where its derivative is zero, so by the"
                + " equations, one after another, ";
        MathText positive = MathText.of(
                "{} > 0",
                MathText.list(Lists.map(
                        Internals.structure(problem.model()).vocabulary().compartments(needed),
                        name -> MathText.of(Expression.named(name)))));
        if (persistence != null) {
            steps.add(Step.of("We return to the model, and show that the infection persists in it."));
            steps.addAll(persistence.steps());
            steps.add(Step.of(
                    "So the limit set of a positive solution has a point with infection. {}{} there.",
                    filled,
                    positive));
        } else if (!needed.isEmpty()) {
            steps.add(Step.of(
                    "We return to the model, and take any point of a limit set. {}{} there.", filled, positive));
        }
        steps.add(Step.of(
                "{} tends to the equilibrium, which is therefore in the limit set. A chain transitive set cannot hold"
                        + " an asymptotically stable equilibrium and any other point, so the solution of the model"
                        + " tends to the equilibrium.",
                needed.isEmpty()
                        ? "We return to the model. The orbit of any point of a limit set"
                        : "The orbit of that point"));
        return steps;
    }

    @Override
    public Optional<Lyapunov> lyapunov() {
        MathText where = sizes(true);
        return inner.lyapunov()
                .map(function -> new Lyapunov(
                        function.weights(),
                        function.function(),
                        function.derivative(),
                        Lists.append(
                                function.display(),
                                new MathText("on the limit set, where " + where.text(), where.latex()))));
    }

    @Override
    public Proof withWeight(String name, double weight) {
        return new TransferredProof(problem, system, inner.withWeight(name, weight), needed, persistence);
    }

    /** The bounds of the limit system are invariant for the model only together with the sizes. */
    @Override
    public List<Expression> region() {
        List<String> names = problem.model().compartments();
        Stream<Expression> sizes = system.groups().stream().flatMap(group -> {
            Expression total = problem.model().definitions().containsKey(group.name())
                    ? Expression.named(group.name())
                    : group.total(names);
            Expression size = problem.forAllParameters()
                    ? group.size()
                    : Expression.of(group.size().evaluate(Map.of()));
            return Stream.of(Operator.GREATER_OR_EQUAL, Operator.LESS_OR_EQUAL)
                    .map(bound -> Expression.of(bound, List.of(total, size)));
        });
        Map<String, Expression> distinct = new LinkedHashMap<>();
        Stream.concat(sizes, inner.region().stream())
                .forEach(bound -> distinct.putIfAbsent(MathText.brief(bound).text(), bound));
        return List.copyOf(distinct.values());
    }

    @Override
    public Threshold threshold() {
        return inner.threshold() != Threshold.NONE || persistence == null ? inner.threshold() : persistence.threshold();
    }

    @Override
    public List<Expression> conditions() {
        return Stream.concat(system.conditions().stream(), parts().flatMap(part -> part.conditions().stream()))
                .distinct()
                .toList();
    }

    @Override
    public Map<String, Expression> definitions() {
        Map<String, Expression> definitions = new LinkedHashMap<>();
        for (Group group : system.groups()) {
            if (!group.isFree()
                    && Stream.concat(inner.definitions().values().stream(), inner.conditions().stream())
                            .anyMatch(formula -> formula.names().contains(group.symbol()))) {
                definitions.put(group.symbol(), group.size());
            }
        }
        definitions.putAll(inner.definitions());
        if (persistence != null
                && (inner.threshold() == Threshold.NONE
                        || !persistence.conditions().isEmpty())) {
            persistence.definitions().forEach(definitions::putIfAbsent);
        }
        return definitions;
    }

    @Override
    public String qualifier() {
        return inner.qualifier();
    }

    @Override
    public Optional<String> scope() {
        return system.groups().get(0).isFree()
                ? Optional.of("for a population of any constant, positive size " + sizes(false))
                : Optional.empty();
    }

    private MathText sizes(boolean withValues) {
        return MathText.list(Lists.map(system.groups(), group -> size(group, withValues)));
    }

    private static MathText size(Group group, boolean withValue) {
        MathText named = MathText.of("{} = {}", Expression.named(group.name()), Expression.named(group.symbol()));
        return withValue && !group.isFree() ? MathText.of("{} = {}", named, MathText.brief(group.size())) : named;
    }

    private Stream<Proof> parts() {
        return Stream.concat(Stream.of(inner), Stream.ofNullable(persistence));
    }

    private LimitSystemChecker checker() {
        return new LimitSystemChecker(problem.model(), system, problem.forAllParameters(), conditions());
    }

    private boolean fills(LimitSystemChecker checker, BitSet occupied) {
        return Indexing.difference(needed, checker.filledBy(occupied)).isEmpty();
    }
}
