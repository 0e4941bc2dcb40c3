package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual true: its Java comes from the examples, and its blocks of output from running them. */
class DocsTest {
    private static final Path ROOT = Path.of("..");
    private static final StringBuilder SOURCES = new StringBuilder();
    private static final StringBuilder OUTPUT = new StringBuilder();

    @BeforeAll
    static void runTheExamples() throws IOException {
        for (Path example : files("docs/examples", ".java")) {
            SOURCES.append(Files.readString(example));
            OUTPUT.append(Invocation.of("run", example.toString()).success());
        }
    }

    static Stream<Path> pages() throws IOException {
        return Stream.concat(Stream.of(ROOT.resolve("README.md")), files("docs", ".md").stream());
    }

    @ParameterizedTest
    @MethodSource("pages")
    void snippetsAndOutputComeFromTheExamples(Path page) throws IOException {
        Matcher block =
                Pattern.compile("```(java|text)\n(.*?)```", Pattern.DOTALL).matcher(Files.readString(page));
        while (block.find()) {
            assertThat(block.group(1).equals("java") ? SOURCES : OUTPUT).containsIgnoringWhitespaces(block.group(2));
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadSomewhere(Path page) throws IOException {
        Matcher link = Pattern.compile("]\\((?!https:)([^)#]+)").matcher(Files.readString(page));
        while (link.find()) {
            assertThat(page.resolveSibling(link.group(1))).exists();
        }
    }

    @Test
    void theSeasonalExampleReadsThePublishedFile(@TempDir Path folder) throws IOException {
        Path data = ROOT.resolve("../shared/data/monthly/china_notifiable_diseases.csv");
        assumeTrue(Files.exists(data) || Boolean.getBoolean("tbdynamics.requireAllTests"), data + " is absent");
        Path plot = folder.resolve("months.svg");
        String example = ROOT.resolve("docs/examples/ChinaMonths.java").toString();
        String output =
                Invocation.of("run", example, data.toString(), plot.toString()).success();
        String r0 = output.lines()
                .filter(line -> line.startsWith("periodic R0"))
                .findFirst()
                .orElseThrow();
        assertThat(ROOT.resolve("docs/calendar.md")).content().contains("`" + r0 + "`");
        assertThat(plot).content().contains("Jan 2016");
    }

    private static List<Path> files(String folder, String ending) throws IOException {
        try (Stream<Path> all = Files.list(ROOT.resolve(folder))) {
            return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
        }
    }
}
