package org.tbdynamics.internal.steadystate.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.FlowGraph;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;

/**
 * The states that a population can have where its size has an equation of its own: those in which its classes add up
 * to no more than that size. A compartment counts as a size if it is called N or a rate is divided by it, no transfer
 * joins it to the classes, and the equations let no solution cross the bound outwards, at any of many points on it.
 */
public final class FeasibleRegion {
    /** A sum may pass its bound by this fraction, as rounding makes it where the classes are the whole population. */
    private static final double ROUNDING = 1e-7;

    private static final int SAMPLES = 200;

    /** The sampled classes differ in size by up to this many powers of ten. */
    private static final double DECADES = 4;

    private record Bound(BitSet classes, BitSet size) {}

    private final ResolvedModel structure;
    private final double[] parameters;
    private final List<Bound> candidates = new ArrayList<>();

    /** Prepares for a model at some parameter values. */
    public FeasibleRegion(ResolvedModel structure, double[] parameters) {
        this.structure = structure;
        this.parameters = parameters;
        List<BitSet> sizes = structure.derived(Sizes.class, Sizes::of).sizes;
        if (sizes.isEmpty()) {
            return;
        }
        BitSet people = Indexing.setOf(
                structure.size(),
                i -> !structure.vocabulary().isReservoir(i) && sizes.stream().noneMatch(size -> size.get(i)));
        Set<BitSet> groups = new LinkedHashSet<>(List.of(people));
        transfers(structure).components().stream()
                .filter(group -> people.get(group[0]))
                .forEach(group -> groups.add(Indexing.setOf(Arrays.stream(group))));
        groups.forEach(group -> sizes.forEach(size -> candidates.add(new Bound(group, size))));
    }

    /** Returns the bound that a state breaks, in words such as "S + I above N", if it breaks one. */
    public Optional<String> violation(double[] state) {
        return candidates.stream()
                .filter(bound -> sum(state, bound.classes) > (1 + ROUNDING) * sum(state, bound.size))
                .filter(bound -> isInvariant(bound, sum(state, bound.size) > 0 ? bound.size : bound.classes, state))
                .findFirst()
                .map(bound -> describe(bound.classes) + " above " + describe(bound.size));
    }

    /** Tests the bound in populations of about the size that some compartments have in a state. */
    private boolean isInvariant(Bound bound, BitSet measured, double[] reference) {
        VectorField field = new VectorField(Kernels.of(structure).system(), parameters);
        SplittableRandom random = new SplittableRandom(1);
        double scale = sum(reference, measured);
        BitSet both = Indexing.union(bound.classes, bound.size);
        for (int sample = 0; sample < SAMPLES; sample++) {
            double[] state = NumberArrays.tabulate(
                    structure.size(),
                    i -> both.get(i) || reference[i] == 0
                            ? scale * Math.pow(10, random.nextDouble(1 - DECADES, 1))
                            : reference[i] * Math.pow(10, random.nextDouble(-1, 1)));
            double factor = sum(state, bound.size) / sum(state, bound.classes);
            bound.classes.stream().forEach(i -> state[i] *= factor);
            double[] rates = field.rates(state);
            double outwards = sum(rates, bound.classes) - sum(rates, bound.size);
            if (!(outwards <= VectorField.EQUILIBRIUM_TOLERANCE * sum(field.magnitudes(state), both))) {
                return false;
            }
        }
        return true;
    }

    private String describe(BitSet compartments) {
        return Names.shorten(String.join(" + ", structure.vocabulary().compartments(compartments)));
    }

    private static double sum(double[] values, BitSet compartments) {
        return compartments.stream().mapToDouble(i -> values[i]).sum();
    }

    private static Digraph transfers(ResolvedModel structure) {
        return FlowGraph.transfers(structure.size(), structure.edges()).undirected();
    }

    /** The compartments, each with all its strata, that may be the size of a population. */
    private record Sizes(List<BitSet> sizes) {
        static Sizes of(ResolvedModel structure) {
            SymbolTable vocabulary = structure.vocabulary();
            Set<String> names = new LinkedHashSet<>(List.of(ResolvedModel.POPULATION));
            Stream.concat(
                            structure.edges().stream().map(edge -> edge.rate()),
                            vocabulary.definitions().values().stream())
                    .forEach(expression -> addDivisors(expression, names));
            Digraph transfers = transfers(structure);
            return new Sizes(names.stream()
                    .filter(vocabulary::hasMembers)
                    .map(name -> Indexing.setOf(vocabulary.members(name).stream()
                            .mapToInt(vocabulary::compartment)
                            .filter(i -> i >= 0)))
                    .filter(size -> !size.isEmpty() && transfers.reach(size).equals(size))
                    .toList());
        }

        private static void addDivisors(Expression expression, Set<String> names) {
            expression.<Boolean>fold((node, operands) -> node.operator() == Operator.RECIPROCAL
                    && node.operands().get(0).operator() == Operator.NAME
                    && names.add(node.operands().get(0).name()));
        }
    }
}
