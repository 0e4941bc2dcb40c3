package org.tbdynamics.scenario;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.tbdynamics.internal.math.solve.Bisection;
import org.tbdynamics.internal.util.NumberArrays;

/** The allowed amounts above the minimums: each lies between 0 and its cap, and their sum is at most a total. */
final class BudgetSet {
    /** An amount this close to its cap is on it. */
    private static final int ROUNDING_ULPS = 4;

    final double total;
    final double[] caps;

    BudgetSet(SpendingResponse response, double disposable) {
        this.total = Math.min(disposable, response.sumOfRanges());
        this.caps = NumberArrays.tabulate(response.size(), i -> Math.min(total, response.range(i)));
    }

    static double sum(double[] amounts) {
        return Arrays.stream(amounts).sum();
    }

    /** Returns an allowed point: the amounts are cut to their bounds, and then in proportion to fit the total. */
    double[] retract(double[] point) {
        double[] boxed = NumberArrays.tabulate(
                caps.length,
                i -> point[i] >= caps[i] - ROUNDING_ULPS * Math.ulp(caps[i]) ? caps[i] : Math.max(0, point[i]));
        double sum = sum(boxed);
        // An excess that is only rounding must not take a programme off its bound.
        return sum <= total + 2 * ROUNDING_ULPS * Math.ulp(total)
                ? boxed
                : NumberArrays.tabulate(caps.length, i -> boxed[i] * (total / sum));
    }

    /** Shares out an amount in proportion to positive weights, passing on what a cap turns away. */
    double[] share(double amount, double[] weights) {
        double enough = IntStream.range(0, caps.length)
                .mapToDouble(i -> caps[i] / weights[i])
                .max()
                .orElseThrow();
        double level = Bisection.boundary(trial -> sum(filled(trial, weights)) <= amount, enough, 0);
        return retract(Arrays.stream(filled(level, weights))
                .map(part -> part < Math.ulp(amount) ? 0 : part)
                .toArray());
    }

    private double[] filled(double level, double[] weights) {
        return NumberArrays.tabulate(caps.length, i -> Math.min(caps[i], level * weights[i]));
    }

    /** Returns the most that any allowed move gains to first order, the Frank-Wolfe gap. It is 0 at an optimum. */
    double gap(double[] point, double[] gradient) {
        double gap = 0;
        double left = total;
        for (int i : IntStream.range(0, caps.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> gradient[k]))
                .toList()) {
            double amount = gradient[i] < 0 ? Math.min(left, caps[i]) : 0;
            left -= amount;
            gap += gradient[i] * (point[i] - amount);
        }
        return gap;
    }
}
