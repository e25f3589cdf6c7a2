package org.commonwatt.mechanism;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A prosumer's agent, or a whole community, that was left out of one clearing, or a bid that was cut.
 *
 * @param prosumer absent when the whole community was left out
 * @param standingBid whether the prosumer still traded, through its standing bid
 */
public record Exclusion(
        String community, @Nullable String prosumer, Reason reason, String detail, boolean standingBid) {

    /** Whether the prosumer has an award all the same, if the market cleared. */
    public boolean keepsAward() {
        return standingBid || reason == Reason.BOUNDED;
    }

    /**
     * As nodes and agents are told. Those of release 0.1.0 refuse a message with a reason that they do not know, so a
     * later reason travels as the nearest one of that release, and its own name leads the detail.
     */
    public Exclusion onWire() {
        Reason known =
                switch (reason) {
                    case NO_PRICE -> Reason.OFFLINE;
                    case BOUNDED -> Reason.OVER_CAP;
                    default -> reason;
                };
        return known == reason ? this : new Exclusion(community, prosumer, known, reason + ": " + detail, standingBid);
    }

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
        UNSETTLED,
        /** Its tariff has no price for the interval. */
        NO_PRICE,
        /** It stayed in, but its award is less than it bid: the most that its tariff allows at the final price. */
        BOUNDED;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
