package org.tbdynamics.io.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Continuation;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.SafeFile;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

/**
 * One page on a model or on any results, as in {@code HtmlReport.of(model).add("The fit", fit).write(file)}. It holds
 * its own pictures and formulas, asks for nothing from the network and runs no script. Immutable: each option returns
 * a new report, and the analyses run when the page is made.
 */
public final class HtmlReport {
    private final String title;
    private final String subtitle;
    private final @Nullable Model model;
    private final Overview.Choices choices;
    private final List<Section> sections;

    private HtmlReport(
            String title, String subtitle, @Nullable Model model, Overview.Choices choices, List<Section> sections) {
        this.title = title;
        this.subtitle = subtitle;
        this.model = model;
        this.choices = choices;
        this.sections = List.copyOf(sections);
    }

    private HtmlReport(String title, @Nullable Model model) {
        this(title, "", model, new Overview.Choices(Double.NaN, Double.NaN, null, null), List.of());
    }

    /**
     * Starts with a model's diagram, equations, parameters, R0, elasticities, equilibria, stability, trajectories and
     * bifurcations. A section that does not apply, or is cut short for a large model, says why.
     */
    public static HtmlReport of(Model model) {
        return new HtmlReport(model.name(), model);
    }

    /** Starts an empty page. */
    public static HtmlReport titled(String title) {
        return new HtmlReport(title, null);
    }

    /** Sets the line under the title, such as a citation. */
    public HtmlReport subtitle(String text) {
        return new HtmlReport(title, text, model, choices, sections);
    }

    /**
     * Sets the time at which the initial state holds, which is otherwise 0 or the first time of the model's tables.
     *
     * @throws TbDynamicsException if the time is not finite, or the report has no model
     */
    public HtmlReport from(double time) {
        return choosing(new Overview.Choices(finite(time), choices.until(), choices.range(), choices.generation()));
    }

    /**
     * Sets the end of the trajectories, which is otherwise when the model has settled, or the end of its tables.
     *
     * @throws TbDynamicsException if the time is not finite, or the report has no model
     */
    public HtmlReport until(double time) {
        return choosing(new Overview.Choices(choices.from(), finite(time), choices.range(), choices.generation()));
    }

    /**
     * Sets the parameter and range of the bifurcation diagram, which is otherwise along a rate of transmission.
     *
     * @throws TbDynamicsException if the parameter is unknown, the range is invalid, or the report has no model
     */
    public HtmlReport along(String parameter, double first, double last) {
        // Validates the arguments now, so that a mistake throws and does not become the text of a section.
        Continuation.of(model()).along(parameter, first, last);
        return choosing(new Overview.Choices(
                choices.from(), choices.until(), new ParameterRange(parameter, first, last), choices.generation()));
    }

    /**
     * Takes R0 from an analysis of the same model, such as one whose infected compartments or period were given.
     *
     * @throws TbDynamicsException if the analysis has other equations or parameter values, or the report has no model
     */
    public HtmlReport reproduction(NextGeneration generation) {
        if (!Internals.haveSameRates(model(), generation.model())) {
            throw new TbDynamicsException(
                    "that analysis is of a model with other equations or parameter values than the "
                            + "report's; add(..) shows it beside the report's own");
        }
        return choosing(new Overview.Choices(choices.from(), choices.until(), choices.range(), generation));
    }

    /** Starts a section, with an entry in the list of contents. */
    public HtmlReport section(String heading) {
        List<Section> more = new ArrayList<>(sections);
        more.add(new Section(heading, List.of()));
        return new HtmlReport(title, subtitle, model, choices, more);
    }

    /** Adds a paragraph. It is plain text, not markup. */
    public HtmlReport text(String paragraph) {
        return plus(() -> Html.paragraph(paragraph));
    }

    /** Adds a warning, which stands out from the text. */
    public HtmlReport warning(String text) {
        Objects.requireNonNull(text, "text");
        return plus(() -> Html.warnings(List.of(text)));
    }

    /** Adds a footnote, in small print. */
    public HtmlReport note(String text) {
        return plus(() -> Html.text("p", "note", text));
    }

    /**
     * Adds a result under a caption, which may be empty. One that {@link Plot} knows is drawn, with its numbers and
     * warnings. A list of plots becomes panels side by side. Tables, diagrams, expressions, a model's equations, R0,
     * equilibria, stability verdicts, Pontryagin's conditions, strategies and allocations are typeset. Anything else
     * appears as its {@code toString()}.
     */
    public HtmlReport add(String caption, Object result) {
        Objects.requireNonNull(result, "result");
        Object kept = result instanceof List<?> list ? List.copyOf(list) : result;
        return plus(() -> ResultRenderer.of(kept, caption));
    }

    /**
     * Runs the analyses and returns the page.
     *
     * @throws TbDynamicsException if the trajectories do not end after their start
     */
    public String toHtml() {
        if (model == null) {
            return Page.of(title, subtitle, "", sections);
        }
        double start = Double.isNaN(choices.from()) ? TimeHorizon.start(model) : choices.from();
        if (choices.until() <= start) {
            throw new TbDynamicsException("the trajectories must end after their start at " + Numbers.brief(start)
                    + ", not at " + Numbers.brief(choices.until()));
        }
        Overview overview = new Overview(model, choices);
        return Page.of(
                title,
                subtitle,
                overview.summary(),
                Stream.concat(overview.sections().stream(), sections.stream()).toList());
    }

    /**
     * Writes the page.
     *
     * @throws TbDynamicsException if {@link #toHtml} does, or the file cannot be written; an existing one is then left
     *     whole
     */
    public void write(Path file) {
        String html = toHtml();
        SafeFile.writeText(file, out -> out.write(html));
    }

    @Override
    public String toString() {
        return "report on " + title;
    }

    private HtmlReport plus(Supplier<String> block) {
        if (sections.isEmpty()) {
            return section("Results").plus(block);
        }
        List<Section> more = new ArrayList<>(sections);
        more.add(more.remove(more.size() - 1).plus(block));
        return new HtmlReport(title, subtitle, model, choices, more);
    }

    private HtmlReport choosing(Overview.Choices others) {
        return new HtmlReport(title, subtitle, model(), others, sections);
    }

    private Model model() {
        if (model == null) {
            throw new TbDynamicsException("this option is for the report of a model; start with HtmlReport.of(model)");
        }
        return model;
    }

    private static double finite(double time) {
        if (!Double.isFinite(time)) {
            throw new TbDynamicsException("a time must be finite, not " + time);
        }
        return time;
    }
}
