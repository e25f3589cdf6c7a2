package org.commonwatt.audit.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.commonwatt.audit.internal.LoggedMarket.LoggedTariff;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.BillingInput;
import org.commonwatt.billing.internal.BillingRule;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.MeterClearing;
import org.commonwatt.billing.internal.PaybackRule;
import org.commonwatt.billing.internal.SettlementRecord;
import org.commonwatt.billing.internal.Trade;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Position;
import org.jspecify.annotations.Nullable;

/**
 * The body of a {@code settlement} record.
 *
 * @param tariffs each pair of prices that some member has, once
 * @param members for each of the market's communities
 */
record LoggedSettlement(
        LoggedInterval interval,
        int mechanismVersion,
        String currency,
        LoggedRule rule,
        LoggedMarket market,
        List<LoggedTariff> tariffs,
        List<LoggedBilledMembers> members,
        @Nullable Long clearing,
        @Nullable LoggedTrade live,
        @Nullable LoggedSolution solution) {

    record LoggedCharge(String name, String on, double perKwh, String recipient) {
        static LoggedCharge of(Charge charge) {
            return new LoggedCharge(charge.name(), charge.on().toString(), charge.perKwh(), charge.recipient());
        }

        Charge toDomain() {
            return new Charge(name, constant(Charge.Side.class, on), perKwh, recipient);
        }
    }

    record LoggedRule(
            String basis,
            String margin,
            String rent,
            List<LoggedCharge> charges,
            @Nullable LoggedTariff deviationPrices,
            @Nullable LoggedTariff fixedPrices,
            @Nullable LoggedVat vat) {
        static LoggedRule of(BillingRule rule) {
            return new LoggedRule(
                    rule.basis().toString(),
                    rule.payback().margin().toString(),
                    rule.payback().rent().toString(),
                    rule.charges().stream().map(LoggedCharge::of).toList(),
                    rule.deviationPrices() == null ? null : LoggedTariff.of(rule.deviationPrices()),
                    rule.fixedPrices() == null ? null : LoggedTariff.of(rule.fixedPrices()),
                    LoggedVat.of(rule.vat()));
        }

        BillingRule toDomain() {
            return new BillingRule(
                    constant(Basis.class, basis),
                    new PaybackRule(constant(PaybackRule.Use.class, margin), constant(PaybackRule.Use.class, rent)),
                    charges.stream().map(LoggedCharge::toDomain).toList(),
                    deviationPrices == null ? null : deviationPrices.toDomain(),
                    fixedPrices == null ? null : fixedPrices.toDomain(),
                    vat == null ? null : vat.toDomain());
        }
    }

    record LoggedPosition(
            String community, double basePrice, double sharingPrice, double netExportKw, double[] sharedKw) {}

    record LoggedTrade(double toleranceKw, LoggedPrices prices, List<LoggedPosition> communities, double[] flowsKw) {
        static LoggedTrade of(Trade trade) {
            List<LoggedPosition> communities = new ArrayList<>();
            for (Position one : trade.communities()) {
                communities.add(new LoggedPosition(
                        one.community(),
                        one.basePrice(),
                        one.sharingPrice(),
                        one.netExportKw(),
                        trade.sharedKw().get(communities.size())));
            }
            return new LoggedTrade(trade.toleranceKw(), LoggedPrices.of(trade.prices()), communities, trade.flowsKw());
        }

        Trade toDomain() {
            return new Trade(
                    toleranceKw,
                    prices.toDomain(),
                    communities.stream()
                            .map(one -> new Position(one.community, one.basePrice, one.sharingPrice, one.netExportKw))
                            .toList(),
                    flowsKw,
                    communities.stream().map(LoggedPosition::sharedKw).toList());
        }
    }

    record LoggedSolution(double toleranceKw, int rounds, LoggedPrices prices, double[] sharingPrices) {
        static LoggedSolution of(MeterClearing.Solution solution) {
            return new LoggedSolution(
                    solution.toleranceKw(),
                    solution.rounds(),
                    LoggedPrices.of(solution.prices()),
                    solution.sharingPrices());
        }

        MeterClearing.Solution toDomain() {
            return new MeterClearing.Solution(toleranceKw, rounds, prices.toDomain(), sharingPrices);
        }
    }

    static LoggedSettlement of(SettlementRecord record) {
        BillingInput input = record.input();
        Map<Tariff, Integer> tariffs = new LinkedHashMap<>();
        List<LoggedBilledMembers> members = new ArrayList<>();
        for (int i = 0; i < input.members().size(); i++) {
            members.add(LoggedBilledMembers.of(
                    input.members().get(i), record.sharedKwh().get(i), tariffs));
        }
        return new LoggedSettlement(
                LoggedInterval.of(input.interval()),
                MechanismVersion.CURRENT,
                record.currency(),
                LoggedRule.of(input.rule()),
                LoggedMarket.of(input.market()),
                tariffs.keySet().stream().map(LoggedTariff::of).toList(),
                members,
                record.clearing(),
                input.live() == null ? null : LoggedTrade.of(input.live()),
                record.solution() == null ? null : LoggedSolution.of(record.solution()));
    }

    /** Throws {@link IllegalArgumentException} if its parts do not fit together. */
    SettlementRecord toDomain() {
        if (mechanismVersion < MechanismVersion.FIRST || mechanismVersion > MechanismVersion.CURRENT) {
            throw new IllegalArgumentException(
                    "it is of mechanism version " + mechanismVersion + ", which needs a newer release to check");
        }
        List<Tariff> prices = tariffs.stream().map(LoggedTariff::toDomain).toList();
        BillingInput input = new BillingInput(
                interval.toDomain(),
                rule.toDomain(),
                market.toDomain(),
                members.stream().map(own -> own.members(prices)).toList(),
                live == null ? null : live.toDomain());
        return new SettlementRecord(
                input,
                clearing,
                currency,
                solution == null ? null : solution.toDomain(),
                members.stream().map(LoggedBilledMembers::exactSharedKwh).toList());
    }

    private static <E extends Enum<E>> E constant(Class<E> type, String word) {
        return Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
    }
}
