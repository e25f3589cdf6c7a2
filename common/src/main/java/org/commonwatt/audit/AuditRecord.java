package org.commonwatt.audit;

import java.time.Instant;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/**
 * One link of the audit log's hash chain. Its hash is the SHA-256 of its text as {@link Json} writes it. That text is
 * stored and exported as it is, so a verifier hashes bytes and never has to spell a number the way we do.
 *
 * @param seq counts from 1, without gaps
 * @param prev the hash of the record before
 */
public record AuditRecord<T>(
        long seq,
        String prev,
        Instant at,
        Entries.Type type,
        @Nullable Long clearing,
        T body) {
    /** The {@code prev} of the first record. */
    public static final String GENESIS = "0".repeat(64);

    /** A record's line in an export, without the line end. */
    public static String line(String hash, String text) {
        return "{\"hash\":\"" + hash + "\",\"record\":" + text + "}";
    }

    /** The body of a record's text. */
    public static <T> T body(String text, Class<T> type) {
        return Json.mapper().readerFor(type).at("/body").readValue(text);
    }
}
