package org.commonwatt.agent.home;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.commonwatt.audit.Receipt;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wire.Json;

/** An agent's receipts and {@link AgentState} on disk. A kill at any moment leaves both usable. */
final class StateFolder implements AutoCloseable {
    private final Path folder;
    private final FileChannel lock;

    private StateFolder(Path folder, FileChannel lock) {
        this.folder = folder;
        this.lock = lock;
    }

    static StateFolder open(Path folder) {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
                if (isPosix(folder)) {
                    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
                }
            }
            FileChannel lock = FileChannel.open(folder.resolve("lock"), CREATE, WRITE);
            if (!takes(lock)) {
                lock.close();
                throw new BadInputException(folder.toString(), "another agent is using this state folder");
            }
            return new StateFolder(folder, lock);
        } catch (IOException e) {
            throw new BadInputException(folder.toString(), "must be a folder that this user may write to");
        }
    }

    AgentState load() {
        Path file = folder.resolve("progress.json");
        try {
            return Files.exists(file) ? Json.read(Files.readAllBytes(file), AgentState.class) : AgentState.NONE;
        } catch (IOException | BadInputException e) {
            throw new BadInputException(
                    file.toString(),
                    "cannot be read; restore it, or remove it to start afresh (" + e.getMessage() + ")");
        }
    }

    void save(AgentState progress) throws IOException {
        Path draft = folder.resolve("progress.json.new");
        Files.write(draft, Json.writeBytes(progress), CREATE, WRITE, TRUNCATE_EXISTING, StandardOpenOption.SYNC);
        Files.move(draft, folder.resolve("progress.json"), StandardCopyOption.ATOMIC_MOVE);
        if (isPosix(folder)) {
            try (FileChannel entries = FileChannel.open(folder, READ)) {
                entries.force(true);
            }
        }
    }

    /**
     * Adds receipts, and gives the file's new length. What lies past {@code knownBytes} was written just before a kill:
     * a torn line there is dropped, and a whole one is not written again.
     */
    long append(Collection<Receipt> receipts, long knownBytes) throws IOException {
        try (RandomAccessFile file =
                new RandomAccessFile(folder.resolve("receipts.jsonl").toFile(), "rw")) {
            long length = file.length();
            for (; length > 0; length--) {
                file.seek(length - 1);
                if (file.read() == '\n') {
                    break;
                }
            }
            file.setLength(length);
            // As readLine decodes them: one character a byte.
            Set<String> lines = new LinkedHashSet<>();
            receipts.forEach(receipt -> lines.add(new String(Json.writeBytes(receipt), StandardCharsets.ISO_8859_1)));
            file.seek(Math.min(knownBytes, length));
            for (String line = file.readLine(); line != null; line = file.readLine()) {
                lines.remove(line);
            }
            for (String line : lines) {
                file.write((line + "\n").getBytes(StandardCharsets.ISO_8859_1));
            }
            file.getFD().sync();
            return file.length();
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private static boolean takes(FileChannel lock) throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    private static boolean isPosix(Path folder) {
        return folder.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}
