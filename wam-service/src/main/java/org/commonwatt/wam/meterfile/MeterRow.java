package org.commonwatt.wam.meterfile;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Pattern;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.Row;
import org.jspecify.annotations.Nullable;

/**
 * One row as it is written: its values are in the file's unit, and absent where they are missing.
 *
 * @param stamp the start, or the end in a file that has only ends
 * @param length if the row has both
 */
record MeterRow(
        long line,
        String prosumer,
        Instant stamp,
        @Nullable Duration length,
        @Nullable BigDecimal imported,
        @Nullable BigDecimal exported) {
    private static final Pattern MISSING = Pattern.compile("(?i)[-–—−]+|n/?a|#n/a|#nv|null|nan");

    /** Returns null if the row has a fault. */
    static @Nullable MeterRow read(Row row, MeterColumns columns, MeterOptions options) {
        Column whose = columns.of(ColumnRole.PROSUMER);
        String prosumer = whose == null ? requireNonNull(options.prosumer()) : row.text(whose);
        if (whose != null && options.prosumer() != null && !options.prosumer().equals(prosumer)) {
            row.fault(whose, FaultList.quote(prosumer) + " is not the one that --prosumer names");
        }
        Column starts = columns.of(ColumnRole.START);
        Column ends = columns.of(ColumnRole.END);
        Instant stamp = starts != null ? row.time(starts, prosumer) : row.endTime(requireNonNull(ends), prosumer);
        Duration length = stamp == null || starts == null || ends == null ? null : length(row, ends, stamp);
        BigDecimal imported = directed(row, columns.of(ColumnRole.IMPORT));
        BigDecimal exported = directed(row, columns.of(ColumnRole.EXPORT));
        BigDecimal net = value(row, columns.of(ColumnRole.NET));
        if (net != null) {
            BigDecimal taken = columns.netIsExport() ? net.negate() : net;
            imported = taken.max(BigDecimal.ZERO);
            exported = taken.negate().max(BigDecimal.ZERO);
        }
        return stamp == null || !row.isSound()
                ? null
                : new MeterRow(row.line(), prosumer, stamp, length, imported, exported);
    }

    private static @Nullable Duration length(Row row, Column ends, Instant start) {
        Instant end = row.timeAfter(ends, start);
        if (end == null) {
            return null;
        }
        Duration length = Duration.between(start, end);
        // Some portals name a period's last minute or second: 00:00 to 00:14.
        long shortSeconds = 300 - length.toSeconds() % 300;
        if (shortSeconds == 1 || shortSeconds == 60) {
            length = Duration.ofSeconds(length.toSeconds() + shortSeconds);
        }
        if (length.compareTo(Duration.ofMinutes(MeterOptions.MAX_MINUTES)) > 0) {
            row.fault(
                    ends,
                    "is " + length.toMinutes() + " minutes after the start, but a reading lasts at most "
                            + MeterOptions.MAX_MINUTES);
        }
        return length;
    }

    private static @Nullable BigDecimal directed(Row row, @Nullable Column column) {
        BigDecimal value = value(row, column);
        if (column != null && value != null && value.signum() < 0) {
            row.fault(column, value + " is negative; if the sign gives the direction, use --net-column");
        }
        return value;
    }

    private static @Nullable BigDecimal value(Row row, @Nullable Column column) {
        String cell = column == null ? null : row.optionalText(column);
        if (column == null || cell == null || MISSING.matcher(cell).matches()) {
            return null;
        }
        double value = row.number(column);
        return Double.isNaN(value) ? null : BigDecimal.valueOf(value);
    }
}
