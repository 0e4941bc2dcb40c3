package org.tbdynamics.internal.math.polynomial;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A product of numbered variables. The order, by degree and then by variables, is kept by multiplication. */
public final class Monomial implements Comparable<Monomial> {
    static final Monomial ONE = new Monomial(new int[0]);

    /** Ascending, each as often as its power. */
    private final int[] variables;

    private Monomial(int[] variables) {
        this.variables = variables;
    }

    static Monomial of(int variable, int power) {
        int[] repeated = new int[power];
        Arrays.fill(repeated, variable);
        return new Monomial(repeated);
    }

    public int degree() {
        return variables.length;
    }

    public int degreeIn(int variable) {
        int count = 0;
        for (int present : variables) {
            count += present == variable ? 1 : 0;
        }
        return count;
    }

    public IntStream variables() {
        return Arrays.stream(variables);
    }

    void addVariablesTo(BitSet all) {
        for (int variable : variables) {
            all.set(variable);
        }
    }

    /** Returns a multiple of the value at a point of whole numbers. */
    BigInteger timesValueAt(BigInteger factor, IntUnaryOperator point) {
        BigInteger product = factor;
        long pending = 1;
        for (int variable : variables) {
            if (pending != (int) pending) {
                product = product.multiply(BigInteger.valueOf(pending));
                pending = 1;
            }
            pending *= point.applyAsInt(variable);
        }
        return product.multiply(BigInteger.valueOf(pending));
    }

    double at(double[] point) {
        double product = 1;
        for (int variable : variables) {
            product *= point[variable];
        }
        return product;
    }

    /** Returns the sum of each variable's power times its weight. */
    int weighted(int[] weights) {
        int sum = 0;
        for (int variable : variables) {
            sum += weights[variable];
        }
        return sum;
    }

    Monomial times(Monomial other) {
        if (degree() == 0 || other.degree() == 0) {
            return degree() == 0 ? other : this;
        }
        int[] first = variables;
        int[] second = other.variables;
        int[] both = new int[first.length + second.length];
        for (int at = 0, i = 0, j = 0; at < both.length; at++) {
            both[at] = j == second.length || (i < first.length && first[i] <= second[j]) ? first[i++] : second[j++];
        }
        return new Monomial(both);
    }

    /** Removes the variables of another monomial as far as they are present. */
    Monomial without(Monomial other) {
        if (other.variables.length == 0) {
            return this;
        }
        int[] left = new int[degree()];
        int count = 0;
        int next = 0;
        for (int variable : variables) {
            while (next < other.degree() && other.variables[next] < variable) {
                next++;
            }
            if (next < other.degree() && other.variables[next] == variable) {
                next++;
            } else {
                left[count++] = variable;
            }
        }
        return new Monomial(Arrays.copyOf(left, count));
    }

    @Nullable
    Monomial dividedBy(Monomial divisor) {
        Monomial rest = without(divisor);
        return rest.degree() == degree() - divisor.degree() ? rest : null;
    }

    public Monomial common(Monomial other) {
        return without(without(other));
    }

    @Override
    public int compareTo(Monomial other) {
        // For so few entries a loop is far quicker than Arrays.compare, above all before it is compiled.
        int[] first = variables;
        int[] second = other.variables;
        int order = first.length - second.length;
        for (int i = 0; order == 0 && i < first.length; i++) {
            order = first[i] - second[i];
        }
        return order;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Monomial that && Arrays.equals(variables, that.variables);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(variables);
    }
}
