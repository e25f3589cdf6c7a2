package org.commonwatt.agent.home;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.wire.AgentMessages;
import org.jspecify.annotations.Nullable;

/**
 * What an agent must know after a restart.
 *
 * @param seenClearing the last outcome that the home was told of
 * @param receiptBytes how much of the receipts file belongs to outcomes up to that one
 * @param lastInterval the interval of that outcome, which gives the market's interval length and alignment
 * @param open by clearing, the models that it bid from and has no outcome for yet
 * @param lastUtility the tariff of the last outcome
 * @param charges by prosumer, with every outcome up to the last one booked
 * @param lastTerms by prosumer, its own prices in the last outcome; absent if that had none
 */
record AgentState(
        @Nullable Long seenClearing,
        @Nullable String marketKey,
        long receiptBytes,
        @Nullable Interval lastInterval,
        Map<Long, List<Plant>> open,
        @Nullable Tariff lastUtility,
        Map<String, BatteryAccount> charges,
        @Nullable Map<String, Terms> lastTerms) {
    static final AgentState NONE = new AgentState(null, null, 0, null, Map.of(), null, Map.of(), null);

    private static final int MAX_OPEN_CLEARINGS = 8;

    AgentState bidding(long clearing, List<Plant> models) {
        TreeMap<Long, List<Plant>> more = new TreeMap<>(open);
        more.put(clearing, models);
        if (more.size() > MAX_OPEN_CLEARINGS) {
            more.pollFirstEntry();
        }
        return new AgentState(
                Objects.requireNonNullElse(seenClearing, clearing - 1),
                marketKey,
                receiptBytes,
                lastInterval,
                more,
                lastUtility,
                charges,
                lastTerms);
    }

    AgentState pinned(String key) {
        return new AgentState(seenClearing, key, receiptBytes, lastInterval, open, lastUtility, charges, lastTerms);
    }

    /** The prices of a prosumer's retailer in the last outcome. */
    @Nullable
    Tariff lastTariffOf(String prosumer) {
        Terms terms = lastTerms == null ? null : lastTerms.get(prosumer);
        return terms == null ? lastUtility : terms.tariff();
    }

    AgentState told(AgentMessages.AwardNotice notice, long nowReceiptBytes, Map<String, BatteryAccount> nowCharges) {
        SignedOutcome outcome = notice.outcome();
        return new AgentState(
                outcome.clearing(),
                outcome.publicKey(),
                nowReceiptBytes,
                outcome.interval(),
                new TreeMap<>(open).tailMap(outcome.clearing(), false),
                notice.utility(),
                nowCharges,
                notice.terms());
    }
}
