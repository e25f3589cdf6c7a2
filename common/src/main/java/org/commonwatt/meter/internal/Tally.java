package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.meter.internal.MeterSummary.Gap;
import org.jspecify.annotations.Nullable;

/** Counts and sums a file's rows, which come by member and time, for its summary. */
final class Tally {
    private static final int MAX_GAPS_LISTED = 100;

    private final MeterColumns columns;
    private final Map<Channel, BigDecimal> totals = new EnumMap<>(Channel.class);
    private final List<Gap> gaps = new ArrayList<>();
    private @Nullable Gap lastGap;
    private int gapCount;
    private long from = Long.MAX_VALUE;
    private long to = Long.MIN_VALUE;
    private int readings;
    private int missing;
    private int repeated;

    Tally(MeterColumns columns) {
        this.columns = columns;
    }

    void addRepeat() {
        repeated++;
    }

    void add(MeterRow row, MeterReading reading) {
        from = Math.min(from, reading.start());
        to = Math.max(to, reading.end());
        boolean hasValue = row.hasValue();
        boolean whole = true;
        for (Channel channel : Channel.ALL) {
            BigDecimal kwh = reading.kwh(channel);
            if (kwh == null) {
                whole &= !columns.has(channel);
            } else if (hasValue) {
                totals.merge(channel, kwh, BigDecimal::add);
            }
        }
        readings += hasValue ? 1 : 0;
        if (!whole) {
            missing++;
            addGap(reading.prosumer(), reading.start(), reading.end(), row.line());
        }
    }

    /** A gap that begins where the last one ended lengthens it. */
    void addGap(String prosumer, long since, long until, long line) {
        Gap gap = new Gap(prosumer, Instant.ofEpochSecond(since), Instant.ofEpochSecond(until), line);
        if (lastGap != null
                && lastGap.prosumer().equals(prosumer)
                && lastGap.to().equals(gap.from())) {
            gap = new Gap(prosumer, lastGap.from(), gap.to(), lastGap.line());
        } else {
            gapCount++;
        }
        lastGap = gap;
        if (gapCount == gaps.size()) {
            gaps.set(gapCount - 1, gap);
        } else if (gapCount <= MAX_GAPS_LISTED) {
            gaps.add(gap);
        }
    }

    MeterSummary summary(int prosumers) {
        return new MeterSummary(
                prosumers,
                readings,
                missing,
                repeated,
                totals.get(Channel.IMPORT),
                totals.get(Channel.EXPORT),
                totals.get(Channel.SHARED_IMPORT),
                totals.get(Channel.SHARED_EXPORT),
                Instant.ofEpochSecond(from),
                Instant.ofEpochSecond(to),
                gapCount,
                List.copyOf(gaps),
                Channel.ALL.stream()
                        .filter(channel -> !columns.has(channel) && columns.has(channel.opposite()))
                        .map(this::note)
                        .toList());
    }

    private String note(Channel absent) {
        return "The file has no " + absent.words()
                + (columns.countsAsZero(absent)
                        ? ", which counts as zero."
                        : ", and an interval is settled only when both directions are known. Import that file too, or give --one-direction if the meter has none.");
    }
}
