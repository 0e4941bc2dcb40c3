package org.tbdynamics.io.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;

/** Filled contours of an outcome on a grid, by marching squares. A cell with a failed corner is blank. */
final class Contours {
    private static final int BANDS = 7;
    /** A band that the outcome enters by less than this fraction of its width is not drawn. */
    private static final double LEVEL_TOLERANCE = 1e-6;

    private final double[] xs;
    private final double[] ys;
    /** The number of the sample at each column and row. */
    private final int[][] samples;

    private Contours(Ensemble grid, String horizontal, String vertical) {
        double[] x = grid.input(horizontal);
        double[] y = grid.input(vertical);
        xs = Arrays.stream(x).sorted().distinct().toArray();
        ys = Arrays.stream(y).sorted().distinct().toArray();
        long places = IntStream.range(0, x.length)
                .mapToObj(k -> List.of(x[k], y[k]))
                .distinct()
                .count();
        if (xs.length < 2 || ys.length < 2 || places != x.length || places != (long) xs.length * ys.length) {
            throw new TbDynamicsException("contours need one sample at each point of a grid over '" + horizontal
                    + "' and '" + vertical + "': vary these two inputs alone, and call grid(levels)");
        }
        samples = new int[xs.length][ys.length];
        for (int k = 0; k < x.length; k++) {
            samples[Arrays.binarySearch(xs, x[k])][Arrays.binarySearch(ys, y[k])] = k;
        }
    }

    static Chart of(Ensemble grid, Outcome outcome, String horizontal, String vertical) {
        Contours contours = new Contours(grid, horizontal, vertical);
        double[] values = grid.values(outcome);
        List<Layer> layers = contours.bands(values);
        Outcome r0 = Outcome.r0();
        valuesIfRun(grid, r0)
                .ifPresent(found ->
                        layers.add(Layer.of(Layer.Mark.LINE, Branches.THRESHOLD, "", contours.line(found, 1))));
        long failed = Arrays.stream(values).filter(z -> !Double.isFinite(z)).count();
        return new Chart(
                (outcome.name().equals(r0.name()) ? Branches.R0 : outcome.name())
                        + (failed == 0 ? "" : " (blank: " + failed + " of " + values.length + " samples failed)"),
                Symbols.typeset(horizontal),
                Symbols.typeset(vertical),
                layers);
    }

    private static Optional<double[]> valuesIfRun(Ensemble grid, Outcome outcome) {
        try {
            return Optional.of(grid.values(outcome));
        } catch (TbDynamicsException notRun) {
            return Optional.empty();
        }
    }

    /** Returns the region above each round level, from the lowest up, so that each is painted over the last. */
    private List<Layer> bands(double[] values) {
        DoubleSummaryStatistics range =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        List<double[]> whole = region(values, Double.NEGATIVE_INFINITY);
        if (whole.isEmpty()) {
            throw Exceptions.notApplicable("no cell of the grid has the outcome at all four corners; see failures()");
        }
        AxisScale scale = AxisScale.linear(range.getMin(), range.getMax(), BANDS);
        double[] units = Arrays.stream(values).map(scale.toUnits()).toArray();
        int first = (int) Math.floor(scale.place(range.getMin()) + LEVEL_TOLERANCE);
        int end = Math.max(first + 1, (int) Math.ceil(scale.place(range.getMax()) - LEVEL_TOLERANCE));
        List<Layer> layers = new ArrayList<>();
        for (int level = first; level < end; level++) {
            layers.add(Layer.of(
                    Layer.Mark.SHADE,
                    scale.label().apply(level) + " to " + scale.label().apply(level + 1),
                    "",
                    level == first ? whole : region(units, level)));
        }
        // The axes span the grid even if its edge is blank.
        layers.add(
                new Layer(Layer.Mark.GUIDE, "", "", new double[] {xs[0], Double.NaN, xs[xs.length - 1]}, new double[] {
                    ys[0], Double.NaN, ys[ys.length - 1]
                }));
        return layers;
    }

    /**
     * Returns where the values reach a level as one polygon, since separate ones would show their seams. Its pieces are
     * joined by edges that are run both ways, and so enclose nothing.
     */
    private List<double[]> region(double[] values, double level) {
        List<double[]> polygon = new ArrayList<>();
        List<double[]> wayBack = new ArrayList<>();
        for (int row = 0; row + 1 < ys.length; row++) {
            int start = 0;
            for (int column = 0; column < xs.length; column++) {
                List<double[]> cell = column + 1 < xs.length ? cell(values, column, row) : List.of();
                if (cell.isEmpty() || cell.stream().anyMatch(corner -> corner[2] < level)) {
                    // The whole cells before this one make one rectangle.
                    if (column > start) {
                        join(polygon, wayBack, corners(values, start, column, row));
                    }
                    join(polygon, wayBack, above(cell, level, new ArrayList<>()));
                    start = column + 1;
                }
            }
        }
        for (int i = wayBack.size() - 1; i >= 0; i--) {
            polygon.add(wayBack.get(i));
        }
        return polygon;
    }

    private static void join(List<double[]> polygon, List<double[]> wayBack, List<double[]> piece) {
        if (!piece.isEmpty()) {
            polygon.addAll(piece);
            polygon.add(piece.get(0));
            wayBack.add(piece.get(0));
        }
    }

    private List<double[]> line(double[] values, double level) {
        List<double[]> segments = new ArrayList<>();
        for (int row = 0; row + 1 < ys.length; row++) {
            for (int column = 0; column + 1 < xs.length; column++) {
                List<double[]> cell = cell(values, column, row);
                List<double[]> crossings = new ArrayList<>();
                above(cell, level, crossings);
                // A segment runs from where the cell's edge falls below the level to where it next rises.
                int falling = !crossings.isEmpty() && cell.get(0)[2] < level ? 1 : 0;
                for (int k = falling; k < crossings.size(); k += 2) {
                    segments.add(crossings.get(k));
                    segments.add(crossings.get((k + 1) % crossings.size()));
                    segments.add(new double[] {Double.NaN, Double.NaN});
                }
            }
        }
        return segments;
    }

    /** Returns the part of a cell that reaches a level, and collects the points at which its edges cross it. */
    private static List<double[]> above(List<double[]> cell, double level, List<double[]> crossings) {
        List<double[]> part = new ArrayList<>();
        for (int k = 0; k < cell.size(); k++) {
            double[] here = cell.get(k);
            double[] next = cell.get((k + 1) % cell.size());
            if (here[2] >= level) {
                part.add(here);
            }
            if ((here[2] >= level) != (next[2] >= level)) {
                double fraction = (level - here[2]) / (next[2] - here[2]);
                double[] crossing = {here[0] + fraction * (next[0] - here[0]), here[1] + fraction * (next[1] - here[1])
                };
                part.add(crossing);
                crossings.add(crossing);
            }
        }
        return part;
    }

    /** Returns a cell's corners, or none if one of them has no value. */
    private List<double[]> cell(double[] values, int column, int row) {
        List<double[]> corners = corners(values, column, column + 1, row);
        return corners.stream().allMatch(corner -> Double.isFinite(corner[2])) ? corners : List.of();
    }

    private List<double[]> corners(double[] values, int left, int right, int row) {
        return List.of(
                node(values, left, row),
                node(values, right, row),
                node(values, right, row + 1),
                node(values, left, row + 1));
    }

    private double[] node(double[] values, int column, int row) {
        return new double[] {xs[column], ys[row], values[samples[column][row]]};
    }
}
