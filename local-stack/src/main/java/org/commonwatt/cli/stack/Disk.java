package org.commonwatt.cli.stack;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** File operations that leave either everything or nothing after a power cut. */
final class Disk {
    private Disk() {}

    /** Moves a finished file or folder to its name. Whatever a folder holds must already be on disk. */
    static void publish(Path draft, Path target) throws IOException {
        sync(draft);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        sync(target.resolveSibling("."));
    }

    static void sync(Path path) throws IOException {
        if (!Files.isSymbolicLink(path)) {
            try (var channel = FileChannel.open(path, StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }

    /** Everything in and including {@code root}, each folder after its contents. Links are not followed. */
    static List<Path> tree(Path root) throws IOException {
        if (!Files.exists(root, LinkOption.NOFOLLOW_LINKS)) {
            return List.of();
        }
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.sorted(Comparator.reverseOrder()).toList();
        }
    }

    static void deleteTree(Path root) throws IOException {
        for (Path path : tree(root)) {
            Files.deleteIfExists(path);
        }
    }
}
