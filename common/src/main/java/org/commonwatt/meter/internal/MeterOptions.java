package org.commonwatt.meter.internal;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Locale;
import java.util.stream.Stream;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/**
 * What a meter file does not say about itself. A column is given by its heading, or by its number from 1.
 *
 * @param prosumer whose file it is, if no column says so
 * @param prosumerColumn the column of members' ids
 * @param dateColumn the column of dates, if the time columns hold only the time of day
 * @param timeColumn the column of times, which {@code stamp} explains
 * @param startColumn the column of the times at which readings start
 * @param endColumn the column of the times at which readings end
 * @param importColumn the column of what was taken from the grid, or several to add up, as in 2,3
 * @param exportColumn the column of what was fed into it, or several
 * @param sharedImportColumn the column of the part of the import that the network operator reports as shared
 * @param sharedExportColumn likewise for the export
 * @param netColumn one signed column for both directions
 * @param netPositive import or export: what a positive net value is
 * @param direction import or export: what the values are, if the file does not say
 * @param unit kWh, Wh, kW or W, if the headings do not say
 * @param stamp start or end: what the time column marks
 * @param minutes the length of a reading, if the file does not show it
 * @param oneDirection the meter has no other direction than the file's, so that the other counts as zero
 * @param perPeriod each value is its period's own energy, even if the values look like a running total
 * @param runningTotals the values are a meter's running totals, and readings are their differences
 * @param timeZone of times without an offset; the market's by default
 * @param decimal point or comma
 * @param dateOrder dmy or mdy
 * @param encoding of a file that is neither Unicode nor Windows-1252
 */
public record MeterOptions(
        @Nullable String prosumer,
        @Nullable String prosumerColumn,
        @Nullable String dateColumn,
        @Nullable String timeColumn,
        @Nullable String startColumn,
        @Nullable String endColumn,
        @Nullable String importColumn,
        @Nullable String exportColumn,
        @Nullable String sharedImportColumn,
        @Nullable String sharedExportColumn,
        @Nullable String netColumn,
        @Nullable String netPositive,
        @Nullable String direction,
        @Nullable String unit,
        @Nullable String stamp,
        @Nullable Integer minutes,
        @Nullable Boolean oneDirection,
        @Nullable Boolean perPeriod,
        @Nullable Boolean runningTotals,
        @Nullable String timeZone,
        @Nullable String decimal,
        @Nullable String dateOrder,
        @Nullable String encoding) {
    /** For a file that says all about itself. */
    public static final MeterOptions NONE = Json.read("{}", MeterOptions.class);

    static final int MAX_MINUTES = 60;

    /** Checks every option's own value, and gives those that the table reader needs. */
    TableOptions checked(@Nullable ZoneId marketZone) {
        FaultList faults = new FaultList();
        check(netPositive, "--net-positive", faults, "import", "export");
        check(direction, "--direction", faults, "import", "export");
        check(unit, "--unit", faults, "kWh", "Wh", "kW", "W");
        check(stamp, "--stamp", faults, "start", "end");
        check(decimal, "--decimal", faults, "point", "comma");
        check(dateOrder, "--date-order", faults, "dmy", "mdy");
        if (minutes != null && (minutes < 1 || minutes > MAX_MINUTES)) {
            faults.add("--minutes", "must be from 1 to " + MAX_MINUTES + ", not " + minutes);
        }
        if (Boolean.TRUE.equals(perPeriod) && Boolean.TRUE.equals(runningTotals)) {
            faults.add("--running-totals", "does not go with --per-period");
        }
        ZoneId zone = marketZone;
        try {
            zone = timeZone == null ? marketZone : ZoneId.of(timeZone);
        } catch (DateTimeException e) {
            faults.add(
                    "--time-zone",
                    FaultList.quote(String.valueOf(timeZone)) + " is not a zone such as Europe/Vienna or UTC");
        }
        Charset charset = null;
        try {
            charset = encoding == null ? null : Charset.forName(encoding);
        } catch (IllegalArgumentException e) {
            faults.add(
                    "--encoding",
                    FaultList.quote(String.valueOf(encoding)) + " is not a known encoding, as windows-1250 is");
        }
        faults.throwIfAny();
        return new TableOptions(
                decimal == null ? null : TableOptions.Decimal.valueOf(decimal.toUpperCase(Locale.ROOT)),
                charset,
                dateOrder == null ? null : TableOptions.DateOrder.valueOf(dateOrder.toUpperCase(Locale.ROOT)),
                zone);
    }

    private static void check(@Nullable String value, String option, FaultList faults, String... choices) {
        if (value != null && Stream.of(choices).noneMatch(value::equalsIgnoreCase)) {
            faults.add(option, "must be " + String.join(" or ", choices) + ", not " + FaultList.quote(value));
        }
    }
}
