package org.tbdynamics.io.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Profile;
import org.tbdynamics.control.Policy;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.scenario.Projection;
import org.tbdynamics.scenario.Projections;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Bands;

/** Charts of results that run over time or along a parameter. */
final class Curves {
    static final String TIME = "time";
    private static final int MAX_COMPARTMENTS = 10;
    private static final int INTERVALS = 500;
    /** A control with no more intervals than this is meant to change in steps, as a yearly plan is. */
    private static final int MAX_STEPS = 30;
    /** A control that changes by more than this fraction of its range between two intervals jumps there. */
    private static final double JUMP = 0.5;

    private Curves() {}

    static Chart of(Trajectory run, List<String> outputs) {
        List<String> all = run.model().compartments();
        List<String> shown = outputs.isEmpty() ? all : outputs;
        String title = "";
        if (outputs.isEmpty() && all.size() > MAX_COMPARTMENTS) {
            double[] peaks = new double[all.size()];
            for (double time : run.times(50)) {
                double[] state = run.state(time).toArray();
                Arrays.setAll(peaks, i -> Math.max(peaks[i], Math.abs(state[i])));
            }
            shown = IntStream.range(0, all.size())
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -peaks[i]))
                    .limit(MAX_COMPARTMENTS)
                    .sorted()
                    .map(all::get)
                    .toList();
            title = "The " + MAX_COMPARTMENTS + " largest of " + all.size() + " compartments";
        }
        boolean single = shown.size() == 1;
        return new Chart(
                title,
                TIME,
                single ? Symbols.typeset(shown.get(0)) : "",
                shown.stream()
                        .map(output -> Layer.of(
                                Layer.Mark.LINE, single ? "" : Symbols.typeset(output), output, series(run, output)))
                        .toList());
    }

    /** Samples evenly, and more finely wherever a straight line would miss the curve, as after a fast start. */
    static TimeSeries series(Trajectory run, String output) {
        TimeSeries even = run.series(output, INTERVALS);
        double[] times = even.times();
        double[] values = even.values();
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        double tolerance = Math.max((range.getMax() - range.getMin()) / 500, 1e-8 * Math.abs(range.getMax()));
        NavigableMap<Double, Double> points = new TreeMap<>();
        for (int i = 0; i < times.length; i++) {
            points.put(times[i], values[i]);
        }
        for (int i = 1; i < times.length; i++) {
            refine(time -> run.value(output, time), points, times[i - 1], times[i], tolerance, 8);
        }
        return TimeSeries.of(
                points.keySet().stream().mapToDouble(t -> t).toArray(),
                points.values().stream().mapToDouble(v -> v).toArray());
    }

    private static void refine(
            DoubleUnaryOperator curve,
            Map<Double, Double> points,
            double start,
            double end,
            double tolerance,
            int depth) {
        double middle = (start + end) / 2;
        double value = curve.applyAsDouble(middle);
        double chord = (points.getOrDefault(start, value) + points.getOrDefault(end, value)) / 2;
        if (depth > 0 && points.size() < 10 * INTERVALS && Math.abs(value - chord) > tolerance) {
            points.put(middle, value);
            refine(curve, points, start, middle, tolerance, depth - 1);
            refine(curve, points, middle, end, tolerance, depth - 1);
        }
    }

    static List<Layer> of(String label, String group, Bands bands) {
        String prefix = label.isEmpty() ? "" : label + ", ";
        return List.of(
                Layer.of(Layer.Mark.LINE, prefix + "median", group, bands.median()),
                Layer.band(prefix + "middle 50% and 95%", group, bands.quantile(0.025), bands.quantile(0.975)),
                Layer.band("", group, bands.quantile(0.25), bands.quantile(0.75)));
    }

    static Layer whiskers(Estimates estimates) {
        double[] times = estimates.best().times();
        double[] low = estimates.low().values();
        double[] high = estimates.high().values();
        int points = 3 * times.length;
        return new Layer(
                Layer.Mark.WHISKER,
                "",
                "",
                IntStream.range(0, points).mapToDouble(i -> times[i / 3]).toArray(),
                IntStream.range(0, points)
                        .mapToDouble(i -> i % 3 == 0 ? low[i / 3] : i % 3 == 1 ? high[i / 3] : Double.NaN)
                        .toArray());
    }

    static Chart of(Fit fit, List<String> names) {
        boolean single = names.size() == 1;
        List<Layer> layers = new ArrayList<>();
        for (String name : names) {
            TimeSeries data = fit.observed(name);
            double[] times = data.times();
            double span = times[times.length - 1] - times[0];
            int steps = Math.max(200, Math.min(4 * times.length, 10 * INTERVALS));
            double[] fine = DoubleStream.concat(
                            Arrays.stream(times),
                            IntStream.range(1, steps).mapToDouble(i -> times[0] + span * i / steps))
                    .sorted()
                    .distinct()
                    .toArray();
            String prefix = single ? "" : Symbols.typeset(name) + ", ";
            layers.add(Layer.of(Layer.Mark.DOT, prefix + "data", single ? "" : name, data));
            layers.add(Layer.of(Layer.Mark.LINE, prefix + "fitted", name, fit.predict(name, fine)));
        }
        return new Chart("", TIME, single ? Symbols.typeset(names.get(0)) : "", layers);
    }

    /** Plots a profile likelihood, clipped at four times its threshold. */
    static Chart of(Profile profile) {
        double top = 4 * profile.threshold();
        List<Profile.Point> points = profile.points();
        List<Profile.Point> shown = new ArrayList<>();
        for (int i = 0; i < points.size(); i++) {
            Profile.Point here = points.get(i);
            Profile.Point before = points.get(Math.max(0, i - 1));
            if ((before.rise() > top) != (here.rise() > top)) {
                double fraction = (top - before.rise()) / (here.rise() - before.rise());
                shown.add(new Profile.Point(
                        Double.isFinite(fraction)
                                ? before.value() + fraction * (here.value() - before.value())
                                : here.value(),
                        top));
            }
            if (here.rise() <= top) {
                shown.add(here);
            } else if (!shown.isEmpty()) {
                shown.add(new Profile.Point(shown.get(shown.size() - 1).value(), Double.NaN));
            }
        }
        double low = profile.interval().low();
        double high = profile.interval().high();
        double ceiling = Double.POSITIVE_INFINITY;
        return new Chart(
                "",
                Symbols.typeset(profile.input()),
                "rise in −2 log L",
                List.of(
                        new Layer(
                                Layer.Mark.LINE,
                                "profile",
                                "profile",
                                shown.stream().mapToDouble(Profile.Point::value).toArray(),
                                shown.stream().mapToDouble(Profile.Point::rise).toArray()),
                        new Layer(
                                Layer.Mark.BAND,
                                "95% interval",
                                "profile",
                                new double[] {low, high, high, low},
                                new double[] {0, 0, ceiling, ceiling}),
                        Layer.level("threshold", profile.threshold())));
    }

    static Chart of(Projections projections, String yTitle, Function<Projection, TimeSeries> curve) {
        return new Chart(
                "",
                TIME,
                yTitle,
                projections.all().stream()
                        .map(projection -> Layer.of(
                                Layer.Mark.LINE,
                                projection.name(),
                                projection.equals(projections.baseline()) ? "" : projection.name(),
                                curve.apply(projection)))
                        .toList());
    }

    /** Returns a value for each whole year of a run, at that year's start. */
    static TimeSeries yearly(Projection projection, IntToDoubleFunction value) {
        Trajectory run = projection.trajectory();
        int first = (int) Math.ceil(run.from());
        int end = (int) Math.floor(run.until());
        if (end - first < 2) {
            throw new TbDynamicsException(
                    Reason.NOT_APPLICABLE, "a yearly plot needs a run of two whole years; plot an expression instead");
        }
        int stride = 1 + (end - first) / 2000;
        int[] years = IntStream.iterate(first, year -> year < end, year -> year + stride)
                .toArray();
        return TimeSeries.of(
                Arrays.stream(years).asDoubleStream().toArray(),
                Arrays.stream(years).mapToDouble(value).toArray());
    }

    static Chart of(Policy policy) {
        return new Chart(
                "",
                TIME,
                "control",
                policy.controls().stream()
                        .map(name -> Layer.of(Layer.Mark.LINE, Symbols.typeset(name), name, control(policy, name)))
                        .toList());
    }

    /** Draws a control through the middle of each interval, but as a step wherever it really jumps. */
    private static List<double[]> control(Policy policy, String name) {
        double[] times = policy.control(name).times();
        double[] values = policy.control(name).values();
        int intervals = times.length - 1;
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        boolean steps = intervals <= MAX_STEPS || policy.isBangBang(name);
        List<double[]> points = new ArrayList<>();
        points.add(new double[] {times[0], values[0]});
        for (int k = 0; k < intervals; k++) {
            if (k > 0 && (steps || Math.abs(values[k] - values[k - 1]) > JUMP * (range.getMax() - range.getMin()))) {
                points.add(new double[] {times[k], values[k - 1]});
                points.add(new double[] {times[k], values[k]});
            }
            if (!steps) {
                points.add(new double[] {(times[k] + times[k + 1]) / 2, values[k]});
            }
        }
        points.add(new double[] {times[intervals], values[intervals - 1]});
        return points;
    }
}
