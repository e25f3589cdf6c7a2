package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.billing.internal.BilledMember;
import org.commonwatt.billing.internal.BillingInput;
import org.commonwatt.billing.internal.BillingRule;
import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.billing.internal.RetailPrices;
import org.commonwatt.billing.internal.Trade;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.internal.RecordIndex;
import org.commonwatt.wam.registry.internal.PriceBook;
import org.commonwatt.wam.registry.internal.PriceBooks;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads from the audit log what a live clearing gives to its interval's bill. */
@Component
class LiveInputs {
    private final JdbcClient jdbc;
    private final RecordIndex records;
    private final AuditLog log;
    private final RuleStore rules;
    private final PriceBooks prices;

    /** The input has no readings. */
    record Live(BillingInput input, String currency) {}

    LiveInputs(RecordIndex records, AuditLog log, RuleStore rules, PriceBooks prices, JdbcClient jdbc) {
        this.jdbc = jdbc;
        this.records = records;
        this.log = log;
        this.rules = rules;
        this.prices = prices;
    }

    /** Every member is in it, with an award of zero if it was left out. Throws {@link NoBillException} for a missing price. */
    Live of(long clearing, Interval interval, BasisRule rule) {
        Entries.Input input = log.body(records.require(clearing, Entries.Type.INPUT), Entries.Input.class);
        Entries.Awards awards = log.body(records.require(clearing, Entries.Type.AWARDS), Entries.Awards.class);
        Entries.Result result = log.body(records.require(clearing, Entries.Type.OUTCOME), Entries.Result.class);
        PriceBook book = prices.current();
        List<List<BilledMember>> members = new ArrayList<>();
        List<double[]> sharedKw = new ArrayList<>();
        for (int i = 0; i < input.members().size(); i++) {
            Entries.Membership membership = input.members().get(i);
            members.add(membership.prosumers().stream()
                    .map(id -> new BilledMember(
                            id, membership.maxShareKw().get(id), tariffOf(id, input, book, interval), null, null))
                    .toList());
            sharedKw.add(inOrderOf(membership.prosumers(), awards.communities().get(i)));
        }
        Trade trade = new Trade(
                input.settings().toleranceKw(),
                requireNonNull(result.prices()),
                result.communities(),
                result.flowsKw(),
                sharedKw);
        BillingRule billing = rule.with(
                rules.paybackFor(clearing),
                input.retail() == null ? List.of() : input.retail().charges(),
                input.retail() == null ? null : input.retail().vat());
        BillingInput asCleared = new BillingInput(interval, billing, input.market(), members, trade);
        return new Live(
                jdbc.sql("select prices from repricing where clearing_id = ? order by id desc limit 1")
                        .param(clearing)
                        .query(String.class)
                        .optional()
                        .map(text -> Json.read(text, BillPrices.class).applyTo(asCleared))
                        .orElse(asCleared),
                input.currency());
    }

    /** From now on these take the place of the prices that the clearing was run with. */
    void reprice(long clearing, BillPrices corrected) {
        jdbc.sql("insert into repricing (clearing_id, prices) values (?, ?)")
                .params(clearing, Json.write(corrected))
                .update();
    }

    /** The prices that the member bid against or, if it had none then, those that have come since. */
    private static @Nullable Tariff tariffOf(String id, Entries.Input input, PriceBook book, Interval interval) {
        RetailPrices retail = input.retail();
        if (retail == null) {
            return input.market().utility();
        }
        return retail.unpriced().contains(id)
                ? book.tariffOf(id, interval).prices()
                : retail.tariffs().get(id);
    }

    private static double[] inOrderOf(List<String> prosumers, CommunityAwards awards) {
        Map<String, Double> awardedKw = new HashMap<>();
        for (int j = 0; j < awards.prosumers().size(); j++) {
            awardedKw.put(awards.prosumers().get(j), awards.sharedKw()[j]);
        }
        return prosumers.stream()
                .mapToDouble(id -> awardedKw.getOrDefault(id, 0.0))
                .toArray();
    }
}
