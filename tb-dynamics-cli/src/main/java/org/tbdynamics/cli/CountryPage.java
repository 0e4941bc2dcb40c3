package org.tbdynamics.cli;

import static org.tbdynamics.cli.CountryProjection.BASELINE;
import static org.tbdynamics.cli.CountryProjection.DEATHS;
import static org.tbdynamics.cli.CountryProjection.INCIDENCE;
import static org.tbdynamics.cli.CountryProjection.LAST;
import static org.tbdynamics.cli.CountryProjection.REFERENCE;

import java.util.List;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.io.report.HtmlReport;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.models.ProgrammeByAge.Review;

/** The page of {@code country --html}, for a programme's manager. */
final class CountryPage {
    private final CountryResult result;
    private final CountryProjection projection;
    private final int last;
    private HtmlReport page;

    private CountryPage(CountryResult result) {
        this.result = result;
        projection = result.projection();
        last = projection.end() - 1;
        page = HtmlReport.titled("Tuberculosis in " + result.who().name() + " to " + LAST)
                .subtitle("A transmission model" + (result.ages() == null ? "" : " by age")
                        + ", fitted to WHO's figures for " + projection.first() + " to " + last
                        + ". Ranges are 95% intervals.");
    }

    static HtmlReport of(CountryResult result) {
        CountryPage page = new CountryPage(result);
        CountryResult.ByAge ages = result.ages();
        page.summary();
        page.fit();
        if (ages != null) {
            page.ages(ages.review());
        }
        page.projections();
        if (ages != null) {
            page.interventions(ages.plan());
        }
        page.uncertainty();
        page.page = page.page.section("What the model leaves out");
        result.omissions().forEach(page::text);
        page.page = page.page.section("Assumptions");
        result.notes().forEach(page::text);
        return page.page;
    }

    private void summary() {
        page = page.section("Summary");
        result.warnings().forEach(warning -> page = page.warning(warning));
        text("The model puts incidence in " + last + " at " + Figures.of(projection.median(BASELINE, INCIDENCE, last))
                + " per 100,000, and deaths at " + Figures.of(projection.median(BASELINE, DEATHS, last)) + ".");
        WhoBurden who = result.who();
        if (Double.isFinite(who.incidenceIn(last) + who.deathsIn(last))) {
            text("WHO's estimates are " + Figures.of(who.incidenceIn(last)) + " and " + Figures.of(who.deathsIn(last))
                    + ". The model follows their changes, and lets their level be off by one factor in all years.");
        }
        List<String> scenarios = projection.scenarios();
        String fullest = scenarios.get(scenarios.size() - 1);
        outlook("If present trends go on", BASELINE);
        outlook("With all the interventions in full", fullest);
        CountryResult.ByAge ages = result.ages();
        if (ages != null) {
            text(ages.plan().summary() + " The interventions' costs and effects are assumptions, and the adult vaccine"
                    + " is hypothetical.");
        }
    }

    private void outlook(String condition, String scenario) {
        List<List<Object>> rows = Lists.filter(
                projection.targets().rows(),
                row -> row.get(1).equals(LAST) && row.get(3).equals(scenario));
        List<Object> cases = rows.get(0);
        List<Object> deaths = rows.get(1);
        text(condition + ", incidence in " + LAST + " is " + change(cases, 4) + " that of " + REFERENCE + " ("
                + range(cases) + "), and deaths are " + change(deaths, 4) + " (" + range(deaths)
                + "). The End TB targets are " + change(cases, 2) + " and " + change(deaths, 2)
                + "; the chances of meeting them are " + chance(cases) + " and " + chance(deaths) + ".");
    }

    /** A few hundred draws cannot show that something is impossible or certain. */
    private static String chance(List<Object> row) {
        long percent = Math.round(100 * (Double) row.get(7));
        return percent < 5 ? "under 5%" : percent > 95 ? "over 95%" : percent + "%";
    }

    private static String change(List<Object> row, int column) {
        double fall = (Double) row.get(column);
        return Math.round(Math.abs(fall)) + (fall < 0 ? "% above" : "% below");
    }

    private static String range(List<Object> row) {
        return change(row, 5) + " to " + change(row, 6);
    }

    private void fit() {
        Fit fit = result.fit();
        WhoBurden who = result.who();
        page = page.section("Fit")
                .add(
                        "The best fit beside WHO's figures and their intervals. Incidence and deaths are on WHO's"
                                + " scale; see the assumptions.",
                        List.of(
                                yearly(Plot.empty().points("WHO", who.incidence()), "incidence", "New cases"),
                                yearly(Plot.empty().points("WHO", who.mortality()), "mortality", "Deaths"),
                                yearly(
                                        Plot.empty().points("WHO", fit.observed("notifications")),
                                        "notifications",
                                        "Notifications")));
        CountryResult.ByAge ages = result.ages();
        if (ages == null) {
            return;
        }
        ResultTable surveys = ages.review().surveys();
        if (!surveys.rows().isEmpty()) {
            page = page.add(
                    "Confirmed prevalence per 100,000, beside the national surveys",
                    Figures.worded(
                            surveys, "year", "ages", "model", "survey", "low", "high", "inside", "used in the fit"));
        }
        page = page.add("The best fit in " + last, Figures.worded(ages.review().indicators(), "indicator", "value"));
    }

