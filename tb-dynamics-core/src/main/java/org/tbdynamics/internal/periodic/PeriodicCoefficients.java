package org.tbdynamics.internal.periodic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.nextgeneration.DiseaseFreeFV;
import org.tbdynamics.internal.nextgeneration.NextGenerationMatrix;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * F(t), V(t) and the linearised pulses along a disease-free orbit: checked against the conditions of the method, and
 * averaged to tell which compartments feed which. Immutable.
 */
final class PeriodicCoefficients {
    private static final int BALANCING_SWEEPS = 8;

    /** What each pulse does to the infected compartments. */
    final List<DMatrixRMaj> pulses = new ArrayList<>();

    private final DiseaseFreeOrbit orbit;
    private final List<String> names;
    private final int[] infected;
    private final int size;
    private final DMatrixRMaj meanF;
    private final DMatrixRMaj meanV;

    /** The mean rate at which each column's compartment feeds each row's, in any way. */
    private final DMatrixRMaj coupling;

    PeriodicCoefficients(DiseaseFreeOrbit orbit) {
        this.orbit = orbit;
        names = orbit.partition.names();
        infected = orbit.partition.infected().stream().toArray();
        size = infected.length;
        meanF = CsrMatrix.dense(size, size);
        meanV = CsrMatrix.dense(size, size);
        coupling = CsrMatrix.dense(size, size);
        DiseaseFreeFV compiled = orbit.partition.invasion(orbit.imports());
        for (int k = 0; k < orbit.states.size(); k++) {
            double time = orbit.samples.times()[k];
            double weight = orbit.samples.weight(k);
            NextGenerationMatrix now;
            try {
                now = compiled.at(orbit.parameters, time, orbit.states.get(k), names);
            } catch (TbDynamicsException e) {
                throw new TbDynamicsException(e.reason(), "at t = " + Numbers.brief(time) + ", " + e.getMessage(), e);
            }
            now.newInfections().forEach((row, column, value) -> meanF.add(row, column, weight * Math.max(0, value)));
            now.transfers().forEach((row, column, value) -> meanV.add(row, column, weight * value));
        }
        Arrays.setAll(coupling.data, at -> meanF.data[at] + Math.max(0, -meanV.data[at]));
        for (int k = 0; k < orbit.pulses.size(); k++) {
            pulses.add(linearise(orbit.kernels.pulses.describe(orbit.pulses.get(k)), orbit.effects.get(k).derivatives));
            CommonOps_DDRM.addEquals(coupling, 1 / orbit.cycle.period(), pulses.get(k));
        }
    }

    /** Returns the irreducible blocks of the infected compartments. */
    List<int[]> blocks() {
        return Perron.blocks(coupling);
    }

    /** Returns whether a block has new infections among its own compartments. */
    boolean transmits(int[] block) {
        return CommonOps_DDRM.elementMax(Perron.block(meanF, block)) > 0;
    }

    /** Returns the compartments from which anyone can still infect. */
    BitSet relevant() {
        BitSet infectious = Indexing.setOf(size, j -> IntStream.range(0, size).anyMatch(i -> meanF.get(i, j) > 0));
        return Digraph.of(size, row -> Indexing.where(size, column -> coupling.get(row, column) > 0))
                .reach(infectious);
    }

    /** Returns the R0 of a block's mean F and V, or 1 if they have none. */
    double guess(int[] block) {
        DMatrixRMaj generation = new DMatrixRMaj(block.length, block.length);
        boolean sound = CommonOps_DDRM.solve(Perron.block(meanV, block), Perron.block(meanF, block), generation);
        double largest = CommonOps_DDRM.elementMax(generation);
        if (!sound
                || !Double.isFinite(CommonOps_DDRM.elementSum(generation))
                || CommonOps_DDRM.elementMin(generation) < -Propagator.NOISE * largest) {
            return 1;
        }
        CommonOps_DDRM.abs(generation);
        double radius = Perron.radius(generation);
        return radius > 0 ? radius : 1;
    }

    /**
     * Returns weights that take out the units of a block's compartments, and are 0 for all others: Osborne's balancing,
     * which makes the flows into each compartment as large as those out of it.
     */
    double[] weights(int[] block) {
        double[] weights = new double[size];
        Arrays.stream(block).forEach(i -> weights[i] = 1);
        for (int sweep = 0; sweep < BALANCING_SWEEPS && block.length > 1; sweep++) {
            for (int i : block) {
                double in = 0;
                double out = 0;
                for (int j : block) {
                    in += i == j ? 0 : coupling.get(i, j) / weights[j];
                    out += i == j ? 0 : coupling.get(j, i) * weights[j];
                }
                weights[i] = Math.sqrt(out) / Math.sqrt(in);
            }
        }
        return weights;
    }

    private DMatrixRMaj linearise(String pulse, DMatrixRMaj derivatives) {
        ResolvedModel structure = orbit.kernels.structure;
        BitSet empty = orbit.partition.empty();
        BitSet susceptible = Indexing.difference(CompartmentRoles.of(structure).sources(), empty);
        for (int i : infected) {
            String name = structure.compartments().get(i);
            for (int j = 0; j < structure.size(); j++) {
                String other = structure.compartments().get(j);
                double value = derivatives.get(i, j);
                if (!empty.get(j) && value != 0) {
                    throw Exceptions.notApplicable(pulse + " moves people into " + name + " from " + other
                            + ", which is not among the infected compartments; name them all with infected(..)");
                }
                if (!(value >= -RangeConstraint.ROUNDING && Double.isFinite(value))) {
                    throw Exceptions.notApplicable(pulse + " makes " + name + " negative, or has no finite derivative"
                            + " by " + other + ", when few are infected");
                }
                if (susceptible.get(j)
                        && derivatives.get(j, i) < 0
                        && gains(derivatives, i) > 1 + RangeConstraint.ROUNDING) {
                    throw Exceptions.notApplicable(pulse + " infects people in " + other
                            + ", and R0 counts only the new infections that flows make");
                }
            }
        }
        DMatrixRMaj block = Perron.block(derivatives, infected);
        Arrays.setAll(block.data, at -> Math.max(0, block.data[at]));
        return block;
    }

    /** Returns the number of infected that a pulse makes of one in a compartment. */
    private double gains(DMatrixRMaj derivatives, int compartment) {
        return Arrays.stream(infected)
                .mapToDouble(i -> derivatives.get(i, compartment))
                .sum();
    }
}
