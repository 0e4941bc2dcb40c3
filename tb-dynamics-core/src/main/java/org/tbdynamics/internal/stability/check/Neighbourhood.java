package org.tbdynamics.internal.stability.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Enclosure;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.stability.certificate.EndemicCore;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.MixedFunction;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * Encloses an equilibrium of a core by Krawczyk's test, and finds a box around it in which a function is a strict
 * Lyapunov function, all in outward-rounded arithmetic. Indices are positions among the members.
 */
final class Neighbourhood {
    /** The relative half-width of the box in which the equilibrium is sought. */
    private static final double SOUGHT_WITHIN = 1e-7;

    private static final int CONTRACTIONS = 3;
    private static final double LARGEST_RADIUS = 0.25;
    private static final double SMALLEST_RADIUS = 1e-6;

    private final CoreChecker region;
    private final List<Integer> members;
    private final List<String> names;
    private final List<Expression> equations;
    private final List<List<Expression>> jacobian;
    private final int size;

    /** The member that a closed population's total determines, or -1. */
    private final int dependent;

    Neighbourhood(ExactModel model, EndemicCore core, CoreChecker region, int pivot) {
        this.region = region;
        this.members = core.members();
        this.names = Lists.map(members, model.structure().compartments()::get);
        this.size = members.size();
        this.dependent = core.closed() ? pivot : -1;
        List<Ratio> exact = Lists.map(members, model::equation);
        this.equations = Lists.map(exact, Ratio::toExpression);
        this.jacobian = Lists.map(
                exact,
                equation -> Lists.map(members, j -> equation.derivative(j).toExpression()));
    }

    /** Returns a tiny box that certainly holds a positive equilibrium near a state, or null. */
    @Nullable
    List<Enclosure> equilibriumNear(double[] state) {
        List<Enclosure> box =
                Lists.map(members, i -> new Enclosure(state[i] * (1 - SOUGHT_WITHIN), state[i] * (1 + SOUGHT_WITHIN)));
        List<Enclosure> image = krawczyk(box);
        if (Indexing.where(size, i -> box.get(i).low() > 0 && image.get(i).isInside(box.get(i))).length < size) {
            return null;
        }
        List<Enclosure> narrow = image;
        for (int i = 0; i < CONTRACTIONS; i++) {
            narrow = krawczyk(narrow);
        }
        return narrow.stream().allMatch(value -> value.low() > 0) ? narrow : null;
    }

    /**
     * Returns an r such that, where every |z_i - 1| &le; r, V is convex and falls except at the equilibrium; or 0. With
     * u = z - 1 the gradient of V is (diag(c / z) + H) u, and z' = J u for a mean of the Jacobian over the box.
     */
    double radius(MixedFunction function, List<Enclosure> equilibrium) {
        for (double radius = LARGEST_RADIUS; radius >= SMALLEST_RADIUS; radius /= 2) {
            Enclosure z = new Enclosure(1 - radius, 1 + radius);
            Map<String, Enclosure> box = named(Lists.map(equilibrium, z::times));
            Enclosure[][] slopes = matrix((i, j) -> Enclosure.of(jacobian.get(i).get(j), box)
                    .times(equilibrium.get(j))
                    .dividedBy(equilibrium.get(i)));
            Enclosure[][] fall = product(curvature(function, z), slopes);
            if (isPositiveDefinite(matrix((i, j) -> fall[i][j].plus(fall[j][i]).negate()), equilibrium)
                    && isPositiveDefinite(curvature(function, z.times(z)), equilibrium)) {
                return radius;
            }
        }
        return 0;
    }

    private Enclosure[][] curvature(MixedFunction function, Enclosure divisor) {
        return matrix((i, j) -> function.hessian(i, j)
                .plus(
                        i.equals(j)
                                ? Enclosure.decimal(function.volterra().get(i)).dividedBy(divisor)
                                : Enclosure.ZERO));
    }

