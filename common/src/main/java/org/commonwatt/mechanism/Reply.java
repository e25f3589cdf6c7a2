package org.commonwatt.mechanism;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A community's answer in one round: totals only.
 *
 * @param exportKw the sum of its members' bids at {@code sharingPrice}
 * @param samples the points found in this round
 * @param restarted whether the points of earlier rounds are void, as after an exclusion or a change of node
 * @param exclusions those that the call did not list
 * @param unsettledKw under {@code paper}, the most by which a bid may still be off its best response
 */
public record Reply(
        String community,
        double sharingPrice,
        double exportKw,
        int exchanges,
        Samples samples,
        boolean restarted,
        List<Exclusion> exclusions,
        @Nullable Double unsettledKw) {

    /** For bids that are best responses as they stand. */
    public Reply(
            String community,
            double sharingPrice,
            double exportKw,
            int exchanges,
            Samples samples,
            boolean restarted,
            List<Exclusion> exclusions) {
        this(community, sharingPrice, exportKw, exchanges, samples, restarted, exclusions, null);
    }

    /** Stands in for the answer of a community that has no node. It exports nothing from this round on. */
    public static Reply absent(Call call, String detail) {
        return leftOut(call, Exclusion.Reason.NO_NODE, detail);
    }

    /** Takes the place of a community's answer, and leaves it out from this round on. */
    public static Reply leftOut(Call call, Exclusion.Reason reason, String detail) {
        Exclusion whole = new Exclusion(call.community(), null, reason, detail, false);
        return new Reply(call.community(), call.basePrice(), 0, 0, Samples.NONE, true, List.of(whole));
    }

    public boolean leavesOutCommunity() {
        return exclusions.stream().anyMatch(exclusion -> exclusion.prosumer() == null);
    }
}
