package org.tbdynamics.internal.stability.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.standard;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.certificate.LinearProof;
import org.tbdynamics.internal.stability.certificate.LinearProof.Bound;
import org.tbdynamics.internal.stability.certificate.LinearProof.Comparison;
import org.tbdynamics.internal.stability.certificate.LinearProof.Rest;
import org.tbdynamics.internal.stability.certificate.LinearProof.Row;
import org.tbdynamics.internal.stability.certificate.LinearProof.Stage;
import org.tbdynamics.internal.stability.certificate.LinearProof.Term;
import org.tbdynamics.internal.stability.method.LinearMethod.Claim;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.search.LinearProofSearch;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

class LinearProofCheckerTest {
    private static final Model MODEL = Model.builder("seir")
            .compartments("S", "E", "I", "R")
            .parameter("A", 100)
            .parameter("mu", 0.02)
            .parameter("beta", 1)
            .parameter("sigma", 0.5)
            .parameter("k", 0.05)
            .parameter("r", 0.8)
            .inflow("S", "A")
            .mortality("mu")
            .outflow("I", "0.1")
            .infection("S", "E", standard("beta", "I"))
            .infection("R", "E", standard("sigma * beta", "I"))
            .transition("E", "I", "k")
            .transition("I", "R", "r")
            .build();

    private static boolean passes(Model model, boolean forAll, Claim claim, LinearProof proof) {
        List<Boolean> results = new ArrayList<>();
        new LinearMethod(new Problem(model, forAll, null), claim, proof).check((what, holds) -> results.add(holds));
        return !results.contains(false);
    }

    private static Map<String, Expression> map(Map<String, Expression> values, UnaryOperator<Expression> change) {
        Map<String, Expression> changed = new LinkedHashMap<>(values);
        changed.replaceAll((name, value) -> change.apply(value));
        return changed;
    }

    private static List<Term> map(List<Term> terms, UnaryOperator<Expression> change) {
        return Lists.map(terms, term -> new Term(change.apply(term.multiplier()), change.apply(term.slack())));
    }

    /** Applies a change to every formula of a certificate but its conditions, in a fixed order. */
    private static LinearProof map(LinearProof proof, UnaryOperator<Expression> change) {
        UnaryOperator<Row> ofRow = row -> {
            Map<Integer, Expression> coupling = new LinkedHashMap<>(row.coupling());
            coupling.replaceAll((j, value) -> change.apply(value));
            Bound bound = row.bound();
            return new Row(
                    new Bound(change.apply(bound.form()), bound.upper(), change.apply(bound.limit())),
                    coupling,
                    map(row.terms(), change));
        };
        return new LinearProof(
                proof.zeros(),
                proof.totals(),
                map(proof.symbols(), change),
                proof.conditions(),
                Lists.map(proof.region(), part -> new Comparison(Lists.map(part.rows(), ofRow), part.fromStart())),
                Lists.map(
                        proof.stages(),
                        stage -> new Stage(
                                map(stage.weights(), change),
                                map(stage.terms(), change),
                                stage.threshold() == null ? null : change.apply(stage.threshold()),
                                stage.isReproductionNumber())),
                new Rest(map(proof.rest().state(), change), List.of(), List.of()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anyFormulaThatIsOffInItsLastDigitFails(boolean forAll) {
        LinearProof proof = LinearProofSearch.extinction(MODEL, forAll);
        int[] count = new int[1];
        assertThat(passes(MODEL, forAll, Claim.EXTINCTION, map(proof, part -> ++count[0] > 0 ? part : null)))
                .isTrue();
        assertThat(count[0]).isGreaterThan(30);
        for (int target = 0; target < count[0]; target++) {
            int[] left = {target};
            LinearProof altered = map(proof, part -> left[0]-- == 0 ? part.plus(Expression.of(1e-20)) : part);
            assertThat(passes(MODEL, forAll, Claim.EXTINCTION, altered))
                    .as("formula %d", target)
                    .isFalse();
        }
    }

    @Test
    void aProofFailsWithoutItsConditionItsRegionOrItsFunction() {
        LinearProof p = LinearProofSearch.extinction(MODEL, true);
        assertThat(p.conditions()).hasSize(1);
        for (LinearProof part : List.of(
                new LinearProof(p.zeros(), p.totals(), p.symbols(), List.of(), p.region(), p.stages(), p.rest()),
                new LinearProof(p.zeros(), p.totals(), p.symbols(), p.conditions(), List.of(), p.stages(), p.rest()),
                p.withStages(List.of()),
                p.withStages(List.of(new Stage(Map.of("E", Expression.ZERO), List.of(), null, false))))) {
            assertThat(passes(MODEL, true, Claim.EXTINCTION, part)).isFalse();
        }
    }

    /** At R0 = 1 exactly, only LaSalle's principle gives the proof, and no rounding could tell it from the next. */
    @Test
    void tellsTheThresholdFromTheNextDouble() {
        Model sis = Model.builder("sis")
                .compartments("S", "I")
                .parameter("beta", 0.3)
                .inflow("S", "0.1")
                .mortality("0.1")
                .infection("S", "I", bilinear("beta", "I"))
                .transition("I", "S", "0.2")
                .build();
        LinearProof atOne = LinearProofSearch.extinction(sis, false);
        assertThat(passes(sis, false, Claim.EXTINCTION, atOne)).isTrue();
        assertThat(passes(sis, false, Claim.PERSISTENCE, LinearProofSearch.persistence(sis, false)))
                .isFalse();
        Model above = sis.with("beta", Math.nextUp(0.3));
        assertThat(passes(above, false, Claim.EXTINCTION, atOne)).isFalse();
        assertThat(passes(above, false, Claim.PERSISTENCE, LinearProofSearch.persistence(above, false)))
                .isTrue();
    }

    @Test
    void persistenceFailsWithOtherWeightsOrAnotherThreshold() {
        LinearProof proof = LinearProofSearch.persistence(MODEL, true);
        assertThat(passes(MODEL, true, Claim.PERSISTENCE, proof)).isTrue();
        Stage stage = proof.stages().get(0);
        for (Stage altered : List.of(
                new Stage(map(stage.weights(), any -> Expression.ONE), List.of(), stage.threshold(), true),
                new Stage(Map.of("I", Expression.ONE), List.of(), stage.threshold(), true),
                new Stage(stage.weights(), List.of(), stage.threshold().times(Expression.of(1.001)), true))) {
            assertThat(passes(MODEL, true, Claim.PERSISTENCE, proof.withStages(List.of(altered))))
                    .isFalse();
        }
    }
}
