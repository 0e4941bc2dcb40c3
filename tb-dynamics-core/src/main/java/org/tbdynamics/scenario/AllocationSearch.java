package org.tbdynamics.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.random.RandomGenerator;
import org.tbdynamics.Execution;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Seeds;
import org.tbdynamics.scenario.BudgetDescent.Point;

/** Searches for the best use of one budget, by descents from several starts and then transfers between programmes. */
final class AllocationSearch {
    /** A random start is the best of this many draws. */
    private static final int DRAWS = 8;

    /** The weight of a programme that a start funds only with what the others cannot take. */
    private static final double LAST_IN_LINE = 1e-30;

    /** The share of random starts that leave some money unspent. */
    private static final double THRIFTY = 0.25;

    /** The transfers that are tried, as fractions of the most that one programme can pass to another. */
    private static final double[] TRANSFERS = {1, 0.75, 0.5, 0.25, 0.05};

    private static final int MAX_TRANSFERS = 50;

    /** Two optima are equally good if they differ by no more than this many errors of the outcome. */
    private static final double SAME_VALUE = 1e4;

    /** Stalled descents are finished, best first, until this many have led to the best optimum. */
    private static final int CONFIRMATIONS = 2;

    /**
     * What a search found.
     *
     * @param ends the local minimum of each start that was followed to its end
     */
    record Found(BudgetDescent descent, Point best, List<Point> ends) {
        boolean isAsGood(Point other) {
            return other.value() - best.value() <= SAME_VALUE * descent.error(best.value());
        }
    }

    final SpendingResponse response;
    private final int randomStarts;
    private final long seed;
    private final Execution execution;

    AllocationSearch(SpendingResponse response, int randomStarts, long seed, Execution execution) {
        this.response = response;
        this.randomStarts = randomStarts;
        this.seed = seed;
        this.execution = execution.progress(share -> {});
    }

    /** Searches from every start, and from some given points, with an amount to spend above the minimums. */
    Found everywhere(double disposable, List<double[]> hints) {
        BudgetSet set = new BudgetSet(response, disposable);
        List<Point> starts = new ArrayList<>(Lists.map(hints, hint -> point(set.retract(hint))));
        int size = response.size();
        starts.add(point(new double[size]));
        if (set.total > 0) {
            starts.add(point(set.share(set.total, NumberArrays.tabulate(size, i -> 1))));
            for (int first = 0; first < size; first++) {
                double[] weights = NumberArrays.tabulate(size, i -> LAST_IN_LINE);
                weights[first] = 1;
                starts.add(point(set.share(set.total, weights)));
            }
            starts.addAll(Batch.map(execution, randomStarts, k -> randomStart(set, Seeds.generator(seed, k))));
        }
        List<Point> usable = usable(starts);
        if (usable.isEmpty()) {
            throw Exceptions.notApplicable("'" + response.outcome + "' could not be computed for any allocation tried; "
                    + response.failure().orElseThrow());
        }
        double[] sizes = usable.stream()
                .mapToDouble(start -> Math.abs(start.value()))
                .filter(value -> value > 0)
                .sorted()
                .toArray();
        double typical = sizes.length == 0 ? 0 : sizes[(sizes.length - 1) / 2];
        return transfer(
                from(new BudgetDescent(response, set, typical, Double.NEGATIVE_INFINITY), usable, CONFIRMATIONS));
    }

    /**
     * Searches only from the optimum of a larger budget, cut to fit, and from a point that costs less.
     *
     * @param floor the least outcome of any budget, at which the search may stop
     */
    Found near(double disposable, Found richer, double[] poorer, double floor) {
        BudgetSet set = new BudgetSet(response, disposable);
        List<Point> starts = usable(List.of(cut(set, richer.best.extra()), point(set.retract(poorer))));
        return starts.isEmpty()
                ? everywhere(disposable, List.of())
                : from(new BudgetDescent(response, set, richer.descent.typical, floor), starts, 1);
    }

