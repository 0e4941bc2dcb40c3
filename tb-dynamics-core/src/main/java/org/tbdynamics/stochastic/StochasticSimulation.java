package org.tbdynamics.stochastic;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import org.tbdynamics.CancelledException;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.Seeds;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;

/**
 * Runs a model as a Markov chain in which each flow moves one person at a time, as in {@code
 * StochasticSimulation.of(model).until(50).seed(1).ensemble(1000)}. Each branch of a split is an event of its own, and
 * a reservoir is counted in whole units. Runs have exactly the law of Gillespie's method, with rates that vary in time
 * too, unless {@link #leaping} is asked for.
 *
 * <p>A run depends on the seed and its own number alone. It throws if a rate turns negative, a constraint breaks, a
 * flow drains an empty compartment or the events run out. Immutable: each option returns a new simulation.
 */
public final class StochasticSimulation {
    private static final double DEFAULT_ACCURACY = 0.03;
    private static final double LOOSEST_ACCURACY = 0.2;
    private static final long DEFAULT_EVENTS = 100_000_000;
    private static final long MAX_RECORDED = 50_000_000;

    private record Span(double from, double until, BiFunction<Double, Double, OutputTimes> timetable) {}

    /** An accuracy of 0 asks for exact runs. */
    private record Method(double accuracy, long seed, long budget, boolean rounding) {}

    private final Model model;
    private final double[] start;
    private final Span span;
    private final Method method;
    private final Execution execution;

    private StochasticSimulation(Model model, double[] start, Span span, Method method, Execution execution) {
        this.model = model;
        this.start = start;
        this.span = span;
        this.method = method;
        this.execution = execution;
    }

    /** Starts to set up exact runs from the model's initial state at time 0, with the seed 0, on all cores. */
    public static StochasticSimulation of(Model model) {
        Internals.structure(model).requireNoJumps("a stochastic run");
        Internals.structure(model).requireNonNegative("stochastic runs");
        return new StochasticSimulation(
                model,
                Internals.start(model),
                new Span(0, Double.NaN, OutputTimes::usual),
                new Method(0, 0, DEFAULT_EVENTS, false),
                Execution.allCores());
    }

    /** Sets the time at which the initial state holds. */
    public StochasticSimulation from(double time) {
        return over(new Span(Require.finite("the start of a simulation", time), span.until, span.timetable));
    }

    /** Starts from a state, at its time. It may come from any model with the same compartments. */
    public StochasticSimulation from(State state) {
        return new StochasticSimulation(model, state.toArray(model), span, method, execution).from(state.time());
    }

    /** Sets the time at which a run ends. */
    public StochasticSimulation until(double time) {
        return over(new Span(span.from, Require.finite("the end of a simulation", time), span.timetable));
    }

    /** Records runs at these times, and at both ends. The default is at most 100 intervals of a round length. */
    public StochasticSimulation at(double... times) {
        double[] copy = times.clone();
        return over(new Span(span.from, span.until, (from, until) -> OutputTimes.at(from, until, copy)));
    }

    /** Records runs at the start, after each interval of this length, and at the end. */
    public StochasticSimulation every(double interval) {
        Require.positive("the interval between records", interval);
        return over(new Span(span.from, span.until, (from, until) -> OutputTimes.every(from, until, interval)));
    }

    /** Sets the seed. */
    public StochasticSimulation seed(long seed) {
        return by(new Method(method.accuracy, seed, method.budget, method.rounding));
    }

    /** Uses tau-leaping at an accuracy of 0.03. */
    public StochasticSimulation leaping() {
        return leaping(DEFAULT_ACCURACY);
    }

    /**
     * Uses tau-leaping, which is approximate and far faster for large counts. Small counts still change one at a time.
     *
     * @param accuracy the fraction of a compartment that may be expected to enter or leave it in one leap, and by which
     *     a rate may be expected to change; the bias falls with its square
     */
    public StochasticSimulation leaping(double accuracy) {
        if (!(accuracy > 0 && accuracy <= LOOSEST_ACCURACY)) {
            throw new TbDynamicsException("the accuracy of leaping must lie in (0, " + LOOSEST_ACCURACY + "], not "
                    + Numbers.exact(accuracy));
        }
        return by(new Method(accuracy, method.seed, method.budget, method.rounding));
    }

    /** Sets the number of events after which a run gives up. A leap counts as one. The default is 100 million. */
    public StochasticSimulation maxEvents(long count) {
        if (count < 1) {
            throw new TbDynamicsException("the budget of events must be positive, not " + count);
        }
        return by(new Method(method.accuracy, method.seed, count, method.rounding));
    }

