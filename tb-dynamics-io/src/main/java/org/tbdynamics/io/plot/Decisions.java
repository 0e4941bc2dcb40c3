package org.tbdynamics.io.plot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.scenario.Effect;
import org.tbdynamics.scenario.Projection;
import org.tbdynamics.scenario.Projections;
import org.tbdynamics.scenario.Standing;

/** Charts of what money buys. */
final class Decisions {
    /** Less than this fraction of a budget is left by rounding, and is not money unspent. */
    private static final double UNSPENT_TOLERANCE = 1e-6;

    private static final List<Layer.Mark> SHAPES =
            List.of(Layer.Mark.DOT, Layer.Mark.SQUARE, Layer.Mark.DIAMOND, Layer.Mark.TRIANGLE);

    private Decisions() {}

    /** Draws each programme's money against the budget, with a dot at each budget that was solved. */
    static Chart of(Allocation.Curve curve) {
        List<Allocation.Result> results = curve.results().stream()
                .sorted(Comparator.comparingDouble(Allocation.Result::budget))
                .toList();
        List<Layer> layers = new ArrayList<>();
        for (String programme : results.get(0).values().keySet()) {
            List<double[]> points =
                    Lists.map(results, result -> new double[] {result.budget(), result.value(programme)});
            layers.addAll(dotted(Layer.Mark.LINE, Symbols.typeset(programme), programme, points));
        }
        if (results.stream().anyMatch(result -> result.unspent() > UNSPENT_TOLERANCE * result.budget())) {
            List<double[]> points = Lists.map(results, result -> new double[] {result.budget(), result.unspent()});
            layers.addAll(dotted(Layer.Mark.DASHED, "unspent", "", points));
        }
        return new Chart("", "budget", "spending", layers);
    }

    private static List<Layer> dotted(Layer.Mark line, String label, String group, List<double[]> points) {
        return List.of(Layer.of(line, label, group, points), Layer.of(Layer.Mark.DOT, label, group, points));
    }

    /** A strategy that is named after its controls, as {@code u1 + u2} is, has their symbols. */
    private static String typeset(String name, Model model) {
        List<String> parts = List.of(name.split(" \\+ ", -1));
        return Lists.map(model.parameters(), Parameter::name).containsAll(parts)
                ? String.join(" + ", Lists.map(parts, Symbols::typeset))
                : name;
    }

    /** Draws the cost-effectiveness plane, with the baseline at the origin. */
    static Chart of(Projections projections, Effect effect) {
        ResultTable standings = projections.costEffectiveness(effect);
        double baseline = projections.baseline().cost();
        List<Layer> layers = new ArrayList<>();
        List<double[]> frontier = new ArrayList<>();
        for (List<Object> row : standings.rows()) {
            String name = row.get(standings.columns().indexOf("scenario")).toString();
            Projection projection = projections.get(name);
            double[] point = {projection.discountedAverted(effect), projection.cost() - baseline};
            layers.add(Layer.of(
                    SHAPES.get(layers.size() % SHAPES.size()),
                    typeset(name, projections.baseline().trajectory().model()),
                    name.equals(projections.baseline().name()) ? "" : name,
                    List.of(point)));
            if (row.get(standings.columns().indexOf("status")).equals(Standing.Status.EFFICIENT.toString())) {
                frontier.add(point);
            }
        }
        layers.add(Layer.of(Layer.Mark.WHISKER, "efficient frontier", "", frontier));
        return new Chart("", effect + " averted", "cost beyond the baseline's", layers);
    }
}
