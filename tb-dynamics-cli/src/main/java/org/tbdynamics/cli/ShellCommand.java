package org.tbdynamics.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import jdk.jshell.tool.JavaShellToolBuilder;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "shell", description = "Open JShell with the whole library imported.")
final class ShellCommand implements Callable<Integer> {
    @Parameters(paramLabel = "SCRIPT", description = "Files of JShell input to run first; - is standard input.")
    List<String> scripts = new ArrayList<>();

    /** Returns the status that the user gave to {@code /exit}. */
    @Override
    public Integer call() throws Exception {
        if (ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
            throw new TbDynamicsException(Reason.NOT_APPLICABLE, "the shell needs a JDK, and this Java has no JShell");
        }
        for (String script : scripts) {
            if (!script.equals("-") && !Files.isRegularFile(Path.of(script))) {
                throw new TbDynamicsException(Reason.FILE_ACCESS, "there is no file " + script);
            }
        }
        // Local execution keeps the snippets in this JVM, so JAVA_OPTS applies to them.
        List<String> arguments = new ArrayList<>(List.of("--execution", "local"));
        arguments.addAll(List.of("--class-path", System.getProperty("java.class.path")));
        arguments.addAll(List.of("--startup", startup()));
        arguments.addAll(scripts);
        return JavaShellToolBuilder.builder().start(arguments.toArray(String[]::new));
    }

    /** JShell reads its startup only from a file. */
    private static String startup() throws IOException {
        Path file = Files.createTempFile("tbdyn", ".jsh");
        file.toFile().deleteOnExit();
        try (InputStream text = Objects.requireNonNull(ShellCommand.class.getResourceAsStream("startup.jsh"))) {
            Files.copy(text, file, StandardCopyOption.REPLACE_EXISTING);
        }
        return file.toString();
    }
}
