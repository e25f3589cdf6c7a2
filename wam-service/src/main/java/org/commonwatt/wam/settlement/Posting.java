package org.commonwatt.wam.settlement;

import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One side of a ledger entry.
 *
 * @param energyKwh the energy paid for, positive for export; 0 where the money is not for energy
 * @param amount in the market's currency; positive if it is owed to the account's holder
 */
record Posting(
        Account account,
        Item item,
        @Nullable String community,
        @Nullable String prosumer,
        BigDecimal energyKwh,
        BigDecimal amount) {

    /** Whose money it is. */
    enum Account {
        MEMBER,
        /** A community's operator. What stays here is its margin. */
        COMMUNITY,
        CONGESTION_RENT,
        UTILITY,
        /** The WAM's, for what the clearing's tolerance and rounding leave over. */
        ROUNDING;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** What it is for. */
    enum Item {
        /** Energy between a member and its community, at the sharing price. */
        SHARING,
        /** Energy between a community and the WAM, at the base price. */
        WIDE_AREA,
        /** Margin or rent that goes back to members. */
        PAYBACK,
        /** Metered less awarded energy, at the utility's tariff. */
        UTILITY,
        /** The energy by which the market missed its balance, at the balance price. */
        IMBALANCE,
        ROUNDING;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    static Posting ofMarket(Account account, Item item, BigDecimal amount) {
        return new Posting(account, item, null, null, Decimals.ZERO, amount);
    }

    static BigDecimal total(List<Posting> postings) {
        return Decimals.sum(postings.stream().map(Posting::amount));
    }
}
