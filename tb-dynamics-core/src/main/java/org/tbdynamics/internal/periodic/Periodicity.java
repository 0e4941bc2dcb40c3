package org.tbdynamics.internal.periodic;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedJump;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.UnreadCompartments;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * Decides whether a model's rates and jumps repeat with a period T. Most are proved to by their {@link Drifts}. One
 * that is proved to repeat only after several periods, as the square of sin(pi t / T) is, is compared with its own
 * shift over those. All others are refused. Thread-safe.
 */
public final class Periodicity {
    private static final int MAX_MULTIPLE = 12;
    private static final int SAMPLES_PER_PERIOD = 48;

    /** Shifted values agree to this fraction of the largest. It allows for {@link Drifts#PERIOD_TOLERANCE}. */
    private static final double VALUE_TOLERANCE = 1e-6;

    /** A period that is off by less than this fraction may come from rounding, as pi = 3.14 is. */
    private static final double NEAR_MISS = 1e-3;

    /** The sizes of the compartments at which a rate is compared with its shift. */
    private static final double[] STATE_SCALES = {1e-6, 1, 1e6};

    /** A rate, or a jump's condition or value, that depends on the time. */
    private record Forcing(String subject, int node, Lazy<Program> program, Lazy<Breakpoints> breakpoints) {}

    private final ExpressionDag graph;
    private final int size;
    private final List<Forcing> forcings = new ArrayList<>();
    private final int[] nodes;
    private final Map<Integer, String> tableNames = new LinkedHashMap<>();
    private final Map<Integer, PeriodicTable> tables = new LinkedHashMap<>();

    private Periodicity(ResolvedModel structure) {
        Lowering lowering = new Lowering(structure);
        graph = lowering.graph();
        size = structure.size();
        BitSet unread = UnreadCompartments.of(structure).all();
        IntPredicate matters = end -> end != ResolvedFlow.OUTSIDE && !unread.get(end);
        for (ResolvedFlow edge : structure.edges()) {
            if (matters.test(edge.from()) || matters.test(edge.to())) {
                add("the rate of flow '" + edge.name() + "'", lowering.lower(edge.rate()));
            }
        }
        for (ResolvedJump jump : Pulses.thatMatter(structure)) {
            add("the condition of jump '" + jump.name() + "'", lowering.lower(jump.condition()));
            jump.values().forEach((compartment, value) -> {
                if (matters.test(compartment)) {
                    String name = structure.compartments().get(compartment);
                    add("the value that jump '" + jump.name() + "' gives " + name, lowering.lower(value));
                }
            });
        }
        BitSet live = graph.reach(forcings.stream().mapToInt(Forcing::node).toArray());
        nodes = live.stream().toArray();
        structure.vocabulary().tables().forEach((name, table) -> {
            int node = graph.lookUp(table, graph.time());
            if (live.get(node)) {
                tableNames.put(node, name);
                tables.put(node, new PeriodicTable(table));
            }
        });
    }

    /** Returns the test for a structure. */
    public static Periodicity of(ResolvedModel structure) {
        return structure.derived(Periodicity.class, Periodicity::new);
    }

    /** Returns a period over which the model can be integrated, or throws and names what does not repeat. */
    public Cycle require(double[] parameters, double period) {
        Map<Integer, String> problems = new HashMap<>();
        tables.forEach((node, table) -> table.problem(period).ifPresent(problem -> problems.put(node, problem)));
        IntPredicate tableRepeats = node -> tables.containsKey(node) && !problems.containsKey(node);
        Drifts drifts = new Drifts(graph, nodes, parameters, period, tableRepeats);
        List<Forcing> doubtful = Lists.filter(forcings, forcing -> !drifts.repeats(forcing.node));
        Cycle cycle = cycle(period, tableRepeats);
        for (Forcing forcing : doubtful) {
            boolean repeats = IntStream.rangeClosed(2, MAX_MULTIPLE)
                    .filter(k -> new Drifts(graph, nodes, parameters, k * period, tableRepeats).repeats(forcing.node))
                    .limit(1)
                    .anyMatch(k -> equalsItsShift(forcing, parameters, cycle, k));
            if (!repeats) {
                int culprit = drifts.culprit(forcing.node);
                throw notPeriodic(
                        period,
                        problems.containsKey(culprit)
                                ? "the table of '" + tableNames.get(culprit) + "' " + problems.get(culprit)
                                : forcing.subject + fault(drifts, culprit, period));
            }
        }
        return cycle;
    }

