package org.tbdynamics.io.report;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.equilibrium.BifurcationDiagram;
import org.tbdynamics.equilibrium.Continuation;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.Markup;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.reproduction.ImportedInfectionException;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.stability.GlobalStability;

/** The standard analyses in a model's report. Each runs once, and if it throws, its section shows the message. */
final class Overview {
    /** What the user chose; NaN and null leave the choice to the report. */
    record Choices(
            double from,
            double until,
            @Nullable ParameterRange range,
            @Nullable NextGeneration generation) {}

    private static final int MAX_FOR_R0 = 2000;
    private static final int MAX_FOR_EQUILIBRIA = 100;
    private static final int MAX_FOR_PROOFS = 30;
    private static final int MAX_FOR_BIFURCATIONS = 30;

    private final Model model;
    private final Choices choices;
    private final Lazy<NextGeneration> generation;
    private final Lazy<Equilibria> equilibria;
    private final Lazy<NextGeneration> whole;

    Overview(Model model, Choices choices) {
        this.model = model;
        this.choices = choices;
        this.whole = new Lazy<>(() -> Objects.requireNonNullElseGet(
                choices.generation, () -> NextGeneration.of(within(MAX_FOR_R0, "NextGeneration.of(model)"))));
        this.generation = new Lazy<>(() -> imported() ? whole.get().ignoringImports() : whole.get());
        this.equilibria = new Lazy<>(() -> Equilibria.of(within(MAX_FOR_EQUILIBRIA, "Equilibria.of(model)")));
    }

    List<Section> sections() {
        return List.of(
                section("Flow diagram", "diagram", () -> ModelParts.diagram(model)),
                section("Equations", "equations", () -> ModelParts.equations(model)),
                section("Parameters", "parameters", () -> ModelParts.parameters(model)),
                section("R₀", "R₀", () -> withImports(ThresholdParts::r0)),
                section("Elasticities", "elasticities", () -> withImports(ThresholdParts::elasticities)),
                section("Equilibria", "equilibria are listed", () -> StabilityParts.equilibria(equilibria.get())),
                section(
                        "Endemic formula",
                        "formula",
                        () -> LatexPassage.toHtml(
                                equilibria.get().endemicFormula().toLatex())),
                section(
                        "Global stability",
                        "proof is tried",
                        () -> StabilityParts.global(
                                GlobalStability.of(within(MAX_FOR_PROOFS, "GlobalStability.of(model)")))),
                section("Trajectories", "trajectories", this::trajectories),
                section("Bifurcations", "bifurcation diagram", this::bifurcations));
    }

    /** Returns the figures at the head of the page. One whose analysis throws is left out, and its section says why. */
    String summary() {
        return Html.element(
                "dl",
                "summary",
                fact(() -> {
                            return fact(
                                    (generation.get().period().isPresent() ? "Periodic R₀" : "R₀")
                                            + (imported() ? " without imports" : ""),
                                    Html.number(generation.get().r0()));
                        })
                        + fact(() -> fact(
                                "Locally stable",
                                Markup.escape(equilibria.get().all().stream()
                                        .filter(Equilibrium::isStable)
                                        .map(StabilityParts::label)
                                        .distinct()
                                        .reduce((a, b) -> a + ", " + b)
                                        .orElse("none found"))))
                        + fact(
                                "Compartments",
                                Integer.toString(model.compartments().size()))
                        + fact("Flows", Integer.toString(model.flows().size()))
                        + fact("Parameters", Integer.toString(model.parameters().size())));
    }

    private boolean imported() {
        try {
            whole.get().r0();
            return false;
        } catch (ImportedInfectionException e) {
            return true;
        }
    }

    private String withImports(Function<NextGeneration, String> part) {
        String html = part.apply(generation.get());
        return (imported()
                        ? Html.why(
                                "The model imports infection, so it has no R₀. What follows is for the model without "
                                        + "those imports.")
                        : "")
                + html;
    }

    private String trajectories() {
        double from = Double.isNaN(choices.from) ? TimeHorizon.start(model) : choices.from;
        double until = Double.isNaN(choices.until) ? TimeHorizon.end(model, from) : choices.until;
        return ResultRenderer.trajectory(
                Simulation.of(model).from(from).until(until).run(),
                "From the initial values at time " + Numbers.brief(from) + " until " + Numbers.brief(until) + ".");
    }

    private String bifurcations() {
        ParameterRange range = choices.range;
        if (range == null) {
            ReducedModel.of(within(MAX_FOR_BIFURCATIONS, "naming a parameter and its range"))
                    .requireAutonomous("equilibria");
            try {
                range = ParameterRange.acrossThreshold(model, generation.get());
            } catch (TbDynamicsException e) {
                return Html.why("No bifurcation diagram: its parameter is chosen by R₀, but " + e.getMessage()
                        + ". Name a parameter and its range to have one.");
            }
        }
        BifurcationDiagram diagram = Continuation.of(model)
                .along(range.parameter(), range.first(), range.last())
                .run();
        Parameter parameter = model.parameter(range.parameter());
        boolean inRange = parameter.series().isEmpty()
                && (parameter.value() - range.first()) * (parameter.value() - range.last()) <= 0;
        return StabilityParts.bifurcations(
                diagram,
                plot -> inRange ? plot.mark("this model", parameter.value()) : plot,
                "The equilibria along " + Symbols.of(parameter.name())
                        + ". Solid curves are stable, and dashed ones are not.");
    }

    /** Returns the model if it is small enough for an analysis not to hold up the page. */
    private Model within(int most, String remedy) {
        int size = model.compartments().size();
        if (size > most) {
            throw new TbDynamicsException(
                    Reason.LIMIT_EXCEEDED,
                    "to stay quick, a report does this for at most " + most + " compartments, and the model has " + size
                            + "; " + remedy + " does it for more");
        }
        return model;
    }

    private static Section section(String title, String what, Supplier<String> html) {
        return new Section(title, List.of(() -> Html.attempt(what, html)));
    }

    private static String fact(String name, String html) {
        return Html.element("div", "", Html.text("dt", "", name) + Html.element("dd", "", html));
    }

    private static String fact(Supplier<String> html) {
        try {
            return html.get();
        } catch (TbDynamicsException e) {
            return "";
        }
    }
}
