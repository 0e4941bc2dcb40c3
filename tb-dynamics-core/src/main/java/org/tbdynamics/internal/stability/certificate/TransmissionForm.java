package org.tbdynamics.internal.stability.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/**
 * A model read as {@code x' = b + B x + infections}, where each infection is a sum of routes, and nobody who has been
 * infected becomes susceptible again. It says nothing of signs. For one thread.
 */
public final class TransmissionForm {
    /** Follows the name of a compartment to name its value at the equilibrium. */
    public static final String STAR = "_star";

    /**
     * The infection of a host by a source. It adds {@code gains[i] * host * source * damping} to equation i.
     *
     * @param damping a function of the source, or of several that saturate together. It is 1 at 0
     */
    public record Route(int host, int source, Ratio damping, List<Ratio> gains) {
        /** Returns the coefficient with which the host is drained. */
        public Ratio loss() {
            return gains.get(host).negate();
        }

        /** Returns the source times the damping. */
        public Ratio response() {
            return damping.times(damping.algebra().variable(source));
        }

        /** Returns the host times the response. */
        public Ratio incidence() {
            return response().times(damping.algebra().variable(host));
        }
    }

    private record Key(int host, int source, Ratio damping) {}

    private final ExactModel exact;
    private final Algebra algebra;
    private final int size;
    private final Ratio[] inflow;
    private final Ratio[][] linear;
    private final Map<Key, Ratio[]> gains = new LinkedHashMap<>();
    private final List<Route> routes = new ArrayList<>();
    private final BitSet susceptible;
    private final BitSet infected;
    private boolean external;

    /** Reads a model, or throws with the flow that does not fit. */
    public TransmissionForm(ExactModel exact) {
        this.exact = exact;
        this.algebra = exact.algebra();
        this.size = exact.structure().size();
        this.inflow = zeros();
        this.linear = new Ratio[size][];
        Arrays.setAll(linear, i -> zeros());
        for (int i = 0; i < size; i++) {
            if (exact.structure().vocabulary().knows(name(i) + STAR) || !Expression.isName(name(i) + STAR)) {
                throw Exceptions.notApplicable("the proof needs the name " + name(i) + STAR + " for the equilibrium");
            }
        }
        for (int flow = 0; flow < exact.structure().edges().size(); flow++) {
            read(exact.structure().edges().get(flow), exact.rate(flow));
        }
        gains.forEach((key, gain) -> routes.add(new Route(key.host, key.source, key.damping, List.of(gain))));
        this.susceptible = upstream(hosts(), new BitSet());
        this.infected = upstream(sources(), susceptible);
        BitSet reached = sources();
        routes.forEach(route -> reached.or(
                Indexing.setOf(size, i -> i != route.host && !route.gains.get(i).isZero())));
        reached.and(susceptible);
        if (!reached.isEmpty()) {
            throw Exceptions.notApplicable("those in " + Names.list(names(reached))
                    + " can be infected again, which a Volterra function with weights from the flows does not cover");
        }
        if (routes.isEmpty() || susceptible.stream().allMatch(i -> inflow[i].isZero())) {
            throw Exceptions.notApplicable(
                    routes.isEmpty() ? "nobody transmits" : "no constant inflow renews the susceptible");
        }
    }

    public ExactModel exact() {
        return exact;
    }

    public int size() {
        return size;
    }

    public String name(int compartment) {
        return exact.structure().compartments().get(compartment);
    }

    public List<String> names(BitSet compartments) {
        return exact.structure().vocabulary().compartments(compartments);
    }

    /** Returns an entry of b. */
    public Ratio inflow(int to) {
        return inflow[to];
    }

    /** Returns an entry of B. */
    public Ratio linear(int to, int from) {
        return linear[to][from];
    }

    public List<Route> routes() {
        return List.copyOf(routes);
    }

    /** Returns the routes to a host that have one damping. */
    public List<Route> sharing(int host, Ratio damping) {
        return Lists.filter(routes, route -> route.host == host && route.damping.equals(damping));
    }

