package org.tbdynamics.internal.stability.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Enclosure;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.TaylorModel;
import org.tbdynamics.internal.math.exact.TaylorProgram;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * The equations of a core in a form that stays regular as the disease dies out. Some members are scaled: x_i = s y_i,
 * with one s for them all. For the others s is 1. Each equation is x_i' = s gain_i + x_i growth_i, with a gain that is
 * never negative. Indices are positions among the members.
 */
final class ChartEquations {
    private record Term(int slot, Enclosure coefficient) {}

    private final ExactModel model;
    private final Algebra algebra;
    private final List<Integer> members;
    private final List<List<Ratio>> gains = new ArrayList<>();
    private final List<List<Ratio>> growths = new ArrayList<>();
    private final BitSet scaled;
    private final Ratio scale;
    private final TaylorProgram program;
    private final TaylorModel zero;
    private final List<List<Term>> gainTerms;
    private final List<List<Term>> growthTerms;

    /** Scales as many of some candidates as are fed only in proportion to each other. */
    ChartEquations(ExactModel model, List<Integer> members, BitSet candidates, int coordinates) {
        this.model = model;
        this.algebra = model.algebra();
        this.members = members;
        members.forEach(this::read);
        String name = "scale";
        while (model.structure().vocabulary().knows(name)) {
            name += "_";
        }
        this.scale = algebra.variable(name);
        this.scaled = (BitSet) candidates.clone();
        for (int before = -1; before != scaled.cardinality(); ) {
            before = scaled.cardinality();
            scaled.andNot(Indexing.setOf(
                    members.size(), i -> !gains.get(i).stream().allMatch(gain -> hasFactor(inChart(gain), scale))));
        }
        this.program = new TaylorProgram(
                coordinates, Lists.append(Lists.map(members, model.structure().compartments()::get), name));
        this.zero = TaylorModel.constant(coordinates, Enclosure.ZERO);
        this.gainTerms =
                Lists.tabulate(members.size(), i -> compile(gains.get(i), scaled.get(i) ? scale : algebra.one()));
        this.growthTerms = Lists.map(growths, parts -> compile(parts, algebra.one()));
    }

    BitSet scaled() {
        return scaled;
    }

    /** Returns about how many operations one evaluation of everything takes. */
    int length() {
        return program.length() + members.size() * (members.size() + 16);
    }

    /** Evaluates what the equations share, given each y_i and then s. */
    TaylorModel[] evaluate(TaylorModel[] inputs) {
        return program.evaluate(inputs);
    }

    TaylorModel gain(int member, TaylorModel[] values) {
        return sum(gainTerms.get(member), values);
    }

    TaylorModel growth(int member, TaylorModel[] values) {
        return sum(growthTerms.get(member), values);
    }

    private TaylorModel sum(List<Term> terms, TaylorModel[] values) {
        TaylorModel sum = zero;
        for (Term term : terms) {
            sum = sum.plus(term.coefficient, values[term.slot]);
        }
        return sum;
    }

    private void read(int compartment) {
        List<Ratio> gain = new ArrayList<>();
        List<Ratio> growth = new ArrayList<>();
        Ratio own = algebra.variable(compartment);
        List<ResolvedFlow> edges = model.structure().edges();
        for (int flow : Indexing.where(
                edges.size(),
                i -> (edges.get(i).to() == compartment) != (edges.get(i).from() == compartment))) {
            Ratio rate = withPowersOpened(model.rate(flow));
            Ratio change = edges.get(flow).to() == compartment ? rate : rate.negate();
            if (hasFactor(change, own)) {
                growth.add(change.dividedBy(own));
            } else if (model.signs().isNonNegative(change)) {
                gain.add(change);
            } else {
                Polynomial above = change.numerator();
                Ratio fed = change.times(
                                algebra.of(above.coefficientsIn(compartment).get(0)))
                        .dividedBy(algebra.of(above));
                if (!model.signs().isNonNegative(fed)) {
                    throw Exceptions.notApplicable(
                            "flow '" + edges.get(flow).name() + "' may drain an empty compartment");
                }
                gain.add(fed);
                growth.add(change.minus(fed).dividedBy(own));
            }
        }
        gains.add(Lists.filter(gain, part -> !part.isZero()));
        growths.add(Lists.filter(growth, part -> !part.isZero()));
    }

    /** Writes x^p as x x^(p - 1) where p is above 1, so that a compartment shows as a factor. */
    private Ratio withPowersOpened(Ratio rate) {
        Map<Integer, Ratio> opened = new HashMap<>();
        rate.variables().stream()
                .filter(i -> algebra.operator(i) == Operator.POWER)
                .forEach(i -> {
                    Ratio base = algebra.arguments(i).get(0);
                    Ratio rest = algebra.arguments(i).get(1).minus(algebra.one());
                    if (rest.isNumber() && rest.scale().signum() > 0) {
                        opened.put(i, base.times(algebra.apply(Operator.POWER, List.of(base, rest))));
                    }
                });
        return opened.isEmpty() ? rate : rate.substitute(opened);
    }

    private List<Term> compile(List<Ratio> parts, Ratio divisor) {
        Map<Integer, BigFraction> coefficients = new LinkedHashMap<>();
        for (Ratio part : parts) {
            Ratio term = inChart(part).dividedBy(divisor);
            int slot = program.add(term.dividedBy(algebra.of(term.scale())).toExpression());
            coefficients.merge(slot, term.scale(), BigFraction::add);
        }
        return Lists.map(coefficients.entrySet(), term -> new Term(term.getKey(), Enclosure.of(term.getValue())));
    }

    private Ratio inChart(Ratio value) {
        Map<Integer, Ratio> chart = new HashMap<>();
        scaled.stream().map(members::get).forEach(i -> chart.put(i, scale.times(algebra.variable(i))));
        return value.substitute(chart);
    }

    private static boolean hasFactor(Ratio value, Ratio variable) {
        return value.isZero() || value.factors().getOrDefault(variable.numerator(), 0) > 0;
    }
}
