package org.tbdynamics.internal.symbolic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.tbdynamics.expression.Expression;

class SignProverTest {
    private final RationalAlgebra algebra = new RationalAlgebra(10_000_000);
    private final SignProver signs = new SignProver(algebra);

    SignProverTest() {
        List.of("x", "p", "q").forEach(name -> signs.positive(algebra.variable(Expression.named(name))));
        signs.within(algebra.variable(Expression.named("y")), -1, 2.5);
        signs.learn(List.of(read("1 - p - q")));
    }

    private FactoredRational read(String text) {
        return algebra.of(Expression.parse(text));
    }

    @Test
    void usesRangesFractionsAndOneCondition() {
        assertThat(signs.sign(read("x * (1 - p) + q * (y + 1)"))).isOne();
        assertThat(signs.sign(read("y - 3"))).isEqualTo(-1);
        assertThat(List.of("y", "y - 2", "p - q", "x + undeclared", "(x - 1)^2"))
                .allMatch(text -> signs.sign(read(text)) == SignProver.UNKNOWN);
        assertThat(signs.signGiven(read("x - p"), read("x - 1"))).isOne();
        assertThat(signs.signGiven(read("x - p"), read("1 - x"))).isEqualTo(SignProver.UNKNOWN);
    }

    @Test
    void noSampleContradictsAProofAndEveryFormKeepsItsValue() {
        SplittableRandom random = new SplittableRandom(1);
        CompactForms forms = new CompactForms(algebra, signs);
        int proved = 0;
        for (int trial = 0; trial < 300; trial++) {
            Expression function = Expression.parse(sum(random) + " * " + sum(random) + " + " + sum(random));
            Expression given = Expression.parse(sum(random));
            int sign = signs.signGiven(algebra.of(function), algebra.of(given));
            Expression written = forms.write(algebra.of(function));
            proved += Math.abs(sign);
            for (int sample = 0; sample < 20; sample++) {
                double p = random.nextDouble();
                Map<String, Double> at = Map.of(
                        "x",
                        Math.exp(random.nextDouble(-3, 3)),
                        "y",
                        random.nextDouble(-1, 2.5),
                        "p",
                        p,
                        "q",
                        (1 - p) * random.nextDouble());
                double value = function.evaluate(at);
                assertThat(Math.abs(written.evaluate(at) - value)).isLessThan(1e-9 * (1 + Math.abs(value)));
                assertThat(given.evaluate(at) > 0 && sign * value < 0)
                        .as("%s given %s", function, given)
                        .isFalse();
            }
        }
        assertThat(proved).isGreaterThan(30);
    }

    private static String sum(SplittableRandom random) {
        List<String> terms = List.of("x", "y", "p", "q", "1", "2", "0.0143", "x * p");
        return "(" + terms.get(random.nextInt(terms.size())) + (random.nextBoolean() ? " + " : " - ")
                + terms.get(random.nextInt(terms.size())) + ")";
    }
}
