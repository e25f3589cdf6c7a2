package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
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
    private final StatementStore store;
    private final LedgerStore ledger;
    private final Registry registry;

    Statements(StatementStore store, LedgerStore ledger, Registry registry) {
        this.store = store;
        this.ledger = ledger;
        this.registry = registry;
    }

    /** {@code label} formats an interval's start, in the market's time zone. Equal labels share a line. */
    Statement ofMember(String community, String prosumer, Period period, DateTimeFormatter label) {
        DateTimeFormatter local = label.withZone(registry.rules().profile().zone());
        Map<String, StatementLine> lines = new LinkedHashMap<>();
        store.forEachInterval(community, prosumer, period, one -> add(lines, local.format(one.start()), one));
        if (lines.isEmpty()
                && registry.membersOf(community).stream()
                        .noneMatch(member -> member.id().equals(prosumer))
                && !ledger.wasMember(community, prosumer)) {
            throw RefusedException.notFound("member '" + prosumer + "' in community '" + community + "'");
        }
        return statement(community, prosumer, period, List.copyOf(lines.values()), null);
    }

    Statement ofCommunity(String community, Period period) {
        Map<String, StatementLine> lines = new TreeMap<>();
        store.forEachInterval(community, period, one -> add(lines, one.prosumer(), one));
        if (lines.isEmpty() && !registry.hasCommunity(community)) {
            throw RefusedException.notFound("community '" + community + "'");
        }
        return statement(
                community, null, period, List.copyOf(lines.values()), store.operatorAccount(community, period));
    }

    Balances balances(Period period) {
        Coverage coverage = store.coverage(period);
        Map<String, BigDecimal> sums = store.sumsByAccount(period);
        return new Balances(
                Objects.requireNonNullElse(
                        coverage.currency(), registry.rules().profile().currency()),
                coverage.settled(),
                coverage.unsettled(),
                Stream.of(Posting.Account.values())
                        .map(account ->
                                new Balances.Balance(account, sums.getOrDefault(account.toString(), Decimals.ZERO)))
                        .toList(),
                Decimals.sum(sums.values().stream()));
    }

    private static void add(Map<String, StatementLine> lines, String label, MemberInterval interval) {
        lines.merge(label, StatementLine.of(label, interval), StatementLine::plus);
    }

    private Statement statement(
            String community,
            @Nullable String prosumer,
            Period period,
            List<StatementLine> lines,
            Statement.@Nullable OperatorAccount operator) {
        Profile profile = registry.rules().profile();
        Coverage coverage = store.coverage(period);
        StatementLine totals = lines.stream()
                .reduce(StatementLine.empty(Objects.requireNonNullElse(prosumer, community)), StatementLine::plus);
        return new Statement(
                community,
                prosumer,
                period.from(),
                period.to(),
                Objects.requireNonNullElse(coverage.currency(), profile.currency()),
                profile.zone(),
                totals.missingReadings() == 0 && coverage.unsettled() == 0,
                coverage.unsettled(),
                coverage.uncleared(),
                totals,
                lines,
                operator);
    }
}
