package org.commonwatt.wam.history;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Residuals;
import org.commonwatt.mechanism.Round;

/**
 * One round of a clearing.
 *
 * @param congestionPrices one for each line, then one for each constraint
 */
public record RoundView(
        int attempt,
        int round,
        int exchanges,
        double balancePrice,
        double[] congestionPrices,
        Residuals residuals,
        List<CommunityRound> communities) {

    /** One community's part in a round. */
    public record CommunityRound(
            String community, double basePrice, double sharingPrice, double netExportKw, int exchanges) {}

    static RoundView of(int attempt, Round round) {
        List<CommunityRound> communities = new ArrayList<>();
        for (Reply reply : round.replies()) {
            communities.add(new CommunityRound(
                    reply.community(),
                    round.basePrices()[communities.size()],
                    reply.sharingPrice(),
                    reply.exportKw(),
                    reply.exchanges()));
        }
        return new RoundView(
                attempt,
                round.number(),
                round.exchanges(),
                round.prices().balancePrice(),
                round.prices().congestionPrices(),
                round.residuals(),
                communities);
    }
}
