package org.tbdynamics.bench;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Strata;
import org.tbdynamics.models.Models;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Solver;

/** Prints what many strata cost: separate regions, equilibria by age, and ten times the age groups. */
public final class ManyStrata {
    private static final int EQUILIBRIUM_GROUPS = 85;
    private static final double TOLERANCE = 1e-6;
    private static final double WARM_UP_SECONDS = 1.5;
    private static final int ROUNDS = 2;

    private ManyStrata() {}

    /** Prints the figures. */
    public static void main(String[] arguments) {
        run();
    }

    /** Prints the figures. */
    public static void run() {
        regions();
        equilibria();
        growth();
    }

    /** Prints the time of a stiff step among regions that never meet, each with its own N. */
    public static void regions() {
        for (int regions : new int[] {10, 100}) {
            Model model = separateRegions(regions);
            Simulation stiff =
                    Simulation.of(model).until(20).solver(Solver.STIFF).tolerance(TOLERANCE, TOLERANCE);
            int steps = stiff.run().steps();
            double seconds = warmSeconds(() -> stiff.finalState().time());
            print(
                    "%d separate regions, %d compartments: a stiff run of %d steps %.2f ms, %.1f us a step and region",
                    regions, model.compartments().size(), steps, 1e3 * seconds, 1e6 * seconds / steps / regions);
        }
    }

    /** Prints the time for all equilibria and their stability, of a new model each time and then of a copy of it. */
    public static void equilibria() {
        for (int transmission : new int[] {1, 100}) {
            double first = 0;
            double best = Double.POSITIVE_INFINITY;
            Model model = AgeGroups.model(EQUILIBRIUM_GROUPS);
            List<Equilibrium> found = List.of();
            for (int round = 0; round < ROUNDS; round++) {
                long start = cpuTime();
                found = Equilibria.of(moreInfectious(model, transmission)).all();
                found.forEach(Equilibrium::stability);
                double seconds = (cpuTime() - start) / 1e9;
                first = round == 0 ? seconds : first;
                best = Math.min(best, seconds);
            }
            print(
                    "equilibria at %d age groups and %d times the transmission: %.2f s with compiling, then %.2f s; %s",
                    EQUILIBRIUM_GROUPS,
                    transmission,
                    first,
                    best,
                    found.stream().map(Equilibrium::stability).toList());
        }
    }

    /** Prints the time and memory of the study by age, beside its flows and the entries of its matrix. */
    public static void growth() {
        for (int groups : new int[] {AgeStudy.GROUPS, 10 * AgeStudy.GROUPS}) {
            long before = heap();
            long start = cpuTime();
            Model model = AgeStudy.model(groups);
            Simulation solve = Simulation.of(model).until(AgeStudy.YEARS).tolerance(TOLERANCE, TOLERANCE);
            solve.finalState();
            double first = (cpuTime() - start) / 1e9;
            double megabytes = (heap() - before) / 1e6;
            double seconds = warmSeconds(() -> solve.finalState().time());
            int steps = solve.run().steps();
            print(
                    "%d age groups, %,d flows and matrix entries: built and first solved in %.2f s, holds %.1f MB;"
                            + " a solve of about %d steps %.2f ms, %.1f us a step",
                    groups,
                    model.flows().size() + groups * groups,
                    first,
                    megabytes,
                    steps,
                    1e3 * seconds,
                    1e6 * seconds / steps);
        }
    }

    private static Model separateRegions(int regions) {
        double[][] apart = new double[regions][regions];
        IntStream.range(0, regions).forEach(region -> apart[region][region] = 1);
        double[] shares = new double[regions];
        Arrays.fill(shares, 1.0 / regions);
        String[] names = IntStream.range(0, regions).mapToObj(k -> "r" + k).toArray(String[]::new);
        return Models.get("drug-resistant")
                .scenario("standard-incidence")
                .stratify(Strata.byAge(0, 15, 45, 65))
                .stratify(Strata.of("region", names).shares(shares).mixing(apart));
    }

    private static Model moreInfectious(Model model, double factor) {
        Model changed = model;
        for (String rate : List.of("betaS", "betaR")) {
            changed = changed.with(rate, factor * model.parameter(rate).value());
        }
        return changed;
    }

    private static double warmSeconds(DoubleSupplier work) {
        double best = Double.POSITIVE_INFINITY;
        long stop = cpuTime() + (long) (WARM_UP_SECONDS * 1e9);
        while (cpuTime() < stop) {
            best = Math.min(best, Stopwatch.seconds(work));
        }
        return best;
    }

    private static long cpuTime() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    private static long heap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
