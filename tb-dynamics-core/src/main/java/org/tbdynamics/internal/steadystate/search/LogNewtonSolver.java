package org.tbdynamics.internal.steadystate.search;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.linear.BorderedSolver;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;

/**
 * Damped Newton iteration on the equilibrium condition ln(gains / losses) = 0, in the logarithms of the compartments
 * that are occupied. In this form units do not matter, no compartment can go negative, and Newton's method is not drawn
 * to the disease-free state, which lies at minus infinity. For one thread.
 */
public final class LogNewtonSolver {
    private static final int MAX_STEPS = 80;
    private static final double MAX_STEP = 2;
    private static final int MAX_EXPANDED = 40;
    private static final int NOISE_SAMPLES = 8;
    private static final double NOISE_STEP = 1e-5;

    /**
     * Towards a root at small values, however small, a full step lowers the logarithms by about 1. Where the equations
     * level off short of a root, it grows as fast as the values fall. A search in a large model ends once this many
     * steps in a row have been downwards, longer than {@link #RUNAWAY_STEP} and growing by {@link #RUNAWAY_GROWTH}.
     */
    private static final int MAX_RUNAWAYS = 3;

    private static final double RUNAWAY_STEP = 100;
    private static final double RUNAWAY_GROWTH = 5;

    /** An imbalance that no step can improve. */
    private static final double ROUNDING = 1e-15;

    /** Newton's method stops after a step this short. */
    private static final double STEP_TOLERANCE = 1e-10;

    /** The greatest |ln(gains / losses)| at an equilibrium. */
    private static final double MAX_IMBALANCE = 1e-9;

    final ResolvedModel structure;
    final double[] parameters;
    final double[] start;
    final ConservationLaws laws;
    private final Lazy<VectorField> field;
    private final Lazy<Evaluator> turnover;
    private final Lazy<Evaluator> derivatives;

    /** Binds a model whose conservation laws are known. */
    public LogNewtonSolver(Model model, ConservationLaws laws) {
        this(model, laws, Internals.start(model));
    }

    /** Takes the conserved totals from a given state. */
    public LogNewtonSolver(Model model, ConservationLaws laws, double[] start) {
        this.structure = Internals.structure(model);
        this.parameters = Internals.parameters(model);
        this.start = start;
        this.laws = laws;
        this.field = new Lazy<>(() -> field(model));
        this.turnover = new Lazy<>(
                () -> ProductionDestructionKernels.of(structure).program().bind(parameters));
        this.derivatives = new Lazy<>(() ->
                ProductionDestructionKernels.of(structure).jacobian().program().bind(parameters));
    }

    /** Finds a model's conservation laws. */
    public static ConservationLaws lawsOf(Model model) {
        return lawsOf(model, IntStream.range(0, model.compartments().size()).toArray());
    }

    /** Finds the laws that hold while only some compartments are occupied. */
    public static ConservationLaws lawsOf(Model model, int[] occupied) {
        double largest = Arrays.stream(Internals.start(model)).max().orElseThrow();
        double[] scales = new double[model.compartments().size()];
        Arrays.stream(occupied).forEach(i -> scales[i] = largest > 0 ? largest : 1);
        int[] all = IntStream.range(0, scales.length).toArray();
        return new ConservationLaws(field(model), scales, ConservationLaws.groups(Internals.structure(model), all));
    }

    /** Returns the compartments that are not empty. */
    public static int[] occupied(double[] state) {
        return Indexing.where(state.length, i -> state[i] != 0);
    }

    /** Returns the largest rate of change as a fraction of the terms that make it up. */
    public double residual(double[] state) {
        return field.get().residual(state);
    }

    /** Returns whether a state is at equilibrium, and has the model's totals. */
    public boolean isEquilibrium(double[] state) {
        return residual(state) <= VectorField.EQUILIBRIUM_TOLERANCE
                && laws.agree(state, start)
                && CycleTotals.of(structure).areSteady(parameters, state);
    }

    /** Returns whether the flows show the model to be bounded, so that the index theorem applies. */
    public boolean isDissipative() {
        return ForceOfInfectionReduction.of(structure).isDissipative(this);
    }

    /** Returns the Jacobian, with conditions on an empty compartment decided as if it held a few. */
    public CsrMatrix jacobian(double[] state) {
        Jacobian net = ProductionDestructionKernels.of(structure).net();
        return net.expand(net.program().bind(parameters).evaluate(0, state), state.length);
    }

