package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.market.Interval;
import org.commonwatt.meter.internal.MeterSeries;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.internal.PriceBook;
import org.commonwatt.wam.registry.internal.PriceBooks;
import org.commonwatt.wam.settlement.internal.MemberAccounts;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Adds up the ledger by household, from the same books as a statement. */
@Component
class MemberAccountStore implements MemberAccounts {
    private final JdbcClient jdbc;
    private final IntervalStore intervals;
    private final BooksStore books;
    private final ReadingStore readings;
    private final HouseholdStore households;
    private final StatementStore statements;
    private final OpenStore open;
    private final DueStore due;
    private final Registry registry;
    private final PriceBooks prices;

    MemberAccountStore(
            JdbcClient jdbc,
            IntervalStore intervals,
            BooksStore books,
            ReadingStore readings,
            HouseholdStore households,
            StatementStore statements,
            OpenStore open,
            DueStore due,
            Registry registry,
            PriceBooks prices) {
        this.jdbc = jdbc;
        this.intervals = intervals;
        this.books = books;
        this.readings = readings;
        this.households = households;
        this.statements = statements;
        this.open = open;
        this.due = due;
        this.registry = registry;
        this.prices = prices;
    }

    @Override
    public Map<Holder, Account> of(String community, Interval span, ZoneId zone) {
        Households holders = households.of(community, null);
        PriceBook book = prices.current();
        Map<Holder, AccountSum> sums = new HashMap<>();
        int members = registry.membersOf(community).size();
        for (List<BilledInterval> run : BooksStore.runs(intervals.within(period(span)), members)) {
            Map<Long, Books> held = books.held(run, community, null);
            // On the other bases the ledger itself holds all that a saving needs.
            Map<String, MeterSeries> series = run.stream()
                            .anyMatch(one -> one.rule().basis() == Basis.AWARDED)
                    ? readings.series(BooksStore.span(run), community, null).getOrDefault(community, Map.of())
                    : Map.of();
            for (BilledInterval billed : run) {
                LocalDate day = LocalDate.ofInstant(billed.interval().start(), zone);
                List<Charge> charges = book.charges(billed.interval());
                Vat vat = book.vat(billed.interval());
                requireNonNull(held.get(billed.id())).membersOf(community).forEach((prosumer, figures) -> {
                    Holder holder = new Holder(prosumer, holders.at(prosumer, billed.interval(), billed.clearing()));
                    AccountSum sum = sums.computeIfAbsent(holder, key -> new AccountSum());
                    sum.addMoney(figures, charges, VatRates.of(prosumer, figures, vat));
                    sum.addUse(billed, day, figures, series.getOrDefault(prosumer, MeterSeries.EMPTY));
                });
            }
        }
        return sums.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, one -> one.getValue().account()));
    }

    @Override
    public Booked booked(Interval span) {
        Period period = period(span);
        Coverage coverage = statements.coverage(period);
        return new Booked(
                coverage.currency(),
                coverage.unsettled(),
                open.summary(period, false).intervals(),
                open.summary(period, true).intervals(),
                due.any(period, false),
                statements.rehearsals(period));
    }

    @Override
    public long lastEntry(Interval span) {
        return period(span)
                .bind(jdbc.sql(
                        "select coalesce(max(b.id), 0) from billed_interval i join booking b on b.interval_id = i.id where "
                                + Period.SQL))
                .query(Long.class)
                .single();
    }

    @Override
    public List<YearMonth> billedMonths(String community, Instant before, ZoneId zone) {
        return jdbc
                .sql("""
                select interval_start from interval_in_force i where interval_start < :before
                and (exists (select from booking_part where interval_id = i.id and community = :community)
                     or has_postings and exists (select from posting where clearing_id = i.clearing_id and community = :community))
                order by 1""")
                .param("before", before.atOffset(ZoneOffset.UTC))
                .param("community", community)
                .query((row, n) ->
                        YearMonth.from(row.getTimestamp(1).toInstant().atZone(zone)))
                .list()
                .stream()
                .distinct()
                .toList();
    }

    @Override
    public List<Holder> enrolled(String community, Interval span) {
        return jdbc.sql("""
                select prosumer, household
                from (select distinct on (prosumer) * from membership where community = :community order by prosumer, id desc) m
                where joined_at < :end
                and (exists (select from prosumer p where p.id = m.prosumer and p.community = m.community)
                     or exists (select from former_member f
                                where f.prosumer = m.prosumer and f.community = m.community and left_at > :start))""")
                .param("community", community)
                .param("start", span.start().atOffset(ZoneOffset.UTC))
                .param("end", span.end().atOffset(ZoneOffset.UTC))
                .query((row, n) -> new Holder(row.getString(1), row.getInt(2)))
                .list();
    }

    private static Period period(Interval span) {
        return new Period(span.start(), span.end());
    }
}
