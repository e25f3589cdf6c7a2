package org.commonwatt.wam.history;

import java.time.Instant;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The intervals that start in [from, to). An end that is absent is open. */
public record Period(@Nullable Instant from, @Nullable Instant to) {
    /** Takes the parameters of {@link #bind}. */
    public static final String SQL = "interval_start >= :from::timestamptz and interval_start < :to::timestamptz";

    private static final Instant MAX_TIME = Instant.parse("9999-01-01T00:00:00Z");

    public Period {
        if (from != null && to != null && !to.isAfter(from)) {
            throw new BadInputException("to", "must be after from");
        }
    }

    public JdbcClient.StatementSpec bind(JdbcClient.StatementSpec statement) {
        return statement.param("from", text(from, "-infinity")).param("to", text(to, "infinity"));
    }

    /** No interval lies outside these years, and PostgreSQL cannot read all that do. */
    private static String text(@Nullable Instant end, String open) {
        return end == null
                ? open
                : end.isBefore(Instant.EPOCH) ? "-infinity" : end.isAfter(MAX_TIME) ? "infinity" : end.toString();
    }
}
