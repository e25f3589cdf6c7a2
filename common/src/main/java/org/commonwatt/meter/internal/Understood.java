package org.commonwatt.meter.internal;

import java.util.List;

/**
 * How a meter file was read, for its sender to check.
 *
 * @param layout the file's format or shape, in words
 * @param used the columns or channels that were read
 * @param passedOver those that were not
 * @param unit of the values, such as kWh; several are joined by commas
 * @param timeZone of the times, or words that say that each has its own offset
 * @param stamp what the times mark: start, end, or start and end
 */
public record Understood(
        String layout, List<ColumnUse> used, List<ColumnUse> passedOver, String unit, String timeZone, String stamp) {
    /**
     * A column, or a channel of a format that has no columns.
     *
     * @param column from 1
     * @param meaning what it was taken for, or why it was passed over
     */
    public record ColumnUse(int column, String heading, String meaning) {}
}
