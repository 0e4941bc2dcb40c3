package org.tbdynamics.io.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Bifurcation;
import org.tbdynamics.equilibrium.BifurcationDiagram;
import org.tbdynamics.equilibrium.Branch;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.equilibrium.Stability;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.Roles;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.reproduction.NextGeneration;

/** The chart of a bifurcation diagram: a colour for each kind of equilibrium, and dashes where it is not stable. */
final class Branches {
    static final String R0 = "R₀";
    static final String THRESHOLD = R0 + " = 1";

    /** At a branch point, an output below this fraction of its largest is the rounding error of a zero. */
    private static final double ZERO_TOLERANCE = 1e-9;
    /** Values of R0 that differ by less than this fraction are equal. */
    private static final double R0_TOLERANCE = 1e-8;
    /** Over more than this fraction of the parameter's range R0 must change, unlike where another strain leads. */
    private static final double NEAR = 1e-3;

    private Branches() {}

    /** Moves each point of a diagram's chart from its value of the parameter to R0 there. */
    static Chart againstR0(BifurcationDiagram diagram, Chart chart) {
        NavigableMap<Double, Double> r0 = new TreeMap<>();
        Stream.concat(
                        diagram.branches().stream().flatMap(branch -> branch.points().stream()),
                        Stream.of(diagram.branchPoints(), diagram.folds(), diagram.hopfPoints())
                                .<Bifurcation>flatMap(List::stream)
                                .map(Bifurcation::equilibrium))
                .forEach(point -> r0.computeIfAbsent(
                        point.value(diagram.parameter()),
                        any -> NextGeneration.of(point.state().model()).r0()));
        requireMonotone(List.copyOf(r0.keySet()), List.copyOf(r0.values()), diagram.parameter());
        List<Layer> layers = new ArrayList<>();
        for (Layer layer : chart.layers()) {
            double[] x = Arrays.stream(layer.x())
                    .map(value -> Objects.requireNonNull(r0.get(value)))
                    .toArray();
            layers.add(new Layer(layer.mark(), layer.label(), layer.group(), x, layer.y()));
        }
        if (Collections.min(r0.values()) <= 1 && Collections.max(r0.values()) >= 1) {
            layers.add(Layer.upright(Layer.Mark.GUIDE, THRESHOLD, 1));
        }
        return new Chart(chart.title(), R0, chart.yTitle(), layers);
    }

    /** Otherwise the equilibria at different values of the parameter would seem to coexist. */
    private static void requireMonotone(List<Double> values, List<Double> r0, String parameter) {
        double noise = R0_TOLERANCE * Collections.max(r0);
        double change = r0.get(r0.size() - 1) - r0.get(0);
        double near = NEAR * (values.get(values.size() - 1) - values.get(0));
        boolean monotone = Math.abs(change) > noise;
        for (int i = 1; i < r0.size(); i++) {
            double gain = Math.signum(change) * (r0.get(i) - r0.get(i - 1));
            monotone &= values.get(i) - values.get(i - 1) < near ? gain >= -noise : gain > R0_TOLERANCE * r0.get(i);
        }
        if (!monotone) {
            throw Exceptions.notApplicable("R0 stays level or turns back along '" + parameter
                    + "', so it cannot be the axis; plot the diagram against the parameter");
        }
    }

    /** Shows the infectious people, those in the compartments that infections depend on. */
    static Chart of(BifurcationDiagram diagram) {
        List<String> infectious =
                Roles.of(first(diagram).points().get(0).state().model()).infectious();
        if (infectious.isEmpty()) {
            throw new TbDynamicsException("the model has no infectious compartment, so name what to plot");
        }
        return of(
                diagram,
                String.join(" + ", infectious),
                infectious.size() > 3
                        ? "all infectious"
                        : infectious.stream().map(Symbols::typeset).collect(Collectors.joining(" + ")));
    }

