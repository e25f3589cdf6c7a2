package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.settlement.LedgerEntry.Kind;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Transactional;

/** Reads and writes the ledger. Writes run in the caller's transaction. The database refuses an entry that does not sum to zero. */
@Component
class LedgerStore {
    private static final long LOCK = 0x436f6d6d_00000003L;

    private final JdbcClient jdbc;
    private final Clock clock;

    record Clearing(long id, Interval interval) {}

    LedgerStore(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Keeps out every other writer of the ledger or of readings until this transaction ends. Clearing goes on. */
    void lock() {
        jdbc.sql("select pg_advisory_xact_lock(?)").param(LOCK).query().listOfRows();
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
                select c.id, interval_start, interval_end from outcome o join clearing c on c.id = o.clearing_id
                where o.clearing_id > ? and o.clearing_id <= ? and status = 'cleared'
                and not exists (select from settlement s where s.clearing_id = o.clearing_id) order by o.clearing_id""")
                .params(after, last)
                .query((row, n) -> new Clearing(
                        row.getLong(1),
                        new Interval(
                                row.getTimestamp(2).toInstant(),
                                row.getTimestamp(3).toInstant())))
                .list();
    }

    /** Marks a clearing as booked. Returns false if it already was. */
    boolean markSettled(long clearing, String currency) {
        return jdbc.sql("insert into settlement (clearing_id, currency) values (?, ?) on conflict do nothing")
                        .params(clearing, currency)
                        .update()
                == 1;
    }

    void book(long clearing, Kind kind, List<Posting> postings) {
        jdbc.sql("""
                with entry as (insert into ledger_entry (clearing_id, kind, booked_at) values (?, ?, ?) returning id, clearing_id)
                insert into posting (entry_id, clearing_id, account, item, community, prosumer, energy_kwh, amount)
                select entry.id, entry.clearing_id, p.*
                from entry, unnest(?::text[], ?::text[], ?::text[], ?::text[], ?::numeric[], ?::numeric[]) p""")
                .params(
                        clearing,
                        kind.toString(),
                        clock.instant().atOffset(ZoneOffset.UTC),
                        SqlArrays.texts(postings, Posting::account),
                        SqlArrays.texts(postings, Posting::item),
                        SqlArrays.texts(postings, Posting::community),
                        SqlArrays.texts(postings, Posting::prosumer),
                        SqlArrays.texts(postings, Posting::energyKwh),
                        SqlArrays.texts(postings, Posting::amount))
                .update();
    }

    /** Books the meter readings that are already stored for a clearing's interval. */
    void reconcileClearing(long clearing) {
        reconcile("clearing_id = ?", clearing);
    }

    /** Books these members' readings for the intervals that start in [from, to]. Returns the number of new entries. */
    int reconcileMembers(String community, List<String> prosumers, Instant from, Instant to) {
        return reconcile(
                "community = ? and prosumer = any(?) and interval_start between ? and ?",
                community,
                prosumers.toArray(String[]::new),
                from.atOffset(ZoneOffset.UTC),
                to.atOffset(ZoneOffset.UTC));
    }

    /**
     * Books the difference wherever readings and ledger disagree, among the rows of {@code member_settlement} that meet
     * a condition. Doing so again books nothing.
     *
     * @return how many entries that made
     */
    private int reconcile(String condition, Object... values) {
        Map<Long, Map<Kind, List<Posting>>> due = new TreeMap<>();
        jdbc.sql("select * from member_settlement where " + condition + " order by clearing_id, community, prosumer")
                .params(values)
                .query((RowCallbackHandler) row -> {
                    MemberInterval member = MemberInterval.read(row);
                    member.adjustment()
                            .ifPresent(posting -> due.computeIfAbsent(
                                            member.clearing(), clearing -> new EnumMap<>(Kind.class))
                                    .computeIfAbsent(
                                            member.utilityPostings() == 0 ? Kind.METER : Kind.CORRECTION,
                                            kind -> new ArrayList<>())
                                    .add(posting));
                });
        due.forEach((clearing, entries) -> entries.forEach((kind, postings) -> {
            BigDecimal kwh = Decimals.sum(postings.stream().map(Posting::energyKwh));
            postings.add(new Posting(
                    Posting.Account.UTILITY,
                    Posting.Item.UTILITY,
                    null,
                    null,
                    kwh.negate(),
                    Posting.total(postings).negate()));
            book(clearing, kind, postings);
        }));
        return due.values().stream().mapToInt(Map::size).sum();
    }

    /** One clearing's entries, oldest first. Refuses an unknown clearing. */
    @Transactional(readOnly = true, isolation = Isolation.REPEATABLE_READ)
    List<LedgerEntry> entries(long clearing) {
        if (!jdbc.sql("select exists (select from clearing where id = ?)")
                .param(clearing)
                .query(Boolean.class)
                .single()) {
            throw RefusedException.notFound("clearing " + clearing);
        }
        Map<Long, List<Posting>> postings = jdbc
                .sql("select * from posting where clearing_id = ? order by community, prosumer, account, item, amount")
                .param(clearing)
                .query((row, n) -> Map.entry(
                        row.getLong("entry_id"),
                        new Posting(
                                enumValue(row, "account", Posting.Account.class),
                                enumValue(row, "item", Posting.Item.class),
                                row.getString("community"),
                                row.getString("prosumer"),
                                row.getBigDecimal("energy_kwh"),
                                row.getBigDecimal("amount"))))
                .list()
                .stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
        return jdbc.sql("select * from ledger_entry where clearing_id = ? order by id")
                .param(clearing)
                .query((row, n) -> new LedgerEntry(
                        row.getLong("id"),
                        enumValue(row, "kind", Kind.class),
                        row.getTimestamp("booked_at").toInstant(),
                        requireNonNull(postings.get(row.getLong("id")))))
                .list();
    }

    /** Whether this prosumer was a member in any booked clearing. It may have left since. */
    boolean wasMember(String community, String prosumer) {
        // PostgreSQL refuses text with a NUL character, and no id has one.
        return prosumer.indexOf(0) < 0
                && jdbc.sql("select exists (select from posting where community = ? and prosumer = ?)")
                        .params(community, prosumer)
                        .query(Boolean.class)
                        .single();
    }

    /** The rule for a clearing: the last that was set before it was opened. */
    PaybackRule ruleFor(long clearing) {
        return jdbc.sql("select margin, rent from payback_rule where from_clearing <= ? order by id desc limit 1")
                .param(clearing)
                .query((row, n) -> new PaybackRule(
                        PaybackRule.Use.valueOf(row.getString(1)), PaybackRule.Use.valueOf(row.getString(2))))
                .optional()
                .orElse(PaybackRule.INITIAL);
    }

    /** Sets the rule for every clearing that is opened from now on. */
    void saveRule(PaybackRule rule) {
        jdbc.sql(
                        "insert into payback_rule (from_clearing, margin, rent) select coalesce(max(id), 0) + 1, ?, ? from clearing")
                .params(rule.margin().name(), rule.rent().name())
                .update();
    }

    private static <T> T enumValue(ResultSet row, String column, Class<T> type) throws SQLException {
        return Json.mapper().convertValue(row.getString(column), type);
    }
}
