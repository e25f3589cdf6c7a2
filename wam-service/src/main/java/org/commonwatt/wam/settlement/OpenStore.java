package org.commonwatt.wam.settlement;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.history.Period;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The intervals that are not booked as their readings stand, and why. Writes run under the ledger's lock. */
@Component
class OpenStore {
    private static final int MAX_STRETCHES = 20;

    private final JdbcClient jdbc;

    /**
     * An interval that waits for readings or, if {@code blocked}, cannot be billed.
     *
     * @param forced whether an operator has asked to settle it without its missing readings
     * @param clearing present if it is that clearing's awards that cannot be booked
     */
    record Open(
            Interval interval,
            boolean blocked,
            boolean forced,
            String reason,
            @Nullable Long clearing) {}

    /** How many intervals are open, and the first stretches of them. */
    record Summary(int intervals, List<OpenStretch> first) {}

    OpenStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Oldest first. */
    List<Open> within(Period period) {
        return period.bind(jdbc.sql("select * from open_interval where " + Period.SQL + " order by interval_start"))
                .query((row, n) -> new Open(
                        IntervalStore.interval(row),
                        row.getBoolean("blocked"),
                        row.getBoolean("forced"),
                        row.getString("reason"),
                        row.getObject("clearing_id", Long.class)))
                .list();
    }

    Summary summary(Period period, boolean blocked) {
        List<OpenStretch> stretches = new ArrayList<>();
        List<Open> found =
                within(period).stream().filter(one -> one.blocked() == blocked).toList();
        for (Open one : found) {
            OpenStretch last = stretches.isEmpty() ? null : stretches.get(stretches.size() - 1);
            if (last != null
                    && last.to().equals(one.interval().start())
                    && last.reason().equals(one.reason())) {
                stretches.set(
                        stretches.size() - 1,
                        new OpenStretch(last.from(), one.interval().end(), last.intervals() + 1, last.reason()));
            } else if (stretches.size() < MAX_STRETCHES) {
                stretches.add(
                        new OpenStretch(one.interval().start(), one.interval().end(), 1, one.reason()));
            }
        }
        return new Summary(found.size(), stretches);
    }

    /** Drops what overlaps {@code cleared}, and then adds {@code found}. */
    void replace(List<Interval> cleared, List<Open> found, long registryVersion) {
        jdbc.sql("""
                delete from open_interval using unnest(?::timestamptz[], ?::timestamptz[]) c (starts, ends)
                where interval_start > starts - interval '1 hour' and interval_start < ends and interval_end > starts""")
                .params(SqlArrays.texts(cleared, Interval::start), SqlArrays.texts(cleared, Interval::end))
                .update();
        jdbc.sql("""
                insert into open_interval (interval_start, interval_end, blocked, forced, reason, clearing_id, registry_version)
                select o.*, ? from unnest(?::timestamptz[], ?::timestamptz[], ?::boolean[], ?::boolean[], ?::text[], ?::bigint[]) o""")
                .params(
                        registryVersion,
                        SqlArrays.texts(found, one -> one.interval().start()),
                        SqlArrays.texts(found, one -> one.interval().end()),
                        SqlArrays.texts(found, Open::blocked),
                        SqlArrays.texts(found, Open::forced),
                        SqlArrays.texts(found, Open::reason),
                        SqlArrays.texts(found, Open::clearing))
                .update();
    }

    /**
     * Takes, as a span for each UTC day, those that are blocked under an older registry, or that wait although a member
     * has left since.
     */
    List<Interval> stale(long registryVersion) {
        return jdbc.sql("""
                with taken as (update open_interval o set registry_version = :version
                               where registry_version < :version and clearing_id is null
                               and (blocked or registry_version <= (select max(registry_version) from former_member))
                               returning interval_start, interval_end)
                select min(interval_start) as interval_start, max(interval_end) as interval_end from taken
                group by (interval_start at time zone 'UTC')::date""")
                .param("version", registryVersion)
                .query((row, n) -> IntervalStore.interval(row))
                .list();
    }
}
