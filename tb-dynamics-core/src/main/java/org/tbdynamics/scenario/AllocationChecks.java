package org.tbdynamics.scenario;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Model;
import org.tbdynamics.scenario.AllocationSearch.Found;
import org.tbdynamics.scenario.BudgetDescent.Point;

/** Examines the best allocation that a search found: its marginal returns, and what its reader should know. */
final class AllocationChecks {
    /** Two allocations differ if some programme's money does by this fraction of what is spent. */
    private static final double DIFFERENT = 0.01;

    /** The amounts at which a programme's effect is looked for, as fractions of the most it may get. */
    private static final double[] PROBES = {1, 0, 0.5, 0.1, 1e-3};

    /** A gain below this many errors of the outcome leaves the amounts with only a few good digits. */
    private static final double FAINT = 1e5;

    private final Found found;
    private final SpendingResponse response;
    private final List<FiniteDifference.Section> sections;
    private final List<FiniteDifference> derivatives;

    AllocationChecks(Found found) {
        this.found = found;
        this.response = found.descent().response;
        this.sections = Lists.tabulate(response.size(), i -> found.descent().section(found.best(), i));
        this.derivatives = Lists.tabulate(response.size(), i -> {
            double cap = found.descent().set.caps[i];
            return response.range(i) == 0
                    ? new FiniteDifference(Double.NaN, 0, 0, false)
                    : sections.get(i).differentiate(cap > 0 ? cap : reach(i));
        });
    }

    /** Returns how far the outcome falls for each unit of money that is added to each programme. */
    double[] marginalReturns() {
        return NumberArrays.tabulate(response.size(), i -> 0 - sections.get(i).onwardSlope(derivatives.get(i)));
    }

    /**
     * Returns a warning for each programme that does not change this outcome. Throws if none does, or if the model does
     * not even read one, which is a slip in the model and not a finding.
     */
    List<String> idleProgrammes(Model model) {
        List<String> idle = idle();
        String closest = Numbers.brief(found.best().value()) + " at "
                + response.describe(found.best().extra());
        for (String name : idle) {
            if (!reads(model, name)) {
                throw new TbDynamicsException("programme '" + name + "' affects nothing: no rate, jump or initial value"
                        + " uses it. Write what it buys into the model, or leave it out; the least '"
                        + response.outcome + "' without it is " + closest);
            }
        }
        if (idle.size() == response.size()) {
            throw Exceptions.notApplicable("no spending on " + Names.list(idle) + " changes '" + response.outcome
                    + "' at any amount tried; it is " + closest);
        }
        return Lists.map(
                idle,
                name -> "spending on '" + name + "' does not change '" + response.outcome
                        + "' at any amount tried, so it gets its minimum");
    }

    private static boolean reads(Model model, String parameter) {
        ResolvedModel structure = Internals.structure(model);
        return Stream.of(
                        model.flows().stream().map(Flow::rate),
                        model.definitions().values().stream(),
                        structure.initialFormulas().values().stream(),
                        model.jumps().stream()
                                .flatMap(jump ->
                                        Lists.prepend(
                                                jump.condition(),
                                                List.copyOf(jump.values().values()))
                                                .stream())
                                .map(Expression::parse))
                .flatMap(expressions -> expressions)
                .flatMap(expression -> expression.names().stream())
                .anyMatch(name -> name.equals(parameter)
                        || name.equals(structure.vocabulary().ownValue(parameter)));
    }

    /** Returns the programmes that changed the outcome nowhere that was tried. */
    private List<String> idle() {
        List<Point> bases = new ArrayList<>(Lists.prepend(found.best(), found.ends()));
        for (double fraction : PROBES) {
            double[] extra = NumberArrays.tabulate(response.size(), i -> fraction * reach(i));
            bases.add(new Point(extra, response.at(extra), false));
        }
        return IntStream.range(0, response.size())
                .filter(i -> response.range(i) > 0 && bases.stream().noneMatch(base -> matters(i, base)))
                .mapToObj(response.names::get)
                .toList();
    }

    /** Returns warnings about the search and the shape of the outcome. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        List<Point> worse = Lists.filter(found.ends(), end -> !found.isAsGood(end));
        worse.stream()
                .min(Comparator.comparingDouble(Point::value))
                .ifPresent(next -> warnings.add("the starts disagree: " + worse.size() + " of "
                        + found.ends().size() + " ended elsewhere and did worse, at best "
                        + Numbers.brief(next.value()) + " at " + response.describe(next.extra())
                        + ". More starts may find a better one"));
        found.ends().stream()
                .filter(end -> found.isAsGood(end) && differs(end))
                .findFirst()
                .ifPresent(tie -> warnings.add(
                        "the best allocation is not unique: " + response.describe(tie.extra()) + " does as well"));
        List<String> kinked = IntStream.range(0, response.size())
                .filter(i -> sections.get(i).hasKink(derivatives.get(i)))
                .mapToObj(response.names::get)
                .toList();
        if (!kinked.isEmpty()) {
            warnings.add("the outcome has a kink here in " + Names.list(kinked)
                    + ", so marginal returns hold only for adding money, and need not be equal");
        }
        warnings.addAll(aboutTheGain());
        return warnings;
    }

    /** Warns if spending only raises the outcome, or lowers it by little more than its numerical error. */
    private List<String> aboutTheGain() {
        Point best = found.best();
        if (BudgetSet.sum(best.extra()) == 0) {
            double[] returns = marginalReturns();
            boolean harmful = DoubleStream.of(returns).anyMatch(gain -> gain < 0)
                    && DoubleStream.of(returns).noneMatch(gain -> gain > 0);
            return harmful && found.descent().set.total > 0
                    ? List.of("spending only raises '" + response.outcome + "', so every programme gets its minimum."
                            + " To maximise a benefit, minimise its negative")
                    : List.of();
        }
        double gain = response.at(new double[response.size()]) - best.value();
        return gain < FAINT * BudgetDescent.ERROR * Math.abs(best.value())
                ? List.of("spending lowers '" + response.outcome + "' by only " + Numbers.brief(gain) + " in "
                        + Numbers.brief(best.value()) + ", so numerical error may blur the amounts and marginal"
                        + " returns; minimise just the part that the programmes change")
                : List.of();
    }

    private boolean differs(Point other) {
        double[] best = found.best().extra();
        return IntStream.range(0, best.length)
                .anyMatch(i -> Math.abs(other.extra()[i] - best[i]) > DIFFERENT * BudgetSet.sum(best));
    }

    private boolean matters(int programme, Point base) {
        return Double.isFinite(base.value())
                && DoubleStream.of(PROBES)
                        .map(fraction -> response.at(base.extra(), programme, fraction * reach(programme)))
                        .anyMatch(value ->
                                Math.abs(value - base.value()) > BudgetDescent.NO_EFFECT * Math.abs(base.value()));
    }

    /** Returns a programme's range, or if it has no maximum, some amount of money that the problem knows. */
    private double reach(int programme) {
        double budget = found.descent().set.total + response.sumOfMinimums();
        return Double.isFinite(response.range(programme)) ? response.range(programme) : budget > 0 ? budget : 1;
    }
}
