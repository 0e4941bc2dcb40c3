package org.tbdynamics.internal.compiler.ir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Rewrites some nodes for the time between two breakpoints, a <em>segment</em>. There every condition on the time is
 * settled and a table is one polynomial, so a trend with any number of knots is a sum of a few terms.
 *
 * <p>The result is a <em>body</em>, whose parameters are <em>coefficients</em>. Those are nodes of the source graph, to
 * be evaluated once, at any time inside the segment. Parameter i of the body stands for node i of the source.
 */
public final class Segments {
    private static final int MAX_TERMS = 6;
    private static final int MAX_DEGREE = 3;

    private final ExpressionDag source;
    private final ExpressionDag body = new ExpressionDag();
    private final BitSet settled = new BitSet();
    private final int[] images;
    private final int[] outputs;

    /** For a function of the time, the coefficient in the source of each of its terms in the body. */
    private final Map<Integer, Map<Integer, Integer>> sums = new HashMap<>();

    /** The powers of the time since that at which the coefficients are evaluated. */
    private final List<Integer> powers = new ArrayList<>();

    /** Rewrites the roots. The source graph grows. */
    public Segments(ExpressionDag source, int[] roots) {
        this.source = source;
        int elapsed = body.subtract(body.time(), coefficient(source.time()));
        powers.add(body.constant(1));
        for (int degree = 0; degree < MAX_DEGREE; degree++) {
            powers.add(body.multiply(powers.get(degree), elapsed));
        }
        images = new int[source.size()];
        source.reach(roots).stream().forEach(this::rewrite);
        outputs = Arrays.stream(roots).map(root -> images[root]).toArray();
    }

    /** Returns the graph of the body. */
    public ExpressionDag body() {
        return body;
    }

    /** Returns the roots in the body. */
    public int[] outputs() {
        return outputs.clone();
    }

    private void rewrite(int node) {
        if (isSettled(node)) {
            settled.set(node);
            images[node] = coefficient(node);
        } else if (source.onState(node)) {
            images[node] = rebuilt(node);
        } else {
            Map<Integer, Integer> terms = expand(node);
            boolean expanded = !terms.isEmpty() && terms.size() <= MAX_TERMS;
            images[node] = expanded && gains(node, terms) ? total(terms) : rebuilt(node);
            sums.put(node, expanded ? terms : Map.of(images[node], source.constant(1)));
        }
    }

    private boolean isSettled(int node) {
        Op op = source.op(node);
        if (source.isFixed(node) || source.onState(node) || op == Op.TIME) {
            return source.isFixed(node);
        }
        return op.steps()
                || (isTableOfTime(node) && degree(source.table(node)) == 0)
                || source.operands(node).allMatch(settled::get);
    }

    /** Returns whether the terms are less work than the operation on its operands. */
    private boolean gains(int node, Map<Integer, Integer> terms) {
        return switch (source.op(node)) {
            case TABLE -> true;
            case ADD, SUBTRACT ->
                source.operands(node).noneMatch(operand -> settled.get(operand) || source.op(operand) == Op.TIME)
                        && terms.size()
                                < source.operands(node)
                                        .map(operand -> terms(operand).size())
                                        .sum();
            default -> false;
        };
    }

    /** Returns the terms of a function of the time, or none if it is best left whole. */
    private Map<Integer, Integer> expand(int node) {
        int a = source.operand(node, 0);
        int b = source.operand(node, 1);
        int one = source.constant(1);
        int minusOne = source.constant(-1);
        return switch (source.op(node)) {
            case TIME -> new TreeMap<>(Map.of(powers.get(0), node, powers.get(1), one));
            case ADD -> plus(terms(a), terms(b));
            case SUBTRACT -> plus(terms(a), times(terms(b), minusOne));
            case NEGATE -> times(terms(a), minusOne);
            case MULTIPLY ->
                settled.get(a) ? times(terms(b), a) : settled.get(b) ? times(terms(a), b) : product(terms(a), terms(b));
            case DIVIDE -> settled.get(b) ? times(terms(a), source.divide(one, b)) : Map.of();
            case POWER -> source.is(b, MAX_DEGREE) ? product(terms(a), product(terms(a), terms(a))) : Map.of();
            case ABS -> times(terms(a), source.select(source.apply(Op.LESS, a, source.constant(0)), minusOne, one));
            // Breakpoints are where just this comparison changes.
            case MIN -> either(source.apply(Op.LESS, a, b), a, b);
            case MAX -> either(source.apply(Op.LESS, a, b), b, a);
            case SELECT -> {
                // The branch that is not taken may have no value, unless it is a polynomial.
                int c = source.operand(node, 2);
                yield settled.get(a) && isPolynomial(terms(b)) && isPolynomial(terms(c)) ? either(a, b, c) : Map.of();
            }
            case TABLE -> isTableOfTime(node) ? taylorSeries(source.table(node)) : Map.of();
            default -> Map.of();
        };
    }

