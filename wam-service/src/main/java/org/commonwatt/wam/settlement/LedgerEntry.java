package org.commonwatt.wam.settlement;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.commonwatt.billing.internal.Posting;

/** Postings that were booked together, and sum to zero. */
record LedgerEntry(long id, Kind kind, Instant bookedAt, List<Posting> postings) {
    enum Kind {
        MARKET,
        METER,
        CORRECTION;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
