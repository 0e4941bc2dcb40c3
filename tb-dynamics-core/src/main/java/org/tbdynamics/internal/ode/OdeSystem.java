package org.tbdynamics.internal.ode;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.autodiff.TaylorCoefficients;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.RoundingScale;
import org.tbdynamics.internal.util.Lazy;

/**
 * A compiled system x' = f(t, x), shared by all parameter values and threads. Its last components may be integrals,
 * on which nothing depends. What only some runs need is compiled when one first does.
 */
public final class OdeSystem {
    /** Writing a whole step out in one piece pays while it fits in one or two methods. */
    private static final int MAX_NODES_FUSED = 200;

    /** A longer Taylor series takes the JIT compiler more time than most studies would gain. */
    private static final int MAX_NODES_SERIES = 8000;

    /** Up to this length of the series, the loops around it take as long as it does. */
    private static final int MAX_NODES_FUSED_SERIES = 2000;

    /** How many Runge-Kutta steps a step of the series is worth. */
    private static final int LONGER_STEPS = 4;

    /** The right-hand side in a graph that is free to grow. */
    public record Nodes(ExpressionDag graph, List<Integer> rates) {
        /** Takes the right-hand side from an array. */
        public static Nodes of(ExpressionDag graph, int[] rates) {
            return new Nodes(graph, Arrays.stream(rates).boxed().toList());
        }

        int[] outputs() {
            return rates.stream().mapToInt(node -> node).toArray();
        }
    }

    private final int coupled;
    private final Program rates;
    private final Breakpoints breakpoints;
    private final boolean small;
    private final boolean autonomous;
    private final Lazy<Jacobian> jacobian;
    private final Lazy<Program> magnitudes;
    private final Lazy<Program> step;
    private final Lazy<Program> denseStep;
    private final @Nullable Lazy<Program> series;
    private final @Nullable Lazy<Program> fusedSeries;

    /**
     * Compiles the right-hand side.
     *
     * @param source builds the right-hand side in a new graph each time
     * @param coupled the number of components that are not integrals
     */
    public OdeSystem(Supplier<Nodes> source, int coupled) {
        Nodes nodes = source.get();

        this.coupled = coupled;
        this.rates = Program.compile(nodes.graph, nodes.outputs());
        this.small = nodes.graph.reach(nodes.outputs()).cardinality() + 4 * rates.outputs() <= MAX_NODES_FUSED;
        this.autonomous = Arrays.stream(nodes.outputs()).noneMatch(nodes.graph::onTime);
        this.breakpoints = new Breakpoints(nodes.graph, nodes.outputs());
        this.jacobian = new Lazy<>(() -> differentiate(source.get(), coupled));
        this.magnitudes = new Lazy<>(() -> {
            Nodes fresh = source.get();
            return Program.compile(fresh.graph, RoundingScale.of(fresh.graph, fresh.outputs()));
        });
        this.step = new Lazy<>(() -> FusedDormandPrince.compile(source.get(), false));
        this.denseStep = new Lazy<>(() -> FusedDormandPrince.compile(source.get(), true));
        double rungeKutta = 6.0 * nodes.graph.reach(nodes.outputs()).cardinality() + 50.0 * rates.outputs();
        this.series = TaylorCoefficients.cost(nodes.graph, nodes.outputs(), Taylor.ORDER)
                        > Math.min(MAX_NODES_SERIES, LONGER_STEPS * rungeKutta)
                ? null
                : new Lazy<>(() -> Taylor.compile(source.get()));
        this.fusedSeries = series == null
                        || !autonomous
                        || TaylorCoefficients.cost(nodes.graph, nodes.outputs(), FusedTaylor.ORDER)
                                > MAX_NODES_FUSED_SERIES
                ? null
                : new Lazy<>(() -> FusedTaylor.compile(source.get()));
    }

    /** Returns the number of components. */
    public int size() {
        return rates.outputs();
    }

    /** Returns the number of components that are not integrals. */
    public int coupled() {
        return coupled;
    }

    /** Returns whether the right-hand side is free of the time. */
    boolean isAutonomous() {
        return autonomous;
    }

    /** Returns whether runs can take the long steps of a Taylor series. */
    public boolean hasSeries() {
        return series != null;
    }

    /** Returns the right-hand side. */
    public Program rates() {
        return rates;
    }

    /** Returns the finder of the times at which the right-hand side is not smooth. */
    public Breakpoints breakpoints() {
        return breakpoints;
    }

    /** Returns the derivatives by the coupled components and, in one more column, by the time. */
    public Jacobian jacobian() {
        return jacobian.get();
    }

    /** Returns, for each rate, the sum of the absolute values of its terms. */
    public Program magnitudes() {
        return magnitudes.get();
    }

    Stepper explicitStepper(double[] parameters, Tolerance tolerance, boolean dense, boolean allowsSeries) {
        if (allowsSeries && !dense && fusedSeries != null) {
            return new FusedTaylor(this, fusedSeries.get(), parameters, tolerance);
        }
        if (allowsSeries && series != null) {
            return new Taylor(this, series.get(), parameters, tolerance);
        }
        return small
                ? new FusedDormandPrince(this, (dense ? denseStep : step).get(), parameters, tolerance)
                : new DormandPrince(this, parameters, tolerance);
    }

    private static Jacobian differentiate(Nodes nodes, int coupled) {
        int[] variables = Arrays.copyOf(nodes.graph.states(coupled), coupled + 1);
        variables[coupled] = nodes.graph.time();
        return Jacobian.compile(nodes.graph, nodes.outputs(), variables);
    }
}
