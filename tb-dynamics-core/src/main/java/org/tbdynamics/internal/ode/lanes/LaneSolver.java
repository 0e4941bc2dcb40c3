package org.tbdynamics.internal.ode.lanes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/**
 * Solves copies of one model side by side, each with its own steps, and takes some readouts from each. It finishes only
 * the runs in which nothing unusual happens, and leaves the others to be simulated alone. A run's result does not
 * depend on those beside it. Thread-safe.
 */
public final class LaneSolver {
    /** The number of runs that suits the processor's caches. */
    public static final int WIDTH = 256;

    /** A large model takes fewer runs at a time, so that they hold about this many numbers. */
    private static final int MAX_NUMBERS = 1 << 21;

    private static final int MIN_WIDTH = 32;

    /**
     * How every run goes.
     *
     * @param tolerance the user's, or null for the usual one
     * @param runs how many there are in all, on every thread and machine
     */
    public record Options(
            double from, double until, @Nullable Tolerance tolerance, double longestStep, int runs) {}

    private final ResolvedModel structure;
    private final StepKernels kernels;
    private final Options options;
    private final List<Readout> readouts;
    private final List<Expression> integrands;
    private final List<Readout.Value> values;
    private final List<Readout.Integral> integrals;
    private final Map<Expression, LaneFormula> formulas = new HashMap<>();

    /** The times at which anything is read, ascending. */
    private final double[] times;

    /** The components that are recorded at each time. */
    private final int[][] recorded;

    private final Queue<Lanes> spare = new ConcurrentLinkedQueue<>();

    private LaneSolver(
            ResolvedModel structure,
            StepKernels kernels,
            Options options,
            List<Readout> readouts,
            List<Expression> integrands) {
        this.structure = structure;
        this.kernels = kernels;
        this.options = options;
        this.readouts = readouts;
        this.integrands = integrands;
        this.values = leaves(readouts, Readout.Value.class);
        this.integrals = leaves(readouts, Readout.Integral.class).stream()
                .sorted(Comparator.comparingDouble(Readout.Integral::end))
                .toList();
        this.times = readouts.stream()
                .flatMap(Readout::leaves)
                .flatMapToDouble(LaneSolver::timesOf)
                .map(time -> time + 0.0)
                .sorted()
                .distinct()
                .toArray();
        List<BitSet> wanted = Lists.tabulate(times.length, k -> new BitSet());
        wanted.forEach(components -> components.set(kernels.size, kernels.components));
        for (Readout.Value value : values) {
            LaneFormula formula = formulas.computeIfAbsent(value.expression(), same -> LaneFormula.of(structure, same));
            formula.compartments().forEach(wanted.get(indexOf(value.time()))::set);
        }
        this.recorded =
                wanted.stream().map(components -> components.stream().toArray()).toArray(int[][]::new);
    }

    /**
     * Returns the solver for the copies of a model, unless it jumps, may be negative, is large or has no Taylor series,
     * or something is to be read outside the run.
     */
    public static Optional<LaneSolver> of(Model model, List<Readout> readouts, Options options) {
        ResolvedModel structure = Internals.structure(model);
        List<Readout.Integral> integrals = leaves(readouts, Readout.Integral.class);
        boolean within = readouts.stream()
                .flatMap(Readout::leaves)
                .flatMapToDouble(LaneSolver::timesOf)
                .allMatch(time -> time >= options.from && time <= options.until);
        if (!within
                || !(options.until > options.from && Double.isFinite(options.until - options.from))
                || integrals.stream().anyMatch(integral -> integral.start() > integral.end())
                || model.allowsNegative()
                || !structure.jumps().isEmpty()) {
            return Optional.empty();
        }
        List<Expression> integrands =
                integrals.stream().map(Readout.Integral::rate).distinct().toList();
        return StepKernels.of(structure, integrands, options.runs)
                .map(kernels -> new LaneSolver(structure, kernels, options, readouts, integrands));
    }

    /** Returns how many runs to solve at a time. */
    public int width() {
        long rows = kernels.rows()
                + Arrays.stream(recorded)
                        .mapToLong(components -> components.length)
                        .sum();
        return (int) Math.max(MIN_WIDTH, Math.min(WIDTH, MAX_NUMBERS / rows));
    }

