package org.tbdynamics.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Demography;

/**
 * The UN's World Population Prospects, as a folder of the tables of the R package wpp2019. Immutable and thread-safe,
 * so read it once for many countries.
 *
 * <p>It needs {@code popM}, {@code popF}, {@code mxM}, {@code mxF}, {@code tfr} and {@code percentASFR}, as txt, tsv,
 * csv or xlsx. With {@code popMprojMed}, {@code popFprojMed} and {@code tfrprojMed} the medium projection follows the
 * estimates. If {@code migration} is there, the others are checked against it.
 */
public final class PopulationProspects {
    private static final List<String> ESTIMATES = List.of("popM", "popF", "mxM", "mxF", "tfr", "percentASFR");
    private static final List<String> PROJECTIONS = List.of("popMprojMed", "popFprojMed", "tfrprojMed");

    private final Path folder;
    private final Map<String, DataTable> tables;

    private PopulationProspects(Path folder, Map<String, DataTable> tables) {
        this.folder = folder;
        this.tables = tables;
    }

    /**
     * Reads a folder.
     *
     * @throws TbDynamicsException if it or one of the tables is missing or cannot be read
     */
    public static PopulationProspects read(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new TbDynamicsException(
                    Reason.FILE_ACCESS,
                    "there is no folder " + folder + "; the UN's tables are the files of one, such as popM.txt");
        }
        Map<String, Path> files = new LinkedHashMap<>();
        Stream.of(ESTIMATES, PROJECTIONS, List.of(CountryProspects.MIGRATION))
                .flatMap(List::stream)
                .forEach(name -> find(folder, name).ifPresent(file -> files.put(name, file)));
        boolean projected = PROJECTIONS.stream().anyMatch(files::containsKey);
        List<String> missing = Stream.concat(ESTIMATES.stream(), projected ? PROJECTIONS.stream() : Stream.empty())
                .filter(name -> !files.containsKey(name))
                .toList();
        if (!missing.isEmpty()) {
            throw new TbDynamicsException(
                    Reason.FILE_ACCESS,
                    folder + " lacks the UN's tables " + Names.list(Lists.map(missing, name -> name + ".txt")));
        }
        Map<String, DataTable> tables = new LinkedHashMap<>();
        files.forEach((name, file) -> {
            DataTable table = DataTable.read(file);
            tables.put(name, name.equals(CountryProspects.MIGRATION) ? table : table.nonNegative());
        });
        return new PopulationProspects(folder, tables);
    }

    /**
     * Returns the demography of both sexes together, in people and not thousands, at dates such as 1950.5.
     *
     * @param country a name, an ISO code in letters or numbers, or the UN's name or code of a region
     * @throws TbDynamicsException if a table lacks the country, an age group or a year, or the tables contradict each
     *     other
     */
    public Demography country(String country) {
        return new CountryProspects(folder, tables, country).demography();
    }

    @Override
    public String toString() {
        return folder + ": " + String.join(", ", tables.keySet());
    }

    private static Optional<Path> find(Path folder, String name) {
        List<Path> found = Stream.of(".txt", ".tsv", ".csv", ".xlsx")
                .map(ending -> folder.resolve(name + ending))
                .filter(Files::exists)
                .toList();
        if (found.size() > 1) {
            throw new TbDynamicsException("both " + found.get(0) + " and " + found.get(1) + " are there; keep one");
        }
        return found.stream().findFirst();
    }
}
