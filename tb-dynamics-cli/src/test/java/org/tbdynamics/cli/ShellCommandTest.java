package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShellCommandTest {
    /** A package that is not imported, or a name that two imports share, stops the script from compiling. */
    @Test
    void everyPublicTypeIsKnownByItsSimpleName(@TempDir Path folder) throws IOException {
        List<String> types = Stream.of("core", "models", "io")
                .flatMap(ShellCommandTest::publicTypes)
                .toList();
        Path script = Files.writeString(
                folder.resolve("script.jsh"),
                types.stream().collect(Collectors.joining(".class, ", "var types = List.of(", ".class)\n")) + """
                        var model = Model.builder("SIS").compartments("S", "I").initial("S", 1).
                            transition("I", "S", "2").infection("S", "I", standard("3", "I")).build()
                        println(types.size() + " types, R0 = " + NextGeneration.of(model).r0())
                        /exit
                        """);

        assertThat(types).contains("Flow", "Plot", "Models");
        assertThat(Invocation.of("shell", script.toString()).success()).contains(types.size() + " types, R0 = 1.5");
    }

    @Test
    void aMissingScriptIsNamed() {
        Invocation.of("shell", "absent.jsh").assertFailed("there is no file absent.jsh");
    }

    private static Stream<String> publicTypes(String module) {
        try (Stream<Path> files = Files.walk(Path.of("../tb-dynamics-" + module + "/src/main/java"))) {
            List<String> names = new ArrayList<>();
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (!file.toString().contains("internal")
                        && Files.readString(file).contains("\npublic ")) {
                    names.add(file.getFileName().toString().replace(".java", ""));
                }
            }
            return names.stream();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
