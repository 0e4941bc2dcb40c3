package org.tbdynamics.internal.ode;

import java.util.Arrays;

/**
 * The explicit pair of Dormand and Prince, 1980, "A family of embedded Runge-Kutta formulae", with the dense output of
 * Shampine, 1986, "Some practical Runge-Kutta formulas". This version loops over arrays and suits a system of any size.
 */
final class DormandPrince extends Stepper {
    static final double[] NODES = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
    static final double[][] WEIGHTS = {
        {},
        {1.0 / 5},
        {3.0 / 40, 9.0 / 40},
        {44.0 / 45, -56.0 / 15, 32.0 / 9},
        {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
        {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
        {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
    };
    static final double[] ERROR = {71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
    };
    static final double[] DENSE = {
        -12715105075.0 / 11282082432.0,
        0,
        87487479700.0 / 32700410799.0,
        -10690763975.0 / 1880347072.0,
        701980252875.0 / 199316789632.0,
        -1453857185.0 / 822651844.0,
        69997945.0 / 29380423.0
    };

    private static final int LAST = 6;

    private static final StageSum[] STAGES =
            Arrays.stream(WEIGHTS).map(StageSum::new).toArray(StageSum[]::new);
    private static final StageSum ERROR_SUM = new StageSum(ERROR);
    private static final StageSum DENSE_SUM = new StageSum(DENSE);

    private final int coupled;
    private final double[][] derivatives;
    private final double[] sum;
    private final double[] zeros;

    DormandPrince(OdeSystem system, double[] parameters, Tolerance tolerance) {
        super(system, parameters, tolerance, system.size());
        coupled = system.coupled();
        derivatives = new double[LAST + 1][size];
        sum = new double[size];
        zeros = new double[size];
    }

    /**
     * Writes one component's interpolation coefficients, given its change, h times its end derivatives, and the rest.
     */
    static void interpolant(double[] rows, int component, double change, double first, double last, double quartic) {
        int size = rows.length / DenseOutput.ROWS;
        rows[size + component] = first - change;
        rows[2 * size + component] = 2 * change - first - last + quartic;
        rows[3 * size + component] = -quartic;
    }

    @Override
    double[][] slopes() {
        return derivatives;
    }

    @Override
    void begin(double time) {
        rates(time, state, derivatives[0]);
    }

    @Override
    double attempt(double time, double stepSize) {
        for (int stage = 1; stage <= LAST; stage++) {
            // No stage reads the integrals.
            STAGES[stage].add(state, stepSize, derivatives, next, stage == LAST ? size : coupled);
            rates(time + NODES[stage] * stepSize, next, derivatives[stage]);
        }
        ERROR_SUM.add(zeros, stepSize, derivatives, sum, size);
        return largestRatio(sum);
    }

    @Override
    void accept() {
        super.accept();
        double[] old = derivatives[0];
        derivatives[0] = derivatives[LAST];
        derivatives[LAST] = old;
    }

    @Override
    void interpolant(double stepSize, double[] rows) {
        DENSE_SUM.add(zeros, stepSize, derivatives, sum, size);
        for (int i = 0; i < size; i++) {
            interpolant(
                    rows, i, next[i] - state[i], stepSize * derivatives[0][i], stepSize * derivatives[LAST][i], sum[i]);
        }
    }
}
