package org.tbdynamics.models;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.Verdict;

/**
 * Checks of theorems for all parameter values. One is reproduced if the library proves it with no more than the paper
 * assumes. A premise is worded as {@link Finding#statement} words it, and {@code granted} lists conditions that follow
 * from the paper's other assumptions.
 */
final class Theorems {
    private static final int DRAWS = 40;

    /** A drawn value is within this factor of the paper's. */
    private static final double SPREAD = 3;

    private Theorems() {}

    static Published diseaseFree(String premise, String... granted) {
        return of("dies out", premise, GlobalStability::diseaseFree, among(granted));
    }

    static Published endemic(String premise, String... granted) {
        return of("settles", premise, GlobalStability::endemic, among(granted));
    }

    static Published persistence(String premise) {
        return of("persists", premise, GlobalStability::persistence, among());
    }

    /** Takes a condition on the endemic equilibrium, which must imply the library's at seeded random values. */
    static Published endemicWhere(String condition) {
        return of("settles", "R0 > 1", GlobalStability::endemic, (model, needed) -> implies(model, condition, needed));
    }

    /** Returns a check of a theorem that assumes the rates of some flows to be zero. */
    static Published without(Published theorem, String... flows) {
        return new Published(theorem.text(), model -> {
                    ModelBuilder narrower = model.toBuilder();
                    Arrays.stream(flows).forEach(narrower::removeFlow);
                    return theorem.check().apply(narrower.build());
                })
                .forAllValues();
    }

    private static Published of(
            String outcome,
            String premise,
            Function<GlobalStability, Finding> decide,
            BiPredicate<Model, List<Expression>> grants) {
        return new Published(outcome + " if " + premise, model -> {
                    Finding theorem = decide.apply(GlobalStability.of(model).forAllParameters());
                    if (theorem.verdict() != Verdict.PROVED) {
                        // A counterexample need not meet the paper's other assumptions.
                        return new Claim.Result("not proved", Claim.Verdict.UNDERDETERMINED);
                    }
                    String statement = theorem.statement();
                    boolean covers = !statement.contains("whenever R0")
                            || statement.contains(premise)
                            || statement.contains(premise.replace("< 1", "<= 1"));
                    return covers && grants.test(model, theorem.conditions())
                            ? new Claim.Result("proved for all values", Claim.Verdict.REPRODUCED)
                            : new Claim.Result("proved under other conditions", Claim.Verdict.UNDERDETERMINED);
                })
                .forAllValues();
    }

    private static BiPredicate<Model, List<Expression>> among(String... granted) {
        return (model, needed) ->
                Arrays.stream(granted).map(Expression::parse).toList().containsAll(needed);
    }

    private static boolean implies(Model model, String condition, List<Expression> needed) {
        SplittableRandom random = new SplittableRandom(1);
        int met = 0;
        for (int draw = 0; draw < DRAWS; draw++) {
            Map<String, Double> values = new HashMap<>();
            for (Parameter parameter : model.parameters()) {
                double value = parameter.value() * Math.pow(SPREAD, random.nextDouble(-1, 1));
                values.put(parameter.name(), value < parameter.maximum() ? value : parameter.value());
            }
            Model drawn = model.with(values);
            if (NextGeneration.of(drawn).r0() > 1 && Published.endemic(drawn).value(condition) != 0) {
                if (needed.stream().anyMatch(each -> drawn.initialState().value(each) == 0)) {
                    return false;
                }
                met++;
            }
        }
        return met > 0;
    }
}
