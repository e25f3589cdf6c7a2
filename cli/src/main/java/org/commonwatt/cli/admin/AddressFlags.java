package org.commonwatt.cli.admin;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The two ways to give an outside address, which may be a secret. No error quotes either. */
final class AddressFlags {
    private static final int MAX_BYTES = 8192;

    @Option(names = "--address", paramLabel = "URL", description = "An address that holds no secret.")
    private @Nullable String address;

    @Option(
            names = "--address-file",
            paramLabel = "FILE",
            description = "Holds the address, which keeps its token out of the shell's history.")
    private @Nullable String file;

    boolean isGiven() {
        return address != null || file != null;
    }

    String option() {
        return file == null ? "--address" : "--address-file";
    }

    String read() {
        if (address != null && file == null) {
            return address;
        }
        if (address != null || file == null) {
            throw new BadInputException("--address-file", "give either this or --address");
        }
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            return new String(in.readNBytes(MAX_BYTES), StandardCharsets.UTF_8)
                    .replace("\uFEFF", "")
                    .strip();
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException("--address-file", "names no file that can be read");
        }
    }
}
