package org.commonwatt.billing.internal;

import java.util.List;
import java.util.stream.Stream;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * The operator's rules for one interval.
 *
 * @param deviationPrices what a member with no retailer pays for a shortfall and is paid for a surplus
 * @param fixedPrices under {@code allocated}, what members pay and are paid for shared energy; absent for the sharing
 *     price
 */
public record BillingRule(
        Basis basis,
        PaybackRule payback,
        List<Charge> charges,
        @Nullable Tariff deviationPrices,
        @Nullable Tariff fixedPrices,
        @Nullable Vat vat) {
    /** Without VAT. */
    public BillingRule(
            Basis basis,
            PaybackRule payback,
            List<Charge> charges,
            @Nullable Tariff deviationPrices,
            @Nullable Tariff fixedPrices) {
        this(basis, payback, charges, deviationPrices, fixedPrices, null);
    }

    /** What a bill has an amount for: the charges, and then the accounts of any VAT. */
    public List<Charge> bookedCharges() {
        return vat == null
                ? charges
                : Stream.concat(charges.stream(), vat.accounts().stream()).toList();
    }
}
