package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.util.Indexing;

/**
 * The bounds that are known so far: caps on compartments, and bounds on totals. Within a family the totals share no
 * compartment, so minimising a linear function is a fractional knapsack problem for each.
 */
final class Polytope {
    /** One side of a bound. */
    record Limit(Ratio value, Expression slack) {}

    /** A sum of compartments and its bounds. */
    record Total(
            BitSet members, @Nullable Limit upper, @Nullable Limit lower) {}

    /** A constant plus multiples of compartments. Mutable. */
    static final class Affine {
        Ratio constant;
        final Map<Integer, Ratio> slopes = new TreeMap<>();

        Affine(Ratio constant) {
            this.constant = constant;
        }

        Ratio slope(int compartment) {
            return slopes.getOrDefault(compartment, constant.algebra().zero());
        }

        /** Adds to the slope of a compartment, or to the constant for -1. */
        void add(int compartment, Ratio amount) {
            if (compartment < 0) {
                constant = constant.plus(amount);
            } else if (slopes.merge(compartment, amount, Ratio::plus).isZero()) {
                slopes.remove(compartment);
            }
        }

        Affine plus(Ratio factor, Affine other) {
            Affine sum = new Affine(constant.plus(factor.times(other.constant)));
            sum.slopes.putAll(slopes);
            other.slopes.forEach((i, slope) -> sum.add(i, factor.times(slope)));
            return sum;
        }

        Ratio at(Map<Integer, Ratio> state) {
            Ratio sum = constant;
            for (Map.Entry<Integer, Ratio> slope : slopes.entrySet()) {
                Ratio value = state.get(slope.getKey());
                sum = value == null ? sum : sum.plus(value.times(slope.getValue()));
            }
            return sum;
        }
    }

    /** A linear function as multiples of slacks, plus a remainder. */
    static final class Split {
        final Map<Expression, Ratio> slacks = new LinkedHashMap<>();
        final Affine rest;

        /** In numbers, a state at which the function is least. */
        final Map<Integer, Ratio> vertex = new HashMap<>();

        Split(Affine function) {
            Ratio zero = function.constant.algebra().zero();
            rest = new Affine(zero).plus(zero.algebra().one(), function);
        }

        /** Raises the slopes of some compartments by a level, and makes up for it with the slack of their bound. */
        void use(BitSet members, Limit limit, boolean upper, Ratio level) {
            if (!level.isZero()) {
                slacks.merge(limit.slack, upper ? level : level.negate(), Ratio::plus);
                members.stream().forEach(i -> rest.add(i, level));
                rest.add(-1, level.times(limit.value).negate());
            }
        }

        /** Makes the slope of a compartment zero with the slack of its cap. */
        void cap(int compartment, Limit cap) {
            use(
                    Indexing.setOf(IntStream.of(compartment)),
                    cap,
                    true,
                    rest.slope(compartment).negate());
        }
    }

    final Map<Integer, Limit> caps = new HashMap<>();
    final Map<BitSet, Limit> uppers = new HashMap<>();
    final Map<BitSet, Limit> lowers = new HashMap<>();
    final Set<List<BitSet>> families = new LinkedHashSet<>();
    private final int size;

    Polytope(int size) {
        this.size = size;
    }

    /** Returns the totals of a family without some empty compartments, and then all the rest as one without bounds. */
    List<Total> totals(List<BitSet> family, BitSet empty) {
        List<Total> totals = new ArrayList<>();
        BitSet rest = Indexing.setOf(size, i -> !empty.get(i));
        for (BitSet members : family) {
            totals.add(new Total(Indexing.difference(members, empty), uppers.get(members), lowers.get(members)));
            rest.andNot(members);
        }
        totals.add(new Total(rest, null, null));
        return totals;
    }

    /** Minimises a function in numbers. The remainder has no negative slope. Returns null if there is no minimum. */
    @Nullable
    Split minimise(Affine function, List<Total> totals) {
        Split split = new Split(function);
        for (Total total : totals) {
            if (!fill(function, total, split)) {
                return null;
            }
            for (int i : total.members.stream().toArray()) {
                if (split.rest.slope(i).scale().signum() < 0) {
                    split.cap(i, Objects.requireNonNull(caps.get(i)));
                }
            }
        }
        return split;
    }

    /** Fills the compartments in the order of their slopes, as far as that pays or the lower bound demands. */
    private boolean fill(Affine function, Total total, Split split) {
        Ratio filled = function.constant.algebra().zero();
        List<Integer> order = total.members.stream()
                .boxed()
                .sorted(Comparator.comparing(i -> function.slope(i).scale()))
                .toList();
        for (int i : order) {
            boolean pays = function.slope(i).scale().signum() < 0;
            Limit target = pays ? total.upper : total.lower;
            Ratio room = target == null ? null : target.value.minus(filled);
            if (!pays && (room == null || room.scale().signum() <= 0)) {
                break;
            }
            Limit cap = caps.get(i);
            if (target != null
                    && room != null
                    && (cap == null || cap.value.scale().compareTo(room.scale()) >= 0)) {
                split.vertex.put(i, room);
                split.use(total.members, target, pays, function.slope(i).negate());
                break;
            }
            if (cap == null) {
                return false;
            }
            split.vertex.put(i, cap.value);
            filled = filled.plus(cap.value);
        }
        return true;
    }
}
