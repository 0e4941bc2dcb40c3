package org.tbdynamics.bench;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.tbdynamics.Execution;
import org.tbdynamics.model.Model;
import org.tbdynamics.models.Models;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;

/** R0 of {@code age-environment} over many birth rates, beside F and V written by hand for EJML. */
final class Sweeps {
    private static final int POINTS = 10_000;

    private Sweeps() {}

    static void r0() {
        Model model = Models.get("age-environment").model();
        double[] values = Contender.values(model);
        Sensitivity grid = Sensitivity.of(model)
                .vary("A", Prior.uniform(10, 100))
                .grid(POINTS)
                .execution(Execution.allCores().threads(1));
        List<DoubleSupplier> ways = List.of(
                () -> mean(births -> byHand(values, births)),
                () -> mean(births -> NextGeneration.of(model.with("A", births)).r0()),
                () -> grid.run(Outcome.r0()).mean(Outcome.r0()));
        if (ways.stream()
                .anyMatch(way -> Math.abs(way.getAsDouble() / ways.get(0).getAsDouble() - 1) > 1e-12)) {
            throw new IllegalStateException("the sweeps disagree");
        }
        IntFunction<DoubleSupplier> timer = way -> () -> Stopwatch.seconds(ways.get(way)) / POINTS;
        new Race("R0")
                .add("a loop over with(..)", timer.apply(1))
                .add("EJML", timer.apply(0))
                .print();
        new Race("R0").add("a grid", timer.apply(2)).add("EJML", timer.apply(0)).print();
    }

    private static double mean(DoubleUnaryOperator r0) {
        double sum = 0;
        for (int i = 0; i < POINTS; i++) {
            sum += r0.applyAsDouble(10 + 90.0 * i / (POINTS - 1));
        }
        return sum / POINTS;
    }

    /** The infected compartments are E, I, R and W. */
    private static double byHand(double[] values, double births) {
        double gamma = values[1];
        double c = values[6];
        double phi = values[7];
        double h = values[8];
        double k = values[9];
        double delta = values[10];
        double young = births / (gamma + delta);
        double byPeople = young * (values[2] + values[4] * gamma / delta);
        double byBacteria = young * (values[3] + values[5] * gamma / delta);
        DMatrixRMaj f = new DMatrixRMaj(new double[][] {
            {0, c * byPeople, 0, c * byBacteria},
            {0, (1 - c) * byPeople, 0, (1 - c) * byBacteria},
            {0, 0, 0, 0},
            {0, 0, 0, 0}
        });
        DMatrixRMaj v = new DMatrixRMaj(new double[][] {
            {phi + delta, 0, -k, 0},
            {-phi, h + delta + values[11], 0, 0},
            {0, -h, k + delta, 0},
            {0, -values[12], 0, values[13]}
        });
        CommonOps_DDRM.invert(v);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(4, false, false);
        eigen.decompose(CommonOps_DDRM.mult(f, v, null));
        double radius = 0;
        for (int i = 0; i < eigen.getNumberOfEigenvalues(); i++) {
            radius = Math.max(radius, eigen.getEigenvalue(i).getMagnitude());
        }
        return radius;
    }
}