    static Chart of(BifurcationDiagram diagram, String output, String name) {
        boolean inProportions = first(diagram).points().get(0).isInProportions();
        List<Layer> layers = new ArrayList<>();
        double noise = ZERO_TOLERANCE
                * diagram.branches().stream()
                        .flatMapToDouble(branch -> Arrays.stream(branch.values(output)))
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(0);
        diagram.branches().forEach(branch -> layers.addAll(stretches(branch, output)));
        mark(layers, Layer.Mark.DOT, "branch point", diagram.branchPoints(), output);
        layers.replaceAll(layer -> zeroAtBranchPoints(layer, diagram, noise));
        mark(layers, Layer.Mark.DIAMOND, "fold", diagram.folds(), output);
        mark(layers, Layer.Mark.TRIANGLE, "Hopf point", diagram.hopfPoints(), output);
        return new Chart(
                inProportions ? growth(diagram) : "",
                Symbols.typeset(diagram.parameter()),
                name + " at equilibrium" + (inProportions ? ", in proportions" : ""),
                layers);
    }

    /** Rounding error where a branch leaves zero would stretch a logarithmic axis over many empty decades. */
    private static Layer zeroAtBranchPoints(Layer layer, BifurcationDiagram diagram, double noise) {
        double[] y = layer.y().clone();
        for (Bifurcation point : diagram.branchPoints()) {
            Arrays.setAll(y, i -> layer.x()[i] == point.parameter() && Math.abs(y[i]) < noise ? 0 : y[i]);
        }
        return new Layer(layer.mark(), layer.label(), layer.group(), layer.x(), y);
    }

    private static String growth(BifurcationDiagram diagram) {
        DoubleSummaryStatistics rates = diagram.branches().stream()
                .flatMap(branch -> branch.points().stream())
                .mapToDouble(Equilibrium::growthRate)
                .summaryStatistics();
        String least = Numbers.brief(rates.getMin());
        String greatest = Numbers.brief(rates.getMax());
        return "Population growth rate " + (least.equals(greatest) ? least : "from " + least + " to " + greatest);
    }

    private static Branch first(BifurcationDiagram diagram) {
        return diagram.branches().stream()
                .findFirst()
                .orElseThrow(() -> new TbDynamicsException("the diagram has no equilibrium to plot"));
    }

    private static List<Layer> stretches(Branch branch, String output) {
        double[] x = branch.parameters();
        double[] y = branch.values(output);
        List<Layer> layers = new ArrayList<>();
        String kind = branch.points().stream().allMatch(Equilibrium::isClassified)
                ? branch.kind().toString()
                : "unclassified";
        int start = 0;
        for (int end = 1; end < x.length; end++) {
            Stability stability = between(branch, end);
            if (end == x.length - 1 || between(branch, end + 1) != stability) {
                layers.add(new Layer(
                        stability == Stability.STABLE ? Layer.Mark.LINE : Layer.Mark.DASHED,
                        kind + ", " + stability,
                        kind,
                        Arrays.copyOfRange(x, start, end + 1),
                        Arrays.copyOfRange(y, start, end + 1)));
                start = end;
            }
        }
        return layers;
    }

    /** Returns the stability just before a point. A bifurcation is itself marginal, so its neighbour decides. */
    private static Stability between(Branch branch, int end) {
        Stability before = branch.points().get(end - 1).stability();
        Stability after = branch.points().get(end).stability();
        return before == Stability.MARGINAL || after == Stability.UNSTABLE ? after : before;
    }

    private static void mark(
            List<Layer> layers, Layer.Mark mark, String label, List<? extends Bifurcation> points, String output) {
        if (!points.isEmpty()) {
            layers.add(new Layer(
                    mark,
                    label,
                    "",
                    points.stream().mapToDouble(Bifurcation::parameter).toArray(),
                    points.stream()
                            .mapToDouble(point -> point.equilibrium().value(output))
                            .toArray()));
        }
    }
}
