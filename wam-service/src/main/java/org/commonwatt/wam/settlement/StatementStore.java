package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.billing.internal.Posting;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The queries that add up the whole ledger over a period. */
@Component
class StatementStore {
    private static final String PARTS = """
            from billed_interval i join booking_part p on p.interval_id = i.id
            """;
    private static final String POSTINGS =
            PARTS + ", unnest(accounts, recipients, amounts) posted (account, recipient, amount)";

    private final JdbcClient jdbc;

    StatementStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** The sum of the postings to each kind of account that has any. */
    Map<Posting.Account, BigDecimal> sumsByAccount(Period period) {
        Map<Posting.Account, BigDecimal> sums = new EnumMap<>(Posting.Account.class);
        period.bind(jdbc.sql("select account, sum(amount) from posting join clearing on id = clearing_id where "
                        + Period.SQL + " group by account"
                        + " union all select account, sum(amount) " + POSTINGS + " where " + Period.SQL
                        + " group by account"
                        + " union all select 'member', coalesce(sum(member_total), 0) * 0.000001 " + PARTS + " where "
                        + Period.SQL))
                .query(row -> {
                    sums.merge(BookingPart.account(row.getString(1)), row.getBigDecimal(2), BigDecimal::add);
                });
        return sums;
    }

    List<Balances.RecipientBalance> recipients(Period period) {
        return period.bind(jdbc.sql("select recipient, sum(amount) " + POSTINGS + " where account = 'recipient' and "
                        + Period.SQL + " group by recipient order by recipient"))
                .query((row, n) -> new Balances.RecipientBalance(row.getString(1), row.getBigDecimal(2)))
                .list();
    }

    /** See {@link Statement#lastInterval}. */
    @Nullable
    Instant lastInterval(String community, @Nullable String prosumer) {
        return jdbc.sql("""
                select coalesce(
                    (select max(interval_start) from roster r join booking_part p on p.roster_id = r.id
                     join interval_in_force i on i.id = p.interval_id
                     where r.community = :community and (:prosumer::text is null or :prosumer = any(prosumers))),
                    (select max(interval_start) from open_interval))""")
                .param("community", community)
                .param("prosumer", prosumer)
                .query(Timestamp.class)
                .optional()
                .map(Timestamp::toInstant)
                .orElse(null);
    }

    /** Refuses a period that was settled in more than one currency. */
    Coverage coverage(Period period) {
        List<String> currencies = period.bind(
                        jdbc.sql("select distinct currency from interval_in_force where " + Period.SQL + " order by 1"))
                .query((row, n) -> row.getString(1))
                .list();
        if (currencies.size() > 1) {
            throw new RefusedException(
                    409,
                    "mixed-currencies",
                    "This period was settled in both " + currencies.get(0) + " and "
                            + currencies.get(currencies.size() - 1) + ". Ask for a shorter one.");
        }
        return period.bind(jdbc.sql("""
                select count(currency), count(*) filter (where status = 'cleared' and currency is null),
                       count(*) filter (where status <> 'cleared' and not exists (
                           select from interval_in_force i where i.interval_start > c.interval_start - interval '1 hour'
                           and i.interval_start < c.interval_end and i.interval_end > c.interval_start))
                from clearing_in_force c join outcome o on o.clearing_id = c.id left join settlement s on s.clearing_id = c.id
                where
                """ + Period.SQL))
                .query((row, n) -> new Coverage(
                        currencies.isEmpty() ? null : currencies.get(0), row.getInt(1), row.getInt(2), row.getInt(3)))
                .single();
    }

    int voidClearings(Period period) {
        return period.bind(
                        jdbc.sql("select count(*) from voiding join clearing on id = clearing_id where " + Period.SQL))
                .query(Integer.class)
                .single();
    }

    int rehearsals(Period period) {
        return period.bind(jdbc.sql(
                        "select count(*) from clearing_in_force join settlement on id = clearing_id where rehearsal and "
                                + Period.SQL))
                .query(Integer.class)
                .single();
    }
}
