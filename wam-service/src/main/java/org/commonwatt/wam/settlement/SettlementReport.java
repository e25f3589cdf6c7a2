package org.commonwatt.wam.settlement;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far a period is settled on the meters.
 *
 * @param basis awarded, balanced, metered or allocated; mixed if the period has more than one
 * @param done false while the WAM still has work on this period that an operator asked for
 * @param settledIntervals those that are booked on their readings
 * @param incompleteIntervals those of them that were booked without some member's readings
 * @param ledgerEntries all that those intervals' readings have caused, corrections included
 * @param waitingIntervals those that wait for readings
 * @param waiting the first stretches of those, with whose readings they lack
 * @param unbilledIntervals those that cannot be billed as they stand
 * @param unbilled the first stretches of those, with their reasons
 */
record SettlementReport(
        @Nullable Instant from,
        @Nullable Instant to,
        String basis,
        boolean done,
        int settledIntervals,
        int incompleteIntervals,
        int ledgerEntries,
        int waitingIntervals,
        List<OpenStretch> waiting,
        int unbilledIntervals,
        List<OpenStretch> unbilled) {}
