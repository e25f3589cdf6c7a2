package org.commonwatt.market;

import java.time.Duration;
import java.time.Instant;

/** A delivery interval: from {@code start} up to, and not including, {@code end}. */
public record Interval(Instant start, Instant end) {
    public double hours() {
        return Duration.between(start, end).toSeconds() / 3600.0;
    }
}
