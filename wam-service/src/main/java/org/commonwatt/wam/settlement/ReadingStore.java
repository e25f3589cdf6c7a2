package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.Interval;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.MeterSeries;
import org.commonwatt.wam.history.Period;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads and writes meter readings, one row for each direction. A replaced row is kept, and marked as superseded. */
@Component
class ReadingStore {
    private final JdbcClient jdbc;
    private final Clock clock;

    /** One direction of a reading. {@code index} is the reading's place in its request. */
    record Value(int index, Reading reading, boolean export, BigDecimal kwh) {}

    /** A value that is not stored yet, with the ids of the stored rows that it overlaps. */
    record Change(Value value, List<Long> replaces) {}

    /** A place in the order in which readings are listed. Times are in seconds since the epoch. */
    record Key(String prosumer, long start, long end) {}

    ReadingStore(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Compares values with the stored ones, and leaves out those that are stored exactly as they are. */
    List<Change> changes(String community, List<Value> values) {
        return jdbc.sql("""
                select n.k, stored.ids from unnest(?::text[], ?::boolean[], ?::timestamptz[], ?::timestamptz[], ?::numeric[])
                    with ordinality n (prosumer, is_export, starts_at, ends_at, kwh, k),
                lateral (select array_agg(id) as ids, bool_and((r.starts_at, r.ends_at, r.kwh) = (n.starts_at, n.ends_at, n.kwh)) as same
                         from meter_reading r where r.community = ? and r.prosumer = n.prosumer and r.is_export = n.is_export
                         and r.superseded_at is null and r.starts_at > n.starts_at - interval '1 hour'
                         and r.starts_at < n.ends_at and r.ends_at > n.starts_at) stored
                where stored.same is not true""")
                .params(columns(values))
                .param(community)
                .query((row, n) -> new Change(
                        values.get(row.getInt(1) - 1),
                        row.getArray(2) == null
                                ? List.of()
                                : List.of((Long[]) row.getArray(2).getArray())))
                .list();
    }

    void apply(String community, List<Change> changes) {
        OffsetDateTime now = clock.instant().atOffset(ZoneOffset.UTC);
        List<Long> superseded =
                changes.stream().flatMap(change -> change.replaces().stream()).toList();
        jdbc.sql("update meter_reading set superseded_at = ? where id = any(?::bigint[])")
                .params(now, SqlArrays.texts(superseded, id -> id))
                .update();
        List<Value> values = changes.stream().map(Change::value).toList();
        jdbc.sql("""
                insert into meter_reading (prosumer, is_export, starts_at, ends_at, kwh, community, received_at)
                select n.*, ?, ? from unnest(?::text[], ?::boolean[], ?::timestamptz[], ?::timestamptz[], ?::numeric[]) n""").params(community, now).params(columns(values)).update();
    }

    /**
     * The readings in force that touch a period, by community and member. A member with none is absent.
     *
     * @param community null for all
     * @param prosumers null for all
     */
    Map<String, Map<String, MeterSeries>> series(
            Interval period, @Nullable String community, @Nullable Collection<String> prosumers) {
        Map<List<String>, MeterSeries.Builder> builders = new HashMap<>();
        jdbc.sql("""
                select community, prosumer, is_export, extract(epoch from starts_at)::bigint,
                       extract(epoch from ends_at)::bigint, (kwh * 1000000)::bigint
                from meter_reading
                where superseded_at is null and ends_at > :from and starts_at < :to and ends_at < :to + interval '1 hour'
                and (:community::text is null or community = :community)
                and (:wanted::text[] is null or prosumer = any(:wanted::text[]))""")
                .param("from", period.start().atOffset(ZoneOffset.UTC))
                .param("to", period.end().atOffset(ZoneOffset.UTC))
                .param("community", community)
                .param("wanted", prosumers == null ? null : prosumers.toArray(String[]::new))
                .query(row -> {
                    builders.computeIfAbsent(
                                    List.of(row.getString(1), row.getString(2)), id -> new MeterSeries.Builder())
                            .add(
                                    row.getBoolean(3) ? Channel.EXPORT : Channel.IMPORT,
                                    row.getLong(4),
                                    row.getLong(5),
                                    row.getLong(6));
                });
        Map<String, Map<String, MeterSeries>> series = new HashMap<>();
        builders.forEach((id, builder) ->
                series.computeIfAbsent(id.get(0), key -> new HashMap<>()).put(id.get(1), builder.build()));
        return series;
    }

    /** The first end of a stored row after a time, if there is one. */
    @Nullable
    Instant firstEndAfter(Instant time) {
        return jdbc.sql("select ends_at from meter_reading where ends_at > ? order by ends_at limit 1")
                .param(time.atOffset(ZoneOffset.UTC))
                .query((row, n) -> row.getTimestamp(1).toInstant())
                .optional()
                .orElse(null);
    }

    /** The current readings that start in a period, by member and time. Null {@code prosumers} means all. */
    List<Reading> list(String community, @Nullable List<String> prosumers, Period period, Key after, int count) {
        return period.bind(jdbc.sql("""
                select prosumer, interval_start, ends_at, sum(kwh) filter (where not is_export), sum(kwh) filter (where is_export)
                from (select *, starts_at as interval_start from meter_reading) r
                where community = :community and superseded_at is null and (:wanted::text[] is null or prosumer = any(:wanted::text[]))
                and (prosumer, interval_start, ends_at) > (:prosumer, to_timestamp(:start), to_timestamp(:end)) and
                """ + Period.SQL + " group by 1, 2, 3 order by 1, 2, 3 limit :count"))
                .param("community", community)
                .param("wanted", prosumers == null ? null : prosumers.toArray(String[]::new))
                .param("start", after.start())
                .param("end", after.end())
                .param("prosumer", after.prosumer())
                .param("count", count)
                .query((row, n) -> new Reading(
                        row.getString(1),
                        row.getTimestamp(2).toInstant(),
                        row.getTimestamp(3).toInstant(),
                        row.getBigDecimal(4),
                        row.getBigDecimal(5)))
                .list();
    }

    private static List<String[]> columns(List<Value> values) {
        return List.of(
                SqlArrays.texts(values, value -> value.reading().prosumer()),
                SqlArrays.texts(values, Value::export),
                SqlArrays.texts(values, value -> value.reading().start()),
                SqlArrays.texts(values, value -> value.reading().end()),
                SqlArrays.texts(values, Value::kwh));
    }
}
