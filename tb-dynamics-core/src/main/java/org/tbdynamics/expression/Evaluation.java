package org.tbdynamics.expression;

import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;

/**
 * The value of a node, kept as a quotient so that a product divides by a reciprocal's operand. Multiplying by the
 * reciprocal would make 49 / 49 just less than 1.
 */
record Evaluation(double numerator, double denominator) {
    static double of(Expression root, Map<String, Double> values) {
        return root.<Evaluation>fold((node, operands) -> switch (node.operator()) {
                    case NUMBER -> new Evaluation(node.value(), 1);
                    case NAME -> new Evaluation(lookUp(node.name(), values), 1);
                    case RECIPROCAL -> new Evaluation(1, operands.get(0).value());
                    case PRODUCT -> new Evaluation(product(operands), 1);
                    default -> new Evaluation(node.operator().apply(NumberArrays.map(operands, Evaluation::value)), 1);
                })
                .value();
    }

    private double value() {
        return numerator / denominator;
    }

    private static double product(List<Evaluation> factors) {
        double product = 1;
        for (Evaluation factor : factors) {
            product = product * factor.numerator / factor.denominator;
        }
        return product;
    }

    private static double lookUp(String name, Map<String, Double> values) {
        Double given = values.get(name);
        if (given == null) {
            throw new ExpressionException(Names.unknown("name", name, new TreeSet<>(values.keySet())));
        }
        return given;
    }
}
