package org.commonwatt.cli.scenario.internal;

import java.time.Instant;
import org.commonwatt.market.Interval;
import org.jspecify.annotations.Nullable;

/** A rule of market.json. It applies to the intervals that start from {@code from} on, and before {@code to}. */
public interface Dated {
    @Nullable
    Instant from();

    @Nullable
    Instant to();

    /** Where it stands in the file. */
    String place();

    default boolean appliesTo(Interval interval) {
        return (from() == null || !interval.start().isBefore(from()))
                && (to() == null || interval.start().isBefore(to()));
    }

    /** Whether both hold at some time. */
    default boolean overlaps(Dated other) {
        return startsBeforeEndOf(other) && other.startsBeforeEndOf(this);
    }

    private boolean startsBeforeEndOf(Dated other) {
        return from() == null || other.to() == null || from().isBefore(other.to());
    }
}
