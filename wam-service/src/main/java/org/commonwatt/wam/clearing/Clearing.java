package org.commonwatt.wam.clearing;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.commonwatt.market.Interval;

/** An interval that has been called for, and the time by which it must have its outcome. */
public record Clearing(long id, Interval interval, Instant deadline) {
    static Clearing read(ResultSet row, int number) throws SQLException {
        return new Clearing(
                row.getLong("id"),
                new Interval(
                        row.getTimestamp("interval_start").toInstant(),
                        row.getTimestamp("interval_end").toInstant()),
                row.getTimestamp("deadline").toInstant());
    }
}
