package org.tbdynamics.io;

import static org.tbdynamics.io.XlsxArchive.attribute;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.io.XlsxArchive.Link;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;

/** Reads one sheet of an xlsx file. */
final class XlsxReader {
    private final String file;
    private final XlsxArchive archive;
    private final GridBuilder builder;
    private final List<Sheet> sheets = new ArrayList<>();
    private final List<TableCell> strings = new ArrayList<>();
    private final XlsxStyles styles = new XlsxStyles();
    private final List<Link> links;
    private boolean from1904;
    private boolean uncalculated;

    private record Sheet(String name, String link, boolean visible) {}

    private interface Query<T> {
        T ask(XlsxReader reader) throws IOException, SAXException;
    }

    private XlsxReader(String file, XlsxArchive archive, GridBuilder builder) throws IOException, SAXException {
        this.file = file;
        this.archive = archive;
        this.builder = builder;
        String book = part(archive.links(""), "officeDocument", "xl/workbook.xml")
                .filter(name -> name.endsWith(".xml") && !name.matches("(word|ppt)/.*"))
                .orElseThrow(() -> new TbDynamicsException(
                        file + " is a zip archive but not an xlsx workbook; unzip it, or save it as xlsx or CSV"));
        archive.parse(book, this::readBookElement);
        links = archive.links(book);
        Optional<String> shared = part(links, "sharedStrings", "xl/sharedstrings.xml");
        if (shared.isPresent()) {
            archive.parse(shared.get(), new SharedStrings());
        }
        Optional<String> styleSheet = part(links, "styles", "xl/styles.xml");
        if (styleSheet.isPresent()) {
            archive.parse(styleSheet.get(), styles);
        }
    }

    static CellGrid read(String file, byte[] bytes, @Nullable String sheet, GridBuilder builder) {
        return read(file, bytes, builder, reader -> sheet == null ? reader.only() : reader.named(sheet));
    }

    static List<String> sheetNames(String file, byte[] bytes, GridBuilder builder) {
        return read(file, bytes, builder, reader -> Lists.map(reader.sheets, Sheet::name));
    }

    private static <T> T read(String file, byte[] bytes, GridBuilder builder, Query<T> query) {
        try (XlsxArchive archive = new XlsxArchive(file, bytes)) {
            return query.ask(new XlsxReader(file, archive, builder));
        } catch (TbDynamicsException e) {
            throw e;
        } catch (IOException | SAXException | IllegalArgumentException e) {
            throw new TbDynamicsException(
                    Reason.INVALID_INPUT,
                    file + " is damaged or cut short ("
                            + Names.shorten(String.valueOf(e.getMessage())).replaceAll("\\s+", " ")
                            + "); save it again as xlsx or CSV",
                    e);
        }
    }

    /** Returns the part that is linked with a type, or else the one in the usual place, if it is there. */
    private Optional<String> part(List<Link> from, String type, String usual) {
        return Optional.of(from.stream()
                        .filter(link -> link.type().equals(type))
                        .map(Link::target)
                        .findFirst()
                        .orElse(usual))
                .filter(archive::has);
    }

    private void readBookElement(String name, Attributes attributes) {
        if (name.equals("sheet")) {
            sheets.add(new Sheet(
                    builder.text(attribute(attributes, "name")).text(),
                    attribute(attributes, "id"),
                    attribute(attributes, "state").matches("|visible")));
        } else if (name.equals("workbookPr")) {
            from1904 |= attribute(attributes, "date1904").matches("1|true");
        } else if (name.equals("calcPr")) {
            uncalculated |= attribute(attributes, "fullCalcOnLoad").matches("1|true");
        }
    }

    private CellGrid named(String name) throws IOException, SAXException {
        List<String> names = Lists.map(sheets, Sheet::name);
        int index = names.contains(name)
                ? names.indexOf(name)
                : Lists.map(names, HeaderMatcher::key).indexOf(HeaderMatcher.key(name));
        if (index < 0) {
            throw new TbDynamicsException(file + ": " + Names.unknown("sheet", name, names));
        }
        return grid(sheets.get(index));
    }

    /** Returns the one visible sheet that has data, passing over covers, charts and notes. */
    private CellGrid only() throws IOException, SAXException {
        Map<String, CellGrid> grids = new LinkedHashMap<>();
        for (Sheet sheet : Lists.filter(sheets, Sheet::visible)) {
            grids.put(sheet.name(), grid(sheet));
        }
        grids.values().removeIf(grid -> grid.rows().isEmpty());
        Predicate<CellGrid> numeric = grid -> grid.rows().stream().anyMatch(TableRow::hasNumber);
        if (grids.values().stream().anyMatch(numeric)) {
            grids.values().removeIf(numeric.negate());
        }
        if (grids.size() > 1) {
            throw new TbDynamicsException(
                    file + " has data on several sheets; name the sheet: " + Names.list(grids.keySet()));
        }
        return grids.values().stream().findFirst().orElse(new CellGrid(file, List.of(), CellGrid.NONE));
    }

    private CellGrid grid(Sheet sheet) throws IOException, SAXException {
        String name = HeaderMatcher.quote(sheet.name());
        Link link = links.stream()
                .filter(each -> each.id().equals(sheet.link()))
                .findFirst()
                .orElseThrow(() -> new IOException("the sheet " + name + " is missing"));
        archive.parse(link.target(), new XlsxSheet(file, builder, strings, styles, from1904, uncalculated));
        return new CellGrid(file + ", sheet " + name, builder.takeRows(), CellGrid.NONE);
    }

    private final class SharedStrings implements XlsxArchive.Handler {
        private final XlsxText text = new XlsxText(file);

        @Override
        public void start(String name, Attributes attributes) {
            text.start(name);
        }

        @Override
        public void text(char[] characters, int start, int length) {
            text.append(characters, start, length);
        }

        @Override
        public void end(String name) {
            text.end(name);
            if (name.equals("si")) {
                strings.add(builder.keep(TableCell.of(text.take())));
            }
        }
    }
}
