package org.commonwatt.audit.internal;

import java.time.Instant;
import org.commonwatt.audit.Entries;
import org.jspecify.annotations.Nullable;

/** The body of an {@code opened} record. */
record LoggedOpening(
        LoggedInterval interval,
        Instant deadline,
        @Nullable Long by,
        @Nullable Boolean rehearsal) {

    static LoggedOpening of(Entries.Opened opened) {
        return new LoggedOpening(
                LoggedInterval.of(opened.interval()), opened.deadline(), opened.by(), opened.rehearsal() ? true : null);
    }

    Entries.Opened toDomain() {
        return new Entries.Opened(interval.toDomain(), deadline, by, Boolean.TRUE.equals(rehearsal));
    }
}
