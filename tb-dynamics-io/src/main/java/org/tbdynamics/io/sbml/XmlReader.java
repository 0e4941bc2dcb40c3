package org.tbdynamics.io.sbml;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UnsupportedEncodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.io.internal.MemoryBudget;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;

/** The one place where a user's XML is parsed. It stops at a DOCTYPE, so no entity or DTD is ever loaded. */
final class XmlReader extends DefaultHandler2 {
    static final int MAX_DEPTH = 600;
    static final int MAX_BYTES = 100_000_000;
    static final int MAX_ELEMENTS = 4_000_000;

    /** Text is held by the parser, by a buffer that doubles, and by its element. */
    private static final long BYTES_PER_CHARACTER = 6;

    private static final int BYTES_PER_ELEMENT = 150;
    private static final int BYTES_PER_ATTRIBUTE = 150;

    private final MemoryBudget memory;
    private final Xml document = new Xml("", "", 0);
    private final Deque<Xml> open = new ArrayDeque<>(List.of(document));
    private final StringBuilder text = new StringBuilder();
    private @Nullable Locator locator;
    private int elements;

    private XmlReader(MemoryBudget memory) {
        this.memory = memory;
    }

    static Xml read(InputStream in) throws IOException {
        MemoryBudget memory = new MemoryBudget("it");
        byte[] bytes = memory.read(in, 0, MAX_BYTES + 1);
        requireSize(bytes.length);
        String start = new String(bytes, 0, Math.min(2, bytes.length), StandardCharsets.ISO_8859_1);
        if (start.equals("PK") || start.equals("\u001f\u008b")) {
            throw new TbDynamicsException("it is compressed; unpack it, and give the SBML file inside");
        }
        memory.take(BYTES_PER_CHARACTER * bytes.length);
        return read(new InputSource(new ByteArrayInputStream(bytes)), memory);
    }

    static Xml read(String xml) {
        requireSize(xml.length());
        MemoryBudget memory = new MemoryBudget("it");
        memory.take(BYTES_PER_CHARACTER * xml.length());
        return read(new InputSource(new StringReader(xml.startsWith("\uFEFF") ? xml.substring(1) : xml)), memory);
    }

    private static void requireSize(int size) {
        if (size == 0 || size > MAX_BYTES) {
            throw new TbDynamicsException(
                    size == 0 ? Reason.INVALID_INPUT : Reason.LIMIT_EXCEEDED,
                    size == 0 ? "it is empty" : "it is larger than the limit of " + MAX_BYTES / 1_000_000 + " MB");
        }
    }

    private static Xml read(InputSource source, MemoryBudget memory) {
        XmlReader reader = new XmlReader(memory);
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
            factory.setNamespaceAware(true);
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
            factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
            factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
            SAXParser parser = factory.newSAXParser();
            parser.setProperty("jdk.xml.maxElementDepth", "0"); // MAX_DEPTH holds, whatever the JDK's default
            parser.setProperty("http://xml.org/sax/properties/lexical-handler", reader);
            parser.parse(source, reader);
        } catch (SAXParseException e) {
            throw new TbDynamicsException(
                    Reason.INVALID_INPUT,
                    "line " + Math.max(1, e.getLineNumber()) + ": the XML is malformed: " + e.getMessage(),
                    e);
        } catch (UnsupportedEncodingException e) {
            throw new TbDynamicsException(
                    Reason.INVALID_INPUT, "line 1: unknown encoding " + e.getMessage() + "; save the file as UTF-8", e);
        } catch (SAXException | IOException e) {
            throw reader.refusal("the XML is malformed: " + e.getMessage());
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
        return reader.document.children.get(0);
    }

    @Override
    public void setDocumentLocator(Locator given) {
        locator = given;
    }

    @Override
    public void startDTD(String name, @Nullable String publicId, @Nullable String systemId) {
        throw refusal("a DOCTYPE is not allowed: no DTD or entity is ever loaded, and SBML needs none");
    }

    @Override
    public void startElement(String namespace, String name, String qualified, Attributes attributes) {
        if (open.size() > MAX_DEPTH || ++elements > MAX_ELEMENTS) {
            throw refusal(
                    open.size() > MAX_DEPTH
                            ? "elements are nested more than " + MAX_DEPTH + " deep"
                            : "there are more than " + MAX_ELEMENTS + " elements");
        }
        memory.take(BYTES_PER_ELEMENT + (long) BYTES_PER_ATTRIBUTE * attributes.getLength());
        keepText();
        Xml element = new Xml(namespace, name, line());
        for (int i = 0; i < attributes.getLength(); i++) {
            String space = attributes.getURI(i);
            element.with((space.isEmpty() ? "" : space + " ") + attributes.getLocalName(i), attributes.getValue(i));
        }
        open.element().with(element);
        open.push(element);
    }

    @Override
    public void endElement(String namespace, String name, String qualified) {
        keepText();
        open.pop();
    }

    @Override
    public void characters(char[] characters, int start, int length) {
        text.append(characters, start, length);
    }

    private void keepText() {
        Xml parent = open.element();
        if (parent.children.isEmpty()) {
            parent.text = text.toString().strip();
        } else {
            parent.children.get(parent.children.size() - 1).tail =
                    text.toString().strip();
        }
        text.setLength(0);
    }

    private int line() {
        return locator == null ? 1 : Math.max(1, locator.getLineNumber());
    }

    private TbDynamicsException refusal(String problem) {
        return new TbDynamicsException("line " + line() + ": " + problem);
    }
}
