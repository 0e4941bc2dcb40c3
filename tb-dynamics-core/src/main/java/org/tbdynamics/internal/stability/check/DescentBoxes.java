package org.tbdynamics.internal.stability.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.tbdynamics.internal.math.exact.Enclosure;
import org.tbdynamics.internal.math.exact.TaylorModel;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.MixedFunction;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;

/**
 * Shows by branch and bound that dV/dt has a negative upper bound at the positive states of a region, outside a box
 * around the equilibrium.
 *
 * <p>The coordinates are the ratios z_i = x_i / x_i*, with two changes. The total of the people replaces one of them,
 * the pivot. And as dV/dt has no limit where the infected all vanish, theirs are written z_i = s q_i, where s is the
 * largest. Each choice of the largest is a chart, in which s has that member's place and the other q are in [0, 1].
 */
final class DescentBoxes {
    /** A ratio below this counts as this in 1 / z, so that no bound gains from ever thinner boxes at a face. */
    private static final double SMALLEST_RATIO = 1e-4;

    /** A ratio that is above this on a box makes no steep term there. */
    private static final double WELL_CLEAR = 0.5;

    private static final int WORK_PER_OPEN_BOX = 3;

    /** A chart is the member whose q is 1, or -1 if none is scaled. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Box(int chart, Enclosure[] sides) {}

    /** Two upper bounds on a term - c a / q, where q may be small: a function and a number. */
    private record Barrier(TaylorModel term, double ceiling) {}

    private final CoreChecker region;
    private final List<Integer> members;
    private final List<Enclosure> equilibrium;
    private final List<Enclosure> inverses;
    private final ChartEquations equations;
    private final BitSet scaled;
    private final BitSet others;
    private final int size;
    private final int pivot;
    private final List<Enclosure> weights;
    private final List<List<Enclosure>> hessian;
    private final double[] caps;
    private final TaylorModel zero;
    private int boxes;
    private List<Double> witness = List.of();

    DescentBoxes(
            ExactModel model,
            MixedFunction function,
            CoreChecker region,
            List<Enclosure> equilibrium,
            BitSet infected,
            int pivot) {
        this.region = region;
        this.members = function.core().members();
        this.equilibrium = equilibrium;
        this.inverses = Lists.map(equilibrium, Enclosure::reciprocal);
        this.size = members.size();
        this.pivot = pivot;
        this.equations = new ChartEquations(
                model, members, Indexing.setOf(size, i -> i != pivot && infected.get(members.get(i))), size);
        this.scaled = equations.scaled();
        this.others = Indexing.setOf(size, i -> i != pivot && region.isPeople(members.get(i)));
        this.weights = Lists.map(function.volterra(), Enclosure::decimal);
        this.hessian = Lists.tabulate(size, i -> Lists.tabulate(size, j -> function.hessian(i, j)));
        this.zero = TaylorModel.constant(size, Enclosure.ZERO);
        this.caps = new double[size];
        for (int i = 0; i < size; i++) {
            caps[i] = Enclosure.exactly(region.cap(members.get(i)))
                    .times(inverses.get(i))
                    .high();
        }
    }

    /** Returns the number of boxes that were looked at. */
    int boxes() {
        return boxes;
    }

    /** Returns the work done, in operations on Taylor models. */
    long work() {
        return (long) boxes * equations.length();
    }

    /** Returns the ratios of a state at which the bound on dV/dt is positive, or nothing if none was met. */
    List<Double> witness() {
        return witness;
    }

