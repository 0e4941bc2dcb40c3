package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.stability.certificate.EndemicCore;
import org.tbdynamics.internal.stability.certificate.EndemicCore.Bound;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/** Sets aside the compartments that only follow the others, and proposes bounds on the rest from the linear flows. */
public final class CoreSearch {
    private final ExactModel model;
    private final List<Ratio> equations;
    private final List<Integer> members;
    private final List<Integer> followers = new ArrayList<>();

    private CoreSearch(ExactModel model) {
        this.model = model;
        this.equations = Lists.tabulate(model.structure().size(), model::equation);
        this.members = new ArrayList<>(Lists.tabulate(equations.size(), i -> i));
    }

    /** Returns the core of a model at given values, or throws if it finds no bound. */
    public static EndemicCore find(ExactModel model, double[] start) {
        CoreSearch search = new CoreSearch(model);
        for (int before = -1; before != search.followers.size(); ) {
            before = search.followers.size();
            for (Integer i : List.copyOf(search.members)) {
                if (search.members.size() > 2 && search.follows(i)) {
                    search.members.remove(i);
                    search.followers.add(0, i);
                }
            }
        }
        return search.bound(start);
    }

    private boolean follows(int compartment) {
        Ratio own = equations.get(compartment);
        Ratio fed = own.substitute(Map.of(compartment, model.algebra().zero()));
        Ratio loss = fed.minus(own).dividedBy(model.algebra().variable(compartment));
        return members.stream()
                        .noneMatch(i -> i != compartment
                                && model.compartmentsIn(equations.get(i)).get(compartment))
                && loss.isNumber()
                && loss.scale().signum() > 0;
    }

    private EndemicCore bound(double[] start) {
        List<Integer> stores = Lists.filter(members, model.structure().vocabulary()::isReservoir);
        List<Integer> people = Lists.filter(members, i -> !stores.contains(i));
        Ratio change = model.algebra().sum(Lists.map(people, equations::get));
        Bound least;
        Bound most;
        if (change.isZero()) {
            most = new Bound(
                    people.stream().map(i -> Rationals.decimal(start[i])).reduce(BigFraction.ZERO, BigFraction::add),
                    BigFraction.ONE);
            least = most;
        } else {
            Ratio linear = isAffine(change) ? change : linearChange(people);
            List<BigFraction> losses =
                    Lists.map(people, i -> linear.derivative(i).scale().negate());
            if (losses.isEmpty() || Collections.min(losses).signum() <= 0) {
                throw new NoLyapunovFunctionException("no bound on the population was found");
            }
            most = new Bound(constant(linear).divide(Collections.min(losses)), Collections.min(losses));
            least = lower(change, people, constant(linear), Collections.max(losses));
        }
        BigFraction ceiling = most.above();
        return new EndemicCore(
                List.copyOf(members),
                List.copyOf(followers),
                change.isZero(),
                least,
                most,
                Lists.map(stores, i -> reservoir(i, people, ceiling)));
    }

    /** A loss that is not linear may still be at most a multiple of the population. */
    private Bound lower(Ratio change, List<Integer> people, BigFraction births, BigFraction loss) {
        Ratio total = model.algebra().sum(Lists.map(people, model.algebra()::variable));
        for (int factor = 1; factor <= 1 << 10; factor *= 2) {
            BigFraction rate = loss.multiply(factor);
            Ratio floor =
                    model.algebra().of(births).minus(model.algebra().of(rate).times(total));
            if (model.signs().isNonNegative(change.minus(floor))) {
                return new Bound(births.divide(rate), rate);
            }
        }
        return new Bound(BigFraction.ZERO, loss);
    }

    private Bound reservoir(int compartment, List<Integer> people, BigFraction population) {
        Ratio equation = equations.get(compartment);
        BigFraction decay = equation.derivative(compartment).scale().negate();
        if (!isAffine(equation) || decay.signum() <= 0) {
            throw new NoLyapunovFunctionException(
                    "no bound on " + model.structure().compartments().get(compartment) + " was found");
        }
        BigFraction shedding =
                Collections.max(Lists.map(people, i -> equation.derivative(i).scale()));
        return new Bound(constant(equation).add(shedding.multiply(population)).divide(decay), decay);
    }

    private Ratio linearChange(List<Integer> people) {
        List<ResolvedFlow> edges = model.structure().edges();
        Ratio sum = model.algebra().zero();
        for (int i : Indexing.where(edges.size(), flow -> isAffine(model.rate(flow)))) {
            sum = people.contains(edges.get(i).to()) ? sum.plus(model.rate(i)) : sum;
            sum = people.contains(edges.get(i).from()) ? sum.minus(model.rate(i)) : sum;
        }
        return sum;
    }

    private boolean isAffine(Ratio value) {
        BitSet read = model.compartmentsIn(value);
        return value.variables().equals(read)
                && read.stream().allMatch(i -> value.derivative(i).isNumber());
    }

    private BigFraction constant(Ratio affine) {
        Map<Integer, Ratio> zeros = new HashMap<>();
        affine.variables().stream().forEach(i -> zeros.put(i, model.algebra().zero()));
        return affine.substitute(zeros).scale();
    }
}
