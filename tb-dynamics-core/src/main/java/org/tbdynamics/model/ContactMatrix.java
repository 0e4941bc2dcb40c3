package org.tbdynamics.model;

import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.internal.model.stratification.AgeBands;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * The contacts that one person of each age group (the row) has with all the people of each group (the column).
 * Immutable. Nothing is regrouped or rebalanced unless asked; {@link Strata#mixing(ContactMatrix)} takes the result.
 *
 * <p>The last group is open. Populations are taken to be even within each group of a {@link Demography}.
 */
public final class ContactMatrix implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    private final double[][] contacts;
    private final double[] bounds;

    private ContactMatrix(double[][] contacts, double[] bounds) {
        this.contacts = contacts;
        this.bounds = bounds;
    }

    /**
     * Returns the matrix of the age groups with these lower bounds, in years.
     *
     * @throws ModelException unless the bounds rise, the matrix has a row and a column for each, and its entries are
     *     finite and not negative
     */
    public static ContactMatrix of(double[][] perPerson, double... lowerBounds) {
        Strata.byAge(lowerBounds).mixing(perPerson);
        return new ContactMatrix(copy(perPerson), lowerBounds.clone());
    }

    /** Returns the ages at which the groups start. */
    public double[] lowerBounds() {
        return bounds.clone();
    }

    /** Returns the entries, as {@code [row][column]}. */
    public double[][] toArray() {
        return copy(contacts);
    }

    /**
     * Returns the matrix for other bands, with a year's population as weights. Joined rows are averaged and joined
     * columns added. The parts of a divided group each keep its row, and share its column by their sizes. The total
     * number of contacts stays the same, and a balanced matrix stays balanced.
     *
     * @throws ModelException if the demography does not cover the year, the bands do not start at the matrix's first
     *     age, one starts inside the demography's open group, or one is empty
     */
    public ContactMatrix regrouped(Demography demography, double year, double... lowerBounds) {
        double[] pieces = pieces(lowerBounds);
        return regrouped(pieces, people(demography, year, pieces), lowerBounds);
    }

    /**
     * Joins groups into bands, given the people in each of this matrix's groups.
     *
     * @throws ModelException unless each group has a finite, positive number of people and lies within one band
     */
    public ContactMatrix regrouped(double[] population, double... lowerBounds) {
        for (double bound : pieces(lowerBounds)) {
            if (Arrays.binarySearch(bounds, bound) < 0) {
                throw error("a band starts at " + Numbers.exact(bound) + ", inside the group "
                        + labels().get(groupOf(bounds, bound)) + "; to divide a group, regroup with a Demography");
            }
        }
        return regrouped(bounds, checked(population), lowerBounds);
    }

    /**
     * Returns the matrix {@linkplain #balanced(double...) balanced} for a year's population.
     *
     * @throws ModelException if the demography does not cover the year, a group starts inside its open group, or a
     *     group is empty
     */
    public ContactMatrix balanced(Demography demography, double year) {
        return balanced(people(demography, year, bounds));
    }

    /**
     * Returns the matrix in which group i has as many contacts with j as j has with i: the mean of the two totals.
     *
     * @throws ModelException unless each group has a finite, positive number of people
     */
    public ContactMatrix balanced(double... population) {
        checked(population);
        double[][] mean = new double[bounds.length][bounds.length];
        for (int i = 0; i < bounds.length; i++) {
            for (int j = 0; j < bounds.length; j++) {
                mean[i][j] = (contacts[i][j] + contacts[j][i] * population[j] / population[i]) / 2;
            }
        }
        return new ContactMatrix(mean, bounds);
    }

    /** Returns a line for each group, with its contacts. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("\n");
        List<String> labels = labels();
        for (int i = 0; i < bounds.length; i++) {
            text.add(labels.get(i) + ": "
                    + String.join(
                            " ",
                            Arrays.stream(contacts[i]).mapToObj(Numbers::brief).toList()));
        }
        return text.toString();
    }

    List<String> labels() {
        return List.of(new AgeBands(bounds).labels());
    }

    /** Returns the starts of the pieces that lie within one group and one band. */
    private double[] pieces(double[] bands) {
        Strata.byAge(bands);
        if (bands[0] != bounds[0]) {
            throw error("its groups start at " + Numbers.exact(bounds[0]) + ", but the bands at "
                    + Numbers.exact(bands[0]));
        }
        return DoubleStream.concat(Arrays.stream(bounds), Arrays.stream(bands))
                .map(age -> age + 0.0)
                .sorted()
                .distinct()
                .toArray();
    }

    private ContactMatrix regrouped(double[] pieces, double[] people, double[] bands) {
        int[] group = IntStream.range(0, pieces.length)
                .map(piece -> groupOf(bounds, pieces[piece]))
                .toArray();
        int[] band = IntStream.range(0, pieces.length)
                .map(piece -> groupOf(bands, pieces[piece]))
                .toArray();
        double[] inGroup = new double[bounds.length];
        double[] inBand = new double[bands.length];
        for (int piece = 0; piece < pieces.length; piece++) {
            inGroup[group[piece]] += people[piece];
            inBand[band[piece]] += people[piece];
        }
        ContactMatrix joined = new ContactMatrix(new double[bands.length][bands.length], bands.clone());
        checked(inGroup);
        joined.checked(inBand);
        for (int a = 0; a < pieces.length; a++) {
            for (int b = 0; b < pieces.length; b++) {
                joined.contacts[band[a]][band[b]] +=
                        people[a] / inBand[band[a]] * contacts[group[a]][group[b]] * people[b] / inGroup[group[b]];
            }
        }
        return joined;
    }

    /** Returns the people from each of some ages to the next. */
    private static double[] people(Demography demography, double year, double[] starts) {
        double[] ages = demography.lowerBounds();
        double[] sizes = demography.population(year);
        int open = ages.length - 1;
        if (starts[starts.length - 1] > ages[open]) {
            throw error("the demography of " + demography.name() + " ends with the group " + Numbers.exact(ages[open])
                    + "+, so it cannot say how many are aged " + Numbers.exact(starts[starts.length - 1]) + " or more");
        }
        double[] people = new double[starts.length];
        for (int i = 0; i < starts.length; i++) {
            double end = i + 1 < starts.length ? starts[i + 1] : Double.POSITIVE_INFINITY;
            for (int group = 0; group < open; group++) {
                double overlap = Math.min(end, ages[group + 1]) - Math.max(starts[i], ages[group]);
                people[i] += sizes[group] * Math.max(0, overlap) / (ages[group + 1] - ages[group]);
            }
        }
        people[starts.length - 1] += sizes[open];
        return people;
    }

    private static int groupOf(double[] starts, double age) {
        return (int) Arrays.stream(starts).filter(start -> start <= age).count() - 1;
    }

    private double[] checked(double[] population) {
        if (population.length != bounds.length) {
            throw error("it has " + bounds.length + " groups, but the population has " + population.length);
        }
        for (int i = 0; i < bounds.length; i++) {
            if (!(population[i] > 0 && Double.isFinite(population[i]))) {
                throw error("the people aged " + labels().get(i) + " are " + Numbers.exact(population[i])
                        + " but must be finite and positive");
            }
        }
        return population;
    }

    private static double[][] copy(double[][] matrix) {
        return Lists.map(List.of(matrix), double[]::clone).toArray(double[][]::new);
    }

    private static ModelException error(String problem) {
        return new ModelException("the contact matrix: " + problem);
    }
}
