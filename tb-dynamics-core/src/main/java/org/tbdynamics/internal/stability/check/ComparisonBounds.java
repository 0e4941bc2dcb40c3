package org.tbdynamics.internal.stability.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.math.linear.MMatrix;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;

/**
 * Derives an invariant region by the comparison theorem for differential inequalities. Nonlinear flows that only lower
 * a quantity are left out, and the linear system that remains bounds it from above. All this holds for solutions that
 * are not negative.
 */
public final class ComparisonBounds {
    private final RateProperties facts;
    private final AffineForm people;
    private final List<@Nullable AffineForm> linear = new ArrayList<>();

    ComparisonBounds(RateProperties facts) {
        this.facts = facts;
        this.people = AffineForm.sum(
                IntStream.range(0, facts.names.size())
                        .filter(i -> !facts.structure.vocabulary().isReservoir(i)),
                i -> 1);
        facts.rates.forEach(rate -> linear.add(facts.form(rate)));
    }

    /** Returns the bounds that can be derived, which may be none. */
    public static InvariantRegion of(RateProperties facts) {
        return new ComparisonBounds(facts).region();
    }

    /** Returns whether the total of some compartments never changes. */
    boolean conserves(BitSet compartments) {
        AffineForm total = AffineForm.sum(compartments.stream(), i -> 1);
        AffineForm zero = AffineForm.constant(0);
        AffineForm above = derivativeBound(total);
        return above == null ? flowsCancel(total) : zero.equals(above) && zero.equals(derivativeBound(total.times(-1)));
    }

    /** Returns whether the flows, linear or not, leave a form unchanged, as those of proportions leave their sum. */
    private boolean flowsCancel(AffineForm form) {
        List<Expression> terms = new ArrayList<>();
        for (int i = 0; i < linear.size(); i++) {
            ResolvedFlow edge = facts.structure.edges().get(i);
            double gain = form.get(edge.to()) - form.get(edge.from());
            if (gain != 0) {
                terms.add(Expression.of(gain).times(facts.rates.get(i)));
            }
        }
        return RationalFunction.isZero(terms);
    }

    InvariantRegion region() {
        AffineForm above = derivativeBound(people);
        AffineForm minusBelow = derivativeBound(people.times(-1));
        if (above == null && flowsCancel(people)) {
            above = AffineForm.constant(0);
            minusBelow = above;
        }
        double maxPeople = Double.POSITIVE_INFINITY;
        double minPeople = 0;
        boolean closed = false;
        if (above != null && above.coefficients().values().stream().allMatch(coefficient -> coefficient < 0)) {
            double mortality =
                    overPeople(above).map(coefficient -> -coefficient).min().orElse(0);
            closed = above.constant() <= 0 && mortality == 0;
            maxPeople = closed
                    ? people.at(facts.start)
                    : mortality > 0 ? Math.max(0, above.constant()) / mortality : maxPeople;
        }
        if (minusBelow != null
                && people.coefficients()
                        .keySet()
                        .containsAll(minusBelow.coefficients().keySet())) {
            double mortality = overPeople(minusBelow).max().orElse(0);
            minPeople = mortality > 0
                    ? Math.max(0, -minusBelow.constant()) / mortality
                    : closed && minusBelow.constant() <= 0 ? maxPeople : 0;
        }
        SortedMap<Integer, Double> caps = caps(i -> people.get(i) > 0, Double.POSITIVE_INFINITY);
        double populationBound = maxPeople;
        caps.values().removeIf(cap -> cap >= populationBound);
        caps.putAll(caps(i -> people.get(i) == 0, maxPeople));
        return new InvariantRegion(people, Double.isFinite(minPeople) ? minPeople : 0, maxPeople, caps, !closed);
    }

    private DoubleStream overPeople(AffineForm form) {
        return people.coefficients().keySet().stream().mapToDouble(form::get);
    }

    /** Returns a linear upper bound on the rate of change of a form, or null. */
    private @Nullable AffineForm derivativeBound(AffineForm form) {
        AffineForm bound = AffineForm.constant(0);
        for (int i = 0; i < linear.size(); i++) {
            ResolvedFlow edge = facts.structure.edges().get(i);
            double gain = form.get(edge.to()) - form.get(edge.from());
            AffineForm rate = linear.get(i);
            if (rate != null) {
                bound = bound.plus(gain, rate);
            } else if (gain > 0 || (gain < 0 && !RationalFunction.isNonNegative(facts.rates.get(i)))) {
                return null;
            }
        }
        return bound.isFinite() ? bound : null;
    }

    /**
     * Bounds those of some compartments that are fed only by each other, and by a population of a given maximum size.
     */
    private SortedMap<Integer, Double> caps(IntPredicate among, double maxPeople) {
        SortedMap<Integer, AffineForm> rows = new TreeMap<>();
        IntStream.range(0, facts.names.size()).filter(among).forEach(i -> {
            AffineForm change = derivativeBound(AffineForm.of(i));
            if (change != null && change.get(i) < 0) {
                rows.put(i, change);
            }
        });
        IntPredicate byPeople = j -> !among.test(j) && people.get(j) > 0 && Double.isFinite(maxPeople);
        for (int before = -1; before != rows.size(); ) {
            before = rows.size();
            Set<Integer> kept = Set.copyOf(rows.keySet());
            rows.values()
                    .removeIf(row -> row.coefficients().keySet().stream()
                            .anyMatch(j -> row.get(j) > 0 && !kept.contains(j) && !byPeople.test(j)));
        }
        List<Integer> order = List.copyOf(rows.keySet());
        CsrMatrix.Builder losses = new CsrMatrix.Builder(order.size(), order.size());
        double[] caps = new double[order.size()];
        rows.forEach((i, row) -> {
            double shed = row.coefficients().keySet().stream()
                    .filter(j -> byPeople.test(j) && row.get(j) > 0)
                    .mapToDouble(j -> row.get(j) * maxPeople)
                    .max()
                    .orElse(0);
            caps[order.indexOf(i)] = Math.max(0, row.constant()) + shed;
            order.stream()
                    .filter(j -> j.equals(i) || row.get(j) > 0)
                    .forEach(j -> losses.add(order.indexOf(j), -row.get(j)));
            losses.endRow();
        });
        SortedMap<Integer, Double> found = new TreeMap<>();
        Lu lu = MMatrix.factor(losses.build());
        if (lu != null) {
            lu.solve(caps);
            order.forEach(i -> found.put(i, Math.max(0, caps[order.indexOf(i)])));
        }
        // Each bound depends on the others, so an overflow in one voids them all.
        return found.values().stream().allMatch(Double::isFinite) ? found : new TreeMap<>();
    }
}
