package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.models.Models;
import org.tbdynamics.models.PrebuiltModel;

/** Opens the pages in headless Chromium, where a script measures them. A faulty page shows that the checks can fail. */
class BrowserTest {
    private static final String FAULTY = """
        <!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="default-src 'none'"><script>1</script>
        <svg width="50" height="50"><text y="20">one</text><text y="22">two</text><text x="40" y="45">three</text></svg>
        """;

    @Test
    void pagesHaveNoOverlapsAndNoErrors(@TempDir Path folder) throws IOException, InterruptedException {
        Optional<Path> browser = browser();
        assertThat(browser.isPresent() || !Boolean.getBoolean("tbdynamics.requireAllTests"))
                .as("tbdynamics.requireAllTests needs chromium on the PATH")
                .isTrue();
        assumeTrue(browser.isPresent(), "no chromium or Chrome is on the PATH");
        List<String> pages = new ArrayList<>(List.of("papers"));
        Invocation.of("papers", "--html", folder.resolve("papers.html").toString())
                .success();
        for (PrebuiltModel model : Models.all()) {
            Invocation.of(
                            "report",
                            model.id(),
                            "-o",
                            folder.resolve(model.id() + ".html").toString())
                    .success();
            pages.add(model.id());
        }
        Files.writeString(folder.resolve("faulty.html"), FAULTY);
        try (InputStream script = BrowserTest.class.getResourceAsStream("inspect.js")) {
            Files.copy(script, folder.resolve("inspect.js"));
        }
        Files.writeString(
                folder.resolve("all.html"),
                "<!DOCTYPE html><meta charset=utf-8><script src=inspect.js></script>"
                        + Stream.concat(pages.stream(), Stream.of("faulty"))
                                .map(page -> "<iframe width=1100 name=" + page + " src=" + page + ".html></iframe>")
                                .collect(Collectors.joining()));

        open(browser.get(), folder);

        List<String> found = Files.readAllLines(folder.resolve("dom")).stream()
                .filter(line -> line.matches("[a-z-]+: .*"))
                .toList();
        assertThat(found)
                .filteredOn(line -> line.startsWith("faulty"))
                .contains("faulty: 'one' overlaps 'two'", "faulty: 'three' is cut off");
        assertThat(found)
                .filteredOn(line -> !line.startsWith("faulty"))
                // With 64 compartments and names by age, its diagram and equations are wider than the page.
                .filteredOn(line -> !line.matches("programme-by-age: .* needs scrolling"))
                .containsExactlyElementsOf(
                        pages.stream().map(page -> page + ": inspected").toList());
        assertThat(Files.readAllLines(folder.resolve("log")))
                .filteredOn(line -> line.contains(":CONSOLE"))
                .isNotEmpty()
                .allMatch(line -> line.contains("faulty.html"));
    }

    private static void open(Path browser, Path folder) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                browser.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--allow-file-access-from-files",
                "--enable-logging=stderr",
                "--user-data-dir=" + folder.resolve("profile"),
                "--dump-dom",
                folder.resolve("all.html").toUri().toString()));
        if ("root".equals(System.getProperty("user.name"))) {
            // Chromium does not start as root otherwise.
            command.add(1, "--no-sandbox");
        }
        Process process = new ProcessBuilder(command)
                .redirectOutput(folder.resolve("dom").toFile())
                .redirectError(folder.resolve("log").toFile())
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES))
                    .as("the browser ended")
                    .isTrue();
            assertThat(process.exitValue())
                    .as(Files.readString(folder.resolve("log")))
                    .isZero();
        } finally {
            process.descendants().forEach(ProcessHandle::destroy);
            process.destroy();
        }
    }

    private static Optional<Path> browser() {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .flatMap(folder -> Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
    }
}
