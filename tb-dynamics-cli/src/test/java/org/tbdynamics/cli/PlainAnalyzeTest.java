package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class PlainAnalyzeTest {
    private static final List<String> WORDS = List.of(
            "--json",
            "--scenario",
            "--set",
            "--infected",
            "--latex",
            "--no-proofs",
            "--",
            "-1",
            "",
            "a",
            "b=1",
            "E,I",
            "E,,I",
            "E,",
            ",E",
            "\"E,I\"",
            "@f",
            "true",
            "a b",
            "--set=b=1");

    @Test
    void readsWhatPicocliReads() {
        Random random = new Random(1);
        int read = 0;
        while (read < 150) {
            String[] words = random.ints(1 + random.nextInt(6), 0, WORDS.size())
                    .mapToObj(WORDS::get)
                    .toArray(String[]::new);
            Optional<AnalyzeCommand> plain = PlainAnalyze.read(
                    Stream.concat(Stream.of("analyze"), Stream.of(words)).toArray(String[]::new));
            if (plain.isPresent() && words.length > 1) {
                read++;
                AnalyzeCommand parsed = new AnalyzeCommand();
                new CommandLine(parsed).setExpandAtFiles(false).parseArgs(words);
                assertThat(plain.get())
                        .as(List.of(words).toString())
                        .usingRecursiveComparison()
                        .ignoringFields("spec")
                        .isEqualTo(parsed);
            }
        }
    }

    @Test
    void withoutProofsEverythingElseIsTheSame() {
        JsonObject whole = Invocation.line("analyze vaccination --json").json();
        assertThat(whole.remove("globalStability")).isNotNull();
        assertThat(whole.remove("endemicFormula")).isNotNull();
        assertThat(Invocation.line("analyze vaccination --json --no-proofs").json())
                .isEqualTo(whole);
        Invocation.line("analyze vaccination --no-proofs --latex").assertFailed("--no-proofs leaves out");
    }

    @Test
    void printsAndFailsAsPicocliDoes() {
        for (String rest : List.of("extinction", "unknown", "extinction --json", "extinction --set b=x")) {
            assertThat(Invocation.line("analyze standard-seir --scenario " + rest))
                    .isEqualTo(Invocation.line("analyze standard-seir --scenario=" + rest));
        }
    }
}
