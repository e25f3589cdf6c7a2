package org.commonwatt.wam.restore.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.commonwatt.wam.WamProperties;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;

/**
 * The furthest {@link Progress} that this replica has seen, in memory and in its data folder. The file is one witness
 * among several, so the WAM runs on if it cannot be read or written, and it is not synced.
 */
@Component
class ProgressFile {
    private static final Logger LOG = LoggerFactory.getLogger(ProgressFile.class);

    private final Path folder;
    private final Path file;
    private final boolean foundAtStart;
    private volatile @Nullable Progress progress;
    private boolean unwritable;

    ProgressFile(WamProperties properties) {
        folder = Path.of(properties.data());
        file = folder.resolve("progress.json");
        try {
            progress = Files.exists(file) ? Json.readLenient(Files.readAllBytes(file), Progress.class) : null;
        } catch (IOException | JacksonException e) {
            LOG.warn("{} cannot be read, and will be written anew", file);
        }
        foundAtStart = progress != null;
    }

    @Nullable
    Progress get() {
        return progress;
    }

    boolean foundAtStart() {
        return foundAtStart;
    }

    /** Does nothing if another thread has replaced {@code expected} by something as far on. */
    synchronized void advance(@Nullable Progress expected, Progress next) {
        Progress current = progress;
        if (next.equals(current)
                || (current != null && !current.equals(expected) && current.record() >= next.record())) {
            return;
        }
        progress = next;
        try {
            Path draft = Files.createTempFile(folder, ".progress", null);
            try {
                Files.write(draft, Json.writeBytes(next));
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
            unwritable = false;
        } catch (IOException e) {
            if (!unwritable) {
                LOG.info(
                        "{} cannot be written, so a report of a restore may say less of what was lost: {}",
                        file,
                        e.toString());
            }
            unwritable = true;
        }
    }
}
