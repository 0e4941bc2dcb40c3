package org.tbdynamics.equilibrium;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.reproduction.NextGeneration;

/**
 * The equilibria of a model along a parameter. Each list of bifurcations is in the order of that parameter. Immutable.
 */
public final class BifurcationDiagram {
    /** Values of R0 that differ by less than this fraction are equal. */
    private static final double R0_TOLERANCE = 1e-9;

    private final String parameter;
    private final ReducedModel reduced;
    private final List<Branch> branches;
    private final List<Fold> folds;
    private final List<HopfPoint> hopfPoints;
    private final List<BranchPoint> branchPoints;
    private final List<String> warnings;

    BifurcationDiagram(
            OneParameterFamily family, List<Branch> branches, BifurcationLocator found, List<String> warnings) {
        this.parameter = family.parameter;
        this.reduced = family.reduced;
        this.branches = branches.stream()
                .sorted(Comparator.comparing(branch -> branch.interior.nominalKind()))
                .toList();
        this.folds = ordered(found.folds);
        this.hopfPoints = ordered(found.hopfPoints);
        this.branchPoints = ordered(found.branchPoints);
        this.warnings = warnings;
    }

    /** Returns the name of the parameter that the diagram runs along. */
    public String parameter() {
        return parameter;
    }

    /** Returns the branches, the disease-free first. */
    public List<Branch> branches() {
        return branches;
    }

    /** Returns the folds. */
    public List<Fold> folds() {
        return folds;
    }

    /** Returns the Hopf points. */
    public List<HopfPoint> hopfPoints() {
        return hopfPoints;
    }

    /** Returns the points at which an infection begins to invade, each with its direction. */
    public List<BranchPoint> branchPoints() {
        return branchPoints;
    }

    /**
     * Returns the R0 below which no equilibrium on the diagram has disease: 1 after a forward bifurcation, and that of
     * the fold after a backward one. It is empty if the model has no R0, or the range does not reach lower than that.
     * In proportions, a forward bifurcation is not at R0 = 1 unless the disease-free population is constant.
     */
    public OptionalDouble eradicationR0() {
        try {
            double persists = leastR0(branch -> branch.kind() != Equilibrium.Kind.DISEASE_FREE);
            boolean bracketed = (reduced.isInProportions() ? Double.isFinite(persists) : persists <= 1 + R0_TOLERANCE)
                    && leastR0(branch -> true) < (1 - R0_TOLERANCE) * persists;
            return bracketed
                    ? OptionalDouble.of(Math.abs(persists - 1) <= R0_TOLERANCE ? 1 : persists)
                    : OptionalDouble.empty();
        } catch (TbDynamicsException e) {
            Interruption.check("the search for the eradication threshold");
            return OptionalDouble.empty();
        }
    }

    /** Returns what may be missing from the diagram. */
    public List<String> warnings() {
        return warnings;
    }

    /**
     * Returns a row for each point: its branch, counted from 1, its kind and stability, the parameter and the state.
     * An {@linkplain Equilibrium#unsettled unsettled} compartment is NaN. In proportions, two more columns say so
     * and give the growth rate.
     */
    public ResultTable table() {
        List<String> values = new ArrayList<>(List.of(parameter));
        if (!branches.isEmpty()) {
            values.addAll(reduced.whole().compartments());
        }
        List<List<Object>> rows = new ArrayList<>();
        for (int branch = 0; branch < branches.size(); branch++) {
            for (Equilibrium point : branches.get(branch).points()) {
                List<Object> row = new ArrayList<>(
                        List.of(branch + 1, point.label(), point.stability().toString()));
                List<String> unsettled = point.unsettled();
                values.forEach(name -> row.add(unsettled.contains(name) ? Double.NaN : point.value(name)));
                if (reduced.isInProportions()) {
                    row.addAll(List.of("proportions", point.growthRate()));
                }
                rows.add(row);
            }
        }
        List<String> columns = new ArrayList<>(List.of("branch", "kind", "stability"));
        columns.addAll(values);
        if (reduced.isInProportions()) {
            columns.addAll(List.of("values are", "growth rate"));
        }
        return new ResultTable(columns, rows);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("\n")
                .add("equilibria along " + parameter + (reduced.isInProportions() ? ", in proportions" : ""));
        Stream.of(branches, branchPoints, folds, hopfPoints)
                .flatMap(List::stream)
                .forEach(part -> text.add(part.toString()));
        eradicationR0()
                .ifPresent(r0 ->
                        text.add("no endemic equilibrium" + (reduced.isInProportions() ? " of the proportions" : "")
                                + " below R0 = " + Numbers.brief(r0)));
        reduced.note().ifPresent(text::add);
        warnings.forEach(warning -> text.add("warning: " + warning));
        return text.toString();
    }

    private double leastR0(Predicate<Branch> chosen) {
        return branches.stream()
                .filter(chosen)
                .flatMap(branch -> branch.points().stream())
                .mapToDouble(
                        point -> NextGeneration.of(point.reduced.inPeople()).r0())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private static <T extends Bifurcation> List<T> ordered(List<T> points) {
        return points.stream()
                .sorted(Comparator.comparingDouble(Bifurcation::parameter))
                .toList();
    }
}
