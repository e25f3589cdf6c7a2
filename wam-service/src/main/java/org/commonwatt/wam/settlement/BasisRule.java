package org.commonwatt.wam.settlement;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.BillingRule;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.PaybackRule;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * What is billed as shared, and the prices that go with that.
 *
 * @param from it holds for the intervals that start at or after this; absent if it holds from the beginning
 * @param shortfallPrice what a member with no retailer pays for a kWh that it lacks
 * @param surplusPrice what such a member is paid for a kWh that it has over
 * @param importPrice under allocated, what members pay for a shared kWh; absent for the interval's sharing price
 * @param exportPrice under allocated, what members are paid for a shared kWh
 */
record BasisRule(
        Basis basis,
        @Nullable Instant from,
        @Nullable Double shortfallPrice,
        @Nullable Double surplusPrice,
        @Nullable Double importPrice,
        @Nullable Double exportPrice) {
    static final BasisRule INITIAL = new BasisRule(Basis.AWARDED, null, null, null, null, null);
    static final Instant MAX_TIME = Instant.parse("9000-01-01T00:00:00Z");

    /** The rule for an interval, among {@code rules} in order of time. */
    static BasisRule at(List<BasisRule> rules, Interval interval) {
        return rules.stream()
                .filter(rule -> !rule.start().isAfter(interval.start()))
                .reduce(INITIAL, (earlier, later) -> later);
    }

    Instant start() {
        return Objects.requireNonNullElse(from, Instant.EPOCH);
    }

    boolean billsLike(BasisRule other) {
        return equals(new BasisRule(
                other.basis, from, other.shortfallPrice, other.surplusPrice, other.importPrice, other.exportPrice));
    }

    @Nullable
    Tariff deviationPrices() {
        return pair(shortfallPrice, surplusPrice);
    }

    BillingRule with(PaybackRule payback, List<Charge> charges, @Nullable Vat vat) {
        return new BillingRule(basis, payback, charges, deviationPrices(), pair(importPrice, exportPrice), vat);
    }

    private static @Nullable Tariff pair(@Nullable Double buyPrice, @Nullable Double sellPrice) {
        return buyPrice == null || sellPrice == null ? null : new Tariff(buyPrice, sellPrice);
    }
}
