package org.tbdynamics.reproduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.MMatrix;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.nextgeneration.IrreducibleBlocks;
import org.tbdynamics.internal.nextgeneration.NextGenerationMatrix;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/** A pair F, V that was given as numbers, with no model, and that meets the conditions of the method. Immutable. */
final class BareMatrices {
    final List<String> names;
    private final CsrMatrix newInfections;
    private final CsrMatrix transfers;

    /** Copies and checks the matrices. */
    BareMatrices(double[][] f, double[][] v) {
        requireSquare("F", f);
        requireSquare("V", v);
        if (f.length != v.length) {
            throw new TbDynamicsException("F is " + f.length + " by " + f.length + " and V is " + v.length + " by "
                    + v.length + ", but both need a row and a column for each infected compartment");
        }
        names = List.copyOf(Lists.tabulate(f.length, i -> "x" + (i + 1)));
        newInfections = sparse("F", f);
        transfers = sparse("V", v);
        newInfections.forEach((row, column, value) -> {
            if (value < 0) {
                throw badEntry("F", row, column, value, "a rate of new infection cannot be negative");
            }
        });
        requireMMatrix();
    }

    /** Returns the refusal of a result that only a model has. */
    static TbDynamicsException needsModel(String result) {
        return Exceptions.notApplicable(
                "bare F and V matrices have no " + result + "; build a model, and use NextGeneration.of(model)");
    }

    NextGenerationMatrix generation() {
        return new NextGenerationMatrix(names, newInfections, transfers);
    }

    List<Strain> strains() {
        NextGenerationMatrix generation = generation();
        return Lists.map(IrreducibleBlocks.of(newInfections, transfers), group -> {
            double radius = Perron.radius(generation.matrix(group));
            return new Strain(Indexing.gather(names, group), radius, () -> routes(group, radius));
        });
    }

    List<Route> routes() {
        List<Strain> strains = strains();
        double largest = strains.stream().mapToDouble(Strain::r0).max().orElse(0);
        return strains.stream()
                .filter(strain -> strain.r0() >= (1 - PerronVectors.TIE) * largest)
                .findFirst()
                .map(Strain::routes)
                .orElse(List.of());
    }

    /** Returns the radius of the infections into some compartments, with all others counted in V. */
    double typeNumber(String first, String... others) {
        BitSet types = Indexing.setOf(Stream.concat(Stream.of(first), Arrays.stream(others))
                .mapToInt(name -> Require.indexOf("compartment", name, names)));
        types.stream().filter(i -> newInfections.pattern(i).length == 0).forEach(i -> {
            throw new TbDynamicsException("no infection enters " + names.get(i) + ", so it is not a type");
        });
        return TypeNumber.of(
                names,
                rowsOfF(types::get),
                rowsOfF(i -> !types.get(i)),
                transfers,
                Indexing.gather(names, types.stream().toArray()));
    }

    /** Each entry of F is a route. The matrices do not say who is infected, so all routes come from one class. */
    private List<Route> routes(int[] group, double radius) {
        List<double[]> vectors = PerronVectors.ofBlock(newInfections, transfers, radius, group, group);
        List<Route> routes = new ArrayList<>();
        newInfections
                .principal(group)
                .forEach((row, column, rate) -> routes.add(new Route(
                        entry("F", group[row], group[column]),
                        "uninfected",
                        names.get(group[row]),
                        names.get(group[column]),
                        vectors.get(1)[row] * rate * vectors.get(0)[column])));
        return List.copyOf(routes);
    }

    private CsrMatrix rowsOfF(IntPredicate kept) {
        CsrMatrix.Builder part = new CsrMatrix.Builder(names.size(), names.size());
        for (int row = 0; row < names.size(); row++) {
            if (kept.test(row)) {
                part.addRow(newInfections, row, 1);
            }
            part.endRow();
        }
        return part.build();
    }

    private void requireMMatrix() {
        transfers.forEach((row, column, value) -> {
            if (row != column ? value > 0 : value < 0) {
                throw badEntry(
                        "V",
                        row,
                        column,
                        value,
                        "V holds the rates of leaving on its diagonal, and minus the rates of moving off it, so that"
                                + " x' = (F - V) x");
            }
        });
        Digraph.of(names.size(), transfers::pattern).components().stream()
                .filter(block -> MMatrix.factor(transfers.principal(block)) == null)
                .min(Comparator.comparingInt(block -> block[0]))
                .ifPresent(block -> {
                    throw Exceptions.notApplicable("V is singular or unstable, and must be a non-singular M-matrix: "
                            + (block.length == 1 ? entry("V", block[0], block[0]) + " is 0, so " : "")
                            + "the infected in " + Names.list(Indexing.gather(names, block))
                            + " never dwindle, even with no new infections");
                });
    }

    private static void requireSquare(String name, double[][] matrix) {
        if (Objects.requireNonNull(matrix, name).length == 0) {
            throw new TbDynamicsException(name + " is empty; it needs a row for each infected compartment");
        }
        for (int row = 0; row < matrix.length; row++) {
            int length = Objects.requireNonNull(matrix[row], "a row of " + name).length;
            if (length != matrix.length) {
                throw new TbDynamicsException(name + " must be square, but it has " + matrix.length
                        + (matrix.length == 1 ? " row" : " rows") + ", and row " + (row + 1) + " has length " + length);
            }
        }
    }

    private CsrMatrix sparse(String name, double[][] matrix) {
        CsrMatrix.Builder rows = new CsrMatrix.Builder(matrix.length, matrix.length);
        for (int row = 0; row < matrix.length; row++) {
            for (int column = 0; column < matrix.length; column++) {
                double value = matrix[row][column];
                if (!Double.isFinite(value)) {
                    throw badEntry(name, row, column, value, "every entry must be finite");
                }
                rows.add(column, value);
            }
            rows.endRow();
        }
        return rows.build();
    }

    private TbDynamicsException badEntry(String matrix, int row, int column, double value, String rule) {
        return new TbDynamicsException(entry(matrix, row, column) + " is " + Numbers.brief(value) + ", but " + rule);
    }

    private String entry(String matrix, int row, int column) {
        return matrix + "[" + names.get(row) + ", " + names.get(column) + "]";
    }
}
