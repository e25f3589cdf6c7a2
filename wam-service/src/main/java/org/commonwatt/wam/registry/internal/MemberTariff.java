package org.commonwatt.wam.registry.internal;

import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * A member's retail prices in one interval: it has prices, or no retailer, or a tariff that lacks a price.
 *
 * @param name absent for the market's utility
 * @param prices absent if it has no retailer; reading them throws if they are {@code missing}
 * @param missing why its tariff has no price, with the tariff's name and the time; absent if nothing is missing
 */
public record MemberTariff(
        @Nullable String name,
        @Nullable Tariff prices,
        @Nullable String missing) {
    /** Throws {@link NoBillException} for a missing price, so that it is never taken for having no retailer. */
    @Override
    public @Nullable Tariff prices() {
        if (missing != null) {
            throw new NoBillException(missing);
        }
        return prices;
    }
}
