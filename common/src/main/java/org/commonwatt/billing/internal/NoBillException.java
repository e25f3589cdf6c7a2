package org.commonwatt.billing.internal;

/** An interval cannot be billed as it stands. The message says why, and nothing is to be booked for it. */
public final class NoBillException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public NoBillException(String reason) {
        super(reason);
    }
}
