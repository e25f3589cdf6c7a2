package org.commonwatt.wam.history.internal;

import java.time.Instant;
import java.util.List;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;

/** The facts behind the market's status, for those who watch it. */
public interface Pulse {
    /** Who is on line in one community. */
    record Presence(String community, int members, int connected, boolean nodeAlive) {}

    /** A clearing. {@code finishedAt} is absent while it runs. */
    record Beat(
            long id,
            Status status,
            Instant intervalStart,
            Instant deadline,
            @Nullable Instant finishedAt) {}

    /**
     * The latest clearings.
     *
     * @param last the newest that has its outcome
     * @param nextDeadline when the schedule's next clearing must have ended; absent while the market is paused
     */
    record Clearings(
            @Nullable Beat last,
            @Nullable Beat running,
            @Nullable Instant nextDeadline) {}

    List<Presence> communities(Instant now);

    Clearings clearings();
}
