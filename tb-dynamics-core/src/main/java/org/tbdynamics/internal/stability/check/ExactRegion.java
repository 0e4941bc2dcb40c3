package org.tbdynamics.internal.stability.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.RatioMatrix;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.LinearProof.Bound;
import org.tbdynamics.internal.stability.certificate.LinearProof.Comparison;
import org.tbdynamics.internal.stability.certificate.LinearProof.Row;
import org.tbdynamics.internal.stability.certificate.LinearProof.Term;
import org.tbdynamics.internal.stability.certificate.TermSum;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * Checks the comparisons of a certificate in order, and remembers the bounds that they give.
 *
 * <p>A solution may only tend to a bound. So until solutions are known to be bounded and to keep their divisors away
 * from zero, an earlier slack may have only a constant multiplier. From then on the argument is on a compact invariant
 * set, where the earlier bounds hold exactly.
 */
final class ExactRegion {
    /** How far a stated initial total may be from the sum of the initial values, which may have been rounded. */
    private static final double START_TOLERANCE = 1e-12;

    /** A total that never changes. */
    record Conserved(BitSet members, Ratio size) {}

    private final ExactModel model;
    private final ExactFlows flows;
    private final Signs signs;
    private final ExactRegularity regularity;
    private final double[] start;
    private final Map<Expression, Row> rows = new HashMap<>();
    private final Map<Expression, Ratio> slacks = new HashMap<>();
    private final Map<Ratio, BitSet> totals = new HashMap<>();
    private final List<Conserved> conserved = new ArrayList<>();
    private final BitSet bounded = new BitSet();
    private final Set<Ratio> divisors;
    private final Set<Ratio> mayVanish;

    ExactRegion(ExactModel model, ExactFlows flows, Signs signs, ExactRegularity regularity, double[] start) {
        this.model = model;
        this.flows = flows;
        this.signs = signs;
        this.regularity = regularity;
        this.start = start;
        this.divisors = regularity.groups();
        this.mayVanish = regularity.groups();
        slacks.put(Expression.ONE, model.algebra().one());
    }

    boolean isBounded() {
        return bounded.cardinality() == model.structure().size();
    }

    boolean keepsDivisorsPositive() {
        return mayVanish.isEmpty();
    }

    List<Conserved> conserved() {
        return conserved;
    }

    /** Returns the row that proved the bound with a slack, if one did. */
    @Nullable
    Row rowOf(Expression slack) {
        return rows.get(slack);
    }

    /** Lets terms use a slack that the theorem assumes not to be negative. */
    void assume(Expression slack) {
        slacks.put(slack, model.of(slack));
    }

    /** Notes that some compartments are empty from here on, so that the rest of each group is positive. */
    void restrictTo(Map<Integer, Ratio> zeros) {
        regularity.groups().forEach(group -> divisors.add(group.substitute(zeros)));
    }

    /** Returns whether each term is a known slack times a factor that is not negative. */
    boolean areNonNegative(List<Term> terms) {
        boolean compact = isBounded() && keepsDivisorsPositive();
        return terms.stream().allMatch(term -> {
            Ratio multiplier = model.of(term.multiplier());
            return slacks.containsKey(term.slack())
                    && (compact || term.slack().is(1) || isConstant(multiplier))
                    && isDefined(multiplier)
                    && signs.isNonNegative(multiplier);
        });
    }

    /** Returns whether no divisor of a value is zero where the model's own divisors are positive. */
    boolean isDefined(Ratio value) {
        return value.factors().entrySet().stream()
                .filter(factor -> factor.getValue() < 0)
                .map(factor -> model.algebra().of(factor.getKey()))
                .allMatch(divisor ->
                        divisors.contains(divisor) || signs.isPositive(divisor) || signs.isPositive(divisor.negate()));
    }

    /** Adds terms to a sum, with some compartments empty. */
    TermSum add(TermSum sum, List<Term> terms, Map<Integer, Ratio> zeros) {
        for (Term term : terms) {
            Ratio slack = Objects.requireNonNullElseGet(slacks.get(term.slack()), () -> model.of(term.slack()));
            sum.add(model.of(term.multiplier()).times(slack).substitute(zeros));
        }
        return sum;
    }

    /** Returns whether a comparison is right, and if so takes in its bounds. */
    boolean accept(Comparison comparison) {
        List<Row> all = comparison.rows();
        List<Ratio> own = Lists.map(all, row -> model.of(row.bound().slack()));
        boolean holds = IntStream.range(0, all.size()).allMatch(i -> holds(comparison, i, own))
                && (comparison.fromStart()
                        ? all.stream().allMatch(this::holdsFromStart)
                        : isStable(
                                signs,
                                all.size(),
                                (i, j) -> model.of(all.get(i).coupling().getOrDefault(j, Expression.ZERO))));
        for (int i = 0; holds && i < all.size(); i++) {
            note(all.get(i), own.get(i), comparison.fromStart());
        }
        return holds;
    }

