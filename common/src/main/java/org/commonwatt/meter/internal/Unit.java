package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Decimals;
import org.jspecify.annotations.Nullable;

/** What a file's values count: energy in a period, or mean power over it. */
enum Unit {
    KWH("kWh"),
    WH("Wh"),
    KW("kW"),
    W("W");

    private static final int SECONDS_PER_HOUR = 3600;
    private static final double MAX_EXACT_MICRO_KWH = 1e13;

    private final String symbol;

    Unit(String symbol) {
        this.symbol = symbol;
    }

    static @Nullable Unit of(@Nullable String symbol) {
        return Stream.of(values())
                .filter(unit -> unit.symbol.equalsIgnoreCase(symbol))
                .findFirst()
                .orElse(null);
    }

    boolean isEnergy() {
        return this == KWH || this == WH;
    }

    /** The energy of a value as the file has it. It is unknown if the value is NaN, or has been refused. */
    long microKwh(double value, long seconds, Consumer<String> refuse) {
        if (Double.isNaN(value)) {
            return MeterReading.UNKNOWN;
        }
        boolean kilo = this == KWH || this == KW;
        double scale = kilo ? 1e6 : 1e3;
        long micro = Math.round(value * scale);
        // Nearly every value is an energy with no digits to round, which needs no decimal arithmetic.
        if (isEnergy() && micro < MAX_EXACT_MICRO_KWH && micro / scale == value) {
            return micro;
        }
        BigDecimal kwh = BigDecimal.valueOf(value)
                .movePointLeft(kilo ? 0 : 3)
                .multiply(BigDecimal.valueOf(isEnergy() ? SECONDS_PER_HOUR : seconds))
                .divide(BigDecimal.valueOf(SECONDS_PER_HOUR), Decimals.PLACES, RoundingMode.HALF_EVEN);
        Optional<String> fault = MeterReading.energyFault(kwh);
        fault.ifPresent(refuse);
        return fault.isPresent() ? MeterReading.UNKNOWN : MeterReading.toMicroKwh(kwh);
    }

    @Override
    public String toString() {
        return symbol;
    }
}
