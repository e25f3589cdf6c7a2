package org.commonwatt.wam.settlement;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.history.Period;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Which intervals the ledger covers, and how. Writes run in the caller's transaction, under the ledger's lock. */
@Component
class IntervalStore {
    private static final String SELECT = """
            select i.*, (select max(record_seq) from meter_settlement where interval_id = i.id) as record_seq
            from interval_in_force i where
            """;

    private final JdbcClient jdbc;

    record Clearing(long id, Interval interval) {}

    /** The newest settlements on readings in a period. */
    record Settled(int intervals, int incomplete, int entries) {}

    IntervalStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** The intervals that can overlap a span, since none is longer than an hour. */
    static Period around(Interval span) {
        return new Period(span.start().minus(Duration.ofHours(1)), span.end());
    }

    static Interval interval(ResultSet row) throws SQLException {
        return new Interval(
                row.getTimestamp("interval_start").toInstant(),
                row.getTimestamp("interval_end").toInstant());
    }

    /** The id of the newest clearing that has an outcome, or 0. Outcomes are written in the order of the ids. */
    long lastFinishedClearing() {
        return jdbc.sql("select coalesce(max(clearing_id), 0) from outcome")
                .query(Long.class)
                .single();
    }

    /** The clearings with ids in (after, last] that cleared and are not booked, oldest first. */
    List<Clearing> unsettled(long after, long last) {
        return jdbc.sql("""
                select c.id, interval_start, interval_end from outcome o join clearing_in_force c on c.id = o.clearing_id
                where o.clearing_id > ? and o.clearing_id <= ? and status = 'cleared'
                and not exists (select from settlement s where s.clearing_id = o.clearing_id) order by o.clearing_id""")
                .params(after, last)
                .query((row, n) -> new Clearing(row.getLong(1), interval(row)))
                .list();
    }

    /** The clearings that are running or have cleared, booked or not. */
    List<Clearing> live(Period period) {
        return period.bind(jdbc.sql("""
                select c.id, interval_start, interval_end from clearing_in_force c left join outcome o on o.clearing_id = c.id
                where coalesce(status, 'cleared') = 'cleared' and
                """ + Period.SQL))
                .query((row, n) -> new Clearing(row.getLong(1), interval(row)))
                .list();
    }

    /** Marks a clearing as booked. */
    void markSettled(long clearing, String currency) {
        jdbc.sql("insert into settlement (clearing_id, currency) values (?, ?)")
                .params(clearing, currency)
                .update();
    }

    BilledInterval add(Interval interval, @Nullable Long clearing, String currency, BasisRule rule) {
        long id = jdbc.sql("insert into billed_interval (" + RuleStore.COLUMNS
                        + ", interval_start, interval_end, currency, clearing_id)"
                        + " values (?, ?, ?, ?, ?, ?, ?, ?, ?) returning id")
                .params(RuleStore.values(rule))
                .params(
                        interval.start().atOffset(ZoneOffset.UTC),
                        interval.end().atOffset(ZoneOffset.UTC),
                        currency)
                .param(clearing)
                .query(Long.class)
                .single();
        return new BilledInterval(id, interval, clearing, currency, rule, false, null);
    }

    void withdraw(BilledInterval interval) {
        jdbc.sql("insert into withdrawal (interval_id) values (?)")
                .param(interval.id())
                .update();
    }

    void addSettlement(BilledInterval interval, long recordSeq, int missingReadings) {
        jdbc.sql("insert into meter_settlement (interval_id, record_seq, missing_readings) values (?, ?, ?)")
                .params(interval.id(), recordSeq, missingReadings)
                .update();
    }

    /** Oldest first. */
    List<BilledInterval> within(Period period) {
        return period.bind(jdbc.sql(SELECT + Period.SQL + " order by interval_start"))
                .query((row, n) -> new BilledInterval(
                        row.getLong("id"),
                        interval(row),
                        row.getObject("clearing_id", Long.class),
                        row.getString("currency"),
                        RuleStore.read(row, null),
                        row.getBoolean("has_postings"),
                        row.getObject("record_seq", Long.class)))
                .list();
    }

    List<Basis> bases(Period period) {
        return period.bind(jdbc.sql("select distinct basis from interval_in_force where " + Period.SQL))
                .query((row, n) -> Basis.valueOf(row.getString(1)))
                .list();
    }

    /** How many intervals from a rule's start on are billed with another basis or other prices. */
    int billedOtherwise(BasisRule rule) {
        return (int) within(new Period(rule.start(), null)).stream()
                .filter(billed -> !billed.rule().billsLike(rule))
                .count();
    }

    /** The end of the last interval that is billed, has cleared or is clearing; the epoch if there is none. */
    Instant endOfLast() {
        return jdbc.sql("""
                select greatest('epoch', (select max(interval_end) from interval_in_force),
                                (select max(interval_end) from clearing_in_force c left join outcome o on o.clearing_id = c.id
                                 where coalesce(status, 'cleared') = 'cleared'))""").query((row, n) -> row.getTimestamp(1).toInstant()).single();
    }

    Settled settled(Period period) {
        return period.bind(jdbc.sql("""
                select count(*), count(*) filter (where missing_readings > 0),
                       coalesce(sum((select count(*) from booking where interval_id = i.id and kind <> 'market')), 0)
                from interval_in_force i,
                     lateral (select missing_readings from meter_settlement where interval_id = i.id
                              order by record_seq desc limit 1) newest
                where
                """ + Period.SQL))
                .query((row, n) -> new Settled(row.getInt(1), row.getInt(2), row.getInt(3)))
                .single();
    }
}