    /** Returns whether a matrix has no negative entry off its diagonal, and eigenvalues with negative real parts. */
    static boolean isStable(Signs signs, int size, BiFunction<Integer, Integer, Ratio> entry) {
        boolean dominant = true;
        for (int j = 0; j < size; j++) {
            Ratio sum = entry.apply(j, j);
            for (int i = 0; i < size; i++) {
                if (i != j && !signs.isNonNegative(entry.apply(i, j))) {
                    return false;
                }
                sum = i == j ? sum : sum.plus(entry.apply(i, j));
            }
            dominant = dominant && signs.isPositive(sum.negate());
        }
        return dominant
                || new RatioMatrix(size, (i, j) -> entry.apply(i, j).negate())
                        .pivots().stream().allMatch(signs::isPositive);
    }

    private boolean holds(Comparison comparison, int index, List<Ratio> own) {
        Row row = comparison.rows().get(index);
        TermSum slack = new TermSum(model).add(own.get(index));
        if (!slack.isAffine()
                || !isConstant(model.of(row.bound().limit()))
                || !isDefined(own.get(index))
                || !areNonNegative(row.terms())) {
            return false;
        }
        Map<Integer, Ratio> weights = weights(slack);
        if (!IntStream.range(0, flows.edges().size())
                .allMatch(flow -> flows.gain(flow, weights).isZero() || mayUse(flow, row, comparison.fromStart()))) {
            return false;
        }
        TermSum difference = new TermSum(model).add(model.algebra().of(-1), flows.change(weights));
        for (Map.Entry<Integer, Expression> entry : row.coupling().entrySet()) {
            Ratio coefficient = model.of(entry.getValue());
            if (entry.getKey() < 0
                    || entry.getKey() >= own.size()
                    || !isConstant(coefficient)
                    || !isDefined(coefficient)) {
                return false;
            }
            difference.add(coefficient.times(own.get(entry.getKey())));
        }
        return add(difference, row.terms(), Map.of()).isZero(signs);
    }

    /**
     * The algebra of a flow holds only where its divisors are positive. A positive conserved total is so throughout. A
     * flow out of a group that divides is zero when the group is empty, which is also its limit.
     */
    private boolean mayUse(int flow, Row row, boolean fromStart) {
        int from = flows.edges().get(flow).from();
        BitSet members = model.compartmentsIn(model.of(row.bound().form()));
        return regularity.groups(flow).stream()
                .filter(mayVanish::contains)
                .allMatch(group -> keepsPositive(row.bound(), group)
                        && (fromStart
                                ? row.terms().isEmpty()
                                : !row.bound().upper()
                                        && from != ResolvedFlow.OUTSIDE
                                        && members.get(from)
                                        && members.equals(model.compartmentsIn(group))));
    }

    /** The limit must be the initial value of a plain total, or a free name for it that no other total has. */
    private boolean holdsFromStart(Row row) {
        Bound bound = row.bound();
        Ratio size = model.of(bound.limit());
        Ratio form = model.of(bound.form());
        BitSet members = model.compartmentsIn(form);
        Ratio plain = model.algebra()
                .sum(members.stream().mapToObj(model.algebra()::variable).toList());
        if (!row.coupling().isEmpty()
                || !form.isSameAs(plain)
                || !row.terms().stream().allMatch(term -> term.slack().is(1))) {
            return false;
        }
        if (size.isNumber()) {
            double total = members.stream().mapToDouble(i -> start[i]).sum();
            return Math.abs(Rationals.toDouble(size.scale()) - total) <= START_TOLERANCE * total;
        }
        return model.isForAllParameters()
                && bound.limit().operator() == Operator.NAME
                && !model.structure().vocabulary().knows(bound.limit().name())
                && size.equals(model.algebra().variable(bound.limit().name()))
                && totals.computeIfAbsent(size, name -> members).equals(members);
    }

    private void note(Row row, Ratio slack, boolean fromStart) {
        Bound bound = row.bound();
        slacks.put(bound.slack(), slack);
        rows.put(bound.slack(), row);
        Ratio form = model.of(bound.form());
        BitSet members = model.compartmentsIn(form);
        if (bound.upper() && isPositiveSum(form)) {
            bounded.or(members);
        }
        if (!bound.upper() || (fromStart && row.terms().isEmpty())) {
            mayVanish.removeIf(group -> keepsPositive(bound, group));
        }
        if (fromStart && bound.upper() && row.terms().isEmpty()) {
            conserved.add(new Conserved(members, model.of(bound.limit())));
        }
    }

    /** Returns whether a group is positive if a form is at least its limit. */
    private boolean keepsPositive(Bound bound, Ratio group) {
        Ratio form = model.of(bound.form());
        return Indexing.difference(model.compartmentsIn(form), model.compartmentsIn(group))
                        .isEmpty()
                && isPositiveSum(form)
                && signs.isPositive(model.of(bound.limit()));
    }

    private boolean isPositiveSum(Ratio form) {
        TermSum sum = new TermSum(model).add(form);
        return sum.terms().entrySet().stream()
                .allMatch(term -> sum.compartment(term.getKey()) >= 0 && signs.isPositive(term.getValue()));
    }

    private static Map<Integer, Ratio> weights(TermSum affine) {
        Map<Integer, Ratio> weights = new HashMap<>();
        affine.terms().forEach((shape, coefficient) -> {
            if (!shape.isNumber()) {
                weights.put(affine.compartment(shape), coefficient);
            }
        });
        return weights;
    }

    boolean isConstant(Ratio value) {
        return model.compartmentsIn(value).isEmpty();
    }
}