    /**
     * Rounds the initial values instead of throwing for one that is not whole. Each compartment's total over its strata
     * goes to the nearest whole number, halves up, and is shared among the strata by largest remainder.
     */
    public StochasticSimulation roundingInitialValues() {
        return by(new Method(method.accuracy, method.seed, method.budget, true));
    }

    /** Chooses the threads, and how progress is reported and the work cancelled. */
    public StochasticSimulation execution(Execution chosen) {
        return new StochasticSimulation(model, start, span, method, Objects.requireNonNull(chosen));
    }

    /**
     * Returns one run: the first of any ensemble with this seed.
     *
     * @throws TbDynamicsException if an initial value is not a whole number, or the run cannot go on
     */
    public StochasticRun run() {
        return runs(1).get(0);
    }

    /**
     * Returns many runs. If any fails the whole throws, since leaving it out would bias the rest.
     *
     * @throws TbDynamicsException if a run fails, or the records would not fit in memory
     */
    public StochasticEnsemble ensemble(int runs) {
        if (runs < 1) {
            throw new TbDynamicsException("the number of runs must be positive, not " + runs);
        }
        return new StochasticEnsemble(runs(runs));
    }

    private List<StochasticRun> runs(int count) {
        OutputTimes timetable = timetable(count);
        if (Arrays.equals(start, Internals.start(model))) {
            ReactionNetwork.of(model).requireOnCourse(Internals.parameters(model), span.from, start);
        }
        double[] counts = method.rounding
                ? Apportionment.round(model, start)
                : NumberArrays.tabulate(
                        start.length,
                        i -> Counts.whole(
                                model.compartments().get(i),
                                start[i],
                                "give whole numbers, or call roundingInitialValues()"));
        double[] stops = DoubleStream.concat(
                        Arrays.stream(ReactionNetwork.of(model)
                                .breakpoints
                                .between(span.from, span.until, Internals.parameters(model))),
                        DoubleStream.of(span.until))
                .toArray();
        Thread caller = Thread.currentThread();
        Runnable poll = () -> {
            Batch.requireRunning();
            if (Thread.currentThread().equals(caller) && execution.cancelled().getAsBoolean()) {
                throw new CancelledException();
            }
        };
        // The failure with the lowest number is reported, so that it too is the same for any number of threads.
        ConcurrentSkipListMap<Integer, TbDynamicsException> failures = new ConcurrentSkipListMap<>();
        StochasticRun[] runs = new StochasticRun[count];
        Batch.run(execution, count, index -> {
            try {
                if (failures.lowerKey(index) == null) {
                    runs[index] = complete(
                            new SamplePath(
                                    model, counts, timetable, Seeds.generator(method.seed, index), method.budget, poll),
                            stops);
                }
            } catch (CancelledException e) {
                throw e;
            } catch (TbDynamicsException e) {
                failures.put(index, e);
            }
        });
        if (!failures.isEmpty()) {
            TbDynamicsException first = failures.firstEntry().getValue();
            throw new TbDynamicsException(
                    first.reason(),
                    "stochastic run " + failures.firstKey() + " of model '" + model.name() + "' with seed "
                            + method.seed + " stopped: " + first.getMessage(),
                    first);
        }
        return List.of(runs);
    }

    private StochasticRun complete(SamplePath walk, double[] stops) {
        if (method.accuracy > 0) {
            Arrays.stream(stops).forEachOrdered(new TauLeaping(walk, method.accuracy)::advance);
        } else if (span.until > span.from) {
            RejectionSsa stepper = new RejectionSsa(walk);
            Arrays.stream(stops).forEachOrdered(stop -> stepper.advance(stop, Long.MAX_VALUE));
        }
        return walk.finish();
    }

    private OutputTimes timetable(int runs) {
        if (Double.isNaN(span.until)) {
            throw new TbDynamicsException("a simulation needs an end: call until(time)");
        }
        if (span.until < span.from || Double.isInfinite(span.until - span.from)) {
            throw new TbDynamicsException(
                    "a simulation cannot run from " + Numbers.exact(span.from) + " until " + Numbers.exact(span.until)
                            + (span.until < span.from ? ": the end is before the start" : ": that is too long"));
        }
        OutputTimes timetable = span.timetable.apply(span.from, span.until);
        int width = start.length + model.flows().size();
        if ((double) runs * timetable.size() * width > MAX_RECORDED) {
            throw Exceptions.limitExceeded(runs + " runs of " + width + " compartments and flows at " + timetable.size()
                    + " times are more than " + MAX_RECORDED
                    + " numbers; record fewer times with at(..) or every(..)");
        }
        return timetable;
    }

    private StochasticSimulation over(Span changed) {
        return new StochasticSimulation(model, start, changed, method, execution);
    }

    private StochasticSimulation by(Method changed) {
        return new StochasticSimulation(model, start, span, changed, execution);
    }
}
