package org.commonwatt.wire;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.commonwatt.audit.SigningKey;

/**
 * How the WAM and a node know each other when the WAM dials. The WAM's bearer token is signed, names one node and
 * expires. The node's answer carries a proof that it holds that node's key. Neither side stores a further secret.
 */
public final class WamToken {
    /** The response header that carries {@link #proof}. */
    public static final String PROOF_HEADER = "Commonwatt-Node-Proof";

    private static final String PURPOSE = "commonwatt-wam-token-1";
    private static final Pattern FORM = Pattern.compile("wam\\.(\\d{1,18})\\.(\\d{1,12})\\.([\\w-]+)");

    private WamToken() {}

    public static String issue(SigningKey key, long node, Instant expiry) {
        String claim = node + "." + expiry.getEpochSecond();
        return "wam." + claim + "." + key.sign(PURPOSE + "\n" + claim);
    }

    /** When the token expires, if the holder of {@code publicKey} issued it for this node. */
    public static Optional<Instant> expiry(String token, String publicKey, long node) {
        Matcher parts = FORM.matcher(token);
        boolean genuine = parts.matches()
                && Long.parseLong(parts.group(1)) == node
                && SigningKey.verifies(
                        publicKey, PURPOSE + "\n" + parts.group(1) + "." + parts.group(2), parts.group(3));
        return genuine ? Optional.of(Instant.ofEpochSecond(Long.parseLong(parts.group(2)))) : Optional.empty();
    }

    /** An HMAC of the token under the hash of the node's key. */
    public static String proof(String token, String nodeKeyHash) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(nodeKeyHash.getBytes(StandardCharsets.UTF_8), "HmacSHA256"));
            return HexFormat.of().formatHex(mac.doFinal(token.getBytes(StandardCharsets.UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java has no HmacSHA256", e);
        }
    }
}
