package org.tbdynamics.internal.stability.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.stability.certificate.LinearProof;
import org.tbdynamics.internal.stability.certificate.LinearProof.Bound;
import org.tbdynamics.internal.stability.certificate.LinearProof.Comparison;
import org.tbdynamics.internal.stability.certificate.LinearProof.Rest;
import org.tbdynamics.internal.stability.certificate.LinearProof.Stage;
import org.tbdynamics.internal.stability.certificate.ThresholdName;
import org.tbdynamics.internal.stability.check.LinearProofChecker;
import org.tbdynamics.internal.stability.proof.Lyapunov;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.proof.Step;
import org.tbdynamics.internal.stability.search.LinearProofSearch;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;

/** Proofs by linear functions of the state, in exact arithmetic, at given values or for all parameters. */
public final class LinearMethod implements Proof {
    /** How far the exact state may be from the one in floating point, relative to the largest compartment. */
    private static final double STATE_TOLERANCE = 1e-6;

    enum Claim {
        POSITIVITY,
        REGION,
        EXTINCTION,
        EXTINCTION_BELOW_ONE,
        PERSISTENCE;

        boolean isExtinction() {
            return this == EXTINCTION || this == EXTINCTION_BELOW_ONE;
        }
    }

    private final Problem problem;
    private final Claim claim;
    private final LinearProof proof;
    private final LinearProofText text;

    LinearMethod(Problem problem, Claim claim, LinearProof proof) {
        this.problem = problem;
        this.claim = claim;
        this.proof = proof;
        this.text = new LinearProofText(
                proof,
                problem.forAllParameters(),
                Internals.structure(problem.model()).vocabulary());
    }

    /** Proves that no solution goes negative. */
    public static Proof positivity(Problem problem) {
        return new LinearMethod(problem, Claim.POSITIVITY, LinearProofSearch.positivity());
    }

    /** Proves that solutions are bounded. */
    public static Proof invariantRegion(Problem problem) {
        return new LinearMethod(
                problem, Claim.REGION, LinearProofSearch.region(problem.model(), problem.forAllParameters()));
    }

    /** Proves that the disease-free equilibrium attracts every solution. A theorem includes R0 = 1 if it can. */
    public static Proof diseaseFree(Problem problem) {
        LinearProof found = LinearProofSearch.extinction(problem.model(), problem.forAllParameters());
        Proof atMostOne = new LinearMethod(problem, Claim.EXTINCTION, found);
        List<String> failures = new ArrayList<>();
        if (problem.forAllParameters()) {
            new LinearProofChecker(
                            problem.model(),
                            true,
                            found,
                            (what, holds) -> failures.addAll(holds ? List.of() : List.of(what)))
                    .extinction(false);
        }
        return failures.size() == 1 ? new LinearMethod(problem, Claim.EXTINCTION_BELOW_ONE, found) : atMostOne;
    }

    /** Proves that the infection persists uniformly. */
    public static Proof persistence(Problem problem) {
        return new LinearMethod(
                problem, Claim.PERSISTENCE, LinearProofSearch.persistence(problem.model(), problem.forAllParameters()));
    }

    @Override
    public Arithmetic arithmetic() {
        return Arithmetic.EXACT;
    }

    @Override
    public void check(BiConsumer<String, Boolean> report) {
        try {
            LinearProofChecker checker =
                    new LinearProofChecker(problem.model(), problem.forAllParameters(), proof, report);
            switch (claim) {
                case POSITIVITY -> checker.positivity();
                case REGION -> checker.region();
                case EXTINCTION -> checker.extinction(false);
                case EXTINCTION_BELOW_ONE -> checker.extinction(true);
                case PERSISTENCE -> checker.persistence();
            }
        } catch (TbDynamicsException e) {
            Interruption.check("the analysis of global stability");
            report.accept("the proof can be checked exactly (" + e.getMessage() + ")", false);
        }
        if (problem.point() != null && !isAbout(problem.equilibrium().state())) {
            report.accept("that state is the disease-free equilibrium that was found", false);
        }
    }

    private boolean isAbout(double[] state) {
        double largest = Arrays.stream(state).max().orElseThrow();
        return IntStream.range(0, state.length).allMatch(i -> {
            Expression exact = Objects.requireNonNull(proof.rest())
                    .state()
                    .getOrDefault(problem.model().compartments().get(i), Expression.ZERO);
            return Math.abs(text.shown(exact).evaluate(Map.of()) - state[i]) <= STATE_TOLERANCE * largest;
        });
    }

    @Override
    public List<Step> steps() {
        return text.steps(claim);
    }

    @Override
    public Optional<Lyapunov> lyapunov() {
        return claim.isExtinction() ? Optional.of(text.lyapunov()) : Optional.empty();
    }

