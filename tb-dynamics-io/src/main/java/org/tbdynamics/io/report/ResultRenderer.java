package org.tbdynamics.io.report;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Profile;
import org.tbdynamics.control.OptimalityConditions;
import org.tbdynamics.control.Policy;
import org.tbdynamics.control.StrategyTable;
import org.tbdynamics.equilibrium.BifurcationDiagram;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.EquilibriumFormula;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.io.diagram.FlowDiagram;
import org.tbdynamics.io.internal.Roles;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.scenario.Decision;
import org.tbdynamics.scenario.Projections;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.uncertainty.Bands;
import org.tbdynamics.uncertainty.Failures;
import org.tbdynamics.uncertainty.Prcc;
import org.tbdynamics.uncertainty.SobolIndices;

/** Renders each type of result as HTML. */
final class ResultRenderer {
    private static final int MAX_PANELS = 12;

    private ResultRenderer() {}

    static String of(Object result, String caption) {
        if (result instanceof Plot plot) {
            return Html.figure(plot.toSvg(), caption);
        } else if (result instanceof List<?> list) {
            return list.stream().allMatch(Plot.class::isInstance)
                    ? panels(list.stream().map(Plot.class::cast).toList(), caption)
                    : heading(caption) + Html.join(list, each -> of(each, ""));
        } else if (result instanceof FlowDiagram diagram) {
            return ModelParts.diagram(diagram, caption);
        } else if (result instanceof Trajectory run) {
            return trajectory(run, caption);
        } else if (result instanceof BifurcationDiagram diagram) {
            return StabilityParts.bifurcations(diagram, UnaryOperator.identity(), caption);
        } else if (result instanceof Bands bands) {
            return of(Plot.of(bands), caption) + values(bands.table()) + failures(bands.failures());
        } else if (result instanceof Prcc prcc) {
            return of(Plot.of(prcc), caption) + values(prcc.table()) + failures(prcc.failures());
        } else if (result instanceof SobolIndices indices) {
            return of(Plot.of(indices), caption) + values(indices.table());
        } else if (result instanceof Profile profile) {
            return of(Plot.of(profile), caption) + Html.paragraph(profile.toString());
        } else if (result instanceof Fit fit) {
            return panels(
                            fit.series().stream()
                                    .map(series -> Plot.of(fit, series))
                                    .toList(),
                            caption)
                    + Html.table(fit.table())
                    + Html.warnings(fit.warnings());
        } else if (result instanceof Projections projections) {
            return Html.attempt("plot of the cases", () -> of(Plot.of(projections), caption))
                    + DecisionParts.projections(projections);
        } else if (result instanceof Policy policy) {
            return of(Plot.of(policy), caption)
                    + Html.element("p", "", "The objective is " + Html.number(policy.objective()) + ".");
        }
        return heading(caption) + withoutPicture(result);
    }

    private static String withoutPicture(Object result) {
        if (result instanceof ResultTable table) {
            return Html.table(table);
        } else if (result instanceof NextGeneration generation) {
            return ThresholdParts.r0(generation);
        } else if (result instanceof Equilibria equilibria) {
            return StabilityParts.equilibria(equilibria);
        } else if (result instanceof EquilibriumFormula formula) {
            return LatexPassage.toHtml(formula.toLatex());
        } else if (result instanceof GlobalStability stability) {
            return StabilityParts.global(stability);
        } else if (result instanceof Finding finding) {
            return StabilityParts.finding(finding);
        } else if (result instanceof OptimalityConditions conditions) {
            return ControlParts.conditions(conditions);
        } else if (result instanceof StrategyTable strategies) {
            return DecisionParts.strategies(strategies);
        } else if (result instanceof Decision decision) {
            return DecisionParts.decision(decision);
        } else if (result instanceof Allocation.Result allocation) {
            return DecisionParts.allocation(allocation);
        } else if (result instanceof Allocation.Curve curve) {
            return DecisionParts.curve(curve);
        } else if (result instanceof Model model) {
            return ModelParts.equations(model);
        } else if (result instanceof Expression formula) {
            return Html.element("div", "scroll", Html.math(formula));
        }
        return Html.text("pre", "", result.toString());
    }

    /** Gives each compartment its own axis, since their sizes differ by orders of magnitude. */
    static String trajectory(Trajectory run, String caption) {
        List<String> names = run.model().compartments();
        if (names.size() <= MAX_PANELS) {
            return each(run, names, caption);
        }
        List<String> undivided =
                names.stream().map(run.model()::unstratified).distinct().toList();
        if (undivided.size() <= MAX_PANELS) {
            return each(run, undivided, caption)
                    + Html.why("Each plot is a total over the strata; a page gives each compartment its own for up to "
                            + MAX_PANELS + ".");
        }
        Roles roles = Roles.of(run.model());
        Set<String> infected = new HashSet<>(roles.infected());
        List<String> people = names.stream()
                .filter(name -> !run.model().reservoirs().contains(name))
                .toList();
        Map<String, List<String>> groups = new LinkedHashMap<>();
        if (!roles.infectious().isEmpty()) {
            groups.put(
                    "uninfected",
                    people.stream().filter(name -> !infected.contains(name)).toList());
            groups.put("infected", people.stream().filter(infected::contains).toList());
            groups.put("infectious", roles.infectious());
            groups.values().removeIf(List::isEmpty);
        }
        List<Plot> totals = groups.entrySet().stream()
                .map(group -> Plot.of(run, String.join(" + ", group.getValue()))
                        .title("all " + group.getKey())
                        .axes("time", ""))
                .toList();
        return (totals.isEmpty() ? "" : panels(totals, ""))
                + of(Plot.of(run).size(860, 380), caption)
                + Html.why("Only totals and the largest of the " + names.size()
                        + " compartments are shown; a page gives each its own plot for up to " + MAX_PANELS + ".");
    }

    private static String each(Trajectory run, List<String> names, String caption) {
        return panels(
                names.stream()
                        .map(name ->
                                Plot.of(run, name).title(Symbols.typeset(name)).axes("time", ""))
                        .toList(),
                caption);
    }

    private static String panels(List<Plot> plots, String caption) {
        if (plots.size() == 1) {
            return of(plots.get(0), caption);
        }
        boolean pairs = plots.size() == 2 || plots.size() == 4;
        return Html.figure(
                Html.element(
                        "div",
                        pairs ? "panels pairs" : "panels",
                        Html.join(
                                plots,
                                plot -> plot.size(pairs ? 470 : 315, pairs ? 310 : 260)
                                        .toSvg())),
                caption);
    }

    private static String values(ResultTable table) {
        return Html.details("The values", Html.table(table));
    }

    private static String failures(Failures failures) {
        return failures.count() == 0 ? "" : Html.warnings(List.of(failures.toString()));
    }

    private static String heading(String caption) {
        return caption.isEmpty() ? "" : Html.text("h3", "", caption);
    }
}
