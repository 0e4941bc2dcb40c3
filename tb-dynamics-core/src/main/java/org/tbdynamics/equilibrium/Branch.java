package org.tbdynamics.equilibrium;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.tbdynamics.internal.util.text.Numbers;

/** A curve of equilibria, in order along it, with its bifurcations among its points. Immutable. */
public final class Branch {
    private final String parameter;

    /** A point away from the ends, whose kind is that of the branch. */
    final Equilibrium interior;

    private final List<Equilibrium> points;

    Branch(String parameter, Equilibrium interior, List<Equilibrium> points) {
        this.parameter = parameter;
        this.interior = interior;
        this.points = List.copyOf(points);
    }

    /**
     * Returns the kind of the points, apart from a branch point at either end.
     *
     * @throws org.tbdynamics.TbDynamicsException if the model declares no infection, so that the points are not {@link
     *     Equilibrium#isClassified classified}
     */
    public Equilibrium.Kind kind() {
        return interior.kind();
    }

    /** Returns the points. */
    public List<Equilibrium> points() {
        return points;
    }

    /** Returns the parameter at each point. */
    public double[] parameters() {
        return values(parameter);
    }

    /** Returns a compartment or an expression at each point. */
    public double[] values(String expression) {
        return points.stream().mapToDouble(point -> point.value(expression)).toArray();
    }

    @Override
    public String toString() {
        DoubleSummaryStatistics range = Arrays.stream(parameters()).summaryStatistics();
        return interior.label() + " branch from " + Numbers.brief(range.getMin()) + " to "
                + Numbers.brief(range.getMax()) + (interior.isInProportions() ? growth() : "");
    }

    private String growth() {
        DoubleSummaryStatistics rates =
                points.stream().mapToDouble(Equilibrium::growthRate).summaryStatistics();
        String least = Numbers.brief(rates.getMin());
        String greatest = Numbers.brief(rates.getMax());
        return ", in proportions, growth rate "
                + (least.equals(greatest) ? least : "between " + least + " and " + greatest);
    }
}
