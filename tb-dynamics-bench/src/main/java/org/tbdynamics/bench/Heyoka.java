package org.tbdynamics.bench;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.Execution;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.models.Models;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Sensitivity;

/**
 * Four kinds of work on {@code age-environment} beside heyoka, on one core. Its tolerance only chooses the order of its
 * series, so its error falls in steps. It gets the fastest of the first orders that give eight digits. We race
 * it twice: at the error that the lowest of them achieves, and at eight digits.
 */
final class Heyoka {
    private static final int RUNS = 16_384;
    private static final int CHECKED_RUNS = 64;
    private static final int TIMES = 20;
    private static final double SPREAD = 0.2;
    private static final String FIXED = "c";
    private static final int LOWEST_ORDER = 6;
    private static final int HIGHEST_ORDER = 17;
    private static final int ORDERS_TRIED = 3;
    private static final int TIMINGS = 3;
    private static final double[] ENDS = {1, 2, 5, 10, 20, 50, Contender.END};

    /** What an ensemble is asked for: I at the end, all who entered I, or the quantiles of I at 20 times. */
    enum Work {
        VALUE("an ensemble's final value"),
        TOTAL("an ensemble's flow total"),
        BANDS("bands at 20 times");

        private final String title;

        Work(String title) {
            this.title = title;
        }
    }

    private record Setting(int order, double seconds) {}

    private final NativePeer peer;
    private final Model model = Models.get(Peers.FIRST).model();
    private final double[] start = model.initialState().toArray();
    private final List<String> names =
            model.parameters().stream().map(Parameter::name).toList();

    Heyoka(NativePeer peer) {
        this.peer = peer;
    }

    Contender single() {
        return peer.on(Peers.FIRST, Contender.END, Contender.values(model), start);
    }

    void solve() {
        Contender theirs = single();
        race("one solve", Contender.ours(model), theirs, theirs, Peers.accuracy(Peers.FIRST), 1);
    }

    /** Errors are the worst of 64 runs that both solve. Times are for a run, of 16,384 that each draws for itself. */
    void ensemble(Work work) {
        List<double[]> checked = samples(CHECKED_RUNS);
        Contender theirs = on(work, checked);
        Accuracy accuracy = new Accuracy(
                theirs, tolerance(HIGHEST_ORDER + 2), work == Work.BANDS ? new double[] {Contender.END} : ENDS);
        race(work.title, ours(work, checked), theirs, on(work, samples(RUNS)), accuracy, RUNS);
    }

    private Contender on(Work work, List<double[]> samples) {
        double[] values = samples.stream().flatMapToDouble(Arrays::stream).toArray();
        return peer.on(work.name(), Contender.END, values, start);
    }

    private static void race(
            String title, Contender ours, Contender checked, Contender timed, Accuracy accuracy, int runs) {
        int lowest = IntStream.rangeClosed(LOWEST_ORDER, HIGHEST_ORDER)
                .filter(order -> accuracy.error(checked, tolerance(order)) <= Peers.ERROR)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("heyoka does not give eight digits of " + title));
        double error = accuracy.error(checked, tolerance(lowest));
        Setting best = IntStream.range(lowest, lowest + ORDERS_TRIED)
                .filter(order -> order == lowest || accuracy.error(checked, tolerance(order)) <= Peers.ERROR)
                .mapToObj(order -> new Setting(
                        order,
                        DoubleStream.generate(() -> timed.seconds(tolerance(order)))
                                .limit(TIMINGS)
                                .min()
                                .orElseThrow()))
                .min(Comparator.comparingDouble(Setting::seconds))
                .orElseThrow();
        for (double allowed : new double[] {error, Peers.ERROR}) {
            double tolerance = accuracy.toleranceFor(ours, allowed, 1.2);
            new Race(String.format(Locale.ROOT, "%s, error %.1e", title, allowed))
                    .add(String.format(Locale.ROOT, "ours at %.1e", tolerance), () -> ours.seconds(tolerance) / runs)
                    .add("heyoka of order " + best.order, () -> timed.seconds(tolerance(best.order)) / runs)
                    .print();
        }
    }

    /** Inverts heyoka's rule for the order, which is 1 - ln(tolerance) / 2, rounded up. */
    private static double tolerance(int order) {
        return Math.exp(-2 * (order - 1.5));
    }

    private List<double[]> samples(int count) {
        SplittableRandom random = new SplittableRandom(1);
        IntFunction<double[]> sample = index -> model.parameters().stream()
                .mapToDouble(parameter -> parameter.value()
                        * (parameter.name().equals(FIXED) ? 1 : random.nextDouble(1 - SPREAD, 1 + SPREAD)))
                .toArray();
        return IntStream.range(0, count).mapToObj(sample).toList();
    }

    private Contender ours(Work work, List<double[]> checked) {
        Sensitivity study = Sensitivity.of(model).execution(Execution.allCores().threads(1));
        DoubleFunction<Outcome> outcome =
                time -> work == Work.TOTAL ? Outcome.totalInto("I", 0, time) : Outcome.value("I", time);
        String[] varied = names.stream().filter(name -> !name.equals(FIXED)).toArray(String[]::new);
        return new Contender() {
            @Override
            public String name() {
                return "ours";
            }

            @Override
            public double[] states(double tolerance, double[] ends) {
                return Arrays.stream(ends)
                        .flatMap(end -> {
                            Outcome[] all = Arrays.stream(times(work, end))
                                    .mapToObj(outcome)
                                    .toArray(Outcome[]::new);
                            Ensemble runs = study.over(names, checked)
                                    .tolerance(tolerance, tolerance)
                                    .run(all[0], Arrays.copyOfRange(all, 1, all.length));
                            return Arrays.stream(all).flatMapToDouble(each -> Arrays.stream(runs.values(each)));
                        })
                        .toArray();
            }

            @Override
            public double seconds(double tolerance) {
                Sensitivity drawn =
                        study.varyAround(SPREAD, varied).samples(RUNS).tolerance(tolerance, tolerance);
                Outcome last = outcome.apply(END);
                return Stopwatch.seconds(() -> work == Work.BANDS
                        ? drawn.bands(times(work, END), outcome).table().hashCode()
                        : drawn.run(last).mean(last));
            }
        };
    }

    private static double[] times(Work work, double end) {
        int count = work == Work.BANDS ? TIMES : 1;
        return IntStream.rangeClosed(1, count).mapToDouble(i -> end * i / count).toArray();
    }
}
