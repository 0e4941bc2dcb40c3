package org.tbdynamics.internal.model.resolved;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.NodeArithmetic;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.math.function.ElementaryFunction;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.util.Lists;

/** Translates a model's expressions into the nodes of a new graph. Not thread-safe. */
public final class Lowering {
    private final ExpressionDag graph;
    private final ResolvedModel structure;
    private final SymbolTable vocabulary;
    private final Map<String, Integer> defined;
    private final Set<Integer> populations;
    private final int zero;
    private final int one;

    /** Starts a graph whose state and parameters are those of the structure. */
    public Lowering(ResolvedModel structure) {
        // The definitions may hold a whole mixing matrix, so they are lowered once and copied.
        Lowering definitions = structure.vocabulary().lowered();
        this.structure = structure;
        this.vocabulary = structure.vocabulary();
        this.graph = new ExpressionDag(definitions.graph);
        this.zero = definitions.zero;
        this.one = definitions.one;
        this.defined = definitions.defined;
        this.populations = definitions.populations;
    }

    /** Lowers a vocabulary's definitions. */
    Lowering(SymbolTable vocabulary) {
        this.structure = new ResolvedModel(vocabulary, List.of(), List.of(), Map.of(), List.of(), false);
        this.vocabulary = vocabulary;
        this.graph = new ExpressionDag();
        this.zero = graph.constant(0);
        this.one = graph.constant(1);
        this.defined = new HashMap<>();
        this.populations = new HashSet<>();
        vocabulary.tables().forEach((name, table) -> defined.put(name, graph.lookUp(table, graph.time())));
        // Definitions may divide by a population and populations may use definitions: the first pass finds the
        // populations' nodes, and the second guards the divisions by them.
        Set<String> needed = vocabulary.closure(vocabulary.populations().stream()
                .flatMap(population -> population.names().stream())
                .toList());
        for (int pass = 0; pass < 2; pass++) {
            for (Map.Entry<String, Expression> definition :
                    vocabulary.definitions().entrySet()) {
                if (pass == 1 || needed.contains(definition.getKey())) {
                    defined.put(definition.getKey(), lower(definition.getValue()));
                }
            }
            vocabulary.populations().forEach(population -> populations.add(lower(population)));
        }
    }

    /** Returns the graph. */
    public ExpressionDag graph() {
        return graph;
    }

    /** Returns the node for an expression whose names the model knows. */
    public int lower(Expression expression) {
        return expression.fold(this::node);
    }

    /** Returns the nodes for some expressions. */
    public int[] lower(List<Expression> expressions) {
        return expressions.stream().mapToInt(this::lower).toArray();
    }

    /** Returns the node for the rate of each flow. */
    public int[] rates() {
        return lower(structure.edges().stream().map(ResolvedFlow::rate).toList());
    }

    /** Returns the node for the rate of change of each compartment. */
    public int[] equations() {
        return equations(rates(), edge -> true, edge -> true);
    }

    /** Returns, for each compartment, some of the flows into it less some of the flows out of it. */
    public int[] equations(int[] rates, IntPredicate countsIn, IntPredicate countsOut) {
        List<Map<Integer, Integer>> terms = Lists.tabulate(structure.size(), i -> new LinkedHashMap<>());
        // Deaths, ageing and migration have one varying rate for a whole band, so their sum is found once for it.
        int[] turnover = new int[structure.size()];
        Arrays.fill(turnover, zero);
        for (int i = 0; i < rates.length; i++) {
            ResolvedFlow edge = structure.edges().get(i);
            int perHead = turnoverRate(edge, rates[i]);
            if (edge.to() != ResolvedFlow.OUTSIDE && countsIn.test(i)) {
                if (perHead != zero && !edge.drainsSource()) {
                    turnover[edge.to()] = graph.add(turnover[edge.to()], perHead);
                } else {
                    collect(terms.get(edge.to()), rates[i], false);
                }
            }
            if (edge.drainsSource() && countsOut.test(i)) {
                if (perHead != zero) {
                    turnover[edge.from()] = graph.subtract(turnover[edge.from()], perHead);
                } else {
                    collect(terms.get(edge.from()), rates[i], true);
                }
            }
        }
        for (int i = 0; i < turnover.length; i++) {
            if (turnover[i] != zero) {
                terms.get(i).merge(graph.state(i), turnover[i], graph::add);
            }
        }
        return terms.stream()
                .mapToInt(equation -> graph.sum(
                        Lists.map(equation.entrySet(), term -> graph.multiply(term.getValue(), term.getKey()))))
                .toArray();
    }

    /** Returns the rate per head of deaths or movement whose node is a varying rate times the compartment, or 0. */
    private int turnoverRate(ResolvedFlow edge, int rate) {
        if ((edge.kind() == FlowKind.MORTALITY || edge.kind() == FlowKind.MOVEMENT) && graph.op(rate) == Op.MULTIPLY) {
            int people = graph.state(edge.drainsSource() ? edge.from() : edge.to());
            for (int side = 0; side < 2; side++) {
                if (graph.operand(rate, side) == people && !graph.isFixed(graph.operand(rate, 1 - side))) {
                    return graph.operand(rate, 1 - side);
                }
            }
        }
        return zero;
    }

