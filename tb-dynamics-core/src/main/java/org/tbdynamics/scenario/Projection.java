package org.tbdynamics.scenario;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.simulation.Trajectory;

/** What happens in one scenario, beside the baseline. Immutable. */
public final class Projection {
    /** Differences below this fraction of the baseline are the solver's error. */
    static final double NOISE = 1e-8;

    final Scenario scenario;
    private final Comparison comparison;
    private final Trajectory run;
    private final @Nullable Projection baseline;
    private final CountedFlows tally;
    private final Lazy<Double> cost;
    private final Map<Effect, Double> effects = new ConcurrentHashMap<>();
    private final Lazy<List<String>> warnings;

    Projection(Comparison comparison, Scenario scenario, Trajectory run, @Nullable Projection baseline) {
        this.comparison = comparison;
        this.scenario = scenario;
        this.run = run;
        this.baseline = baseline;
        this.tally = new CountedFlows(comparison.model, comparison.named);
        this.warnings = new Lazy<>(() -> Stream.concat(
                        CountWarnings.of(run, tally).stream(),
                        StrataWarnings.of(run.model(), comparison.costing, scenario).stream())
                .toList());
        double first = comparison.counted();
        double last = comparison.horizon.until();
        this.cost = new Lazy<>(() -> comparison.costing.total(scenario, run, first, last));
    }

    /** Returns the scenario's name. */
    public String name() {
        return scenario.name();
    }

    /** Returns the run. */
    public Trajectory trajectory() {
        return run;
    }

    /**
     * Returns a total over the time that is counted.
     *
     * @throws TbDynamicsException if no flow of the model makes up that count
     */
    public double total(Count count) {
        return run.total(tally.of(count), comparison.counted(), comparison.horizon.until());
    }

    /** Returns the baseline's total less this one. */
    public double averted(Count count) {
        return baseline().total(count) - total(count);
    }

    /**
     * Returns the number averted as a fraction of the baseline's. For infections it is the infection averted ratio.
     *
     * @throws TbDynamicsException if the baseline has none
     */
    public double shareAverted(Count count) {
        if (!(baseline().total(count) > 0)) {
            throw Exceptions.notApplicable("the baseline has no " + count + ", so no share of them is averted");
        }
        return averted(count) / baseline().total(count);
    }

    /** Returns the total from t = year to t = year + 1. */
    public double inYear(Count count, int year) {
        return run.total(tally.of(count), year, year + 1.0);
    }

    /** Returns a year's cases per 100,000 of the population in the middle of that year. */
    public double incidence(int year) {
        return 1e5 * inYear(Count.CASES, year) / run.value(ResolvedModel.POPULATION, year + 0.5);
    }

    /** Returns whether a target is met in its own year. */
    public boolean meets(Target target) {
        return target.ratio(this, baseline(), target.year()) <= 1;
    }

    /**
     * Returns the first year in which a target's level is met, even if late, or nothing if it is not met in the run.
     */
    public OptionalInt firstYear(Target target) {
        int first = target.reference.orElse((int) Math.ceil(comparison.counted()));
        return IntStream.range(first, (int) Math.floor(run.until()))
                .filter(year -> target.ratio(this, baseline(), year) <= 1)
                .findFirst();
    }

    /**
     * Returns an effect over the time that is counted, discounted as the costs are.
     *
     * @throws TbDynamicsException if the model has no flows for it, or the comparison no weights
     */
    public double discounted(Effect effect) {
        return effects.computeIfAbsent(
                effect,
                same -> comparison.costing.effect(
                        effect, run, tally, comparison.counted(), comparison.horizon.until()));
    }

    /** Returns the baseline's discounted effect less this one. */
    public double discountedAverted(Effect effect) {
        return baseline().discounted(effect) - discounted(effect);
    }

    /** Returns the discounted cost. */
    public double cost() {
        return cost.get();
    }

    /**
     * Returns the cost beyond the baseline's for each case averted, both discounted. It is negative if money is saved,
     * and empty if no case is averted.
     */
    public OptionalDouble costPerCaseAverted() {
        return costPerAverted(Effect.CASES);
    }

    @Override
    public String toString() {
        return name() + ": "
                + Arrays.stream(Count.values())
                        .filter(tally::has)
                        .map(count -> Numbers.brief(total(count)) + " " + count)
                        .collect(Collectors.joining(", "))
                + Names.warnings(warnings());
    }

    List<String> warnings() {
        return warnings.get();
    }

    OptionalDouble costPerAverted(Effect effect) {
        double averted = discountedAverted(effect);
        return averted > NOISE * baseline().discounted(effect)
                ? OptionalDouble.of((cost() - baseline().cost()) / averted)
                : OptionalDouble.empty();
    }

    private Projection baseline() {
        return baseline == null ? this : baseline;
    }
}
