package org.tbdynamics.internal.kernel;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.tbdynamics.internal.graph.Graph;
import org.tbdynamics.internal.graph.Op;
import org.tbdynamics.internal.structure.Edge;
import org.tbdynamics.internal.structure.Structure;

/**
 * Shows that no flow can drain a compartment past zero. While every divisor in the rates is positive, each rate per
 * head is finite, and a compartment only approaches zero. A divisor stays positive if it has a positive fixed term, as
 * 1 + a I has, or if it is the size of a group that people leave only at rates with divisors of that first kind.
 *
 * <p>A flow must also fade as its source's divisor shrinks. One such as k I / (c + I) is level until I nears c, and a
 * solver can step over that corner without noticing it.
 *
 * <p>It is taken for granted that the rates only add, multiply and divide compartments and fixed parts that are not
 * negative.
 */
final class Divisors {
    private final Graph graph;
    private final List<Edge> edges;
    private final int[] rates;

    /** The rates that have a divisor without a fixed term, and all that is made from those. */
    private final BitSet fragile = new BitSet();

    private final Set<Integer> groups = new LinkedHashSet<>();
    private final Set<Integer> everyDivisor = new LinkedHashSet<>();
    private final IntStream.Builder offsets = IntStream.builder();

    private Divisors(Structure structure, Graph graph, int[] rates) {
        this.graph = graph;
        this.edges = structure.edges();
        this.rates = rates;
        int[] draining = IntStream.range(0, rates.length)
                .filter(i -> edges.get(i).from() != Edge.OUTSIDE)
                .map(i -> rates[i])
                .toArray();
        graph.reach(draining).stream().filter(node -> !graph.isFixed(node)).forEach(this::classify);
    }

    /** Returns the fixed terms that must be positive for the argument to hold, or nothing if it cannot be made. */
    static Optional<int[]> offsets(Structure structure, Graph graph, int[] rates) {
        Divisors divisors = new Divisors(structure, graph, rates);
        return divisors.groups.stream().allMatch(divisors::lasts)
                        && divisors.everyDivisor.stream().allMatch(divisors::fades)
                ? Optional.of(divisors.offsets.build().toArray())
                : Optional.empty();
    }

    private void classify(int node) {
        Op op = graph.op(node);
        for (int i = 0; i < op.arity(); i++) {
            fragile.set(node, fragile.get(node) || fragile.get(graph.operand(node, i)));
        }
        if (op == Op.DIVIDE || op == Op.PER_HEAD) {
            int divisor = graph.operand(node, op.arity() - 1);
            everyDivisor.add(divisor);
            OptionalInt offset = terms(divisor).stream()
                    .mapToInt(term -> term)
                    .filter(graph::isFixed)
                    .findFirst();
            offset.ifPresent(offsets);
            if (offset.isEmpty()) {
                groups.add(divisor);
                fragile.set(node);
            }
        }
    }

    /** Returns whether a node is a sum of compartments that cannot empty in a finite time. */
    private boolean lasts(int group) {
        Set<Integer> terms = terms(group);
        IntPredicate inside = end -> end != Edge.OUTSIDE && terms.contains(graph.state(end));
        return terms.stream().allMatch(term -> graph.op(term) == Op.STATE)
                && IntStream.range(0, rates.length)
                        .noneMatch(i -> fragile.get(rates[i])
                                && inside.test(edges.get(i).from())
                                && !inside.test(edges.get(i).to()));
    }

    /** Returns whether the flows out of a divisor's compartments shrink at least in proportion as all those do. */
    private boolean fades(int divisor) {
        BitSet members = new BitSet();
        graph.reach(divisor).stream()
                .filter(node -> graph.op(node) == Op.STATE)
                .forEach(node -> members.set(graph.index(node)));
        int[] leaving = IntStream.range(0, rates.length)
                .filter(i -> edges.get(i).from() != Edge.OUTSIDE
                        && members.get(edges.get(i).from()))
                .map(i -> rates[i])
                .filter(rate -> !graph.is(rate, 0))
                .toArray();
        int[] degree = new int[graph.size()];
        graph.reach(leaving).stream()
                .filter(node -> !graph.isFixed(node))
                .forEach(node -> degree[node] = switch (graph.op(node)) {
                    case STATE -> members.get(graph.index(node)) ? 1 : 0;
                    case ADD -> Math.min(degree[graph.operand(node, 0)], degree[graph.operand(node, 1)]);
                    case MULTIPLY -> degree[graph.operand(node, 0)] + degree[graph.operand(node, 1)];
                    case DIVIDE -> degree[graph.operand(node, 0)] - withoutOffset(graph.operand(node, 1), degree);
                    case PER_HEAD -> -withoutOffset(graph.operand(node, 0), degree);
                    default -> 0;
                });
        return Arrays.stream(leaving).allMatch(rate -> degree[rate] > 0);
    }

    private int withoutOffset(int divisor, int[] degree) {
        return terms(divisor).stream()
                .filter(term -> !graph.isFixed(term))
                .mapToInt(term -> degree[term])
                .min()
                .orElse(0);
    }

    private Set<Integer> terms(int sum) {
        Set<Integer> terms = new LinkedHashSet<>();
        Set<Integer> seen = new HashSet<>();
        Deque<Integer> pending = new ArrayDeque<>(List.of(sum));
        while (!pending.isEmpty()) {
            int node = pending.pop();
            if (graph.isFixed(node) || graph.op(node) != Op.ADD) {
                terms.add(node);
            } else if (seen.add(node)) {
                pending.push(graph.operand(node, 0));
                pending.push(graph.operand(node, 1));
            }
        }
        return terms;
    }
}
