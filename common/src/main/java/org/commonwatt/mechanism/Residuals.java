package org.commonwatt.mechanism;

/**
 * How far a round is from equilibrium.
 *
 * @param imbalanceKw the sum of all net exports, with its sign
 * @param overloadKw the largest excess over a limit
 * @param slackKw the most room left on a line or constraint that has a congestion price
 * @param communityErrorKw the sum, over the communities, of the export by which each misses its pricing rule
 */
public record Residuals(double imbalanceKw, double overloadKw, double slackKw, double communityErrorKw) {
    public double totalKw() {
        return Math.abs(imbalanceKw) + overloadKw + slackKw + communityErrorKw;
    }
}
