package org.commonwatt.cli.result;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import org.commonwatt.cli.output.OutputFolder;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;

/** A folder that takes a result. Whenever it has a summary.json, the other result files belong to that summary. */
public final class ResultFolder {
    private final Path folder;

    private ResultFolder(Path folder) {
        this.folder = folder;
    }

    /** Checks that {@code folder} can take a result, and changes nothing. Call it before the clearing. */
    public static ResultFolder at(Path folder) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing)) {
            throw refusal(folder, existing + " is a file, not a folder");
        }
        if (!Files.isWritable(existing)) {
            throw refusal(folder, "there is no permission to write in " + existing);
        }
        checkContents(folder);
        return new ResultFolder(folder);
    }

    public void write(Result result) {
        write(result, null);
    }

    /** Replaces any earlier result, and copies {@code auditExport} in as audit.jsonl. Other files stay. */
    public void write(Result result, @Nullable Path auditExport) {
        try {
            replace(draft -> {
                ResultFiles.write(result, draft);
                if (auditExport != null) {
                    Files.copy(auditExport, draft.resolve(ResultFiles.AUDIT));
                }
            });
        } catch (UncheckedIOException e) {
            throw unwritable(requireNonNull(e.getCause()));
        }
    }

    /** Replaces any earlier result, once all of the new one is written. */
    void replace(OutputFolder.Content content) {
        try {
            Files.createDirectories(folder);
            // Again, since a path such as new/../scenario leads nowhere until its folders exist.
            checkContents(folder);
            Path draft = Files.createTempDirectory(folder, ".partial-");
            try {
                content.writeTo(draft);
                publish(draft);
            } finally {
                try (Stream<Path> left = Files.list(draft)) {
                    for (Path file : left.toList()) {
                        Files.delete(file);
                    }
                }
                Files.delete(draft);
            }
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** The old summary goes first and the new one comes last, so a crash in between leaves none. */
    private void publish(Path draft) throws IOException {
        Files.deleteIfExists(folder.resolve(ResultFiles.SUMMARY));
        for (String name : ResultFiles.ALL) {
            if (Files.exists(draft.resolve(name))) {
                Files.move(draft.resolve(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            } else {
                Files.deleteIfExists(folder.resolve(name));
            }
        }
    }

    private static void checkContents(Path folder) {
        if (!Files.isDirectory(folder)) {
            return;
        }
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.toList()) {
                String name = entry.getFileName().toString();
                if (name.equalsIgnoreCase("market.json")) {
                    throw refusal(folder, "it holds a scenario, whose tables the result would overwrite");
                }
                if (ResultFiles.ALL.contains(name) && Files.isDirectory(entry)) {
                    throw refusal(folder, "its " + name + " is a folder");
                }
            }
        } catch (IOException e) {
            throw refusal(folder, "it cannot be listed");
        }
    }

    private BadInputException unwritable(IOException e) {
        String cause = e instanceof AccessDeniedException
                ? ": permission denied"
                : e instanceof FileAlreadyExistsException ? " is not a folder" : "";
        return refusal(folder, e.getMessage() + cause);
    }

    private static BadInputException refusal(Path folder, String cause) {
        return new BadInputException("--out " + folder, "cannot take the result: " + cause);
    }
}
