package org.commonwatt.mechanism;

import java.util.List;
import java.util.Objects;

/**
 * How far a round is from equilibrium.
 *
 * @param imbalanceKw the sum of all net exports, with its sign
 * @param overloadKw the largest excess over a limit
 * @param slackKw the most room left on a line or constraint that has a congestion price
 * @param communityErrorKw the sum, over the communities, of the export by which each misses its pricing rule
 */
public record Residuals(double imbalanceKw, double overloadKw, double slackKw, double communityErrorKw) {
    /** With the bids that these replies report as unsettled counted into the communities' error. */
    Residuals plusUnsettled(List<Reply> replies) {
        double errorKw = communityErrorKw;
        for (Reply reply : replies) {
            errorKw += Objects.requireNonNullElse(reply.unsettledKw(), 0.0);
        }
        return new Residuals(imbalanceKw, overloadKw, slackKw, errorKw);
    }

    public double totalKw() {
        return Math.abs(imbalanceKw) + overloadKw + slackKw + communityErrorKw;
    }
}
