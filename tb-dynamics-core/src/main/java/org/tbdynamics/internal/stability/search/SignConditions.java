package org.tbdynamics.internal.stability.search;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Pivots;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.stability.certificate.TransmissionForm;
import org.tbdynamics.internal.stability.certificate.TransmissionForm.Route;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Floor;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/** Turns the sign that a coefficient of dV/dt must have at the equilibrium into conditions on the parameters alone. */
final class SignConditions {
    /** The most operations, names and numbers in all the conditions together. */
    private static final int MAX_LENGTH = 200;

    private final TransmissionForm form;
    private final Algebra algebra;
    private final Signs signs;
    private final Map<Integer, Ratio> weights;
    private final BitSet starred;
    private final List<Expression> assumptions = new ArrayList<>();
    private final List<Floor> floors = new ArrayList<>();

    SignConditions(TransmissionForm form, Signs signs, Map<Integer, Ratio> weights) {
        this.form = form;
        this.algebra = form.exact().algebra();
        this.signs = signs;
        this.weights = weights;
        this.starred = Indexing.setOf(IntStream.range(0, form.size()).map(this::star));
    }

    /** Returns that the numerator of a value is above zero, or at least zero, with its negative terms on one side. */
    static Expression compare(Ratio value, Operator comparison) {
        Polynomial whole = value.numerator();
        Polynomial positive =
                whole.select(m -> whole.terms().getOrDefault(m, BigInteger.ZERO).signum() > 0);
        Ratio above = value.algebra().of(positive);
        Ratio below = value.algebra().of(positive.minus(whole));
        return above.isNumber()
                ? Expression.of(
                        comparison == Operator.GREATER ? Operator.LESS : Operator.LESS_OR_EQUAL,
                        List.of(below.toExpression(), above.toExpression()))
                : Expression.of(comparison, List.of(above.toExpression(), below.toExpression()));
    }

    List<Expression> assumptions() {
        return List.copyOf(assumptions);
    }

    List<Floor> floors() {
        return List.copyOf(floors);
    }

    /** Adds what makes a coefficient, in the names of the weights, at least zero. */
    void require(Ratio row) {
        Ratio value = row.substitute(weights);
        if (signs.isNonNegative(value) || addFloor(row, value)) {
            return;
        }
        List<Polynomial> parts = List.of(unsigned(value).numerator());
        for (int variable : starred.stream().toArray()) {
            parts = parts.stream()
                    .flatMap(part -> part.coefficientsIn(variable).stream())
                    .toList();
        }
        for (Ratio part : Lists.filter(Lists.map(parts, algebra::of), each -> !signs.isNonNegative(each))) {
            if (signs.isNonNegative(part.negate())) {
                throw new NoLyapunovFunctionException("the sign of a term of the Volterra function's derivative"
                        + " depends on the equilibrium, in a way that no condition on the parameters was found for");
            }
            assumptions.add(compare(unsigned(part), Operator.GREATER_OR_EQUAL));
            if (assumptions.stream().distinct().mapToInt(Expression::size).sum() > MAX_LENGTH) {
                throw new NoLyapunovFunctionException(
                        "the conditions under which a Volterra function decreases are too long to be of use");
            }
        }
    }

    /** Returns a value without its factors of known sign, so that it has the value's sign if it is not negative. */
    private Ratio unsigned(Ratio value) {
        Ratio rest = algebra.of(value.scale().signum());
        for (Map.Entry<Polynomial, Integer> entry : value.factors().entrySet()) {
            Ratio factor = algebra.of(entry.getKey());
            if (entry.getValue() % 2 != 0 && !signs.isNonNegative(factor)) {
                rest = signs.isNonNegative(factor.negate()) ? rest.negate() : rest.times(factor);
            }
        }
        return rest;
    }