    private Map<Integer, Integer> terms(int node) {
        return settled.get(node) ? Map.of(powers.get(0), node) : Objects.requireNonNull(sums.get(node));
    }

    private Map<Integer, Integer> plus(Map<Integer, Integer> first, Map<Integer, Integer> second) {
        Map<Integer, Integer> sum = new TreeMap<>(first);
        new TreeMap<>(second).forEach((term, factor) -> sum.merge(term, factor, source::add));
        return sum;
    }

    private Map<Integer, Integer> times(Map<Integer, Integer> terms, int factor) {
        Map<Integer, Integer> product = new TreeMap<>(terms);
        product.replaceAll((term, own) -> source.multiply(own, factor));
        return product;
    }

    private Map<Integer, Integer> product(Map<Integer, Integer> first, Map<Integer, Integer> second) {
        if (!isPolynomial(first) || !isPolynomial(second)) {
            return Map.of();
        }
        Map<Integer, Integer> product = new TreeMap<>();
        for (Map.Entry<Integer, Integer> left : first.entrySet()) {
            for (Map.Entry<Integer, Integer> right : second.entrySet()) {
                int degree = powers.indexOf(left.getKey()) + powers.indexOf(right.getKey());
                if (degree > MAX_DEGREE) {
                    return Map.of();
                }
                product.merge(powers.get(degree), source.multiply(left.getValue(), right.getValue()), source::add);
            }
        }
        return product;
    }

    private Map<Integer, Integer> either(int condition, int then, int otherwise) {
        int zero = source.constant(0);
        Map<Integer, Integer> chosen = new TreeMap<>(terms(then));
        chosen.putAll(terms(otherwise));
        chosen.replaceAll((term, any) -> source.select(
                condition,
                terms(then).getOrDefault(term, zero),
                terms(otherwise).getOrDefault(term, zero)));
        return chosen;
    }

    private Map<Integer, Integer> taylorSeries(PiecewisePolynomial table) {
        int degree = degree(table);
        Map<Integer, Integer> series = new TreeMap<>();
        PiecewisePolynomial derivative = table;
        double factorial = 1;
        for (int power = 0; power <= degree && degree <= MAX_DEGREE; power++) {
            series.put(
                    powers.get(power),
                    source.divide(source.lookUp(derivative, source.time()), source.constant(factorial)));
            derivative = derivative.derivative();
            factorial *= power + 1;
        }
        return series;
    }

    private static int degree(PiecewisePolynomial table) {
        int length = 1;
        for (int piece = (int) table.knots().count(); piece >= 0; piece--) {
            length = Math.max(length, table.coefficients(piece).length);
        }
        return length - 1;
    }

    private boolean isPolynomial(Map<Integer, Integer> terms) {
        return !terms.isEmpty() && powers.containsAll(terms.keySet());
    }

    private boolean isTableOfTime(int node) {
        return source.op(node) == Op.TABLE && source.op(source.operand(node, 0)) == Op.TIME;
    }

    private int total(Map<Integer, Integer> terms) {
        return body.sum(terms.entrySet().stream()
                .map(term -> body.multiply(coefficient(term.getValue()), term.getKey()))
                .toList());
    }

    private int rebuilt(int node) {
        int[] operands = source.operands(node).map(operand -> images[operand]).toArray();
        return switch (source.op(node)) {
            case STATE -> body.state(source.index(node));
            case TIME -> body.time();
            case TABLE -> body.lookUp(source.table(node), operands[0]);
            default -> body.apply(source.op(node), operands);
        };
    }

    private int coefficient(int node) {
        return source.op(node) == Op.CONSTANT ? body.constant(source.value(node)) : body.parameter(node);
    }
}
