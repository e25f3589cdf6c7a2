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
        @Nullable String encoding) {}