    /** Returns whether V falls wherever some |z_i - 1| is at least a radius. False may mean that the budget ran out. */
    boolean fallsOutside(double radius, long budget) {
        Enclosure near = new Enclosure(1 - radius, 1 + radius);
        Deque<Box> open = new ArrayDeque<>();
        for (int chart : scaled.isEmpty() ? new int[] {-1} : scaled.stream().toArray()) {
            Enclosure[] sides = new Enclosure[size];
            for (int i = 0; i < size; i++) {
                sides[i] = i == pivot ? region.population() : new Enclosure(0, isShare(chart, i) ? 1 : caps[i]);
            }
            open.add(new Box(chart, sides));
        }
        while (!open.isEmpty()) {
            Interruption.check("the check of a Lyapunov function");
            Box box = open.remove();
            Enclosure[] ratios = ratios(box);
            if (isOutside(ratios) || Indexing.where(size, i -> ratios[i].isInside(near)).length == size) {
                continue;
            }
            boxes++;
            // Boxes are taken in order of size, so a long queue shows early that the budget will not do.
            if (work() + (long) WORK_PER_OPEN_BOX * open.size() * equations.length() > budget) {
                return false;
            }
            TaylorModel derivative = derivative(box, ratios[pivot]);
            if (!(derivative.upperBound() < 0)) {
                if (derivative.centre() > 0 && risesAtCentre(box)) {
                    return false;
                }
                split(box, derivative.widest(), open);
            }
        }
        return true;
    }

    private boolean isShare(int chart, int member) {
        return scaled.get(member) && member != chart;
    }

    private boolean isOutside(Enclosure[] ratios) {
        return ratios[pivot].high() <= 0 || Indexing.where(size, i -> ratios[i].low() > caps[i]).length > 0;
    }

    private boolean risesAtCentre(Box box) {
        Box centre = new Box(
                box.chart,
                Arrays.stream(box.sides)
                        .map(side -> Enclosure.exactly(side.middle()))
                        .toArray(Enclosure[]::new));
        Enclosure[] ratios = ratios(centre);
        if (ratios[pivot].low() > 0
                && !isOutside(ratios)
                && derivative(centre, ratios[pivot]).range().low() > 0) {
            witness = Arrays.stream(ratios).map(Enclosure::middle).toList();
        }
        return !witness.isEmpty();
    }

    private double relativeWidth(Box box, int side) {
        Enclosure range = box.sides[side];
        return range.radius() / (range.high() + (side == pivot ? 0 : 1));
    }

    private void split(Box box, int advice, Deque<Box> open) {
        int side = advice >= 0 ? advice : Indexing.argMax(size, i -> relativeWidth(box, i));
        Enclosure range = box.sides[side];
        double offset = side == pivot ? range.high() / 10 : 1;
        double wanted = Math.sqrt((range.low() + offset) * (range.high() + offset)) - offset;
        double cut = wanted > range.low() && wanted < range.high() ? wanted : range.middle();
        for (Enclosure half : List.of(new Enclosure(range.low(), cut), new Enclosure(cut, range.high()))) {
            Enclosure[] sides = box.sides.clone();
            sides[side] = half;
            open.add(new Box(box.chart, sides));
        }
    }

    private Enclosure[] ratios(Box box) {
        Enclosure[] ratios = new Enclosure[size];
        Enclosure rest = box.sides[pivot];
        for (int i = 0; i < size; i++) {
            ratios[i] = isShare(box.chart, i) ? box.sides[i].times(box.sides[box.chart]) : box.sides[i];
            rest = others.get(i) ? rest.minus(ratios[i].times(equilibrium.get(i))) : rest;
        }
        ratios[pivot] = rest.times(inverses.get(pivot));
        return ratios;
    }

