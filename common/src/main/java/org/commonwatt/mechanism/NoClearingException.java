package org.commonwatt.mechanism;

import java.util.Locale;

/** Ends a clearing early, from wherever the price step finds that it cannot go on. */
final class NoClearingException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Status status;

    NoClearingException(Status status, String reason) {
        super(reason, null, false, false);
        this.status = status;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of every program.
    static NoClearingException notConverged(String format, Object... values) {
        return new NoClearingException(Status.NOT_CONVERGED, String.format(Locale.ROOT, format, values));
    }

    Status status() {
        return status;
    }
}
