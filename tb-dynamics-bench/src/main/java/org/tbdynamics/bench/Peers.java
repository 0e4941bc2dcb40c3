package org.tbdynamics.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.tbdynamics.Execution;
import org.tbdynamics.calibration.GradientRace;
import org.tbdynamics.calibration.GradientScaling;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.models.Models;
import org.tbdynamics.uncertainty.EnsembleJob;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Sensitivity;

/**
 * Times this library beside heyoka, Boost.Odeint, CVODE, Hipparchus and hand-written C++ at equal error, and prints
 * each ratio as the other's time over ours. The arguments are a folder for the compiled peers and the plot, and the
 * parts to run; without any, all are run.
 */
public final class Peers {
    static final double ERROR = 1e-8;
    static final String FIRST = "age-environment";
    private static final double STIFF_ERROR = 1e-6;
    private static final int RUNS = 100_000;

    private final Path folder;
    private final Map<String, Optional<NativePeer>> built = new HashMap<>();

    private Peers(Path folder) {
        this.folder = folder;
    }

    /** Runs the parts that are named, or all. */
    public static void main(String[] arguments) throws IOException {
        Map<String, Runnable> parts = new Peers(
                        Files.createDirectories(Path.of(arguments.length == 0 ? "target/peers" : arguments[0])))
                .parts();
        List<String> chosen =
                arguments.length > 1 ? List.of(arguments).subList(1, arguments.length) : List.copyOf(parts.keySet());
        if (!parts.keySet().containsAll(chosen)) {
            throw new IllegalArgumentException("the parts are " + parts.keySet() + ", not " + chosen);
        }
        for (String part : chosen) {
            System.out.println("# " + part);
            Objects.requireNonNull(parts.get(part)).run();
        }
    }

    private Map<String, Runnable> parts() {
        Map<String, Runnable> parts = new LinkedHashMap<>();
        parts.put("one", () -> heyoka().map(Heyoka::new).ifPresent(Heyoka::solve));
        for (Heyoka.Work work : Heyoka.Work.values()) {
            parts.put(
                    work.name().toLowerCase(Locale.ROOT),
                    () -> heyoka().ifPresent(peer -> new Heyoka(peer).ensemble(work)));
        }
        parts.put("lanes", Ensembles::run);
        parts.put("ages", this::ages);
        parts.put("strata", ManyStrata::run);
        parts.put(
                "solve",
                () -> Models.all().stream()
                        .filter(model -> !model.claims().isEmpty())
                        .forEach(model -> race(model.id(), contenders(model.id()), accuracy(model.id()), ERROR, 1.2)));
        parts.put("ensemble", this::ensemble);
        parts.put("r0", Sweeps::r0);
        parts.put("gradient", GradientRace::run);
        parts.put("adjoint", GradientScaling::run);
        parts.put("sampler", Sampling::run);
        parts.put("stiff", this::stiff);
        parts.put("startup", Startup::run);
        parts.put("plot", this::plot);
        return parts;
    }

    private Optional<NativePeer> heyoka() {
        return built.computeIfAbsent("heyoka", name -> NativePeer.heyoka(folder));
    }

    private Optional<NativePeer> odeint() {
        return built.computeIfAbsent("odeint", name -> NativePeer.odeint(folder));
    }

    private void ages() {
        Model model = AgeStudy.model(AgeStudy.GROUPS);
        NativePeer.ages(folder).ifPresent(program -> {
            Contender peer = program.on(
                    "ages",
                    AgeStudy.YEARS,
                    Contender.values(model),
                    model.initialState().toArray(),
                    contacts(AgeStudy.GROUPS));
            race(
                    "55 years of 126 compartments",
                    List.of(Contender.ours(model, AgeStudy.YEARS), peer),
                    new Accuracy(peer, 1e-13, 1, 2, 5, 10, 20, 35, AgeStudy.YEARS),
                    ERROR,
                    1.2);
        });
    }

