package org.tbdynamics.io.plot;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Profile;
import org.tbdynamics.control.Policy;
import org.tbdynamics.equilibrium.BifurcationDiagram;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.internal.calendar.Timeline;
import org.tbdynamics.internal.model.inputs.Timelines;
import org.tbdynamics.io.internal.SafeFile;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.scenario.Effect;
import org.tbdynamics.scenario.Projections;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Bands;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prcc;
import org.tbdynamics.uncertainty.SobolIndices;

/**
 * A chart of a result, as in {@code Plot.of(run, "I").points("WHO", data).write(Path.of("cases.svg"))}. Immutable:
 * each option returns a new plot.
 *
 * <p>The axis has dates if a series in the plot has a {@linkplain TimeSeries#period period}.
 *
 * <p>Colours are safe for colour-blind readers. No display is needed, but Java must find a font.
 */
public final class Plot {
    private final Chart chart;
    private final Frame frame;

    private Plot(Chart chart, Frame frame) {
        this.chart = chart;
        this.frame = frame;
    }

    private Plot(Chart chart) {
        this(chart, Frame.USUAL);
    }

    /** Returns a plot over time with nothing in it yet. */
    public static Plot empty() {
        return new Plot(new Chart("", Curves.TIME, "", List.of()));
    }

    /**
     * Plots compartments or expressions of a run. With none it takes every compartment, or the ten largest.
     *
     * @throws TbDynamicsException if an output is not a valid expression of the model
     */
    public static Plot of(Trajectory run, String... outputs) {
        return new Plot(Curves.of(run, List.of(outputs)));
    }

    /** Plots the median, and the middle 50% and 95% of the samples. */
    public static Plot of(Bands bands) {
        return empty().band("", bands);
    }

    /**
     * Plots the data and the fitted curve of some series, or else of all.
     *
     * @throws TbDynamicsException if the fit has no such series
     */
    public static Plot of(Fit fit, String... series) {
        List<String> names = series.length == 0 ? fit.series() : List.of(series);
        Plot plot = new Plot(Curves.of(fit, names));
        for (String name : names) {
            plot = plot.datedAs(fit.observed(name));
        }
        return plot;
    }

    /** Plots a profile likelihood, up to four times its threshold, with its interval. */
    public static Plot of(Profile profile) {
        return new Plot(Curves.of(profile));
    }

    /**
     * Plots a bar and a 95% interval for each input. This and the other bar charts show the 30 largest.
     *
     * @throws TbDynamicsException if a coefficient is not finite
     */
    public static Plot of(Prcc prcc) {
        return new Plot(Bars.of(prcc));
    }

    /**
     * Plots the total and the first-order index of each input, with their 95% intervals.
     *
     * @throws TbDynamicsException if an index is not finite
     */
    public static Plot of(SobolIndices indices) {
        return new Plot(Bars.of(indices));
    }

    /**
     * Plots a bar for each of the elasticities that {@link NextGeneration} or one of its strains gives.
     *
     * @throws TbDynamicsException if there are none, or one is not finite
     */
    public static Plot elasticities(Map<String, Double> elasticities) {
        return new Plot(Bars.of(elasticities, "elasticity of R₀"));
    }

    /**
     * Plots a row for each category, the first at the bottom, with a bar for each labelled set of values.
     *
     * @throws TbDynamicsException unless there are 1 to 30 categories, and each set has a finite value for each
     */
    public static Plot bars(List<String> categories, Map<String, double[]> sets) {
        return new Plot(Bars.of(categories, sets));
    }

    /**
     * Plots the infectious people at each equilibrium, with dashes where it is not stable.
     *
     * @throws TbDynamicsException if the model has no infectious compartment
     */
    public static Plot of(BifurcationDiagram diagram) {
        return new Plot(Branches.of(diagram));
    }

    /**
     * Plots a compartment or an expression at each equilibrium.
     *
     * @throws TbDynamicsException if the output is not a valid expression of the model
     */
    public static Plot of(BifurcationDiagram diagram, String output) {
        return new Plot(Branches.of(diagram, output, Symbols.typeset(output)));
    }

    /**
     * Plots the infectious people at each equilibrium against R0, in place of the diagram's parameter.
     *
     * @throws TbDynamicsException if there is no R0, or it does not only rise or only fall along the parameter
     */
    public static Plot againstR0(BifurcationDiagram diagram) {
        return new Plot(Branches.againstR0(diagram, Branches.of(diagram)));
    }

    /** Plots a compartment or an expression likewise, and throws as {@link #againstR0(BifurcationDiagram)} does. */
    public static Plot againstR0(BifurcationDiagram diagram, String output) {
        return new Plot(Branches.againstR0(diagram, of(diagram, output).chart));
    }

    /**
     * Plots one compartment or expression against another along each run, and marks the starts and some equilibria,
     * such as {@code Equilibria.of(model).all()} or none.
     *
     * @throws TbDynamicsException if there is no run, or the equilibria are in proportions and an output is not
     */
    public static Plot phasePortrait(
            String horizontal, String vertical, List<Trajectory> runs, List<Equilibrium> equilibria) {
        return new Plot(PhasePlane.of(horizontal, vertical, runs, equilibria));
    }

