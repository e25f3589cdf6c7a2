package org.commonwatt.agent.home;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Interval;
import org.jspecify.annotations.Nullable;

/**
 * What an agent must know after a restart.
 *
 * @param seenClearing the last outcome that the home was told of
 * @param receiptBytes how much of the receipts file belongs to outcomes up to that one
 * @param lastInterval that outcome's, which shows how the market cuts time
 * @param open by clearing, the models that it bid from and has no outcome for yet
 */
record Progress(
        @Nullable Long seenClearing,
        @Nullable String marketKey,
        long receiptBytes,
        @Nullable Interval lastInterval,
        Map<Long, List<Prosumer>> open) {
    static final Progress NONE = new Progress(null, null, 0, null, Map.of());

    private static final int MOST_OPEN = 8;

    Progress bidding(long clearing, List<Prosumer> models) {
        TreeMap<Long, List<Prosumer>> more = new TreeMap<>(open);
        more.put(clearing, models);
        if (more.size() > MOST_OPEN) {
            more.pollFirstEntry();
        }
        return new Progress(
                Objects.requireNonNullElse(seenClearing, clearing - 1), marketKey, receiptBytes, lastInterval, more);
    }

    Progress told(SignedOutcome outcome, long nowReceiptBytes) {
        return new Progress(
                outcome.clearing(),
                outcome.publicKey(),
                nowReceiptBytes,
                outcome.interval(),
                new TreeMap<>(open).tailMap(outcome.clearing(), false));
    }
}