    /** Eliminates in intervals, on the directions that keep the total of a closed population. */
    private boolean isPositiveDefinite(Enclosure[][] symmetric, List<Enclosure> equilibrium) {
        Enclosure[][] basis = matrix((i, j) -> j == dependent
                ? Enclosure.ZERO
                : i == dependent && region.isPeople(members.get(j))
                        ? equilibrium.get(j).dividedBy(equilibrium.get(i)).negate()
                        : Enclosure.exactly(i.equals(j) ? 1 : 0));
        Enclosure[][] form = product(matrix((i, j) -> basis[j][i]), product(symmetric, basis));
        for (int k : Indexing.where(size, i -> i != dependent)) {
            if (!(form[k][k].low() > 0)) {
                return false;
            }
            for (int i = k + 1; i < size; i++) {
                for (int j = k + 1; j <= i; j++) {
                    form[i][j] = form[i][j].minus(form[i][k].times(form[j][k]).dividedBy(form[k][k]));
                }
            }
        }
        return true;
    }

    /** Returns m - Y f(m) + (1 - Y J(box)) (box - m), which holds every zero of f in the box, for any matrix Y. */
    private List<Enclosure> krawczyk(List<Enclosure> box) {
        List<Enclosure> middle = Lists.map(box, value -> Enclosure.exactly(value.middle()));
        Map<String, Enclosure> wide = named(box);
        Enclosure[][] slopes = matrix((i, j) -> i == dependent
                ? Enclosure.exactly(region.isPeople(members.get(j)) ? 1 : 0)
                : Enclosure.of(jacobian.get(i).get(j), wide));
        DMatrixRMaj inverse = new DMatrixRMaj(size, size);
        for (int i = 0; i < size * size; i++) {
            inverse.data[i] = slopes[i / size][i % size].middle();
        }
        if (!CommonOps_DDRM.invert(inverse)) {
            return Lists.map(box, value -> Enclosure.UNKNOWN);
        }
        Enclosure[][] guess = matrix((i, j) -> Enclosure.exactly(inverse.get(i, j)));
        Enclosure[][] nearOne = product(guess, slopes);
        List<Enclosure> residuals = Lists.tabulate(size, i -> residual(i, middle));
        return Lists.tabulate(size, i -> {
            Enclosure step = Enclosure.ZERO;
            for (int j = 0; j < size; j++) {
                step = step.minus(guess[i][j].times(residuals.get(j)))
                        .plus(Enclosure.exactly(i == j ? 1 : 0)
                                .minus(nearOne[i][j])
                                .times(box.get(j).minus(middle.get(j))));
            }
            return middle.get(i).plus(step);
        });
    }

    private Enclosure residual(int row, List<Enclosure> state) {
        if (row != dependent) {
            return Enclosure.of(equations.get(row), named(state));
        }
        Enclosure excess = region.population().negate();
        for (int j : Indexing.where(size, i -> region.isPeople(members.get(i)))) {
            excess = excess.plus(state.get(j));
        }
        return excess;
    }

    private Map<String, Enclosure> named(List<Enclosure> state) {
        Map<String, Enclosure> box = new HashMap<>();
        for (int i = 0; i < size; i++) {
            box.put(names.get(i), state.get(i));
        }
        return box;
    }

    private Enclosure[][] product(Enclosure[][] a, Enclosure[][] b) {
        return matrix((i, j) ->
                Lists.tabulate(size, k -> a[i][k].times(b[k][j])).stream().reduce(Enclosure.ZERO, Enclosure::plus));
    }

    private Enclosure[][] matrix(BiFunction<Integer, Integer, Enclosure> entry) {
        Enclosure[][] matrix = new Enclosure[size][size];
        for (int i = 0; i < size * size; i++) {
            matrix[i / size][i % size] = entry.apply(i / size, i % size);
        }
        return matrix;
    }
}