    /**
     * Plots filled contours of an outcome over two inputs, with the line R0 = 1 if {@link Outcome#r0()} was run too.
     *
     * @throws TbDynamicsException if the outcome was not run, or the samples are not a grid over just these inputs
     */
    public static Plot contours(String horizontal, String vertical, Ensemble grid, Outcome outcome) {
        return new Plot(Contours.of(grid, outcome, horizontal, vertical));
    }

    /** Plots each programme's money against the budget, and any that is unspent. */
    public static Plot of(Allocation.Curve curve) {
        return new Plot(Decisions.of(curve));
    }

    /**
     * Plots the cost-effectiveness plane of a comparison, or of a table of strategies' {@code projections()}: extra
     * cost against cases averted, both discounted as the comparison is, with the efficient frontier.
     *
     * @throws TbDynamicsException if the comparison has no costs
     */
    public static Plot costEffectiveness(Projections projections) {
        return costEffectiveness(projections, Effect.CASES);
    }

    /**
     * Plots the cost-effectiveness plane for any effect, such as DALYs.
     *
     * @throws TbDynamicsException if the comparison has no costs, or the effect lacks its flows or weights
     */
    public static Plot costEffectiveness(Projections projections, Effect effect) {
        return new Plot(Decisions.of(projections, effect));
    }

    /**
     * Plots each scenario's yearly cases per 100,000.
     *
     * @throws TbDynamicsException if the runs cover fewer than two whole years
     */
    public static Plot of(Projections projections) {
        return new Plot(
                Curves.of(projections, "cases per 100,000 a year", each -> Curves.yearly(each, each::incidence)));
    }

    /**
     * Plots each scenario's yearly infections, cases or deaths.
     *
     * @throws TbDynamicsException if the runs cover fewer than two whole years
     */
    public static Plot of(Projections projections, Count count) {
        return new Plot(Curves.of(
                projections, count + " a year", each -> Curves.yearly(each, year -> each.inYear(count, year))));
    }

    /**
     * Plots a compartment or an expression in each scenario.
     *
     * @throws TbDynamicsException if the output is not a valid expression of the model
     */
    public static Plot of(Projections projections, String output) {
        return new Plot(
                Curves.of(projections, Symbols.typeset(output), each -> Curves.series(each.trajectory(), output)));
    }

    /**
     * Plots the controls: as steps if they are bang-bang or have at most 30 intervals, and otherwise as curves. The
     * states are those of {@link Policy#trajectory}.
     */
    public static Plot of(Policy policy) {
        return new Plot(Curves.of(policy));
    }

    /**
     * Adds a curve. A line and a band with the same label share a colour; an empty label is not in the legend.
     *
     * @throws TbDynamicsException if this is a bar chart
     */
    public Plot line(String label, TimeSeries series) {
        return datedAs(series).plus(List.of(Layer.of(Layer.Mark.LINE, label, group(label), series)));
    }

    /**
     * Adds data as points.
     *
     * @throws TbDynamicsException if this is a bar chart
     */
    public Plot points(String label, TimeSeries data) {
        boolean first = chart.layers().stream().noneMatch(layer -> layer.mark() == Layer.Mark.DOT);
        return datedAs(data)
                .plus(List.of(
                        first
                                ? Layer.of(Layer.Mark.DOT, label, "", data)
                                : Layer.of(Layer.Mark.SQUARE, label, group(label), data)));
    }

    /**
     * Adds estimates as points, each with a bar between its bounds.
     *
     * @throws TbDynamicsException if this is a bar chart
     */
    public Plot points(String label, Estimates estimates) {
        return points(label, estimates.best()).plus(List.of(Curves.whiskers(estimates)));
    }

    /**
     * Shades the space between two series with the same times.
     *
     * @throws TbDynamicsException if the times differ, the low series exceeds the high one, or this is a bar chart
     */
    public Plot band(String label, TimeSeries low, TimeSeries high) {
        return datedAs(low).plus(List.of(Layer.band(label, group(label), low, high)));
    }

    /**
     * Adds a median, and the middle 50% and 95% of the samples.
     *
     * @throws TbDynamicsException if this is a bar chart
     */
    public Plot band(String label, Bands bands) {
        return datedAs(bands.median()).plus(Curves.of(label, group(label), bands));
    }

    /**
     * Adds a dotted horizontal line, such as a target.
     *
     * @throws TbDynamicsException if the value is not finite, or this is a bar chart
     */
    public Plot level(String label, double value) {
        return plus(List.of(Layer.level(label, finite(value))));
    }

    /**
     * Adds a dotted vertical line, such as the start of an intervention.
     *
     * @throws TbDynamicsException if the position is not finite, or this is a bar chart
     */
    public Plot mark(String label, double position) {
        return plus(List.of(Layer.upright(Layer.Mark.GUIDE, label, finite(position))));
    }

