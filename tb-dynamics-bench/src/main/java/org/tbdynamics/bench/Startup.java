package org.tbdynamics.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.models.Models;
import org.tbdynamics.models.PrebuiltModel;

/**
 * How long a program waits for {@code tbdyn analyze MODEL --json}, through the launcher in the working folder and from
 * its jar alone. With {@code -Dpeers.release=FILE}, another version's jar takes its turns too.
 */
final class Startup {
    private static final int ROUNDS = 3;

    /** The time of a model with more compartments is that of its search for equilibria. */
    private static final int SMALL = 20;

    private Startup() {}

    static void run() {
        if (!Files.isExecutable(Path.of("tbdyn")) || !Files.exists(Path.of("tb-dynamics-cli"))) {
            System.out.println("the command is skipped: it needs the repository as the working folder");
            return;
        }
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> launcher = List.of("./tbdyn");
        seconds(launcher, "models");
        Map<String, List<String>> ways = new LinkedHashMap<>();
        ways.put("./tbdyn", launcher);
        ways.put("java -jar", List.of(java, "-jar", "tb-dynamics-cli/target/quick/tbdyn.jar"));
        String release = System.getProperty("peers.release");
        if (release != null) {
            ways.put("the release", List.of(java, "-jar", release));
        }
        print(Peers.FIRST, ways);
        System.out.printf(
                Locale.ROOT,
                "analyze %s --no-proofs; ./tbdyn %.2f s%n",
                Peers.FIRST,
                Statistics.quantile(
                        DoubleStream.generate(() -> seconds(launcher, "analyze", Peers.FIRST, "--json", "--no-proofs"))
                                .limit(ROUNDS)
                                .sorted()
                                .toArray(),
                        0.5));
        Models.all().stream()
                .filter(prebuilt -> prebuilt.model().compartments().size() <= SMALL)
                .map(PrebuiltModel::id)
                .filter(id -> !id.equals(Peers.FIRST))
                .forEach(id -> print(id, Map.of("./tbdyn", launcher)));
    }

    private static void print(String id, Map<String, List<String>> ways) {
        List<String> names = List.copyOf(ways.keySet());
        List<List<String>> commands = List.copyOf(ways.values());
        double[][] times = new double[names.size()][ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            for (int way = 0; way < times.length; way++) {
                times[way][round] = seconds(commands.get(way), "analyze", id, "--json");
            }
        }
        StringJoiner line = new StringJoiner("; ").add("analyze " + id);
        for (int way = 0; way < times.length; way++) {
            Arrays.sort(times[way]);
            line.add(String.format(Locale.ROOT, "%s %.2f s", names.get(way), times[way][ROUNDS / 2]));
        }
        System.out.println(line);
    }

    private static double seconds(List<String> program, String... arguments) {
        List<String> command = new ArrayList<>(program);
        command.addAll(List.of(arguments));
        long start = System.nanoTime();
        try {
            Process process = new ProcessBuilder(command)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException(String.join(" ", command) + " failed");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return (System.nanoTime() - start) / 1e9;
    }
}
