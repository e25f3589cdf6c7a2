package org.commonwatt.mechanism;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A prosumer's agent, or a whole community, that was left out of one clearing.
 *
 * @param prosumer absent when the whole community was left out
 * @param standingBid whether the prosumer still traded, through its standing bid
 */
public record Exclusion(
        String community, @Nullable String prosumer, Reason reason, String detail, boolean standingBid) {

    /** The machine-readable cause. */
    public enum Reason {
        /** It has a standing bid and was not connected, so nobody waited for it. */
        OFFLINE,
        SILENT,
        /** Its bids came in time, but so far behind the others' that it used up its budget of waiting. */
        SLOW,
        NOT_A_NUMBER,
        FALLING,
        TOO_STEEP,
        OVER_CAP,
        CONTRADICTS_EARLIER_BID,
        /** No approved node of the community gave a usable answer. */
        NO_NODE,
        /** The community's replies could not come from one rising curve, or kept starting anew. */
        UNSETTLED;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
