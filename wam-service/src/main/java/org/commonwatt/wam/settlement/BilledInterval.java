package org.commonwatt.wam.settlement;

import org.commonwatt.market.Interval;
import org.jspecify.annotations.Nullable;

/**
 * An interval that the ledger covers.
 *
 * @param clearing absent if it is shared by its meters alone
 * @param hasPostings whether its first entries are rows of {@code posting}
 * @param recordSeq the audit record of its newest settlement on readings; absent if it has had none
 */
record BilledInterval(
        long id,
        Interval interval,
        @Nullable Long clearing,
        String currency,
        BasisRule rule,
        boolean hasPostings,
        @Nullable Long recordSeq) {}