    /** Returns the best of the ways to fit a budget by cutting one programme first, or all in proportion. */
    private Point cut(BudgetSet set, double[] extra) {
        double excess = Math.max(0, BudgetSet.sum(extra) - set.total);
        return lowest(Lists.tabulate(
                extra.length + 1,
                first -> point(set.retract(
                        NumberArrays.tabulate(extra.length, i -> i == first ? extra[i] - excess : extra[i])))));
    }

    private static List<Point> usable(List<Point> starts) {
        return Lists.filter(starts, start -> Double.isFinite(start.value()));
    }

    private Point point(double[] extra) {
        return new Point(extra, response.at(extra), false);
    }

    /** Draws uniformly from the ways to split the money among a random subset of the programmes. */
    private Point randomStart(BudgetSet set, RandomGenerator random) {
        double amount = set.total * (random.nextDouble() < THRIFTY ? random.nextDouble() : 1);
        return lowest(Lists.tabulate(DRAWS, draw -> {
            double funded = (1 + random.nextDouble()) / 2;
            double[] weights = NumberArrays.tabulate(
                    response.size(),
                    i -> LAST_IN_LINE - (random.nextDouble() < funded ? Math.log1p(-random.nextDouble()) : 0));
            return point(set.share(amount, weights));
        }));
    }

    private Found from(BudgetDescent descent, List<Point> tried, int confirmations) {
        List<Point> starts =
                tried.stream().sorted(Comparator.comparingDouble(Point::value)).toList();
        Point first = descent.minimize(starts.get(0), null);
        List<Point> stops = new ArrayList<>(
                Batch.map(execution, starts.size(), k -> k == 0 ? first : descent.minimize(starts.get(k), first)));
        stops.sort(Comparator.comparingDouble(Point::value));
        List<Point> ends = new ArrayList<>(Lists.filter(stops, Point::settled));
        List<Point> finished = new ArrayList<>();
        for (Point stalled : Lists.filter(stops, stop -> !stop.settled())) {
            Point end = new KinkSearch(descent, stalled, Seeds.of(seed, -1 - finished.size())).run();
            finished.add(end);
            ends.add(end);
            Found sofar = new Found(descent, lowest(ends), ends);
            if (Lists.filter(finished, sofar::isAsGood).size() >= confirmations) {
                break;
            }
        }
        return new Found(descent, lowest(ends), ends);
    }

    /** Leaves a local minimum while some large transfer of money does better. */
    private Found transfer(Found found) {
        BudgetDescent descent = found.descent;
        Point best = found.best;
        for (int round = 0; round < MAX_TRANSFERS; round++) {
            List<double[]> moves = transfers(descent.set, best.extra());
            Point moved = lowest(Lists.prepend(best, Batch.map(execution, moves.size(), k -> point(moves.get(k)))));
            if (new Found(descent, moved, List.of()).isAsGood(best)) {
                return new Found(descent, best, found.ends);
            }
            best = descent.minimize(moved, null);
            best = best.settled() ? best : new KinkSearch(descent, best, seed).run();
        }
        throw Exceptions.numericalFailure("the search for the least '" + response.outcome + "' did not converge: "
                + "moving money still helps at " + response.describe(best.extra()));
    }

    /** Returns the points that one transfer leads to. The unspent money counts as one more programme. */
    private static List<double[]> transfers(BudgetSet set, double[] extra) {
        int size = extra.length;
        double[] held = Arrays.copyOf(extra, size + 1);
        held[size] = set.total - BudgetSet.sum(extra);
        List<double[]> moves = new ArrayList<>();
        for (int from = 0; from <= size; from++) {
            int giver = from;
            for (int to : IntStream.rangeClosed(0, size).filter(i -> i != giver).toArray()) {
                double most = to == size ? held[from] : Math.min(held[from], set.caps[to] - held[to]);
                for (int k = 0; k < TRANSFERS.length && most > BudgetDescent.ERROR * set.total; k++) {
                    double[] moved = held.clone();
                    moved[from] -= TRANSFERS[k] * most;
                    moved[to] += TRANSFERS[k] * most;
                    moves.add(set.retract(moved));
                }
            }
        }
        return moves;
    }

    private static Point lowest(List<Point> points) {
        return points.stream().min(Comparator.comparingDouble(Point::value)).orElseThrow();
    }
}
