package org.commonwatt.wam.registry;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A named tariff, or a change to one. It has either {@code periods}, or a series of {@code prices} with markups.
 *
 * @param from when the periods or markups take effect; if absent, the beginning for a new tariff and else now
 * @param periods prices by time of day, as the utility's
 * @param buyMarkup added to each buy price of the series; if absent, it stays, and is 0 at first
 * @param sellMarkup added to each sell price, so a deduction is negative
 * @param prices added to those that the series has
 */
public record TariffSpec(
        String name,
        @Nullable Instant from,
        @Nullable List<TariffPlan.Period> periods,
        @Nullable Double buyMarkup,
        @Nullable Double sellMarkup,
        @Nullable List<DatedPrice> prices) {

    /**
     * Prices before markups.
     *
     * @param start the beginning if absent
     * @param end if absent, they hold wherever no later prices are added
     */
    public record DatedPrice(
            @Nullable Instant start, @Nullable Instant end, double buyPrice, double sellPrice) {}
}
