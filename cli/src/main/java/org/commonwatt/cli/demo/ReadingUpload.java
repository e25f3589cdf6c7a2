package org.commonwatt.cli.demo;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.market.Interval;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.ChannelSeries;
import org.commonwatt.meter.internal.MeterReading;
import org.commonwatt.meter.internal.MeterSeries;
import org.jspecify.annotations.Nullable;

/** Sends readings to the WAM, in batches. */
final class ReadingUpload {
    private static final int BATCH_READINGS = 10_000;

    private final WamApi wam;
    private final Map<String, List<Reading>> unsent = new LinkedHashMap<>();
    private int unsentCount;

    record Reading(
            String prosumer,
            Instant start,
            Instant end,
            @Nullable BigDecimal importKwh,
            @Nullable BigDecimal exportKwh,
            @Nullable BigDecimal sharedImportKwh,
            @Nullable BigDecimal sharedExportKwh) {}

    ReadingUpload(WamApi wam) {
        this.wam = wam;
    }

    /** Adds all that a member's series holds. */
    void add(String community, String prosumer, MeterSeries series) {
        readings(prosumer, series).forEach(reading -> add(community, reading));
    }

    /** Channels share a reading only where their values have the same start and end. */
    static List<Reading> readings(String prosumer, MeterSeries series) {
        Map<Interval, Map<Channel, BigDecimal>> rows =
                new TreeMap<>(Comparator.comparing(Interval::start).thenComparing(Interval::end));
        for (Channel channel : Channel.ALL) {
            ChannelSeries values = series.channel(channel);
            for (int k = 0; k < values.size(); k++) {
                Interval span =
                        new Interval(Instant.ofEpochSecond(values.start(k)), Instant.ofEpochSecond(values.end(k)));
                rows.computeIfAbsent(span, first -> new EnumMap<>(Channel.class))
                        .put(channel, MeterReading.toKwh(values.microKwh(k)));
            }
        }
        List<Reading> readings = new ArrayList<>();
        rows.forEach((span, kwh) -> readings.add(new Reading(
                prosumer,
                span.start(),
                span.end(),
                kwh.get(Channel.IMPORT),
                kwh.get(Channel.EXPORT),
                kwh.get(Channel.SHARED_IMPORT),
                kwh.get(Channel.SHARED_EXPORT))));
        return readings;
    }

    void add(String community, Reading reading) {
        unsent.computeIfAbsent(community, first -> new ArrayList<>()).add(reading);
        if (++unsentCount == BATCH_READINGS) {
            flush();
        }
    }

    void flush() {
        unsent.forEach((community, readings) -> wam.send(
                "POST", "/communities/" + WamApi.encode(community) + "/readings", Map.of("readings", readings)));
        unsent.clear();
        unsentCount = 0;
    }
}
