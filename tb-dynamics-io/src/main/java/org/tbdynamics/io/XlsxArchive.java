package org.tbdynamics.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * The zip archive of a workbook, whose parts are parsed as they are unzipped, within the limits and with their
 * checksums verified. Names are matched without their namespace, which differs between the standard's two forms.
 */
final class XlsxArchive implements Closeable {
    private static final int MAX_MEGABYTES = 512;
    /** The parser holds a whole tag or comment in memory. */
    private static final int MAX_TAG_MEGABYTES = 4;

    private static final int MAX_DEPTH = 200;

    private final String file;
    private final ZipFile zip;
    private final Map<String, ZipArchiveEntry> parts = new HashMap<>();

    /** Receives the elements of a part. */
    interface Handler {
        void start(String name, Attributes attributes) throws SAXException;

        default void text(char[] characters, int start, int length) {}

        default void end(String name) throws SAXException {}
    }

    /** A link from one part to another. The type is the last word of its address, such as {@code worksheet}. */
    record Link(String id, String type, String target) {}

    XlsxArchive(String file, byte[] bytes) throws IOException {
        this.file = file;
        this.zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
                .get();
        double unzipped = 0;
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
            parts.put(resolve("", entry.getName()), entry);
            unzipped += (double) Math.max(0, entry.getSize());
        }
        if (unzipped > MAX_MEGABYTES << 20) {
            throw new TbDynamicsException(
                    Reason.LIMIT_EXCEEDED, file + " unzips to more than the limit of " + MAX_MEGABYTES + " MB");
        }
    }

    boolean has(String part) {
        return parts.containsKey(part);
    }

    /** Returns the name of a part in lower case, from a path that is absolute or relative to a folder. */
    private static String resolve(String folder, String path) {
        String slashed = path.replace('\\', '/');
        Deque<String> steps = new ArrayDeque<>();
        for (String step : (slashed.startsWith("/") ? slashed : folder + slashed).split("/", -1)) {
            if (step.equals("..")) {
                steps.pollLast();
            } else if (!step.isEmpty() && !step.equals(".")) {
                steps.add(step);
            }
        }
        String name = String.join("/", steps);
        boolean escaped = name.matches("(?:[^%]++|%\\p{XDigit}{2})*+");
        return (escaped ? URLDecoder.decode(name.replace("+", "%2B"), StandardCharsets.UTF_8) : name)
                .toLowerCase(Locale.ROOT);
    }

    /** Returns the links from a part, or from the archive itself if the name is empty. */
    List<Link> links(String part) throws IOException, SAXException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
        List<Link> links = new ArrayList<>();
        if (has(list)) {
            parse(list, (name, attributes) -> {
                if (name.equals("Relationship")) {
                    String type = attribute(attributes, "Type");
                    links.add(new Link(
                            attribute(attributes, "Id"),
                            type.substring(type.lastIndexOf('/') + 1),
                            resolve(folder, attribute(attributes, "Target"))));
                }
            });
        }
        return links;
    }

    /** Returns an attribute in any namespace, or the empty text. */
    static String attribute(Attributes attributes, String name) {
        for (int i = 0; i < attributes.getLength(); i++) {
            if (attributes.getLocalName(i).equals(name)) {
                return attributes.getValue(i);
            }
        }
        return "";
    }

    void parse(String part, Handler handler) throws IOException, SAXException {
        ZipArchiveEntry entry = parts.get(part);
        if (entry == null) {
            throw new IOException("its part " + part + " is missing");
        }
        try (InputStream unzipped = zip.getInputStream(entry)) {
            Part in = new Part(unzipped, entry);
            SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
            factory.setNamespaceAware(true);
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            var parser = factory.newSAXParser();
            parser.setProperty("jdk.xml.maxElementDepth", String.valueOf(MAX_DEPTH));
            // Without a DOCTYPE the only entities are those such as &amp;, of which a large sheet has many.
            parser.setProperty("jdk.xml.totalEntitySizeLimit", "0");
            parser.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
            parser.parse(in, new Events(in, handler));
            if (in.getChecksum().getValue() != entry.getCrc()) {
                throw new IOException(entry.getName() + " fails its checksum");
            }
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    /** The bytes of a part, which may not outgrow the size that the archive declares. */
    private final class Part extends CheckedInputStream {
        private final ZipArchiveEntry entry;
        private long position;
        private long lastEvent;

        Part(InputStream in, ZipArchiveEntry entry) {
            super(in, new CRC32());
            this.entry = entry;
        }

        @Override
        public int read() throws IOException {
            int next = super.read();
            position += next < 0 ? 0 : 1;
            return next;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = super.read(buffer, offset, length);
            position += Math.max(0, count);
            if (position > entry.getSize()) {
                throw new IOException(entry.getName() + " is longer than the archive says");
            }
            if (position - lastEvent > MAX_TAG_MEGABYTES << 20) {
                throw new TbDynamicsException(
                        Reason.LIMIT_EXCEEDED,
                        file + " has a tag longer than the limit of " + MAX_TAG_MEGABYTES + " MB");
            }
            return count;
        }
    }

    private static final class Events extends DefaultHandler {
        private final Part part;
        private final Handler handler;

        Events(Part part, Handler handler) {
            this.part = part;
            this.handler = handler;
        }

        @Override
        public void startElement(String namespace, String name, String qualified, Attributes attributes)
                throws SAXException {
            part.lastEvent = part.position;
            handler.start(name, attributes);
        }

        @Override
        public void characters(char[] characters, int start, int length) {
            part.lastEvent = part.position;
            handler.text(characters, start, length);
        }

        @Override
        public void endElement(String namespace, String name, String qualified) throws SAXException {
            handler.end(name);
        }
    }
}
