package org.commonwatt.cli.internal;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.commonwatt.meter.internal.MeterOptions;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that explain a meter file's columns, units and times. */
public final class MeterLayoutFlags {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--prosumer",
            paramLabel = "ID",
            description = "Whose file it is, if no column says so: a member, or a metering point.")
    @Nullable
    String prosumer;

    @Option(
            names = "--prosumer-column",
            paramLabel = "COLUMN",
            description = "Members' ids. A column is a heading, or a number from 1.")
    @Nullable
    String prosumerColumn;

    @Option(names = "--date-column", paramLabel = "COLUMN", description = "Dates, if the times of day stand apart.")
    @Nullable
    String dateColumn;

    @Option(names = "--time-column", paramLabel = "COLUMN", description = "Times, which --stamp explains.")
    @Nullable
    String timeColumn;

    @Option(names = "--start-column", paramLabel = "COLUMN", description = "When each reading starts.")
    @Nullable
    String startColumn;

    @Option(names = "--end-column", paramLabel = "COLUMN", description = "When it ends.")
    @Nullable
    String endColumn;

    @Option(
            names = "--import-column",
            paramLabel = "COLUMN",
            description = "What was taken from the grid. Several, as in 2,3, are added up.")
    @Nullable
    String importColumn;

    @Option(names = "--export-column", paramLabel = "COLUMN", description = "What was fed into it.")
    @Nullable
    String exportColumn;

    @Option(
            names = "--shared-import-column",
            paramLabel = "COLUMN",
            description = "The part of the import that the network operator reports as shared.")
    @Nullable
    String sharedImportColumn;

    @Option(names = "--shared-export-column", paramLabel = "COLUMN", description = "Likewise for the export.")
    @Nullable
    String sharedExportColumn;

    @Option(names = "--net-column", paramLabel = "COLUMN", description = "Import and export, with a sign.")
    @Nullable
    String netColumn;

    @Option(names = "--net-positive", paramLabel = "import|export", description = "What a positive net value is.")
    @Nullable
    String netPositive;

    @Option(
            names = "--direction",
            paramLabel = "import|export",
            description = "What the values are, if the file does not say.")
    @Nullable
    String direction;

    @Option(names = "--unit", paramLabel = "kWh|Wh|kW|W", description = "If the headings do not say.")
    @Nullable
    String unit;

    @Option(names = "--stamp", paramLabel = "start|end", description = "What the time column marks.")
    @Nullable
    String stamp;

    @Option(names = "--minutes", paramLabel = "N", description = "A reading's length, if the file does not show it.")
    @Nullable
    Integer minutes;

    @Option(names = "--one-direction", description = "The meter has no other direction, so that counts as zero.")
    boolean oneDirection;

    @Option(names = "--per-period", description = "Values that look like a running total are each period's own.")
    boolean perPeriod;

    @Option(names = "--running-totals", description = "Values are a meter's running totals; read their differences.")
    @Nullable
    Boolean runningTotals;

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description = "Of times without an offset. The default is the market's, where there is one.")
    @Nullable
    String timeZone;

    /** These options, for a file that is read here and is spelt as {@code tables} says. */
    public MeterOptions options(TableOptions tables) {
        Map<String, Object> values = values(spec);
        Optional.ofNullable(tables.decimal()).ifPresent(mark -> values.put("decimal", mark.toString()));
        Optional.ofNullable(tables.dateOrder()).ifPresent(order -> values.put("dateOrder", order.toString()));
        Optional.ofNullable(tables.encoding()).ifPresent(charset -> values.put("encoding", charset.name()));
        return Json.read(Json.writeBytes(values), MeterOptions.class);
    }

    /** The values that were given, by their names in the API. */
    public static Map<String, Object> values(CommandSpec mixin) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (OptionSpec option : mixin.options()) {
            Object value = option.getValue();
            if (value != null) {
                String name = Pattern.compile("-(.)")
                        .matcher(option.longestName().substring(2))
                        .replaceAll(dash -> dash.group(1).toUpperCase(Locale.ROOT));
                values.put(name, value);
            }
        }
        return values;
    }
}
