package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.require;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.equilibrium.Stability;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.Verdict;

/**
 * A theorem for all parameters, at random values that meet its conditions, is contradicted by no search for equilibria
 * and by no run. An undecided one counts as a refusal.
 */
enum TheoremProperty implements Property<Finding> {
    DISEASE_FREE(GlobalStability::diseaseFree),
    ENDEMIC(GlobalStability::endemic),
    /** The same, on the models for which it is often proved. */
    ENDEMIC_OF_PLAIN_MODELS(GlobalStability::endemic),
    PERSISTENCE(GlobalStability::persistence),
    INVARIANT_REGION(GlobalStability::invariantRegion);

    private static final List<Feature> OBSTACLES = List.of(
            Feature.CLOSED,
            Feature.WANING,
            Feature.REINFECTION,
            Feature.TWO_STRAINS,
            Feature.MANY_CLASSES,
            Feature.STATE_DEPENDENT_SPLIT,
            Feature.SATURATED_TREATMENT,
            Feature.SUM_IN_DIVISOR);

    private static final int INSTANCES = 2;
    private static final int DRAWS = 200;

    /** The natural logarithm of the largest factor between a drawn value and the model's own. */
    private static final double SPREAD = 1.5;

    /** Nearer to 1 than this, a run would be too slow to judge. */
    private static final double THRESHOLD_MARGIN = 0.05;

    private final Function<GlobalStability, Finding> question;

    TheoremProperty(Function<GlobalStability, Finding> question) {
        this.question = question;
    }

    @Override
    public boolean appliesTo(Blueprint blueprint) {
        boolean plain = blueprint.has(Feature.IMMUNITY) && OBSTACLES.stream().noneMatch(blueprint::has);
        return ProofProperty.ENDEMIC.appliesTo(blueprint) && (plain || this != ENDEMIC_OF_PLAIN_MODELS);
    }

    @Override
    public Finding answer(Spelling spelling) {
        Finding theorem = question.apply(GlobalStability.of(spelling.model()).forAllParameters());
        if (theorem.verdict() == Verdict.UNDECIDED) {
            throw new TbDynamicsException(theorem.reason());
        }
        return theorem;
    }

    @Override
    public void checkAgreement(Spelling spelling, Finding theorem) {
        if (theorem.verdict() != Verdict.PROVED) {
            theorem.otherEquilibrium()
                    .ifPresent(other -> EquilibriaProperty.requireEquilibrium(spelling, other.state()));
            return;
        }
        Random random = new Random(1);
        int checked = 0;
        for (int draw = 0; draw < DRAWS && checked < INSTANCES; draw++) {
            Optional<Model> instance = instance(spelling.model(), theorem, random);
            if (instance.isPresent()) {
                check(spelling.at(instance.get()), theorem, random);
                checked++;
            }
        }
        if (checked == 0) {
            throw new TbDynamicsException("no draw meets the conditions");
        }
    }

    /** Draws values, with any that a condition sets to zero, and returns the model if the theorem covers them. */
    private static Optional<Model> instance(Model model, Finding theorem, Random random) {
        Map<String, Double> values = new HashMap<>();
        model.parameters()
                .forEach(each -> values.put(each.name(), each.value() * Math.exp(SPREAD * random.nextDouble(-1, 1))));
        if (values.containsValue(0.0)) {
            return Optional.empty();
        }
        theorem.conditions().stream()
                .filter(condition -> condition.toString().matches("\\w+ == 0"))
                .forEach(condition -> values.put(condition.operands().get(0).name(), 0.0));
        try {
            Model drawn = model.with(values);
            boolean covered = theorem.conditions().stream()
                    .allMatch(condition -> drawn.initialState().value(withSize(condition, drawn)) == 1);
            if (covered && theorem.statement().contains("whenever R0")) {
                double excess = NextGeneration.of(drawn).ignoringImports().r0() - 1;
                covered = (theorem.statement().contains("R0 > 1") ? excess : -excess) > THRESHOLD_MARGIN;
            }
            return covered ? Optional.of(drawn) : Optional.empty();
        } catch (TbDynamicsException outOfRange) {
            return Optional.empty();
        }
    }

    private static Expression withSize(Expression formula, Model model) {
        return formula.substitute(
                Map.of("N_0", Expression.of(model.initialState().value("N"))));
    }

    private void check(Spelling instance, Finding theorem, Random random) {
        Corners corners = new Corners(
                instance,
                this == INVARIANT_REGION
                        ? theorem.region().stream()
                                .map(bound -> withSize(bound, instance.model()))
                                .toList()
                        : List.of());
        double[] corner = corners.draw(random);
        double[] interior = corners.interior();
        double[] start = new double[corner.length];
        Arrays.setAll(start, i -> corner[i] + ProofProperty.INSET * (interior[i] - corner[i]));
        boolean inNumbers = !theorem.statement().startsWith("in proportions");
        if (this == INVARIANT_REGION) {
            ProofProperty.requireInvariance(instance, corners, corner);
            return;
        }
        Equilibria all = Equilibria.of(instance.model());
        List<Equilibrium> points = (inNumbers ? all : all.inProportions()).all();
        List<Equilibrium> targets = points.stream()
                .filter(point -> (point.kind() == Equilibrium.Kind.DISEASE_FREE) == (this == DISEASE_FREE))
                .filter(point -> point.kind() != Equilibrium.Kind.EXTINCT)
                .toList();
        boolean rival = points.stream()
                .anyMatch(point -> !targets.contains(point)
                        && point.kind() != Equilibrium.Kind.EXTINCT
                        && (this == DISEASE_FREE || point.isStable()));
        List<Equilibrium> attracting = targets.stream()
                .filter(point -> point.stability() != Stability.UNSTABLE)
                .toList();
        require(
                !rival && (this == PERSISTENCE || attracting.size() == 1),
                "'%s' is proved, but %s has the equilibria %s",
                theorem.statement(),
                instance.model().parameters(),
                points);
        if (inNumbers && this == PERSISTENCE) {
            ProofProperty.requirePersistence(instance, start);
        } else if (inNumbers) {
            ProofProperty.requireAttraction(instance, theorem, attracting.get(0), start);
        }
    }

    @Override
    public void checkEquivalence(Finding rewritten, Finding plain) {
        boolean conditional =
                !rewritten.conditions().isEmpty() || !plain.conditions().isEmpty();
        require(
                conditional || rewritten.verdict() == plain.verdict(),
                "%s (%s) against %s (%s)",
                rewritten.verdict(),
                rewritten.reason(),
                plain.verdict(),
                plain.reason());
    }
}
