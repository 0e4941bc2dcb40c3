package org.tbdynamics.internal.stability.certificate;

import java.util.Map;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.expression.Expression;

/**
 * Korobeinikov's function for a core with S' = b - m S - f(S, I), in which the other members obey y' = p f + A y.
 *
 * @param susceptible the index of S
 * @param infectious the index of I
 * @param incidence f, exactly
 * @param shares p, by the index of each member but S
 * @param weights the weight of the Volterra term of each of those
 */
public record IntegralFunction(
        EndemicCore core,
        int susceptible,
        int infectious,
        Expression incidence,
        Map<Integer, BigFraction> shares,
        Map<Integer, BigFraction> weights) {}
