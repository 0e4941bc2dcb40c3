package org.tbdynamics.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.io.ContactFiles;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.io.PopulationProspects;
import org.tbdynamics.io.internal.NoCountryColumnException;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.ContactMatrix;
import org.tbdynamics.model.Demography;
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

    @Option(
            names = "--contacts-of",
            paramLabel = "COUNTRY",
            description = "Take another country's matrix from --contacts.")
    @Nullable
    String contactsOf;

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

    private final List<String> assumed = new ArrayList<>();

    boolean anyData() {
        return contactsOf != null || !files().isEmpty();
    }

    List<Path> files() {
        return Stream.of(contacts, notifications, incidence, surveys)
                .filter(Objects::nonNull)
                .toList();
    }

    ProgrammeByAge programme(Path tables, WhoBurden who) {
        ProgrammeByAge bare =
                ProgrammeByAge.of(demography(tables, who), who.incidence(), who.mortality(), who.notifications());
        ProgrammeByAge programme = matrix(who).map(bare::contacts).orElse(bare);
        Source cases = new Source("--notifications", notifications, "notifications by age");
        programme = add(programme, cases, who, WhoAgeTables::notifications, ProgrammeByAge::notificationsByAge);
        Source estimates = new Source("--incidence-by-age", incidence, "incidence by age");
        programme = add(programme, estimates, who, WhoAgeTables::incidence, ProgrammeByAge::incidenceByAge);
        Source prevalence = new Source("--surveys", surveys, "survey of confirmed disease with an interval");
        return add(programme, prevalence, who, WhoAgeTables::surveys, ProgrammeByAge::surveys);
    }

    /** Returns what is assumed for want of data. */
    List<String> notes(ProgrammeByAge programme) {
        return Stream.concat(assumed.stream(), programme.notes().stream()).toList();
    }

    private static Demography demography(Path tables, WhoBurden who) {
        PopulationProspects prospects = PopulationProspects.read(tables);
        try {
            return prospects.country(who.code());
        } catch (TbDynamicsException e) {
            throw advised(
                    "the UN's tables give no population by age for " + who.name() + " (" + e.getMessage()
                            + "); without --wpp the model has no ages, and needs none",
                    e);
        }
    }

    /** A folder may well lack a country, so that is a warning. A file, or a country that is asked for, must match. */
    private Optional<ContactMatrix> matrix(WhoBurden who) {
        if (contacts == null) {
            if (contactsOf != null) {
                throw new TbDynamicsException("--contacts-of needs --contacts, which says where the matrices are");
            }
            return Optional.empty();
        }
        if (contactsOf != null) {
            assumed.add("the contact matrix is that of " + contactsOf);
        }
        try {
            return Optional.of(ContactFiles.read(contacts, contactsOf == null ? who.code() : contactsOf));
        } catch (TbDynamicsException e) {
            if (e.reason() != Reason.NOT_APPLICABLE || contactsOf != null || !Files.isDirectory(contacts)) {
                throw e;
            }
            lacking.add(contacts + " has no contact matrix for " + who.name()
                    + ", so all ages meet alike; to use a similar country's, name it with --contacts-of");
            return Optional.empty();
        }
    }

    private record Source(String option, @Nullable Path file, String what) {}

    /** A file with ISO codes may well lack a country, so that is a warning; any other file must have it. */
    private <T> ProgrammeByAge add(
            ProgrammeByAge programme,
            Source source,
            WhoBurden who,
            Function<DataTable, Map<AgeBand, T>> reader,
            BiFunction<ProgrammeByAge, Map<AgeBand, T>, ProgrammeByAge> setter) {
        Path file = source.file;
        if (file == null) {
            return programme;
        }
        DataTable table = DataTable.read(file);
        boolean absent = who.code().matches("[A-Z]{3}")
                && Headings.find(table, "iso3")
                        .filter(codes -> table.distinct(codes).stream().noneMatch(who.code()::equalsIgnoreCase))
                        .isPresent();
        Map<AgeBand, T> found = absent ? Map.of() : naming(file, () -> reader.apply(rowsOf(table, file, who)));
        if (found.isEmpty()) {
            lacking.add(file.getFileName() + " has no " + source.what + " for " + who.name());
        }
        try {
            return setter.apply(programme, found);
        } catch (TbDynamicsException e) {
            throw advised(
                    file + ": " + e.getMessage() + ". If this file is incomplete for " + who.name()
                            + ", or of another release than --who, leave out " + source.option,
                    e);
        }
    }

    /** Several files are read, so a refusal must say which it is of. */
    private static <T> T naming(Path file, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (TbDynamicsException e) {
            String message = String.valueOf(e.getMessage());
            throw message.startsWith(file.toString()) ? e : advised(file + ": " + message, e);
        }
    }

    private DataTable rowsOf(DataTable table, Path file, WhoBurden who) {
        try {
            return table.country(who.code());
        } catch (NoCountryColumnException ofOneCountry) {
            assumed.add(file.getFileName() + " names no country, and is taken to be of " + who.name());
            return table;
        }
    }

    private static TbDynamicsException advised(String message, TbDynamicsException cause) {
        return new TbDynamicsException(cause.reason(), message, cause);
    }
}
