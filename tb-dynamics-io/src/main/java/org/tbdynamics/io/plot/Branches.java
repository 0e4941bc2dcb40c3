package org.tbdynamics.io.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Bifurcation;
import org.tbdynamics.equilibrium.BifurcationDiagram;
import org.tbdynamics.equilibrium.Branch;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.equilibrium.Stability;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.Roles;
import org.tbdynamics.io.internal.Symbols;

/** The chart of a bifurcation diagram: a colour for each kind of equilibrium, and dashes where it is not stable. */
final class Branches {
    private Branches() {}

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
                        : infectious.stream().map(Symbols::of).collect(Collectors.joining(" + ")));
    }

    static Chart of(BifurcationDiagram diagram, String output, String name) {
        boolean inProportions = first(diagram).points().get(0).isInProportions();
        List<Layer> layers = new ArrayList<>();
        diagram.branches().forEach(branch -> layers.addAll(stretches(branch, output)));
        mark(layers, Layer.Mark.DOT, "branch point", diagram.branchPoints(), output);
        mark(layers, Layer.Mark.DIAMOND, "fold", diagram.folds(), output);
        mark(layers, Layer.Mark.TRIANGLE, "Hopf point", diagram.hopfPoints(), output);
        return new Chart(
                inProportions ? growth(diagram) : "",
                Symbols.of(diagram.parameter()),
                name + " at equilibrium" + (inProportions ? ", in proportions" : ""),
                layers);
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
