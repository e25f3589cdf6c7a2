package org.commonwatt.lam.internal.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.wire.HttpClients;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * A node's settings.
 *
 * @param wamUrl the address of each WAM replica, separated by commas
 * @param keyFile holds the key, which then stays out of the process list and the environment; it is read again
 *     whenever the WAM refuses the key
 * @param publicUrl where the WAM and agents reach this node; if absent, the local address that reaches the WAM
 * @param caFile PEM certificates to trust for the WAM's address
 * @param holdTime how long a poll is held before it is answered with {@code idle}
 */
@ConfigurationProperties("commonwatt")
public record NodeProperties(
        @DefaultValue("") String wamUrl,
        @DefaultValue("") String key,
        @DefaultValue("") String keyFile,
        @DefaultValue("") String publicUrl,
        @DefaultValue("") String caFile,
        @DefaultValue("25s") Duration holdTime) {
    /** Agents give up on a poll after a minute. */
    private static final Duration MAX_HOLD_TIME = Duration.ofSeconds(50);

    public NodeProperties {
        List<Fault> faults = new ArrayList<>();
        for (String url : wamUrl.split(",", -1)) {
            address(url.strip(), "commonwatt.wam-url", faults);
        }
        publicUrl = publicUrl.isEmpty() ? "" : address(publicUrl, "commonwatt.public-url", faults);
        if (key.isBlank() == keyFile.isEmpty()) {
            faults.add(new Fault("commonwatt.key", "give either this or commonwatt.key-file"));
        } else {
            key = readKey(key, keyFile, faults);
        }
        if (holdTime.toMillis() < 100 || holdTime.compareTo(MAX_HOLD_TIME) > 0) {
            faults.add(new Fault("commonwatt.hold-time", "must be from 100ms to 50s, with its unit"));
        }
        BadInputException.throwIfAny(faults);
    }

    public List<String> wamUrls() {
        return HttpClients.addresses(wamUrl, "commonwatt.wam-url");
    }

    private static String address(String url, String place, List<Fault> faults) {
        try {
            return HttpClients.address(url, place);
        } catch (BadInputException e) {
            faults.addAll(e.faults());
            return url;
        }
    }

    static String readKey(String given, String file, List<Fault> faults) {
        String place = file.isEmpty() ? "commonwatt.key" : file;
        try {
            String key = (file.isEmpty() ? given : Files.readString(Path.of(file))).strip();
            if (!key.matches("\\p{Graph}+")) {
                faults.add(new Fault(place, "must hold the node's key and nothing else"));
            }
            return key;
        } catch (IOException e) {
            faults.add(new Fault(place, e instanceof NoSuchFileException ? "there is no such file" : "cannot be read"));
            return "";
        }
    }

    /** Without the key, which must never reach a log. */
    @Override
    public String toString() {
        return "NodeProperties[" + wamUrl + "]";
    }
}
