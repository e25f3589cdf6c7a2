package org.commonwatt.prices.internal;

import java.math.BigDecimal;
import java.time.Instant;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * One published price, in whole units of its currency.
 *
 * @param end absent if it holds until further notice
 * @param place where it stands in its file
 */
public record Price(Instant start, @Nullable Instant end, double perKwh, String place) {
    /**
     * What it makes of a series before markups: this price on both sides, unless the sell price is fixed. A fixed one
     * is held down to the buy price after markups, since no tariff may pay more than it charges.
     */
    public Tariff tariff(@Nullable Double fixedSellPrice, double buyMarkup, double sellMarkup) {
        if (fixedSellPrice == null) {
            return new Tariff(perKwh, perKwh);
        }
        BigDecimal highest =
                BigDecimal.valueOf(perKwh).add(BigDecimal.valueOf(buyMarkup)).subtract(BigDecimal.valueOf(sellMarkup));
        return new Tariff(perKwh, Math.min(fixedSellPrice, highest.doubleValue()));
    }
}
