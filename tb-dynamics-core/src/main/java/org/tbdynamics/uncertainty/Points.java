package org.tbdynamics.uncertainty;

import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.random.SobolSequenceGenerator;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Permutation;
import org.tbdynamics.internal.util.Seeds;

/**
 * A sample design: the values of the inputs in each sample. Any sample can be had without the others. The members of an
 * interface are public, so the comparison with the released API holds this one to its name.
 */
sealed interface Points extends Serializable {
    int MAX_COUNT = 100_000_000;

    int count();

    double[] get(int sample);

    /** Returns the samples from one number up to, but not including, another. */
    default double[][] get(int first, int end) {
        return IntStream.range(first, end).mapToObj(this::get).toArray(double[][]::new);
    }

    /** Returns values that are equal for the same points. */
    List<Object> traits();

    /** Draws from priors. */
    final class Drawn implements Points {
        private static final long serialVersionUID = 1L;
        private static final int BITS = 30;

        private final Prior[] priors;
        private final Design design;
        private final int count;
        private final long[] seeds;

        /** For each bit of a sample's number, what it flips in each coordinate of Sobol's sequence. */
        private final long[][] directions;

        /** The order of a Latin hypercube's strata in each input, once a block has been drawn. */
        private transient volatile Permutation @Nullable [] orders;

        Drawn(List<Prior> priors, Design design, int count, long seed) {
            this.priors = priors.toArray(Prior[]::new);
            this.design = design;
            this.count = count;
            this.seeds = IntStream.range(0, priors.size())
                    .mapToLong(i -> Seeds.of(seed, i))
                    .toArray();
            this.directions = new long[design == Design.SOBOL ? BITS : 0][];
            if (design == Design.SOBOL) {
                SobolSequenceGenerator sequence = new SobolSequenceGenerator(priors.size());
                // The generator counts in Gray code, in which these are the numbers with a single bit.
                Arrays.setAll(
                        directions,
                        bit -> Arrays.stream(sequence.skipTo((2 << bit) - 1))
                                .mapToLong(x -> (long) (x * 0x1p52))
                                .toArray());
            }
        }

        @Override
        public int count() {
            return count;
        }

        @Override
        public double[] get(int sample) {
            double[] values = new double[priors.length];
            for (int i = 0; i < values.length; i++) {
                int stratum = design == Design.LATIN_HYPERCUBE ? Seeds.permute(seeds[i], sample, count) : 0;
                values[i] = priors[i].quantile(fraction(sample, i, stratum));
            }
            return values;
        }

        @Override
        public double[][] get(int first, int end) {
            double[][] points = new double[end - first][];
            for (int k = 0; k < points.length; k++) {
                points[k] = new double[priors.length];
            }
            for (int i = 0; i < priors.length; i++) {
                int[] strata =
                        design == Design.LATIN_HYPERCUBE ? orders()[i].places(first, end) : new int[points.length];
                for (int k = 0; k < points.length; k++) {
                    points[k][i] = priors[i].quantile(fraction(first + k, i, strata[k]));
                }
            }
            return points;
        }

        @Override
        public List<Object> traits() {
            return List.of(List.of(priors), design, count, Arrays.toString(seeds));
        }

        private Permutation[] orders() {
            Permutation[] known = orders;
            if (known == null) {
                known = Arrays.stream(seeds)
                        .mapToObj(seed -> new Permutation(seed, count))
                        .toArray(Permutation[]::new);
                orders = known;
            }
            return known;
        }

        private double fraction(int sample, int input, int stratum) {
            if (design == Design.SOBOL) {
                return sobol(sample, input);
            }
            double uniform = Seeds.uniform(seeds[input], sample);
            double fraction = design == Design.RANDOM ? uniform : (stratum + uniform) / count;
            return fraction < 1 ? fraction : Math.nextDown(1.0);
        }

        private double sobol(int sample, int input) {
            long digits = seeds[input] >>> 12;
            for (int rest = sample; rest != 0; rest &= rest - 1) {
                digits ^= directions[Integer.numberOfTrailingZeros(rest)][input];
            }
            return (digits + 0.5) * 0x1p-52;
        }
    }

    /** Every combination of some quantiles of each prior. The last input changes fastest. */
    record Grid(List<Prior> priors, int levels) implements Points {
        public Grid {
            if (Math.pow(levels, priors.size()) > MAX_COUNT) {
                throw Exceptions.limitExceeded("a grid of " + levels + " levels in " + priors.size()
                        + " inputs has more than " + MAX_COUNT + " points");
            }
        }

        @Override
        public int count() {
            return (int) Math.pow(levels, priors.size());
        }

        @Override
        public List<Object> traits() {
            return List.of(priors, levels);
        }

        @Override
        public double[] get(int sample) {
            double[] values = new double[priors.size()];
            int rest = sample;
            for (int i = values.length - 1; i >= 0; i--) {
                Prior prior = priors.get(i);
                int level = rest % levels;
                values[i] = prior.quantile(
                        Double.isFinite(prior.maximum() - prior.minimum())
                                ? level / (levels - 1.0)
                                : (level + 0.5) / levels);
                rest /= levels;
            }
            return values;
        }
    }

    /** Samples from elsewhere. */
    record Given(List<double[]> rows) implements Points {
        @Override
        public int count() {
            return rows.size();
        }

        @Override
        public List<Object> traits() {
            return rows.stream().<Object>map(DoubleBuffer::wrap).toList();
        }

        @Override
        public double[] get(int sample) {
            return rows.get(sample).clone();
        }
    }

    /**
     * Saltelli's scheme: of a draw with two values for each input, the first half, the second, and then the first with
     * each input in turn from the second.
     */
    record Swapped(Points doubled, int inputs) implements Points {
        @Override
        public int count() {
            return doubled.count() * (inputs + 2);
        }

        @Override
        public List<Object> traits() {
            return List.of(doubled.traits(), inputs);
        }

        @Override
        public double[] get(int sample) {
            double[] both = doubled.get(sample / (inputs + 2));
            int kind = sample % (inputs + 2);
            return NumberArrays.tabulate(inputs, i -> both[kind == 1 || kind == i + 2 ? inputs + i : i]);
        }
    }
}
