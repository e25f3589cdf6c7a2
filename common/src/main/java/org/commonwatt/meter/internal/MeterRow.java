package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.util.Map;
import java.util.regex.Pattern;
import org.commonwatt.table.Column;
import org.commonwatt.table.Row;

/**
 * One row as it is written: its values are in the file's unit, and NaN where they are missing.
 *
 * @param stamp the start, or the end in a file that has only ends, in seconds since the epoch
 * @param seconds its length if the row gives it, and else 0
 * @param estimated a bit for each channel, by its {@link #slot}
 */
record MeterRow(
        long line,
        long stamp,
        int seconds,
        double imported,
        double exported,
        double sharedImport,
        double sharedExport,
        int estimated,
        Kind kind) {
    private static final Pattern MISSING = Pattern.compile("(?i)[-–—−]+|n/?a|#n/a|#nv|null|nan");

    /** What the stamp is. */
    enum Clock {
        START,
        /** A start that was worked out from the period's number in its day. */
        COUNTED,
        END,
        END_APART_FROM_DATE;

        boolean isEnd() {
            return this == END || this == END_APART_FROM_DATE;
        }
    }

    /**
     * What many rows have in common.
     *
     * @param units of the channels that the row reports
     * @param tariff empty unless the row is one of several that add up
     * @param assumed whether only the portal's habit gives the direction
     * @param titledSeconds the length that a title gives, or 0
     */
    record Kind(Clock clock, Map<Channel, Unit> units, String tariff, boolean assumed, int titledSeconds) {}

    static MeterRow of(long line, long stamp, int seconds, double[] values, int estimated, Kind kind) {
        return new MeterRow(line, stamp, seconds, values[0], values[1], values[2], values[3], estimated, kind);
    }

    static int slot(Channel channel) {
        return Channel.ALL.indexOf(channel);
    }

    MeterRow at(long otherStamp) {
        return new MeterRow(line, otherStamp, seconds, imported, exported, sharedImport, sharedExport, estimated, kind);
    }

    double value(Channel channel) {
        return switch (channel) {
            case IMPORT -> imported;
            case EXPORT -> exported;
            case SHARED_IMPORT -> sharedImport;
            case SHARED_EXPORT -> sharedExport;
        };
    }

    boolean isEstimated(Channel channel) {
        return (estimated & 1 << slot(channel)) != 0;
    }

    boolean hasEnergy() {
        return imported > 0 || exported > 0 || sharedImport > 0 || sharedExport > 0;
    }

    static double directed(Row row, Column column) {
        double value = signed(row, column);
        if (value < 0) {
            row.fault(
                    column,
                    BigDecimal.valueOf(value) + " is negative"
                            + (column.name().startsWith("shared")
                                    ? ""
                                    : "; if the sign gives the direction, use --net-column"));
        }
        return value;
    }

    static double signed(Row row, Column column) {
        String cell = row.optionalText(column);
        if (cell == null
                || (!Character.isDigit(cell.charAt(0)) && MISSING.matcher(cell).matches())) {
            return Double.NaN;
        }
        return row.number(column);
    }
}
