package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.io.sbml.Sbml;

class LimitsTest {
    @TempDir
    Path folder;

    @Test
    void fixedLimitsAreNamed() throws IOException {
        Path large = folder.resolve("large");
        try (RandomAccessFile file = new RandomAccessFile(large.toFile(), "rw")) {
            file.setLength((256 << 20) + 1);
        }
        assertThatThrownBy(() -> DataTable.read(large)).hasMessageContaining("limit of 256 MB");
        refused(Samples.workbook(Samples.sheet("a".repeat(1_000_001))), "limit of a million characters");
        refused(Samples.workbook("<row a='" + "a".repeat(5 << 20) + "'/>"), "tag longer than the limit of 4 MB");

        byte[] archive = Samples.zip(Map.of("part", "text"));
        int directory = new String(archive, StandardCharsets.ISO_8859_1).indexOf("PK\1\2");
        int unzippedSize = directory + 24;
        ByteBuffer.wrap(archive).order(ByteOrder.LITTLE_ENDIAN).putInt(unzippedSize, 513 << 20);
        refused(archive, "limit of 512 MB");
    }

    private void refused(byte[] bytes, String limit) {
        assertThatThrownBy(() -> DataTable.read(Samples.save(folder, bytes))).hasMessageContaining(limit);
    }

    @Test
    void aSmallHeapReadsASparseTableAndRefusesWhatItCannotHold() throws IOException, InterruptedException {
        String blanks = ",".repeat(1000);
        Path sparse = Files.writeString(
                folder.resolve("sparse.csv"),
                IntStream.range(0, 6000)
                        .mapToObj(i -> i + ",1" + blanks + "\n")
                        .collect(Collectors.joining("", "t,n" + blanks + "\n", "")));
        Path tall = Files.writeString(folder.resolve("tall.csv"), "t,n\n" + "1,1\n".repeat(1_000_000));
        Path wide = Files.writeString(folder.resolve("wide.xml"), "<sbml>" + "<b/>".repeat(500_000) + "</sbml>");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx32m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Reading.class.getName(),
                        sparse.toString(),
                        tall.toString(),
                        wide.toString())
                .redirectErrorStream(true)
                .start();
        List<String> lines = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .filter(line -> !line.startsWith("Picked up"))
                .toList();
        assertThat(process.waitFor()).as("%s", lines).isZero();
        assertThat(lines).hasSize(3).startsWith("6000");
        assertThat(lines.subList(1, 3)).allMatch(line -> line.matches("LIMIT_EXCEEDED.*limit of \\d+ MB.*-Xmx"));
    }

    /** Prints the length of each file's series, or its refusal. */
    static final class Reading {
        private Reading() {}

        public static void main(String[] files) {
            for (String file : files) {
                try {
                    System.out.println(
                            file.endsWith(".xml")
                                    ? Sbml.read(Path.of(file))
                                    : DataTable.read(Path.of(file)).series("n").size());
                } catch (TbDynamicsException e) {
                    System.out.println(e.reason() + " " + e.getMessage());
                }
            }
        }
    }
}
