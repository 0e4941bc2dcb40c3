package org.tbdynamics.internal.compiler.interval;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.NodeArithmetic;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.math.function.ElementaryFunction;
import org.tbdynamics.internal.math.function.Interval;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * Finds the times at which some nodes stop being smooth: the knots of tables, and the times at which a comparison,
 * {@code min}, {@code max}, {@code abs} or {@code floor} of time and parameters changes sides. Interval arithmetic
 * rules out the stretches with no change and bisection finds the rest, so a short pulse is not missed as it would be by
 * sampling.
 */
public final class Breakpoints {
    private static final int MAX_INTERVALS = 5_000_000;

    /** Below this fraction of the span, a stretch whose ends agree is taken to hold no change. */
    private static final double RESOLUTION = 1e-9;

    private final ExpressionDag graph = new ExpressionDag();
    private final int[] conditions;

    /** How many conditions, which come first, read no parameter. */
    private final int unmoved;

    private final double[] knots;

    /** The parameters that can move a breakpoint. */
    private final int[] read;

    /** The last answer, which the runs of a fit or an ensemble mostly share. */
    private volatile @Nullable Found last;

    /** The last answer for the tables and those conditions alone, which other values share too. */
    private volatile @Nullable Found lastUnmoved;

    /** The values of those parameters followed by the two ends of a run, and its breakpoints. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Found(double[] question, double[] times) {}

    /** Collects the switches that the roots depend on. The result keeps no reference to the source graph. */
    public Breakpoints(ExpressionDag source, int[] roots) {
        List<Integer> found = new ArrayList<>();
        List<PiecewisePolynomial> tables = new ArrayList<>();
        BitSet live = source.reach(roots);
        BitSet sharpened = source.reach(
                live.stream().flatMap(node -> sharpenedBy(source, node)).toArray());
        for (int node : live.stream().toArray()) {
            if (source.op(node) == Op.TABLE) {
                tables.add(source.table(node));
            } else if (source.onTime(node)) {
                IntStream.concat(
                                switchesOf(source, node),
                                sharpened.get(node) ? crestsOf(source, node) : IntStream.empty())
                        .filter(condition -> source.onTime(condition) && !source.onState(condition))
                        .forEach(found::add);
            }
        }
        knots = tables.stream()
                .flatMapToDouble(PiecewisePolynomial::knots)
                .distinct()
                .toArray();
        int[] switches = found.stream().distinct().mapToInt(node -> node).toArray();
        int[] copied = graph.copy(source, switches, node -> -1);
        BitSet moved = new BitSet();
        graph.reach(copied).stream()
                .forEach(node -> moved.set(
                        node,
                        graph.op(node) == Op.PARAMETER || graph.operands(node).anyMatch(moved::get)));
        conditions = IntStream.concat(
                        Arrays.stream(copied).filter(node -> !moved.get(node)),
                        Arrays.stream(copied).filter(moved::get))
                .toArray();
        unmoved = (int) Arrays.stream(copied).filter(node -> !moved.get(node)).count();
        read = moved.stream()
                .filter(node -> graph.op(node) == Op.PARAMETER)
                .map(graph::index)
                .toArray();
    }

    /** Returns the comparisons that decide which side a node is on. */
    private static IntStream switchesOf(ExpressionDag graph, int node) {
        int a = graph.operand(node, 0);
        Op op = graph.op(node);
        if (op.isFunction()) {
            return op.function().smoothness() == ElementaryFunction.Smoothness.STEPS
                    ? IntStream.of(node)
                    : transitions(graph, op.function(), a);
        }
        return switch (op) {
            case LESS, LESS_OR_EQUAL, EQUAL -> IntStream.of(node);
            case MIN, MAX -> IntStream.of(graph.apply(Op.LESS, a, graph.operand(node, 1)));
            case POWER ->
                graph.isFixed(a)
                        ? transitions(
                                graph,
                                ElementaryFunction.EXP,
                                graph.multiply(graph.apply(Op.LOG, a), graph.operand(node, 1)))
                        : IntStream.empty();
            case SELECT ->
                graph.op(a).compares() ? IntStream.empty() : IntStream.of(graph.apply(Op.EQUAL, a, graph.constant(0)));
            default -> IntStream.empty();
        };
    }

    private static IntStream transitions(ExpressionDag graph, ElementaryFunction function, int argument) {
        return function.transitions().stream().mapToInt(at -> graph.apply(Op.LESS, argument, graph.constant(at)));
    }

    /** Returns the operands whose gentle hump a node can turn into a narrow peak. */
    private static IntStream sharpenedBy(ExpressionDag graph, int node) {
        Op op = graph.op(node);
        return switch (op) {
            case POWER, MIN, MAX, LESS, LESS_OR_EQUAL -> IntStream.of(graph.operand(node, 0), graph.operand(node, 1));
            case DIVIDE -> IntStream.of(graph.operand(node, 1));
            default ->
                op.isFunction()
                                && op.function().isAnalytic()
                                && !op.function().transitions().isEmpty()
                        ? IntStream.of(graph.operand(node, 0))
                        : IntStream.empty();
        };
    }

    /** Returns conditions that change at the top of a hump or on both its flanks, so that the solver looks there. */
    private static IntStream crestsOf(ExpressionDag graph, int node) {
        int a = graph.operand(node, 0);
        int b = graph.operand(node, 1);
        return switch (graph.op(node)) {
            case POWER -> IntStream.of(negative(graph, a));
            case MULTIPLY ->
                graph.onTime(a) && graph.onTime(b)
                        ? IntStream.of(negative(graph, a), negative(graph, b))
                        : IntStream.empty();
            default ->
                graph.op(node).isSinusoid()
                        ? IntStream.of(negative(graph, new NodeArithmetic(graph).derivative(node)))
                        : IntStream.empty();
        };
    }

