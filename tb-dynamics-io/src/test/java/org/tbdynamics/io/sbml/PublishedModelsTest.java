package org.tbdynamics.io.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Noise;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.io.SharedData;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Prior;

class PublishedModelsTest {
    @Test
    void everyCaseOfTheSuitePassesInEachLevel() throws IOException {
        assertThat(failures("sbml-suite", 450)).isEmpty();
    }

    /** Case 00374 has infinitely many events before t = 0.88, and its reference gets past them by rounding. */
    @Test
    void everyCaseWithFinitelyManyEventsPassesInEachLevel() throws IOException {
        assertThat(failures("sbml-events", 143))
                .hasSize(2)
                .allSatisfy(failure -> assertThat(failure).startsWith("00374").contains("Zeno"));
    }

    private static List<String> failures(String folder, int cases) throws IOException {
        List<String> failures = new ArrayList<>();
        List<Path> files = files(SharedData.file(folder));
        for (Path file : files) {
            try {
                compare(file).ifPresent(failure -> failures.add(file.getFileName() + ": " + failure));
            } catch (TbDynamicsException e) {
                failures.add(file.getFileName() + ": " + e.getMessage());
            }
        }
        assertThat(files.stream().map(Path::getParent).distinct()).hasSize(cases);
        return failures;
    }

    @Test
    void eachOfTheBioModelsSimulates() throws IOException {
        List<Path> files = files(SharedData.file("biomodels"));
        for (Path file : files) {
            Model model = Sbml.read(file).model();
            RoundTripTest.assertSameRun(model, Sbml.parse(RoundTripTest.withoutAnnotation(Sbml.toXml(model))), 60);
        }
        assertThat(files).hasSize(21);
    }

    @Test
    void aPublishedSeirModelHasTheR0OfItsEquations() {
        SbmlModel file =
                Sbml.read(SharedData.file("biomodels/BIOMD0000000970.xml")).infected(List.of("Exposed", "Infected"));
        assertThat(file.newInfections()).containsExactly("Susceptible_to_Exposed");
        assertThat(file.nextGeneration().r0()).isCloseTo(6 * 0.04 / 0.048 + 18 * 0.02 / 0.14, within(1e-9));
    }

    @Test
    void thePetabModelReproducesItsReferenceSimulation() throws IOException {
        Path folder = SharedData.file("petab/Rahman_MBS2016");
        Map<String, Double> published = new HashMap<>();
        rows(folder.resolve("parameters_Rahman_MBS2016.tsv"), "\t")
                .forEach(row -> published.put(row[0], Double.parseDouble(row[4])));
        Model model =
                Sbml.read(folder.resolve("model_Rahman_MBS2016.xml")).model().with(published);
        Trajectory run = Simulation.of(model).until(25).run();
        assertThat(rows(folder.resolve("simulatedData_Rahman_MBS2016.tsv"), "\t"))
                .hasSize(23)
                .allSatisfy(row -> assertThat(
                                run.value("prevalence", Double.parseDouble(row[5])) / Double.parseDouble(row[4]))
                        .isCloseTo(1, within(1e-6)));
    }

    @Test
    void thePetabDataAreFittedAtLeastAsWellAsByThePublishedValues() throws IOException {
        Path folder = SharedData.file("petab/Rahman_MBS2016");
        Model model = Sbml.read(folder.resolve("model_Rahman_MBS2016.xml")).model();
        TimeSeries data = DataTable.read(folder.resolve("measurementData_Rahman_MBS2016.tsv"))
                .series("time", "measurement");
        double[] published = DataTable.read(folder.resolve("simulatedData_Rahman_MBS2016.tsv"))
                .series("time", "simulation")
                .values();
        List<String[]> parameters = rows(folder.resolve("parameters_Rahman_MBS2016.tsv"), "\t");
        // The file holds the published values, so the first start is moved away from them.
        Calibration calibration = Calibration.of(model.with(
                        parameters.stream().collect(Collectors.toMap(row -> row[0], row -> Double.valueOf(row[2])))))
                .observe("prevalence", data, Noise.normal(1));
        for (String[] row : parameters) {
            calibration = calibration.estimate(
                    row[0], Prior.logUniform(Double.parseDouble(row[2]), Double.parseDouble(row[3])));
        }
        double theirs = IntStream.range(0, data.size())
                .mapToDouble(i -> Math.pow(published[i] - data.values()[i], 2))
                .sum();
        double ours = Arrays.stream(calibration.run().residuals("prevalence").values())
                .map(r -> r * r)
                .sum();
        assertThat(ours).isLessThanOrEqualTo(theirs);
    }

    private static Optional<String> compare(Path file) throws IOException {
        String number = file.getParent().getFileName().toString();
        Properties settings = new Properties();
        settings.load(new StringReader(Files.readString(file.resolveSibling(number + "-settings.txt"))));
        Function<String, List<String>> listed =
                key -> List.of(settings.getProperty(key).strip().split("\\s*,\\s*", -1));
        ToDoubleFunction<String> setting = key -> Double.parseDouble(settings.getProperty(key));
        SbmlModel model = Sbml.read(file);
        Trajectory run = Simulation.of(model.model())
                .until(setting.applyAsDouble("duration"))
                .run();
        double[] times = run.times((int) setting.applyAsDouble("steps"));
        List<String[]> rows = rows(file.resolveSibling(number + "-results.csv"), ",");
        assertThat(rows).hasSize(times.length);
        List<String> variables = listed.apply("variables");
        for (int column = 0; column < variables.size(); column++) {
            String id = variables.get(column);
            String output = model.expression(listed.apply("concentration").contains(id) ? "[" + id + "]" : id);
            for (int row = 0; row < times.length; row++) {
                double expected = Double.parseDouble(rows.get(row)[column + 1].replace("INF", "Infinity"));
                double found = run.value(output, times[row]);
                double allowed =
                        setting.applyAsDouble("absolute") + setting.applyAsDouble("relative") * Math.abs(expected);
                if (Double.isFinite(expected)
                        ? !(Math.abs(found - expected) <= allowed)
                        : Double.compare(found, expected) != 0) {
                    return Optional.of(id + " at " + times[row] + " is " + found + ", not " + expected);
                }
            }
        }
        return Optional.empty();
    }

    private static List<String[]> rows(Path file, String separator) throws IOException {
        return Files.readAllLines(file).stream()
                .skip(1)
                .filter(line -> !line.isBlank())
                .map(line -> line.split(separator, -1))
                .toList();
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(file -> file.toString().endsWith(".xml")).sorted().toList();
        }
    }
}
