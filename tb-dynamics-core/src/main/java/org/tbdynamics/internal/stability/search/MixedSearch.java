package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.stability.certificate.EndemicCore;
import org.tbdynamics.internal.stability.certificate.MixedFunction;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/**
 * Looks for a Volterra function plus a quadratic form that falls throughout a region. Its derivative at a state is
 * linear in the weights, so a linear programme makes it negative at some states, with a margin. A seeded search for the
 * states at which the result is worst then adds rows, until it finds none that is bad. This proves nothing.
 */
public final class MixedSearch {
    private static final int STATES = 4000;
    private static final int FIRST_ROWS = 150;
    private static final int CLIMBS = 40;
    private static final int CLIMB_STEPS = 500;
    private static final int MAX_ROUNDS = 30;
    private static final int DIGITS = 6;

    /** A smaller margin would need more boxes than the checker may use. */
    private static final double SMALLEST_MARGIN = 1e-5;

    private static final double SMALLEST_RATIO = 1e-7;

    /** Within this relative distance of the equilibrium the function must fall outside the region too. */
    private static final double NEAR = 1e-3;

    /** A state as ratios to the equilibrium, and the derivative there of each term of V, over a distance. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Sample(double[] ratios, double[] row) {}

    private final SplittableRandom random = new SplittableRandom(1);
    private final ResolvedModel structure;
    private final Evaluator rates;
    private final EndemicCore core;
    private final double[] equilibrium;
    private final int[] members;
    private final BitSet infected;
    private final int size;
    private final double[] turnover;
    private final double[] caps;
    private final double least;
    private final double most;
    private final MarginProgram program;
    private final List<Sample> samples = new ArrayList<>();

    /** Prepares for an equilibrium at which no member of the core is empty. */
    public MixedSearch(Model model, EndemicCore core, double[] equilibrium, BitSet infected) {
        this.structure = Internals.structure(model);
        this.rates = Kernels.of(structure).flowRates().bind(Internals.parameters(model));
        this.core = core;
        this.equilibrium = equilibrium;
        this.members = Indexing.toArray(core.members());
        this.infected = infected;
        this.size = members.length;
        this.turnover = relativeChange(equilibrium, true);
        this.least = Rationals.toDouble(core.least().limit());
        this.most = Rationals.toDouble(core.most().limit());
        this.program = new MarginProgram(size * (size + 3) / 2, size);
        this.caps = new double[size];
        for (int i = 0, stores = 0; i < size; i++) {
            caps[i] = isPeople(i)
                    ? Double.POSITIVE_INFINITY
                    : Rationals.toDouble(core.reservoirs().get(stores++).above()) / equilibrium[members[i]];
        }
    }

    /** Adds a state at which the last function rose, given as each member's ratio to the equilibrium. */
    public void avoid(List<Double> ratios) {
        Sample sample = sample(ratios.stream().mapToDouble(ratio -> ratio).toArray());
        program.add(sample.row);
        samples.set(random.nextInt(STATES / CLIMBS), sample);
    }

