package org.commonwatt.wam.meterfile;

import org.jspecify.annotations.Nullable;

/** The options that {@link MeterFile#read} takes. docs/meters.md explains each. */
public record MeterOptions(
        @Nullable String prosumer,
        @Nullable String prosumerColumn,
        @Nullable String dateColumn,
        @Nullable String timeColumn,
        @Nullable String startColumn,
        @Nullable String endColumn,
        @Nullable String importColumn,
        @Nullable String exportColumn,
        @Nullable String netColumn,
        @Nullable String netPositive,
        @Nullable String unit,
        @Nullable String stamp,
        @Nullable Integer minutes,
        @Nullable Boolean oneDirection,
        @Nullable Boolean perPeriod,
        @Nullable String timeZone,
        @Nullable String decimal,
        @Nullable String dateOrder,
        @Nullable String encoding,
        @Nullable String direction,
        @Nullable Boolean runningTotals) {
    /** For a file that names its direction, and has no running totals. */
    public MeterOptions(
            @Nullable String prosumer,
            @Nullable String prosumerColumn,
            @Nullable String dateColumn,
            @Nullable String timeColumn,
            @Nullable String startColumn,
            @Nullable String endColumn,
            @Nullable String importColumn,
            @Nullable String exportColumn,
            @Nullable String netColumn,
            @Nullable String netPositive,
            @Nullable String unit,
            @Nullable String stamp,
            @Nullable Integer minutes,
            @Nullable Boolean oneDirection,
            @Nullable Boolean perPeriod,
            @Nullable String timeZone,
            @Nullable String decimal,
            @Nullable String dateOrder,
            @Nullable String encoding) {
        this(
                prosumer,
                prosumerColumn,
                dateColumn,
                timeColumn,
                startColumn,
                endColumn,
                importColumn,
                exportColumn,
                netColumn,
                netPositive,
                unit,
                stamp,
                minutes,
                oneDirection,
                perPeriod,
                timeZone,
                decimal,
                dateOrder,
                encoding,
                null,
                null);
    }
}
