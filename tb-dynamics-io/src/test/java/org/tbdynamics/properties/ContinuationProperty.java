package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.require;
import static org.tbdynamics.properties.Disagreement.requireClose;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.tbdynamics.equilibrium.Bifurcation;
import org.tbdynamics.equilibrium.BifurcationDiagram;
import org.tbdynamics.equilibrium.Branch;
import org.tbdynamics.equilibrium.BranchPoint;
import org.tbdynamics.equilibrium.Continuation;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.equilibrium.Fold;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

/** Branches are made of equilibria, the infection invades where R0 is 1, and a fold has a zero eigenvalue. */
final class ContinuationProperty implements Property<ContinuationProperty.Answer> {
    private static final double RANGE = 4;

    /** The bifurcations are listed by their kind, each as a multiple of the model's own beta. */
    record Answer(BifurcationDiagram diagram, Map<String, List<Double>> bifurcations) {}

    @Override
    public boolean appliesTo(Blueprint blueprint) {
        return !blueprint.dependsOnTime() && !blueprint.has(Feature.MANY_CLASSES);
    }

    @Override
    public Answer answer(Spelling spelling) {
        double beta = spelling.parameter("beta");
        BifurcationDiagram diagram = Continuation.of(spelling.model())
                .along(spelling.text("beta"), beta / RANGE, beta * RANGE)
                .run();
        Map<String, List<Double>> found = new TreeMap<>();
        BiConsumer<String, Bifurcation> add = (kind, point) ->
                found.computeIfAbsent(kind, key -> new ArrayList<>()).add(point.parameter() / beta);
        diagram.folds().forEach(point -> add.accept("fold", point));
        diagram.hopfPoints().forEach(point -> add.accept("Hopf point", point));
        diagram.branchPoints().forEach(point -> add.accept(point.direction() + " branch point", point));
        found.values().forEach(Collections::sort);
        return new Answer(diagram, found);
    }

    @Override
    public void checkAgreement(Spelling spelling, Answer answer) {
        for (Branch branch : answer.diagram.branches()) {
            List<Equilibrium> points = branch.points();
            EquilibriaProperty.requireEquilibrium(
                    spelling, points.get(points.size() / 2).state());
        }
        for (Fold fold : answer.diagram.folds()) {
            require(
                    fold.equilibrium().eigenvalues().stream().anyMatch(value -> value.norm() * spelling.time(1) < 1e-4),
                    "no eigenvalue is zero at the %s",
                    fold);
        }
        for (BranchPoint point : answer.diagram.branchPoints()) {
            if (!spelling.blueprint().has(Feature.TWO_STRAINS)) {
                Model there = spelling.model().with(spelling.text("beta"), point.parameter());
                requireClose("R0 at a branch point", NextGeneration.of(there).r0(), 1, 1e-6, 0);
            }
        }
        // The model's own beta may be one of the points of a branch, so count the crossings just beside it.
        double beta = 1.0123 * spelling.parameter("beta");
        Equilibria there = Equilibria.of(spelling.model().with(spelling.text("beta"), beta));
        long crossings = answer.diagram.branches().stream()
                .filter(branch ->
                        branch.kind() == Equilibrium.Kind.ENDEMIC || branch.kind() == Equilibrium.Kind.BOUNDARY)
                .map(Branch::parameters)
                .mapToLong(values -> IntStream.range(1, values.length)
                        .filter(i -> (values[i - 1] < beta) != (values[i] < beta))
                        .count())
                .sum();
        require(
                !there.isExhaustive() || crossings == there.endemic().size(),
                "%d branches with infection pass a value with %d such equilibria",
                crossings,
                there.endemic().size());
    }

    @Override
    public void checkEquivalence(Answer rewritten, Answer plain) {
        Map<String, List<Double>> actual = rewritten.bifurcations;
        Map<String, List<Double>> expected = plain.bifurcations;
        require(
                actual.keySet().equals(expected.keySet())
                        && actual.keySet().stream()
                                .allMatch(kind -> actual.get(kind).size()
                                        == expected.get(kind).size()),
                "the bifurcations are %s against %s",
                actual,
                expected);
        expected.forEach((kind, values) -> IntStream.range(0, values.size())
                .forEach(i -> requireClose("a " + kind, actual.get(kind).get(i), values.get(i), 1e-5, 0)));
    }
}
