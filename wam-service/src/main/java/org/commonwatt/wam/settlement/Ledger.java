package org.commonwatt.wam.settlement;

import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Writes the ledger, inside its caller's transaction. The database refuses an entry that does not sum to zero. */
@Component
class Ledger {
    private static final long LOCK = 0x436f6d6d_00000003L;

    private final JdbcClient jdbc;
    private final Clock clock;

    enum Kind {
        MARKET,
        METER,
        CORRECTION;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    Ledger(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Keeps out every other writer of the ledger or of readings until this transaction ends. Clearing goes on. */
    void lock() {
        jdbc.sql("select pg_advisory_xact_lock(?)").param(LOCK).query().listOfRows();
    }

    void book(long clearing, Kind kind, List<Posting> postings) {
        jdbc.sql("""
                with entry as (insert into ledger_entry (clearing_id, kind, booked_at) values (?, ?, ?) returning id, clearing_id)
                insert into posting select entry.*, p.*
                from entry, unnest(?::text[], ?::text[], ?::text[], ?::text[], ?::numeric[], ?::numeric[]) p""")
                .params(
                        clearing,
                        kind.toString(),
                        clock.instant().atOffset(ZoneOffset.UTC),
                        Sql.texts(postings, Posting::account),
                        Sql.texts(postings, Posting::item),
                        Sql.texts(postings, Posting::community),
                        Sql.texts(postings, Posting::prosumer),
                        Sql.texts(postings, Posting::energyKwh),
                        Sql.texts(postings, Posting::amount))
                .update();
    }

    /**
     * Books the difference wherever readings and ledger disagree, among the rows of {@code member_settlement} that meet
     * a condition. Doing so again books nothing.
     *
     * @return how many entries that made
     */
    int reconcile(String condition, Object... values) {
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
            BigDecimal kwh = Exact.sum(postings.stream().map(Posting::energyKwh));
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
}