    /** Adds up the fixed coefficients of each varying part, so that a x + b x costs one product. */
    private void collect(Map<Integer, Integer> terms, int rate, boolean leaves) {
        int coefficient = graph.isFixed(rate) ? rate : graph.constant(1);
        int varying = graph.isFixed(rate) ? graph.constant(1) : rate;
        for (int side = 0; side < 2 && !graph.isFixed(rate) && graph.op(rate) == Op.MULTIPLY; side++) {
            if (graph.isFixed(graph.operand(rate, side))) {
                coefficient = graph.operand(rate, side);
                varying = graph.operand(rate, 1 - side);
            }
        }
        terms.merge(varying, leaves ? graph.negate(coefficient) : coefficient, graph::add);
    }

    private int node(Expression node, List<Integer> operands) {
        int a = operands.isEmpty() ? 0 : operands.get(0);
        int b = operands.size() < 2 ? 0 : operands.get(1);
        return switch (node.operator()) {
            case NUMBER -> graph.constant(node.value());
            case NAME -> named(node.name());
            case SUM -> graph.sum(operands);
            case NEGATION -> graph.negate(a);
            case PRODUCT -> product(operands);
            case RECIPROCAL -> populations.contains(a) ? graph.apply(Op.PER_HEAD, a) : graph.divide(one, a);
            case POWER -> graph.apply(Op.POWER, a, b);
            case FLOOR -> graph.apply(Op.FLOOR, node.operands().get(0).fold(this::asWritten));
            case MIN -> graph.apply(Op.MIN, a, b);
            case MAX -> graph.apply(Op.MAX, a, b);
            case LESS -> graph.apply(Op.LESS, a, b);
            case LESS_OR_EQUAL -> graph.apply(Op.LESS_OR_EQUAL, a, b);
            case GREATER -> graph.apply(Op.LESS, b, a);
            case GREATER_OR_EQUAL -> graph.apply(Op.LESS_OR_EQUAL, b, a);
            case EQUAL -> graph.apply(Op.EQUAL, a, b);
            case NOT_EQUAL -> graph.select(graph.apply(Op.EQUAL, a, b), zero, one);
            case AND -> graph.select(a, graph.select(b, one, zero), zero);
            case OR -> graph.select(a, one, graph.select(b, one, zero));
            case NOT -> graph.select(a, zero, one);
            case IF -> graph.select(a, b, operands.get(2));
            default -> new NodeArithmetic(graph).apply(ElementaryFunction.of(node.operator()), a);
        };
    }

    /** Keeps a quotient a quotient: 49 * (1 / 49) is just below 1, and its floor is 0. */
    private int asWritten(Expression node, List<Integer> operands) {
        if (node.operator() != Operator.PRODUCT) {
            return node.operator() == Operator.FLOOR ? graph.apply(Op.FLOOR, operands.get(0)) : node(node, operands);
        }
        int product = graph.constant(1);
        for (int i = 0; i < operands.size(); i++) {
            Expression factor = node.operands().get(i);
            boolean byNumber = factor.operator() == Operator.RECIPROCAL
                    && factor.operands().get(0).operator() == Operator.NUMBER;
            product = byNumber
                    ? graph.divide(
                            product, graph.constant(factor.operands().get(0).value()))
                    : times(product, operands.get(i));
        }
        return product;
    }

    private int times(int product, int factor) {
        boolean divides = graph.op(factor) == Op.DIVIDE && graph.is(graph.operand(factor, 0), 1);
        return divides ? graph.divide(product, graph.operand(factor, 1)) : graph.multiply(product, factor);
    }

    private int named(String name) {
        Integer definition = defined.get(name);
        if (definition != null) {
            return definition;
        }
        if (name.equals(ResolvedModel.TIME)) {
            return graph.time();
        }
        int parameter = vocabulary.parameter(name);
        return parameter >= 0 ? graph.parameter(parameter) : graph.state(vocabulary.requireCompartment(name));
    }

    /**
     * Multiplies the fixed factors apart from the others, so that their product is computed once for a whole run. Of
     * three or more that vary the first comes last, so that S I / N and R I / N share I / N.
     */
    private int product(List<Integer> factors) {
        int fixed = one;
        List<Integer> others = new ArrayList<>();
        for (int factor : factors) {
            if (graph.isFixed(factor)) {
                fixed = times(fixed, factor);
            } else {
                others.add(factor);
            }
        }
        if (others.size() > 2) {
            Collections.rotate(others, -1);
        }
        int varying = one;
        for (int factor : others) {
            varying = times(varying, factor);
        }
        return graph.multiply(fixed, varying);
    }
}
