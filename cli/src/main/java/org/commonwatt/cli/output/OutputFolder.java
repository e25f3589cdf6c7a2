package org.commonwatt.cli.output;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;

/** The folder that --out names. Files are drafted beside their final place, so a failed write replaces nothing. */
public final class OutputFolder {
    /** Writes files into an empty folder. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Path draft) throws IOException;
    }

    private final Path given;
    private final Path folder;

    private OutputFolder(Path given, Path folder) {
        this.given = given;
        this.folder = folder;
    }

    /** Checks that the folder can be written, and changes nothing. */
    public static OutputFolder at(Path given) {
        Path absolute = given.toAbsolutePath();
        // A path such as new/../mine leads nowhere yet, but would lead to the user's files once it is created.
        OutputFolder out = new OutputFolder(given, Files.exists(absolute) ? absolute : absolute.normalize());
        Path existing = out.folder;
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing)) {
            throw out.refusal(existing + " is a file, not a folder");
        }
        if (!Files.isWritable(existing)) {
            throw out.refusal("there is no permission to write in " + existing);
        }
        return out;
    }

    /** What the folder holds now, by name. */
    public List<Path> entries() {
        try {
            return Files.isDirectory(folder) ? list(folder) : List.of();
        } catch (IOException e) {
            throw refusal("cannot be listed; check its permissions");
        }
    }

    /** Writes the files, of which the one named {@code last} marks the set as complete. */
    public void write(String last, Content content) {
        try {
            inDraft(draft -> {
                content.writeTo(draft);
                for (Path file : list(draft)) {
                    if (!file.endsWith(last)) {
                        publish(file);
                    }
                }
                publish(draft.resolve(last));
            });
        } catch (UncheckedIOException e) {
            throw unwritable(requireNonNull(e.getCause()));
        }
    }

    /**
     * Replaces an earlier set of the files with these names, and removes those that the new set lacks. The last name
     * marks a set as complete: the old one goes first and the new one comes last, so a crash in between leaves none.
     */
    public void replace(List<String> names, Content content) {
        inDraft(draft -> {
            content.writeTo(draft);
            Files.deleteIfExists(folder.resolve(names.get(names.size() - 1)));
            for (String name : names) {
                if (Files.exists(draft.resolve(name))) {
                    publish(draft.resolve(name));
                } else {
                    Files.deleteIfExists(folder.resolve(name));
                }
            }
        });
    }

    public BadInputException refusal(String cause) {
        return new BadInputException("--out " + given, cause);
    }

    private void inDraft(Content work) {
        try {
            Path draft = Files.createTempDirectory(Files.createDirectories(folder), ".partial-");
            try {
                work.writeTo(draft);
            } finally {
                for (Path file : list(draft)) {
                    Files.delete(file);
                }
                Files.delete(draft);
            }
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    private BadInputException unwritable(IOException e) {
        String cause = e instanceof AccessDeniedException
                ? ": permission denied"
                : e instanceof FileAlreadyExistsException ? " is not a folder" : "";
        return refusal("cannot be written: " + e.getMessage() + cause);
    }

    private void publish(Path file) throws IOException {
        Files.move(file, folder.resolve(file.getFileName()), StandardCopyOption.ATOMIC_MOVE);
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }
}
