package org.commonwatt.cli.output;

import java.io.IOException;
import java.io.UncheckedIOException;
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
            Path draft = Files.createTempDirectory(Files.createDirectories(folder), ".partial-");
            try {
                content.writeTo(draft);
                for (Path file : list(draft)) {
                    if (!file.endsWith(last)) {
                        publish(file);
                    }
                }
                publish(draft.resolve(last));
            } finally {
                for (Path file : list(draft)) {
                    Files.delete(file);
                }
                Files.delete(draft);
            }
        } catch (IOException | UncheckedIOException e) {
            throw refusal("cannot be written: " + e.getMessage());
        }
    }

    public BadInputException refusal(String cause) {
        return new BadInputException("--out " + given, cause);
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
