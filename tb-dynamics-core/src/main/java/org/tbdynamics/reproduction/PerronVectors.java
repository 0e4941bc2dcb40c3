package org.tbdynamics.reproduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Metzler;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.nextgeneration.InfectionRoutes;
import org.tbdynamics.internal.nextgeneration.IrreducibleBlocks;
import org.tbdynamics.internal.nextgeneration.NextGenerationMatrix;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The Perron root R of one irreducible block of K, and its Perron vectors, for which F x = R V x and y F = R y V,
 * scaled to y V x = 1.
 */
final class PerronVectors {
    /** Radii closer than this are taken to tie. */
    static final double TIE = 1e-11;

    final DiseaseFreeLinearisation threshold;
    final double radius;
    /** The block that this one would be part of if no rate happened to be zero. */
    final int[] possible;

    final int[] group;
    private final CsrMatrix newInfections;
    private final CsrMatrix transfers;
    private final Lazy<List<double[]>> vectors = new Lazy<>(this::findVectors);

    private PerronVectors(
            DiseaseFreeLinearisation threshold, NextGenerationMatrix generation, int[] group, int[] possible) {
        this.threshold = threshold;
        this.group = group;
        this.possible = possible;
        this.newInfections = generation.newInfections();
        this.transfers = generation.transfers();
        this.radius = Perron.radius(generation.matrix(Arrays.stream(generation.entries())
                .filter(i -> IrreducibleBlocks.contains(group, i))
                .toArray()));
    }

    /** Returns the blocks. One that has died out because some rate is zero is still there, with a radius of 0. */
    static List<PerronVectors> of(DiseaseFreeLinearisation threshold) {
        NextGenerationMatrix generation = threshold.generation();
        List<int[]> actual = IrreducibleBlocks.of(generation.newInfections(), generation.transfers());
        List<PerronVectors> modes = new ArrayList<>();
        for (int[] possible : threshold.possibleCycles()) {
            List<int[]> inside = Lists.filter(actual, group -> IrreducibleBlocks.contains(possible, group[0]));
            (inside.size() > 1 ? inside : List.of(possible))
                    .forEach(group -> modes.add(new PerronVectors(threshold, generation, group, possible)));
        }
        return modes;
    }

    List<String> names() {
        return Indexing.gather(threshold.partition.names(), group);
    }

    /** Returns x, by compartment of the model. */
    double[] right() {
        return vectors.get().get(0);
    }

    /** Returns y, by compartment of the model. */
    double[] left() {
        return vectors.get().get(1);
    }

    List<Route> routes() {
        List<Route> routes = new ArrayList<>();
        InfectionRoutes transmission = threshold.partition.transmission();
        List<String> names = threshold.partition.structure().compartments();
        int[] infected = threshold.partition.infected().stream().toArray();
        transmission.at(threshold.parameters, threshold.diseaseFree).forEach((row, column, rate) -> {
            ResolvedFlow edge = transmission.edges().get(row);
            double part = radius == 0 ? 0 : left()[edge.to()] * rate * right()[infected[column]];
            if (part != 0) {
                routes.add(new Route(
                        edge.name(), names.get(edge.from()), names.get(edge.to()), names.get(infected[column]), part));
            }
        });
        return List.copyOf(routes);
    }

    private List<double[]> findVectors() {
        int[] compartments =
                Indexing.gather(threshold.partition.infected().stream().toArray(), possible);
        return Lists.map(
                ofBlock(newInfections, transfers, radius, group, possible),
                vector -> Indexing.scatter(vector, compartments, threshold.diseaseFree.length));
    }

    /** Returns x and y of a group, by position in a block that holds it. */
    static List<double[]> ofBlock(
            CsrMatrix newInfections, CsrMatrix transfers, double radius, int[] group, int[] possible) {
        CsrMatrix singular = newInfections.plus(-radius, transfers).principal(possible);
        int[] core = IrreducibleBlocks.of(newInfections, transfers).stream()
                .filter(cycle -> IrreducibleBlocks.contains(group, cycle[0]))
                .flatMapToInt(Arrays::stream)
                .map(i -> Arrays.binarySearch(possible, i))
                .toArray();
        CsrMatrix losses = transfers.principal(possible);
        double[] rates = NumberArrays.tabulate(possible.length, i -> radius * losses.get(i, i));
        double[] right = Metzler.nullVector(singular, core, rates);
        double[] left = Metzler.nullVector(singular.transpose(), core, rates);
        double scale = IntStream.range(0, left.length)
                .mapToDouble(i -> left[i] * losses.dot(i, right))
                .sum();
        Arrays.setAll(left, i -> left[i] / scale);
        return List.of(right, left);
    }
}
