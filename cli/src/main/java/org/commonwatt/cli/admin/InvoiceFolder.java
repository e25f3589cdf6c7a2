package org.commonwatt.cli.admin;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.commonwatt.cli.output.OutputFolder;

/** The folder into which a month's zip is unpacked. */
final class InvoiceFolder {
    private static final String TABLE = "invoices.csv";
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w.-]*\\.(pdf|csv|xml)");
    private static final Pattern STALE =
            Pattern.compile("draft_\\d{4}-\\d\\d_[\\w-]+\\.pdf|payments\\.csv|transfers\\.xml");

    private final OutputFolder folder;

    /** Checks that it can be written, which must be known before anything is issued. */
    InvoiceFolder(Path out) {
        folder = OutputFolder.at(out);
    }

    /**
     * Nothing is replaced unless the whole zip has come. Earlier drafts and payment lists go, so that none is sent or paid
     * by mistake.
     */
    void fill(Consumer<OutputStream> download) {
        List<Path> present = folder.entries();
        List<Path> stale = present.stream().anyMatch(file -> file.endsWith(TABLE))
                ? present.stream()
                        .filter(file ->
                                STALE.matcher(file.getFileName().toString()).matches())
                        .toList()
                : List.of();
        folder.write(TABLE, draft -> {
            Path zip = draft.resolve("download");
            try (OutputStream out = Files.newOutputStream(zip)) {
                download.accept(out);
            }
            try (ZipFile archive = new ZipFile(zip.toFile())) {
                for (ZipEntry entry : archive.stream().toList()) {
                    if (!NAME.matcher(entry.getName()).matches()) {
                        throw new IOException("the WAM sent a file whose name is not plain");
                    }
                    try (InputStream in = archive.getInputStream(entry)) {
                        Files.copy(in, draft.resolve(entry.getName()));
                    }
                }
            }
            Files.delete(zip);
            for (Path file : stale) {
                Files.deleteIfExists(file);
            }
        });
    }
}
