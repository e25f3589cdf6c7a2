package org.commonwatt.wam.history;

import java.time.Instant;

/**
 * What one prosumer shared in one interval.
 *
 * @param position orders the awards of a clearing
 * @param sharedKw positive for export
 * @param sharingPrice per kWh
 * @param amount power × price × hours: what it is paid, or if negative pays. The ledger has the exact decimal
 */
record AwardView(
        long clearing,
        long position,
        Instant intervalStart,
        Instant intervalEnd,
        String community,
        String prosumer,
        double sharedKw,
        double sharingPrice,
        double amount) {}
