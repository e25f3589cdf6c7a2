package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The members who did worse than with their own retailers alone, by half a cent or more, in the intervals that start in
 * [from, to). Those are absent until readings are billed.
 *
 * @param current false while newer entries are still being added up
 * @param members those whose saving is known
 * @param lost what the losing members lost together, as a positive amount
 * @param communities those with losing members, the greatest loss first
 */
record Losses(
        @Nullable Instant from,
        @Nullable Instant to,
        String currency,
        boolean current,
        int members,
        int losingMembers,
        BigDecimal lost,
        List<CommunityLosses> communities) {

    /** The same for one community. */
    record CommunityLosses(String community, int members, int losingMembers, BigDecimal lost) {}
}
