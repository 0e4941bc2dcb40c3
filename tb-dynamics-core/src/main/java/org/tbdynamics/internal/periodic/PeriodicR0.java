package org.tbdynamics.internal.periodic;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/**
 * The basic reproduction number of a periodic model, as Wang and Zhao compute it: the λ at which the monodromy matrix
 * of F(t) / λ - V(t) has the spectral radius 1. Each irreducible block of the infected compartments has its own, and
 * R0 is the largest. The root is sought in x = 1 / λ, in which the radius's logarithm is nearly linear. Thread-safe.
 */
public final class PeriodicR0 {
    private static final double ROOT_TOLERANCE = 1e-12;

    /** The first step from the guess, relative to it. */
    private static final double FIRST_STEP = 0.05;

    /** The greatest factor by which one step of the search for a bracket changes x. */
    private static final double MAX_FACTOR = 16;

    /** A secant step is made this much too long, so that it passes the root. */
    private static final double OVERSHOOT = 1.2;

    private static final int MAX_BRACKET_STEPS = 40;
    private static final int MAX_EVALUATIONS = 200;

    /** Below this slope of the logarithm of the radius against that of x, the solver's errors would decide the root. */
    private static final double MIN_SLOPE = 1e-7;

    /**
     * The R0 of one block.
     *
     * @param members its compartments, by position among the infected
     */
    public record Block(List<Integer> members, double r0) {}

    private final DiseaseFreeOrbit orbit;
    private final PeriodicCoefficients coefficients;
    private final List<int[]> transmitting;
    private final List<int[]> passive;
    private final Lazy<List<Block>> blocks = new Lazy<>(this::solve);

    /** Linearises a model along its orbit, or throws if it breaks the conditions of the method. */
    public PeriodicR0(DiseaseFreeOrbit orbit) {
        this.orbit = orbit;
        coefficients = new PeriodicCoefficients(orbit);
        List<int[]> all = coefficients.blocks();
        transmitting = Lists.filter(all, coefficients::transmits);
        passive = Lists.filter(all, block -> !coefficients.transmits(block));
    }

    /** Returns R0. */
    public double value() {
        return blocks().stream().mapToDouble(Block::r0).max().orElse(0);
    }

    /** Returns the blocks in which infection passes on. */
    public List<Block> blocks() {
        return blocks.get();
    }

    /** Returns the logarithm of the dominant Floquet multiplier of F(t) - V(t). */
    public double logMultiplier() {
        return Math.max(largest(transmitting), largest(passive));
    }

    /** Returns that of the blocks in which infection passes on, which is 0 exactly where R0 is 1. */
    public double logThreshold() {
        return largest(transmitting);
    }

    /** Returns the logarithm of a block's spectral radius when new infections are multiplied by x. */
    public double logRadius(Block block, double x) {
        BitSet members = Indexing.setOf(block.members.stream().mapToInt(i -> i));
        // The block may be that of slightly different parameter values.
        return transmitting.stream()
                .filter(own -> Arrays.stream(own).anyMatch(members::get))
                .mapToDouble(own -> monodromy(own).logRadius(x))
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }

    private double largest(List<int[]> some) {
        return some.stream()
                .mapToDouble(block -> monodromy(block).logRadius(1))
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }

    private Monodromy monodromy(int[] block) {
        return new Monodromy(orbit, coefficients, block);
    }

    private List<Block> solve() {
        BitSet relevant = coefficients.relevant();
        passive.stream().filter(block -> relevant.get(block[0])).forEach(this::requireDecay);
        return Lists.map(
                transmitting, block -> new Block(Arrays.stream(block).boxed().toList(), 1 / root(block)));
    }

    /** Returns the x at which a block's radius is 1. It is infinite if the pulses leave nobody infected. */
    private double root(int[] block) {
        Monodromy monodromy = monodromy(block);
        Map<Double, Double> known = new HashMap<>();
        DoubleUnaryOperator f = x -> known.computeIfAbsent(x, monodromy::logRadius);
        double a = 1 / coefficients.guess(block);
        if (f.applyAsDouble(a) == Double.NEGATIVE_INFINITY) {
            return Double.POSITIVE_INFINITY;
        }
        boolean upwards = f.applyAsDouble(a) < 0;
        double b = a * (upwards ? 1 + FIRST_STEP : 1 - FIRST_STEP);
        for (int step = 0; (f.applyAsDouble(b) < 0) == upwards; step++) {
            double slope = (f.applyAsDouble(b) - f.applyAsDouble(a)) / (b - a);
            double length = OVERSHOOT * Math.abs(f.applyAsDouble(b) / slope) + FIRST_STEP * b;
            if (!upwards && step == 1) {
                requireDecay(block);
            }
            if (step == MAX_BRACKET_STEPS || Double.isNaN(length)) {
                throw unresolved(block);
            }
            a = b;
            b = upwards ? Math.min(b + length, b * MAX_FACTOR) : Math.max(b - length, b / MAX_FACTOR);
        }
        double slope = (f.applyAsDouble(b) - f.applyAsDouble(a)) / (b - a);
        double low = Math.min(a, b);
        double high = Math.max(a, b);
        double secant = Math.max(Math.nextUp(low), Math.min(Math.nextDown(high), a - f.applyAsDouble(a) / slope));
        double root = new BrentSolver(ROOT_TOLERANCE, Double.MIN_NORMAL, 0)
                .solve(MAX_EVALUATIONS, f::applyAsDouble, low, high, secant);
        if (!(slope * root >= MIN_SLOPE)) {
            throw unresolved(block);
        }
        return root;
    }

    private void requireDecay(int[] block) {
        if (!(monodromy(block).logRadius(0) < -Propagator.NOISE)) {
            throw Exceptions.notApplicable("the infected in " + names(block)
                    + " never dwindle, even with no new infections; add recovery or mortality, or check those rates");
        }
    }

    private TbDynamicsException unresolved(int[] block) {
        requireDecay(block);
        return Exceptions.numericalFailure("the periodic R0 cannot be resolved: new infections change the growth of "
                + names(block) + " over one period too little; a multiple of the period has the same R0");
    }

    private String names(int[] block) {
        return Names.list(Indexing.gather(orbit.partition.names(), block));
    }
}
