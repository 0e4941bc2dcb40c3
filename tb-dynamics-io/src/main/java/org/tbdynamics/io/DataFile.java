package org.tbdynamics.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.io.internal.FileErrors;
import org.tbdynamics.io.internal.MemoryBudget;
import org.tbdynamics.model.AgeBand;

/**
 * A CSV, TSV or xlsx file, told apart by content, and how to read it. Immutable. Every option is found from the file
 * if it is not given, and a message asks for it where the file is ambiguous.
 *
 * <p>The limits are 256 MB, 512 MB for a workbook unzipped, 50 million cells that are not empty, and two thirds of the
 * heap.
 */
public final class DataFile {
    private static final int MAX_MEGABYTES = 256;

    private final Path file;
    private final @Nullable String sheet;
    private final @Nullable Charset charset;
    private final @Nullable Character separator;
    private final @Nullable Character decimalMark;
    private final @Nullable Integer headerRow;
    private final Set<String> missing;

    private DataFile(
            Path file,
            @Nullable String sheet,
            @Nullable Charset charset,
            @Nullable Character separator,
            @Nullable Character decimalMark,
            @Nullable Integer headerRow,
            Set<String> missing) {
        this.file = file;
        this.sheet = sheet;
        this.charset = charset;
        this.separator = separator;
        this.decimalMark = decimalMark;
        this.headerRow = headerRow;
        this.missing = missing;
    }

    /** Names the file, which is not opened yet. */
    public static DataFile of(Path file) {
        return new DataFile(file, null, null, null, null, null, Set.of());
    }

    /** Chooses a workbook's sheet. The default is the only visible one with numbers. */
    public DataFile sheet(String name) {
        return new DataFile(file, name, charset, separator, decimalMark, headerRow, missing);
    }

    /** Sets the encoding of text that has no byte-order mark. */
    public DataFile charset(Charset encoding) {
        return new DataFile(file, sheet, encoding, separator, decimalMark, headerRow, missing);
    }

    /**
     * Sets what divides the cells of text. A tab, semicolon, bar or comma is found without it.
     *
     * @throws TbDynamicsException if it is a quote, a line end, a null character, a point, a letter or a digit
     */
    public DataFile separator(char between) {
        if ("\"\r\n\0.".indexOf(between) >= 0 || Character.isLetterOrDigit(between)) {
            throw new TbDynamicsException("a separator cannot be a quote, a line end, a point, a letter or a digit");
        }
        return new DataFile(file, sheet, charset, between, decimalMark, headerRow, missing);
    }