    /**
     * Lays another plot over this one, on the same axes and in colours of its own. The label goes before each of its
     * entries in the legend, or names its one curve.
     *
     * @throws TbDynamicsException if either is a bar chart, the other has contours, or their horizontal axes
     *     have different titles
     */
    public Plot with(String label, Plot other) {
        return along(other.frame.timeline()).plus(other.chart.over(chart, label));
    }

    /**
     * Sets the first curve's entry in the legend.
     *
     * @throws TbDynamicsException if this is a bar chart, or is empty
     */
    public Plot label(String label) {
        requireCurves("a curve's label");
        return showing(chart.labelled(Objects.requireNonNull(label)));
    }

    /** Sets the title. */
    public Plot title(String title) {
        return showing(new Chart(title, chart.xTitle(), chart.yTitle(), chart.layers(), chart.rows()));
    }

    /** Sets the titles of the axes. */
    public Plot axes(String horizontal, String vertical) {
        return showing(new Chart(chart.title(), horizontal, vertical, chart.layers(), chart.rows()));
    }

    /**
     * Makes the vertical axis logarithmic. If values that are not positive are left out, its title says so.
     *
     * @throws TbDynamicsException if this is a bar chart, or its vertical range reaches 0
     */
    public Plot logarithmic() {
        requireCurves("a logarithmic axis");
        return new Plot(chart, frame.inLogarithms());
    }

    /**
     * Sets the ends of the horizontal axis. What lies beyond them is cut off.
     *
     * @throws TbDynamicsException if the range is empty or not finite, or this is a bar chart
     */
    public Plot horizontalRange(double low, double high) {
        requireCurves("a range");
        return new Plot(chart, frame.within(new AxisRange(low, high), frame.up()));
    }

    /**
     * Sets the ends of the vertical axis. What lies beyond them is cut off.
     *
     * @throws TbDynamicsException as {@link #horizontalRange} does, or if a logarithmic axis would reach 0
     */
    public Plot verticalRange(double low, double high) {
        requireCurves("a range");
        return new Plot(chart, frame.within(frame.across(), new AxisRange(low, high)));
    }

    /**
     * Sets the size, which is otherwise 720 by 380. Bars and long legends take the height that they need.
     *
     * @throws TbDynamicsException if it is not between 280 by 180 and 4000 by 4000
     */
    public Plot size(int across, int down) {
        return new Plot(chart, frame.sized(across, down));
    }

    /**
     * Returns an SVG document, which may also stand inside HTML. Its words are text.
     *
     * @throws TbDynamicsException if there is nothing to show, a logarithmic axis has no positive value, or Java cannot
     *     draw, as without a font
     */
    public String toSvg() {
        return paint().toSvg(toString());
    }

    /**
     * Writes SVG or PNG, as the file's name ends. A PNG has two pixels for each unit of the size.
     *
     * @throws TbDynamicsException if the name has another ending, {@link #toSvg} would throw, or the file cannot be
     *     written
     */
    public void write(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (name.endsWith(".svg")) {
            String svg = toSvg();
            SafeFile.writeText(file, out -> out.write(svg));
        } else if (name.endsWith(".png")) {
            SafeFile.write(file, paint()::writePng);
        } else {
            throw new TbDynamicsException("a plot's file must end in .svg or .png, unlike " + file);
        }
    }

    /** Returns what the plot shows, in words. */
    @Override
    public String toString() {
        return frame.crop(chart).describe();
    }

    private Drawing paint() {
        try {
            return XChartPainter.paint(chart, frame);
        } catch (java.awt.AWTError | InternalError | LinkageError e) {
            throw new TbDynamicsException(
                    Reason.NOT_APPLICABLE,
                    "Java cannot draw here (" + e + "); install fontconfig and a font, and without a display run with"
                            + " -Djava.awt.headless=true",
                    e);
        }
    }

    private Plot datedAs(TimeSeries series) {
        return along(Timelines.of(series).orElse(null));
    }

    private Plot along(@Nullable Timeline other) {
        Timeline timeline = frame.timeline();
        if (timeline != null && other != null && !Objects.equals(timeline.origin(), other.origin())) {
            throw new TbDynamicsException(
                    "the dated series of a plot must all be in years, or all in days since one date");
        }
        return timeline == null ? new Plot(chart, frame.dated(other)) : this;
    }

    private String group(String label) {
        return label.isEmpty() ? "layer " + chart.layers().size() : label;
    }

    private Plot plus(List<Layer> more) {
        requireCurves("curves or points");
        return showing(chart.plus(more));
    }

    private void requireCurves(String what) {
        if (!chart.rows().isEmpty()) {
            throw new TbDynamicsException("a bar chart cannot take " + what);
        }
    }

    private Plot showing(Chart other) {
        return new Plot(other, frame);
    }

    private static double finite(double value) {
        if (!Double.isFinite(value)) {
            throw new TbDynamicsException("a level or a mark must be finite, not " + value);
        }
        return value;
    }
}
