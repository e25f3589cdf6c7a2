package org.commonwatt.agent.home;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * What an agent must know after a restart.
 *
 * @param seenClearing the last outcome that the home was told of
 * @param receiptBytes how much of the receipts file belongs to outcomes up to that one
 * @param lastInterval that outcome's, which shows how the market cuts time
 * @param open by clearing, the models that it bid from and has no outcome for yet
 * @param lastUtility the tariff of the last outcome
 * @param charges by prosumer, with every outcome up to the last one booked
 */
record Progress(
        @Nullable Long seenClearing,
        @Nullable String marketKey,
        long receiptBytes,
        @Nullable Interval lastInterval,
        Map<Long, List<Plant>> open,
        @Nullable Tariff lastUtility,
        Map<String, Charge> charges) {
    static final Progress NONE = new Progress(null, null, 0, null, Map.of(), null, Map.of());

    private static final int MOST_OPEN = 8;

    Progress bidding(long clearing, List<Plant> models) {
        TreeMap<Long, List<Plant>> more = new TreeMap<>(open);
        more.put(clearing, models);
        if (more.size() > MOST_OPEN) {
            more.pollFirstEntry();
        }
        return new Progress(
                Objects.requireNonNullElse(seenClearing, clearing - 1),
                marketKey,
                receiptBytes,
                lastInterval,
                more,
                lastUtility,
                charges);
    }

    Progress pinned(String key) {
        return new Progress(seenClearing, key, receiptBytes, lastInterval, open, lastUtility, charges);
    }

    Progress told(
            SignedOutcome outcome, long nowReceiptBytes, @Nullable Tariff utility, Map<String, Charge> nowCharges) {
        return new Progress(
                outcome.clearing(),
                outcome.publicKey(),
                nowReceiptBytes,
                outcome.interval(),
                new TreeMap<>(open).tailMap(outcome.clearing(), false),
                utility,
                nowCharges);
    }
}
