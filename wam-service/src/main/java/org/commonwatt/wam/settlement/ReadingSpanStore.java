package org.commonwatt.wam.settlement;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.Interval;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.MeterReading;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads when there are readings, without their values. A run with no corrected value is one span. */
@Component
class ReadingSpanStore {
    private final JdbcClient jdbc;

    /** One member's spans, each list in order of time. */
    record Spans(Map<Channel, List<Interval>> read, List<Interval> estimated) {
        static final Spans NONE = new Spans(Map.of(), List.of());

        List<Interval> of(Channel channel) {
            return read.getOrDefault(channel, List.of());
        }
    }

    ReadingSpanStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** By member, for the readings in force that touch a period. */
    Map<String, Spans> of(String community, Interval period) {
        Map<String, Spans> found = new HashMap<>();
        long from = period.start().getEpochSecond();
        long to = period.end().getEpochSecond();
        jdbc.sql("""
                select * from (
                    select prosumer, channel, estimated,
                           coalesce(starts_at + (k - 1) * length, starts_at) as interval_start,
                           coalesce(starts_at + k * length, ends_at) as interval_end
                    from meter_run
                    cross join lateral (select make_interval(secs => extract(epoch from ends_at - starts_at)
                                                                     / cardinality(micro_kwh)) as length) step
                    left join lateral unnest(array_positions(superseded_at, null)) k on true
                    where community = :community and day between :firstDay and :lastDay
                    and (superseded_at is null or k is not null)) spans
                where interval_end > to_timestamp(:from) and interval_start < to_timestamp(:to) order by interval_start""")
                .param("community", community)
                .param("from", from)
                .param("to", to)
                .param("firstDay", MeterRun.dayOf(from - MeterReading.MAX_SECONDS))
                .param("lastDay", MeterRun.dayOf(to))
                .query(row -> {
                    Spans own = found.computeIfAbsent(
                            row.getString("prosumer"), id -> new Spans(new HashMap<>(), new ArrayList<>()));
                    Interval span = IntervalStore.interval(row);
                    own.read()
                            .computeIfAbsent(Channel.valueOf(row.getString("channel")), key -> new ArrayList<>())
                            .add(span);
                    if (row.getBoolean("estimated")) {
                        own.estimated().add(span);
                    }
                });
        return found;
    }
}
