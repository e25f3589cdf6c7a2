package org.commonwatt.wam.restore.internal;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A restore of the database that the WAM has noticed. More may have been lost than it knows of.
 *
 * @param sign how it showed: {@code progress}, {@code node}, {@code copy} or {@code timeline}
 * @param lastKeptClearing the newest clearing whose outcome the database holds; 0 for none
 * @param keptUntil when the newest record that it holds was written
 * @param lastLostClearing the newest clearing that is known to be lost
 * @param lostChanges how many changes to rules, members, keys and nodes are known to be lost
 * @param nextClearing where the ids go on
 * @param summary all this in words
 */
public record Restore(
        Instant noticedAt,
        String sign,
        long lastKeptClearing,
        Instant keptUntil,
        @Nullable Long lastLostClearing,
        @Nullable Long lostChanges,
        long nextClearing,
        String summary) {}
