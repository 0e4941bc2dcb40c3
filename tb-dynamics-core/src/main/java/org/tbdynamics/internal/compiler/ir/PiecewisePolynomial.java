package org.tbdynamics.internal.compiler.ir;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** A function of time that is a polynomial between knots, and constant before the first and after the last. */
public final class PiecewisePolynomial {
    private final double[] knots;
    private final double[][] pieces;

    /**
     * Takes over the arrays. Piece 0 holds before the first knot, and piece i + 1 from knot i on, as coefficients of
     * the powers of the time since that knot.
     */
    public PiecewisePolynomial(double[] knots, double[][] pieces) {
        this.knots = knots;
        this.pieces = pieces;
    }

    /** Returns the value at a time. */
    public double at(double time) {
        int piece = piece(time);
        double[] coefficients = pieces[piece];
        double elapsed = piece == 0 ? 0 : time - knots[piece - 1];
        double value = coefficients[coefficients.length - 1];
        for (int power = coefficients.length - 2; power >= 0; power--) {
            value = value * elapsed + coefficients[power];
        }
        return value;
    }

    /** Returns the times at which the value or one of its derivatives may jump. */
    public DoubleStream knots() {
        return Arrays.stream(knots);
    }

    /** Returns the knot at which any piece but the last ends. */
    public double end(int piece) {
        return knots[piece];
    }

    /** Returns the coefficients of a piece, as the constructor takes them. */
    public double[] coefficients(int piece) {
        return pieces[piece].clone();
    }

    public PiecewisePolynomial derivative() {
        double[][] derivatives = new double[pieces.length][];
        for (int i = 0; i < pieces.length; i++) {
            derivatives[i] = new double[Math.max(1, pieces[i].length - 1)];
            for (int power = 1; power < pieces[i].length; power++) {
                derivatives[i][power - 1] = power * pieces[i][power];
            }
        }
        return new PiecewisePolynomial(knots, derivatives);
    }

    /** Returns the piece that holds at a time. */
    public int piece(double time) {
        int found = Arrays.binarySearch(knots, time + 0.0);
        return found >= 0 ? found + 1 : -found - 1;
    }
}
