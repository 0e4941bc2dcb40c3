package org.tbdynamics.internal.model.proportions;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.util.Indexing;

/**
 * Whether a model's rates are homogeneous of degree one in the state: twice the people make every flow of people twice
 * as large, so that the proportions obey equations of their own. A reservoir may scale with the people, or be a
 * concentration that does not; one that no flow of people depends on may do anything. Rates may depend on the time, and
 * jumps are not looked at. Immutable.
 */
public final class Homogeneity {
    private final ResolvedModel structure;
    private final BitSet zeros;
    private final double[] degrees;
    private final BitSet population;
    private final Optional<ResolvedFlow> obstacle;

    private Homogeneity(ResolvedModel structure, BitSet zeros) {
        this.structure = structure;
        this.zeros = zeros;
        this.population = population(structure);
        this.degrees = new double[structure.size()];
        Arrays.fill(degrees, 1);
        Lowering lowering = new Lowering(structure);
        int[] rates = lowering.rates();
        List<ResolvedFlow> misfits = misfits(lowering.graph(), rates);
        // A reservoir whose flows do not fit degree 1 is tried at degree 0, and then has none.
        for (int[] wrong = reservoirsOf(misfits); wrong.length > 0; wrong = reservoirsOf(misfits)) {
            Arrays.stream(wrong).forEach(i -> degrees[i] = degrees[i] == 1 ? 0 : Degrees.NONE);
            misfits = misfits(lowering.graph(), rates);
        }
        this.obstacle = misfits.stream()
                .filter(edge -> ends(edge).anyMatch(i -> !structure.vocabulary().isReservoir(i)))
                .findFirst();
    }

    /** Tests a model at some parameter values, of which it matters only which are 0. */
    public static Homogeneity of(ResolvedModel structure, double[] parameters) {
        Homogeneity general = structure.derived(Homogeneity.class, same -> new Homogeneity(structure, new BitSet()));
        if (general.holds()) {
            return general;
        }
        BitSet zeros = Indexing.setOf(parameters.length, i -> parameters[i] == 0);
        return zeros.isEmpty()
                ? general
                : structure.derived(Homogeneity.class, zeros, same -> fewest(structure, zeros));
    }

    /** Returns whether the rates are homogeneous. */
    public boolean holds() {
        return obstacle.isEmpty();
    }

    /** Names a flow that is not homogeneous, as a clause of a message, if there is one. */
    public Optional<String> whyNot() {
        return obstacle.map(edge -> "the rate of flow '" + edge.name()
                + "' is not in proportion to the size of the population"
                + (edge.infection() ? ", as standard incidence is" : ""));
    }

    /** Returns whether a compartment grows with the population, as people do and a concentration does not. */
    public boolean scales(int compartment) {
        return degrees[compartment] == 1;
    }

    /**
     * Returns whether a compartment is part of the total by which proportions are divided. All people are, unless that
     * total is itself a compartment.
     */
    public boolean isInPopulation(int compartment) {
        return compartment != ResolvedFlow.OUTSIDE && population.get(compartment);
    }

    /** Returns the parameters that must stay 0 for the rates to be homogeneous. It must not be changed. */
    public BitSet zeros() {
        return zeros;
    }

    /** A compartment called N is the population if an incidence divides by it. It may be the non-infectious too. */
    private static BitSet population(ResolvedModel structure) {
        SymbolTable vocabulary = structure.vocabulary();
        BitSet people = Indexing.setOf(structure.size(), i -> !vocabulary.isReservoir(i));
        if (!vocabulary.hasMembers(ResolvedModel.POPULATION)) {
            return people;
        }
        List<String> parts = vocabulary.members(ResolvedModel.POPULATION);
        BitSet total = Indexing.setOf(
                structure.size(), i -> parts.contains(structure.compartments().get(i)));
        boolean isTotal = total.intersects(people)
                && structure.edges().stream()
                        .anyMatch(edge -> edge.infection() && dividesByTotal(edge.rate(), vocabulary));
        return isTotal ? total : people;
    }

    private static boolean dividesByTotal(Expression rate, SymbolTable vocabulary) {
        Expression divisor = Expression.of(Operator.RECIPROCAL, List.of(Expression.named(ResolvedModel.POPULATION)));
        return Stream.concat(
                        Stream.of(rate),
                        vocabulary.closure(rate.names()).stream()
                                .map(vocabulary.definitions()::get)
                                .filter(Objects::nonNull))
                .anyMatch(part ->
                        part.simplify().<Boolean>fold((node, found) -> found.contains(true) || node.equals(divisor)));
    }

    /** Relies on as few of the zeros as it can, so that the other parameters are free to change. */
    private static Homogeneity fewest(ResolvedModel structure, BitSet zeros) {
        Homogeneity found = new Homogeneity(structure, zeros);
        for (int i = zeros.nextSetBit(0); i >= 0 && found.holds(); i = zeros.nextSetBit(i + 1)) {
            BitSet fewer = (BitSet) found.zeros.clone();
            fewer.clear(i);
            Homogeneity without = new Homogeneity(structure, fewer);
            found = without.holds() ? without : found;
        }
        return found;
    }

    private List<ResolvedFlow> misfits(ExpressionDag graph, int[] rates) {
        Degrees found = new Degrees(graph, rates, i -> degrees[i], zeros::get);
        return Indexing.gather(
                structure.edges(),
                Indexing.where(
                        rates.length,
                        k -> ends(structure.edges().get(k)).anyMatch(i -> !found.has(rates[k], degrees[i]))));
    }

    private int[] reservoirsOf(List<ResolvedFlow> edges) {
        return edges.stream()
                .flatMapToInt(Homogeneity::ends)
                .filter(i -> structure.vocabulary().isReservoir(i) && !Double.isNaN(degrees[i]))
                .distinct()
                .toArray();
    }

    private static IntStream ends(ResolvedFlow edge) {
        return IntStream.of(edge.from(), edge.to()).filter(end -> end != ResolvedFlow.OUTSIDE);
    }
}
