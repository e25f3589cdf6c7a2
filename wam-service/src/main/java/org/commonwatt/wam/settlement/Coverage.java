package org.commonwatt.wam.settlement;

import java.util.Objects;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/** How far the ledger covers a period's clearings. {@code currency} is absent if it covers none. */
record Coverage(@Nullable String currency, int settled, int unsettled, int uncleared) {
    static Coverage of(JdbcClient jdbc, Period period) {
        return period.bind(jdbc.sql("""
                select min(currency), max(currency), count(currency), count(*) filter (where status = 'cleared' and currency is null),
                       count(*) filter (where status <> 'cleared')
                from clearing c join outcome o on o.clearing_id = c.id left join settlement s on s.clearing_id = c.id
                where
                """ + Period.SQL))
                .query((row, n) -> {
                    if (!Objects.equals(row.getString(1), row.getString(2))) {
                        throw new RefusedException(
                                409,
                                "mixed-currencies",
                                "This period was settled in both " + row.getString(1) + " and " + row.getString(2)
                                        + ". Ask for a shorter one.");
                    }
                    return new Coverage(row.getString(1), row.getInt(3), row.getInt(4), row.getInt(5));
                })
                .single();
    }
}
