package org.tbdynamics.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.io.internal.FileErrors;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.ContactMatrix;
import org.tbdynamics.model.ModelException;

/**
 * Finds a country's contact matrix and its age groups. The matrix is returned as the file has it.
 *
 * <p>The groups are the file's labels. Without labels, 16 groups are those of Prem et al., of five years up to 75+, and
 * 85 and 18 groups are those of Mistry et al., of one and five years up to 84+.
 */
public final class ContactFiles {
    /** Sheets of Prem et al., whose names are cut to 31 characters or are out of use. */
    private static final Map<String, String> SHEETS = Map.of(
            "laopeoplesdemocraticrepubli", "LA",
            "unitedkingdomofgreatbritain", "GB",
            "boliviaplurinationalstateof", "BO",
            "venezuelabolivarianrepublic", "VE",
            "hongkongsarchina", "HK",
            "tfyrofmacedonia", "MK");

    private static final Pattern MATRIX_FILE =
            Pattern.compile("(?i)(?!.*distribution).*(matrix|conmat|contact).*\\.(csv|tsv|txt|xlsx)");
    private static final Pattern MISTRY_FILE = Pattern.compile("(.+)_country_level_.*");
    private static final Pattern CODE_IN_NAME = Pattern.compile("(?<![A-Za-z])[A-Z]{3}(?![A-Za-z])");

    private static final int PREM_GROUPS = 16;
    private static final int MISTRY_GROUPS = 18;
    private static final int MISTRY_LAST_AGE = 84;
    private static final int GROUP_WIDTH = 5;

    private ContactFiles() {}

    /**
     * Reads a country's matrix from a workbook with a sheet for each country, from a file of one matrix, or from a
     * folder. In a folder a sheet comes first, and then a file of a matrix with the country in its name.
     *
     * @param country a name, or an ISO code in letters or numbers
     * @throws TbDynamicsException if there is no matrix for the country, with the reason {@code NOT_APPLICABLE}; if
     *     there are several; or if its age groups are unknown
     */
    public static ContactMatrix read(Path fileOrFolder, String country) {
        String key = CountryCodes.key(country);
        String code = Optional.ofNullable(CountryCodes.ofName(key))
                .or(() -> Optional.ofNullable(CountryCodes.ofNumber(key)))
                .orElse(key);
        if (!Files.exists(fileOrFolder)) {
            throw new TbDynamicsException(Reason.FILE_ACCESS, "there is no file or folder " + fileOrFolder);
        }
        boolean folder = Files.isDirectory(fileOrFolder);
        List<Path> files = folder ? list(fileOrFolder) : List.of(fileOrFolder);
        List<DataFile> found = files.stream()
                .flatMap(file -> sheets(file).stream()
                        .filter(sheet -> code.equals(countryOf(sheet).orElse(CountryCodes.key(sheet))))
                        .map(DataFile.of(file)::sheet))
                .toList();
        if (found.isEmpty()) {
            found = files.stream()
                    .filter(file -> folder
                            ? MATRIX_FILE.matcher(name(file)).matches()
                                    && countriesIn(file).contains(code)
                            : mayBeOf(file, code))
                    .map(DataFile::of)
                    .toList();
        }
        if (found.isEmpty()) {
            throw new TbDynamicsException(
                    Reason.NOT_APPLICABLE,
                    fileOrFolder + " has no contact matrix for " + HeaderMatcher.quote(country)
                            + "; to use another country's, ask for that country");
        }
        if (found.size() > 1) {
            throw new TbDynamicsException(fileOrFolder + " has several contact matrices for "
                    + HeaderMatcher.quote(country) + "; name one file: "
                    + Names.list(Lists.map(found, DataFile::toString)));
        }
        return read(found.get(0));
    }

    private static ContactMatrix read(DataFile file) {
        double[][] matrix = file.matrix();
        if (matrix.length != matrix[0].length) {
            throw new TbDynamicsException(file + " has " + matrix.length + " rows and " + matrix[0].length
                    + " columns, but a contact matrix is square");
        }
        try {
            return ContactMatrix.of(matrix, ages(file, matrix.length));
        } catch (ModelException e) {
            throw new TbDynamicsException(Reason.INVALID_INPUT, file + ": " + e.getMessage(), e);
        }
    }

    private static double[] ages(DataFile file, int groups) {
        if (file.hasAgeLabels()) {
            return AgeBand.lowerBounds(file.ageBands());
        }
        if (groups == PREM_GROUPS || groups == MISTRY_GROUPS) {
            return NumberArrays.tabulate(groups, group -> Math.min(GROUP_WIDTH * group, MISTRY_LAST_AGE));
        }
        if (groups == MISTRY_LAST_AGE + 1) {
            return NumberArrays.tabulate(groups, group -> group);
        }
        throw new TbDynamicsException(file + " has " + groups
                + " age groups and does not say which; label them, as in 0-4, or use ContactMatrix.of(..)");
    }

    /** Returns whether nothing says that a file is of other countries. */
    private static boolean mayBeOf(Path file, String code) {
        List<String> named = countriesIn(file);
        return (named.isEmpty() || named.contains(code))
                && sheets(file).stream().allMatch(sheet -> countryOf(sheet).isEmpty());
    }

    private static List<String> countriesIn(Path file) {
        String name = name(file);
        return Stream.concat(
                        MISTRY_FILE.matcher(name).results().map(match -> match.group(1)),
                        CODE_IN_NAME.matcher(name).results().map(match -> match.group()))
                .flatMap(word -> countryOf(word).stream())
                .toList();
    }

    private static Optional<String> countryOf(String name) {
        String key = CountryCodes.key(name);
        return Optional.ofNullable(SHEETS.getOrDefault(key, CountryCodes.ofName(key)));
    }

    private static List<String> sheets(Path file) {
        return name(file).toLowerCase(Locale.ROOT).endsWith(".xlsx")
                ? DataFile.of(file).sheets()
                : List.of();
    }

    private static String name(Path file) {
        return Objects.toString(file.getFileName(), "");
    }

    /** Lists a folder without the hidden files, among them the locks that spreadsheets keep on open workbooks. */
    private static List<Path> list(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> Files.isRegularFile(file) && !name(file).matches("[.~].*"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new TbDynamicsException(Reason.FILE_ACCESS, "cannot read " + folder + ": " + FileErrors.reason(e), e);
        }
    }
}