    /** Returns the force of infection that those routes would have without their damping. */
    public Ratio exposure(int host, Ratio damping) {
        return algebra.sum(
                Lists.map(sharing(host, damping), route -> route.loss().times(algebra.variable(route.source))));
    }

    /** Returns the sum of all infections. */
    public Ratio incidence() {
        return algebra.sum(Lists.map(routes, route -> route.loss().times(route.incidence())));
    }

    /** Returns the compartments that can be infected. */
    public BitSet hosts() {
        return Indexing.setOf(routes.stream().mapToInt(Route::host));
    }

    /** Returns the compartments that infect. */
    public BitSet sources() {
        return Indexing.setOf(routes.stream().mapToInt(Route::source));
    }

    /** Returns the hosts, and all that lead to them. */
    public BitSet susceptible() {
        return (BitSet) susceptible.clone();
    }

    /** Returns the sources, and all but the susceptible that lead to them. */
    public BitSet infected() {
        return (BitSet) infected.clone();
    }

    /** Returns whether some routes all divide their infections alike among the infected. */
    public boolean enterAlike(List<Route> some) {
        return some.stream()
                .allMatch(a -> some.stream()
                        .allMatch(b -> infected.stream()
                                .allMatch(i -> a.gains
                                        .get(i)
                                        .times(b.loss())
                                        .isSameAs(b.gains.get(i).times(a.loss())))));
    }

    /** Returns whether a force of infection has a constant part. That part is in B. */
    public boolean hasExternalForce() {
        return external;
    }

    /** Returns the coefficient of each monomial in a compartment's equation. */
    public Map<Ratio, Ratio> terms(int compartment) {
        Map<Ratio, Ratio> terms = new LinkedHashMap<>();
        terms.put(algebra.one(), inflow[compartment]);
        routes.forEach(route -> terms.merge(route.incidence(), route.gains.get(compartment), Ratio::plus));
        for (int j = 0; j < size; j++) {
            terms.merge(algebra.variable(j), linear[compartment][j], Ratio::plus);
        }
        terms.values().removeIf(Ratio::isZero);
        return terms;
    }

    /** Returns a value at an equilibrium at which some compartments are empty. */
    public Ratio star(Ratio value, BitSet empty) {
        Map<Integer, Ratio> starred = new HashMap<>();
        exact.compartmentsIn(value).stream()
                .forEach(i -> starred.put(i, empty.get(i) ? algebra.zero() : algebra.variable(name(i) + STAR)));
        return value.substitute(starred);
    }

    /** Returns a compartment at such an equilibrium. */
    public Ratio star(int compartment, BitSet empty) {
        return star(algebra.variable(compartment), empty);
    }

    /** Returns the signs under some conditions. A constant divisor of a rate is not zero, or there is no model. */
    public Signs signs(List<Expression> conditions) {
        Signs signs = exact.assuming(conditions);
        for (int flow = 0; flow < exact.structure().edges().size(); flow++) {
            for (Ratio divisor : divisors(exact.rate(flow))) {
                if (exact.compartmentsIn(divisor).isEmpty()
                        && !signs.isPositive(divisor)
                        && signs.isNonNegative(divisor)) {
                    signs = signs.assumingPositive(divisor);
                }
            }
        }
        for (int i = 0; i < size; i++) {
            signs = signs.assumingNonNegative(star(i, new BitSet()));
        }
        return signs;
    }

    /** Returns the factors that a value divides by. */
    public static List<Ratio> divisors(Ratio value) {
        return value.factors().entrySet().stream()
                .filter(factor -> factor.getValue() < 0)
                .map(factor -> value.algebra().of(factor.getKey()))
                .toList();
    }

