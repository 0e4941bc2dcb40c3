package org.tbdynamics.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.CancelledException;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.equilibrium.EquilibriumFormula;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.internal.util.text.TextTable;

/** The part of a report that lists the equilibria. */
final class EquilibriumSection {
    private record Eigenvalue(double real, double imaginary) {}

    /** A compartment without an equilibrium value is null in the state. */
    private record Point(
            String kind,
            String stability,
            Map<String, @Nullable Double> state,
            double residual,
            List<Eigenvalue> eigenvalues,
            boolean inProportions,
            double growthRate) {}

    private record Formula(String unknown, String polynomial, String text, String latex) {}

    private EquilibriumSection() {}

    static void add(Report report, Equilibria equilibria) {
        List<Point> points =
                equilibria.all().stream().map(EquilibriumSection::point).toList();
        TextTable table = new TextTable();
        BiConsumer<String, Function<Point, String>> row = (label, cell) -> table.row(
                Stream.concat(Stream.of(label), points.stream().map(cell)).toList());
        row.accept("", Point::kind);
        row.accept("stability", Point::stability);
        row.accept(
                "leading eigenvalue",
                point -> point.eigenvalues.stream()
                        .findFirst()
                        .map(EquilibriumSection::text)
                        .orElse("none"));
        if (points.stream().anyMatch(Point::inProportions)) {
            row.accept("values", point -> point.inProportions ? "proportions" : "numbers");
            row.accept("growth rate", point -> Numbers.brief(point.growthRate));
        }
        points.stream()
                .limit(1)
                .flatMap(point -> point.state.keySet().stream())
                .forEach(name -> row.accept(name, point -> text(point.state.get(name))));
        report.block(
                "equilibria",
                points,
                "Equilibria"
                        + (!points.isEmpty() && points.stream().allMatch(Point::inProportions) ? " in proportions" : "")
                        + " (" + (equilibria.isExhaustive() ? "exhaustive" : "heuristic") + " search)",
                (points.isEmpty() ? "none" : table.toString())
                        + ReducedModel.note(equilibria.leftOut())
                                .map(note -> "\n" + note)
                                .orElse(""));
        report.data("exhaustive", equilibria.isExhaustive());
        report.data("leftOut", equilibria.leftOut());
        report.warnings().addAll(equilibria.warnings());
    }

    /** Adds the endemic equilibrium as formulas, or the reason why there are none. */
    static void addFormula(Report report, Equilibria equilibria) {
        try {
            EquilibriumFormula formula = equilibria.endemicFormula();
            report.block(
                    "endemicFormula",
                    new Formula(
                            formula.unknown(), formula.polynomial().toString(), formula.toString(), formula.toLatex()),
                    "Endemic formula",
                    formula.toString().replace("\n\n", "\n"));
        } catch (CancelledException e) {
            throw e;
        } catch (TbDynamicsException e) {
            report.missing("endemicFormula", "Endemic formula", "none; " + e.getMessage());
        }
    }

    private static Point point(Equilibrium point) {
        Map<String, @Nullable Double> state = new LinkedHashMap<>(point.state().toMap());
        point.unsettled().forEach(name -> state.put(name, null));
        return new Point(
                point.isClassified() ? point.kind().toString() : "unclassified",
                point.stability().toString(),
                state,
                point.residual(),
                point.eigenvalues().stream()
                        .map(value -> new Eigenvalue(value.getReal(), value.getImaginary()))
                        .toList(),
                point.isInProportions(),
                point.growthRate());
    }

    private static String text(@Nullable Double value) {
        return value == null ? "none" : Numbers.brief(value);
    }

    private static String text(Eigenvalue value) {
        return Numbers.brief(value.real) + (value.imaginary == 0 ? "" : " +- " + Numbers.brief(value.imaginary) + "i");
    }
}