    /**
     * Measures the relative rounding error of the flows, which is large in 1 - exp(-x) or log(1 + x) for a small x.
     * Over steps this short, the third differences of a smooth function are nothing but rounding.
     */
    public double roundingError(double[] state) {
        int[] occupied = occupied(state);
        double[] direction = VectorField.arbitraryState(occupied.length, -1, 1);
        double[][] flows = new double[NOISE_SAMPLES][];
        Arrays.setAll(flows, k -> turnover(move(state, occupied, direction, k * NOISE_STEP)));
        double worst = 0;
        for (int k = 3; k < flows.length; k++) {
            for (int i = 0; i < flows[k].length; i++) {
                double difference = flows[k][i] - flows[k - 3][i] - 3 * (flows[k - 1][i] - flows[k - 2][i]);
                worst = flows[k][i] > 0 ? Math.max(worst, Math.abs(difference) / flows[k][i]) : worst;
            }
        }
        return worst;
    }

    /** Returns the rate at which each compartment loses a member. */
    public double[] lossRates(double[] state) {
        CsrMatrix both = derivatives(state);
        return NumberArrays.tabulate(state.length, i -> Math.abs(both.get(state.length + i, i)));
    }

    /** Returns the equation of each occupied compartment, or of the law that stands in for it. */
    public double[] imbalance(double[] state, int[] occupied, ConservationLaws chosen) {
        double[] flows = turnover(state);
        double[] imbalance = new double[occupied.length];
        for (int k = 0; k < occupied.length; k++) {
            int i = occupied[k];
            double gains = flows[i];
            double losses = flows[state.length + i];
            imbalance[k] = chosen.of(i) != null
                    ? (chosen.total(i, state) - chosen.total(i, start)) / state[i]
                    : gains == losses && Double.isFinite(gains) ? 0 : Math.log(gains / losses);
        }
        return imbalance;
    }

    /** Returns the derivatives of the {@link #imbalance} by the logarithms. */
    public CsrMatrix derivatives(double[] state, int[] occupied, ConservationLaws chosen) {
        return derivatives(state, occupied, chosen, derivatives(state), 0);
    }

    /** Returns the matrix of a Newton step in a large model, which stays sparse with the hubs as further unknowns. */
    private CsrMatrix derivativesWithHubs(double[] state, int[] occupied, ConservationLaws chosen) {
        Jacobian jacobian = ProductionDestructionKernels.of(structure).jacobian();
        CsrMatrix stored = jacobian.stored(derivatives.get().evaluate(0, state));
        return derivatives(state, occupied, chosen, stored, jacobian.hubs());
    }

    /** Takes the derivatives of some hubs, then of the gains and the losses, by the compartments and those hubs. */
    private CsrMatrix derivatives(double[] state, int[] occupied, ConservationLaws chosen, CsrMatrix both, int hubs) {
        double[] flows = turnover(state);
        CsrMatrix.Builder rows = new CsrMatrix.Builder(occupied.length + hubs, occupied.length + hubs);
        for (int k = 0; k < occupied.length; k++) {
            int i = occupied[k];
            double[] law = chosen.of(i);
            if (law != null) {
                for (int column = 0; column < occupied.length; column++) {
                    rows.add(column, law[occupied[column]] * state[occupied[column]] / state[i]);
                }
            } else if (flows[i] == 0 && flows[state.length + i] == 0) {
                rows.add(k, 1); // nothing moves it, so it stays as it is
            } else {
                addLogarithmic(rows, both, hubs + i, 1 / flows[i], state, occupied);
                addLogarithmic(rows, both, hubs + state.length + i, -1 / flows[state.length + i], state, occupied);
            }
            rows.endRow();
        }
        for (int hub = 0; hub < hubs; hub++) {
            addLogarithmic(rows, both, hub, -Jacobian.HUB_SCALE, state, occupied);
            rows.add(occupied.length + hub, Jacobian.HUB_SCALE);
            rows.endRow();
        }
        return rows.build();
    }

    /** Returns the equilibrium that Newton's method finds with the same compartments empty, or null. */
    public double @Nullable [] solve(double[] guess) {
        int[] occupied = occupied(guess);
        double[] state = guess;
        BorderedSolver large = occupied.length <= MAX_EXPANDED ? null : borderedSolver(guess, occupied);
        double lastFall = 0;
        int runaways = 0;
        for (int step = 0; step < MAX_STEPS && runaways < MAX_RUNAWAYS; step++) {
            Interruption.check("the search for equilibria");
            double[] change = newtonStep(state, occupied, large);
            if (change == null) {
                break;
            }
            double longest = maxNorm(change, occupied.length);
            state = move(state, occupied, change, -Math.min(1, MAX_STEP / longest));
            if (!(longest > STEP_TOLERANCE)) {
                break;
            }
            double fall = Arrays.stream(change, 0, occupied.length).max().orElse(0);
            boolean runsAway = fall == longest && fall > RUNAWAY_STEP && fall > RUNAWAY_GROWTH * lastFall;
            runaways = large != null && runsAway ? runaways + 1 : 0;
            lastFall = fall;
        }
        // A compartment that is still falling is not at equilibrium, however small it is.
        return isEquilibrium(state)
                        && maxNorm(imbalance(state, occupied, laws.preferring(state)), occupied.length) < MAX_IMBALANCE
                ? state
                : null;
    }

