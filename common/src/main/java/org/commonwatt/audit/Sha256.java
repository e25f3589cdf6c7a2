package org.commonwatt.audit;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;

/** SHA-256 of UTF-8 text, in lower-case hex. */
public final class Sha256 {
    private static final byte[] DIGITS = "0123456789abcdef".getBytes(StandardCharsets.ISO_8859_1);

    /** Every award takes several hashes, and looking up the algorithm or {@code HexFormat} costs as much as one. */
    private static final ThreadLocal<MessageDigest> DIGEST = ThreadLocal.withInitial(Sha256::newDigest);

    private Sha256() {}

    public static String hex(String text) {
        byte[] hash = DIGEST.get().digest(text.getBytes(StandardCharsets.UTF_8));
        byte[] hex = new byte[2 * hash.length];
        for (int k = 0; k < hash.length; k++) {
            hex[2 * k] = DIGITS[(hash[k] >> 4) & 0xf];
            hex[2 * k + 1] = DIGITS[hash[k] & 0xf];
        }
        return new String(hex, StandardCharsets.ISO_8859_1);
    }

    private static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java has no SHA-256", e);
        }
    }
}
