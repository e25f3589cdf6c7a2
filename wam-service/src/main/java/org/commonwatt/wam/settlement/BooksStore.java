package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.commonwatt.billing.internal.Posting;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Transactional;

/** Reads what the ledger holds for intervals, from its entries in both forms. */
@Component
class BooksStore {
    /** Bounds the memory that one read takes. */
    private static final int MAX_MEMBER_INTERVALS = 50_000;
    /** Up to this many members, looking for their rosters is cheaper than reading all of the community's entries. */
    private static final int FEW_MEMBERS = 20;

    private static final String PARTS = "select booking_id, interval_id, p.community, " + BookingPart.SLICED + """
            from booking_part p left join roster r on r.id = p.roster_id,
                 lateral (select coalesce(array_position(prosumers, :only::text), 1) as lo,
                                 coalesce(array_position(prosumers, :only::text), cardinality(prosumers)) as hi offset 0) slice
            where interval_id = any(:intervals::bigint[])
            """;
    private static final Comparator<Posting> POSTING_ORDER = Comparator.comparing(
                    Posting::community, Comparator.nullsLast(Comparator.<String>naturalOrder()))
            .thenComparing(Posting::prosumer, Comparator.nullsLast(Comparator.<String>naturalOrder()))
            .thenComparing(posting -> posting.account().toString())
            .thenComparing(posting -> posting.item().toString())
            .thenComparing(Posting::amount);

    private final JdbcClient jdbc;

    BooksStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Splits intervals, which are in order of time, into runs whose books and readings fit in memory. */
    static List<List<BilledInterval>> runs(List<BilledInterval> intervals, int members) {
        int size = Math.max(1, MAX_MEMBER_INTERVALS / Math.max(members, 25));
        List<List<BilledInterval>> runs = new ArrayList<>();
        Instant last = Instant.MIN;
        for (BilledInterval one : intervals) {
            // A gap ends a run too, since the readings in it would be loaded for nothing.
            if (runs.isEmpty()
                    || runs.get(runs.size() - 1).size() == size
                    || one.interval().start().isAfter(last.plus(Duration.ofDays(1)))) {
                runs.add(new ArrayList<>());
            }
            runs.get(runs.size() - 1).add(one);
            last = one.interval().end();
        }
        return runs;
    }

    /** From the start of a run to its end. */
    static Interval span(List<BilledInterval> run) {
        return new Interval(
                run.get(0).interval().start(),
                run.get(run.size() - 1).interval().end());
    }

    /** The whole books of each interval, by its id. */
    Map<Long, Books> held(List<BilledInterval> intervals) {
        return held(intervals, null, null);
    }

    /**
     * The books of each interval, by its id.
     *
     * @param community absent for all
     * @param prosumers absent for all; otherwise the books hold these members, and perhaps others in part
     */
    Map<Long, Books> held(
            List<BilledInterval> intervals, @Nullable String community, @Nullable Collection<String> prosumers) {
        Map<Long, Books> held = new HashMap<>();
        intervals.forEach(one -> held.put(one.id(), new Books()));
        String[] wanted = prosumers == null ? null : prosumers.toArray(String[]::new);
        addPostings(intervals.stream().filter(BilledInterval::hasPostings).toList(), community, wanted, held);
        String condition = "";
        if (community != null) {
            condition = wanted == null || wanted.length > FEW_MEMBERS
                    ? "and p.community = :community"
                    : "and r.community = :community and r.prosumers && :wanted::text[]";
        }
        jdbc.sql(PARTS + condition + " order by booking_id")
                .param("intervals", SqlArrays.texts(intervals, BilledInterval::id))
                .param("only", wanted != null && wanted.length == 1 ? wanted[0] : null)
                .param("community", community)
                .param("wanted", wanted)
                .query(row -> {
                    BookingPart.read(row, requireNonNull(held.get(row.getLong("interval_id"))));
                });
        return held;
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
        Map<Long, List<Posting>> postings = new HashMap<>();
        jdbc.sql("select * from posting where clearing_id = ?").param(clearing).query(row -> {
            postings.computeIfAbsent(row.getLong("entry_id"), id -> new ArrayList<>())
                    .add(posting(row));
        });
        List<Long> interval = jdbc.sql("select id from billed_interval where clearing_id = ?")
                .param(clearing)
                .query((row, n) -> row.getLong(1))
                .list();
        Map<Long, Books> bookings = new HashMap<>();
        jdbc.sql(PARTS)
                .param("intervals", SqlArrays.texts(interval, id -> id))
                .param("only", null)
                .query(row -> {
                    BookingPart.read(row, bookings.computeIfAbsent(row.getLong("booking_id"), id -> new Books()));
                });
        return jdbc.sql("""
                select id, kind, booked_at from ledger_entry where clearing_id = ?
                union all select id, kind, booked_at from booking where interval_id = any(?::bigint[]) order by id""")
                .params(clearing, SqlArrays.texts(interval, id -> id))
                .query((row, n) -> {
                    long id = row.getLong("id");
                    LedgerEntry.Kind kind =
                            LedgerEntry.Kind.valueOf(row.getString("kind").toUpperCase(Locale.ROOT));
                    Books books = bookings.get(id);
                    List<Posting> own = books == null
                            ? requireNonNull(postings.get(id))
                            : books.postings(kind == LedgerEntry.Kind.MARKET);
                    return new LedgerEntry(
                            id,
                            kind,
                            row.getTimestamp("booked_at").toInstant(),
                            own.stream().sorted(POSTING_ORDER).toList());
                })
                .list();
    }

    /** In these intervals every member had the tariff of the clearing's outcome. */
    private void addPostings(
            List<BilledInterval> intervals,
            @Nullable String community,
            String @Nullable [] wanted,
            Map<Long, Books> held) {
        if (intervals.isEmpty()) {
            return;
        }
        jdbc.sql("""
                select i.id, p.*, buy_price, sell_price
                from billed_interval i join outcome o using (clearing_id) join posting p using (clearing_id)
                where i.id = any(:intervals::bigint[])
                """ + (community == null ? "" : " and community = :community")
                        + (wanted == null ? "" : " and prosumer = any(:wanted::text[])"))
                .param("intervals", SqlArrays.texts(intervals, BilledInterval::id))
                .param("community", community)
                .param("wanted", wanted)
                .query(row -> {
                    Books books = requireNonNull(held.get(row.getLong("id")));
                    Posting posting = posting(row);
                    if (posting.prosumer() == null) {
                        books.add(posting);
                        return;
                    }
                    MemberFigures member = books.member(requireNonNull(posting.community()), posting.prosumer());
                    member.add(posting);
                    if (row.getObject("buy_price") != null) {
                        member.setTariff(new Tariff(row.getDouble("buy_price"), row.getDouble("sell_price")));
                    }
                });
    }

    private static Posting posting(ResultSet row) throws SQLException {
        return new Posting(
                BookingPart.account(row.getString("account")),
                BookingPart.item(row.getString("item")),
                row.getString("community"),
                row.getString("prosumer"),
                row.getBigDecimal("energy_kwh"),
                row.getBigDecimal("amount"));
    }
}
