package org.tbdynamics.io.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Bifurcation;
import org.tbdynamics.equilibrium.BifurcationDiagram;
import org.tbdynamics.equilibrium.BranchPoint;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.equilibrium.HopfPoint;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.Markup;
import org.tbdynamics.io.internal.Roles;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.Verdict;

/** The parts of a page that are about equilibria and their stability. */
final class StabilityParts {
    private static final String IN_PROPORTIONS = "The population changes size, at the growth rate N′ / N, so the"
            + " equilibria and their stability are those of its proportions.";

    private StabilityParts() {}

    static String equilibria(Equilibria equilibria) {
        List<Equilibrium> points = equilibria.all();
        String search = Html.paragraph(
                        equilibria.isExhaustive()
                                ? "Exact algebra shows that there are no other equilibria."
                                : "The search was from many starts, so there may be other equilibria.")
                + leftOut(equilibria.leftOut())
                + Html.warnings(equilibria.warnings());
        if (points.isEmpty()) {
            return Html.why("No equilibrium was found.") + search;
        }
        record Row(String html, Function<Equilibrium, String> cell) {}
        List<Row> rows = new ArrayList<>();
        rows.add(
                new Row("Local stability", point -> Html.badge(point.stability().toString())));
        rows.add(new Row(
                "Leading eigenvalue",
                point -> point.eigenvalues().stream()
                        .findFirst()
                        .map(StabilityParts::complex)
                        .orElse("none")));
        boolean inProportions = points.stream().anyMatch(Equilibrium::isInProportions);
        if (inProportions) {
            rows.add(new Row("Values", point -> point.isInProportions() ? "proportions" : "numbers"));
            rows.add(new Row("Growth rate", point -> Html.number(point.growthRate())));
        }
        points.get(0)
                .state()
                .model()
                .compartments()
                .forEach(name -> rows.add(new Row(
                        Html.symbol(name),
                        point -> point.unsettled().contains(name) ? "none" : Html.number(point.value(name)))));
        return Html.table(
                        "lr",
                        Stream.concat(Stream.of("Equilibrium"), points.stream().map(StabilityParts::label))
                                .toList(),
                        rows,
                        row -> Stream.concat(
                                        Stream.of(row.html), points.stream().map(row.cell))
                                .toList())
                + (inProportions ? Html.paragraph(IN_PROPORTIONS) : "")
                + search;
    }

    private static String leftOut(List<String> compartments) {
        return ReducedModel.note(Lists.map(compartments, Symbols::of))
                .map(note -> Html.paragraph(Character.toUpperCase(note.charAt(0)) + note.substring(1) + "."))
                .orElse("");
    }

    static String label(Equilibrium point) {
        return point.isClassified() ? point.kind().toString() : "unclassified";
    }

    static String global(GlobalStability stability) {
        // A refusal of the model as a whole is said once.
        Stream<String> own = Stream.<Supplier<Finding>>of(
                        stability::diseaseFree,
                        stability::endemic,
                        stability::positivity,
                        stability::invariantRegion,
                        stability::persistence)
                .map(each -> Html.attempt("verdict", () -> finding(each.get())));
        GlobalStability general = stability.forAllParameters();
        Stream<String> theorems = Stream.<Supplier<Finding>>of(general::diseaseFree, general::endemic)
                .map(each -> Html.attempt("verdict", () -> {
                    Finding theorem = each.get();
                    return theorem.verdict() == Verdict.PROVED ? finding(theorem) : "";
                }));
        return Stream.concat(own, theorems).distinct().collect(Collectors.joining());
    }

