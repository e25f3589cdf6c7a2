package org.commonwatt.wam.clearing;

import java.time.Clock;
import java.time.Duration;

/** A clearing's time is up. It makes no trades, however near it was to its end. */
final class DeadlineException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The time that a clearing has left. */
    static Duration timeLeft(Clearing clearing, Clock clock) {
        Duration left = Duration.between(clock.instant(), clearing.deadline());
        if (left.toMillis() <= 0) {
            throw new DeadlineException();
        }
        return left;
    }
}
