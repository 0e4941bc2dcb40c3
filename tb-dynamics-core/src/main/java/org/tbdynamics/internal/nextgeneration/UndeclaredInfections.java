package org.tbdynamics.internal.nextgeneration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.PerCapitaRate;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;

/**
 * The flows that spread like an infection without being declared as one, such as {@code flow("S", "J", "b * S * J")}.
 * With the declared infections absent, such a flow is zero until its destination is seeded, and then runs. The
 * equations cannot tell whether it is a disease or, say, a habit that spreads by imitation.
 *
 * <p>The sets returned must not be changed.
 */
public final class UndeclaredInfections {
    private static final int MAX_ADVISED = 3;

    private final BitSet flows = new BitSet();
    private final BitSet destinations = new BitSet();
    private final BitSet carriers = new BitSet();
    private final ResolvedModel structure;

    private UndeclaredInfections(ResolvedModel structure) {
        this.structure = structure;
        BitSet absent = CompartmentRoles.of(structure).absent();
        int[] sources = sources(structure);
        int[] candidates = candidates(sources, absent);
        if (candidates.length == 0) {
            return;
        }
        Probe probe = new Probe(structure, sources, absent);
        Map<Integer, BitSet> unseeded = new HashMap<>();
        for (int flow : candidates) {
            BitSet before = unseeded.computeIfAbsent(sources[flow], source -> probe.filledFrom(probe.roots, source));
            int to = structure.edges().get(flow).to();
            if (!before.get(to)) {
                BitSet after = probe.filledFrom(before, to);
                if (probe.rates(after)[flow] > 0) {
                    flows.set(flow);
                    destinations.set(to);
                    carriers.or(Indexing.difference(after, before));
                }
            }
        }
    }

    /** Returns those of a structure. */
    public static UndeclaredInfections of(ResolvedModel structure) {
        return structure.derived(UndeclaredInfections.class, UndeclaredInfections::new);
    }

    /** Returns the compartments that the flows enter. */
    public BitSet destinations() {
        return destinations;
    }

    /** Returns the compartments from which an infection, declared or not, can keep itself going. */
    public BitSet spreaders() {
        return Indexing.union(CompartmentRoles.of(structure).infectious(), destinations);
    }

    /** Returns the compartments that stay empty unless one of the destinations is seeded. */
    public BitSet carriers() {
        return carriers;
    }

    /** Names the flows, if there are any, and says what follows from their not being declared. */
    public Optional<String> warning(String consequence) {
        if (flows.isEmpty()) {
            return Optional.empty();
        }
        List<String> names = flows.stream()
                .mapToObj(flow -> "'" + structure.edges().get(flow).name() + "'")
                .distinct()
                .toList();
        return Optional.of((names.size() == 1 ? "flow " : "each of the flows ") + Names.list(names)
                + " spreads like an infection but is not declared with infection(..), so " + consequence + advice());
    }

    /** Returns what to write in place of the first few flows, to follow a message. */
    public String advice() {
        if (flows.isEmpty()) {
            return ", and those inferred from equation(..), for which the susceptible need an equation too";
        }
        int[] sources = sources(structure);
        return flows.stream()
                .limit(MAX_ADVISED)
                .mapToObj(flow -> "; if '" + structure.edges().get(flow).name() + "' is an infection, write "
                        + asInfection(structure, structure.edges().get(flow), sources[flow]))
                .collect(Collectors.joining());
    }

    /** Returns the call that declares a flow as an infection of a compartment, and what that call replaces. */
    static String asInfection(ResolvedModel structure, ResolvedFlow flow, int source) {
        String from = structure.compartments().get(source);
        Expression force =
                PerCapitaRate.of(flow.rate(), from).orElseGet(() -> flow.rate().dividedBy(Expression.named(from)));
        return "infection(\"" + from + "\", \"" + structure.compartments().get(flow.to()) + "\", force(\"" + force
                + "\")) in place of it" + (flow.drainsSource() ? "" : " and of its other half");
    }

    /** Returns the source of each flow. An inflow takes that of an outflow with the same rate, as its other half. */
    private static int[] sources(ResolvedModel structure) {
        Map<Expression, Integer> outflows = new HashMap<>();
        structure.edges().stream()
                .filter(edge -> edge.to() == ResolvedFlow.OUTSIDE && edge.perCapita() == null)
                .forEach(edge -> outflows.put(edge.rate(), edge.from()));
        return structure.edges().stream()
                .mapToInt(edge -> edge.from() == ResolvedFlow.OUTSIDE
                        ? outflows.getOrDefault(edge.rate(), ResolvedFlow.OUTSIDE)
                        : edge.from())
                .toArray();
    }

    /** Returns the transfers among the uninfected whose rate for each member may depend on the state. */
    private int[] candidates(int[] sources, BitSet absent) {
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        return Indexing.where(sources.length, flow -> {
            ResolvedFlow edge = structure.edges().get(flow);
            Expression perCapita = edge.perCapita();
            return !edge.infection()
                    && sources[flow] != ResolvedFlow.OUTSIDE
                    && edge.to() != ResolvedFlow.OUTSIDE
                    && !absent.get(sources[flow])
                    && !absent.get(edge.to())
                    && (perCapita == null
                            || graph.onState(lowering.lower(perCapita))
                            || graph.onState(lowering.lower(edge.fraction())));
        });
    }

    /** Evaluates the flows at arbitrary parameter values, with arbitrary numbers in some of the compartments. */
    private static final class Probe {
        /** The uninfected people whom no transfer brings, such as susceptible vectors. */
        final BitSet roots;

        private final ResolvedModel structure;
        private final Evaluator rates;
        private final double[] values;
        private final int[] filling;

        Probe(ResolvedModel structure, int[] sources, BitSet absent) {
            SplittableRandom random = new SplittableRandom(1);
            List<ResolvedFlow> edges = structure.edges();
            this.structure = structure;
            this.rates = Kernels.of(structure)
                    .flowRates()
                    .bind(random.doubles(structure.vocabulary().parameters().size(), 0.2, 0.3)
                            .toArray());
            this.values = random.doubles(structure.size(), 0.2, 0.6).toArray();
            this.roots = Indexing.setOf(
                    structure.size(),
                    i -> !absent.get(i) && !structure.vocabulary().isReservoir(i));
            List<Integer> found = new ArrayList<>();
            for (int flow = 0; flow < sources.length; flow++) {
                int to = edges.get(flow).to();
                if (to != ResolvedFlow.OUTSIDE
                        && (sources[flow] != ResolvedFlow.OUTSIDE
                                || structure.vocabulary().isReservoir(to))) {
                    roots.clear(to);
                    if (!absent.get(to)) {
                        found.add(flow);
                    }
                }
            }
            this.filling = Indexing.toArray(found);
        }

        /** Returns some compartments, one more, and all that these fill by transfers and shedding. */
        BitSet filledFrom(BitSet occupied, int seed) {
            BitSet filled = (BitSet) occupied.clone();
            filled.set(seed);
            for (int before = -1; before != filled.cardinality(); ) {
                before = filled.cardinality();
                double[] running = rates(filled);
                Arrays.stream(filling)
                        .filter(flow -> Math.abs(running[flow]) > 0)
                        .forEach(flow -> filled.set(structure.edges().get(flow).to()));
            }
            return filled;
        }

        double[] rates(BitSet occupied) {
            return rates.evaluate(0, NumberArrays.tabulate(values.length, i -> occupied.get(i) ? values[i] : 0));
        }
    }
}
