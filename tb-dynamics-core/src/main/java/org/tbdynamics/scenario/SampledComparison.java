package org.tbdynamics.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Posterior;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.internal.ode.lanes.Readout;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Sensitivity;

/** Measures the cost and the effect of each of a comparison's strategies in every sample. For one use. */
final class SampledComparison {
    /** An initial value that was divided among strata and summed again is the same to this fraction. */
    private static final double ROUNDING = 1e-12;

    private final Comparison comparison;
    private final Effect effect;
    private final CountedFlows tally;

    /** The run at the model's own values, which finds what is wrong with the comparison before any sample is run. */
    private final Projections central;

    /** The baseline model of any one sample. */
    private final AtomicReference<@Nullable Model> seen = new AtomicReference<>();

    SampledComparison(Comparison comparison, Effect effect) {
        this.comparison = comparison;
        this.effect = effect;
        this.tally = new CountedFlows(comparison.model, comparison.named);
        this.central = comparison.run();
        if (central.all().size() == 1) {
            throw new TbDynamicsException("there is nothing to decide: add scenarios with with(..)");
        }
        central.costEffectiveness(effect);
    }

    Decision over(Sensitivity samples) {
        double start = comparison.horizon.given();
        Sensitivity started = Double.isNaN(start) ? samples : samples.from(start);
        return run(started::run, List.of(), true);
    }

    /** A fit may find its own initial state, so that is not compared with the comparison's. */
    Decision over(Posterior posterior) {
        return run(posterior::run, posterior.warnings(), false);
    }

    private Decision run(BiFunction<Outcome, Outcome[], Ensemble> samples, List<String> doubts, boolean sameStart) {
        double first = comparison.counted();
        double last = comparison.horizon.until();
        Costing costing = comparison.costing;
        List<Outcome> costs = new ArrayList<>();
        List<Outcome> effects = new ArrayList<>();
        for (Projection projection : central.all()) {
            Scenario scenario = projection.scenario;
            Outcome cost = outcome(
                    "cost",
                    run -> costing.total(scenario, run, first, last),
                    (model, from) -> costing.total(scenario, first, last));
            Outcome loss = outcome(
                    effect.toString(),
                    run -> costing.effect(effect, run, tally, first, last),
                    (model, from) -> costing.effect(effect, model, tally, first, last));
            costs.add(costs.isEmpty() ? cost : cost.under(scenario));
            effects.add(effects.isEmpty() ? loss : loss.under(scenario));
        }
        Outcome start = outcome(
                "the start of the comparison",
                run -> requireSameStart(run.from()),
                (model, from) -> Readout.sum(List.of(), requireSameStart(from)));
        Outcome[] outcomes = Stream.of(List.of(Outcome.of("the model", this::remember)), costs, effects)
                .flatMap(List::stream)
                .toArray(Outcome[]::new);
        Ensemble ensemble = samples.apply(start, outcomes);
        List<String> columns = ensemble.table().columns();
        List<String> inputs = List.copyOf(columns.subList(0, columns.size() - outcomes.length - 1));
        requireSameModel(Objects.requireNonNull(seen.get()), inputs, sameStart);
        return new Decision(
                effect,
                comparison.costing.resolution(),
                Lists.map(central.all(), Projection::name),
                costs.stream().map(ensemble::values).toArray(double[][]::new),
                effects.stream().map(ensemble::values).toArray(double[][]::new),
                new Decision.Samples(inputs, Lists.map(inputs, ensemble::input), ensemble.failures()),
                Stream.concat(central.warnings().stream(), doubts.stream()).toList());
    }

    private Outcome outcome(String name, Outcome.Measure<Trajectory> alone, Readout.Source source) {
        return Outcome.ofRun(name, comparison.horizon.until(), new DeclaredMeasure(alone, source));
    }

    private double requireSameStart(double from) {
        if (from != comparison.horizon.from()) {
            throw new TbDynamicsException("the samples start at " + Numbers.exact(from)
                    + " and the comparison at " + Numbers.exact(comparison.horizon.from())
                    + "; start it with them, and use countingFrom(time) to count from later");
        }
        return from;
    }

    private double remember(Model sample) {
        seen.set(sample);
        return 0;
    }

    /** Throws if the samples' model differs from the comparison's in more than the inputs, as that would be ignored. */
    private void requireSameModel(Model sample, List<String> names, boolean sameStart) {
        Model own = comparison.model;
        if (!sample.compartments().equals(own.compartments())
                || !equations(sample).equals(equations(own))
                || !sample.definitions().equals(own.definitions())
                || !Set.copyOf(Lists.map(sample.parameters(), Parameter::name))
                        .equals(Set.copyOf(Lists.map(own.parameters(), Parameter::name)))) {
            throw differentModels("their equations");
        }
        Inputs drawn = new Inputs(sample, names);
        Model expected = new Inputs(own, names).setter().apply(NumberArrays.map(names, drawn::present));
        for (Parameter parameter : expected.parameters()) {
            if (!values(sample.parameter(parameter.name())).equals(values(parameter))) {
                throw differentModels("'" + parameter.name() + "'");
            }
        }
        double[] start = Internals.start(sample);
        double[] wanted = Internals.start(expected);
        for (int i = 0; sameStart && i < start.length; i++) {
            if (Math.abs(start[i] - wanted[i]) > ROUNDING * Math.abs(wanted[i])) {
                throw differentModels(
                        "the initial value of '" + own.compartments().get(i) + "'");
            }
        }
    }

    private static List<List<Object>> equations(Model model) {
        return Lists.map(model.flows(), flow -> List.of(flow.name(), flow.from(), flow.to(), flow.rate()));
    }

    private static List<Object> values(Parameter parameter) {
        return parameter.series().isPresent()
                ? List.of(parameter.series(), parameter.interpolation())
                : List.of(parameter.value());
    }

    private static TbDynamicsException differentModels(String difference) {
        return new TbDynamicsException(
                "the comparison and the samples must be of one model, but differ in " + difference);
    }
}
