package org.commonwatt.audit.internal;

import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.mechanism.Status;

/** The body of a {@code signature} record. */
record LoggedSignature(
        long clearing,
        LoggedInterval interval,
        Status status,
        long record,
        String recordHash,
        String awardsRoot,
        String publicKey,
        String signature) {

    static LoggedSignature of(SignedOutcome signedOutcome) {
        return new LoggedSignature(
                signedOutcome.clearing(),
                LoggedInterval.of(signedOutcome.interval()),
                signedOutcome.status(),
                signedOutcome.record(),
                signedOutcome.recordHash(),
                signedOutcome.awardsRoot(),
                signedOutcome.publicKey(),
                signedOutcome.signature());
    }

    SignedOutcome toDomain() {
        return new SignedOutcome(
                clearing, interval.toDomain(), status, record, recordHash, awardsRoot, publicKey, signature);
    }
}
