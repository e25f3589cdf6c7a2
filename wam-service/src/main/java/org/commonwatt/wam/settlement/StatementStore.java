package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wire.RefusedException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The queries that add up the ledger over a period, for statements and balances. */
@Component
class StatementStore {
    private final JdbcClient jdbc;

    StatementStore(DataSource database) {
        // Rows come in batches, so a year of a large community is never in memory at once.
        JdbcTemplate streaming = new JdbcTemplate(database);
        streaming.setFetchSize(2000);
        this.jdbc = JdbcClient.create(streaming);
    }

    /** Visits one member's booked intervals, oldest first. */
    void forEachInterval(String community, String prosumer, Period period, Consumer<MemberInterval> action) {
        period.bind(jdbc.sql(
                        "select * from member_settlement where community = :community and prosumer = :prosumer and "
                                + Period.SQL + " order by interval_start"))
                .param("community", community)
                .param("prosumer", prosumer)
                .query((RowCallbackHandler) row -> action.accept(MemberInterval.read(row)));
    }

    /** Visits the booked intervals of all of a community's members, in no particular order. */
    void forEachInterval(String community, Period period, Consumer<MemberInterval> action) {
        period.bind(jdbc.sql("select * from member_settlement where community = :community and " + Period.SQL))
                .param("community", community)
                .query((RowCallbackHandler) row -> action.accept(MemberInterval.read(row)));
    }

    Statement.OperatorAccount operatorAccount(String community, Period period) {
        return period.bind(jdbc.sql("""
                select coalesce(sum(amount) filter (where item = 'wide-area'), 0), coalesce(sum(amount) filter (where item = 'sharing'), 0),
                       coalesce(sum(amount) filter (where item = 'payback'), 0), coalesce(sum(amount), 0)
                from posting join clearing on id = clearing_id where community = :community and prosumer is null and
                """ + Period.SQL))
                .param("community", community)
                .query((row, n) -> new Statement.OperatorAccount(
                        row.getBigDecimal(1), row.getBigDecimal(2), row.getBigDecimal(3), row.getBigDecimal(4)))
                .single();
    }

    /** The sum of the postings to each kind of account, by the account's stored name. */
    Map<String, BigDecimal> sumsByAccount(Period period) {
        return period
                .bind(jdbc.sql("select account, sum(amount) from posting join clearing on id = clearing_id where "
                        + Period.SQL + " group by account"))
                .query((row, n) -> Map.entry(row.getString(1), row.getBigDecimal(2)))
                .list()
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** Refuses a period that was settled in more than one currency. */
    Coverage coverage(Period period) {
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
