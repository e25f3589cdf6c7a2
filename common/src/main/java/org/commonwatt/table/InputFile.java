package org.commonwatt.table;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;

/** A user's file, on disk or uploaded, that can be read more than once: text, a workbook or a zip archive. */
public final class InputFile {
    interface Bytes {
        InputStream open() throws IOException;
    }

    private final String name;
    private final Bytes bytes;
    private final SheetCells sheetCells;
    private @Nullable Unpacked unpacked;

    private record Unpacked(TableOptions.@Nullable Decimal decimal, List<InputFile> parts) {}

    private InputFile(String name, Bytes bytes) {
        this(name, bytes, SheetCells.NONE);
    }

    private InputFile(String name, Bytes bytes, SheetCells sheetCells) {
        this.name = name;
        this.bytes = bytes;
        this.sheetCells = sheetCells;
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

    /** The files of an archive and the visible sheets of a workbook, each sheet as CSV. Any other file is its only part. */
    public List<InputFile> parts(TableOptions options) {
        try {
            if (!isZip()) {
                return List.of(this);
            }
            if (unpacked == null || unpacked.decimal() != options.decimal()) {
                requireLibraries();
                List<InputFile> parts = Archive.parts(this, options);
                InputFile first = parts.get(0);
                unpacked = new Unpacked(
                        options.decimal(),
                        parts.size() == 1 ? List.of(new InputFile(name, first.bytes, first.sheetCells)) : parts);
            }
            return unpacked.parts();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** The one part that holds rows of times and numbers, for a table whose headings someone else chose. */
    public InputFile timeTable(TableOptions options) {
        return table(options, ForeignTable::holdsData);
    }

    /** The one part that {@code couldBeMeant}. Of several that could, none is chosen. */
    InputFile table(TableOptions options, Predicate<InputFile> couldBeMeant) {
        List<InputFile> parts = parts(options);
        List<InputFile> meant =
                parts.size() == 1 ? parts : parts.stream().filter(couldBeMeant).toList();
        if (meant.size() == 1) {
            return meant.get(0);
        }
        String names = (meant.isEmpty() ? parts : meant)
                .stream()
                        .limit(12)
                        .map(part -> part.name.substring(name.length() + 2))
                        .collect(Collectors.joining(", "));
        throw new BadInputException(
                name,
                meant.isEmpty()
                        ? "has the table that is needed in none of " + names
                        : "has " + meant.size() + " tables that could be meant: " + names
                                + "; join them, or keep one and remove or hide the others");
    }

    /** Enough to tell what kind of file this is, whatever its encoding: letters outside ASCII may be garbled. */
    public List<String> firstLines() {
        try (InputStream in = open()) {
            return new String(in.readNBytes(Header.HEAD_CHARS), StandardCharsets.UTF_8)
                    .replaceAll("[\\x00\\uFEFF\\uFFFD]", "")
                    .lines()
                    .limit(2L * Header.MAX_ROWS_ABOVE)
                    .toList();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    InputFile part(String partName, Bytes content, SheetCells cells) {
        return new InputFile(name + ", " + partName, content, cells);
    }

    SheetCells sheetCells() {
        return sheetCells;
    }

    boolean isZip() throws IOException {
        try (InputStream in = open()) {
            String start = HexFormat.of().formatHex(in.readNBytes(4));
            return start.equals("504b0304") || start.equals("504b0506");
        }
    }

    /** The agent comes without them, to stay small. */
    private void requireLibraries() {
        if (InputFile.class.getResource("/org/dhatim/fastexcel/reader/ReadableWorkbook.class") == null) {
            throw new BadInputException(
                    name, "is a workbook or a zip archive, which the agent does not read; save it as CSV");
        }
    }

    /** The bytes as they are. */
    public InputStream open() throws IOException {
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

    /** The refusal for a failure to read this file. */
    public BadInputException unreadable(IOException e) {
        if (e instanceof NoSuchFileException) {
            return new BadInputException(name, "there is no such file");
        }
        return new BadInputException(
                name, "cannot be read: " + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage()));
    }
}
