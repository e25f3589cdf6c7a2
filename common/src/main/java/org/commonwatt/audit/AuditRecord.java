package org.commonwatt.audit;

import java.time.Instant;
import org.commonwatt.json.internal.StrictJson;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationFeature;

/**
 * One link of the audit log's hash chain. Its hash is the SHA-256 of its text in the canonical encoding. That text is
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

    /** The body of a record's text. Fields that {@code type} lacks, such as the mechanism's version, are passed over. */
    public static <T> T body(String text, Class<T> type) {
        return StrictJson.MAPPER
                .readerFor(type)
                .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .at("/body")
                .readValue(text);
    }
}