    @Override
    public Proof withWeight(String name, double weight) {
        return new LinearMethod(problem, claim, proof.withStages(Lists.map(proof.stages(), stage -> {
            Map<String, Expression> weights = new LinkedHashMap<>(stage.weights());
            weights.replace(name, Expression.of(weight));
            return new Stage(weights, stage.terms(), stage.threshold(), stage.isReproductionNumber());
        })));
    }

    @Override
    public List<Expression> region() {
        List<Bound> bounds = text.sharpestBounds();
        return bounds.stream()
                .filter(bound -> bounds.stream().noneMatch(other -> implies(other, bound)))
                .map(bound -> text.expanded(bound.condition()))
                .toList();
    }

    /** Returns whether one bound is on the population, and leaves nothing for a cap on a compartment to say. */
    private boolean implies(Bound population, Bound cap) {
        String name = cap.form().operator() == Operator.NAME ? cap.form().name() : "";
        return population.upper()
                && population.form().equals(Expression.named(ResolvedModel.POPULATION))
                && cap.upper()
                && problem.model().compartments().contains(name)
                && !problem.model().reservoirs().contains(name)
                && (population.limit().equals(cap.limit())
                        || (!problem.forAllParameters()
                                && text.shown(population.limit().minus(cap.limit()))
                                                .evaluate(Map.of())
                                        <= 0));
    }

    @Override
    public Optional<String> scope() {
        List<Comparison> closed = Lists.filter(proof.region(), Comparison::fromStart);
        if (proof.totals().isEmpty() && (closed.isEmpty() || claim != Claim.REGION)) {
            return Optional.empty();
        }
        return Optional.of(
                proof.totals().isEmpty() && closed.stream().allMatch(this::isOfEveryone)
                        ? "among those that share the initial size of the population"
                        : "among those that start with " + String.join(" and ", text.initialSizes()));
    }

    private boolean isOfEveryone(Comparison comparison) {
        Model model = problem.model();
        Set<String> members = Internals.structure(model)
                .vocabulary()
                .closure(comparison.rows().get(0).bound().form().names());
        return model.compartments().stream()
                .allMatch(name -> members.contains(name) || model.reservoirs().contains(name));
    }

    @Override
    public Threshold threshold() {
        if (!isInR0()) {
            return Threshold.NONE;
        }
        return claim == Claim.PERSISTENCE
                ? Threshold.ABOVE_ONE
                : claim == Claim.EXTINCTION ? Threshold.AT_MOST_ONE : Threshold.BELOW_ONE;
    }

    /** R0 is the largest of the strains' numbers, so that R0 &gt; 1 does not make every strain persist. */
    private boolean isInR0() {
        List<Expression> thresholds = thresholds();
        return !thresholds.isEmpty()
                && !ThresholdName.isTaken(Internals.structure(problem.model()))
                && proof.stages().stream().allMatch(stage -> stage.threshold() == null || stage.isReproductionNumber())
                && (claim.isExtinction() || thresholds.size() == 1);
    }

    private List<Expression> thresholds() {
        return proof.stages().stream()
                .filter(stage -> problem.forAllParameters())
                .flatMap(stage -> Stream.ofNullable(stage.threshold()))
                .toList();
    }

    @Override
    public List<Expression> conditions() {
        List<Expression> conditions = new ArrayList<>();
        proof.zeros()
                .forEach(name -> conditions.add(
                        Expression.of(Operator.EQUAL, List.of(Expression.named(name), Expression.ZERO))));
        conditions.addAll(proof.conditions());
        Operator side = claim == Claim.PERSISTENCE
                ? Operator.GREATER
                : claim == Claim.EXTINCTION ? Operator.LESS_OR_EQUAL : Operator.LESS;
        for (Expression threshold : isInR0() ? List.<Expression>of() : thresholds()) {
            conditions.add(Expression.of(side, List.of(threshold, Expression.ONE)));
        }
        return List.copyOf(conditions);
    }

    @Override
    public Map<String, Expression> definitions() {
        Map<String, Expression> definitions = new LinkedHashMap<>(text.symbolsOfThresholds());
        if (isInR0() && !definitions.containsKey("R0")) {
            thresholds().stream()
                    .reduce((a, b) -> Expression.of(Operator.MAX, List.of(a, b)))
                    .ifPresent(largest -> definitions.put("R0", largest));
        }
        return definitions;
    }

    @Override
    public String qualifier() {
        Rest rest = proof.rest();
        if (claim == Claim.REGION) {
            return proof.region().stream().allMatch(Comparison::fromStart) ? "" : ", and tend to it from outside";
        }
        if (claim == Claim.PERSISTENCE && proof.stages().size() > 1) {
            return " in total, although a single strain or group may die out";
        }
        return rest == null || rest.logistic().isEmpty() ? "" : " that starts with some " + Names.list(rest.logistic());
    }
}
