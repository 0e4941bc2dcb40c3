package org.tbdynamics.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.tbdynamics.io.sbml.Sbml;
import org.tbdynamics.models.Models;

/** Runs the short commands and discards their output, so that the launcher can archive the classes that they load. */
final class Rehearsal {
    /** Small models that between them take most paths. The analysis of a large one would keep the user waiting. */
    private static final List<String> MODELS =
            List.of("age-environment", "migration-sveir", "drug-resistant", "exogenous-reinfection", "programme");

    private Rehearsal() {}

    /** Throws if a command fails. */
    public static void main(String[] arguments) throws IOException {
        for (String id : MODELS) {
            run("analyze", id, "--json");
        }
        run("analyze", "standard-seir", "--scenario=extinction");
        run("simulate", "vaccination", "--until", "10");
        run("export", "vaccination");
        run("models");
        Path file = Files.createTempFile("tbdyn", ".xml");
        try {
            String own = Sbml.toXml(Models.get("standard-seir").model());
            Files.writeString(file, own);
            run("analyze", file.toString(), "--json");
            // Without its annotations the file is read as another tool's.
            Files.writeString(file, own.replaceAll("(?s)<annotation>.*?</annotation>", ""));
            run("analyze", file.toString(), "--json", "--infected", "E,I");
        } finally {
            Files.delete(file);
        }
    }

    private static void run(String... arguments) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        if (Main.run(nowhere, nowhere, arguments) != 0) {
            throw new IllegalStateException("tbdyn " + String.join(" ", arguments) + " failed");
        }
    }
}
