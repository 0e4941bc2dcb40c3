package org.tbdynamics.io;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/** Finds outside data, which are read in place. Where they are absent a test is skipped, or in CI fails. */
public final class SharedData {
    private SharedData() {}

    public static Path file(String name) {
        Path path = Path.of("../../shared/data", name);
        if ("true".equals(System.getenv("CI"))) {
            Assertions.assertTrue(Files.exists(path), path + " is absent");
        }
        Assumptions.assumeTrue(Files.exists(path), path + " is absent");
        return path;
    }
}
