package org.commonwatt.cli.admin;

import java.time.ZoneId;
import org.commonwatt.prices.internal.PriceOptions;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a file of published prices does not. */
final class PriceFlags {
    @Option(names = "--unit", paramLabel = "UNIT", description = "Such as EUR/MWh, ct/kWh or p/kWh. Never guessed.")
    private @Nullable String unit;

    @Option(
            names = "--column",
            paramLabel = "HEADING",
            description = "The column of prices, by heading or by number from 1, where several could be.")
    private @Nullable String column;

    @Option(
            names = "--select",
            paramLabel = "NAME",
            description = "The area, region or payment method to read, where the rows are of several.")
    private @Nullable String select;

    @Option(
            names = "--stamp",
            paramLabel = "start|end",
            description = "What a table's one time marks. Default: what its heading says, else the start.")
    private PriceOptions.@Nullable PriceStamp stamp;

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description =
                    "Of a table's times that name none, such as Europe/Vienna. Default for a tariff: the market's.")
    private @Nullable ZoneId timeZone;

    PriceOptions options(TableOptions table) {
        return new PriceOptions(unit, column, select, stamp, timeZone, table.decimal(), table.dateOrder());
    }
}
