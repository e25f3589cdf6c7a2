package org.commonwatt.wam.internal;

import java.time.Duration;

/** A call to an outside address that failed. Its message holds nothing of the address or the answer, and it has no cause. */
public final class CallFailedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(15);

    private final long askedSeconds;

    public CallFailedException(String message) {
        this(message, 0);
    }

    CallFailedException(String message, long askedSeconds) {
        super(message);
        this.askedSeconds = askedSeconds;
    }

    /** The wait before the next try: four times as long after each failure, and at least what the server asked for. */
    public Duration pause(int earlierFailures) {
        long seconds =
                Math.min(FIRST_PAUSE.toSeconds() << (2 * Math.min(earlierFailures, 10)), LONGEST_PAUSE.toSeconds());
        return Duration.ofSeconds(Math.max(seconds, askedSeconds));
    }
}