    /** Returns a function, or throws. */
    public MixedFunction find() {
        int unknowns = size * (size + 3) / 2;
        double[] centre = new double[size];
        Arrays.fill(centre, 1);
        for (int i = samples.size(); i < STATES; i++) {
            samples.add(sample(moved(centre, i % 8 == 0 ? NEAR / 10 : Math.exp(random.nextDouble(-3, 2)))));
            if (i < FIRST_ROWS) {
                program.add(samples.get(i).row);
            }
        }
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double[] weights = program.solve(SMALLEST_MARGIN);
            double margin = weights[unknowns];
            if (!(margin >= SMALLEST_MARGIN)) {
                break;
            }
            List<Sample> bad = new ArrayList<>();
            for (int climb = 0; climb < CLIMBS; climb++) {
                Sample worst = samples.subList(climb * STATES / CLIMBS, (climb + 1) * STATES / CLIMBS).stream()
                        .max(Comparator.comparingDouble(sample -> derivative(sample, weights)))
                        .orElseThrow();
                bad.add(worst);
                bad.add(climb(climb % 4 == 3 ? sample(moved(centre, NEAR / 10)) : worst, weights));
            }
            if (bad.stream().allMatch(sample -> derivative(sample, weights) < -margin / 2)) {
                return function(weights);
            }
            bad.stream()
                    .filter(sample -> derivative(sample, weights) > -margin)
                    .forEach(sample -> program.add(sample.row));
        }
        throw new NoLyapunovFunctionException("no Volterra function with quadratic terms falls in the whole region");
    }

    private Sample climb(Sample start, double[] weights) {
        Sample best = start;
        double highest = derivative(best, weights);
        for (int step = 0; step < CLIMB_STEPS; step++) {
            double distance = Math.min(3, distance(best.ratios));
            Sample next = sample(moved(best.ratios, distance * Math.exp(random.nextDouble(-5, 0.5))));
            double found = derivative(next, weights);
            if (found > highest) {
                best = next;
                highest = found;
            }
        }
        return best;
    }

    /** Returns a random state of the region near another. The infected often rise or fall together. */
    private double[] moved(double[] from, double spread) {
        double[] ratios = new double[size];
        double together = random.nextBoolean() ? 2 * spread * random.nextGaussian() : 0;
        double people = 0;
        for (int i = 0; i < size; i++) {
            double own = spread * random.nextGaussian() * (random.nextBoolean() ? 1 : 0.1);
            double moved = from[i] * Math.exp(own + (infected.get(members[i]) ? together : 0));
            ratios[i] = Math.min(caps[i], Math.max(SMALLEST_RATIO, moved));
            people += isPeople(i) ? ratios[i] * equilibrium[members[i]] : 0;
        }
        if (core.closed() || distance(ratios) > NEAR) {
            for (int i = 0; i < size; i++) {
                ratios[i] *= isPeople(i) ? Math.max(least, Math.min(most, people)) / people : 1;
            }
        }
        return distance(ratios) > SMALLEST_RATIO ? ratios : moved(from, 2 * spread + SMALLEST_RATIO);
    }

    private Sample sample(double[] ratios) {
        double[] state = Arrays.copyOf(equilibrium, equilibrium.length);
        double distance = 0;
        for (int i = 0; i < size; i++) {
            state[members[i]] *= ratios[i];
            distance += (ratios[i] - 1) * (ratios[i] - 1) / (1 + Math.abs(ratios[i] - 1));
        }
        double[] change = relativeChange(state, false);
        double[] row = new double[size * (size + 3) / 2];
        for (int i = 0, k = size; i < size; i++) {
            row[i] = (1 - 1 / ratios[i]) * change[i] / (turnover[i] * distance);
            for (int j = 0; j <= i; j++, k++) {
                row[k] = ((ratios[i] - 1) * change[j] + (ratios[j] - 1) * change[i]) / (speed(i, j) * distance);
            }
        }
        double sum = 0;
        for (double entry : row) {
            sum += entry;
        }
        if (!Double.isFinite(sum)) {
            throw new NoLyapunovFunctionException("a rate is not a number somewhere in the region");
        }
        return new Sample(ratios, row);
    }

    /** Returns the derivative of each member, or else the flow through it, over its size at the equilibrium. */
    private double[] relativeChange(double[] state, boolean through) {
        double[] flows = rates.evaluate(0, state);
        double[] change = new double[state.length + 1];
        for (int i = 0; i < flows.length; i++) {
            ResolvedFlow edge = structure.edges().get(i);
            change[edge.to() + 1] += through ? Math.abs(flows[i]) / 2 : flows[i];
            change[edge.from() + 1] += through ? Math.abs(flows[i]) / 2 : -flows[i];
        }
        double[] relative = new double[members.length];
        Arrays.setAll(relative, i -> change[members[i] + 1] / equilibrium[members[i]]);
        return relative;
    }

    private MixedFunction function(double[] weights) {
        return new MixedFunction(
                core,
                Lists.tabulate(size, i -> rounded(weights[i] / turnover[i])),
                Lists.tabulate(
                        size,
                        i -> Lists.tabulate(i + 1, j -> rounded(weights[size + i * (i + 1) / 2 + j] / speed(i, j)))));
    }

    private double speed(int i, int j) {
        return Math.max(turnover[i], turnover[j]);
    }

    private boolean isPeople(int member) {
        return !structure.vocabulary().isReservoir(members[member]);
    }

    private static double derivative(Sample sample, double[] weights) {
        double sum = 0;
        for (int i = 0; i < sample.row.length; i++) {
            sum += sample.row[i] * weights[i];
        }
        return sum;
    }

    private static double distance(double[] ratios) {
        double distance = 0;
        for (double ratio : ratios) {
            distance = Math.max(distance, Math.abs(ratio - 1));
        }
        return distance;
    }

    private static double rounded(double weight) {
        return Rationals.toDouble(Rationals.rounded(weight, DIGITS));
    }
}
