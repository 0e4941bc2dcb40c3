package org.tbdynamics.internal.ode.lanes;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.model.resolved.RangeConstraint;

/** A model's checks as nodes that are finite and not negative while the checks hold. */
final class Margins {
    private final ExpressionDag graph;
    private final List<RangeConstraint> checks;
    private final int[] values;

    Margins(ExpressionDag graph, List<RangeConstraint> checks, int[] values) {
        this.graph = graph;
        this.checks = checks;
        this.values = values;
    }

    /** Returns margins that pass just if the checks do. */
    int[] exact() {
        return IntStream.range(0, values.length).flatMap(this::of).distinct().toArray();
    }

    /**
     * Returns margins that do not depend on the state. If they pass and no compartment is negative, the checks hold.
     * One is negative if nothing so simple is enough.
     */
    int[] sufficient() {
        return IntStream.range(0, values.length)
                .flatMap(k -> {
                    if (!graph.onState(values[k])) {
                        return of(k);
                    }
                    return checks.get(k).isOfSign() ? factors(values[k]) : IntStream.of(graph.constant(-1));
                })
                .distinct()
                .toArray();
    }

    private IntStream of(int check) {
        double low = checks.get(check).low();
        double high = checks.get(check).high();
        IntStream above = IntStream.of(graph.subtract(values[check], graph.constant(low)));
        return high == Double.MAX_VALUE
                ? above
                : IntStream.concat(above, IntStream.of(graph.subtract(graph.constant(high), values[check])));
    }

    /** Sums, products and quotients of what is not negative are not negative. */
    private IntStream factors(int value) {
        IntStream.Builder factors = IntStream.builder();
        BitSet live = new BitSet();
        live.set(value);
        for (int node = value; node >= 0; node = live.previousSetBit(node - 1)) {
            if (!graph.onState(node)) {
                factors.add(node);
                continue;
            }
            switch (graph.op(node)) {
                case STATE, EXP -> {}
                case ADD, MULTIPLY, DIVIDE, PER_HEAD -> graph.operands(node).forEach(live::set);
                default -> factors.add(graph.constant(-1));
            }
        }
        return factors.build();
    }
}
