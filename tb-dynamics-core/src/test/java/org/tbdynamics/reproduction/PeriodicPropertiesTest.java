package org.tbdynamics.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;

class PeriodicPropertiesTest {
    @Test
    void randomModelsAgreeWithTheOrdinaryR0AndWithFloquetTheory() {
        List<String> names = List.of("b", "k", "g", "w", "m", "v", "a1", "a2", "a3");
        ModelBuilder builder = Model.builder("random").compartments("S", "V", "E", "I", "R");
        names.forEach(name -> builder.parameter(name, 0.5));
        Model family = builder.inflow("S", "m * (1 + a3 * sin(t))")
                .mortality("m")
                .transition("S", "V", "v")
                .infection("S", "E", bilinear("8 * b * (1 + a1 * cos(t))", "I"))
                .transition("E", "I", "k * (1 + a2 * sin(2 * t))")
                .transition("I", "R", "g")
                .transition("R", "I", "w")
                .build();
        SplittableRandom random = new SplittableRandom(15);
        int above = 0;
        for (int trial = 0; trial < 40; trial++) {
            double[] p = random.doubles(names.size(), 0.05, 1).toArray();
            Model model = family;
            for (int i = 0; i < p.length; i++) {
                model = model.with(names.get(i), p[i]);
            }
            NextGeneration analysis = NextGeneration.of(model).period(2 * Math.PI);
            double multiplier = multiplier(p, 1);
            assertThat(analysis.floquetMultiplier() / multiplier).isCloseTo(1, within(1e-8));
            assertThat(analysis.r0() > 1).isEqualTo(multiplier > 1);
            assertThat(multiplier(p, analysis.r0())).isCloseTo(1, within(1e-8));
            above += multiplier > 1 ? 1 : 0;
            Model flat = model.with(Map.of("a1", 0, "a2", 0, "a3", 0));
            double ordinary = 8
                    * p[0]
                    * p[4]
                    / (p[4] + p[5])
                    * p[1]
                    / (p[1] + p[4])
                    / (p[2] + p[4] - p[2] * p[3] / (p[3] + p[4]));
            assertThat(NextGeneration.of(flat).period(2 * Math.PI).r0() / ordinary)
                    .isCloseTo(1, within(1e-9));
            if (trial < 3) {
                assertThat(NextGeneration.of(flat.frozenAt(0)).r0() / ordinary).isCloseTo(1, within(1e-12));
            }
        }
        assertThat(above).isBetween(8, 32);
    }

    /** Integrates the random models' linear equations, written out, with Hipparchus. */
    private static double multiplier(double[] p, double lambda) {
        double loss = p[4] + p[5];
        OrdinaryDifferentialEquation equations = new OrdinaryDifferentialEquation() {
            @Override
            public int getDimension() {
                return 3;
            }

            @Override
            public double[] computeDerivatives(double t, double[] y) {
                double s = p[4] * (1 / loss + p[8] * (loss * Math.sin(t) - Math.cos(t)) / (1 + loss * loss));
                double k = p[1] * (1 + p[7] * Math.sin(2 * t));
                return new double[] {
                    8 * p[0] * (1 + p[6] * Math.cos(t)) * s * y[1] / lambda - (k + p[4]) * y[0],
                    k * y[0] - (p[2] + p[4]) * y[1] + p[3] * y[2],
                    p[2] * y[1] - (p[3] + p[4]) * y[2]
                };
            }
        };
        double[][] columns = MatrixUtils.createRealIdentityMatrix(3).getData();
        for (int j = 0; j < 3; j++) {
            columns[j] = new DormandPrince853Integrator(1e-10, 1, 1e-14, 1e-12)
                    .integrate(equations, new ODEState(0, columns[j]), 2 * Math.PI)
                    .getPrimaryState();
        }
        return Arrays.stream(new EigenDecompositionNonSymmetric(MatrixUtils.createRealMatrix(columns)).getEigenvalues())
                .mapToDouble(value -> value.norm())
                .max()
                .orElseThrow();
    }
}
