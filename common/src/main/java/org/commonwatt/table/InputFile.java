package org.commonwatt.table;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.commonwatt.market.BadInputException;

/** A user's text file, on disk or uploaded, that can be read more than once. */
public final class InputFile {
    private interface Bytes {
        InputStream open() throws IOException;
    }

    private final String name;
    private final Bytes bytes;

    private InputFile(String name, Bytes bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    public static InputFile of(Path path) {
        return new InputFile(path.toString(), () -> {
            if (Files.exists(path) && !Files.isRegularFile(path)) {
                throw new IOException("it is a folder or a pipe, not a file");
            }
            return Files.newInputStream(path);
        });
    }

    /** A file in memory, which faults call {@code name}. */
    public static InputFile of(String name, byte[] content) {
        return new InputFile(name, () -> new ByteArrayInputStream(content));
    }

    public String name() {
        return name;
    }

    /** How a fault names a line of this file. */
    public String place(long line) {
        return name + ", line " + line;
    }

    /** How a fault names a cell of this file. */
    public String place(long line, Column column) {
        return place(line) + ", column " + column.name();
    }

    /** The whole text of a small file that is not a table, decoded as tables are. */
    public String text(TableOptions options, int maxChars) {
        try {
            Charset charset = EncodingDetector.detect(this, options.encoding());
            String text = head(charset, maxChars + 1);
            if (text.length() > maxChars) {
                throw new BadInputException(name, "is longer than " + maxChars + " characters");
            }
            return text;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** The file as it is, to be read elsewhere. */
    public byte[] bytes(int maxBytes) {
        try (InputStream in = open()) {
            byte[] content = in.readNBytes(maxBytes + 1);
            if (content.length > maxBytes) {
                throw new BadInputException(name, "is larger than " + (maxBytes >> 20) + " MiB; split it");
            }
            return content;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    InputStream open() throws IOException {
        return bytes.open();
    }

    /** The text after any byte-order mark. */
    BufferedReader open(Charset charset) throws IOException {
        BufferedReader reader = new BufferedReader(new InputStreamReader(open(), charset));
        try {
            reader.mark(1);
            if (reader.read() != '\uFEFF') {
                reader.reset();
            }
            return reader;
        } catch (IOException e) {
            reader.close();
            throw e;
        }
    }

    String head(Charset charset, int maxChars) throws IOException {
        try (BufferedReader reader = open(charset)) {
            char[] chars = new char[maxChars];
            int length = 0;
            while (length < maxChars) {
                int n = reader.read(chars, length, maxChars - length);
                if (n < 0) {
                    break;
                }
                length += n;
            }
            return new String(chars, 0, length);
        }
    }

    BadInputException unreadable(IOException e) {
        if (e instanceof NoSuchFileException) {
            return new BadInputException(name, "there is no such file");
        }
        return new BadInputException(
                name, "cannot be read: " + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage()));
    }
}
