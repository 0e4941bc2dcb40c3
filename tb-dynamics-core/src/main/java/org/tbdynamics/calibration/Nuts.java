package org.tbdynamics.calibration;

import java.util.function.Consumer;
import org.hipparchus.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * One step of the No-U-Turn sampler of Hoffman and Gelman, 2014, "The No-U-Turn sampler: adaptively setting path
 * lengths in Hamiltonian Monte Carlo", with the multinomial choice of Betancourt, 2017, "A conceptual introduction to
 * Hamiltonian Monte Carlo". Momenta are kept in the coordinates in which the metric is the identity. For one thread.
 */
final class Nuts {
    /** A leapfrog step that changes the energy by more than this is halved. */
    private static final double MAX_ENERGY_CHANGE = 4;

    /** The most times that a step is halved. Where paths must be short, it is fewer. */
    private static final int MAX_HALVINGS = 6;

    /** A point of a path is typical of the density if the energy there has erred by less than this. */
    private static final double TYPICAL = 5;

    /** A position with its log density and the gradient of that. */
    static final class Point {
        final double[] position;
        final double[] gradient;
        final double log;

        Point(Density density, double[] position) {
            this.position = position;
            this.gradient = new double[position.length];
            this.log = density.logAt(position, gradient);
        }

        Point(double[] position, double[] gradient, double log) {
            this.position = position;
            this.gradient = gradient;
            this.log = log;
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Phase(Point point, double[] momentum) {
        double energy() {
            return Vectors.dot(momentum, momentum) / 2 - point.log;
        }
    }

    /** A stretch of a path: its two ends in time, the sum of its momenta, its weight, and the point drawn from it. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Tree(Phase first, Phase last, double[] sum, double logWeight, Point drawn) {}

    /** Whether the last step met a place at which no leapfrog step, however short, kept the energy. */
    boolean diverged;

    /** The number of gradients that the last step took. */
    int gradients;

    private final Density density;
    private final Metric metric;
    private final int maxDepth;
    private final RandomGenerator random;
    private final Consumer<Point> visitor;
    private double stepSize;
    private double startEnergy;
    private double acceptances;
    private int leapfrogs;

    /** Prepares for paths of fewer than 2^maxDepth leapfrog steps, whose typical points it shows to a visitor. */
    Nuts(Density density, Metric metric, int maxDepth, RandomGenerator random, Consumer<Point> visitor) {
        this.density = density;
        this.metric = metric;
        this.maxDepth = maxDepth;
        this.random = random;
        this.visitor = visitor;
    }

    Point next(Point from, double step) {
        stepSize = step;
        Phase start = new Phase(from, NumberArrays.tabulate(from.position.length, i -> random.nextGaussian()));
        startEnergy = start.energy();
        acceptances = 0;
        leapfrogs = 0;
        gradients = 0;
        diverged = false;
        Tree tree = new Tree(start, start, start.momentum, 0, from);
        for (int depth = 0; depth < maxDepth; depth++) {
            boolean forwards = random.nextBoolean();
            Tree more = build(forwards ? tree.last : tree.first, forwards, depth);
            if (more == null) {
                break;
            }
            Point drawn = random.nextDouble() < Math.exp(more.logWeight - tree.logWeight) ? more.drawn : tree.drawn;
            Tree joined = forwards ? join(tree, more, drawn) : join(more, tree, drawn);
            if (joined == null) {
                return drawn;
            }
            tree = joined;
        }
        return tree.drawn;
    }

    /** Returns the mean chance with which the leapfrog steps of the last step would have been accepted. */
    double acceptance() {
        return acceptances / leapfrogs;
    }

    /** Returns the next 2^depth leapfrog steps, or null if they diverge or turn back. */
    private @Nullable Tree build(Phase from, boolean forwards, int depth) {
        if (depth == 0) {
            return leaf(from, forwards ? stepSize : -stepSize);
        }
        Tree near = build(from, forwards, depth - 1);
        Tree far = near == null ? null : build(forwards ? near.last : near.first, forwards, depth - 1);
        if (near == null || far == null) {
            return null;
        }
        Point drawn = random.nextDouble() < 1 / (1 + Math.exp(near.logWeight - far.logWeight)) ? far.drawn : near.drawn;
        return forwards ? join(near, far, drawn) : join(far, near, drawn);
    }

    /**
     * Takes a step in as few equal parts as keep the energy, 1, 2, 4 and so on. Returns null if none do, or if the way
     * back would take fewer, since the chain must be reversible.
     */
    private @Nullable Tree leaf(Phase from, double step) {
        Phase next = leapfrog(from, step);
        leapfrogs++;
        double whole = startEnergy - next.energy();
        acceptances += Double.isNaN(whole) ? 0 : Math.min(1, Math.exp(whole));
        int parts = 1;
        while (!keepsEnergy(from, next)) {
            parts *= 2;
            if (parts > 1 << Math.min(MAX_HALVINGS, maxDepth - 1)) {
                diverged = true;
                return null;
            }
            next = inParts(from, step, parts);
        }
        for (int fewer = parts / 2; fewer >= 1; fewer /= 2) {
            if (keepsEnergy(next, inParts(next, -step, fewer))) {
                return null;
            }
        }
        double gain = startEnergy - next.energy();
        if (Math.abs(gain) < TYPICAL) {
            visitor.accept(next.point);
        }
        return new Tree(next, next, next.momentum, gain, next.point);
    }

    /** Stops as soon as the path has left the density, which the way back would do at the same point. */
    private Phase inParts(Phase from, double step, int parts) {
        Phase phase = from;
        for (int part = 0; part < parts && Double.isFinite(phase.point.log); part++) {
            phase = leapfrog(phase, step / parts);
        }
        return phase;
    }

    private static boolean keepsEnergy(Phase from, Phase to) {
        return Math.abs(to.energy() - from.energy()) <= MAX_ENERGY_CHANGE;
    }

    /** Returns null if the whole turns back, or either part does with the nearest leapfrog step of the other. */
    private static @Nullable Tree join(Tree earlier, Tree later, Point drawn) {
        double[] sum = plus(earlier.sum, later.sum);
        if (turns(earlier.first, later.last, sum)
                || turns(earlier.first, later.first, plus(earlier.sum, later.first.momentum))
                || turns(earlier.last, later.last, plus(later.sum, earlier.last.momentum))) {
            return null;
        }
        double logWeight = Math.max(earlier.logWeight, later.logWeight)
                + Math.log1p(Math.exp(-Math.abs(earlier.logWeight - later.logWeight)));
        return new Tree(earlier.first, later.last, sum, logWeight, drawn);
    }

    private Phase leapfrog(Phase from, double step) {
        double[] momentum = from.momentum.clone();
        metric.kick(momentum, from.point.gradient, step / 2);
        double[] position = from.point.position.clone();
        metric.drift(position, momentum, step);
        gradients++;
        Point point = new Point(density, position);
        metric.kick(momentum, point.gradient, step / 2);
        return new Phase(point, momentum);
    }

    private static boolean turns(Phase first, Phase last, double[] sum) {
        return Vectors.dot(first.momentum, sum) <= 0 || Vectors.dot(last.momentum, sum) <= 0;
    }

    private static double[] plus(double[] a, double[] b) {
        return NumberArrays.tabulate(a.length, i -> a[i] + b[i]);
    }
}
