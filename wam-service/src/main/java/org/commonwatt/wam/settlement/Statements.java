package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.billing.internal.Posting;
import org.commonwatt.market.BadInputException;
import org.commonwatt.meter.internal.MeterSeries;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Transactional;

/** Adds up the ledger. Each statement is read from one snapshot, so its parts agree. */
@Service
@Transactional(readOnly = true, isolation = Isolation.REPEATABLE_READ)
class Statements {
    /** Every market has these. The others are listed once they have a posting. */
    private static final Set<Posting.Account> USUAL_ACCOUNTS =
            EnumSet.range(Posting.Account.MEMBER, Posting.Account.ROUNDING);

    private final HouseholdStore households;
    private final StatementStore store;
    private final LedgerStore ledger;
    private final BooksStore books;
    private final IntervalStore intervals;
    private final ReadingStore readings;
    private final OpenStore open;
    private final DueStore due;
    private final SettlementRules rules;
    private final Registry registry;

    /** What is not booked yet in a period. */
    private record Backlog(Coverage coverage, int waiting, int unbilled, List<OpenStretch> reasons, boolean due) {
        boolean any() {
            return coverage.unsettled() > 0 || waiting > 0 || unbilled > 0 || due;
        }
    }

    Statements(
            StatementStore store,
            LedgerStore ledger,
            BooksStore books,
            IntervalStore intervals,
            ReadingStore readings,
            OpenStore open,
            DueStore due,
            SettlementRules rules,
            Registry registry,
            HouseholdStore households) {
        this.households = households;
        this.store = store;
        this.ledger = ledger;
        this.books = books;
        this.intervals = intervals;
        this.readings = readings;
        this.open = open;
        this.due = due;
        this.rules = rules;
        this.registry = registry;
    }

    /** {@code label} formats an interval's start, in the market's time zone. Equal labels share a line. */
    Statement ofMember(
            Caller caller,
            String community,
            String prosumer,
            Period period,
            DateTimeFormatter label,
            @Nullable Integer household) {
        if (registry.membersOf(community).stream()
                        .noneMatch(member -> member.id().equals(prosumer))
                && !ledger.wasMember(community, prosumer)) {
            throw RefusedException.notFound("member '" + prosumer + "' in community '" + community + "'");
        }
        Households holders = households.of(community, List.of(prosumer));
        int wanted = household == null ? holders.last(prosumer) : household;
        if (caller.prosumers() != null && wanted != holders.last(prosumer)) {
            throw RefusedException.forbidden("This key is not for another household's statement.");
        }
        if (!holders.of(prosumer).contains(wanted)) {
            throw new BadInputException("household", "must be among " + holders.of(prosumer) + ", not " + wanted);
        }
        DateTimeFormatter local = label.withZone(registry.rules().profile().zone());
        StatementSum sum = new StatementSum(community, new LinkedHashMap<>());
        addUp(
                community,
                List.of(prosumer),
                intervals.within(period).stream()
                        .filter(billed -> holders.at(prosumer, billed.interval(), billed.clearing()) == wanted)
                        .toList(),
                sum,
                billed -> id -> local.format(billed.interval().start()));
        // The last interval that is billed under a reused id may be another household's.
        return statement(
                caller, community, prosumer, period, sum, holders.of(prosumer).size() == 1);
    }

    Statement ofCommunity(Caller caller, String community, Period period) {
        StatementSum sum = new StatementSum(community, new TreeMap<>());
        Households holders = households.of(community, null);
        addUp(community, null, intervals.within(period), sum, billed -> id -> holders.label(id, billed));
        Statement statement = statement(caller, community, null, period, sum, true);
        if (statement.lines().isEmpty() && !registry.hasCommunity(community)) {
            throw RefusedException.notFound("community '" + community + "'");
        }
        return statement;
    }

    Balances balances(Caller caller, Period period) {
        Backlog backlog = backlog(caller, period);
        Map<Posting.Account, BigDecimal> sums = store.sumsByAccount(period);
        return new Balances(
                Objects.requireNonNullElse(
                        backlog.coverage().currency(),
                        registry.rules().profile().currency()),
                backlog.coverage().settled(),
                backlog.coverage().unsettled(),
                Stream.of(Posting.Account.values())
                        .filter(account -> USUAL_ACCOUNTS.contains(account) || sums.containsKey(account))
                        .map(account -> new Balances.Balance(account, sums.getOrDefault(account, Decimals.ZERO)))
                        .toList(),
                Decimals.sum(sums.values().stream()),
                sums.containsKey(Posting.Account.RECIPIENT) ? store.recipients(period) : List.of(),
                backlog.any(),
                backlog.waiting(),
                backlog.unbilled(),
                backlog.reasons());
    }

    private void addUp(
            String community,
            @Nullable List<String> prosumers,
            List<BilledInterval> covered,
            StatementSum sum,
            Function<BilledInterval, Function<String, String>> labels) {
        int members = prosumers == null ? registry.membersOf(community).size() : prosumers.size();
        for (List<BilledInterval> run : BooksStore.runs(covered, members)) {
            Map<Long, Books> held = books.held(run, community, prosumers);
            Map<String, MeterSeries> series =
                    readings.series(BooksStore.span(run), community, prosumers).getOrDefault(community, Map.of());
            run.forEach(billed -> sum.add(billed, requireNonNull(held.get(billed.id())), series, labels.apply(billed)));
        }
    }

    private Statement statement(
            Caller caller,
            String community,
            @Nullable String prosumer,
            Period period,
            StatementSum sum,
            boolean namesLastInterval) {
        Profile profile = registry.rules().profile();
        Backlog backlog = backlog(caller, period);
        List<StatementLine> lines = sum.lines();
        StatementLine totals = sum.totals(Objects.requireNonNullElse(prosumer, community));
        boolean whole = prosumer == null;
        int losing = (int) lines.stream()
                .filter(line -> line.saving() != null && line.saving().signum() < 0)
                .count();
        return new Statement(
                community,
                prosumer,
                period.from(),
                period.to(),
                Objects.requireNonNullElse(backlog.coverage().currency(), profile.currency()),
                profile.zone(),
                totals.missingReadings() == 0 && !backlog.any(),
                backlog.coverage().unsettled(),
                backlog.coverage().uncleared(),
                store.voidClearings(period),
                store.rehearsals(period),
                totals,
                lines,
                whole ? sum.operator() : null,
                rules.basisOf(period),
                backlog.any() || sum.awardsLackReadings(),
                backlog.waiting(),
                backlog.unbilled(),
                backlog.reasons(),
                whole ? losing : null,
                whole ? sum.unallocatedKwh() : null,
                whole ? sum.unbalancedIntervals() : null,
                sum.charges(),
                lines.isEmpty() && namesLastInterval ? store.lastInterval(community, prosumer) : null);
    }

    private Backlog backlog(Caller caller, Period period) {
        OpenStore.Summary unbilled = open.summary(period, true);
        return new Backlog(
                store.coverage(period),
                open.summary(period, false).intervals(),
                unbilled.intervals(),
                unbilled.first().stream()
                        .map(stretch -> caller.role() == Role.MARKET_OPERATOR ? stretch : stretch.anonymous())
                        .toList(),
                due.any(period, false));
    }
}
