package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Pivots;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.stability.certificate.TransmissionForm;
import org.tbdynamics.internal.stability.certificate.TransmissionForm.Route;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Existence;
import org.tbdynamics.internal.stability.certificate.VolterraCertificate.Term;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/** Finds a Volterra function whose weights are formulas, and collects the terms of its derivative. */
public final class FormulaSearch {
    /** A bound is raised by this factor, so that the checker finds room between it and the true one. */
    private static final double CAP_MARGIN = 1.001;

    /** A negative coefficient is outweighed by this much more than it needs, so that the rest is certainly positive. */
    private static final double COVER = 1.000001;

    private static final int MAX_CHOICES = 4;

    private final TransmissionForm form;
    private final Algebra algebra;
    private final BitSet empty;
    private final FlowWeights weights;
    private final String prefix;

    /** The formula of each variable that names a weight. */
    private final Map<Integer, Ratio> formulas = new HashMap<>();

    /** The coefficient of G of each monomial in -dV/dt, in the names of the weights. */
    private final Map<Ratio, Ratio> rows = new LinkedHashMap<>();

    private final Set<Term> extras = new LinkedHashSet<>();
    private final Map<Expression, Map<String, Expression>> balances = new LinkedHashMap<>();

    private FormulaSearch(TransmissionForm form, Signs signs, BitSet empty, int root, BigFraction slack) {
        this.form = form;
        this.algebra = form.exact().algebra();
        this.empty = empty;
        this.weights = new FlowWeights(form, signs, empty, root, slack);
        this.prefix = Stream.concat(Stream.of("c_", "w_"), Stream.iterate("cc_", shorter -> "c" + shorter))
                .filter(start -> IntStream.range(0, form.size())
                        .noneMatch(i -> form.exact().structure().vocabulary().knows(start + form.name(i))))
                .findFirst()
                .orElseThrow();
        IntStream.range(0, form.size()).filter(i -> !weights.weight(i).isZero()).forEach(this::differentiate);
        weights.roots().stream().forEach(i -> balance(algebra.variable(i), weights.balance(i)));
        for (Route route : root == FlowWeights.INCIDENCE ? form.routes() : List.<Route>of()) {
            Ratio share = route.loss().dividedBy(form.star(form.incidence(), empty));
            Map<Integer, Ratio> multiples = new LinkedHashMap<>();
            form.infected().stream().forEach(i -> multiples.put(i, share.times(weights.weight(i))));
            balance(route.incidence(), multiples);
        }
        rows.remove(algebra.one());
        rows.values().removeIf(row -> row.substitute(formulas).isZero());
    }

    /** Returns the choices of a root for all parameters, the likeliest first. */
    public static List<Integer> roots(TransmissionForm form) {
        List<Integer> compartments = roots(form, new BitSet());
        List<Integer> choices = new ArrayList<>(compartments.subList(0, Math.min(compartments.size(), MAX_CHOICES)));
        if (form.enterAlike(form.routes())) {
            choices.add(1, FlowWeights.INCIDENCE);
        }
        return choices;
    }

    private static List<Integer> roots(TransmissionForm form, BitSet empty) {
        BitSet sources = form.sources();
        return Indexing.difference(form.infected(), empty).stream()
                .boxed()
                .sorted(Comparator.comparing(i -> !sources.get(i)))
                .toList();
    }

    /** Returns conditions that keep from zero each coefficient of the model that the ranges allow to be zero. */
    public static List<Expression> strictness(TransmissionForm form) {
        Signs signs = form.signs(List.of());
        Algebra algebra = form.exact().algebra();
        return IntStream.range(0, form.size())
                .mapToObj(form::terms)
                .flatMap(terms -> terms.values().stream())
                .flatMap(coefficient -> coefficient.factors().keySet().stream())
                .flatMap(factor -> IntStream.of(factor.variables())
                        .mapToObj(algebra::variable)
                        .flatMap(variable -> Stream.of(algebra.of(factor), variable)))
                .distinct()
                .flatMap(factor -> Stream.of(factor, factor.negate()))
                .filter(factor -> !signs.isPositive(factor) && signs.isNonNegative(factor))
                .map(factor -> SignConditions.compare(factor, Operator.GREATER))
                .distinct()
                .toList();
    }

    /**
     * Returns a certificate for all parameters that meet some assumptions. It has more if the signs need them.
     *
     * @throws NoLyapunovFunctionException if a sign cannot be turned into a condition on the parameters
     */
    public static VolterraCertificate forAllParameters(TransmissionForm form, int root, List<Expression> assumptions) {
        for (int host : form.hosts().stream().toArray()) {
            if (!form.enterAlike(Lists.filter(form.routes(), route -> route.host() == host))) {
                throw new NoLyapunovFunctionException("where those infected in " + form.name(host)
                        + " go depends on who infects them, as with several strains");
            }
        }
        Signs signs = form.signs(assumptions);
        FormulaSearch search = new FormulaSearch(form, signs, new BitSet(), root, BigFraction.ZERO);
        SignConditions conditions = new SignConditions(form, signs, search.formulas);
        search.rows.values().forEach(conditions::require);
        Ratio imports = search.algebra.sum(
                form.infected().stream().mapToObj(form::inflow).toList());
        Existence existence = form.hasExternalForce() || form.signs(List.of()).isPositive(imports)
                ? Existence.IMPORTS
                : imports.isZero() ? Existence.THRESHOLD : Existence.EITHER;
        return search.certificate(
                existence,
                Stream.concat(assumptions.stream(), conditions.assumptions().stream())
                        .distinct()
                        .toList(),
                conditions.floors());
    }

