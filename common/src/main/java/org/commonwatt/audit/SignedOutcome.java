package org.commonwatt.audit;

import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Status;

/**
 * What the WAM signs for each clearing. It fixes the whole log up to {@code record}, and every award.
 *
 * @param record the sequence number of the log's record that holds the outcome
 * @param recordHash that record's hash
 * @param awardsRoot the Merkle root over the communities' roots
 */
public record SignedOutcome(
        long clearing,
        Interval interval,
        Status status,
        long record,
        String recordHash,
        String awardsRoot,
        String publicKey,
        String signature) {

    public static SignedOutcome sign(
            SigningKey key,
            long clearing,
            Interval interval,
            Status status,
            long record,
            String recordHash,
            String awardsRoot) {
        String text = new SignedOutcome(clearing, interval, status, record, recordHash, awardsRoot, "", "").text();
        return new SignedOutcome(
                clearing, interval, status, record, recordHash, awardsRoot, key.publicKey(), key.sign(text));
    }

    /** Whether {@code publicKey} made the signature. Whether that is the market's key is for the caller to know. */
    public boolean verifies() {
        return SigningKey.verifies(publicKey, text(), signature);
    }

    private String text() {
        return String.join(
                "\n",
                "commonwatt-outcome-1",
                Long.toString(clearing),
                interval.start().toString(),
                interval.end().toString(),
                status.toString(),
                Long.toString(record),
                recordHash,
                awardsRoot);
    }
}
