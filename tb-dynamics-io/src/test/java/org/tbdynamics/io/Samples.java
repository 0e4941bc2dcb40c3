package org.tbdynamics.io;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.tbdynamics.model.TimeSeries;

/** Writes the files that the tests read. Workbooks are put together here, without the library that reads them. */
final class Samples {
    private static final String MAIN = " xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private static final String RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final String RELATIONS =
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>";
    private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    private Samples() {}

    static Path save(Path folder, byte[] bytes) {
        try {
            return Files.write(folder.resolve("data"), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Path save(Path folder, String text, String charset) {
        return save(folder, text.getBytes(Charset.forName(charset)));
    }

    /** Saves UTF-8 text in which a slash between spaces ends a line. */
    static Path save(Path folder, String text) {
        return save(folder, text.replace(" / ", "\n") + "\n", "UTF-8");
    }

    /** Returns a sheet's rows. A cell is a number, text, or XML from its attributes on if it starts with @. */
    static String sheet(String text) {
        StringBuilder xml = new StringBuilder();
        String[] lines = text.split(" / ");
        for (int row = 1; row <= lines.length; row++) {
            xml.append("<row r='" + row + "'>");
            char column = 'A';
            for (String cell : lines[row - 1].split(",")) {
                String content = cell.matches("[\\d.]+")
                        ? "><v>" + cell + "</v>"
                        : " t='inlineStr'><is><t>" + cell + "</t></is>";
                String start = "<c r='" + column++ + row + "'";
                xml.append(cell.isEmpty() ? "" : start + (cell.startsWith("@") ? cell.substring(1) : content) + "</c>");
            }
            xml.append("</row>");
        }
        return xml.toString();
    }

    /** Returns sheets named S0, S1 and so on. Style 1 is a date, 2 a percentage, 3 groups thousands. */
    static byte[] workbook(String... sheets) {
        return zip(workbookParts(sheets));
    }

    static Map<String, String> workbookParts(String... sheets) {
        Map<String, String> parts = new LinkedHashMap<>();
        StringBuilder names = new StringBuilder();
        StringBuilder links = new StringBuilder();
        for (int i = 0; i < sheets.length; i++) {
            names.append("<sheet name='S%s' sheetId='%s' r:id='r%s'/>".formatted(i, i + 1, i));
            links.append("<Relationship Id='r%s' Type='%s/worksheet' Target='s%s.xml'/>".formatted(i, RELATION, i));
            parts.put(
                    "xl/s" + i + ".xml", "<worksheet" + MAIN + "><sheetData>" + sheets[i] + "</sheetData></worksheet>");
        }
        parts.put(
                "[Content_Types].xml",
                "<Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'>"
                        + "<Override PartName='/xl/workbook.xml' ContentType='" + TYPE + "sheet.main+xml'/>"
                        + "<Override PartName='/xl/sharedStrings.xml' ContentType='" + TYPE + "sharedStrings+xml'/>"
                        + "<Override PartName='/xl/styles.xml' ContentType='" + TYPE + "styles+xml'/></Types>");
        parts.put(
                "xl/workbook.xml",
                "<workbook" + MAIN + " xmlns:r='" + RELATION + "'><sheets>" + names + "</sheets></workbook>");
        parts.put("xl/_rels/workbook.xml.rels", RELATIONS + links + "</Relationships>");
        parts.put("xl/sharedStrings.xml", "<sst" + MAIN + "><si><t>year</t></si></sst>");
        parts.put(
                "xl/styles.xml",
                "<styleSheet" + MAIN + "><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/>"
                        + "<xf numFmtId='9'/><xf numFmtId='3'/></cellXfs></styleSheet>");
        return parts;
    }

    static byte[] zip(Map<String, String> parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                ZipEntry entry = new ZipEntry(part.getKey());
                entry.setTime(1_000_000_000_000L);
                zip.putNextEntry(entry);
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Returns the series of time, value, time, value and so on. */
    static TimeSeries series(double... pairs) {
        return TimeSeries.of(
                IntStream.range(0, pairs.length / 2)
                        .mapToDouble(i -> pairs[2 * i])
                        .toArray(),
                IntStream.range(0, pairs.length / 2)
                        .mapToDouble(i -> pairs[2 * i + 1])
                        .toArray());
    }
}
