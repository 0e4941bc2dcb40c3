package org.tbdynamics.internal.compiler.interval;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.math.function.Interval;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.util.Lists;

/**
 * Bounds on some nodes while the state stays in a box and the time in a window. When one side of the box moves, only
 * the nodes that it changes are visited. A <em>hub</em>, a node with many users such as the total population, is given
 * wider bounds than it needs, so that most changes stop there. Not thread-safe.
 */
public final class IncrementalIntervalEvaluator {
    private static final int USERS_OF_A_HUB = 8;
    private static final double WIDEST_MARGIN = 0.25;
    private static final int CHANGES_IN_A_MARGIN = 4;

    /** The nodes and who uses them. Immutable. */
    public static final class Plan {
        private final ExpressionDag graph = new ExpressionDag();
        private final int[] outputs;
        private final Op[] ops;
        private final int[] operands;
        private final int[][] users;
        private final int[][] outputsAt;
        private final boolean[] hubs;
        private final int[] states;
        private final int time;

        /** Prepares the outputs, for a state of some size. The result keeps no reference to the source graph. */
        public Plan(ExpressionDag source, int[] roots, int size) {
            states = graph.states(size);
            time = graph.time();
            outputs = graph.copy(source, roots, node -> -1);
            ops = IntStream.range(0, graph.size()).mapToObj(graph::op).toArray(Op[]::new);
            operands = new int[3 * ops.length];
            List<int[]> uses = new ArrayList<>();
            for (int node = 0; node < ops.length; node++) {
                for (int i = 0; i < 3 && ops[node].arity() > 0; i++) {
                    operands[3 * node + i] = graph.operand(node, i < ops[node].arity() ? i : 0);
                    if (i < ops[node].arity()) {
                        uses.add(new int[] {operands[3 * node + i], node});
                    }
                }
            }
            users = lists(uses);
            hubs = new boolean[ops.length];
            for (int node = 0; node < ops.length; node++) {
                hubs[node] = users[node].length >= USERS_OF_A_HUB && graph.onState(node) && !ops[node].compares();
            }
            outputsAt = lists(Lists.tabulate(outputs.length, i -> new int[] {outputs[i], i}));
        }

        private int[][] lists(List<int[]> arcs) {
            Digraph digraph = Digraph.ofArcs(ops.length, arcs);
            return IntStream.range(0, ops.length)
                    .mapToObj(node -> digraph.successors(node).toArray())
                    .toArray(int[][]::new);
        }
    }

    private final Plan plan;
    private final IntConsumer changed;
    private final double[] low;
    private final double[] high;

    /** A hub's upper bound without its margin, when it was last visited. */
    private final double[] bare;

    /** A bit for each node to visit, and a bit for each word of those that is not zero. */
    private final long[] pending;

    private final long[] pendingWords;
    private boolean refit = true;

    /** Starts with the state and the time at zero. Each output whose bounds change is reported during an update. */
    public IncrementalIntervalEvaluator(Plan plan, double[] parameters, IntConsumer changed) {
        this.plan = plan;
        this.changed = changed;
        int size = plan.ops.length;
        low = new double[size];
        bare = new double[size];
        pending = new long[(size >> 6) + 1];
        pendingWords = new long[(size >> 12) + 1];
        for (int node = 0; node < size; node++) {
            low[node] = switch (plan.ops[node]) {
                case CONSTANT -> plan.graph.value(node);
                case PARAMETER -> parameters[plan.graph.index(node)];
                case STATE, TIME -> 0;
                default -> Double.NaN;
            };
            mark(node);
        }
        high = low.clone();
    }

    /** Returns an output's lower bound, which may be infinite or NaN. */
    public double low(int output) {
        return low[plan.outputs[output]];
    }

    /** Returns an output's upper bound, which may be infinite or NaN. */
    public double high(int output) {
        return high[plan.outputs[output]];
    }

    /** Returns whether the box holds a value of one component of the state. */
    public boolean holds(int component, double value) {
        return value >= low[plan.states[component]] && value <= high[plan.states[component]];
    }

    /** Sets the range of one component of the state. */
    public void state(int component, double least, double most) {
        input(plan.states[component], least, most);
    }

    /** Sets the window, in which no table may have a knot. */
    public void time(double first, double last) {
        input(plan.time, first, last);
        refit = true;
    }

    /** Has the next update drop the margins that the hubs have gained. */
    public void refit() {
        for (int node = 0; node < low.length; node++) {
            if (plan.hubs[node]) {
                mark(node);
            }
        }
        refit = true;
    }

    /** Brings the bounds up to date. A hub that must move gets at least this relative margin, or none if that is 0. */
    public void update(double margin) {
        for (int group = 0; group < pendingWords.length; group++) {
            while (pendingWords[group] != 0) {
                int word = (group << 6) + Long.numberOfTrailingZeros(pendingWords[group]);
                while (pending[word] != 0) {
                    int node = (word << 6) + Long.numberOfTrailingZeros(pending[word]);
                    pending[word] &= pending[word] - 1;
                    visit(node, margin);
                }
                pendingWords[group] &= pendingWords[group] - 1;
            }
        }
        refit = false;
    }

    private void input(int node, double least, double most) {
        if (least != low[node] || most != high[node]) {
            low[node] = least;
            high[node] = most;
            mark(node);
        }
    }

    private void mark(int node) {
        pending[node >> 6] |= 1L << node;
        pendingWords[node >> 12] |= 1L << (node >> 6);
    }

    private void visit(int node, double margin) {
        Op op = plan.ops[node];
        int a = plan.operands[3 * node];
        int b = plan.operands[3 * node + 1];
        if (op.arity() == 0) {
            announce(node);
        } else if (op == Op.ADD && Double.isFinite(high[a] + high[b] - low[a] - low[b])) {
            store(node, low[a] + low[b], high[a] + high[b], margin);
        } else if (op == Op.MULTIPLY && low[a] >= 0 && low[b] >= 0 && Double.isFinite(high[a] * high[b])) {
            store(node, low[a] * low[b], high[a] * high[b], margin);
        } else if (op == Op.TABLE) {
            Interval range = IntervalArithmetic.table(plan.graph.table(node), low[a], high[a]);
            store(node, range.low(), range.high(), margin);
        } else {
            Interval range = op == Op.MULTIPLY && a == b
                    ? IntervalArithmetic.square(range(a))
                    : IntervalArithmetic.apply(op, range(a), range(b), range(plan.operands[3 * node + 2]));
            store(node, range.low(), range.high(), margin);
        }
    }

    private Interval range(int node) {
        return new Interval(low[node], high[node]);
    }

    private void store(int node, double least, double most, double margin) {
        double room = 0;
        if (plan.hubs[node]) {
            double change = refit ? 0 : Math.abs(most - bare[node]);
            bare[node] = most;
            if (margin > 0 && least > 0 && Double.isFinite(most + change)) {
                boolean snug = high[node] - low[node] <= 2 * (most - least) + 3 * WIDEST_MARGIN * least;
                if (!refit && snug && least >= low[node] && most <= high[node]) {
                    return;
                }
                room = Math.min(WIDEST_MARGIN * least, Math.max(margin * least, CHANGES_IN_A_MARGIN * change));
            }
        }
        if (least - room != low[node] || most + room != high[node]) {
            low[node] = least - room;
            high[node] = most + room;
            announce(node);
        }
    }

    private void announce(int node) {
        for (int user : plan.users[node]) {
            mark(user);
        }
        for (int output : plan.outputsAt[node]) {
            changed.accept(output);
        }
    }
}
