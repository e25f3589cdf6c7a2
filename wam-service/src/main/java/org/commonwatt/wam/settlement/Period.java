package org.commonwatt.wam.settlement;

import java.time.Instant;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The intervals that start in [from, to). An end that is absent is open. */
record Period(@Nullable Instant from, @Nullable Instant to) {
    /** Takes the parameters of {@link #bind}. */
    static final String SQL = "interval_start >= :from::timestamptz and interval_start < :to::timestamptz";

    Period {
        if (from != null && to != null && !to.isAfter(from)) {
            throw new BadInputException("to", "must be after from");
        }
    }

    JdbcClient.StatementSpec bind(JdbcClient.StatementSpec statement) {
        return statement
                .param("from", from == null ? "-infinity" : from.toString())
                .param("to", to == null ? "infinity" : to.toString());
    }
}
