package org.tbdynamics.internal.stability.search;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.hipparchus.fraction.BigFraction;
import org.hipparchus.linear.Array2DRowFieldMatrix;
import org.hipparchus.linear.ArrayFieldVector;
import org.hipparchus.linear.FieldDecompositionSolver;
import org.hipparchus.linear.FieldLUDecomposition;
import org.hipparchus.linear.FieldVector;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.stability.certificate.EndemicCore;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.IntegralFunction;
import org.tbdynamics.internal.util.Lists;

/** Reads a model as one incidence f(S, I) that feeds linear stages, and weighs each by the time it leads to in I. */
public final class IntegralSearch {
    private IntegralSearch() {}

    /** Returns the function, or throws if the model has another form. */
    public static IntegralFunction find(ExactModel model, EndemicCore core, BitSet infected) {
        List<Integer> stages = Lists.filter(core.members(), infected::get);
        List<Integer> others = Lists.filter(core.members(), i -> !infected.get(i));
        require(others.size() == 1);
        int susceptible = others.get(0);
        Map<Integer, Ratio> empty = new HashMap<>();
        stages.forEach(i -> empty.put(i, model.algebra().zero()));
        Ratio equation = model.equation(susceptible);
        Ratio incidence = equation.substitute(empty).minus(equation);
        List<Integer> sources = Lists.filter(stages, model.compartmentsIn(incidence)::get);
        require(sources.size() == 1 && model.compartmentsIn(incidence).get(susceptible));
        int size = stages.size();
        BigFraction[] shares = new BigFraction[size];
        BigFraction[][] transposed = new BigFraction[size][size];
        for (int i = 0; i < size; i++) {
            Ratio own = model.equation(stages.get(i));
            shares[i] = number(own.derivative(susceptible).dividedBy(incidence.derivative(susceptible)));
            Ratio linear = own.minus(incidence.times(model.algebra().of(shares[i])));
            for (int j = 0; j < size; j++) {
                transposed[j][i] = number(linear.derivative(stages.get(j)));
            }
        }
        FieldDecompositionSolver<BigFraction> solver =
                new FieldLUDecomposition<>(new Array2DRowFieldMatrix<>(transposed)).getSolver();
        require(solver.isNonSingular());
        FieldVector<BigFraction> unit = new ArrayFieldVector<>(size, BigFraction.ZERO);
        unit.setEntry(stages.indexOf(sources.get(0)), BigFraction.MINUS_ONE);
        FieldVector<BigFraction> times = solver.solve(unit);
        BigFraction mean = times.dotProduct(new ArrayFieldVector<>(shares));
        require(mean.signum() > 0);
        Map<Integer, BigFraction> shareOf = new TreeMap<>();
        Map<Integer, BigFraction> weights = new TreeMap<>();
        for (int i = 0; i < size; i++) {
            shareOf.put(stages.get(i), shares[i]);
            weights.put(stages.get(i), times.getEntry(i).divide(mean));
        }
        return new IntegralFunction(
                core,
                susceptible,
                sources.get(0),
                incidence.toExpression(),
                Collections.unmodifiableMap(shareOf),
                Collections.unmodifiableMap(weights));
    }

    private static BigFraction number(Ratio value) {
        Ratio plain = value.isZero() ? value : value.cancelled();
        require(plain.isNumber());
        return plain.scale();
    }

    private static void require(boolean form) {
        if (!form) {
            throw new NoLyapunovFunctionException("the model is not one incidence f(S, I) that feeds linear stages");
        }
    }
}
