package org.commonwatt.audit.internal;

import java.time.Instant;
import org.commonwatt.market.Interval;

/** A delivery interval. */
record LoggedInterval(Instant start, Instant end) {

    static LoggedInterval of(Interval interval) {
        return new LoggedInterval(interval.start(), interval.end());
    }

    Interval toDomain() {
        return new Interval(start, end);
    }
}
