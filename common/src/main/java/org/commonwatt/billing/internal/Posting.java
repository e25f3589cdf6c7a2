package org.commonwatt.billing.internal;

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
 * @param charge the name of the charge, if the money is for one
 * @param recipient to whom that charge is owed
 */
public record Posting(
        Account account,
        Item item,
        @Nullable String community,
        @Nullable String prosumer,
        BigDecimal energyKwh,
        BigDecimal amount,
        @Nullable String charge,
        @Nullable String recipient) {

    /** Whose money it is. */
    public enum Account {
        MEMBER,
        /** A community's operator. What stays here is its margin. */
        COMMUNITY,
        CONGESTION_RENT,
        /** The members' retailers. */
        UTILITY,
        /** The WAM's, for what the clearing's tolerance and rounding leave over. */
        ROUNDING,
        /** Those to whom charges are owed. */
        RECIPIENT,
        /** Whoever makes up for the deviations of members that have no retailer. */
        DEVIATION,
        /** What the network operator's allocations leave unbalanced. */
        UNALLOCATED;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** What it is for. */
    public enum Item {
        /** Energy between a member and its community, at the sharing price. */
        SHARING,
        /** Energy between a community and the WAM, at the base price. */
        WIDE_AREA,
        /** Margin or rent that goes back to members. */
        PAYBACK,
        /** Metered less shared energy, at the member's tariff. */
        UTILITY,
        /** The energy by which the market missed its balance, at the balance price. */
        IMBALANCE,
        ROUNDING,
        /** A fee on shared energy. */
        CHARGE,
        /** Metered less shared energy of a member that has no retailer, at the deviation prices. */
        DEVIATION,
        /** What a member would have gained on awarded energy that its meter does not show. */
        UNDELIVERED;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** For money that is not a charge. */
    public Posting(
            Account account,
            Item item,
            @Nullable String community,
            @Nullable String prosumer,
            BigDecimal energyKwh,
            BigDecimal amount) {
        this(account, item, community, prosumer, energyKwh, amount, null, null);
    }

    public static BigDecimal total(List<Posting> postings) {
        return Decimals.sum(postings.stream().map(Posting::amount));
    }
}
