package org.tbdynamics.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.testing.RandomExpression;

class ExpressionTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1 + 2 * 3; 7
            2 ^ 3 ^ 2; 512
            -2 ^ 2; -4
            2 ^ -1; 0.5
            8 / 4 / 2; 1
            8 / 4 * 2; 4
            1 - 2 - 3; -4
            1.5e2 + .5; 150.5
            min(3, 1, 2) + max(1, 5); 6
            1 < 2 && 2 < 1 || 3 >= 3; 1
            1 || 0 && 0; 1
            !(1 == 1) + (1 != 2); 1
            if(0, log(-1), abs(-4)); 4
            sqrt(16) * exp(0) + cos(0) + sin(0); 5
            """)
    void followsTheUsualPrecedence(String text, double value) {
        assertThat(Expression.parse(text).evaluate(Map.of())).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"beta", "gamma", "lambda", "E", "I", "e", "β₁", "_x1", "感染", "exp"})
    void anyIdentifierIsAName(String name) {
        assertThat(Expression.parse("2 * " + name).evaluate(Map.of(name, 4.0))).isEqualTo(8);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            a + * b; column 5
            (a + b; ')'
            2 x; column 3
            a < b < c; cannot be chained
            exq(1); did you mean 'exp'
            if(a, b); three arguments
            1e999; too large
            a = b; column 3
            ''; the end
            """)
    void aSyntaxErrorSaysWhere(String text, String phrase) {
        assertRefused(() -> Expression.parse(text), phrase, "^");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            x + x + 0 * y; 2 * x
            x * y / x; y
            a - (b + a); -b
            x / 3 + x / 6; x / 2
            x * x^2; x^3
            -a + b; b - a
            2 * 3 + 1; 7
            0.8 * x + 0.06 * x + 0.014 * x; 0.874 * x
            0.1 * x * 3; 0.3 * x
            0.1 + 0.2 - 0.3; 0
            0.3333333333333333 + 0.6666666666666666; 1
            """)
    void simplifies(String text, String simple) {
        assertThat(Expression.parse(text).simplify()).hasToString(simple);
    }

    @Test
    void aQuotientIsEvaluatedAsADivision() {
        assertThat(Expression.parse("floor(x / 49)").evaluate(Map.of("x", 49.0)))
                .isEqualTo(1);
    }

    @Test
    void printsLatex() {
        assertThat(Expression.parse("beta1 * S / (mu + d)^2").toLatex())
                .isEqualTo("\\frac{\\beta_{1} \\, S}{\\left(\\mu + d\\right)^{2}}");
    }

    @Test
    void deepNestingWorksUpToTheLimitAndIsRefusedPastIt() {
        Expression deep = Expression.parse("(1 + 0.5 * ".repeat(200) + "x" + ")".repeat(200));
        assertClose(Expression.parse(deep.toString()).evaluate(Map.of("x", 2.0)), 2, 1e-15);
        assertClose(deep.derivative("x").evaluate(Map.of()), Math.pow(0.5, 200), 1e-13);
        assertRefused(() -> Expression.parse("(".repeat(100_000) + "x" + ")".repeat(100_000)), "500 levels");
        assertRefused(() -> Expression.parse("-".repeat(100_000) + "x"), "500 levels");
        assertRefused(() -> Expression.parse("x^".repeat(100_000) + "x"), "500 levels");
    }

    @Test
    void aLongSumIsNotDeep() {
        assertThat(Expression.parse("x + ".repeat(20_000) + "x").derivative("x"))
                .hasToString("20001");
    }

    @Property(tries = 500, seed = "1")
    void printingAndSimplifyingKeepTheValue(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Expression expression = Expression.parse(RandomExpression.of(random, 5));
        Map<String, Double> point = RandomExpression.point(random);
        double value = expression.evaluate(point);
        for (Expression form : List.of(expression, expression.simplify())) {
            assertThat(Expression.parse(form.toString()).evaluate(point))
                    .as("%s", form)
                    .isCloseTo(value, within(1e-10 * (1 + Math.abs(value))));
        }
    }

    @Property(tries = 500, seed = "2")
    void theDerivativeEqualsAFiniteDifference(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Expression expression = Expression.parse(RandomExpression.of(random, 4));
        Map<String, Double> point = RandomExpression.point(random);
        DoubleUnaryOperator shifted = shift ->
                expression.evaluate(Map.of("x", point.get("x") + shift, "y", point.get("y"), "z", point.get("z")));
        double slope = (shifted.applyAsDouble(1e-6) - shifted.applyAsDouble(-1e-6)) / 2e-6;
        assertThat(expression.derivative("x").evaluate(point))
                .as("%s", expression)
                .isCloseTo(slope, within(1e-6 * (1 + Math.abs(slope) + Math.abs(shifted.applyAsDouble(0)))));
    }
}
