package org.commonwatt.wam.clearing;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.commonwatt.market.Interval;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads and inserts the rows of {@code clearing}. */
@Component
class TimetableStore {
    private final JdbcClient jdbc;

    /** A clearing that the schedule opened. */
    record Scheduled(Instant intervalEnd, Instant openedAt) {}

    TimetableStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    Clearing insert(
            Interval interval,
            boolean onDemand,
            boolean rehearsal,
            @Nullable String idempotencyKey,
            Instant openedAt,
            Instant deadline) {
        return jdbc.sql("""
                insert into clearing (interval_start, interval_end, on_demand, rehearsal, idempotency_key, opened_at, deadline)
                values (?, ?, ?, ?, ?, ?, ?) returning *""")
                .params(Arrays.asList(
                        interval.start().atOffset(ZoneOffset.UTC),
                        interval.end().atOffset(ZoneOffset.UTC),
                        onDemand,
                        rehearsal,
                        idempotencyKey,
                        openedAt.atOffset(ZoneOffset.UTC),
                        deadline.atOffset(ZoneOffset.UTC)))
                .query(TimetableStore::read)
                .single();
    }

    Optional<Scheduled> lastScheduled() {
        return jdbc.sql("select interval_end, opened_at from clearing where not on_demand order by id desc limit 1")
                .query((row, n) -> new Scheduled(
                        row.getTimestamp(1).toInstant(), row.getTimestamp(2).toInstant()))
                .optional();
    }

    /** Empty if the key is null or new. */
    Optional<Clearing> withIdempotencyKey(@Nullable String key) {
        return jdbc.sql("select * from clearing where idempotency_key = ?")
                .param(key)
                .query(TimetableStore::read)
                .optional();
    }

    /** The clearings that end after an instant, in order. No interval is over an hour, which lets the index serve. */
    List<Clearing> endingAfter(Instant instant, int limit) {
        OffsetDateTime at = instant.atOffset(ZoneOffset.UTC);
        return jdbc.sql(
                        "select * from clearing_in_force where interval_start > ? and interval_end > ? order by interval_start limit ?")
                .params(at.minusHours(1), at, limit)
                .query(TimetableStore::read)
                .list();
    }

    /** Outcomes are written in the order of the ids, so this is the clearing after the newest outcome. */
    Optional<Clearing> firstUnfinished() {
        return jdbc.sql(
                        "select * from clearing where id > (select coalesce(max(clearing_id), 0) from outcome) order by id limit 1")
                .query(TimetableStore::read)
                .optional();
    }

    private static Clearing read(ResultSet row, int number) throws SQLException {
        return new Clearing(
                row.getLong("id"),
                new Interval(
                        row.getTimestamp("interval_start").toInstant(),
                        row.getTimestamp("interval_end").toInstant()),
                row.getTimestamp("deadline").toInstant());
    }
}
