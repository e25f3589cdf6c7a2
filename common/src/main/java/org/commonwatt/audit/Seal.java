package org.commonwatt.audit;

import org.commonwatt.json.internal.StrictJson;

/**
 * The last line of an export. It signs which records the export holds, so that none can be taken off either end.
 *
 * @param head the hash of record {@code last}
 */
public record Seal(int format, long first, long last, String head, String publicKey, String signature) {
    public static final int FORMAT = 1;

    public static Seal sign(SigningKey key, long first, long last, String head) {
        return new Seal(
                FORMAT,
                first,
                last,
                head,
                key.publicKey(),
                key.sign(new Seal(FORMAT, first, last, head, "", "").text()));
    }

    public boolean verifies() {
        return SigningKey.verifies(publicKey, text(), signature);
    }

    /** Without the line end. */
    public String line() {
        return "{\"seal\":" + StrictJson.MAPPER.writeValueAsString(this) + "}";
    }

    private String text() {
        return "commonwatt-export-" + format + "\n" + first + "\n" + last + "\n" + head;
    }
}
