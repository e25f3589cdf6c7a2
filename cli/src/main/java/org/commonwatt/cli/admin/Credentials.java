package org.commonwatt.cli.admin;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wire.HttpClients;
import org.jspecify.annotations.Nullable;

/** The WAM's address and a key, as an operator gave them. An empty value counts as none. */
public final class Credentials {
    private static final int MAX_KEY_LENGTH = 4096;

    private Credentials() {}

    public static String wamUrl(@Nullable String url) {
        if (url == null || url.isEmpty()) {
            throw new BadInputException("--wam", "give the WAM's address here or in COMMONWATT_WAM_URL");
        }
        return HttpClients.address(url, "--wam");
    }

    /** Reads the key from exactly one of the two sources. No error message contains the key. */
    public static String key(@Nullable String keyFile, @Nullable String key) {
        String file = Objects.requireNonNullElse(keyFile, "");
        String given = Objects.requireNonNullElse(key, "");
        if (file.isEmpty() == given.isEmpty()) {
            throw new BadInputException(
                    "--key-file",
                    file.isEmpty()
                            ? "give the file that holds your key, or set COMMONWATT_KEY_FILE or COMMONWATT_KEY"
                            : "COMMONWATT_KEY_FILE and COMMONWATT_KEY are both set; unset one");
        }
        String found = (file.isEmpty() ? given : read(file)).strip();
        if (!found.matches("\\p{Graph}+") || found.length() >= MAX_KEY_LENGTH) {
            throw new BadInputException(file.isEmpty() ? "COMMONWATT_KEY" : file, "must hold one key and nothing else");
        }
        return found;
    }

    private static String read(String file) {
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            return new String(in.readNBytes(MAX_KEY_LENGTH), StandardCharsets.UTF_8);
        } catch (IOException e) {
            if (file.matches("cw_[\\w-]{43}")) {
                throw new BadInputException("--key-file", "takes the name of a file, not the key itself");
            }
            throw new BadInputException(
                    file, e instanceof NoSuchFileException ? "there is no such file" : "cannot be read");
        }
    }
}
