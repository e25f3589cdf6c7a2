package org.commonwatt.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.BiPredicate;
import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wire.WamToken;
import org.junit.jupiter.api.Test;

/** A signature and a public key each have one spelling. */
class SignatureSpellingTest {
    private static final SigningKey KEY = SigningKey.generate();
    private static final Instant NOON = Instant.parse("2030-06-01T12:00:00Z");

    /** A receipt's signature is its outcome's. */
    @Test
    void ofAnOutcome() {
        Interval interval = new Interval(NOON, NOON.plusSeconds(900));
        onlyThisSpelling(
                SignedOutcome.sign(KEY, 7, interval, Status.CLEARED, 41, "hash", "root")
                        .signature(),
                (key, signature) ->
                        new SignedOutcome(7, interval, Status.CLEARED, 41, "hash", "root", key, signature).verifies());
    }

    @Test
    void ofASeal() {
        onlyThisSpelling(
                Seal.sign(KEY, 38, 47, "head").signature(),
                (key, signature) -> new Seal(Seal.FORMAT, 38, 47, "head", key, signature).verifies());
    }

    @Test
    void ofAToken() {
        String token = WamToken.issue(KEY, 7, NOON);
        int start = token.lastIndexOf('.') + 1;
        onlyThisSpelling(
                token.substring(start),
                (key, signature) -> WamToken.expiry(token.substring(0, start) + signature, key, 7)
                        .isPresent());
    }

    private static void onlyThisSpelling(String signature, BiPredicate<String, String> verifies) {
        assertThat(verifies.test(KEY.publicKey(), signature)).isTrue();
        assertThat(otherSpellings(signature)).noneMatch(other -> verifies.test(KEY.publicKey(), other));
        assertThat(otherSpellings(KEY.publicKey())).noneMatch(other -> verifies.test(other, signature));
    }

    private static List<String> otherSpellings(String text) {
        byte[] bytes = Base64.getUrlDecoder().decode(text);
        Base64.Encoder encoder = Base64.getUrlEncoder().withoutPadding();
        int last = text.length() - 1;
        return List.of(
                encoder.encodeToString(Arrays.copyOf(bytes, bytes.length + 1)),
                encoder.encodeToString(Arrays.copyOf(bytes, bytes.length + 32)),
                encoder.encodeToString(Arrays.copyOf(bytes, bytes.length - 1)),
                Base64.getUrlEncoder().encodeToString(bytes),
                text.substring(0, last) + (char) (text.charAt(last) + 1),
                text + "\n",
                "");
    }
}