    /**
     * Sets the decimal mark, a point or a comma. The other may then group thousands.
     *
     * @throws TbDynamicsException if it is neither
     */
    public DataFile decimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new TbDynamicsException("the decimal mark is '.' or ',', not '" + mark + "'");
        }
        return new DataFile(file, sheet, charset, separator, mark, headerRow, missing);
    }

    /**
     * Sets the header's row as a spreadsheet numbers it, or 0 for a matrix or vector that has none.
     *
     * @throws TbDynamicsException if the number is negative
     */
    public DataFile headerRow(int number) {
        if (number < 0) {
            throw new TbDynamicsException("the header row is 1 or more, or 0 for none, not " + number);
        }
        return new DataFile(file, sheet, charset, separator, decimalMark, number, missing);
    }

    /** Adds a mark of a missing value, such as {@code -10} or {@code unknown}, to the usual ones. */
    public DataFile missing(String mark) {
        Set<String> marks = new HashSet<>(missing);
        marks.add(Objects.requireNonNull(mark));
        return new DataFile(file, sheet, charset, separator, decimalMark, headerRow, marks);
    }

    /**
     * Reads rows under a header.
     *
     * @throws TbDynamicsException if the file cannot be read, is empty or too large, or its format is ambiguous
     */
    public DataTable table() {
        TableLayout layout = TableLayout.of(SideNotes.remove(grid()), headerRow, decimalMark);
        return new DataTable(layout, new Countries(layout), RowSelection.all(layout.body()));
    }

    /**
     * Reads numbers as {@code [row][column]}, without any header, row labels or totals. None may be missing. In long
     * form, the row is the label headed {@code from} or the like, or else the first.
     *
     * @throws TbDynamicsException if the file cannot be read, its format is ambiguous, or a cell is missing or not a
     *     number
     */
    public double[][] matrix() {
        CellGrid grid = grid();
        return longForm(grid)
                .map(LongMatrix::matrix)
                .orElseGet(() -> new MatrixReader(grid, headerRow).matrix(decimalMark));
    }

    /**
     * Reads the age groups of the rows of a {@link #matrix}, or of the entries of a {@link #vector}.
     *
     * @throws TbDynamicsException if the file cannot be read, has no labels, or one is not an age group
     */
    public List<AgeBand> ageBands() {
        CellGrid grid = grid();
        List<String> labels =
                longForm(grid).map(LongMatrix::rowLabels).orElseGet(() -> new MatrixReader(grid, headerRow).labels());
        Map<String, AgeBand> bands = AgeLabels.bands(labels);
        return Lists.map(
                labels,
                label -> Optional.ofNullable(bands.get(label))
                        .orElseThrow(() -> grid.refusal(HeaderMatcher.quote(label) + " is not an age group")));
    }

    /** Returns whether a matrix has labels other than none at all, or counts from 1 such as X1 to X16. */
    boolean hasAgeLabels() {
        CellGrid grid = grid();
        List<String> labels = longForm(grid)
                .map(LongMatrix::rowLabels)
                .orElseGet(() -> new MatrixReader(grid, headerRow).anyLabels());
        return !IntStream.range(0, labels.size()).allMatch(i -> labels.get(i).matches("[xv]?" + (i + 1)));
    }

    /** Returns the names of a workbook's sheets. */
    List<String> sheets() {
        MemoryBudget memory = new MemoryBudget(file.toString());
        return XlsxReader.sheetNames(file.toString(), bytes(memory), new GridBuilder(file.toString(), memory, missing));
    }

    private Optional<LongMatrix> longForm(CellGrid grid) {
        TableLayout layout;
        try {
            layout = TableLayout.of(grid, headerRow, decimalMark);
        } catch (TbDynamicsException notATable) {
            // A matrix needs no header, and its own reader names any other fault.
            return Optional.empty();
        }
        return LongMatrix.find(layout);
    }

    /**
     * Reads one row or column of numbers. A column may follow one of labels, or of rising ages or indices.
     *
     * @throws TbDynamicsException if {@link #matrix} would, or the numbers are not one row or column
     */
    public double[] vector() {
        return new MatrixReader(rejoin(grid()), headerRow).vector(decimalMark);
    }

    /** Lines such as 1,5 are two cells or one number, and only an option can tell which. */
    private CellGrid rejoin(CellGrid grid) {
        List<TableRow> split =
                grid.rows().stream().filter(row -> row.cells().size() > 1).toList();
        Function<TableRow, TableCell> joined =
                row -> TableCell.of(row.cells().stream().map(TableCell::text).collect(Collectors.joining(",")));
        if (separator != null
                || grid.separator() != ','
                || split.isEmpty()
                || !split.stream()
                        .allMatch(row ->
                                row.filled().size() > 1 && joined.apply(row).isNumber())) {
            return grid;
        }
        if (decimalMark == null || decimalMark != ',') {
            throw grid.refusal(
                    split.get(0),
                    0,
                    HeaderMatcher.quote(joined.apply(split.get(0)).text())
                            + " could be one number or several; give the separator, as ';' if it is one number");
        }
        List<TableRow> rows = grid.rows().stream()
                .map(row -> new TableRow(row.number(), List.of(joined.apply(row))))
                .toList();
        return new CellGrid(grid.source(), rows, CellGrid.NONE);
    }

    private CellGrid grid() {
        String source = file.toString();
        MemoryBudget memory = new MemoryBudget(source);
        byte[] bytes = bytes(memory);
        GridBuilder builder = new GridBuilder(source, memory, missing);
        CellGrid grid;
        if (startsWith(bytes, 'P', 'K', 3, 4)) {
            grid = XlsxReader.read(source, bytes, sheet, builder);
        } else if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw new TbDynamicsException(
                    source + " is an old xls workbook or has a password; save it as plain xlsx or CSV");
        } else if (startsWith(bytes, 0x1f, 0x8b)) {
            throw new TbDynamicsException(source + " is compressed with gzip; unpack it first");
        } else if (sheet != null) {
            throw new TbDynamicsException(
                    source + " is not a workbook, so it has no sheet " + HeaderMatcher.quote(sheet));
        } else {
            grid = DelimitedText.read(source, TextDecoder.decode(source, bytes, charset), separator, builder);
        }
        if (grid.rows().isEmpty()) {
            throw new TbDynamicsException(grid.source() + " is empty");
        }
        return grid;
    }

    private byte[] bytes(MemoryBudget memory) {
        int maxBytes = MAX_MEGABYTES << 20;
        try (InputStream in = Files.newInputStream(file)) {
            long size = Files.size(file);
            byte[] bytes = size > maxBytes ? null : memory.read(in, (int) size, maxBytes + 1);
            if (bytes == null || bytes.length > maxBytes) {
                throw new TbDynamicsException(
                        Reason.LIMIT_EXCEEDED, file + " is larger than the limit of " + MAX_MEGABYTES + " MB");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new TbDynamicsException(Reason.FILE_ACCESS, "there is no file " + file, e);
        } catch (IOException e) {
            throw new TbDynamicsException(Reason.FILE_ACCESS, "cannot read " + file + ": " + FileErrors.reason(e), e);
        }
    }

    private static boolean startsWith(byte[] bytes, int... signature) {
        return bytes.length >= signature.length
                && IntStream.range(0, signature.length).allMatch(i -> (bytes[i] & 0xff) == signature[i]);
    }

    @Override
    public String toString() {
        return file + (sheet == null ? "" : ", sheet " + HeaderMatcher.quote(sheet));
    }
}