    private static double[] contacts(int groups) {
        return Arrays.stream(AgeGroups.contacts(groups))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private List<Contender> contenders(String id) {
        Model model = Models.get(id).model();
        return Stream.concat(
                        Stream.of(Contender.ours(model), Contender.hipparchus(id, model)),
                        odeint().stream()
                                .map(peer -> peer.on(
                                        id,
                                        Contender.END,
                                        Contender.values(model),
                                        model.initialState().toArray())))
                .toList();
    }

    static Accuracy accuracy(String id) {
        return new Accuracy(
                Contender.hipparchus(id, Models.get(id).model()), 1e-14, 1, 2, 5, 10, 20, 50, Contender.END);
    }

    private static void race(String work, List<Contender> contenders, Accuracy accuracy, double error, double factor) {
        Race race = new Race(work);
        for (Contender contender : contenders) {
            double tolerance = accuracy.toleranceFor(contender, error, factor);
            race.add(
                    String.format(Locale.ROOT, "%s at %.1e", contender.name(), tolerance), timer(contender, tolerance));
        }
        race.print();
    }

    private static DoubleSupplier timer(Contender contender, double tolerance) {
        return () -> contender.seconds(tolerance);
    }

    private void ensemble() {
        List<Contender> contenders = contenders(FIRST);
        double tolerance = accuracy(FIRST).toleranceFor(contenders.get(0), ERROR, 1.2);
        EnsembleJob job = Sensitivity.of(Models.get(FIRST).model())
                .varyAround(0.2, "A", "beta3", "h")
                .samples(RUNS)
                .tolerance(tolerance, tolerance)
                .job(Outcome.value("I", Contender.END));
        IntFunction<DoubleSupplier> on = threads -> () ->
                Stopwatch.wallSeconds(() -> job.summarize(Execution.allCores().threads(threads))
                                .get(0)
                                .mean())
                        / RUNS;
        Race race = new Race("a run of an ensemble").add("one core", on.apply(1));
        contenders.stream()
                .skip(2)
                .forEach(peer ->
                        race.add(peer.name(), timer(peer, accuracy(FIRST).toleranceFor(peer, ERROR, 1.2))));
        race.print();
        new Race("the same")
                .add("two cores", on.apply(2))
                .add("one core", on.apply(1))
                .print();
    }

    private void stiff() {
        Model printed = Models.get("drug-resistant").scenario("as-printed");
        NativePeer.cvode(folder).ifPresent(cvode -> {
            for (int groups : new int[] {1, 18, 85}) {
                Strata ages = Strata.byAge(AgeGroups.ages(Math.max(2, groups)))
                        .mixing(AgeGroups.contacts(Math.max(2, groups)));
                Model model = groups == 1 ? printed : printed.stratify(ages);
                double[] values = DoubleStream.concat(
                                Arrays.stream(Contender.values(printed)),
                                DoubleStream.of(1 / AgeGroups.ages(Math.max(2, groups))[1]))
                        .toArray();
                Contender peer = cvode.on(
                        "drug-resistant",
                        Contender.END,
                        values,
                        model.initialState().toArray(),
                        groups == 1 ? new double[] {1} : contacts(groups));
                race(
                        "as-printed in " + model.compartments().size() + " compartments",
                        List.of(Contender.ours(model), peer),
                        new Accuracy(peer, 1e-11, 10, Contender.END),
                        STIFF_ERROR,
                        2);
            }
        });
    }

    private void plot() {
        Plot plot = Plot.empty()
                .title("One solve of " + FIRST)
                .axes("correct digits", "microseconds")
                .logarithmic();
        Accuracy accuracy = accuracy(FIRST);
        List<Contender> all = new ArrayList<>(contenders(FIRST));
        heyoka().map(Heyoka::new).map(Heyoka::single).ifPresent(all::add);
        for (Contender contender : all) {
            TreeMap<Double, Double> points = new TreeMap<>();
            DoubleStream.of(1e-4, 1e-6, 1e-8, 1e-10, 1e-12)
                    .forEach(tolerance -> points.put(
                            -Math.log10(accuracy.error(contender, tolerance)),
                            1e6 * Race.seconds(timer(contender, tolerance))));
            plot = plot.line(
                    contender.name(),
                    TimeSeries.of(
                            points.keySet().stream().mapToDouble(x -> x).toArray(),
                            points.values().stream().mapToDouble(y -> y).toArray()));
        }
        plot.write(folder.resolve("work-precision.svg"));
    }
}
