package org.commonwatt.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.commonwatt.market.BadInputException;

/** Takes a zip archive or a workbook apart, within one limit on all that it unpacks to. Nothing is written to disk. */
final class Archive {
    static final int MAX_UNPACKED_BYTES = 128 << 20;
    private static final int MAX_ENTRIES = 2000;
    private static final int MAX_DEPTH = 3;
    private static final Pattern CLUTTER =
            Pattern.compile("(?is)(.*/)?(__MACOSX/.*|\\.[^/]*|thumbs\\.db|desktop\\.ini)");

    private final InputFile outermost;
    private final TableOptions options;
    private long unpackedBytes;
    private int entryCount;

    private Archive(InputFile outermost, TableOptions options) {
        this.outermost = outermost;
        this.options = options;
    }

    /** The files and sheets inside, at least one. */
    static List<InputFile> parts(InputFile file, TableOptions options) throws IOException {
        List<InputFile> parts = new Archive(file, options).unpack(file, 1);
        if (parts.isEmpty()) {
            throw new BadInputException(file.name(), "is empty");
        }
        return parts;
    }

    private List<InputFile> unpack(InputFile file, int depth) throws IOException {
        if (depth > MAX_DEPTH) {
            throw new BadInputException(file.name(), "is packed too many times over; unpack it");
        }
        byte[] packed = file.bytes(MAX_UNPACKED_BYTES);
        ZipFile zip = open(file, packed);
        List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
        check(file, zip, entries);
        List<String> names = entries.stream()
                .map(entry -> entry.getName().toLowerCase(Locale.ROOT))
                .toList();
        if (names.contains("mimetype") && names.contains("content.xml")) {
            throw new BadInputException(file.name(), "is an OpenDocument file (.ods); save it as .xlsx or CSV");
        }
        if (names.contains("xl/workbook.bin") || names.contains("index/document.iwa")) {
            throw new BadInputException(
                    file.name(), "is a binary workbook (.xlsb or .numbers); save it as .xlsx or CSV");
        }
        if (names.contains("[content_types].xml")) {
            boolean styled = names.stream().anyMatch(name -> name.endsWith("styles.xml"));
            return Workbook.sheets(file, packed, styled, options, this::spend);
        }
        List<InputFile> parts = new ArrayList<>();
        for (ZipArchiveEntry entry : entries) {
            if (!entry.isDirectory() && !CLUTTER.matcher(entry.getName()).matches()) {
                InputFile part =
                        file.part(FaultList.quote(entry.getName()), () -> zip.getInputStream(entry), SheetCells.NONE);
                parts.addAll(part.isZip() ? unpack(part, depth + 1) : List.of(part));
            }
        }
        return parts;
    }

    /** Being in memory, it holds nothing that needs closing. */
    private static ZipFile open(InputFile file, byte[] packed) {
        try {
            return ZipFile.builder().setByteArray(packed).get();
        } catch (IOException e) {
            throw damaged(file);
        }
    }

    /** Stated sizes give a refusal at once. They may be false, so each entry is then held to its own. */
    private void check(InputFile file, ZipFile zip, List<ZipArchiveEntry> entries) {
        entryCount += entries.size();
        if (entryCount > MAX_ENTRIES) {
            throw new BadInputException(outermost.name(), "holds more than " + MAX_ENTRIES + " files; split it");
        }
        entries.forEach(entry -> spend(Math.min(Math.max(entry.getSize(), 0), MAX_UNPACKED_BYTES + 1L)));
        byte[] buffer = new byte[1 << 16];
        for (ZipArchiveEntry entry : entries) {
            if (!zip.canReadEntryData(entry)
                    || (entry.getMethod() != ZipArchiveEntry.STORED && entry.getMethod() > 9)) {
                throw new BadInputException(
                        file.name(), "has a password, or is packed in an unusual way; unpack it first");
            }
            CRC32 checksum = new CRC32();
            long size = 0;
            try (InputStream in = zip.getInputStream(entry)) {
                for (int n = in.read(buffer); n >= 0 && size <= entry.getSize(); n = in.read(buffer)) {
                    checksum.update(buffer, 0, n);
                    size += n;
                }
            } catch (IOException e) {
                throw damaged(file);
            }
            if (size > entry.getSize()) {
                throw new BadInputException(file.name(), "is damaged: it unpacks to more than the size that it states");
            }
            if (checksum.getValue() != entry.getCrc()) {
                throw damaged(file);
            }
        }
    }

    private void spend(long bytes) {
        unpackedBytes += bytes;
        if (unpackedBytes > MAX_UNPACKED_BYTES) {
            throw new BadInputException(
                    outermost.name(),
                    "unpacks to more than the limit of " + (MAX_UNPACKED_BYTES >> 20) + " MiB; split it");
        }
    }

    private static BadInputException damaged(InputFile file) {
        return new BadInputException(
                file.name(), "is a workbook or archive that is damaged or cut off; get it again, or save it as CSV");
    }
}