    private Plot yearly(Plot data, String series, String title) {
        return data.line("model", result.fit().fitted(series)).title(title).axes("year", "per 100,000");
    }

    private void ages(Review review) {
        page = page.section("Ages")
                .add(
                        "The share of cases at each age, in the latest year of each source.",
                        CountryAgePlots.cases(review))
                .add(CountryResult.populationSummary(review), CountryAgePlots.population(review));
    }

    private void projections() {
        ResultTable targets = projection.targets();
        page = page.section("Projections")
                .text("These are the model's own values: the baseline with its range, each scenario's median, and the"
                        + " End TB targets.")
                .add("", projected(INCIDENCE, "New cases", "per 100,000"))
                .add("", projected(DEATHS, "Deaths, with or without HIV", "people a year"))
                .add(
                        "Change from " + REFERENCE,
                        new ResultTable(
                                List.of(
                                        "indicator",
                                        "year",
                                        "target",
                                        "scenario",
                                        "median",
                                        "range",
                                        "chance of meeting it"),
                                Lists.map(
                                        targets.rows(),
                                        row -> List.of(
                                                row.get(0),
                                                row.get(1).toString(),
                                                change(row, 2),
                                                row.get(3),
                                                change(row, 4),
                                                range(row),
                                                chance(row)))));
        result.scenarios().forEach(scenario -> page = page.note(scenario));
    }

    private Plot projected(String indicator, String title, String unit) {
        int from = Math.max(projection.first(), Math.min(REFERENCE - 5, last));
        Plot plot = Plot.empty().band(BASELINE, projection.bands(BASELINE, indicator, from));
        for (String scenario :
                projection.scenarios().subList(1, projection.scenarios().size())) {
            plot = plot.line(
                    scenario, projection.bands(scenario, indicator, last).median());
        }
        double reference = projection.median(BASELINE, indicator, REFERENCE);
        List<CountryProjection.Goal> goals =
                Lists.filter(CountryProjection.GOALS, goal -> goal.indicator().equals(indicator));
        return plot.points(
                        "End TB targets",
                        TimeSeries.of(
                                goals.stream()
                                        .mapToDouble(CountryProjection.Goal::year)
                                        .toArray(),
                                goals.stream()
                                        .mapToDouble(goal -> reference * (1 - goal.fall()))
                                        .toArray()))
                .title(title)
                .axes("year", unit)
                .size(860, 360);
    }

    private void interventions(BudgetPlan plan) {
        page = page.section("Interventions")
                .text("Coverage is the share of those ages that is screened or tested each year, or is kept vaccinated."
                        + " Money is in the currency of the unit costs, which are assumed US dollars unless you gave"
                        + " your own. It is not discounted, and leaves out the treatment that is added or saved."
                        + " The adult vaccine is hypothetical: its efficacy, and that it is at hand, are assumed.")
                .add(
                        "Each intervention alone, from " + projection.end() + " to the end of " + LAST,
                        Figures.worded(
                                plan.alone(),
                                "intervention",
                                "coverage, %",
                                "unit cost",
                                "cost a year",
                                "cases averted",
                                "deaths averted",
                                "cost per case averted"))
                .add(
                        "The best mix",
                        Figures.worded(plan.mix(), "intervention", "money a year", "% of the budget", "coverage, %"))
                .text(plan.summary() + " These figures are for the best fit, and have no range.");
    }

    private void uncertainty() {
        ResultTable drivers = projection.drivers(result.fit());
        page = page.section("What drives the uncertainty");
        if (drivers.rows().isEmpty()) {
            text("No one input stands out among these draws.");
            return;
        }
        text("Each row is the share of the spread in the baseline's fall in incidence by " + LAST + " that knowing"
                + " one input would remove, judged by rank correlation. The shares overlap, since the data"
                + " tie the inputs together."
                + " They say what is worth learning, and not what causes what.");
        page = page.add(
                "",
                new ResultTable(
                        List.of("input", "share", "a higher value goes with"),
                        Lists.map(
                                drivers.rows(),
                                row -> List.of(
                                        row.get(1).toString().isBlank() ? row.get(0) : row.get(1),
                                        Math.round((Double) row.get(2)) + "%",
                                        row.get(3)))));
    }

    private void text(String paragraph) {
        page = page.text(paragraph);
    }
}
