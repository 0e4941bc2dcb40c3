package org.tbdynamics.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.io.ContactFiles;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.io.PopulationProspects;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.models.ProgrammeByAge;
import picocli.CommandLine.Option;

/** The files that set up a country's model by age. */
final class AgeOptions {
    @Option(
            names = "--wpp",
            paramLabel = "DIR",
            description = "The UN's tables of population and death rates; with them the model has ages.")
    @Nullable
    Path wpp;

    @Option(
            names = "--contacts",
            paramLabel = "PATH",
            description = "A contact matrix, or a workbook or folder with one for each country.")
    @Nullable
    Path contacts;

    @Option(names = "--notifications", paramLabel = "FILE", description = "Notifications by age, such as WHO's.")
    @Nullable
    Path notifications;

    @Option(
            names = "--incidence-by-age",
            paramLabel = "FILE",
            description = "Estimated cases by age, such as WHO's by age and sex.")
    @Nullable
    Path incidence;

    @Option(names = "--surveys", paramLabel = "FILE", description = "National prevalence surveys, as WHO lists them.")
    @Nullable
    Path surveys;

    /** What a file was given for, and does not have. */
    final List<String> lacking = new ArrayList<>();

    boolean anyData() {
        return contacts != null || notifications != null || incidence != null || surveys != null;
    }

    ProgrammeByAge programme(Path tables, WhoBurden who) {
        ProgrammeByAge programme = ProgrammeByAge.of(
                PopulationProspects.read(tables).country(who.code()),
                who.incidence(),
                who.mortality(),
                who.notifications());
        if (contacts != null) {
            programme = programme.contacts(ContactFiles.read(contacts, who.code()));
        }
        programme = programme.notificationsByAge(
                read(notifications, who, "notifications by age", WhoAgeTables::notifications));
        programme = programme.incidenceByAge(read(incidence, who, "incidence by age", WhoAgeTables::incidence));
        return programme.surveys(
                read(surveys, who, "survey of confirmed disease with an interval", WhoAgeTables::surveys));
    }

    /** A file of many countries may well lack one, so that is a warning; one that lacks a code column must match. */
    private <T> Map<AgeBand, T> read(
            @Nullable Path file, WhoBurden who, String what, Function<DataTable, Map<AgeBand, T>> reader) {
        if (file == null) {
            return Map.of();
        }
        DataTable table = DataTable.read(file);
        boolean absent = who.code().matches("[A-Z]{3}")
                && table.columns().contains("iso3")
                && table.distinct("iso3").stream().noneMatch(who.code()::equalsIgnoreCase);
        Map<AgeBand, T> found = absent ? Map.of() : reader.apply(table.country(who.code()));
        if (found.isEmpty()) {
            lacking.add(file.getFileName() + " has no " + what + " for " + who.name());
        }
        return found;
    }
}
