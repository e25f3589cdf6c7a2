package org.commonwatt.wire;

import java.security.SecureRandom;
import java.util.Base64;
import java.util.Optional;
import org.commonwatt.audit.Sha256;
import org.jspecify.annotations.Nullable;

/** Bearer keys. They hold 256 random bits, so a plain hash is all that storing them needs. */
public final class Keys {
    private static final SecureRandom RANDOM = new SecureRandom();

    private Keys() {}

    public static String generate() {
        byte[] secret = new byte[32];
        RANDOM.nextBytes(secret);
        return "cw_" + Base64.getUrlEncoder().withoutPadding().encodeToString(secret);
    }

    public static String hash(String key) {
        return Sha256.hex(key);
    }

    /** The credential in an {@code Authorization} header, if it is a bearer's. */
    public static Optional<String> bearer(@Nullable String header) {
        return header != null && header.regionMatches(true, 0, "Bearer ", 0, 7)
                ? Optional.of(header.substring(7).strip())
                : Optional.empty();
    }
}
