package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.commonwatt.billing.internal.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * What a member's meter counted over at most an hour, in a form of which half a million fit in 36 MB. Times are seconds
 * since the epoch, and energies are millionths of a kWh or {@link #UNKNOWN}.
 *
 * @param estimated whether its source marks one of its values as estimated or substituted
 */
public record MeterReading(
        String prosumer,
        long start,
        long end,
        long imported,
        long exported,
        long sharedImport,
        long sharedExport,
        boolean estimated) {
    public static final long UNKNOWN = -1;
    public static final int MAX_SECONDS = 3600;

    private static final BigDecimal MAX_KWH = BigDecimal.valueOf(1_000_000_000);
    private static final int MAX_SCALE = 400;
    private static final Instant MAX_TIME = Instant.parse("9000-01-01T00:00:00Z");

    /** A reading that was measured. */
    public MeterReading(
            String prosumer, long start, long end, long imported, long exported, long sharedImport, long sharedExport) {
        this(prosumer, start, end, imported, exported, sharedImport, sharedExport, false);
    }

    public static MeterReading of(String prosumer, long start, long end, ToLongFunction<Channel> microKwh) {
        return new MeterReading(
                prosumer,
                start,
                end,
                microKwh.applyAsLong(Channel.IMPORT),
                microKwh.applyAsLong(Channel.EXPORT),
                microKwh.applyAsLong(Channel.SHARED_IMPORT),
                microKwh.applyAsLong(Channel.SHARED_EXPORT));
    }

    public MeterReading withEstimated(boolean flag) {
        return flag == estimated
                ? this
                : new MeterReading(prosumer, start, end, imported, exported, sharedImport, sharedExport, flag);
    }

    /** Some of its channels, under the id of a metering point. */
    public MeterReading as(String id, Predicate<Channel> kept) {
        return of(id, start, end, channel -> kept.test(channel) ? microKwh(channel) : UNKNOWN)
                .withEstimated(estimated);
    }

    public long microKwh(Channel channel) {
        return switch (channel) {
            case IMPORT -> imported;
            case EXPORT -> exported;
            case SHARED_IMPORT -> sharedImport;
            case SHARED_EXPORT -> sharedExport;
        };
    }

    public boolean has(Channel channel) {
        return microKwh(channel) != UNKNOWN;
    }

    public @Nullable BigDecimal kwh(Channel channel) {
        return has(channel) ? toKwh(microKwh(channel)) : null;
    }

    public static BigDecimal toKwh(long microKwh) {
        return BigDecimal.valueOf(microKwh, Decimals.PLACES);
    }

    /** Rounds an energy that has no {@link #energyFault}. */
    public static long toMicroKwh(BigDecimal kwh) {
        return kwh.setScale(Decimals.PLACES, RoundingMode.HALF_EVEN)
                .movePointRight(Decimals.PLACES)
                .longValueExact();
    }

    /** Why no reading can have these times, if none can. */
    public static Optional<String> timeFault(Instant start, Instant end) {
        if (start.isBefore(Instant.EPOCH) || end.isAfter(MAX_TIME) || start.getNano() != 0 || end.getNano() != 0) {
            return Optional.of("its times must be whole seconds, between the years 1970 and 9000");
        }
        if (!end.isAfter(start) || end.getEpochSecond() - start.getEpochSecond() > MAX_SECONDS) {
            return Optional.of(
                    "it must end after it starts, and last at most 60 minutes, but runs from " + start + " to " + end);
        }
        return Optional.empty();
    }

    /** Why no reading can have this energy, if none can. */
    public static Optional<String> energyFault(BigDecimal kwh) {
        return kwh.signum() < 0 || kwh.compareTo(MAX_KWH) > 0 || Math.abs(kwh.scale()) > MAX_SCALE
                ? Optional.of("energy must be from 0 to " + MAX_KWH + " kWh, not " + kwh)
                : Optional.empty();
    }

    /** Why this reading cannot be, if it has more shared than metered. */
    public Optional<String> sharingFault() {
        for (Channel shared : Channel.SHARED) {
            if (has(shared.metered()) && microKwh(shared) > microKwh(shared.metered())) {
                return Optional.of(excess(shared, microKwh(shared), microKwh(shared.metered())));
            }
        }
        return Optional.empty();
    }

    /** The words for more shared than metered. */
    static String excess(Channel shared, long sharedMicroKwh, long meteredMicroKwh) {
        return "the " + shared.words() + " of " + plain(sharedMicroKwh) + " kWh is more than the metered "
                + shared.metered().words() + " of " + plain(meteredMicroKwh) + " kWh";
    }

    private static String plain(long microKwh) {
        return toKwh(microKwh).stripTrailingZeros().toPlainString();
    }
}
