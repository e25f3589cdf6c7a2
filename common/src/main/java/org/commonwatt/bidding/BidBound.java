package org.commonwatt.bidding;

import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Averaging;
import org.commonwatt.mechanism.Quote;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one member's live bids to what its tariff allows: it sells only above its retailer's sell price and buys only
 * below the buy price, by at most that margin over the elasticity. A bid is only ever cut toward zero, so no agent is
 * made to trade. What is left of a valid curve is a valid curve.
 */
final class BidBound {
    private final Terms terms;

    /** The tariff that an agent bids against if it does not read its terms; absent once it has said that it does. */
    private @Nullable Tariff quotedUtility;

    private final OwnEnergy sold = new OwnEnergy();
    private final OwnEnergy bought = new OwnEnergy();
    private boolean hasBid;

    /**
     * One direction of an agent that follows the paper's formula. Past its retailer's price such an agent bids at least
     * the margin over the elasticity, and trades the difference with the retailer. Only a larger bid shows energy of its
     * own. The limit stays as it is first set, or later totals would contradict earlier ones.
     */
    private static final class OwnEnergy {
        private double shownKw;
        private boolean resells;
        private double limitKw = Double.POSITIVE_INFINITY;

        void see(double bidKw, double resaleKw, double slackKw) {
            if (bidKw > resaleKw + slackKw) {
                shownKw = Math.max(shownKw, bidKw);
            } else if (bidKw > slackKw) {
                resells = true;
            }
        }

        void settle() {
            if (resells) {
                limitKw = Math.min(limitKw, shownKw);
            }
        }
    }

    /** A member with no {@code terms} of its own has the market's utility, and may resell its energy. */
    BidBound(@Nullable Terms terms, @Nullable Tariff utility) {
        this.terms = terms == null ? new Terms(utility, 0, 0) : terms;
        quotedUtility = terms == null ? null : terms.asUtility();
    }

    /** Counts only before the first bid, since the bound must not change within a clearing. */
    void trustTerms() {
        if (!hasBid) {
            quotedUtility = null;
        }
    }

    /** The bid within the bound, or null if it is within it already. */
    double @Nullable [] cut(int member, Quote quote, double elasticity, double[] bidKw) {
        hasBid = true;
        Tariff tariff = terms.tariff();
        if (tariff == null) {
            return null;
        }
        // An averaged bid is a step toward a response at another price and elasticity. That response is what is
        // bounded.
        Averaging averaging = quote.averaging();
        double rho = averaging == null ? 1 : averaging.rho();
        double previousKw = averaging == null ? 0 : averaging.previousKw(member);
        double a = averaging == null ? elasticity : 2 * elasticity;
        Tariff quoted = quotedUtility;
        for (int k = 0; quoted != null && k < bidKw.length; k++) {
            double price = quote.prices()[k] + elasticity * previousKw;
            double responseKw = previousKw + (bidKw[k] - previousKw) / rho;
            double slackKw = BidValidator.roundingKw(price, tariff, a) / rho;
            sold.see(responseKw, (price - quoted.buyPrice()) / a, slackKw);
            bought.see(-responseKw, (quoted.sellPrice() - price) / a, slackKw);
        }
        sold.settle();
        bought.settle();
        double[] cutKw = null;
        for (int k = 0; k < bidKw.length; k++) {
            double price = quote.prices()[k] + elasticity * previousKw;
            double mostKw = bidKw[k] > (1 - rho) * previousKw ? sold.limitKw : -bought.limitKw;
            double edgeKw = previousKw + rho * (terms.shareKw(price, a, any -> mostKw) - previousKw) + 0.0;
            double excessKw = (bidKw[k] - edgeKw) * Math.signum(bidKw[k] - (1 - rho) * previousKw);
            // An honest agent's rounding must leave its bid as it is. But where nothing is allowed, nothing passes.
            boolean exact = averaging == null && edgeKw == 0;
            if (excessKw > (exact ? 0 : BidValidator.roundingKw(price, tariff, a))) {
                cutKw = cutKw == null ? bidKw.clone() : cutKw;
                cutKw[k] = edgeKw;
            }
        }
        return cutKw;
    }
}
