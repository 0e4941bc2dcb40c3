package org.tbdynamics.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Posterior;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.models.ProgrammeByAge.Review;

/**
 * All that {@code tbdyn country} finds, as text and as JSON.
 *
 * @param sampled whether the draws are the sampler's, and not new fits to perturbed data
 * @param scenarios what each scenario does, in words
 * @param ages what only the model by age has
 */
record CountryResult(
        WhoBurden who,
        Fit fit,
        Posterior posterior,
        boolean sampled,
        CountryProjection projection,
        List<String> scenarios,
        @Nullable ByAge ages) {

    static final List<String> YEARLY = List.of("incidence", "mortality", "notifications");

    /** The median error of a yearly series, in per cent, above which the fit without ages is called poor. */
    private static final double POOR_ERROR = 25;

    /**
     * The results by age.
     *
     * @param lacking what the files that were given do not have
     * @param assumptions what is assumed for want of data
     */
    record ByAge(Review review, BudgetPlan plan, List<String> lacking, List<String> assumptions) {}

    boolean poor() {
        return ages == null ? !misfits().isEmpty() : ages.review.isPoor();
    }

    boolean converged() {
        return sampled && posterior.converged();
    }

    /** Returns the warnings, the gravest first. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (sampled && !converged()) {
            warnings.add("the sampler has not converged, so the bands and the chances of meeting the targets are"
                    + " unreliable; allow it more with --gradients");
        }
        warnings.addAll(ages == null ? misfits() : ages.review.warnings());
        warnings.addAll(posterior.warnings());
        warnings.addAll(projection.warnings());
        if (ages != null) {
            warnings.addAll(ages.lacking);
            warnings.addAll(ages.plan.allocation().warnings());
        }
        return warnings;
    }

    /** Returns WHO's estimate of "incidence" or "mortality" over the model's. */
    double bias(String series) {
        return posterior.quantile(series + "Bias", 0.5);
    }

    String method() {
        if (!sampled) {
            return "The bands are approximate: they come from new fits to perturbed data, since the sampler was not"
                    + " allowed enough gradients to converge.";
        }
        return String.format(
                Locale.ROOT,
                "The bands come from the No-U-Turn sampler. Over the %d inputs, R-hat is at most %.3f and the effective"
                        + " size at least %.0f.",
                fit.inputs().size(),
                fit.inputs().stream().mapToDouble(posterior::rHat).max().orElseThrow(),
                fit.inputs().stream()
                        .mapToDouble(posterior::effectiveSize)
                        .min()
                        .orElseThrow());
    }

    List<String> notes() {
        List<String> notes = new ArrayList<>(List.of(
                "Deaths are all deaths from TB, including those of people with HIV.",
                String.format(
                        Locale.ROOT,
                        "The fit lets WHO's estimates be off by one factor in all years. It puts WHO's incidence at"
                                + " %.2f times the model's, and WHO's deaths at %.2f times. Multiply by these to"
                                + " compare a projection with WHO's figures.",
                        bias("incidence"),
                        bias("mortality")),
                "The baseline continues the trends in risk, detection and fatality, damped. Changes put down to the"
                        + " COVID-19 pandemic are not continued as trends.",
                "The scenarios act on top of the baseline, and rest on assumptions that these data cannot test.",
                method()));
        if (ages != null) {
            ages.assumptions.forEach(assumption -> notes.add(sentence(assumption)));
        }
        return notes;
    }

    List<String> omissions() {
        return List.of(
                "HIV is not modelled. Its effects are absorbed in the trends in risk and fatality, so the model cannot"
                        + " judge antiretroviral therapy or interventions for people with HIV.",
                "Drug resistance is not modelled: all cases have the same treatment and outcome.",
                (ages == null ? "Age, asymptomatic disease, sex" : "Sex")
                        + ", regions, households and groups at high risk are left out, and so is the gain from aiming"
                        + " at them.",
                "WHO's estimates are themselves modelled, so agreement with them does not confirm them. The bands"
                        + " leave out doubt about the model's structure and the scenarios' effects.");
    }

    ResultTable series() {
        return new ResultTable(
                List.of("series", "years", "rSquared", "medianErrorPercent"),
                Lists.map(
                        YEARLY,
                        name -> List.of(name, fit.observed(name).size(), fit.rSquared(name), medianError(name))));
    }

    Map<String, Object> json(String country) {
        Map<String, Object> whole = new LinkedHashMap<>();
        whole.put("country", country);
        whole.put("poorFit", poor());
        whole.put("converged", converged());
        whole.put("warnings", warnings());
        whole.put("method", sampled ? "sampler" : "refitting");
        whole.put("series", series());
        whole.put("posterior", posterior.table());
        whole.put("projection", projection.table(who));
        whole.put("targets", projection.targets());
        whole.put("drivers", projection.drivers(fit));
        whole.put("bias", new TreeMap<>(Map.of("incidence", bias("incidence"), "deaths", bias("mortality"))));
        if (ages != null) {
            whole.put("population", ages.review.population());
            whole.put("surveys", ages.review.surveys());
            whole.put("ages", ages.review.ages());
            whole.put("indicators", ages.review.indicators());
            whole.put("interventions", ages.plan.alone());
            whole.put("allocation", ages.plan.json());
        }
        whole.put("notes", notes());
        whole.put("omissions", omissions());
        return whole;
    }

    String text(String country) {
        int last = projection.end() - 1;
        ResultTable all = projection.table(who);
        ResultTable shown = new ResultTable(
                all.columns(),
                Lists.filter(
                        all.rows(),
                        row -> row.get(1) instanceof Integer year
                                && (year % 5 == 0 || year == last)
                                && (year > last + 1 || row.get(0).equals(CountryProjection.BASELINE))));
        StringJoiner text = new StringJoiner("\n\n");
        if (!warnings().isEmpty()) {
            text.add(wrapped("warning: ", warnings()));
        }
        add(text, "Fit to " + country + ", " + projection.first() + " to " + last, series());
        if (ages != null) {
            text.add(populationSummary(ages.review));
            add(text, "Shares of cases by age", ages.review.ages());
            add(text, "Confirmed prevalence per 100,000, beside the surveys", ages.review.surveys());
            add(text, "The best fit in " + last, ages.review.indicators());
        }
        add(
                text,
                "Incidence per 100,000, and deaths including people with HIV: medians, 95% bands and WHO's estimates",
                shown);
        add(
                text,
                "End TB targets: falls from " + CountryProjection.REFERENCE
                        + " in per cent, and the share of draws that meet them",
                projection.targets());
        if (ages != null) {
            add(text, "Each intervention alone, to the end of " + CountryProjection.LAST, ages.plan.alone());
            add(text, Paragraph.wrap("", ages.plan.summary()), ages.plan.mix());
        }
        add(text, "What drives the uncertainty of the baseline's fall in incidence", projection.drivers(fit));
        return text.add(String.join("\n", scenarios))
                .add(wrapped("", notes()))
                .add(wrapped("", omissions()))
                .toString();
    }

    static String populationSummary(Review review) {
        double worst = review.population().rows().stream()
                .mapToDouble(row -> Math.abs((Double) row.get(row.size() - 1)))
                .max()
                .orElseThrow();
        return String.format(
                Locale.ROOT, "Each age band's population is within %.1f%% of the UN's.", Math.ceil(1000 * worst) / 10);
    }

    private static String sentence(String clause) {
        return Character.toUpperCase(clause.charAt(0)) + clause.substring(1) + (clause.endsWith(".") ? "" : ".");
    }

    private List<String> misfits() {
        return YEARLY.stream()
                .filter(name -> medianError(name) > POOR_ERROR)
                .map(name -> "the fit is poor: it misses the " + name + " by " + Math.round(medianError(name))
                        + "% or more in half of the years")
                .toList();
    }

    private double medianError(String name) {
        double[] data = fit.observed(name).values();
        double[] fitted = fit.fitted(name).values();
        return Statistics.quantile(
                IntStream.range(0, data.length)
                        .mapToDouble(i -> 100 * Math.abs(fitted[i] / data[i] - 1))
                        .sorted()
                        .toArray(),
                0.5);
    }

    private static void add(StringJoiner text, String heading, ResultTable table) {
        if (!table.rows().isEmpty()) {
            text.add(heading + "\n" + Figures.rounded(table));
        }
    }

    private static String wrapped(String label, List<String> paragraphs) {
        return paragraphs.stream().map(each -> Paragraph.wrap(label, each)).collect(Collectors.joining("\n"));
    }
}