    /** Returns what Newton's method would subtract from the logarithms, or null if it has nothing to go on. */
    private double @Nullable [] newtonStep(double[] state, int[] occupied, @Nullable BorderedSolver large) {
        ConservationLaws chosen = laws.preferring(state);
        double[] change = imbalance(state, occupied, chosen);
        double worst = maxNorm(change, occupied.length);
        if (!(Double.isFinite(worst) && worst > ROUNDING)) {
            return null;
        }
        if (large != null) {
            CsrMatrix matrix = derivativesWithHubs(state, occupied, chosen);
            return large.solve(matrix, Arrays.copyOf(change, matrix.rows()));
        }
        Lu lu = Lu.factor(derivatives(state, occupied, chosen));
        if (lu == null) {
            return null;
        }
        lu.solve(change);
        return change;
    }

    /** Takes the hubs as the border, and the rows of the laws, which are as long as a population. */
    private BorderedSolver borderedSolver(double[] state, int[] occupied) {
        ConservationLaws chosen = laws.preferring(state);
        int hubs = ProductionDestructionKernels.of(structure).jacobian().hubs();
        return new BorderedSolver(
                occupied.length + hubs, row -> row >= occupied.length || chosen.of(occupied[row]) != null);
    }

    /** Returns a state in which each empty compartment that gains members holds as many as balance its losses. */
    public double[] filled(double[] state) {
        double[] filled = state.clone();
        for (int before = -1; before != occupied(filled).length; ) {
            before = occupied(filled).length;
            double[] gains = turnover(filled);
            double[] losses = lossRates(filled);
            Arrays.setAll(
                    filled, i -> filled[i] == 0 && gains[i] > 0 && losses[i] > 0 ? gains[i] / losses[i] : filled[i]);
        }
        return filled;
    }

    /**
     * Returns a state without the compartments that hold less than some fraction of their population, and without the
     * reservoirs that only they kept filled.
     */
    public double[] withoutTraces(double[] state, double fraction) {
        double[] totals = Populations.of(structure).totals(state);
        double[] kept = NumberArrays.tabulate(state.length, i -> state[i] < fraction * totals[i] ? 0 : state[i]);
        if (Arrays.equals(kept, state)) {
            return kept;
        }
        for (int before = occupied(state).length; before != occupied(kept).length; ) {
            before = occupied(kept).length;
            double[] flows = turnover(kept);
            IntStream.range(0, kept.length)
                    .filter(i -> structure.vocabulary().isReservoir(i) && flows[i] == 0 && flows[kept.length + i] > 0)
                    .forEach(i -> kept[i] = 0);
        }
        return kept;
    }

    /** Returns a state with a multiple of some changes added to the logarithms of its occupied compartments. */
    public static double[] move(double[] state, int[] occupied, double[] changes, double factor) {
        double[] moved = state.clone();
        for (int k = 0; k < occupied.length; k++) {
            moved[occupied[k]] *= Math.exp(factor * changes[k]);
        }
        return moved;
    }

    /** Returns the gains of every compartment, followed by its losses. */
    double[] turnover(double[] state) {
        return turnover.get().evaluate(0, state);
    }

    private CsrMatrix derivatives(double[] state) {
        Jacobian jacobian = ProductionDestructionKernels.of(structure).jacobian();
        return jacobian.expand(derivatives.get().evaluate(0, state), state.length);
    }

    private static void addLogarithmic(
            CsrMatrix.Builder rows, CsrMatrix source, int row, double factor, double[] state, int[] occupied) {
        for (int entry = source.start(row); entry < source.start(row + 1); entry++) {
            int column = source.column(entry);
            if (column >= state.length) {
                rows.add(occupied.length + column - state.length, factor * source.value(entry));
            } else if (state[column] != 0) {
                rows.add(Arrays.binarySearch(occupied, column), factor * source.value(entry) * state[column]);
            }
        }
    }

    /** Returns the largest absolute value among the first entries, or NaN if one is NaN. */
    private static double maxNorm(double[] vector, int count) {
        return Arrays.stream(vector, 0, count).map(Math::abs).max().orElse(0);
    }

    private static VectorField field(Model model) {
        return new VectorField(Kernels.of(Internals.structure(model)).system(), Internals.parameters(model));
    }
}
