package org.commonwatt.wam.settlement;

import java.time.Instant;

/** Consecutive intervals that are not booked as their readings stand, all for one reason. */
record OpenStretch(Instant from, Instant to, int intervals, String reason) {
    /** For callers who may not know the market's members. A reason that is about one begins with its id. */
    OpenStretch anonymous() {
        return new OpenStretch(
                from, to, intervals, reason.replaceFirst("^member '.*' (has|is|would) ", "a member $1 "));
    }
}