    static String finding(Finding finding) {
        boolean proved = finding.verdict() == Verdict.PROVED;
        String proof = proved ? PassageReader.toHtml(finding.toLatex()) : "";
        if (!finding.hypotheses().isEmpty()) {
            proof += Html.element(
                    "ul",
                    "checks",
                    Html.join(
                            finding.hypotheses(),
                            each -> Html.text(
                                    "li",
                                    each.holds() ? "holds" : "fails",
                                    (each.holds() ? "" : "Not shown: ") + each.statement())));
        }
        return Html.element(
                "div",
                "finding",
                Html.element("div", "", Html.badge(finding.verdict().name().toLowerCase(Locale.ROOT)))
                        + Html.element(
                                "div",
                                "",
                                Html.text(
                                                "p",
                                                "statement",
                                                finding.statement()
                                                        .replace("R0 <=", "R₀ ≤")
                                                        .replace("whenever R0", "whenever R₀"))
                                        + Html.text(
                                                "p",
                                                "muted",
                                                finding.reason()
                                                        + (finding.conditions().isEmpty()
                                                                ? ""
                                                                : ", under the conditions that the theorem states"))
                                        + finding.evidence()
                                                .map(runs -> Html.text("p", "muted", runs.toString()))
                                                .orElse("")
                                        + (proof.isEmpty()
                                                ? ""
                                                : Html.details(
                                                        proved ? "The proof, and what was checked" : "What was checked",
                                                        proof))));
    }

    static String bifurcations(BifurcationDiagram diagram, UnaryOperator<Plot> extras, String caption) {
        List<Bifurcation> points = Stream.<List<? extends Bifurcation>>of(
                        diagram.branchPoints(), diagram.folds(), diagram.hopfPoints())
                .<Bifurcation>flatMap(List::stream)
                .sorted(Comparator.comparingDouble(Bifurcation::parameter))
                .toList();
        String output = diagram.branches().stream()
                .findFirst()
                .map(branch -> branch.points().get(0).state().model())
                .filter(model -> Roles.of(model).infectious().isEmpty())
                .map(model -> model.compartments().get(0))
                .orElse("");
        String html = Html.figure(
                extras.apply(output.isEmpty() ? Plot.of(diagram) : Plot.of(diagram, output))
                        .size(940, 400)
                        .toSvg(),
                caption);
        Optional<Equilibrium> any = diagram.branches().stream()
                .findFirst()
                .map(branch -> branch.points().get(0));
        boolean inProportions = any.filter(Equilibrium::isInProportions).isPresent();
        List<String> header = List.of("Bifurcation", Symbols.of(diagram.parameter()), "R₀");
        html += points.isEmpty()
                ? Html.paragraph("No bifurcation was found in this range.")
                : Html.table(
                        "lr",
                        inProportions ? Lists.append(header, "Growth rate") : header,
                        points,
                        StabilityParts::cells);
        OptionalDouble eradication = diagram.eradicationR0();
        return html
                + (inProportions
                        ? Html.paragraph(
                                IN_PROPORTIONS + " The infected proportion need not have its threshold at R₀ = 1.")
                        : "")
                + (eradication.isEmpty()
                        ? ""
                        : Html.element(
                                "p",
                                "",
                                "No equilibrium on this diagram has disease below R₀ = "
                                        + Html.number(eradication.getAsDouble()) + "."))
                + any.map(point ->
                                leftOut(ReducedModel.of(point.state().model()).leftOut()))
                        .orElse("")
                + Html.warnings(diagram.warnings());
    }

    private static List<String> cells(Bifurcation point) {
        List<String> cells = List.of(Markup.escape(kind(point)), Html.number(point.parameter()), r0(point));
        return point.equilibrium().isInProportions()
                ? Lists.append(cells, Html.number(point.equilibrium().growthRate()))
                : cells;
    }

    private static String kind(Bifurcation point) {
        if (point instanceof BranchPoint branch) {
            return "branch point, "
                    + (branch.direction() == BranchPoint.Direction.NONE
                            ? "with no feasible new branch"
                            : branch.direction())
                    + ": invasion by "
                    + Names.list(branch.invaders().stream().map(Symbols::of).toList());
        }
        return point instanceof HopfPoint hopf ? "Hopf point, with the period " + Numbers.brief(hopf.period()) : "fold";
    }

    private static String r0(Bifurcation point) {
        try {
            return Html.number(point.r0());
        } catch (TbDynamicsException e) {
            return "none";
        }
    }

    private static String complex(Complex value) {
        return Html.number(value.getReal())
                + (value.getImaginary() == 0 ? "" : " ± " + Html.number(Math.abs(value.getImaginary())) + "i");
    }
}
