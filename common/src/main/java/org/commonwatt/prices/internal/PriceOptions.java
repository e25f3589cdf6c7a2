package org.commonwatt.prices.internal;

import java.time.ZoneId;
import java.util.Locale;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a price file does not say. An option that contradicts the file is refused.
 *
 * @param unit such as EUR/MWh or p/kWh
 * @param column the heading of a table's prices, or their column's number from 1
 * @param select where a file has several series, the area, region or payment method of the one to read
 * @param stamp what a table's one time marks; its start if absent
 * @param timeZone of a table's times that have no offset; the market's if absent
 */
public record PriceOptions(
        @Nullable String unit,
        @Nullable String column,
        @Nullable String select,
        @Nullable PriceStamp stamp,
        @Nullable ZoneId timeZone,
        TableOptions.@Nullable Decimal decimal,
        TableOptions.@Nullable DateOrder dateOrder) {
    public static final PriceOptions DETECT = new PriceOptions(null, null, null, null, null, null, null);

    /** Which end of its period a time marks. */
    public enum PriceStamp {
        START,
        END;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
