package org.tbdynamics.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.tbdynamics.TbDynamicsException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point. It exits with 0 on success, 1 if the command fails and 2 on a mistake in the command line. */
@Command(name = "tbdyn", description = "Analyses and simulates tuberculosis transmission models.")
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            ModelsCommand.class,
            PapersCommand.class,
            AnalyzeCommand.class,
            SimulateCommand.class,
            ReportCommand.class,
            SensitivityCommand.class,
            FitCommand.class,
            CountryCommand.class,
            ExportCommand.class,
            RunCommand.class,
            ShellCommand.class);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Main() {}

    /** Runs one command and exits. */
    public static void main(String[] arguments) {
        // Plots must not look for a display, which over SSH may be named but gone.
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        // Picocli would otherwise look for Groovy, and load the types of SQL.
        System.getProperties().putIfAbsent("picocli.disable.closures", "true");
        System.getProperties().putIfAbsent("picocli.converters.excludes", "java.sql.*");
        // Names may be Greek, and Java 17 would print them as question marks in an ASCII locale.
        System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8));
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8));
        int status = run(
                new PrintWriter(System.out, false, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                arguments);
        if (status != 0) {
            System.exit(status);
        }
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        int status;
        try {
            Optional<AnalyzeCommand> plain = PlainAnalyze.read(arguments);
            status = plain.isPresent() ? analyze(plain.get(), out, err) : execute(out, err, arguments);
        } catch (OutOfMemoryError e) {
            err.println("tbdyn: out of memory; allow more with, for example, JAVA_OPTS=-Xmx8g");
            status = 1;
        }
        if (out.checkError() && status == 0) {
            err.println("tbdyn: could not write all of the output");
            status = 1;
        }
        err.flush();
        return status;
    }

    private static int analyze(AnalyzeCommand command, PrintWriter out, PrintWriter err) {
        try {
            command.run(out, err);
            return 0;
        } catch (RuntimeException e) {
            return fail(e, err);
        }
    }

    private static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        CommandLine line = parser(arguments)
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((problem, command, parsed) -> fail(problem, err));
        Optional.ofNullable(line.getSubcommands().get("run")).ifPresent(run -> run.setStopAtPositional(true));
        return line.execute(arguments);
    }

    private static int fail(Exception problem, PrintWriter err) {
        err.println("tbdyn: "
                + (problem instanceof TbDynamicsException known
                        ? Advice.reworded(known.getMessage())
                        : "internal error: " + problem));
        return 1;
    }

    /** Reading every command's options takes a tenth of a second, so a command that is named is the only one read. */
    private static CommandLine parser(String... arguments) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> arguments.length > 0
                        && type.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        CommandLine line = new CommandLine(new Main());
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return line;
    }
}
