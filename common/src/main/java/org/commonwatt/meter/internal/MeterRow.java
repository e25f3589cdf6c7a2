package org.commonwatt.meter.internal;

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
 * One row as it is written: its values are in the file's unit, and NaN where they are missing.
 *
 * @param stamp the start, or the end in a file that has only ends, in seconds since the epoch
 * @param seconds its length if the row has both, and else 0
 */
record MeterRow(
        long line,
        long stamp,
        int seconds,
        double imported,
        double exported,
        double sharedImport,
        double sharedExport) {
    private static final Pattern MISSING = Pattern.compile("(?i)[-–—−]+|n/?a|#n/a|#nv|null|nan");

    static String prosumer(Row row, MeterColumns columns, MeterOptions options) {
        Column whose = columns.of(ColumnRole.PROSUMER);
        String prosumer = whose == null ? requireNonNull(options.prosumer()) : row.text(whose);
        if (whose != null && options.prosumer() != null && !options.prosumer().equals(prosumer)) {
            row.fault(whose, FaultList.quote(prosumer) + " is not the one that --prosumer names");
        }
        return prosumer;
    }

    /** Returns null if the row has a fault. */
    static @Nullable MeterRow read(Row row, String prosumer, MeterColumns columns) {
        Column starts = columns.of(ColumnRole.START);
        Column ends = columns.of(ColumnRole.END);
        Column stamps = starts != null ? starts : requireNonNull(ends);
        Instant stamp = starts != null ? row.time(stamps, prosumer) : row.endTime(stamps, prosumer);
        Duration length = stamp == null || starts == null || ends == null ? null : length(row, ends, stamp);
        if ((stamp != null && stamp.getNano() != 0) || (length != null && length.toNanosPart() != 0)) {
            row.fault(stamps, "its times must be whole seconds");
        }
        double imported = directed(row, columns.of(ColumnRole.IMPORT));
        double exported = directed(row, columns.of(ColumnRole.EXPORT));
        double net = value(row, columns.of(ColumnRole.NET));
        if (!Double.isNaN(net)) {
            double taken = columns.netIsExport() ? -net : net;
            imported = Math.max(taken, 0);
            exported = Math.max(-taken, 0);
        }
        double sharedImport = directed(row, columns.of(ColumnRole.SHARED_IMPORT));
        double sharedExport = directed(row, columns.of(ColumnRole.SHARED_EXPORT));
        if (stamp == null || !row.isSound()) {
            return null;
        }
        int seconds = length == null ? 0 : Math.toIntExact(length.toSeconds());
        return new MeterRow(
                row.line(), stamp.getEpochSecond(), seconds, imported, exported, sharedImport, sharedExport);
    }

    double value(Channel channel) {
        return switch (channel) {
            case IMPORT -> imported;
            case EXPORT -> exported;
            case SHARED_IMPORT -> sharedImport;
            case SHARED_EXPORT -> sharedExport;
        };
    }

    boolean hasValue() {
        return !(Double.isNaN(imported)
                && Double.isNaN(exported)
                && Double.isNaN(sharedImport)
                && Double.isNaN(sharedExport));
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

    private static double directed(Row row, @Nullable Column column) {
        double value = value(row, column);
        if (column != null && value < 0) {
            row.fault(
                    column,
                    BigDecimal.valueOf(value) + " is negative"
                            + (column.name().startsWith("shared")
                                    ? ""
                                    : "; if the sign gives the direction, use --net-column"));
        }
        return value;
    }

    private static double value(Row row, @Nullable Column column) {
        String cell = column == null ? null : row.optionalText(column);
        if (column == null
                || cell == null
                || (!Character.isDigit(cell.charAt(0)) && MISSING.matcher(cell).matches())) {
            return Double.NaN;
        }
        return row.number(column);
    }
}
