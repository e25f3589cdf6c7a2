package org.commonwatt.cli.admin;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that turn a series into a retailer's prices. */
final class SeriesFlags {
    static final String BOTH_SIDES =
            "Each price is both the buy and the sell price, before markups. If feed-in is paid a fixed price, give --fixed-sell.";

    @Option(names = "--buy-markup", paramLabel = "PRICE", description = "Added to each buy price of the series.")
    @Nullable
    Double buyMarkup;

    @Option(
            names = "--sell-markup",
            paramLabel = "PRICE",
            description = "Added to each sell price, so a deduction is negative.")
    @Nullable
    Double sellMarkup;

    @Option(
            names = "--fixed-sell",
            paramLabel = "PRICE",
            description = "The sell price beside published prices. Default: each of them is the sell price too.")
    @Nullable
    Double fixedSellPrice;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description =
                    "When the periods or markups take effect, or 'beginning'. Default: that for a new tariff, else now.")
    @Nullable
    String from;
}
