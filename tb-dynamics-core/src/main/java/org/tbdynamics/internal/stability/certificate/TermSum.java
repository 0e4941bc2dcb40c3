package org.tbdynamics.internal.stability.certificate;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.util.Lists;

/**
 * A function of the state as a sum of shapes with coefficients. A shape is a product of compartments, and of functions
 * of them, over any divisors; a coefficient has no compartment in it. Terms over different divisors stay apart, since
 * the common denominator of a stratified model is too long to write. Mutable.
 */
public final class TermSum {
    private final ExactModel model;
    private final Map<Ratio, Ratio> terms = new LinkedHashMap<>();

    /** Starts at zero. */
    public TermSum(ExactModel model) {
        this.model = model;
    }

    /** Returns the coefficient of each shape. None is zero. */
    public Map<Ratio, Ratio> terms() {
        return Collections.unmodifiableMap(terms);
    }

    public Ratio coefficient(Ratio shape) {
        return terms.getOrDefault(shape, model.algebra().zero());
    }

    /** Adds a function, multiplied out. */
    public TermSum add(Ratio value) {
        if (value.isZero()) {
            return this;
        }
        Algebra algebra = model.algebra();
        Ratio ofState = ofState(model, value);
        Ratio coefficient = value.dividedBy(ofState);
        Ratio sums = ofState.select((factor, power) -> power > 0 && factor.size() > 1);
        Ratio shared = ofState.dividedBy(sums);
        sums.numerator().terms().forEach((monomial, number) -> {
            Ratio term = algebra.of(Polynomial.of(number, monomial));
            Ratio shape = ofState(model, term);
            add(shared.times(shape), coefficient.times(term.dividedBy(shape)));
        });
        return this;
    }

    /** Adds a multiple of another sum. The factor has no compartment in it. */
    public TermSum add(Ratio factor, TermSum other) {
        if (!factor.isZero()) {
            other.terms.forEach((shape, coefficient) -> add(shape, factor.times(coefficient)));
        }
        return this;
    }

    private void add(Ratio shape, Ratio coefficient) {
        if (terms.merge(shape, coefficient, Ratio::plus).isZero()) {
            terms.remove(shape);
        }
    }

    /** Returns the same function, in which a divisor has cancelled wherever it divides the terms over it. */
    public TermSum cancelled() {
        Map<Ratio, Ratio> byDivisor = new LinkedHashMap<>();
        TermSum result = new TermSum(model);
        terms.forEach((shape, coefficient) -> {
            Ratio divisor = shape.select((factor, power) -> power < 0);
            if (divisor.isNumber()) {
                result.add(shape, coefficient);
            } else {
                byDivisor.merge(divisor, shape.dividedBy(divisor).times(coefficient), Ratio::plus);
            }
        });
        byDivisor.forEach((divisor, above) -> result.add(above.times(divisor).cancelled()));
        return result;
    }

    /** Returns whether the function is zero, identically or by some assumptions. */
    public boolean isZero(Signs signs) {
        TermSum rest = cancelled();
        return rest.terms.values().stream().allMatch(signs::isZero) || signs.isZero(rest.toRatio());
    }

    /** Returns the function over one denominator. */
    public Ratio toRatio() {
        return model.algebra()
                .sum(Lists.map(terms.entrySet(), term -> term.getKey().times(term.getValue())));
    }

    /** Returns the compartment that a shape is, or -1 if it is anything else. */
    public int compartment(Ratio shape) {
        int first = shape.variables().nextSetBit(0);
        return first >= 0
                        && first < model.structure().size()
                        && shape.equals(model.algebra().variable(first))
                ? first
                : -1;
    }

    /** Returns whether it is a constant plus multiples of compartments. */
    public boolean isAffine() {
        return terms.keySet().stream().allMatch(shape -> shape.isNumber() || compartment(shape) >= 0);
    }

    /** Returns the factors of a value that depend on the state. */
    public static Ratio ofState(ExactModel model, Ratio value) {
        return value.select((factor, power) -> Arrays.stream(factor.variables())
                .anyMatch(i -> i < model.structure().size()
                        || (!model.algebra().arguments(i).isEmpty()
                                && !model.compartmentsIn(model.algebra().variable(i))
                                        .isEmpty())));
    }
}
