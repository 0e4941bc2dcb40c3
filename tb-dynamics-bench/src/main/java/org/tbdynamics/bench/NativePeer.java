package org.tbdynamics.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A C++ program from this module's resources, compiled for this machine. It runs until this JVM ends. */
final class NativePeer {
    private static final List<String> OPTIONS = List.of("-O3", "-march=native", "-fopenmp-simd", "-DNDEBUG");

    private final String name;
    private final Writer requests;
    private final BufferedReader answers;

    private NativePeer(String name, Path program) throws IOException {
        Process process = new ProcessBuilder(program.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        this.name = name;
        this.requests = process.outputWriter(StandardCharsets.UTF_8);
        this.answers = process.inputReader(StandardCharsets.UTF_8);
    }

    static Optional<NativePeer> odeint(Path folder) {
        return build("Odeint", "odeint", folder, "g++ and libboost-dev", "g++", "-std=c++17");
    }

    static Optional<NativePeer> cvode(Path folder) {
        return build(
                "CVODE",
                "cvode",
                folder,
                "g++, libsundials-dev and libsuitesparse-dev",
                "g++",
                "-std=c++17",
                "-I/usr/include/suitesparse",
                "-lsundials_cvode",
                "-lsundials_sunlinsolklu",
                "-lsundials_sunmatrixsparse");
    }

    static Optional<NativePeer> ages(Path folder) {
        return build("C++ by hand", "ages", folder, "g++", "g++", "-std=c++17");
    }

    /** Looks for heyoka in the prefix that HEYOKA_PREFIX or CONDA_PREFIX names, and prefers that prefix's compiler. */
    static Optional<NativePeer> heyoka(Path folder) {
        String needs = "HEYOKA_PREFIX or CONDA_PREFIX to name a prefix with conda-forge's heyoka 7, libboost-devel,"
                + " tbb-devel and gxx 14 or later";
        Optional<Path> found = Stream.of("HEYOKA_PREFIX", "CONDA_PREFIX")
                .map(System::getenv)
                .filter(Objects::nonNull)
                .map(prefix -> Path.of(prefix).toAbsolutePath())
                .filter(prefix -> Files.isDirectory(prefix.resolve("include/heyoka")))
                .findFirst();
        if (found.isEmpty()) {
            return skip("heyoka", needs);
        }
        Path prefix = found.get();
        Path compiler = prefix.resolve("bin/g++");
        return build(
                "heyoka",
                "heyoka",
                folder,
                needs,
                Files.isExecutable(compiler) ? compiler.toString() : "g++",
                "-std=c++23",
                "-isystem" + prefix.resolve("include"),
                "-L" + prefix.resolve("lib"),
                "-Wl,-rpath," + prefix.resolve("lib"),
                "-lheyoka",
                "-lfmt",
                "-lmp++",
                "-lboost_serialization");
    }

    /** Compiles a peer, unless the same source was compiled there in the same way, or says what it needs. */
    private static Optional<NativePeer> build(
            String name, String file, Path folder, String needs, String compiler, String... options) {
        Path program = folder.resolve(file).toAbsolutePath();
        Path recipe = folder.resolve(file + ".built");
        Path log = folder.resolve(file + ".log");
        List<String> command = new ArrayList<>(List.of(compiler, program + ".cpp", "-o", program.toString()));
        command.addAll(OPTIONS);
        command.addAll(List.of(options));
        try {
            Files.createDirectories(folder);
            String wanted = command + extract(file + ".cpp", folder) + extract("peer.hpp", folder);
            if (!Files.exists(program)
                    || !Files.exists(recipe)
                    || !Files.readString(recipe).equals(wanted)) {
                Files.deleteIfExists(recipe);
                Process build = new ProcessBuilder(command)
                        .redirectErrorStream(true)
                        .redirectOutput(log.toFile())
                        .start();
                if (build.onExit().join().exitValue() != 0) {
                    return skip(name, needs + "; see " + log);
                }
                Files.writeString(recipe, wanted);
            }
            return Optional.of(new NativePeer(name, program));
        } catch (IOException e) {
            return skip(name, needs + " (" + e.getMessage() + ")");
        }
    }

    private static Optional<NativePeer> skip(String name, String needs) {
        System.out.println(name + " is skipped: it needs " + needs);
        return Optional.empty();
    }

    private static String extract(String file, Path folder) throws IOException {
        try (InputStream in = Objects.requireNonNull(NativePeer.class.getResourceAsStream("/peers/" + file))) {
            String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            Files.writeString(folder.resolve(file), text);
            return text;
        }
    }

    /** Sets the peer a piece of work, whose timed runs go to {@code end}. Each program says what its extras are. */
    Contender on(String work, double end, double[] values, double[] start, double... extra) {
        StringJoiner lists = new StringJoiner(" ");
        Stream.of(values, start, extra).map(NativePeer::text).forEach(lists::add);
        return new Contender() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public double[] states(double tolerance, double[] ends) {
                return ask(work, tolerance, 0, text(ends) + " " + lists);
            }

            @Override
            public double seconds(double tolerance) {
                return ask(work, tolerance, Stopwatch.SECONDS, text(new double[] {end}) + " " + lists)[0];
            }
        };
    }

    private static String text(double[] list) {
        StringJoiner text = new StringJoiner(" ").add(Integer.toString(list.length));
        Arrays.stream(list).forEach(number -> text.add(Double.toString(number)));
        return text.toString();
    }

    private double[] ask(String work, double tolerance, double seconds, String lists) {
        try {
            requests.write(
                    String.format(Locale.ROOT, "%s %s %s %s %s%n", work, Stopwatch.CLOCK, tolerance, seconds, lists));
            requests.flush();
            DoubleStream.Builder numbers = DoubleStream.builder();
            for (String line = answers.readLine(); line != null; line = answers.readLine()) {
                if (line.isEmpty()) {
                    return numbers.build().toArray();
                }
                numbers.add(line.endsWith("nan") || line.endsWith("inf") ? Double.NaN : Double.parseDouble(line));
            }
            throw new IOException(name + " failed on " + work);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
