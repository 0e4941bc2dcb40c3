package org.tbdynamics.internal.stability.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Enclosure;
import org.tbdynamics.internal.math.exact.Pivots;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.stability.certificate.TransmissionForm;
import org.tbdynamics.internal.stability.certificate.TransmissionForm.Route;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Existence;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Floor;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * Shows that a model has an endemic equilibrium, and then gives the signs of formulas there. For all parameters it is a
 * fixed point of the map from the infected to those whom they sustain, which is continuous and bounded, and expands
 * near zero if R0 is above 1. At given values it is enclosed. For one thread.
 */
public final class EndemicFacts {
    private final TransmissionForm form;
    private final Algebra algebra;
    private final int[] susceptible;
    private final int[] infected;
    private final BitSet empty = new BitSet();
    private final Map<String, Enclosure> box = new HashMap<>();
    private Signs signs;

    /** Starts from the ranges and some assumptions about the parameters. */
    public EndemicFacts(TransmissionForm form, List<Expression> assumptions) {
        this.form = form;
        this.algebra = form.exact().algebra();
        this.susceptible = form.susceptible().stream().toArray();
        this.infected = form.infected().stream().toArray();
        this.signs = form.signs(assumptions);
    }

    /** Returns the pivots of -B, the matrix of the linear flows. */
    public List<Ratio> pivots() {
        return losses(IntStream.range(0, form.size()).toArray()).all();
    }

    /** Returns the susceptible compartments without disease, in order. They bound them in the limit. */
    public List<Ratio> diseaseFree() {
        return losses(susceptible).solve(Lists.tabulate(susceptible.length, k -> form.inflow(susceptible[k])));
    }

    /** Returns R0 as a term for each host, if F has rank one, so that R0 is the trace of the next-generation matrix. */
    public Optional<List<Ratio>> reproduction() {
        if (form.sources().cardinality() > 1 && !form.enterAlike(form.routes())) {
            return Optional.empty();
        }
        Pivots transfers = losses(infected);
        List<Ratio> terms = diseaseFree();
        return Optional.of(Lists.tabulate(
                susceptible.length,
                k -> form.routes().stream()
                        .filter(route -> route.host() == susceptible[k])
                        .map(route -> transfers
                                .solve(Indexing.gather(route.gains(), infected))
                                .get(place(infected, route.source())))
                        .reduce(algebra.zero(), Ratio::plus)
                        .times(terms.get(k))));
    }

    Ratio star(Ratio value) {
        return form.star(value, empty);
    }

    Enclosure enclose(Ratio value) {
        return Enclosure.of(value.toExpression(), box);
    }

    /** Returns whether a value is defined and above zero. */
    boolean isPositive(Ratio value) {
        return isDefined(value) && (enclose(value).low() > 0 || signs.isPositive(value));
    }

    /** Returns whether a value is defined and at least zero. */
    boolean isNonNegative(Ratio value) {
        return isDefined(value)
                && (enclose(value).low() >= 0 || hasSignedCoefficients(value) || signs.isNonNegative(value));
    }

    /** Returns whether a value is a sum of powers of the equilibrium whose factors are not negative. */
    private boolean hasSignedCoefficients(Ratio value) {
        List<Ratio> parts = List.of(value);
        for (int i = 0; i < form.size(); i++) {
            int variable = algebra.index(form.name(i) + TransmissionForm.STAR);
            parts = parts.stream().flatMap(part -> coefficients(part, variable)).toList();
        }
        return parts.size() > 1 && parts.stream().allMatch(signs::isNonNegative);
    }

    /** Expands in a variable the first factor that has coefficients of both signs, and keeps the others. */
    private Stream<Ratio> coefficients(Ratio value, int variable) {
        for (Map.Entry<Polynomial, Integer> factor : value.factors().entrySet()) {
            Polynomial sum = factor.getKey();
            if (factor.getValue() == 1
                    && !sum.hasOneSign()
                    && sum.coefficientsIn(variable).size() > 1) {
                Ratio others = value.dividedBy(algebra.of(sum));
                return sum.coefficientsIn(variable).stream().map(part -> others.times(algebra.of(part)));
            }
        }
        return Stream.of(value);
    }

    boolean isDefined(Ratio value) {
        return TransmissionForm.divisors(value).stream()
                .allMatch(divisor -> isPositive(divisor) || isPositive(divisor.negate()));
    }

    /** Returns whether an endemic equilibrium lies within rounding of a state, and takes that one from now on. */
    boolean enclose(double[] state) {
        Optional<Map<String, Enclosure>> found = EquilibriumBox.around(form.exact(), state);
        found.ifPresent(sides -> sides.forEach((name, side) -> box.put(name + TransmissionForm.STAR, side)));
        empty.or(Indexing.setOf(state.length, i -> state[i] == 0));
        return found.isPresent() && form.sources().stream().anyMatch(i -> state[i] > 0);
    }

