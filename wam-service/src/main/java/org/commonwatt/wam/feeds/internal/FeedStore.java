package org.commonwatt.wam.feeds.internal;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads and writes the feeds. */
@Component
class FeedStore {
    private final JdbcClient jdbc;

    FeedStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    List<Feed> all() {
        return jdbc.sql("select * from price_feed order by tariff")
                .query(FeedStore::read)
                .list();
    }

    List<Feed> due(Instant now) {
        return jdbc.sql("select * from price_feed where next_attempt_at <= ? order by next_attempt_at")
                .param(Timestamp.from(now))
                .query(FeedStore::read)
                .list();
    }

    boolean exists(Feed feed) {
        return jdbc.sql("select exists (select from price_feed where id = ?)")
                .param(feed.id())
                .query(Boolean.class)
                .single();
    }

    void put(String tariff, FeedAddress address, FeedSettings settings, Instant now) {
        jdbc.sql("""
                insert into price_feed (tariff, address, settings, followed_since, next_attempt_at) values (?, ?, ?, ?, ?)
                on conflict (tariff) do update set id = default, address = excluded.address, settings = excluded.settings,
                    next_attempt_at = excluded.next_attempt_at, attempted_at = null, failures = 0, outcome = null""")
                .params(tariff, address.secret(), Json.write(settings), Timestamp.from(now), Timestamp.from(now))
                .update();
    }

    void remove(String tariff) {
        jdbc.sql("delete from price_feed where tariff = ?").param(tariff).update();
    }

    void makeDue(Feed feed, Instant now) {
        jdbc.sql("update price_feed set next_attempt_at = ? where id = ?")
                .params(Timestamp.from(now), feed.id())
                .update();
    }

    void succeeded(Feed feed, Instant now, Instant next, String outcome, Collection<String> seen) {
        jdbc.sql("""
                update price_feed set attempted_at = :now, succeeded_at = :now, next_attempt_at = :next, failures = 0,
                                      outcome = :outcome, seen = :seen::text[] where id = :id""")
                .param("now", Timestamp.from(now))
                .param("next", Timestamp.from(next))
                .param("outcome", outcome)
                .param("seen", seen.toArray(String[]::new))
                .param("id", feed.id())
                .update();
    }

    void failed(Feed feed, Instant now, Instant next, String outcome) {
        jdbc.sql(
                        "update price_feed set attempted_at = ?, next_attempt_at = ?, failures = failures + 1, outcome = ? where id = ?")
                .params(Timestamp.from(now), Timestamp.from(next), outcome, feed.id())
                .update();
    }

    private static Feed read(ResultSet row, int number) throws SQLException {
        return new Feed(
                row.getLong("id"),
                row.getString("tariff"),
                new FeedAddress(row.getString("address")),
                Json.read(row.getString("settings"), FeedSettings.class),
                row.getTimestamp("followed_since").toInstant(),
                row.getTimestamp("next_attempt_at").toInstant(),
                instant(row.getTimestamp("attempted_at")),
                instant(row.getTimestamp("succeeded_at")),
                row.getInt("failures"),
                row.getString("outcome"),
                Set.copyOf(Arrays.asList((String[]) row.getArray("seen").getArray())));
    }

    private static @Nullable Instant instant(@Nullable Timestamp time) {
        return time == null ? null : time.toInstant();
    }
}
