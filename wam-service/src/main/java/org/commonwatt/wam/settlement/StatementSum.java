package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.billing.internal.Posting;
import org.commonwatt.meter.internal.MeterSeries;
import org.jspecify.annotations.Nullable;

/** Adds up a community's books, interval by interval, into a statement's figures. */
final class StatementSum {
    private final String community;
    private final Map<String, LineSum> lines;
    private final Map<Posting.Item, BigDecimal> operator = new EnumMap<>(Posting.Item.class);
    private final Map<MemberFigures.ChargeAccount, BigDecimal> charges =
            new TreeMap<>(Comparator.comparing(MemberFigures.ChargeAccount::name)
                    .thenComparing(MemberFigures.ChargeAccount::recipient));
    private @Nullable BigDecimal unallocatedKwh;
    private int unbalancedIntervals;
    private boolean awardsLackReadings;

    /** The order of {@code lines} is that of the statement. */
    StatementSum(String community, Map<String, LineSum> lines) {
        this.community = community;
        this.lines = lines;
    }

    /** {@code label} gives the line of a member in this interval. */
    void add(BilledInterval billed, Books books, Map<String, MeterSeries> readings, Function<String, String> label) {
        Basis basis = billed.rule().basis();
        books.membersOf(community).forEach((prosumer, member) -> {
            MeterSeries own = readings.getOrDefault(prosumer, MeterSeries.EMPTY);
            lines.computeIfAbsent(label.apply(prosumer), key -> new LineSum()).add(billed, member, own);
            member.charges()
                    .forEach((charge, amount) -> charges.merge(charge, MemberFigures.decimal(amount), BigDecimal::add));
            awardsLackReadings =
                    awardsLackReadings || (basis == Basis.AWARDED && own.metered(billed.interval()) == null);
        });
        books.others().stream()
                .filter(posting -> posting.account() == Posting.Account.COMMUNITY)
                .forEach(posting -> operator.merge(posting.item(), posting.amount(), BigDecimal::add));
        if (basis == Basis.ALLOCATED) {
            BigDecimal kwh =
                    Decimals.sum(books.membersOf(community).values().stream().map(MemberFigures::sharedKwh));
            unallocatedKwh = unallocatedKwh == null ? kwh : unallocatedKwh.add(kwh);
            unbalancedIntervals += kwh.signum() == 0 ? 0 : 1;
        }
    }

    List<StatementLine> lines() {
        return lines.entrySet().stream()
                .map(line -> line.getValue().line(line.getKey()))
                .toList();
    }

    StatementLine totals(String label) {
        LineSum totals = LineSum.totals();
        lines.values().forEach(totals::add);
        return totals.line(label);
    }

    List<Statement.ChargeTotal> charges() {
        return charges.entrySet().stream()
                .map(one -> new Statement.ChargeTotal(
                        one.getKey().name(), one.getKey().recipient(), one.getValue()))
                .toList();
    }

    Statement.OperatorAccount operator() {
        return new Statement.OperatorAccount(
                operator.getOrDefault(Posting.Item.WIDE_AREA, Decimals.ZERO),
                operator.getOrDefault(Posting.Item.SHARING, Decimals.ZERO),
                operator.getOrDefault(Posting.Item.PAYBACK, Decimals.ZERO),
                Decimals.sum(operator.values().stream()),
                operator.getOrDefault(Posting.Item.UNDELIVERED, Decimals.ZERO));
    }

    /** Absent if no interval is allocated. */
    @Nullable
    BigDecimal unallocatedKwh() {
        return unallocatedKwh;
    }

    /** Absent if no interval is allocated. */
    @Nullable
    Integer unbalancedIntervals() {
        return unallocatedKwh == null ? null : unbalancedIntervals;
    }

    /** Under {@code awarded} nobody settles without readings, so a missing one is always still awaited. */
    boolean awardsLackReadings() {
        return awardsLackReadings;
    }
}
