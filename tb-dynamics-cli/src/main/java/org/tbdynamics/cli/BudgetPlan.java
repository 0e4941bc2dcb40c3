package org.tbdynamics.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.Execution;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.models.ProgrammeByAge;
import org.tbdynamics.models.ProgrammeByAge.Intervention;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.scenario.Projection;
import org.tbdynamics.scenario.Projections;
import org.tbdynamics.scenario.Scenario;

/**
 * What each of a country's interventions does alone, and their best mix for a yearly budget, at the best fit.
 *
 * @param scenarios the best mix, if it spends anything, and then all the interventions in full
 */
record BudgetPlan(
        double budget, ResultTable alone, ResultTable mix, Allocation.Result allocation, List<Scenario> scenarios) {

    static BudgetPlan of(
            ProgrammeByAge programme, Fit fit, List<Intervention> candidates, double budget, Execution execution) {
        int last = CountryProjection.LAST;
        Projections runs = programme
                .comparison(fit)
                .until(last + 1)
                .with(candidates.stream()
                        .map(each -> programme.scenario(each.name(), List.of(each)))
                        .toArray(Scenario[]::new))
                .run();
        Allocation.Result best = programme
                .allocation(fit, candidates, last)
                .budget(budget)
                .execution(execution)
                .run();
        List<List<Object>> alone = new ArrayList<>();
        List<List<Object>> mix = new ArrayList<>();
        List<Intervention> bought = new ArrayList<>();
        for (Intervention each : candidates) {
            Projection run = runs.get(each.name());
            double cost = programme.yearlyCost(each, last);
            double averted = run.averted(Count.CASES);
            alone.add(List.of(
                    each.toString(),
                    100 * each.coverage(),
                    each.unitCost(),
                    cost,
                    averted,
                    run.averted(Count.DEATHS),
                    averted > 0 ? cost * (last + 1 - programme.end()) / averted : Double.NaN));
            double money = best.value(each.name());
            double coverage = each.coverage() * Math.min(1, money / cost);
            mix.add(List.of(each.toString(), money, 100 * money / budget, 100 * coverage));
            if (coverage > 0) {
                bought.add(each.coverage(coverage));
            }
        }
        List<Scenario> all = List.of(programme.scenario("all in full", candidates));
        return new BudgetPlan(
                budget,
                new ResultTable(
                        List.of(
                                "intervention",
                                "coveragePercent",
                                "unitCost",
                                "yearlyCost",
                                "casesAverted",
                                "deathsAverted",
                                "costPerCaseAverted"),
                        alone),
                new ResultTable(List.of("intervention", "yearlyMoney", "budgetPercent", "coveragePercent"), mix),
                best,
                bought.isEmpty() ? all : Lists.prepend(programme.scenario("best mix", bought), all));
    }

    double casesAverted() {
        return allocation.baseline() - allocation.objective();
    }

    String summary() {
        return "With " + Figures.of(budget) + " a year, the best mix averts " + Figures.of(casesAverted())
                + " cases by the end of " + CountryProjection.LAST + ", or "
                + Figures.of(100 * casesAverted() / allocation.baseline()) + "% of the baseline's."
                + (allocation.unspent() > 0.001 * budget
                        ? " It leaves " + Figures.of(allocation.unspent()) + " a year unspent."
                        : "");
    }

    Map<String, Object> json() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("budget", budget);
        json.put("unspent", allocation.unspent());
        json.put("baselineCases", allocation.baseline());
        json.put("casesAverted", casesAverted());
        json.put("mix", mix);
        return json;
    }
}
