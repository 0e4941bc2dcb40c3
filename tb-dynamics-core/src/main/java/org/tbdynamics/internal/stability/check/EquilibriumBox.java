package org.tbdynamics.internal.stability.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Enclosure;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * Encloses an equilibrium by Krawczyk's test. If {@code x - Y f(x) + (1 - Y J(X)) (X - x)} lies strictly inside a box X
 * about x, for some matrix Y, then X holds exactly one zero of f. Compartments that are empty at x are exactly so.
 */
public final class EquilibriumBox {
    /** The relative radii of the boxes that are tried. */
    private static final List<Double> RADII = List.of(1e-12, 1e-10, 1e-8);

    private final List<String> names;
    private final double[] centre;
    private final List<Expression> equations;
    private final List<List<Expression>> jacobian;

    private EquilibriumBox(List<String> names, double[] centre, List<Ratio> equations, int[] occupied) {
        this.names = names;
        this.centre = centre;
        this.equations = Lists.map(equations, Ratio::toExpression);
        this.jacobian = Lists.map(
                equations,
                equation -> Lists.tabulate(
                        occupied.length, j -> equation.derivative(occupied[j]).toExpression()));
    }

    /** Returns an interval for each occupied compartment, by name, if an equilibrium is certainly near a state. */
    public static Optional<Map<String, Enclosure>> around(ExactModel exact, double[] state) {
        BitSet occupied = Indexing.setOf(state.length, i -> state[i] > 0);
        Map<Integer, Ratio> zeros = new HashMap<>();
        Arrays.stream(Indexing.where(state.length, i -> !occupied.get(i)))
                .forEach(i -> zeros.put(i, exact.algebra().zero()));
        List<Ratio> all = Lists.tabulate(state.length, i -> exact.equation(i).substitute(zeros));
        if (occupied.isEmpty()
                || zeros.keySet().stream()
                        .anyMatch(i -> state[i] != 0 || !all.get(i).isZero())) {
            return Optional.empty();
        }
        int[] kept = occupied.stream().toArray();
        EquilibriumBox test = new EquilibriumBox(
                exact.structure().vocabulary().compartments(occupied),
                Indexing.gather(state, kept),
                Indexing.gather(all, kept),
                kept);
        return RADII.stream().map(test::box).filter(test::contracts).findFirst();
    }

    private Map<String, Enclosure> box(double radius) {
        Map<String, Enclosure> box = new HashMap<>();
        for (int i = 0; i < centre.length; i++) {
            box.put(names.get(i), new Enclosure(centre[i] * (1 - radius), centre[i] * (1 + radius)));
        }
        return box;
    }

    private boolean contracts(Map<String, Enclosure> box) {
        int size = centre.length;
        Map<String, Enclosure> point = box(0);
        List<Enclosure> residuals = Lists.map(equations, equation -> Enclosure.of(equation, point));
        List<List<Enclosure>> slopes = Lists.map(jacobian, row -> Lists.map(row, entry -> Enclosure.of(entry, box)));
        List<Enclosure> offsets = Lists.tabulate(
                size, j -> box.getOrDefault(names.get(j), Enclosure.UNKNOWN).minus(exactly(centre[j])));
        // The inverse is taken of the matrix of relative changes, whose entries are rates.
        DMatrixRMaj inverse = new DMatrixRMaj(size, size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                inverse.set(i, j, slopes.get(i).get(j).low() * centre[j] / centre[i]);
            }
        }
        if (!CommonOps_DDRM.invert(inverse)) {
            return false;
        }
        for (int i = 0; i < size; i++) {
            int row = i;
            List<Enclosure> y = Lists.tabulate(size, k -> exactly(inverse.get(row, k) * centre[row] / centre[k]));
            Enclosure image = exactly(centre[i]).minus(dot(y, residuals));
            for (int j = 0; j < size; j++) {
                int column = j;
                Enclosure product = dot(y, Lists.map(slopes, entries -> entries.get(column)));
                image = image.plus(exactly(i == j ? 1 : 0).minus(product).times(offsets.get(j)));
            }
            Enclosure side = box.getOrDefault(names.get(i), Enclosure.UNKNOWN);
            if (!(image.low() > side.low() && image.high() < side.high())) {
                return false;
            }
        }
        return true;
    }

    private static Enclosure dot(List<Enclosure> first, List<Enclosure> second) {
        return Lists.tabulate(first.size(), k -> first.get(k).times(second.get(k))).stream()
                .reduce(Enclosure.ZERO, Enclosure::plus);
    }

    private static Enclosure exactly(double value) {
        return new Enclosure(value, value);
    }
}
