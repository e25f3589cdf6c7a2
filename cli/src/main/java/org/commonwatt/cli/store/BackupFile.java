package org.commonwatt.cli.store;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wire.Json;
import tools.jackson.core.JacksonException;

/** A ZIP file with {@code manifest.json}, and {@code tables/NAME.tsv} in COPY's text format for each table. */
final class BackupFile implements TableCopy.Source, AutoCloseable {
    private static final int FORMAT = 1;
    private static final String MANIFEST = "manifest.json";

    /** What the file holds. {@code version} is the number of the database's last migration. */
    record Manifest(
            int format,
            Instant takenAt,
            long lastClearing,
            int version,
            List<String> tables,
            Map<String, Long> sequences) {}

    private final Path file;
    private final ZipFile zip;
    private final Manifest manifest;

    private BackupFile(Path file, ZipFile zip) {
        this.file = file;
        this.zip = zip;
        var text = new java.io.ByteArrayOutputStream();
        try {
            transfer(MANIFEST, text);
            manifest = Json.readLenient(text.toByteArray(), Manifest.class);
        } catch (IOException | JacksonException e) {
            throw damaged(file, MANIFEST + " cannot be read");
        }
        if (manifest.format() != FORMAT) {
            throw new BadInputException(file.toString(), "was written by a newer release; restore it with that one");
        }
    }

    /** The file appears whole or not at all, and only its owner can read it. */
    static Manifest save(Snapshot snapshot, Path file) throws SQLException, IOException {
        Manifest manifest = new Manifest(
                FORMAT,
                Instant.now().truncatedTo(ChronoUnit.SECONDS),
                snapshot.lastClearing(),
                snapshot.version(),
                snapshot.tables(),
                snapshot.sequences());
        Path draft = Files.createTempFile(requireNonNull(file.toAbsolutePath().getParent()), ".backup", null);
        try {
            try (var out = new java.io.FileOutputStream(draft.toFile());
                    var zip = new ZipOutputStream(new BufferedOutputStream(out))) {
                zip.putNextEntry(new ZipEntry(MANIFEST));
                zip.write(Json.writeBytes(manifest));
                for (String table : snapshot.tables()) {
                    zip.putNextEntry(new ZipEntry(entry(table)));
                    snapshot.write(table, zip);
                }
                zip.finish();
                zip.flush();
                out.getFD().sync();
            }
            Files.move(draft, file);
        } finally {
            Files.deleteIfExists(draft);
        }
        return manifest;
    }

    static BackupFile open(Path file) throws IOException {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new BadInputException(file.toString(), "is no file that this user can read");
        }
        ZipFile zip;
        try {
            zip = new ZipFile(file.toFile());
        } catch (IOException e) {
            throw damaged(file, String.valueOf(e.getMessage()));
        }
        try {
            return new BackupFile(file, zip);
        } catch (RuntimeException e) {
            zip.close();
            throw e;
        }
    }

    /** Reads every table once, so that damage shows before a database is touched. */
    void check() {
        for (String table : tables()) {
            try {
                write(table, OutputStream.nullOutputStream());
            } catch (IOException e) {
                throw damaged(file, entry(table) + ": " + e.getMessage());
            }
        }
    }

    Manifest manifest() {
        return manifest;
    }

    @Override
    public int version() {
        return manifest.version();
    }

    @Override
    public List<String> tables() {
        return manifest.tables();
    }

    @Override
    public Map<String, Long> sequences() {
        return manifest.sequences();
    }

    @Override
    public void write(String table, OutputStream out) throws IOException {
        transfer(entry(table), out);
    }

    /** {@link ZipFile} does not compare checksums itself. */
    private void transfer(String name, OutputStream out) throws IOException {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
            throw damaged(file, name + " is missing");
        }
        try (var in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            in.transferTo(out);
            if (in.getChecksum().getValue() != entry.getCrc()) {
                throw damaged(file, name + " fails its checksum");
            }
        }
    }

    private static String entry(String table) {
        return "tables/" + table + ".tsv";
    }

    private static BadInputException damaged(Path file, String detail) {
        return new BadInputException(
                file.toString(), "is damaged, or was not written by `store backup` (" + detail + ")");
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
