package org.commonwatt.mechanism;

/** Ends a clearing early, from wherever the price step finds that it cannot go on. */
final class NoClearingException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Status status;

    NoClearingException(Status status, String reason) {
        super(reason, null, false, false);
        this.status = status;
    }

    Status status() {
        return status;
    }
}