    /**
     * Returns each readout in each of some copies of the model. All are NaN for a run that has to be simulated alone.
     */
    public double[][] solve(List<Model> models) {
        Lanes lanes = spare.poll();
        if (lanes == null || lanes.capacity() < models.size()) {
            lanes = new Lanes(structure, kernels, options, times, recorded, models.size());
        }
        Records records = lanes.solve(models);
        Map<Readout, double[]> known = new HashMap<>();
        readValues(models, records, known);
        readIntegrals(records, known);
        double[][] columns = readouts.stream()
                .map(readout -> column(readout, known, models.size()))
                .toArray(double[][]::new);
        boolean[] finished = records.finished();
        for (double[] column : columns) {
            for (int run = 0; run < column.length; run++) {
                finished[run] &= Double.isFinite(column[run]);
            }
        }
        for (int run = 0; run < finished.length; run++) {
            for (int k = 0; !finished[run] && k < columns.length; k++) {
                columns[k][run] = Double.NaN;
            }
        }
        spare.add(lanes);
        return columns;
    }

    private void readValues(List<Model> models, Records records, Map<Readout, double[]> known) {
        Map<Expression, LaneFormula.Bound> bound = new HashMap<>();
        formulas.forEach((expression, formula) -> bound.put(expression, formula.bind(models)));
        for (Readout.Value value : values) {
            known.put(
                    value,
                    Objects.requireNonNull(bound.get(value.expression()))
                            .at(value.time(), records.components()[indexOf(value.time())]));
        }
    }

    /** Adds up the pieces between the times, and goes on from an earlier integral that has the same start. */
    private void readIntegrals(Records records, Map<Readout, double[]> known) {
        Map<List<Integer>, Readout.Integral> latest = new HashMap<>();
        boolean[] finished = records.finished();
        for (Readout.Integral integral : integrals) {
            int component = kernels.size + integrands.indexOf(integral.rate());
            Readout.Integral shorter = latest.put(List.of(component, indexOf(integral.start())), integral);
            double[] sum = shorter == null
                    ? new double[finished.length]
                    : Objects.requireNonNull(known.get(shorter)).clone();
            int end = indexOf(integral.end());
            for (int k = indexOf(shorter == null ? integral.start() : shorter.end()) + 1; k <= end; k++) {
                double[] piece = records.components()[k][component];
                for (int run = 0; run < sum.length; run++) {
                    sum[run] += piece[run];
                }
            }
            double blurred = Tolerance.BLURRED * StepKernels.INTEGRAND_FLOOR * (options.until - options.from);
            for (int run = 0; run < sum.length; run++) {
                finished[run] &= sum[run] == 0 || Math.abs(sum[run]) > blurred * records.absolute()[run];
            }
            known.put(integral, sum);
        }
    }

    private static double[] column(Readout readout, Map<Readout, double[]> known, int count) {
        if (!(readout instanceof Readout.Combined combined)) {
            return Objects.requireNonNull(known.get(readout));
        }
        List<double[]> parts = new ArrayList<>();
        combined.parts().forEach(part -> parts.add(column(part, known, count)));
        double[] arguments = new double[parts.size()];
        double[] column = new double[count];
        for (int run = 0; run < count; run++) {
            for (int k = 0; k < arguments.length; k++) {
                arguments[k] = parts.get(k)[run];
            }
            column[run] = combined.function().applyAsDouble(arguments);
        }
        return column;
    }

    private int indexOf(double time) {
        return Arrays.binarySearch(times, time + 0.0);
    }

    private static DoubleStream timesOf(Readout leaf) {
        return leaf instanceof Readout.Integral integral
                ? DoubleStream.of(integral.start(), integral.end())
                : DoubleStream.of(((Readout.Value) leaf).time());
    }

    private static <T> List<T> leaves(List<Readout> readouts, Class<T> kind) {
        return readouts.stream()
                .flatMap(Readout::leaves)
                .filter(kind::isInstance)
                .map(kind::cast)
                .distinct()
                .toList();
    }
}