    /** Returns whether an endemic equilibrium exists for a reason, and learns which compartments it occupies. */
    boolean exists(Existence reason) {
        if (reason == Existence.THRESHOLD) {
            // No factor of R0 is zero.
            reproduction().map(algebra::sum).stream()
                    .flatMap(number -> TransmissionForm.divisors(number.isZero() ? number : number.pow(-1)).stream())
                    .flatMap(factor -> Stream.of(factor, factor.negate()))
                    .filter(factor -> !signs.isPositive(factor) && signs.isNonNegative(factor))
                    .toList()
                    .forEach(factor -> signs = signs.assumingPositive(factor));
        }
        for (int round = 0; round < susceptible.length; round++) {
            for (int i : susceptible) {
                BitSet alone = Indexing.setOf(IntStream.of(i));
                if (!isPositive(form.star(i, empty)) && isPositive(arrivals(alone))) {
                    signs = signs.assumingPositive(form.star(i, empty));
                }
            }
        }
        boolean exists = reason == Existence.IMPORTS
                ? isPositive(arrivals(form.infected()))
                : reason != Existence.ENCLOSED && !form.hasExternalForce();
        for (int i : infected) {
            if (cannotBeEmpty(Indexing.setOf(IntStream.of(i)))) {
                signs = signs.assumingPositive(form.star(i, empty));
            }
        }
        // Without imports, nothing but infections sustains the infected.
        boolean sustained = arrivals(form.infected()).isZero();
        if (sustained && form.enterAlike(form.routes())) {
            signs = signs.assumingPositive(star(form.incidence()));
        }
        return exists && (sustained || cannotBeEmpty(form.sources()));
    }

    /**
     * Returns whether a floor's condition puts an equilibrium above it, and assumes so from now on. With one source y,
     * equilibria are the solutions of y = T(y) for a bounded T. If T(level) is at least the level, one is above it.
     */
    boolean assume(Floor floor, UnaryOperator<Expression> expand) {
        int source = form.sources().nextSetBit(0);
        Ratio offset = form.exact().of(expand.apply(floor.offset()));
        Ratio slope = form.exact().of(expand.apply(floor.slope()));
        Ratio level = algebra.variable(floor.level());
        if (form.sources().cardinality() > 1
                || !isInParameters(expand.apply(floor.offset()))
                || !isInParameters(expand.apply(floor.slope()))
                || !isDefined(offset)
                || !isNonNegative(slope)
                || Stream.concat(Stream.of(floor.level()), floor.profile().keySet().stream())
                        .anyMatch(form.exact().structure().vocabulary()::knows)) {
            return false;
        }
        Map<Integer, Ratio> state = new HashMap<>(Map.of(source, level));
        List<String> names = List.copyOf(floor.profile().keySet());
        if (names.size() != susceptible.length || names.contains(floor.level())) {
            return false;
        }
        Map<Integer, Ratio> named = new HashMap<>(state);
        for (int k = 0; k < susceptible.length; k++) {
            state.put(susceptible[k], form.exact().of(floor.profile().getOrDefault(names.get(k), Expression.ZERO)));
            named.put(susceptible[k], algebra.variable(names.get(k)));
        }
        List<Ratio> arrivals = new ArrayList<>();
        for (int i : infected) {
            Ratio moves = algebra.sum(Lists.tabulate(
                    infected.length, k -> form.linear(i, infected[k]).times(algebra.variable(infected[k]))));
            arrivals.add(form.exact().equation(i).minus(moves).substitute(named));
        }
        Ratio sustained = losses(infected).solve(arrivals).get(place(infected, source));
        boolean holds = IntStream.of(susceptible)
                        .allMatch(
                                i -> form.exact().equation(i).substitute(state).isZero())
                && sustained.isSameAs(form.exact().of(floor.gain()).times(level));
        if (holds) {
            signs = signs.assumingNonNegative(offset.plus(slope.times(form.star(source, empty))));
        }
        return holds;
    }

    /** Returns whether an expression has no names but parameters. */
    boolean isInParameters(Expression expression) {
        return form.exact().structure().vocabulary().parameters().containsAll(expression.names());
    }

    /**
     * Supposes that some infected compartments are empty. Nothing arrives in them then, so whatever certainly feeds
     * them is empty too. It is a contradiction if something certainly arrives, or all the infected are empty.
     */
    private boolean cannotBeEmpty(BitSet supposed) {
        BitSet zero = (BitSet) supposed.clone();
        for (int before = 0; zero.cardinality() > before; ) {
            before = zero.cardinality();
            for (int j : infected) {
                if (!zero.get(j) && isPositive(feed(j, zero))) {
                    zero.set(j);
                }
            }
        }
        return zero.equals(form.infected()) || isPositive(arrivals(zero));
    }

    /** Returns the flow into some compartments for each member of an infected one outside them. */
    private Ratio feed(int from, BitSet into) {
        Ratio sum = algebra.zero();
        for (int i : into.stream().toArray()) {
            sum = sum.plus(form.linear(i, from));
            for (Route route : Lists.filter(form.routes(), each -> each.source() == from)) {
                sum = sum.plus(route.gains().get(i).times(star(route.damping().times(algebra.variable(route.host())))));
            }
        }
        return sum;
    }

    /** Returns the constant flows into some compartments, and the linear ones from the susceptible outside them. */
    private Ratio arrivals(BitSet into) {
        Ratio sum = algebra.zero();
        for (int i : into.stream().toArray()) {
            sum = sum.plus(form.inflow(i));
            for (int j : susceptible) {
                sum = into.get(j) ? sum : sum.plus(form.linear(i, j).times(form.star(j, empty)));
            }
        }
        return sum;
    }

    private Pivots losses(int[] compartments) {
        return new Pivots(compartments, (i, j) -> form.linear(i, j).negate());
    }

    private static int place(int[] compartments, int compartment) {
        return Indexing.where(compartments.length, k -> compartments[k] == compartment)[0];
    }
}