    /**
     * Returns a certificate for an equilibrium at given values.
     *
     * @param slack the share of the losses of each empty compartment that is left in dV/dt
     */
    public static VolterraCertificate atValues(TransmissionForm form, double[] equilibrium, double slack) {
        BitSet empty = Indexing.setOf(form.size(), i -> equilibrium[i] == 0);
        int root = roots(form, empty).stream()
                .findFirst()
                .orElseThrow(() -> new NoLyapunovFunctionException("nobody transmits at the equilibrium"));
        FormulaSearch search = new FormulaSearch(form, form.signs(List.of()), empty, root, Rationals.decimal(slack));
        search.cap(equilibrium);
        return search.certificate(Existence.ENCLOSED, List.of(), List.of());
    }

    /** A term {@code a m} of x' adds {@code a G(m) - a x* G(m / x)} to the derivative of G(x). */
    private void differentiate(int i) {
        Ratio weight = algebra.variable(prefix + form.name(i));
        formulas.put(algebra.index(prefix + form.name(i)), weights.weight(i));
        form.terms(i).forEach((monomial, coefficient) -> {
            Ratio weighted = weight.times(coefficient);
            add(monomial, weighted.negate());
            add(monomial.dividedBy(algebra.variable(i)), weighted.times(form.star(i, empty)));
        });
        for (Route route : form.routes()) {
            Ratio coefficient = weight.times(route.loss()).times(form.star(i, empty));
            if (route.host() == i && !route.damping().isNumber() && !coefficient.isZero()) {
                add(route.response(), coefficient);
                add(
                        algebra.variable(route.source()),
                        coefficient.times(form.star(route.damping(), empty)).negate());
                extras.add(new VolterraCertificate.Saturation(
                        weight.times(form.star(i, empty)).toExpression(),
                        form.name(i),
                        route.damping().toExpression()));
            }
        }
    }

    /** Adds multiples of the equations, which are zero at the equilibrium, to the coefficient of a monomial. */
    private void balance(Ratio monomial, Map<Integer, Ratio> byEquation) {
        Map<String, Expression> multiples = new LinkedHashMap<>();
        Ratio row = rows.getOrDefault(monomial, algebra.zero()).substitute(formulas);
        for (Map.Entry<Integer, Ratio> multiple : byEquation.entrySet()) {
            row = row.plus(multiple.getValue().times(form.star(form.exact().equation(multiple.getKey()), empty)));
            multiples.put(form.name(multiple.getKey()), multiple.getValue().toExpression());
        }
        rows.put(monomial, row);
        balances.put(monomial.toExpression(), multiples);
    }

    /** Where a susceptible has a negative coefficient, its upper bound lets the term of its inflow make up for it. */
    private void cap(double[] equilibrium) {
        Map<String, Double> at = new HashMap<>();
        IntStream.range(0, form.size()).forEach(i -> at.put(form.name(i) + TransmissionForm.STAR, equilibrium[i]));
        int[] susceptible = form.susceptible().stream().toArray();
        List<Ratio> bounds = new Pivots(susceptible, (i, j) -> form.linear(i, j).negate())
                .solve(Lists.tabulate(susceptible.length, k -> form.inflow(susceptible[k])));
        for (int k = 0; k < susceptible.length; k++) {
            int i = susceptible[k];
            Ratio x = algebra.variable(i);
            double flow = equilibrium[i]
                    * rows.getOrDefault(x, algebra.zero())
                            .substitute(formulas)
                            .toExpression()
                            .evaluate(at);
            double top = CAP_MARGIN * bounds.get(k).toExpression().evaluate(at) / equilibrium[i];
            double ratio = (top - 1 - Math.log(top)) / (1 / top - 1 + Math.log(top));
            if (flow < 0 && Double.isFinite(flow * ratio)) {
                Ratio multiple = algebra.of(Rationals.rounded(-COVER * flow, 9));
                add(x, multiple.dividedBy(form.star(i, empty)));
                add(
                        x.pow(-1),
                        multiple.times(algebra.of(Rationals.decimal(-ratio))).times(form.star(i, empty)));
                extras.add(new VolterraCertificate.Cap(multiple.toExpression(), form.name(i), ratio));
            }
        }
    }

    private void add(Ratio monomial, Ratio coefficient) {
        rows.merge(monomial, coefficient, Ratio::plus);
    }

    private VolterraCertificate certificate(
            Existence existence, List<Expression> assumptions, List<VolterraCertificate.Floor> floors) {
        Map<String, Expression> named = new LinkedHashMap<>();
        IntStream.range(0, form.size())
                .filter(i -> !weights.weight(i).isZero())
                .forEach(i -> named.put(form.name(i), weights.weight(i).toExpression()));
        List<Term> terms = new ArrayList<>();
        rows.entrySet().stream()
                .sorted(Comparator.comparingInt(row -> row.getKey().factors().size()))
                .forEach(row -> terms.add(new VolterraCertificate.Gap(
                        plainest(row.getValue()).toExpression(), row.getKey().toExpression())));
        terms.addAll(extras);
        return new VolterraCertificate(prefix, named, List.copyOf(terms), balances, existence, assumptions, floors);
    }

    /** Gives equal weights one name in a coefficient that has both, so that what they share cancels. */
    private Ratio plainest(Ratio row) {
        List<Integer> named = Lists.filter(row.variables().stream().boxed().toList(), formulas::containsKey);
        Map<Ratio, Ratio> first = new HashMap<>();
        Map<Integer, Ratio> merged = new HashMap<>();
        named.forEach(i -> merged.put(
                i, first.computeIfAbsent(algebra.variable(i).substitute(formulas), any -> algebra.variable(i))));
        return row.substitute(merged);
    }
}