    private static int negative(ExpressionDag graph, int node) {
        return graph.apply(Op.LESS, node, graph.constant(0));
    }

    /** Returns the breakpoints strictly between two times, ascending. */
    public double[] between(double from, double until, double[] parameters) {
        if (knots.length == 0 && conditions.length == 0) {
            return knots;
        }
        double[] question = Arrays.copyOf(Indexing.gather(parameters, read), read.length + 2);
        question[read.length] = from;
        question[read.length + 1] = until;
        Found found = last;
        if (found == null || !Arrays.equals(found.question, question)) {
            found = new Found(question, search(from, until, parameters));
            last = found;
        }
        return found.times.clone();
    }

    private double[] search(double from, double until, double[] parameters) {
        Search search = new Search(parameters, from, until);
        double[] span = {from, until};
        Found found = lastUnmoved;
        if (found == null || !Arrays.equals(found.question, span)) {
            found = new Found(span, search.refine(knots, 0, unmoved));
            lastUnmoved = found;
        }
        return search.refine(found.times, unmoved, conditions.length);
    }

    private final class Search {
        private final double[] parameters;
        private final double from;
        private final double until;
        private final Interval[] ranges = new Interval[graph.size()];
        private int[] needed = {};
        private int budget = MAX_INTERVALS;

        Search(double[] parameters, double from, double until) {
            this.parameters = parameters;
            this.from = from;
            this.until = until;
        }

        /** Returns those of some times that lie inside the run, and the times at which a range of conditions change. */
        double[] refine(double[] known, int first, int end) {
            Set<Double> times = new TreeSet<>(List.of(from + 0.0, until + 0.0));
            Arrays.stream(known).filter(time -> time > from && time < until).forEach(times::add);
            // Inner switches come first, so each is monotonic or smooth between the times already found.
            for (int i = first; i < end; i++) {
                run(conditions[i], times);
            }
            return times.stream()
                    .mapToDouble(time -> time)
                    .filter(time -> time > from && time < until)
                    .toArray();
        }

        private void run(int condition, Set<Double> times) {
            needed = graph.reach(condition).stream().toArray();
            for (int side = 0; side < 2 && graph.op(condition).compares(); side++) {
                int threshold = graph.operand(condition, 1 - side);
                if (graph.op(graph.operand(condition, side)) == Op.TIME && graph.isFixed(threshold)) {
                    enclose(0, 0);
                    times.add(ranges[threshold].low() + 0.0);
                    return;
                }
            }
            if (from < until && !enclose(from, until).isPoint()) {
                double[] cuts = times.stream()
                        .mapToDouble(time -> time)
                        .filter(time -> time >= from && time <= until)
                        .toArray();
                divide(cuts, 0, cuts.length - 1, times);
            }
        }

        /** Searches between two of the cuts, and rules out many stretches at once where it can. */
        private void divide(double[] cuts, int first, int last, Set<Double> times) {
            if (last == first + 1) {
                bisect(Math.nextUp(cuts[first]), Math.nextDown(cuts[last]), times);
            } else if (!enclose(cuts[first], cuts[last]).isPoint()) {
                int middle = (first + last) >>> 1;
                divide(cuts, first, middle, times);
                divide(cuts, middle, last, times);
            }
        }

        private void bisect(double first, double last, Set<Double> times) {
            Deque<Interval> pending = new ArrayDeque<>(List.of(new Interval(first, last)));
            while (!pending.isEmpty()) {
                double low = pending.element().low();
                double high = pending.pop().high();
                if (low >= high || enclose(low, high).isPoint()) {
                    continue;
                }
                double middle = low < 0 && high > 0 ? 0 : low + (high - low) / 2;
                boolean adjacent = middle <= low || middle >= high;
                if ((adjacent || high - low < RESOLUTION * (until - from))
                        && enclose(low, low).equals(enclose(high, high))) {
                    continue;
                }
                if (adjacent) {
                    times.add(high + 0.0);
                } else {
                    pending.push(new Interval(middle, high));
                    pending.push(new Interval(low, middle));
                }
            }
        }

        /** Returns the range of the current condition. */
        private Interval enclose(double low, double high) {
            Interruption.check("the search for jumps in time");
            if (--budget < 0) {
                throw Exceptions.limitExceeded("cannot locate the jumps in time near t = " + Numbers.brief(low)
                        + ": a condition on t switches too often, or its two sides are too nearly equal");
            }
            for (int node : needed) {
                ranges[node] = switch (graph.op(node)) {
                    case CONSTANT -> Interval.of(graph.value(node));
                    case PARAMETER -> Interval.of(parameters[graph.index(node)]);
                    case TIME -> new Interval(low, high);
                    case TABLE -> IntervalArithmetic.table(graph.table(node), low, high);
                    default -> combine(node);
                };
            }
            return ranges[needed[needed.length - 1]];
        }

        private Interval combine(int node) {
            Op op = graph.op(node);
            int a = graph.operand(node, 0);
            int b = op.arity() > 1 ? graph.operand(node, 1) : a;
            int c = op.arity() > 2 ? graph.operand(node, 2) : a;
            return op == Op.MULTIPLY && a == b
                    ? IntervalArithmetic.square(ranges[a])
                    : IntervalArithmetic.apply(op, ranges[a], ranges[b], ranges[c]);
        }
    }
}
