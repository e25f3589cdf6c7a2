package org.commonwatt.prices.internal;

import java.util.List;
import java.util.Map;

/**
 * How a price file was understood.
 *
 * @param columns by role, the column or field that was read
 * @param passedOver the columns, series and rows that were not
 * @param timeZone that of the file's times
 * @param stamp what those times mark: start, end, or start and end
 */
public record PriceLayout(
        String format,
        Map<String, String> columns,
        List<String> passedOver,
        PriceUnit unit,
        String timeZone,
        String stamp) {
    static final String START_AND_END = "start and end";
}
