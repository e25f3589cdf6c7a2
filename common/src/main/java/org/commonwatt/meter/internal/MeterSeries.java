package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.billing.internal.Metering;
import org.commonwatt.market.Interval;
import org.jspecify.annotations.Nullable;

/** One member's readings, and what they say of an interval. A reading that reaches past it counts by time. */
public final class MeterSeries {
    public static final MeterSeries EMPTY = new Builder().build();

    private static final BigDecimal LAST_PLACE = MeterReading.toKwh(1);

    private final Map<Channel, ChannelSeries> channels;

    private MeterSeries(Map<Channel, ChannelSeries> channels) {
        this.channels = channels;
    }

    /** Of readings that do not overlap in any channel. */
    public static MeterSeries of(Iterable<MeterReading> readings) {
        Builder builder = new Builder();
        for (MeterReading reading : readings) {
            for (Channel channel : Channel.ALL) {
                if (reading.has(channel)) {
                    builder.add(channel, reading.start(), reading.end(), reading.microKwh(channel));
                }
            }
        }
        return builder.build();
    }

    public ChannelSeries channel(Channel channel) {
        return requireNonNull(channels.get(channel));
    }

    /** Absent unless readings cover the whole interval in both directions. The net figure is rounded once. */
    public @Nullable Metering metered(Interval interval) {
        BigDecimal imported = kwh(Channel.IMPORT, interval);
        BigDecimal exported = kwh(Channel.EXPORT, interval);
        if (imported == null || exported == null) {
            return null;
        }
        BigDecimal importKwh = round(imported);
        return new Metering(importKwh, importKwh.add(round(exported.subtract(imported))));
    }

    /** The part of {@link #metered} that is reported as shared; absent unless both directions of it are covered. */
    public @Nullable Metering allocated(Interval interval) {
        BigDecimal imported = kwh(Channel.SHARED_IMPORT, interval);
        BigDecimal exported = kwh(Channel.SHARED_EXPORT, interval);
        if (imported == null || exported == null) {
            return null;
        }
        Metering metered = metered(interval);
        return metered == null
                ? new Metering(round(imported), round(exported))
                : new Metering(within(imported, metered.importKwh()), within(exported, metered.exportKwh()));
    }

    /** Whether a reading of import or export reaches past the interval, so that only a share of it counts. */
    public boolean isApportioned(Interval interval) {
        long from = interval.start().getEpochSecond();
        long to = interval.end().getEpochSecond();
        return channel(Channel.IMPORT).straddles(from, to)
                || channel(Channel.EXPORT).straddles(from, to);
    }

    /**
     * Says how readings that touch a period have more shared than metered, if they have. Where the two differ in
     * length, this goes by what they counted and apportions nothing.
     */
    public @Nullable String excess(long from, long to) {
        for (Channel channel : Channel.SHARED) {
            ChannelSeries shared = channel(channel);
            ChannelSeries metered = channel(channel.metered());
            for (int k = shared.firstAfter(from); k < shared.size() && shared.start(k) < to; k++) {
                long around = metered.microKwhAround(shared.start(k), shared.end(k));
                if (around != MeterReading.UNKNOWN && shared.microKwh(k) > around) {
                    return MeterReading.excess(channel, shared.microKwh(k), around);
                }
            }
            for (int k = metered.firstAfter(from); k < metered.size() && metered.start(k) < to; k++) {
                long within = shared.microKwhWithin(metered.start(k), metered.end(k));
                if (within > metered.microKwh(k)) {
                    return MeterReading.excess(channel, within, metered.microKwh(k));
                }
            }
        }
        return null;
    }

    /** From the start of the first reading to the end of the last; absent if there is none. */
    public @Nullable Interval span() {
        long from = Long.MAX_VALUE;
        long to = Long.MIN_VALUE;
        for (ChannelSeries values : channels.values()) {
            if (values.size() > 0) {
                from = Math.min(from, values.start(0));
                to = Math.max(to, values.end(values.size() - 1));
            }
        }
        return from > to ? null : new Interval(Instant.ofEpochSecond(from), Instant.ofEpochSecond(to));
    }

    private @Nullable BigDecimal kwh(Channel channel, Interval interval) {
        return channel(channel)
                .kwh(interval.start().getEpochSecond(), interval.end().getEpochSecond());
    }

    /** Rounding alone must not make more shared than metered. */
    private static BigDecimal within(BigDecimal sharedKwh, BigDecimal meteredKwh) {
        BigDecimal rounded = round(sharedKwh);
        return rounded.subtract(meteredKwh).compareTo(LAST_PLACE) == 0 ? meteredKwh : rounded;
    }

    private static BigDecimal round(BigDecimal kwh) {
        return kwh.setScale(Decimals.PLACES, RoundingMode.HALF_UP);
    }

    /** Takes values in any order. Those of one channel must not overlap. */
    public static final class Builder {
        private final Map<Channel, ChannelSeries.Builder> channels = new EnumMap<>(Channel.class);

        public Builder() {
            Channel.ALL.forEach(channel -> channels.put(channel, new ChannelSeries.Builder()));
        }

        /** Times are seconds since the epoch. */
        public void add(Channel channel, long start, long end, long microKwh) {
            requireNonNull(channels.get(channel)).add(start, end, microKwh);
        }

        public MeterSeries build() {
            Map<Channel, ChannelSeries> built = new EnumMap<>(Channel.class);
            channels.forEach((channel, values) -> built.put(channel, values.build()));
            return new MeterSeries(built);
        }
    }
}
