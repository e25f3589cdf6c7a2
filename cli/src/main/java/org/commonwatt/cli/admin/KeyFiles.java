package org.commonwatt.cli.admin;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The files for keys that are about to be issued. The WAM shows a key only once, so each file is created, empty and
 * private, before the key is asked for. Closing removes those that got no key.
 */
final class KeyFiles implements AutoCloseable {
    private final Map<String, Path> waiting = new HashMap<>();

    private KeyFiles() {}

    /** A file {@code NAME.key} for each name; with no folder, the keys are to be shown. */
    static KeyFiles in(@Nullable Path folder, Collection<String> names) {
        Map<String, Path> files = new LinkedHashMap<>();
        if (folder != null) {
            // An id is any text, and may hold slashes.
            names.forEach(name -> files.put(name, folder.resolve(WamApi.encode(name) + ".key")));
        }
        return at(files);
    }

    static KeyFiles at(Map<String, Path> filesByName) {
        KeyFiles files = new KeyFiles();
        FaultList faults = new FaultList();
        filesByName.forEach((name, file) -> {
            try {
                Path folder = file.toAbsolutePath().getParent();
                if (folder != null && !Files.isDirectory(folder)) {
                    Files.createDirectories(
                            folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
                }
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
                files.waiting.put(name, file);
            } catch (IOException e) {
                faults.add(
                        file.toString(),
                        e instanceof FileAlreadyExistsException && Files.exists(file)
                                ? "exists already, and a key never replaces a file; nothing was changed"
                                : "cannot be created, so nothing was changed; check its folder and its name's length");
            }
        });
        try {
            faults.throwIfAny();
            return files;
        } catch (BadInputException e) {
            files.close();
            throw e;
        }
    }

    /** Saves an issued key. The result has {@code file} in place of {@code key}, unless the key must still be shown. */
    JsonNode save(String name, JsonNode issued) {
        ObjectNode result = (ObjectNode) issued.deepCopy();
        Path file = waiting.get(name);
        if (file != null) {
            try {
                Files.writeString(
                        file, issued.get("key").asString() + "\n", StandardOpenOption.WRITE, StandardOpenOption.SYNC);
                waiting.remove(name);
                result.put("file", file.toString()).remove("key");
            } catch (IOException e) {
                result.put("unsaved", file + ": cannot be written, so its key is printed instead: " + e);
            }
        }
        return result;
    }

    @Override
    public void close() {
        waiting.values().forEach(file -> file.toFile().delete());
    }
}
