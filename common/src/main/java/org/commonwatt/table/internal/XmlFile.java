package org.commonwatt.table.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/**
 * A cursor that streams through a user's XML file, and knows elements by their names without a prefix. A document type
 * is refused, so no entity is expanded and nothing is fetched. Every fault is a {@link BadInputException}.
 */
public final class XmlFile {
    private static final int MAX_DEPTH = 100;
    private static final int MAX_TEXT_CHARS = 10_000;
    private static final Pattern MARKUP = Pattern.compile("[\\s\\x00\\xef\\xbb\\xbf\\xfe\\xff]*<\\x00?[?!A-Za-z]");

    private final InputFile file;
    private final XMLStreamReader reader;
    private final int linesSkipped;
    private int depth;

    private XmlFile(InputFile file, XMLStreamReader reader, int linesSkipped) {
        this.file = file;
        this.reader = reader;
        this.linesSkipped = linesSkipped;
    }

    /** Whether the file starts with a tag. */
    public static boolean isXml(InputFile file) {
        try (InputStream in = file.open()) {
            return MARKUP.matcher(new String(in.readNBytes(256), StandardCharsets.ISO_8859_1))
                    .lookingAt();
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** Hands over a cursor at the root element, and then checks that the rest of the file is well formed. */
    public static void read(InputFile file, Consumer<XmlFile> root) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try (PushbackInputStream in = new PushbackInputStream(file.open())) {
            int linesSkipped = skipBlanks(in);
            XmlFile xml = new XmlFile(file, factory.createXMLStreamReader(in), linesSkipped);
            while (xml.depth == 0) {
                xml.next();
            }
            root.accept(xml);
            while (xml.reader.hasNext()) {
                xml.next();
            }
        } catch (XMLStreamException e) {
            throw malformed(file, e, 0);
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** The name of the element at the cursor. */
    public String name() {
        return reader.getLocalName();
    }

    /** An attribute of the element at the cursor; ask before reading its text or children. */
    public @Nullable String attribute(String name) {
        return reader.getAttributeValue(null, name);
    }

    /** Moves to each child of the element at the cursor, and hands over its name. What is left unread is skipped. */
    public void children(Consumer<String> child) {
        int parent = depth;
        while (depth >= parent) {
            if (next() == XMLStreamConstants.START_ELEMENT && depth == parent + 1) {
                child.accept(name());
            }
        }
    }

    /** All the text inside the element at the cursor, trimmed. */
    public String text() {
        StringBuilder text = new StringBuilder();
        int element = depth;
        while (depth >= element) {
            int event = next();
            if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(reader.getText());
                if (text.length() > MAX_TEXT_CHARS) {
                    throw fault("has a value that is longer than " + MAX_TEXT_CHARS + " characters");
                }
            }
        }
        return text.toString().strip();
    }

    public long line() {
        return reader.getLocation().getLineNumber() + (long) linesSkipped;
    }

    /** How a fault names the cursor's line. */
    public String place() {
        return file.place(line());
    }

    public BadInputException fault(String cause) {
        return new BadInputException(place(), cause);
    }

    private int next() {
        int event;
        try {
            event = reader.next();
        } catch (XMLStreamException e) {
            throw malformed(file, e, linesSkipped);
        }
        if (event == XMLStreamConstants.DTD) {
            throw fault("has a DOCTYPE, as a web page has; XML with one is not read");
        }
        if (event == XMLStreamConstants.START_ELEMENT) {
            depth++;
        } else if (event == XMLStreamConstants.END_ELEMENT) {
            depth--;
        }
        if (depth > MAX_DEPTH) {
            throw fault("nests more than " + MAX_DEPTH + " elements");
        }
        return event;
    }

    /** Portals put blank lines before the declaration, where XML allows none. Returns how many. */
    private static int skipBlanks(PushbackInputStream in) throws IOException {
        int lines = 0;
        int next = in.read();
        while (next == ' ' || next == '\t' || next == '\r' || next == '\n') {
            lines += next == '\n' ? 1 : 0;
            next = in.read();
        }
        if (next >= 0) {
            in.unread(next);
        }
        return lines;
    }

    private static BadInputException malformed(InputFile file, XMLStreamException e, int linesSkipped) {
        int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
        String cause = String.valueOf(e.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
        return new BadInputException(
                file.place(line + (long) linesSkipped), "is not well-formed XML, or is cut off: " + cause);
    }
}
