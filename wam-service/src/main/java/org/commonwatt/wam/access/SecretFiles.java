package org.commonwatt.wam.access;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;
import org.commonwatt.market.BadInputException;
import org.slf4j.LoggerFactory;

/** Key files, which only their owner can read. */
public final class SecretFiles {
    private SecretFiles() {}

    /** The file's text, after writing a new secret to it if it did not exist. Replicas that race agree on one. */
    public static String readOrCreate(Path file, Supplier<String> secret) {
        try {
            if (!Files.exists(file)) {
                create(file, secret.get());
            }
            return Files.readString(file);
        } catch (IOException e) {
            throw new BadInputException(file.toString(), "cannot be read or created: " + e);
        }
    }

    private static void create(Path file, String secret) throws IOException {
        Path folder = requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        // A temporary file is private from its first moment, and a link appears whole or not at all.
        Path draft = Files.createTempFile(folder, ".key", null);
        try {
            Files.writeString(draft, secret, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            Files.createLink(file, draft);
        } catch (FileAlreadyExistsException e) {
            LoggerFactory.getLogger(SecretFiles.class).info("Another replica has just written {}", file);
        } catch (UnsupportedOperationException | java.nio.file.FileSystemException noLinks) {
            Files.move(draft, file);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
