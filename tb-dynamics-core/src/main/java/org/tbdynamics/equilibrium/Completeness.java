package org.tbdynamics.equilibrium;

import java.util.List;
import java.util.stream.IntStream;
import org.tbdynamics.internal.math.linear.Metzler;

/** Conditions that a complete list of equilibria meets. They say nothing at a bifurcation, and then count as met. */
final class Completeness {
    /** A fraction this near 1 is 1, and what moves it this much more slowly than it moves itself does not. */
    private static final double AT_ONE = 1e-8;

    private Completeness() {}

    /**
     * In a bounded model, the signs of det(-J) at the equilibria that nothing can invade add up to 1: Hofbauer's index
     * theorem for dissipative semiflows.
     */
    static boolean indicesAddUp(List<Equilibrium> points) {
        int sum = points.stream()
                .filter(point -> !canBeInvaded(point))
                .mapToInt(Completeness::index)
                .sum();
        return sum == 1 || points.stream().anyMatch(Completeness::isDegenerate);
    }

    /**
     * The same where a fraction is bounded by 1, as that of a game of imitation is. A point from which the fraction
     * falls away is then on the boundary, and does not count.
     */
    static boolean indicesAddUpBelowOne(List<Equilibrium> points) {
        return indicesAddUp(
                points.stream().filter(point -> !repelsFromOne(point)).toList());
    }

    private static boolean repelsFromOne(Equilibrium point) {
        ReducedJacobian linear = point.linear();
        int size = linear.free.length;
        return IntStream.range(0, size)
                .filter(i -> Math.abs(point.values[linear.free[i]] - 1) < AT_ONE && linear.matrix.get(i, i) > 0)
                .anyMatch(i -> IntStream.range(0, size)
                        .allMatch(j -> j == i || Math.abs(linear.matrix.get(i, j)) < AT_ONE * linear.matrix.get(i, i)));
    }

    /**
     * What can invade a disease-free state, as an infection can where R0 is above 1, persists at some equilibrium,
     * unless its numbers can grow for ever.
     */
    static boolean invasionLeadsSomewhere(List<Equilibrium> points) {
        return points.stream()
                .filter(point -> point.nominalKind() == Equilibrium.Kind.DISEASE_FREE)
                .filter(point -> points.stream().noneMatch(other -> occupiesMore(other, point)))
                .noneMatch(point -> !isDegenerate(point) && canBeInvaded(point));
    }

    private static boolean occupiesMore(Equilibrium larger, Equilibrium smaller) {
        return IntStream.range(0, larger.values.length).anyMatch(i -> larger.values[i] > 0 && smaller.values[i] == 0);
    }

    private static boolean isDegenerate(Equilibrium point) {
        return point.isSingular() || point.stability() == Stability.MARGINAL;
    }

    private static boolean canBeInvaded(Equilibrium point) {
        if (point.isStable()) {
            return false;
        }
        ReducedJacobian linear = point.linear();
        int[] empty = linear.rows(point.values, false);
        return empty.length > 0 && !(Metzler.abscissa(linear.block(empty)) < 0);
    }

    private static int index(Equilibrium point) {
        long unstable = point.eigenvalues().stream()
                .filter(value -> value.getReal() > 0)
                .count();
        return unstable % 2 == 0 ? 1 : -1;
    }
}