    /**
     * Encloses a function that is at least dV/dt at each positive state of a box. With z = s q and z' = s a + z b, the
     * derivative of g(z) is (z - 1) b + a (s - 1 / q), in which 1 / q may be replaced by less, since a &ge; 0.
     */
    private TaylorModel derivative(Box box, Enclosure pivotRange) {
        TaylorModel one = zero.plus(1);
        TaylorModel scale = box.chart < 0 ? one : TaylorModel.coordinate(size, box.chart, box.sides[box.chart]);
        TaylorModel[] shares = new TaylorModel[size];
        TaylorModel[] ratios = new TaylorModel[size];
        TaylorModel[] inputs = new TaylorModel[size + 1];
        TaylorModel rest = TaylorModel.coordinate(size, pivot, box.sides[pivot]);
        for (int i = 0; i < size; i++) {
            if (i != pivot) {
                shares[i] = i == box.chart ? one : TaylorModel.coordinate(size, i, box.sides[i]);
                ratios[i] = scaled.get(i) ? shares[i].times(scale) : shares[i];
                inputs[i] = shares[i].times(equilibrium.get(i));
                rest = others.get(i) ? rest.plus(equilibrium.get(i).negate(), ratios[i]) : rest;
            }
        }
        inputs[pivot] = rest;
        inputs[size] = scale;
        shares[pivot] = rest.times(inverses.get(pivot));
        ratios[pivot] = shares[pivot];
        TaylorModel[] values = equations.evaluate(inputs);
        List<TaylorModel> excesses = Lists.tabulate(size, i -> ratios[i].plus(-1));
        List<Barrier> barriers = new ArrayList<>();
        TaylorModel sum = zero;
        for (int i = 0; i < size; i++) {
            TaylorModel gain = equations.gain(i, values).times(inverses.get(i));
            TaylorModel own = scaled.get(i) ? scale : one;
            TaylorModel slope = zero;
            for (int j = 0; j < size; j++) {
                slope = slope.plus(hessian.get(i).get(j), excesses.get(j));
            }
            // Collecting the factors of a and b first lets more of the two parts of V cancel.
            TaylorModel ofGain = slope.times(own).plus(weights.get(i), own);
            TaylorModel ofGrowth = slope.times(ratios[i]).plus(weights.get(i), excesses.get(i));
            Enclosure range = i == box.chart ? Enclosure.ONE : i == pivot ? pivotRange : box.sides[i];
            double floor = SMALLEST_RATIO / (scaled.get(i) ? Math.max(1, box.sides[box.chart].high()) : 1);
            Enclosure least = Enclosure.exactly(Math.max(floor, range.high())).reciprocal();
            TaylorModel inverse = i == box.chart || range.high() <= floor
                    ? TaylorModel.constant(size, least)
                    : shares[i].belowReciprocal(range);
            if (range.low() > WELL_CLEAR) {
                ofGain = ofGain.plus(weights.get(i).negate(), inverse);
            } else {
                Enclosure weight = weights.get(i).negate();
                Enclosure gained = Enclosure.exactly(Math.max(0, gain.range().low()));
                barriers.add(new Barrier(
                        gain.times(inverse).times(weight),
                        weight.times(gained).times(least).high()));
            }
            sum = sum.plus(gain.times(ofGain)).plus(equations.growth(i, values).times(ofGrowth));
        }
        return withBarriers(sum, barriers);
    }

    /** Adds each barrier in the form that gives the lower bound. A steep one is better replaced by its ceiling. */
    private static TaylorModel withBarriers(TaylorModel rest, List<Barrier> barriers) {
        BitSet flat = new BitSet();
        TaylorModel best = sum(rest, barriers, flat);
        double bound = best.upperBound();
        for (int i = 0; i < barriers.size() && !(bound < 0); i++) {
            if (barriers.get(i).term.range().high() > barriers.get(i).ceiling) {
                flat.set(i);
            }
        }
        TaylorModel other = flat.isEmpty() ? best : sum(rest, barriers, flat);
        double otherBound = flat.isEmpty() ? bound : other.upperBound();
        for (int i = flat.nextSetBit(0); i >= 0 && !(otherBound < 0); i = flat.nextSetBit(i + 1)) {
            flat.clear(i);
            TaylorModel trial = sum(rest, barriers, flat);
            double trialBound = trial.upperBound();
            flat.set(i, !(trialBound < otherBound));
            other = flat.get(i) ? other : trial;
            otherBound = flat.get(i) ? otherBound : trialBound;
        }
        if (bound <= otherBound) {
            return best;
        }
        for (int i = flat.nextSetBit(0); i >= 0 && !(otherBound < 0); i = flat.nextSetBit(i + 1)) {
            Barrier barrier = barriers.get(i);
            other = other.blaming(
                    barrier.term, Math.min(otherBound, Math.abs(barrier.ceiling - barrier.term.centre())));
        }
        return other;
    }

    private static TaylorModel sum(TaylorModel rest, List<Barrier> barriers, BitSet flat) {
        TaylorModel sum = rest;
        for (int i = 0; i < barriers.size(); i++) {
            sum = flat.get(i) ? sum.plus(barriers.get(i).ceiling) : sum.plus(barriers.get(i).term);
        }
        return sum;
    }
}
