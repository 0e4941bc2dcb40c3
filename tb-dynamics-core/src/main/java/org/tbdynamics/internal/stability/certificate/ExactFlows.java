package org.tbdynamics.internal.stability.certificate;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.util.Lists;

/** The flows of an {@link ExactModel} as sums of parts, each over its own divisors, with some compartments empty. */
public final class ExactFlows {
    private static final int MAX_JOINED = 4;

    private final ExactModel model;
    private final List<List<Ratio>> parts;
    private final Map<Integer, TermSum> rates = new HashMap<>();

    private ExactFlows(ExactModel model, List<List<Ratio>> parts) {
        this.model = model;
        this.parts = parts;
    }

    /** Reads the flows. */
    public static ExactFlows of(ExactModel model) {
        Map<String, List<Ratio>> defined = new HashMap<>();
        List<ResolvedFlow> edges = model.structure().edges();
        Set<String> used = model.structure()
                .vocabulary()
                .closure(edges.stream()
                        .flatMap(edge -> edge.rate().names().stream())
                        .toList());
        model.structure().vocabulary().definitions().forEach((name, definition) -> {
            if (used.contains(name)) {
                defined.put(name, read(model, definition, defined));
            }
        });
        return new ExactFlows(model, Lists.tabulate(edges.size(), i -> {
            ResolvedFlow edge = edges.get(i);
            return model.share(i).equals(model.of(edge.fraction()))
                    ? read(model, edge.rate(), defined)
                    : Lists.map(read(model, edge.whole(), defined), model.share(i)::times);
        }));
    }

    /** Returns the flows with some more compartments empty. Throws if a divisor is then zero. */
    public ExactFlows without(BitSet empty) {
        Map<Integer, Ratio> zeros = zeros(empty);
        return new ExactFlows(
                model, Lists.map(parts, flow -> merged(model, flow.stream().map(part -> part.substitute(zeros)))));
    }

    /** Returns, in a new map, the substitution that empties some compartments. */
    public Map<Integer, Ratio> zeros(BitSet empty) {
        Map<Integer, Ratio> zeros = new HashMap<>();
        empty.stream().forEach(i -> zeros.put(i, model.algebra().zero()));
        return zeros;
    }

    /** Returns the weights of a plain sum of compartments. */
    public Map<Integer, Ratio> ones(BitSet members) {
        Map<Integer, Ratio> ones = new HashMap<>();
        members.stream().forEach(i -> ones.put(i, model.algebra().one()));
        return ones;
    }

    public List<ResolvedFlow> edges() {
        return model.structure().edges();
    }

    /** Returns the parts that add up to a flow's rate. */
    public List<Ratio> parts(int flow) {
        return parts.get(flow);
    }

    /** Returns a flow's rate, which must not be changed. */
    public TermSum rate(int flow) {
        return rates.computeIfAbsent(flow, i -> {
            TermSum sum = new TermSum(model);
            parts.get(i).forEach(sum::add);
            return sum;
        });
    }

    /** Returns the rate of change of a sum of compartments with constant weights. */
    public TermSum change(Map<Integer, Ratio> weights) {
        TermSum sum = new TermSum(model);
        for (int i = 0; i < parts.size(); i++) {
            Ratio gain = gain(i, weights);
            if (!gain.isZero()) {
                sum.add(gain, rate(i));
            }
        }
        return sum;
    }

    /** Returns the right-hand side of a compartment's equation. */
    public TermSum equation(int compartment) {
        return change(Map.of(compartment, model.algebra().one()));
    }

    /** Returns what one unit of a flow adds to a weighted sum. */
    public Ratio gain(int flow, Map<Integer, Ratio> weights) {
        Ratio zero = model.algebra().zero();
        ResolvedFlow edge = edges().get(flow);
        return weights.getOrDefault(edge.to(), zero).minus(weights.getOrDefault(edge.from(), zero));
    }

    /** Returns whether nothing enters some compartments while they are all empty. */
    public boolean staysEmpty(BitSet compartments, Signs signs) {
        ExactFlows empty = without(compartments);
        return compartments.stream().allMatch(i -> empty.equation(i).isZero(signs));
    }

    private static List<Ratio> read(ExactModel model, Expression expression, Map<String, List<Ratio>> defined) {
        Algebra algebra = model.algebra();
        return expression.fold((Expression node, List<List<Ratio>> operands) -> switch (node.operator()) {
            case NUMBER -> List.of(model.of(node));
            case NAME -> Objects.requireNonNullElseGet(defined.get(node.name()), () -> List.of(model.of(node)));
            case SUM -> oneSigned(model, merged(model, operands.stream().flatMap(List::stream)));
            case NEGATION -> Lists.map(operands.get(0), Ratio::negate);
            case PRODUCT ->
                operands.stream()
                        .reduce(
                                List.of(algebra.one()),
                                (a, b) -> merged(
                                        model,
                                        a.stream().flatMap(x -> b.stream().map(x::times))));
            default -> List.of(algebra.apply(node.operator(), Lists.map(operands, algebra::sum)));
        });
    }

    /** Puts a short difference such as b - c I / (m + I) over one denominator, where its sign may show. */
    private static List<Ratio> oneSigned(ExactModel model, List<Ratio> parts) {
        if (parts.size() < 2 || parts.size() > MAX_JOINED || parts.stream().allMatch(model.signs()::isNonNegative)) {
            return parts;
        }
        Ratio sum = model.algebra().sum(parts);
        return sum.isZero() ? List.of() : List.of(sum);
    }

    private static List<Ratio> merged(ExactModel model, Stream<Ratio> parts) {
        Map<Ratio, Ratio> byDivisor = new LinkedHashMap<>();
        parts.forEach(part ->
                byDivisor.merge(TermSum.ofState(model, part.select((factor, power) -> power < 0)), part, Ratio::plus));
        return Lists.filter(byDivisor.values(), part -> !part.isZero());
    }
}
