package org.commonwatt.cli.stack;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;

/** The embedded server's directory, held by one owner at a time. The system frees the lock when the owner dies. */
final class PostgresDirectory {
    // Closing any channel to a file drops this process's lock on it, so a second claim must not even open one.
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path root;
    private final FileChannel lock;

    private PostgresDirectory(Path root, FileChannel lock) {
        this.root = root;
        this.lock = lock;
    }

    static PostgresDirectory claim(Path directory) {
        try {
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
                Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
            }
            Path root = directory.toRealPath();
            if (HELD.add(root)) {
                FileChannel lock = null;
                try {
                    lock = tryLock(root.resolve("lock"));
                } finally {
                    if (lock == null) {
                        HELD.remove(root);
                    }
                }
                if (lock != null) {
                    return new PostgresDirectory(root, lock);
                }
            }
            throw refusal(directory, "is in use by another Commonwatt process; stop it or choose another directory");
        } catch (AccessDeniedException e) {
            throw refusal(directory, "this user may not write here; run as its owner or choose another directory");
        } catch (FileAlreadyExistsException e) {
            throw refusal(directory, e.getFile() + " is not a directory");
        } catch (IOException e) {
            throw refusal(directory, "cannot hold a database: " + e.getMessage());
        }
    }

    Path root() {
        return root;
    }

    Path data() {
        return root.resolve("data");
    }

    Path log() {
        return root.resolve("postgres.log");
    }

    Path passwordFile() {
        return root.resolve("password");
    }

    /** Whether there is a database. Throws if there is one that we cannot open. */
    boolean holdsDatabase() throws IOException {
        if (!Files.exists(data())) {
            return false;
        }
        Path versionFile = data().resolve("PG_VERSION");
        if (Files.notExists(versionFile)) {
            throw refusal(data(), "is not a PostgreSQL data directory; choose another directory");
        }
        String version = Files.readString(versionFile).strip();
        if (!version.equals(PostgresBinaries.MAJOR_VERSION)) {
            throw refusal(
                    data(),
                    "was written by PostgreSQL " + version + ", and this release has PostgreSQL "
                            + PostgresBinaries.MAJOR_VERSION
                            + ", which cannot open it. Nothing was changed. Run `commonwatt store backup` with the release that wrote it,"
                            + " and then `commonwatt store restore` with this one; see docs/deploy.md");
        }
        if (Files.notExists(passwordFile())) {
            throw refusal(passwordFile(), "is missing, and the database beside it needs it; restore it from a backup");
        }
        return true;
    }

    /** The stored password, which is made on first use. */
    String password() throws IOException {
        if (Files.notExists(passwordFile())) {
            byte[] secret = new byte[24];
            new SecureRandom().nextBytes(secret);
            Path draft = Files.createTempFile(
                    root,
                    "password",
                    null,
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            Files.writeString(draft, HexFormat.of().formatHex(secret) + "\n");
            Disk.publish(draft, passwordFile());
        }
        return Files.readString(passwordFile()).strip();
    }

    void release() {
        try {
            lock.close();
        } catch (IOException e) {
            // Nothing was written, and the lock goes with the descriptor even when closing reports an error.
        }
        HELD.remove(root);
    }

    private static @Nullable FileChannel tryLock(Path file) throws IOException {
        var channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        boolean locked = false;
        try {
            locked = channel.tryLock() != null;
            return locked ? channel : null;
        } finally {
            if (!locked) {
                channel.close();
            }
        }
    }

    private static BadInputException refusal(Path place, String cause) {
        return new BadInputException(place.toString(), cause);
    }
}
