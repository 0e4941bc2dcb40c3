package org.tbdynamics.io.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.uncertainty.Interval;
import org.tbdynamics.uncertainty.Prcc;
import org.tbdynamics.uncertainty.SobolIndices;

/** Charts with a row for each category, or for each input with the most influential at the top. */
final class Bars {
    private static final int MAX_ROWS = 30;

    private final List<String> rows;
    private final int inputs;
    private final List<Layer> layers = new ArrayList<>();

    private Bars(List<String> rows) {
        this.rows = List.copyOf(rows);
        this.inputs = rows.size();
    }

    private Bars(Collection<String> names, ToDoubleFunction<String> value) {
        for (String name : names) {
            if (!Double.isFinite(value.applyAsDouble(name))) {
                throw new TbDynamicsException(
                        "the bar of '" + Names.shorten(name) + "' would be " + value.applyAsDouble(name));
            }
        }
        if (names.isEmpty()) {
            throw new TbDynamicsException("there is no value to draw a bar for");
        }
        this.inputs = names.size();
        this.rows = names.stream()
                .sorted(Comparator.comparingDouble(name -> -Math.abs(value.applyAsDouble(name))))
                .limit(MAX_ROWS)
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.reverse(rows);
    }

    static Chart of(Map<String, Double> values, String title) {
        return signed(values.keySet(), name -> values.getOrDefault(name, Double.NaN))
                .chart(title);
    }

    static Chart of(List<String> categories, Map<String, double[]> sets) {
        if (categories.isEmpty() || categories.size() > MAX_ROWS || sets.isEmpty()) {
            throw new TbDynamicsException("bars need 1 to " + MAX_ROWS + " categories and a set of values; there are "
                    + categories.size() + " and " + sets.size());
        }
        Bars bars = new Bars(categories);
        double half = 0.4 / sets.size();
        double offset = 0.4 - half;
        for (Map.Entry<String, double[]> set : sets.entrySet()) {
            double[] values = set.getValue();
            if (values.length != categories.size() || !Arrays.stream(values).allMatch(Double::isFinite)) {
                throw new TbDynamicsException("the bars '" + Names.shorten(set.getKey())
                        + "' need a finite value for each of the " + categories.size() + " categories");
            }
            for (int row = 0; row < values.length; row++) {
                bars.bar(set.getKey(), "bars " + set.getKey(), values[row], row + offset, half);
            }
            offset -= 2 * half;
        }
        bars.layers.add(Layer.upright(Layer.Mark.WHISKER, "", 0));
        return new Chart("", "", "", bars.layers, bars.rows);
    }

    static Chart of(Prcc prcc) {
        Bars bars = signed(prcc.inputs(), prcc::coefficient);
        bars.whiskers(prcc::interval, 0);
        // Not drawn: it keeps the axis from -1 to 1.
        bars.layers.add(
                new Layer(Layer.Mark.WHISKER, "", "", new double[] {-1, 1}, new double[] {Double.NaN, Double.NaN}));
        return bars.chart("PRCC with " + Symbols.typeset(prcc.outcome()) + ", and its 95% interval");
    }

    static Chart of(SobolIndices indices) {
        Bars bars = new Bars(indices.inputs(), indices::total);
        for (int row = 0; row < bars.rows.size(); row++) {
            bars.bar("total", "total", indices.total(bars.rows.get(row)), row + 0.2, 0.2);
            bars.bar("first order", "first", indices.firstOrder(bars.rows.get(row)), row - 0.2, 0.2);
        }
        bars.whiskers(indices::totalInterval, 0.2);
        bars.whiskers(indices::firstOrderInterval, -0.2);
        return bars.chart("share of the variance of " + Symbols.typeset(indices.outcome()));
    }

    private static Bars signed(Collection<String> names, ToDoubleFunction<String> value) {
        Bars bars = new Bars(names, value);
        // Empty bars come first, so that each sign has the same colour in every chart.
        bars.bar("", "positive", 0, 0, 0);
        bars.bar("", "negative", 0, 0, 0);
        for (int row = 0; row < bars.rows.size(); row++) {
            double length = value.applyAsDouble(bars.rows.get(row));
            bars.bar("", length < 0 ? "negative" : "positive", length, row, 0.34);
        }
        return bars;
    }

    private void bar(String label, String group, double length, double middle, double half) {
        layers.add(new Layer(Layer.Mark.BAR, label, group, new double[] {0, length, length, 0}, new double[] {
            middle - half, middle - half, middle + half, middle + half
        }));
    }

    private void whiskers(Function<String, Interval> intervals, double offset) {
        for (int row = 0; row < rows.size(); row++) {
            Interval interval = intervals.apply(rows.get(row));
            layers.add(
                    new Layer(Layer.Mark.WHISKER, "", "", new double[] {interval.low(), interval.high()}, new double[] {
                        row + offset, row + offset
                    }));
        }
    }

    private Chart chart(String xTitle) {
        layers.add(Layer.upright(Layer.Mark.WHISKER, "", 0));
        return new Chart(
                inputs > rows.size() ? "The " + rows.size() + " largest of " + inputs : "",
                xTitle,
                "",
                layers,
                rows.stream().map(Symbols::typeset).toList());
    }
}