    /** Handles a coefficient that rises linearly with the only infectious compartment. Returns whether it is. */
    private boolean addFloor(Ratio row, Ratio value) {
        int source = form.sources().nextSetBit(0);
        Ratio slope = row.derivative(star(source));
        if (form.sources().cardinality() > 1
                || !value.dependencies().get(star(source))
                || !row.variables().stream().anyMatch(weights::containsKey)
                || slope.substitute(weights).dependencies().intersects(starred)
                || !signs.isNonNegative(slope.substitute(weights))) {
            return false;
        }
        Ratio offset = row.minus(slope.times(algebra.variable(star(source))));
        if (offset.substitute(weights).dependencies().intersects(starred)) {
            return false;
        }
        String level = Stream.iterate(floors.size(), n -> n + 1)
                .map(n -> n == 0 ? "theta" : "theta" + n)
                .filter(name -> floors.stream().noneMatch(floor -> floor.level().equals(name))
                        && form.exact().structure().vocabulary().names().stream()
                                .noneMatch(taken -> taken.equals(name) || taken.endsWith("_" + name)))
                .findFirst()
                .orElseThrow();
        floors.add(new Floor(byWeight(offset), byWeight(slope), level, profile(source, level), gain(source, level)));
        return true;
    }

    /** Writes a linear function of the weights with one term for each, the positive ones first. */
    private Expression byWeight(Ratio value) {
        return Expression.of(
                Operator.SUM,
                value.variables().stream()
                        .filter(weights::containsKey)
                        .mapToObj(i -> value.derivative(i).times(algebra.variable(i)))
                        .sorted(Comparator.comparing(term -> term.scale().signum() < 0))
                        .map(Ratio::toExpression)
                        .toList());
    }

    private Map<String, Expression> profile(int source, String level) {
        int[] susceptible = form.susceptible().stream().toArray();
        List<Ratio> values = new Pivots(
                        susceptible,
                        (i, j) -> form.routes().stream()
                                .filter(route -> route.host() == i && route.host() == j)
                                .map(route -> route.loss().times(at(route.response(), source, level)))
                                .reduce(form.linear(i, j).negate(), Ratio::plus))
                .solve(Lists.tabulate(susceptible.length, k -> form.inflow(susceptible[k])));
        Map<String, Expression> profile = new LinkedHashMap<>();
        for (int k = 0; k < susceptible.length; k++) {
            profile.put(form.name(susceptible[k]) + "_" + level, values.get(k).toExpression());
        }
        return profile;
    }

    /** Weighs each arrival among the infected by the time that it goes on to spend in the source. */
    private Expression gain(int source, String level) {
        int[] infected = form.infected().stream().toArray();
        List<Ratio> stay = new Pivots(infected, (j, i) -> form.linear(i, j).negate())
                .solve(Lists.tabulate(infected.length, k -> algebra.of(infected[k] == source ? 1 : 0)));
        Ratio height = algebra.variable(level);
        List<Expression> terms = new ArrayList<>();
        terms.add(weigh(stay, Lists.tabulate(form.size(), form::inflow))
                .dividedBy(height)
                .toExpression());
        for (int s : form.susceptible().stream().toArray()) {
            Ratio rate = weigh(stay, Lists.tabulate(form.size(), i -> form.linear(i, s)))
                    .dividedBy(height);
            for (Route route : Lists.filter(form.routes(), each -> each.host() == s)) {
                rate = rate.plus(weigh(stay, route.gains()).times(at(route.damping(), source, level)));
            }
            terms.add(rate.times(algebra.variable(form.name(s) + "_" + level)).toExpression());
        }
        return Expression.of(Operator.SUM, terms);
    }

    private Ratio weigh(List<Ratio> stay, List<Ratio> arrivals) {
        List<Ratio> infected = form.infected().stream().mapToObj(arrivals::get).toList();
        return algebra.sum(Lists.tabulate(stay.size(), k -> stay.get(k).times(infected.get(k))));
    }

    private Ratio at(Ratio value, int source, String level) {
        return value.substitute(Map.of(source, algebra.variable(level)));
    }

    private int star(int compartment) {
        return algebra.index(form.name(compartment) + TransmissionForm.STAR);
    }
}
