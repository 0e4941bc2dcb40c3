package org.tbdynamics.stochastic;

import java.util.Arrays;
import java.util.BitSet;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.nextgeneration.BranchingRates;
import org.tbdynamics.internal.nextgeneration.IrreducibleBlocks;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;

/**
 * The survival probability p of a branching process from one member of each compartment. With the rates b of births, m
 * of moves and d of exits, it is the largest solution in [0, 1] of
 *
 * <pre>(1 - p_i) sum_j b_ij p_j + sum_j m_ij (p_j - p_i) - d_i p_i = 0.</pre>
 *
 * <p>Newton's method from p = 1 falls to it steadily. Solving for p, and not for 1 - p, keeps the digits near R0 = 1.
 */
final class SurvivalProbability {
    private static final double ROUNDING = 1e-14;
    private static final int MAX_STEPS = 500;

    private final BranchingRates.Rates rates;

    /** The compartments that lead to a growing strain. From all others infection is sure to die out. */
    private final int[] hopeful;

    private final double[] survival;

    private SurvivalProbability(BranchingRates.Rates rates, BitSet growing) {
        this.rates = rates;
        survival = new double[rates.exits().size()];
        // A strain may list compartments that a rate of zero has cut off from it.
        BitSet seeds = Indexing.setOf(
                IrreducibleBlocks.of(rates.births(), rates.moves()).stream().flatMapToInt(Arrays::stream));
        seeds.and(growing);
        hopeful =
                Digraph.of(survival.length, rates.births().plus(1, rates.moves())::pattern)
                        .reversed()
                        .reach(seeds)
                        .stream()
                        .toArray();
        Arrays.stream(hopeful).forEach(type -> survival[type] = 1);
    }

    /** Solves for every compartment, given those of the strains whose R0 is above 1. */
    static double[] of(BranchingRates.Rates rates, BitSet growing) {
        SurvivalProbability solver = new SurvivalProbability(rates, growing);
        for (int step = 0; step < MAX_STEPS; step++) {
            if (solver.hopeful.length == 0 || solver.step()) {
                return solver.survival;
            }
        }
        throw failure();
    }

    /** Takes a step, and returns whether the equations held to rounding even before it. */
    private boolean step() {
        CsrMatrix births = rates.births();
        CsrMatrix moves = rates.moves();
        CsrMatrix.Builder derivatives = new CsrMatrix.Builder(survival.length, survival.length);
        double[] residuals = new double[hopeful.length];
        boolean solved = true;
        for (int type = 0; type < survival.length; type++) {
            int row = Arrays.binarySearch(hopeful, type);
            if (row >= 0) {
                double p = survival[type];
                double leaving = rates.exits().get(type);
                double born = births.dot(type, survival);
                double residual = (1 - p) * born - leaving * p;
                for (int entry = moves.start(type); entry < moves.start(type + 1); entry++) {
                    residual += moves.value(entry) * (survival[moves.column(entry)] - p);
                    leaving += moves.value(entry);
                }
                double scale = leaving + born;
                solved &= Math.abs(residual) <= ROUNDING * (scale * p + born);
                residuals[row] = residual / scale;
                derivatives.add(type, 1);
                derivatives.addRow(births, type, (p - 1) / scale);
                derivatives.addRow(moves, type, -1 / scale);
            }
            derivatives.endRow();
        }
        Lu lu = Lu.factor(derivatives.build().principal(hopeful));
        if (lu == null) {
            throw failure();
        }
        lu.solve(residuals);
        for (int row = 0; row < hopeful.length; row++) {
            double next = survival[hopeful[row]] + residuals[row];
            if (!(next >= -ROUNDING && next <= 1 + ROUNDING)) {
                throw failure();
            }
            // Only rounding is removed here.
            survival[hopeful[row]] = Math.max(0, Math.min(1, next));
        }
        return solved;
    }

    private static TbDynamicsException failure() {
        return Exceptions.numericalFailure(
                "the probability of dying out did not converge; the rates may differ too much in size");
    }
}
