package org.commonwatt.wam.settlement;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.commonwatt.billing.internal.BilledMember;
import org.commonwatt.billing.internal.BillingInput;
import org.commonwatt.billing.internal.BillingRule;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.registry.internal.PriceBook;
import org.jspecify.annotations.Nullable;

/**
 * The retail prices in one interval's bill.
 *
 * @param tariffs by prosumer; one that is absent has no retailer
 */
record BillPrices(
        @Nullable Tariff utility,
        Map<String, Tariff> tariffs,
        List<Charge> charges,
        @Nullable Vat vat) {

    static BillPrices of(BillingInput input) {
        return new BillPrices(
                input.market().utility(),
                tariffs(input, BilledMember::tariff),
                input.rule().charges(),
                input.rule().vat());
    }

    /** As they stand now for the members of an input. Throws {@link NoBillException} for a missing price. */
    static BillPrices current(BillingInput input, Rules rules, PriceBook book) {
        Interval interval = input.interval();
        return new BillPrices(
                rules.tariff().at(interval.start(), rules.profile().zone()).orElse(null),
                tariffs(input, member -> book.tariffOf(member.id(), interval).prices()),
                book.charges(interval),
                book.vat(interval));
    }

    BillingInput applyTo(BillingInput input) {
        BillingRule rule = input.rule();
        Market market = input.market();
        return new BillingInput(
                input.interval(),
                new BillingRule(rule.basis(), rule.payback(), charges, rule.deviationPrices(), rule.fixedPrices(), vat),
                new Market(utility, market.rootBus(), market.lines(), market.communities(), market.constraints()),
                input.members().stream()
                        .map(own -> own.stream()
                                .map(one -> new BilledMember(
                                        one.id(),
                                        one.maxShareKw(),
                                        tariffs.get(one.id()),
                                        one.metered(),
                                        one.allocated()))
                                .toList())
                        .toList(),
                input.live());
    }

    private static Map<String, Tariff> tariffs(BillingInput input, Function<BilledMember, @Nullable Tariff> source) {
        Map<String, Tariff> tariffs = new HashMap<>();
        input.members().stream().flatMap(List::stream).forEach(member -> {
            Tariff tariff = source.apply(member);
            if (tariff != null) {
                tariffs.put(member.id(), tariff);
            }
        });
        return tariffs;
    }
}
