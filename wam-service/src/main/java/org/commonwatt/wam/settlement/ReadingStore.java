package org.commonwatt.wam.settlement;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.commonwatt.market.Interval;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.MeterReading;
import org.commonwatt.meter.internal.MeterSeries;
import org.commonwatt.wam.history.Period;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads meter readings, which are stored as runs of values. */
@Component
class ReadingStore {
    private static final String SELECT = "select " + MeterRun.columns("prosumer") + " from meter_run ";
    private static final int RUNS_FOR_EACH_READ = 64;

    private final JdbcClient jdbc;
    private final Clock clock;

    /** A place in the order in which readings are listed. Times are in seconds since the epoch. */
    record Key(String prosumer, long start, long end) {
        private static final Comparator<Key> BY_TIME =
                Comparator.comparingLong(Key::start).thenComparingLong(Key::end);
    }

    ReadingStore(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** The members' readings, which are billed. */
    RunTable ofMembers() {
        return new RunTable(jdbc, clock, "meter_run", "prosumer");
    }

    /** The metering points' readings, whose sums are their members'. */
    RunTable ofPoints() {
        return new RunTable(jdbc, clock, "point_run", "point");
    }

    /**
     * The readings in force that touch a period, by community and member. A member with none is absent.
     *
     * @param community null for all
     * @param prosumers null for all
     */
    Map<String, Map<String, MeterSeries>> series(
            Interval period, @Nullable String community, @Nullable Collection<String> prosumers) {
        long from = period.start().getEpochSecond();
        long to = period.end().getEpochSecond();
        Map<List<String>, MeterSeries.Builder> builders = new HashMap<>();
        // Each index gets both of its bounds. A run ends within 25 hours.
        jdbc.sql(SELECT + """
                        where ends_at > to_timestamp(:from) and starts_at < to_timestamp(:to)
                        and ends_at < to_timestamp(:to) + interval '25 hours' and day between :firstDay and :lastDay"""
                        + (community == null ? "" : " and community = :community") + among(prosumers)
                        + " order by starts_at")
                .param("from", from)
                .param("to", to)
                .param("firstDay", MeterRun.dayOf(from - MeterReading.MAX_SECONDS))
                .param("lastDay", MeterRun.dayOf(to))
                .param("community", community)
                .param("wanted", prosumers == null ? null : prosumers.toArray(String[]::new))
                .query(row -> {
                    MeterRun run = new MeterRun(row);
                    MeterSeries.Builder builder = null;
                    for (MeterRun.Value value : run.values()) {
                        if (value.end() > from && value.start() < to) {
                            builder = builder != null
                                    ? builder
                                    : builders.computeIfAbsent(
                                            List.of(run.community, run.prosumer), id -> new MeterSeries.Builder());
                            builder.add(run.channel, value.start(), value.end(), value.microKwh());
                        }
                    }
                });
        Map<String, Map<String, MeterSeries>> series = new HashMap<>();
        builders.forEach((id, builder) ->
                series.computeIfAbsent(id.get(0), key -> new HashMap<>()).put(id.get(1), builder.build()));
        return series;
    }

    /** The first end of a stored run after a time, if there is one. A run lasts less than 25 hours. */
    @Nullable
    Instant firstEndAfter(Instant time) {
        return jdbc.sql("select ends_at from meter_run where ends_at > ? order by ends_at limit 1")
                .param(time.atOffset(ZoneOffset.UTC))
                .query((row, n) -> row.getTimestamp(1).toInstant())
                .optional()
                .orElse(null);
    }

    /** The current readings that start in a period, by member and time. Null {@code prosumers} means all. */
    List<Reading> list(String community, @Nullable List<String> prosumers, Period period, Key after, int count) {
        Instant from = period.from() == null ? Instant.MIN : period.from();
        Instant to = period.to() == null ? Instant.MAX : period.to();
        List<Reading> readings = new ArrayList<>();
        String prosumer = after.prosumer();
        int day = MeterRun.dayOf(after.start());
        while (readings.size() < count) {
            List<MeterRun> runs = jdbc.sql(SELECT + "where community = :community" + among(prosumers)
                            + " and (prosumer, day) >= (:prosumer, :day) and day between :firstDay and :lastDay"
                            + " order by prosumer, day fetch first " + RUNS_FOR_EACH_READ + " rows with ties")
                    .param("community", community)
                    .param("wanted", prosumers == null ? null : prosumers.toArray(String[]::new))
                    .param("prosumer", prosumer)
                    .param("day", day)
                    .param("firstDay", MeterRun.dayOf(from.getEpochSecond()))
                    .param("lastDay", MeterRun.dayOf(to.getEpochSecond()))
                    .query((row, n) -> new MeterRun(row))
                    .list();
            join(runs).stream()
                    .filter(one -> !one.prosumer().equals(after.prosumer())
                            || Key.BY_TIME.compare(new Key(one.prosumer(), one.start(), one.end()), after) > 0)
                    .map(Reading::of)
                    .filter(one -> !one.start().isBefore(from) && one.start().isBefore(to))
                    .limit((long) count - readings.size())
                    .forEachOrdered(readings::add);
            if (runs.size() < RUNS_FOR_EACH_READ) {
                break;
            }
            MeterRun last = runs.get(runs.size() - 1);
            prosumer = last.prosumer;
            day = MeterRun.dayOf(last.start) + 1;
        }
        return readings;
    }

    /** Makes one reading of the values that have the same times. Members keep the database's order. */
    private static List<MeterReading> join(List<MeterRun> runs) {
        Map<String, Map<Key, Map<Channel, Long>>> members = new LinkedHashMap<>();
        Set<Key> estimated = new HashSet<>();
        for (MeterRun run : runs) {
            Map<Key, Map<Channel, Long>> own = members.computeIfAbsent(run.prosumer, id -> new TreeMap<>(Key.BY_TIME));
            for (MeterRun.Value value : run.values()) {
                Key key = new Key(run.prosumer, value.start(), value.end());
                own.computeIfAbsent(key, first -> new HashMap<>()).put(run.channel, value.microKwh());
                if (run.estimated) {
                    estimated.add(key);
                }
            }
        }
        List<MeterReading> readings = new ArrayList<>();
        members.values()
                .forEach(own -> own.forEach((key, values) -> readings.add(MeterReading.of(
                                key.prosumer(),
                                key.start(),
                                key.end(),
                                channel -> values.getOrDefault(channel, MeterReading.UNKNOWN))
                        .withEstimated(estimated.contains(key)))));
        return readings;
    }

    private static String among(@Nullable Collection<String> prosumers) {
        return prosumers == null ? "" : " and prosumer = any(:wanted::text[])";
    }
}
