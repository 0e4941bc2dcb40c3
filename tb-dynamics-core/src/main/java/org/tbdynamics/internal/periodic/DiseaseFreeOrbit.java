package org.tbdynamics.internal.periodic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.DiseaseFreePoint;
import org.tbdynamics.internal.nextgeneration.DiseaseFreeProjection;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.kernels.GuardKernel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;

/** The periodic disease-free state of a model, at sample times of one period and at its pulses. Immutable. */
public final class DiseaseFreeOrbit {
    private static final int SAMPLES = 32;

    final InfectedSubsystem partition;
    final PeriodicKernels kernels;
    final Cycle cycle;
    final List<Pulses.Pulse> pulses;
    final Samples samples;

    /** The model's parameters followed by the state, as the kernels take them. */
    final double[] parameters;

    /** The whole state at each sample. */
    final List<double[]> states = new ArrayList<>();

    /** What each pulse does. */
    final List<Pulses.Effect> effects = new ArrayList<>();

    /** The absolute tolerance that suits the moving compartments. */
    final double absoluteTolerance;

    private final double[] state;
    private final double growthRate;
    private final BitSet imports = new BitSet();

    /** Finds the orbit, and reports what a user should know about it. Throws if the model has none of that period. */
    public DiseaseFreeOrbit(Model model, InfectedSubsystem partition, double period, Consumer<String> warnings) {
        this.partition = partition;
        ResolvedModel structure = partition.structure();
        double[] own = Internals.parameters(model);
        cycle = Periodicity.of(structure).require(own, period);
        kernels = PeriodicKernels.of(partition);
        pulses = kernels.pulses.within(cycle, own);
        samples = Samples.of(cycle, kernels.breakpoints.between(cycle.start(), cycle.end(), own), SAMPLES);
        double[] initial = Internals.start(model);
        DiseaseFreePoint point = moves() ? null : partition.diseaseFree().locate(own, initial, warnings);
        DiseaseFreeProjection projection = DiseaseFreeProjection.of(structure, partition.empty());
        double[] start = point == null ? projection.withoutDisease(initial) : point.state;
        parameters =
                DoubleStream.concat(Arrays.stream(own), Arrays.stream(start)).toArray();
        if (point != null) {
            state = start;
            growthRate = point.growthRate;
            absoluteTolerance = 1;
        } else {
            PoincareMap map = new PoincareMap(kernels, cycle, pulses, parameters, start, true);
            Shooting shooting = new Shooting(map);
            // People who die and are not replaced have no proportions, as in a model without seasons.
            boolean mayGrow =
                    kernels.scalesWithPopulation(own) && (hasInflow() || map.logGrowth(map.start()) > Propagator.NOISE);
            double[] found = mayGrow ? shooting.find() : null;
            double logGrowth = found == null ? 0 : map.logGrowth(found);
            growthRate = Math.abs(logGrowth) <= Propagator.NOISE ? 0 : logGrowth / period;
            if (found == null || growthRate == 0) {
                shooting = new Shooting(new PoincareMap(kernels, cycle, pulses, parameters, start, false));
                found = shooting.find();
            }
            state = kernels.whole(growthRate == 0 ? start : new double[start.length], found);
            absoluteTolerance = PoincareMap.absoluteTolerance(map.scales(found));
            projection.warning(initial, shooting.laws()).ifPresent(warnings);
        }
        if (growthRate != 0) {
            requireProportions(own, initial);
        }
        trace();
        check(model);
    }

    /** Returns the period that was integrated. */
    public Cycle cycle() {
        return cycle;
    }

    /** Returns the whole state at the start of that period, after any jump at that time. */
    public double[] state() {
        return state.clone();
    }

    /** Returns the mean exponential rate at which the population grows. Unless it is 0, the state is in proportions. */
    public double growthRate() {
        return growthRate;
    }

    /** Returns whether the state changes within the period. */
    public boolean moves() {
        return kernels.moving.length > 0;
    }

    /** Returns the flows that bring infection in at some time, which must not be changed. */
    public BitSet imports() {
        return imports;
    }

    private boolean hasInflow() {
        return kernels.structure.edges().stream()
                .anyMatch(edge ->
                        !edge.drainsSource() && !kernels.structure.vocabulary().isReservoir(edge.to()));
    }

    /** Throws unless F and V along the proportions are those of the whole population at all later times. */
    private void requireProportions(double[] own, double[] initial) {
        ResolvedModel structure = kernels.structure;
        String changes =
                "there is no periodic R0: without disease the population " + (growthRate > 0 ? "grows" : "shrinks");
        if (!kernels.scalesWithPopulation(own)) {
            throw Exceptions.notApplicable(changes + ", and a reservoir or a jump is not in proportion to its size");
        }
        for (Expression population : structure.vocabulary().populations()) {
            Formula size = Formula.of(structure, population);
            if (moves()
                    && size.evaluate(own, cycle.start(), state) <= Propagator.NOISE
                    && size.evaluate(own, cycle.start(), initial) > 0) {
                throw Exceptions.notApplicable(changes + ", and the share of " + population + " in it falls to 0");
            }
        }
    }

    private void trace() {
        Propagator propagator =
                moves() ? new Propagator(kernels.diseaseFree(), parameters, cycle, absoluteTolerance, any -> {}) : null;
        double[] times = samples.times();
        double time = cycle.start();
        double[] now = state;
        while (states.size() < times.length || effects.size() < pulses.size()) {
            double sample = states.size() < times.length ? times[states.size()] : Double.POSITIVE_INFINITY;
            double pulse =
                    effects.size() < pulses.size() ? pulses.get(effects.size()).time() : Double.POSITIVE_INFINITY;
            double next = Math.min(sample, pulse);
            if (propagator != null) {
                now = kernels.whole(now, propagator.advance(time, next, Indexing.gather(now, kernels.moving)));
            }
            time = next;
            if (sample < pulse) {
                states.add(withoutNoise(now, time));
            } else {
                effects.add(kernels.pulses.apply(pulses.get(effects.size()), parameters, withoutNoise(now, time)));
                now = effects.get(effects.size() - 1).state;
            }
        }
    }

    /** Removes the solver's noise below zero, and throws for more than that. */
    private double[] withoutNoise(double[] found, double time) {
        double[] cleaned = found.clone();
        for (int i : kernels.moving) {
            if (found[i] < -Tolerance.DRIFT * absoluteTolerance
                    && found[i] < -Propagator.NOISE * Arrays.stream(found).max().orElseThrow()) {
                throw Exceptions.notApplicable("there is no periodic disease-free state: without disease "
                        + kernels.structure.compartments().get(i) + " is negative at t = " + Numbers.brief(time));
            }
            cleaned[i] = Math.max(0, found[i]);
        }
        return cleaned;
    }

    /** Makes a simulation's checks at the samples, and finds the imports. */
    private void check(Model model) {
        GuardKernel guards = GuardKernel.of(kernels.structure);
        Evaluator watched = guards.program().bind(parameters);
        for (int k = 0; k < states.size(); k++) {
            double time = samples.times()[k];
            double[] at = states.get(k);
            guards.failure(model, watched.evaluate(time, at), Propagator.NOISE, time, at)
                    .ifPresent(failure -> {
                        throw new TbDynamicsException(
                                "at t = " + Numbers.brief(time) + " in the disease-free state, " + failure);
                    });
            imports.or(partition.diseaseFree().imports(parameters, time, at));
        }
    }
}
