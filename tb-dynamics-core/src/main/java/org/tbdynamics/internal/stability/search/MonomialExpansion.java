package org.tbdynamics.internal.stability.search;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.util.Lists;

/** A model's rates expanded into sums of monomials, whose factors are powers of compartments and of sums of them. */
public final class MonomialExpansion {
    private static final int MAX_TERMS = 2000;

    /** A sum this small relative to its last term counts as zero. It allows for the rounding of long products. */
    private static final double CANCELLATION = 10 * AffineForm.CANCELLATION;

    final ResolvedModel structure;
    private final List<Expression> rates;

    /** Takes the rate of each flow, in compartments and numbers alone. */
    public MonomialExpansion(ResolvedModel structure, List<Expression> rates) {
        this.structure = structure;
        this.rates = rates;
    }

    /** Returns the coefficient of each monomial in the rate of a flow. */
    Map<PowerProduct, Double> of(int flow) {
        try {
            return rates.get(flow).fold(this::expand);
        } catch (NoLyapunovFunctionException e) {
            throw new NoLyapunovFunctionException(
                    "flow '" + structure.edges().get(flow).name()
                            + "' is not a sum of powers of compartments over sums of them");
        }
    }

    /** Returns the time derivative of a form. */
    Map<PowerProduct, Double> derivative(AffineForm form) {
        Map<PowerProduct, Double> sum = new LinkedHashMap<>();
        for (int flow = 0; flow < rates.size(); flow++) {
            ResolvedFlow edge = structure.edges().get(flow);
            double gain = form.get(edge.to()) - form.get(edge.from());
            if (gain != 0) {
                of(flow).forEach((powers, coefficient) -> add(sum, powers, gain * coefficient));
            }
        }
        return sum;
    }

    static void add(Map<PowerProduct, Double> sum, PowerProduct powers, double coefficient) {
        if (Math.abs(sum.merge(powers, coefficient, Double::sum)) <= CANCELLATION * Math.abs(coefficient)) {
            sum.remove(powers);
        }
    }

    private Map<PowerProduct, Double> expand(Expression node, List<Map<PowerProduct, Double>> operands) {
        if (node.operator() == Operator.NAME) {
            return Map.of(PowerProduct.of(AffineForm.of(structure.vocabulary().requireCompartment(node.name()))), 1.0);
        }
        if (operands.stream().allMatch(MonomialExpansion::isConstant)) {
            List<Expression> numbers = Lists.map(operands, operand -> Expression.of(value(operand)));
            return constant((numbers.isEmpty() ? node : Expression.of(node.operator(), numbers)).evaluate(Map.of()));
        }
        Map<PowerProduct, Double> first = operands.get(0);
        return switch (node.operator()) {
            case SUM -> {
                Map<PowerProduct, Double> sum = new LinkedHashMap<>();
                operands.forEach(term -> term.forEach((powers, coefficient) -> add(sum, powers, coefficient)));
                yield sum;
            }
            case NEGATION -> multiply(first, constant(-1));
            case PRODUCT -> operands.stream().reduce(constant(1), MonomialExpansion::multiply);
            case RECIPROCAL -> raise(first, -1);
            case POWER -> raise(first, value(operands.get(1)));
            case IF -> operands.get(value(first) != 0 ? 1 : 2);
            default -> throw new NoLyapunovFunctionException("");
        };
    }

    private static Map<PowerProduct, Double> raise(Map<PowerProduct, Double> base, double exponent) {
        if (base.size() == 1) {
            Map.Entry<PowerProduct, Double> term = base.entrySet().iterator().next();
            return Map.of(PowerProduct.ONE.times(term.getKey(), exponent), Math.pow(term.getValue(), exponent));
        }
        if (exponent == 1 || exponent == 2) {
            return exponent == 1 ? base : multiply(base, base);
        }
        AffineForm sum = AffineForm.constant(0);
        double unit = base.getOrDefault(
                PowerProduct.ONE,
                base.values().stream().mapToDouble(x -> x).max().orElse(1));
        for (Map.Entry<PowerProduct, Double> term : base.entrySet()) {
            Map<AffineForm, Double> factors = term.getKey().exponents();
            if (factors.size() > 1 || !factors.values().stream().allMatch(power -> power == 1) || term.getValue() < 0) {
                throw new NoLyapunovFunctionException("");
            }
            sum = sum.plus(
                    term.getValue() / unit,
                    factors.keySet().stream().findFirst().orElse(AffineForm.constant(1)));
        }
        return Map.of(PowerProduct.ONE.times(PowerProduct.of(sum), exponent), Math.pow(unit, exponent));
    }

    private static Map<PowerProduct, Double> multiply(
            Map<PowerProduct, Double> first, Map<PowerProduct, Double> second) {
        if (first.size() * second.size() > MAX_TERMS) {
            throw new NoLyapunovFunctionException("");
        }
        Map<PowerProduct, Double> product = new LinkedHashMap<>();
        first.forEach((m, a) -> second.forEach((n, b) -> add(product, m.times(n, 1), a * b)));
        return product;
    }

    private static boolean isConstant(Map<PowerProduct, Double> terms) {
        return terms.keySet().stream().allMatch(PowerProduct.ONE::equals);
    }

    private static double value(Map<PowerProduct, Double> terms) {
        if (!isConstant(terms)) {
            throw new NoLyapunovFunctionException("");
        }
        return terms.getOrDefault(PowerProduct.ONE, 0.0);
    }

    private static Map<PowerProduct, Double> constant(double value) {
        return value == 0 ? Map.of() : Map.of(PowerProduct.ONE, value);
    }
}
