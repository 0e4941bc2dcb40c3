package org.tbdynamics.internal.stability.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tbdynamics.internal.stability.method.MixedProofTest.holds;
import static org.tbdynamics.internal.stability.method.MixedProofTest.seir;
import static org.tbdynamics.internal.stability.method.MixedProofTest.stablePoints;
import static org.tbdynamics.model.Incidence.force;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.hipparchus.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.certificate.IntegralFunction;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Simulation;

class IntegralProofTest {
    private static final String BEDDINGTON = "0.005 * I / (1 + 0.001 * S + 0.01 * I)";

    private static IntegralProof prove(Model model) {
        return IntegralProof.find(stablePoints(model).get(0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                BEDDINGTON,
                "0.005 * I / ((1 + 0.001 * S) * (1 + 0.01 * I))",
                "0.1 * (1 - exp(-0.01 * I))",
                "0.1 * log(1 + 0.01 * I)",
                "0.1 * tanh(0.01 * I)",
                "0.1 * atan(0.01 * I)",
                "0.0000004 * S^1.01 * I"
            })
    void runsEndAtTheProvedEquilibrium(String force) {
        SplittableRandom random = new SplittableRandom(force.hashCode());
        Model model = seir("relapse", force(force + " * " + random.nextInt(1, 4)))
                .transition("R", "E", "0.0" + random.nextInt(1, 9))
                .build();
        IntegralProof proof = prove(model);

        assertThat(holds(proof)).isTrue();
        for (double infectious : new double[] {1e-6, 1e4}) {
            Model start = model.withInitial("I", infectious);
            assertThat(Simulation.of(start).until(5000).run().finalState().value("I"))
                    .isCloseTo(proof.problem().equilibrium().state()[2], withinPercentage(0.01));
        }
    }

    @Test
    void theWeightsAreThoseOfTheTextbookAndNoOthersPass() {
        IntegralProof proof = prove(seir("SEIR", force(BEDDINGTON)).build());
        IntegralFunction f = proof.function();
        BigFraction one = BigFraction.ONE;
        BigFraction off = new BigFraction(1_000_001, 1_000_000);
        BigFraction ofI = new BigFraction(7, 5);
        Expression more = f.incidence().times(Expression.of(1.000001));
        List<IntegralFunction> altered = List.of(
                new IntegralFunction(f.core(), 0, 2, f.incidence(), f.shares(), Map.of(1, off, 2, ofI)),
                new IntegralFunction(f.core(), 0, 2, f.incidence(), f.shares(), Map.of(1, one, 2, ofI.multiply(off))),
                new IntegralFunction(f.core(), 0, 2, f.incidence(), Map.of(1, off), f.weights()),
                new IntegralFunction(f.core(), 0, 2, more, f.shares(), f.weights()),
                new IntegralFunction(f.core(), 0, 1, f.incidence(), f.shares(), f.weights()),
                new IntegralFunction(f.core(), 1, 2, f.incidence(), f.shares(), f.weights()));

        assertThat(f.weights()).isEqualTo(Map.of(1, one, 2, ofI));
        assertThat(altered).noneMatch(other -> holds(new IntegralProof(proof.problem(), other)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.001 * I * exp(-0.01 * I)", "0.0001 * I^2 / (1 + 0.001 * I^2)"})
    void anIncidenceThatFallsOrIsConvexIsRefused(String force) {
        assertThatThrownBy(() -> prove(seir("SEIR", force(force)).build()))
                .isInstanceOf(TbDynamicsException.class)
                .hasMessageContaining("f rises");
    }

    @ParameterizedTest
    @ValueSource(strings = {"E", "I", "R"})
    void aFlowBackToTheSusceptibleIsRefused(String from) {
        Model model =
                seir("SEIRS", force(BEDDINGTON)).transition(from, "S", "0.01").build();

        assertThatThrownBy(() -> prove(model)).isInstanceOf(TbDynamicsException.class);
    }
}
