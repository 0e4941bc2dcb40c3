package org.tbdynamics.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.control.Policy;
import org.tbdynamics.control.StrategyTable;
import org.tbdynamics.io.diagram.FlowDiagram;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.io.report.HtmlReport;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.models.Claim;
import org.tbdynamics.models.Interventions;
import org.tbdynamics.models.Models;
import org.tbdynamics.models.PrebuiltModel;
import org.tbdynamics.models.Studies;
import org.tbdynamics.scenario.Projections;
import org.tbdynamics.simulation.Simulation;

/** The page of {@code papers --html}: each paper's claims, and its kinds of figure drawn from its equations. */
final class PapersPage {
    private PapersPage() {}

    static HtmlReport report() {
        HtmlReport report = HtmlReport.titled("Published tuberculosis models, recomputed")
                .subtitle("Each paper's claims beside what its own equations give, and its figures redrawn from"
                        + " those equations. A claim that rests on an inferred or assumed input is underdetermined,"
                        + " whether or not the figures agree.");
        for (PrebuiltModel paper : Models.all()) {
            if (paper.claims().isEmpty()) {
                continue;
            }
            report = claims(
                    report.section(paper.id()).text(paper.citation()).add("", FlowDiagram.of(paper.model())), paper);
            report = switch (paper.id()) {
                case "age-environment" -> ageEnvironment(report, paper);
                case "standard-seir" -> standardSeir(report, paper);
                case "migration-sveir" -> migration(report, paper);
                case "drug-resistant" -> drugResistant(report, paper);
                case "vaccination" -> vaccination(report, paper);
                default -> report;
            };
        }
        return report;
    }

    private static HtmlReport claims(HtmlReport report, PrebuiltModel paper) {
        List<String> notes = PapersCommand.notes(paper);
        HtmlReport more = report.add(
                "Claims",
                new ResultTable(
                        List.of("Scenario", "Claim", "Published", "Computed", "Verdict", "Note"),
                        paper.claims().stream()
                                .map(claim -> {
                                    Claim.Result result = claim.check();
                                    return List.<Object>of(
                                            claim.scenario(),
                                            claim.subject(),
                                            claim.published(),
                                            result.computed(),
                                            PapersCommand.verdict(claim, result),
                                            PapersCommand.marks(claim, notes));
                                })
                                .toList()));
        for (int i = 0; i < notes.size(); i++) {
            more = more.note("[" + (i + 1) + "] " + notes.get(i));
        }
        return more;
    }

    private static HtmlReport ageEnvironment(HtmlReport report, PrebuiltModel paper) {
        StrategyTable strategies = Interventions.strategies().run();
        Map<Interventions.Strategy, Policy> policies = new EnumMap<>(Interventions.Strategy.class);
        Map.of(
                        Interventions.Strategy.NONE, "baseline",
                        Interventions.Strategy.VACCINATION, "u1",
                        Interventions.Strategy.DOTS, "u2",
                        Interventions.Strategy.BOTH, "u1 + u2")
                .forEach((strategy, name) ->
                        policies.put(strategy, strategies.policy(name).orElseThrow()));
        List<Plot> states = new ArrayList<>();
        for (String compartment : List.of("S2", "E", "I", "W")) {
            Plot plot = Plot.empty().axes("time", Symbols.typeset(compartment));
            for (Map.Entry<Interventions.Strategy, Policy> each : policies.entrySet()) {
                plot = plot.with(
                        each.getKey().toString(), Plot.of(each.getValue().trajectory(), compartment));
            }
            states.add(plot);
        }
        return report.add(
                        "After Figure 2: solutions approach the disease-free or the endemic point.",
                        runs(paper, 80, "extinction", "endemic"))
                .add(
                        "After Figure 3: how R₀ depends on each parameter, within an assumed 20%.",
                        Studies.correlations(paper.id()).get(0))
                .add("After Figure 4: the states under each strategy of control, with assumed weights.", states)
                .add(
                        "After Figure 5: the optimal vaccination u₁ and treatment u₂.",
                        policies.entrySet().stream()
                                .skip(1)
                                .map(each -> Plot.of(each.getValue())
                                        .title(each.getKey().toString()))
                                .toList())
                .add("The strategies' cost-effectiveness, with assumed costs.", strategies);
    }

    private static HtmlReport standardSeir(HtmlReport report, PrebuiltModel paper) {
        return report.add(
                "After Figures 1 and 2: solutions for R₀ below and above 1.", runs(paper, 1, "extinction", "endemic"));
    }

    private static HtmlReport migration(HtmlReport report, PrebuiltModel paper) {
        return report.add(
                        "After Figure 1: solutions without and with infected migrants.",
                        runs(paper, 30, "extinction", "migration"))
                .add(
                        "After Figure 2: how R₀ depends on each parameter, within an assumed 20%.",
                        Studies.correlations(paper.id()).get(0))
                .add(
                        "After Figure 3: the infectious for a saturation of 0.2, the baseline, and above.",
                        Plot.of(Interventions.migration().run(), "I"))
                .add("After Figure 4: the fit to China's reported patients, from assumed inputs.", fit(paper));
    }

    private static HtmlReport drugResistant(HtmlReport report, PrebuiltModel paper) {
        Projections packages = Interventions.drugResistant().run();
        return report.add(
                        "After Figure 2: the fit to WHO's estimates for China, split 7 to 3 between the strains.",
                        fit(paper))
                .add(
                        "After Figures 3 and 4: how each strain's R₀ without relapse depends on each "
                                + "parameter, within an assumed 20%.",
                        Studies.correlations(paper.id()).stream().map(Plot::of).toList())
                .add(
                        "After Figures 5 and 6: resistant disease under the two packages, assumed to start in 2025.",
                        List.of(
                                Plot.of(packages, "Ir").axes("year", "resistant cases, Ir"),
                                Plot.of(packages).axes("year", "new resistant cases per 100,000")));
    }

    private static HtmlReport vaccination(HtmlReport report, PrebuiltModel paper) {
        return report.add(
                        "After Figure 1: the approach to the endemic point.",
                        Simulation.of(paper.model()).until(500).run())
                .add(
                        "After Figure 2: the effect of vaccination on the infectious.",
                        Plot.of(Interventions.vaccination().run(), "I").size(860, 380));
    }

    private static List<Plot> runs(PrebuiltModel paper, double until, String... scenarios) {
        return Arrays.stream(scenarios)
                .map(scenario -> Plot.of(Simulation.of(paper.scenario(scenario))
                                .until(until)
                                .run())
                        .title(scenario))
                .toList();
    }

    private static List<Plot> fit(PrebuiltModel paper) {
        Fit fit = Studies.calibration(paper.id()).orElseThrow().run();
        return fit.series().stream()
                .map(series -> Plot.of(fit, series)
                        .axes("year", series)
                        .title(String.format(Locale.ROOT, "R² = %.3f", fit.rSquared(series))))
                .toList();
    }
}
