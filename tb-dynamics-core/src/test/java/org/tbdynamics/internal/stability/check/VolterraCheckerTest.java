package org.tbdynamics.internal.stability.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.TransmissionForm;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Cap;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Existence;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Floor;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Gap;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Term;
import org.tbdynamics.internal.stability.search.FormulaSearch;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;

/** A certificate with any part altered fails. */
class VolterraCheckerTest {
    private static final Expression SLIGHTLY_MORE = Expression.of(1 + 1e-15);

    /** The vaccinated fall ill less often, and lose their protection. At these values the proof needs their bound. */
    private static final Model WANING = Model.builder("waning")
            .compartments("S", "P", "E", "I")
            .parameter("A", 1)
            .parameter("B", 4)
            .parameter("mu", 0.1)
            .parameter("w", 0.3)
            .parameter("b", 0.02)
            .parameter("f", 0.5)
            .within(0, 1)
            .parameter("k", 0.02)
            .inflow("S", "A")
            .inflow("P", "B")
            .transition("P", "S", "w")
            .infection("S", "I", bilinear("b", "I"))
            .infection("P", Split.of("I", "f").rest("E"), bilinear("0.1 * b", "I"))
            .transition("E", "I", "k")
            .mortality("mu")
            .build();

    @Test
    void everyPartOfATheoremIsNeeded() {
        VolterraCertificate valid = FormulaSearch.forAllParameters(form(WANING, null), 3, List.of());
        assertThat(passes(WANING, valid, null)).isTrue();
        List<VolterraCertificate> altered = alterations(valid);
        Floor floor = valid.floors().get(0);
        Expression more = floor.gain().times(SLIGHTLY_MORE);
        Map<String, Expression> profile = new LinkedHashMap<>(floor.profile());
        profile.replaceAll((name, value) -> value.times(SLIGHTLY_MORE));
        for (List<Floor> floors : List.of(
                List.<Floor>of(),
                List.of(new Floor(floor.offset(), floor.slope(), floor.level(), floor.profile(), more)),
                List.of(new Floor(floor.offset(), floor.slope(), floor.level(), profile, floor.gain())),
                List.of(new Floor(
                        floor.offset().plus(Expression.ONE),
                        floor.slope(),
                        floor.level(),
                        floor.profile(),
                        floor.gain())))) {
            altered.add(with(valid, valid.terms(), valid.existence(), floors));
        }
        altered.add(with(valid, valid.terms(), Existence.IMPORTS, valid.floors()));
        altered.add(with(valid, valid.terms(), Existence.ENCLOSED, valid.floors()));
        assertThat(altered).noneMatch(certificate -> passes(WANING, certificate, null));
    }

    @Test
    void everyPartOfAProofAtGivenValuesIsNeeded() {
        double[] state = endemic(WANING);
        VolterraCertificate valid = FormulaSearch.atValues(form(WANING, state), state, 0);
        assertThat(valid.terms()).anyMatch(Cap.class::isInstance);
        assertThat(passes(WANING, valid, state)).isTrue();
        assertThat(alterations(valid)).noneMatch(certificate -> passes(WANING, certificate, state));
        double[] moved = state.clone();
        moved[2] *= 1 + 1e-6;
        assertThat(passes(WANING, valid, moved)).isFalse();
        assertThat(passes(WANING, valid, new double[] {40, 10, 0, 0})).isFalse();
    }

    private static List<VolterraCertificate> alterations(VolterraCertificate valid) {
        List<VolterraCertificate> altered = new ArrayList<>();
        valid.weights().forEach((name, weight) -> altered.add(valid.withWeight(name, weight.times(SLIGHTLY_MORE))));
        for (Term term : valid.terms()) {
            List<Term> others = Lists.filter(valid.terms(), each -> !each.equals(term));
            List<List<Term>> changes = new ArrayList<>(List.of(others));
            if (term instanceof Gap gap) {
                changes.add(Lists.append(others, new Gap(gap.coefficient().times(SLIGHTLY_MORE), gap.monomial())));
                changes.add(Lists.append(
                        others, new Gap(gap.coefficient(), gap.monomial().pow(Expression.of(2)))));
            } else if (term instanceof Cap cap) {
                changes.add(Lists.append(others, new Cap(cap.coefficient(), cap.compartment(), 1)));
            }
            changes.forEach(terms -> altered.add(with(valid, terms, valid.existence(), valid.floors())));
        }
        altered.add(new VolterraCertificate(
                valid.prefix(),
                valid.weights(),
                valid.terms(),
                Map.of(),
                valid.existence(),
                List.of(),
                valid.floors()));
        return altered;
    }

    private static VolterraCertificate with(
            VolterraCertificate valid, List<Term> terms, Existence existence, List<Floor> floors) {
        return new VolterraCertificate(
                valid.prefix(), valid.weights(), terms, valid.balances(), existence, valid.assumptions(), floors);
    }

    private static double[] endemic(Model model) {
        return model.compartments().stream()
                .mapToDouble(Equilibria.of(model).endemic().get(0).state()::value)
                .toArray();
    }

    private static TransmissionForm form(Model model, double @Nullable [] state) {
        Budget budget = new Budget(1_000_000);
        return new TransmissionForm(
                state == null ? ExactModel.forAllParameters(model, budget) : ExactModel.atValues(model, budget));
    }

    private static boolean passes(Model model, VolterraCertificate certificate, double @Nullable [] state) {
        List<Boolean> results = new ArrayList<>();
        new VolterraChecker(form(model, state).exact(), certificate).check(state, (what, holds) -> results.add(holds));
        return !results.contains(false);
    }
}
