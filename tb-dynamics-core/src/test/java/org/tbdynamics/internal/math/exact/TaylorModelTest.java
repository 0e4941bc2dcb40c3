package org.tbdynamics.internal.math.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.util.Lists;

class TaylorModelTest {
    private static TaylorModel enclose(Expression function, List<Enclosure> box) {
        TaylorProgram program = new TaylorProgram(2, List.of("x", "y"));
        int slot = program.add(function);
        return program.evaluate(new TaylorModel[] {
            TaylorModel.coordinate(2, 0, box.get(0)), TaylorModel.coordinate(2, 1, box.get(1))
        })[slot];
    }

    private static double pick(Enclosure side, SplittableRandom random) {
        return switch (random.nextInt(4)) {
            case 0 -> side.low();
            case 1 -> side.high();
            default -> random.nextDouble(side.low(), side.high());
        };
    }

    /** Each subtracts most of what it tests, so that only a right remainder holds the values. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "x * y * (x - y) * (x + 2 * y) - 3 * x",
                "(x * y) * (1 / (x * y)) - 1",
                "exp(x - y) * exp(y - x)",
                "exp(log(x + y)) - x - y",
                "(x + y)^1.7 * (x + y)^(-0.7) - x - y",
                "sqrt(x * y)^2 - x * y",
                "-40 * (x - y)^2 - (x - 1)^2 + 0.1 * x * y - 0.2",
                "1 / x",
                "x^(-2)",
                "exp(x)",
                "log(x)",
                "x^2.5"
            })
    void boundsHoldEveryValue(String formula) {
        Expression function = Expression.parse(formula);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 200; trial++) {
            List<Enclosure> box = Lists.tabulate(2, i -> {
                double low = random.nextDouble(0.5, 2);
                return new Enclosure(low, low + Math.exp(random.nextDouble(-6, -1)));
            });
            TaylorModel model = enclose(function, box);
            for (int point = 0; point < 12; point++) {
                double value = function.evaluate(Map.of("x", pick(box.get(0), random), "y", pick(box.get(1), random)));
                assertThat(value).isBetween(model.range().low(), model.upperBound());
            }
        }
    }

    @Test
    void aNarrowRidgeIsBoundedByItsCrest() {
        Enclosure side = new Enclosure(0, 1);
        TaylorModel ridge = enclose(Expression.parse("-1000 * (x - y - 0.3)^2 - 0.001"), List.of(side, side));

        assertThat(ridge.range().high()).isGreaterThan(1);
        assertThat(ridge.upperBound()).isBetween(-0.001, -0.00099);
    }

    @Test
    void aPoleHasNoBound() {
        Enclosure side = new Enclosure(-1, 2);

        assertThat(enclose(Expression.parse("-5 + 0.001 / x"), List.of(side, side))
                        .upperBound())
                .isNaN();
    }

    @Test
    void theBoundOnAReciprocalStaysBelowItDownToZero() {
        Enclosure whole = new Enclosure(0, 0.4);
        for (double x = 0.001; x <= 0.4; x += 0.007) {
            Enclosure bound = TaylorModel.coordinate(1, 0, Enclosure.exactly(x))
                    .belowReciprocal(whole)
                    .range();

            assertThat(bound.low()).isBetween(2.49, 1 / x);
        }
    }
}