    private void read(ResolvedFlow edge, Ratio rate) {
        boolean infection = edge.infection() && edge.drainsSource();
        Ratio value = infection ? rate.dividedBy(algebra.variable(edge.from())) : rate;
        BitSet present = exact.compartmentsIn(value);
        Map<Integer, Ratio> origin = new HashMap<>();
        present.stream().forEach(i -> origin.put(i, algebra.zero()));
        require(
                edge,
                value.variables().stream()
                                .allMatch(i -> i < size
                                        || exact.compartmentsIn(algebra.variable(i))
                                                .isEmpty())
                        && divisors(value).stream()
                                .noneMatch(divisor -> divisor.substitute(origin).isZero()));
        Ratio constant = value.substitute(origin);
        external |= edge.infection() && !constant.isZero();
        move(edge, constant, infection ? edge.from() : -1);
        Ratio rest = value.minus(constant);
        Map<Integer, Ratio> slopes = new LinkedHashMap<>();
        for (int j : present.stream().toArray()) {
            Map<Integer, Ratio> others = new HashMap<>(origin);
            others.remove(j);
            slopes.put(
                    j,
                    value.substitute(others)
                            .minus(constant)
                            .dividedBy(algebra.variable(j))
                            .cancelled());
        }
        slopes.values().removeIf(Ratio::isZero);
        boolean separate = rest.isSameAs(combine(slopes));
        if (!infection) {
            require(edge, separate && (slopes.isEmpty() || !edge.infection()));
            slopes.forEach((j, slope) -> {
                require(edge, exact.compartmentsIn(slope).isEmpty());
                move(edge, slope, j);
            });
            return;
        }
        Map<Integer, Ratio> coefficients = new LinkedHashMap<>(slopes);
        coefficients.replaceAll((j, slope) -> slope.substitute(origin));
        require(
                edge,
                (separate || !slopes.isEmpty())
                        && coefficients.values().stream().noneMatch(Ratio::isZero));
        coefficients.forEach((j, coefficient) -> {
            Ratio damping = separate
                    ? slopes.getOrDefault(j, coefficient).dividedBy(coefficient).cancelled()
                    : rest.dividedBy(combine(coefficients)).cancelled();
            require(
                    edge,
                    divisors(damping).stream()
                            .noneMatch(divisor -> divisor.substitute(origin).isZero()));
            Ratio[] gain = gains.computeIfAbsent(new Key(edge.from(), j, damping), key -> zeros());
            gain[edge.from()] = gain[edge.from()].minus(coefficient);
            if (edge.to() != ResolvedFlow.OUTSIDE) {
                gain[edge.to()] = gain[edge.to()].plus(coefficient);
            }
        });
    }

    /** Returns the sum of compartments times their factors. */
    private Ratio combine(Map<Integer, Ratio> factors) {
        return algebra.sum(
                Lists.map(factors.entrySet(), term -> term.getValue().times(algebra.variable(term.getKey()))));
    }

    /** Records a flow that is proportional to a compartment, or constant if there is none. */
    private void move(ResolvedFlow edge, Ratio coefficient, int compartment) {
        Stream.of(Map.entry(edge.to(), coefficient), Map.entry(edge.from(), coefficient.negate()))
                .filter(end -> end.getKey() != ResolvedFlow.OUTSIDE)
                .forEach(end -> {
                    Ratio[] row = compartment < 0 ? inflow : linear[end.getKey()];
                    int place = compartment < 0 ? end.getKey() : compartment;
                    row[place] = row[place].plus(end.getValue());
                });
    }

    private static void require(ResolvedFlow edge, boolean fits) {
        if (!fits) {
            throw Exceptions.notApplicable(
                    edge.infection()
                            ? "the force of infection of flow '" + edge.name()
                                    + "' is not a sum of bilinear or saturated terms"
                            : "flow '" + edge.name() + "' is not linear in the compartments");
        }
    }

    private BitSet upstream(BitSet start, BitSet barred) {
        BitSet found = (BitSet) start.clone();
        for (int before = -1; found.cardinality() > before; ) {
            before = found.cardinality();
            found.or(Indexing.setOf(size, j -> !barred.get(j) && found.stream().anyMatch(i -> !linear[i][j].isZero())));
        }
        return found;
    }

    private Ratio[] zeros() {
        return Lists.tabulate(size, i -> algebra.zero()).toArray(Ratio[]::new);
    }
}
