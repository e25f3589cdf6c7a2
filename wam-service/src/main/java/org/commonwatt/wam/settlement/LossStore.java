package org.commonwatt.wam.settlement;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.Optional;
import org.commonwatt.wam.history.Period;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** What {@link RecentSavings} asks before it reads any books. Its cost does not grow with the history. */
@Component
class LossStore {
    private final JdbcClient jdbc;

    LossStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** The start of the last billed interval that readings have reached. */
    Optional<Instant> lastMetered() {
        return jdbc.sql("""
                select interval_start from interval_in_force
                where interval_start < (select max(ends_at) from meter_run) order by interval_start desc limit 1""").query(Timestamp.class).optional().map(Timestamp::toInstant);
    }

    /** The id of a period's newest entry, or 0. Entries are only added, in the order of their ids. */
    long lastEntry(Period period) {
        return period.bind(jdbc.sql("select coalesce(max((select max(id) from booking where interval_id = i.id)), 0)"
                        + " from billed_interval i where " + Period.SQL))
                .query(Long.class)
                .single();
    }

    int members() {
        return jdbc.sql("select count(*) from prosumer").query(Integer.class).single();
    }
}
