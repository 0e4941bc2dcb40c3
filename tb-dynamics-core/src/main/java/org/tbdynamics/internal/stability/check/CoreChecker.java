package org.tbdynamics.internal.stability.check;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Enclosure;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.stability.certificate.EndemicCore;
import org.tbdynamics.internal.stability.certificate.EndemicCore.Bound;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/** Verifies in exact arithmetic that a core runs by itself, enters its region, and takes the rest along. */
final class CoreChecker {
    private final ExactModel model;
    private final Algebra algebra;
    private final EndemicCore core;
    private final List<Ratio> equations;
    private final List<Integer> people;
    private final List<Integer> reservoirs;

    CoreChecker(ExactModel model, EndemicCore core) {
        this.model = model;
        this.algebra = model.algebra();
        this.core = core;
        this.equations = Lists.tabulate(model.structure().size(), model::equation);
        this.reservoirs = Lists.filter(core.members(), model.structure().vocabulary()::isReservoir);
        this.people = Lists.filter(core.members(), i -> !reservoirs.contains(i));
    }

    void check(double[] start, BiConsumer<String, Boolean> report) {
        report.accept(
                core.followers().isEmpty()
                        ? "V has a term for every compartment"
                        : "the compartments outside V follow those in it, and are lost at constant rates",
                followersFollow());
        report.accept("every solution enters the region and stays there", isAbsorbing(start));
    }

    /** Returns the values that the total of the people can have in the region. */
    Enclosure population() {
        return core.closed()
                ? Enclosure.of(core.most().limit())
                : new Enclosure(
                        Enclosure.of(core.least().below()).low(),
                        Enclosure.of(core.most().above()).high());
    }

    /** Returns the largest value that a member can have in the region. */
    double cap(int compartment) {
        return isPeople(compartment)
                ? population().high()
                : Enclosure.of(core.reservoirs()
                                .get(reservoirs.indexOf(compartment))
                                .above())
                        .high();
    }

    boolean isPeople(int compartment) {
        return people.contains(compartment);
    }

    private boolean followersFollow() {
        BitSet known = Indexing.setOf(core.members().stream().mapToInt(i -> i));
        boolean holds = Stream.concat(core.members().stream(), core.followers().stream())
                        .sorted()
                        .toList()
                        .equals(Lists.tabulate(equations.size(), i -> i))
                && core.members().stream().allMatch(i -> readsOnly(equations.get(i), known));
        for (int i : core.followers()) {
            Ratio fed = equations.get(i).substitute(Map.of(i, algebra.zero()));
            Ratio loss = fed.minus(equations.get(i)).dividedBy(algebra.variable(i));
            holds &= readsOnly(fed, known)
                    && core.followers().stream().allMatch(j -> fed.derivative(j).isNumber())
                    && loss.isNumber()
                    && loss.scale().signum() > 0;
            known.set(i);
        }
        return holds;
    }

    private boolean readsOnly(Ratio value, BitSet compartments) {
        return Indexing.difference(model.compartmentsIn(value), compartments).isEmpty();
    }

    private boolean isAbsorbing(double[] start) {
        Ratio total = algebra.sum(Lists.map(people, algebra::variable));
        Ratio change = algebra.sum(Lists.map(people, equations::get));
        Bound least = core.least();
        boolean populated = core.closed()
                ? change.isZero()
                        && least.equals(core.most())
                        && people.stream()
                                .map(i -> Rationals.decimal(start[i]))
                                .reduce(BigFraction.ZERO, BigFraction::add)
                                .equals(least.limit())
                : isCeiling(core.most(), total, change, model.signs())
                        && (least.limit().signum() == 0
                                || (isProper(least) && model.signs().isNonNegative(change.minus(pull(least, total)))));
        Signs inside = model.signs()
                .assumingNonNegative(algebra.of(core.most().above()).minus(total));
        return populated
                && isProper(core.most())
                && core.reservoirs().size() == reservoirs.size()
                && reservoirs.stream().allMatch(this::isLinearInReservoirs)
                && IntStream.range(0, reservoirs.size())
                        .allMatch(i -> isCeiling(
                                core.reservoirs().get(i),
                                algebra.variable(reservoirs.get(i)),
                                equations.get(reservoirs.get(i)),
                                inside));
    }

    /** A reservoir must not blow up before the people have entered their bounds. */
    private boolean isLinearInReservoirs(int reservoir) {
        return reservoirs.stream()
                .allMatch(j -> equations.get(reservoir).derivative(j).isNumber());
    }

    private boolean isCeiling(Bound bound, Ratio value, Ratio change, Signs signs) {
        return isProper(bound) && signs.isNonNegative(pull(bound, value).minus(change));
    }

    private Ratio pull(Bound bound, Ratio value) {
        return algebra.of(bound.rate()).times(algebra.of(bound.limit()).minus(value));
    }

    private static boolean isProper(Bound bound) {
        return bound.rate().signum() > 0 && bound.limit().signum() > 0;
    }
}
