package org.tbdynamics.equilibrium;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Metzler;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.HessianVectorProduct;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.EquilibriumSensitivity;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;

/**
 * The coefficients a = v · D²f(w, w) and b = v · (dJ/dp) w at a branch point, from exact second derivatives. Here w and
 * v are the right and left null vectors of J, and dJ/dp follows the equilibrium as it moves with the parameter.
 */
final class CentreManifold {
    private static final double CANCELLED = 1e-9;

    /** The error of the null vector, with each entry taken relative to its compartment. */
    private static final double NULL_VECTOR_ERROR = 1e-11;

    private CentreManifold() {}

    /** Analyses the point at which a group of empty compartments begins to grow. */
    static BranchPoint at(OneParameterFamily family, ContinuationPoint curvePoint, List<Integer> group) {
        List<String> invaders = Lists.map(group, family.at(curvePoint.parameter).compartments()::get);
        // Unless the zero eigenvalue is simple, which it is not in an epidemic that burns out, the theorem does not
        // apply.
        BranchPoint degenerate = new BranchPoint(
                curvePoint, invaders, Double.NaN, Double.NaN, BranchPoint.Direction.DEGENERATE, new double[0]);
        try {
            return curvePoint.neutral() > 0 ? degenerate : analyse(family, curvePoint, group, invaders);
        } catch (TbDynamicsException e) {
            Interruption.check("the search for equilibria");
            return degenerate;
        }
    }

    private static BranchPoint analyse(
            OneParameterFamily family, ContinuationPoint curvePoint, List<Integer> group, List<String> invaders) {
        Model model = family.at(curvePoint.parameter);
        ResolvedModel structure = Internals.structure(model);
        double[] state = curvePoint.state;
        int size = state.length;
        BitSet empty = Indexing.setOf(size, i -> state[i] == 0);
        int[] absent = empty.stream().toArray();
        CsrMatrix jacobian = family.balance(curvePoint.parameter).jacobian(state);
        int[] core =
                group.stream().mapToInt(i -> Arrays.binarySearch(absent, i)).toArray();
        double[] rates = Indexing.gather(family.balance(curvePoint.parameter).lossRates(state), absent);
        CsrMatrix block = jacobian.principal(absent);
        double[] entering = Indexing.scatter(Metzler.nullVector(block, core, rates), absent, size);
        double[] left = Indexing.scatter(Metzler.nullVector(block.transpose(), core, rates), absent, size);
        double product = dot(left, entering);
        Arrays.setAll(left, i -> left[i] / product);

        EquilibriumSensitivity sensitivity =
                new EquilibriumSensitivity(amongOccupied(jacobian, empty), family.laws.preferring(state));
        double[] right = sensitivity.of(
                NumberArrays.tabulate(size, i -> empty.get(i) ? 0 : jacobian.dot(i, entering)),
                Arrays.stream(entering).map(entry -> -entry).toArray());
        Arrays.setAll(right, i -> empty.get(i) ? entering[i] : right[i]);
        int parameter = structure.vocabulary().parameter(family.parameter);
        double[] parameters = Internals.parameters(model);
        Jacobian byParameter = Kernels.of(structure).byParameter();
        CsrMatrix forcing =
                byParameter.expand(byParameter.program().bind(parameters).evaluate(0, state), parameters.length);
        double[] drift = sensitivity.of(
                NumberArrays.tabulate(size, i -> empty.get(i) ? 0 : forcing.get(i, parameter)),
                Internals.startSensitivity(model, family.parameter));
        empty.stream().forEach(i -> drift[i] = 0);

        HessianVectorProduct.Gradient gradient =
                HessianVectorProduct.of(structure, empty, new BitSet()).at(parameters, state, left, right, 1);
        double sum = dot(gradient.byState, right);
        double a = Math.abs(sum) <= roundingError(gradient.byState, right, state) ? 0 : sum;
        double b = gradient.byParameter[parameter] + dot(gradient.byState, drift);
        BranchPoint.Direction direction = Arrays.stream(entering).anyMatch(entry -> entry < 0)
                ? BranchPoint.Direction.NONE
                : !(Math.abs(a) > 0)
                        ? BranchPoint.Direction.DEGENERATE
                        : a < 0 ? BranchPoint.Direction.FORWARD : BranchPoint.Direction.BACKWARD;
        return new BranchPoint(curvePoint, invaders, a, b, direction, right);
    }

    /**
     * Bounds the rounding error of a. An entry of the null vector may be nothing but rounding: that of S is, when one
     * strain replaces another at the same number of susceptibles.
     */
    private static double roundingError(double[] gradient, double[] right, double[] state) {
        double relative = Arrays.stream(LogNewtonSolver.occupied(state))
                .mapToDouble(i -> Math.abs(right[i]) / state[i])
                .max()
                .orElse(0);
        double[] errors = new double[state.length];
        Arrays.setAll(errors, i -> CANCELLED * Math.abs(right[i]) + NULL_VECTOR_ERROR * relative * state[i]);
        return dot(Arrays.stream(gradient).map(Math::abs).toArray(), errors);
    }

    /** Returns the Jacobian with the empty compartments held still. */
    private static CsrMatrix amongOccupied(CsrMatrix jacobian, BitSet empty) {
        CsrMatrix.Builder held = new CsrMatrix.Builder(jacobian.rows(), jacobian.rows());
        for (int row = 0; row < jacobian.rows(); row++) {
            if (empty.get(row)) {
                held.add(row, 1);
            } else {
                held.addRow(jacobian, row, 1);
            }
            held.endRow();
        }
        return held.build();
    }

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> b[i] == 0 ? 0 : a[i] * b[i])
                .sum();
    }
}
