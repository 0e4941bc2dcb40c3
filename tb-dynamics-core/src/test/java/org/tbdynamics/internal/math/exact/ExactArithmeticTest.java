package org.tbdynamics.internal.math.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.hipparchus.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.polynomial.Budget;

class ExactArithmeticTest {
    private final Algebra algebra = new Algebra(new Budget(100_000_000));

    private Ratio read(String text) {
        return algebra.of(Expression.parse(text));
    }

    private Signs given(String conditions) {
        return new Signs(algebra).assuming(Expression.parse(conditions), Map.of());
    }

    @Test
    void identitiesAreExact() {
        assertThat(read("0.1 + 0.2 - 0.3").isZero()).isTrue();
        assertThat(read("1 / (1 + x) + x / (x + 1) - 1").isZero()).isTrue();
        assertThat(read("(x + y)^2 - x^2 - 2.000000000000001 * x * y - y^2").isZero())
                .isFalse();
        Ratio rate = read("x * exp(-m * x) / (1 + x)");
        int x = algebra.index("x");
        assertThat(rate.derivative(x).isSameAs(read("exp(-m * x) * (1 - m * x * (1 + x)) / (1 + x)^2")))
                .isTrue();
        assertThat(rate.derivative(x).substitute(Map.of(x, algebra.zero()))).isEqualTo(algebra.one());
        Ratio awkward = read("(1 / 3 + 0.123456789012345 * x)^3 / 7 + exp(y / 3)");
        assertThat(algebra.of(awkward.toExpression()).isSameAs(awkward)).isTrue();
    }

    @Test
    void signsFollowFromRangesAndConstraints() {
        Signs signs = given("a > 0 && b > 0 && p >= 0 && p <= 1 && q >= 0 && p + q <= 1 && b <= a && x >= 0");
        for (String positive : List.of("a * (1 - p) + b * p", "(a + b) * (a + x) - p * a * b", "a - b * p * q / 2")) {
            assertThat(signs.isPositive(read(positive))).as(positive).isTrue();
        }
        for (String mayBeZero : List.of("a * (1 - p - q)", "a - b * p", "1 - exp(-a * x)", "x - x / (1 + a * x)")) {
            assertThat(signs.isNonNegative(read(mayBeZero))).as(mayBeZero).isTrue();
            assertThat(signs.isPositive(read(mayBeZero))).as(mayBeZero).isFalse();
        }
        for (String either : List.of("b - a * p", "z", "1 - exp(a * z)", "1 / (p - q)")) {
            assertThat(signs.isNonNegative(read(either))).as(either).isFalse();
        }
        assertThat(given("p >= 0 && q >= 0 && p + q == 1").isZero(read("z * p + z * q - z")))
                .isTrue();
    }

    @Test
    void noPointOfTheRegionContradictsAProvedSign() {
        Random random = new Random(1);
        String conditions = "x >= 0 && y > 0 && x + y <= 1 && z >= x - 0.5 && z < 2 * y";
        Signs signs = given(conditions);
        List<String> monomials = List.of("1", "1", "x", "y", "z", "x*y", "x*x", "y*z", "z*z");
        int proved = 0;
        for (int trial = 0; trial < 300; trial++) {
            StringBuilder text = new StringBuilder("0");
            random.ints(4, 0, monomials.size())
                    .forEach(i -> text.append(" + (" + (random.nextInt(5) - 2) + ") * " + monomials.get(i)));
            Expression value = Expression.parse(text.toString());
            boolean strict = signs.isPositive(algebra.of(value));
            if (strict || signs.isNonNegative(algebra.of(value))) {
                proved++;
                for (int i = 0; i < 5 * 5 * 12; i++) {
                    Map<String, Double> at =
                            Map.of("x", i % 5 / 4.0, "y", (i / 5 % 5) / 4.0, "z", Math.floorDiv(i, 25) / 4.0 - 0.5);
                    if (Expression.parse(conditions).evaluate(at) == 1) {
                        assertThat(value.evaluate(at)).as("%s at %s", value, at).isGreaterThan(strict ? 0 : -1e-9);
                    }
                }
            }
        }
        assertThat(proved).isGreaterThan(40);
    }

    @Test
    void enclosuresHoldTheExactValue() {
        Random random = new Random(2);
        Expression formula = Expression.parse("(x - 0.1 * y)^3 / (0.3 + y^2) - x * y");
        for (int trial = 0; trial < 200; trial++) {
            Map<String, Enclosure> box = new HashMap<>();
            Map<String, Ratio> point = new HashMap<>();
            for (String name : List.of("x", "y")) {
                double value = random.nextGaussian();
                box.put(name, Enclosure.decimal(value));
                point.put(name, algebra.of(Rationals.decimal(value)));
            }
            Enclosure found = Enclosure.of(formula, box);
            BigFraction exact = algebra.of(formula, point).scale();
            assertThat(new BigDecimal(exact.getNumerator())
                            .divide(new BigDecimal(exact.getDenominator()), MathContext.DECIMAL128))
                    .isBetween(new BigDecimal(found.low()), new BigDecimal(found.high()));
            assertThat(found.high() - found.low()).isLessThan(1e-11);
        }
        assertThat(Enclosure.ZERO.times(new Enclosure(-1, 1).reciprocal()).low())
                .isNaN();
    }
}
