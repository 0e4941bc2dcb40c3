package org.tbdynamics.internal.ode;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.autodiff.ReverseAd;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.compiler.ir.Segments;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * A system compiled for its derivatives by some parameters, the <em>inputs</em>, in the form of {@link Segments}. The
 * inputs act only through the coefficients, so the work at each stage does not depend on their number. No input may
 * move a jump in a rate, and no rate may jump with the state. Thread-safe.
 *
 * <p>The <em>active</em> coefficients, which depend on an input, come first, and first among them those that also
 * differ between segments.
 */
public final class SegmentedSystem {
    /** The reverse sweep computes a value again if that takes no more operations than this, and else records it. */
    private static final int MAX_RECOMPUTED = 4;

    final OdeSystem plain;
    final int active;
    final int varying;

    /** Gives the coefficients from the parameters and a time inside the segment. */
    final Program coefficients;

    /** Of the active coefficients by the inputs. */
    final Jacobian byInput;

    /** From the coefficients: the rates, and then the values that the reverse sweep needs. */
    final Program rates;

    /**
     * From weights on the rates, the coupled components and the recorded values: the gradient by all components and the
     * active coefficients.
     */
    final Lazy<Program> reverse;

    /** Of the rates by all components and the active coefficients. */
    final Lazy<Jacobian> jacobian;

    /**
     * Compiles a right-hand side as {@link OdeSystem} does.
     *
     * @param inputs the index of each input among the parameters, or -1 for one that is not a parameter
     */
    public SegmentedSystem(Supplier<OdeSystem.Nodes> source, int coupled, int[] inputs) {
        plain = new OdeSystem(source, coupled);
        OdeSystem.Nodes nodes = source.get();
        ExpressionDag graph = nodes.graph();
        int[] variables = variables(graph, inputs);
        Segments segments = new Segments(graph, nodes.outputs());
        ExpressionDag written = segments.body();
        int[] used = written.reach(segments.outputs()).stream()
                .filter(node -> written.op(node) == Op.PARAMETER)
                .map(written::index)
                .toArray();
        BitSet moved = ReverseAd.dependents(graph, used, variables);
        int[] ordered = Arrays.stream(used)
                .boxed()
                .sorted(Comparator.comparing((Integer node) -> !moved.get(node)).thenComparing(graph::isFixed))
                .mapToInt(node -> node)
                .toArray();
        active = (int) Arrays.stream(used).filter(moved::get).count();
        varying = (int) Arrays.stream(ordered, 0, active).filter(graph::onTime).count();
        coefficients = Program.compile(graph, ordered);
        byInput = Jacobian.forProducts(graph, Arrays.copyOf(ordered, active), variables);

        int[] places = places(ordered, graph.size());
        ExpressionDag body = new ExpressionDag();
        int[] outputs = body.copy(
                written,
                segments.outputs(),
                node -> written.op(node) == Op.PARAMETER ? body.parameter(places[written.index(node)]) : -1);
        int size = outputs.length;
        int[] by = NumberArrays.concat(
                body.states(size),
                IntStream.range(0, active).map(body::parameter).toArray());
        BitSet forward = body.reach(outputs);
        int[] weights = IntStream.range(size, 2 * size).map(body::state).toArray();
        int[] gradient = ReverseAd.of(body, outputs, weights, by);
        int[] recorded = worthRecording(body, forward, gradient);
        rates = Program.compile(body, NumberArrays.concat(outputs, recorded));
        jacobian = new Lazy<>(() -> Jacobian.forProducts(new ExpressionDag(body), outputs, by));
        reverse = new Lazy<>(() -> compileReverse(body, gradient, recorded, size, coupled));
    }

    /** Returns the node of each input. One that is not a parameter gets a node that nothing reads. */
    public static int[] variables(ExpressionDag graph, int[] inputs) {
        return IntStream.range(0, inputs.length)
                .map(i -> graph.parameter(inputs[i] < 0 ? -1 - i : inputs[i]))
                .toArray();
    }

    /** Returns the number of components. */
    public int size() {
        return plain.size();
    }

    /** Returns the number of components that are not integrals. */
    public int coupled() {
        return plain.coupled();
    }

    /** Returns the number of values that the rates are followed by. */
    int recorded() {
        return rates.outputs() - size();
    }

    /** Returns the dear values among the forward nodes that the gradient reads. */
    private static int[] worthRecording(ExpressionDag graph, BitSet forward, int[] gradient) {
        BitSet read = Indexing.setOf(
                Indexing.difference(graph.reach(gradient), forward).stream().flatMap(graph::operands));
        BitSet recorded = new BitSet();
        int[] costs = new int[graph.size()];
        forward.stream()
                .filter(node -> !graph.isFixed(node) && graph.op(node).arity() > 0)
                .forEach(node -> {
                    int own = switch (graph.op(node)) {
                        case ADD, SUBTRACT, MULTIPLY, NEGATE -> 1;
                        default -> MAX_RECOMPUTED + 1;
                    };
                    int cost = own + graph.operands(node).map(i -> costs[i]).sum();
                    recorded.set(node, read.get(node) && cost > MAX_RECOMPUTED);
                    costs[node] = recorded.get(node) ? 0 : Math.min(cost, MAX_RECOMPUTED + 1);
                });
        return recorded.stream().toArray();
    }

    private static Program compileReverse(ExpressionDag body, int[] gradient, int[] recorded, int size, int coupled) {
        int[] places = places(recorded, body.size());
        ExpressionDag graph = new ExpressionDag();
        return Program.compile(graph, graph.copy(body, gradient, node -> {
            if (body.op(node) == Op.STATE) {
                return graph.state(body.index(node) + (body.index(node) < size ? size : -size));
            }
            return places[node] < 0 ? -1 : graph.state(size + coupled + places[node]);
        }));
    }

    /** Returns the position of each node among some, or -1. */
    private static int[] places(int[] nodes, int count) {
        int[] places = new int[count];
        Arrays.fill(places, -1);
        for (int i = 0; i < nodes.length; i++) {
            places[nodes[i]] = i;
        }
        return places;
    }
}