    /** Returns whether the model repeats with a period. */
    public boolean holds(double[] parameters, double period) {
        try {
            require(parameters, period);
            return true;
        } catch (TbDynamicsException e) {
            if (e.reason() != TbDynamicsException.Reason.NOT_APPLICABLE) {
                throw e;
            }
            return false;
        }
    }

    /** Says how a node fails to repeat, and what to write instead. */
    private static String fault(Drifts drifts, int culprit, double period) {
        if (drifts.switchesOnce(culprit)) {
            return " makes a one-off change, where it compares the time with a date; for the R0 of the time after,"
                    + " keep only what holds then: write b for if(t >= 2025, b, a), and c for t >= 0 && c, and leave"
                    + " out a jump that is made once";
        }
        double own = drifts.ownPeriod(culprit);
        if (!Double.isFinite(own)) {
            return " has a trend or a one-off change";
        }
        double cycles = period / own;
        return " has a part with the period " + Numbers.exact(rounded(own))
                + (Math.abs(cycles - Math.rint(cycles)) <= NEAR_MISS * cycles
                        ? "; if pi or a frequency is rounded, give it to nine digits or more"
                        : "");
    }

    private void add(String subject, int node) {
        if (graph.onTime(node)) {
            // Each works on a copy, since several threads may ask at once and the search adds nodes.
            forcings.add(new Forcing(
                    subject,
                    node,
                    new Lazy<>(() -> Program.interpret(new ExpressionDag(graph), node)),
                    new Lazy<>(() -> new Breakpoints(new ExpressionDag(graph), new int[] {node}))));
        }
    }

    /** Chooses a period within all the tables, which starts at a multiple of the period if one fits. */
    private Cycle cycle(double period, IntPredicate tableRepeats) {
        double from = Double.NEGATIVE_INFINITY;
        double until = Double.POSITIVE_INFINITY;
        List<String> names = new ArrayList<>();
        for (Map.Entry<Integer, PeriodicTable> table : tables.entrySet()) {
            if (tableRepeats.test(table.getKey()) && !table.getValue().isConstant()) {
                double[] range = table.getValue().range(period);
                from = Math.max(from, range[0]);
                until = Math.min(until, range[1]);
                names.add("'" + tableNames.get(table.getKey()) + "'");
            }
        }
        if (!PeriodicTable.spans(from, until, period)) {
            throw notPeriodic(period, "the tables of " + Names.list(names) + " have no whole period in common");
        }
        double aligned = names.isEmpty() ? 0 : period * Math.ceil(from / period) + 0.0;
        return new Cycle(PeriodicTable.spans(aligned, until, period) ? aligned : from, period, List.copyOf(names));
    }

    private boolean equalsItsShift(Forcing forcing, double[] parameters, Cycle cycle, int periods) {
        if (graph.reach(forcing.node).stream().anyMatch(tables::containsKey) && !tablesCover(cycle, periods)) {
            return false;
        }
        double period = cycle.period();
        double[] folded = Arrays.stream(
                        forcing.breakpoints.get().between(cycle.start(), cycle.start() + periods * period, parameters))
                .map(time -> cycle.start() + (time - cycle.start()) % period)
                .toArray();
        double[] times = Samples.of(cycle, folded, SAMPLES_PER_PERIOD).times();
        Evaluator evaluator = forcing.program.get().bind(parameters);
        for (double scale : STATE_SCALES) {
            double[] state = VectorField.arbitraryState(size, scale, 2 * scale);
            double largest = 0;
            double worst = 0;
            for (double time : times) {
                double value = evaluator.evaluate(time, state)[0];
                largest = Math.max(largest, Math.abs(value));
                for (int k = 1; k < periods; k++) {
                    worst = Math.max(worst, Math.abs(evaluator.evaluate(time + k * period, state)[0] - value));
                }
            }
            if (!(worst <= VALUE_TOLERANCE * largest)) {
                return false;
            }
        }
        return true;
    }

    private boolean tablesCover(Cycle cycle, int periods) {
        return tables.values().stream()
                .allMatch(table -> table.isConstant()
                        || PeriodicTable.spans(
                                cycle.start(), table.range(cycle.period())[1], periods * cycle.period()));
    }

    /** Keeps the digits that tell a period from the one given, and drops those of rounding. */
    private static double rounded(double period) {
        return new BigDecimal(period).round(new MathContext(10)).doubleValue();
    }

    private static TbDynamicsException notPeriodic(double period, String cause) {
        return Exceptions.notApplicable(
                "the model does not repeat with the period " + Numbers.exact(period) + ": " + cause);
    }
}
