package org.commonwatt.wam.feeds.internal;

import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A tariff's address, and how its last fetch went.
 *
 * @param failures since the last success
 * @param seen the latest prices of the last answer
 */
record Feed(
        long id,
        String tariff,
        FeedAddress address,
        FeedSettings settings,
        Instant followedSince,
        Instant nextAttemptAt,
        @Nullable Instant attemptedAt,
        @Nullable Instant succeededAt,
        int failures,
        @Nullable String outcome,
        Set<String> seen) {}
