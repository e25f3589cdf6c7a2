package org.commonwatt.wam.settlement;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.PaybackRule;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * A change to how the market is settled. What is absent stays as it is.
 *
 * @param from the basis and prices hold for the intervals that start at or after this; if absent, for all that follow
 *     the last interval that is cleared or billed, which in a new market is all
 * @param shortfallPrice what a member with no retailer pays for a kWh that it lacks; goes with surplusPrice
 * @param surplusPrice what such a member is paid for a kWh that it has over
 * @param importPrice under allocated, what members pay for a shared kWh; goes with exportPrice
 * @param exportPrice under allocated, what members are paid for a shared kWh
 * @param resetPrices drops the prices that were set before and are not given here
 * @param keepBilled accepts that intervals after from are billed already, and keep their basis and prices
 */
record SettlementChange(
        PaybackRule.@Nullable Use margin,
        PaybackRule.@Nullable Use rent,
        @Nullable Basis basis,
        @Nullable Instant from,
        @Nullable Double shortfallPrice,
        @Nullable Double surplusPrice,
        @Nullable Double importPrice,
        @Nullable Double exportPrice,
        @Nullable Boolean resetPrices,
        @Nullable Boolean keepBilled) {

    boolean changesPayback() {
        return margin != null || rent != null;
    }

    boolean changesBasis() {
        return Stream.of(basis, shortfallPrice, surplusPrice, importPrice, exportPrice)
                        .anyMatch(Objects::nonNull)
                || Boolean.TRUE.equals(resetPrices);
    }

    /** The rule that follows {@code before}, from a time on. */
    BasisRule applyTo(BasisRule before, @Nullable Instant start) {
        Basis next = Objects.requireNonNullElse(basis, before.basis());
        boolean reset = Boolean.TRUE.equals(resetPrices);
        boolean newDeviation = reset || shortfallPrice != null;
        boolean newFixed = reset || importPrice != null || next != Basis.ALLOCATED;
        return new BasisRule(
                next,
                start,
                newDeviation ? shortfallPrice : before.shortfallPrice(),
                newDeviation ? surplusPrice : before.surplusPrice(),
                newFixed ? importPrice : before.importPrice(),
                newFixed ? exportPrice : before.exportPrice());
    }

    List<Fault> faults(BasisRule before) {
        List<Fault> faults = new ArrayList<>();
        if (!changesBasis() && (from != null || !changesPayback())) {
            faults.add(new Fault(
                    from != null ? "from" : "basis",
                    from != null
                            ? "dates a basis or its prices; margin and rent change from the next clearing on"
                            : "give a basis, its prices, margin or rent"));
        }
        if (from != null
                && (from.isBefore(Instant.EPOCH)
                        || from.isAfter(BasisRule.MAX_TIME)
                        || !from.equals(Instant.ofEpochSecond(from.getEpochSecond())))) {
            faults.add(new Fault("from", "must be a whole second, between the years 1970 and 9000"));
        } else if (changesBasis() && basis == null && from != null && from.isBefore(before.start())) {
            faults.add(new Fault("basis", "is needed, since the present one begins only at " + before.start()));
        }
        checkPair("shortfallPrice", shortfallPrice, "surplusPrice", surplusPrice, faults);
        checkPair("importPrice", importPrice, "exportPrice", exportPrice, faults);
        if (importPrice != null && Objects.requireNonNullElse(basis, before.basis()) != Basis.ALLOCATED) {
            faults.add(new Fault("importPrice", "fixed prices go only with the basis allocated"));
        }
        return faults;
    }

    private static void checkPair(
            String buyName, @Nullable Double buy, String sellName, @Nullable Double sell, List<Fault> faults) {
        if (buy == null || sell == null) {
            if (buy != null || sell != null) {
                faults.add(new Fault(buy == null ? buyName : sellName, "is missing; the two prices go together"));
            }
        } else if (sell > buy) {
            faults.add(new Fault(sellName, sell + " is above the " + buy + " that members pay for a kWh"));
        } else if (!new Tariff(buy, sell).faults(buyName).isEmpty()) {
            faults.add(new Fault(buyName, "both prices must be between -1000000 and 1000000"));
        }
    }
}
