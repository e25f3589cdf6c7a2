package org.commonwatt.bidding;

import java.util.Arrays;
import java.util.List;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Exclusion.Reason;
import org.jspecify.annotations.Nullable;

/** Tests whether a bid for one quote, with the member's earlier bids, can come from one rising curve. */
final class BidValidator {
    /** Two quantities that are each rounded to a milliwatt can be this far off, with some room. */
    private static final double ROUNDING_KW = 2e-6;

    /** How many last bits of a price or a quantity an agent's own arithmetic may lose. */
    private static final int ULPS = 16;

    /** Demand and generation are each within 1e9 kW. */
    private static final double MAX_PLANT_KW = 2e9;

    /** Keeps every sum finite, however small the elasticity. */
    private static final double MAX_BID_KW = 1e30;

    private final double[] prices;
    private final double elasticity;
    private final double tariffSize;
    private final List<List<BidHistory.Point>> earlier;

    /** Why a bid fails. The detail goes into the public record, so it names prices and never a quantity bid. */
    record Flaw(Reason reason, String detail) {}

    BidValidator(double[] prices, double elasticity, double tariffSize, BidHistory history) {
        this.prices = prices;
        this.elasticity = elasticity;
        this.tariffSize = tariffSize;
        this.earlier = Arrays.stream(prices).mapToObj(history::around).toList();
    }

    /** How far an honest bid at this price may be from the tariff's margin over the elasticity. */
    static double roundingKw(double price, Tariff tariff, double elasticity) {
        return ROUNDING_KW + ULPS * Math.ulp(Math.abs(price) + size(tariff)) / elasticity;
    }

    static double size(@Nullable Tariff tariff) {
        return tariff == null ? 0 : Math.max(Math.abs(tariff.buyPrice()), Math.abs(tariff.sellPrice()));
    }

    @Nullable
    Flaw flaw(int member, double capKw, double[] sharedKw) {
        Flaw flaw = badQuantity(capKw, sharedKw);
        flaw = flaw == null ? badShape(sharedKw) : flaw;
        return flaw == null ? contradiction(member, sharedKw) : flaw;
    }

    private @Nullable Flaw badQuantity(double capKw, double[] sharedKw) {
        for (int k = 0; k < prices.length; k++) {
            double sizeKw = Math.abs(sharedKw[k]);
            if (!Double.isFinite(sizeKw)) {
                return new Flaw(Reason.NOT_A_NUMBER, "its bid at price " + prices[k] + " is " + sharedKw[k]);
            }
            if (sizeKw > capKw + ROUNDING_KW) {
                return new Flaw(
                        Reason.OVER_CAP, "its bid at price " + prices[k] + " is over its cap of " + capKw + " kW");
            }
            double throughUtilityKw = 2 * (Math.abs(prices[k]) + tariffSize) / elasticity;
            if (sizeKw > Math.min(MAX_PLANT_KW + throughUtilityKw, MAX_BID_KW)) {
                return new Flaw(
                        Reason.OVER_CAP, "its bid at price " + prices[k] + " is more than any prosumer can share");
            }
        }
        return null;
    }

    private @Nullable Flaw badShape(double[] sharedKw) {
        for (int k = 1; k < prices.length; k++) {
            Reason reason = step(prices[k - 1], sharedKw[k - 1], prices[k], sharedKw[k]);
            if (reason != null) {
                String verb = reason == Reason.FALLING ? "falls" : "rises faster than 1/elasticity";
                return new Flaw(reason, "its bid " + verb + " between prices " + prices[k - 1] + " and " + prices[k]);
            }
        }
        return null;
    }

    private @Nullable Flaw contradiction(int member, double[] sharedKw) {
        for (int k = 0; k < prices.length; k++) {
            for (BidHistory.Point point : earlier.get(k)) {
                double earlierKw = point.bidsKw()[member];
                Reason reason = point.price() <= prices[k]
                        ? step(point.price(), earlierKw, prices[k], sharedKw[k])
                        : step(prices[k], sharedKw[k], point.price(), earlierKw);
                if (reason != null) {
                    return new Flaw(
                            Reason.CONTRADICTS_EARLIER_BID,
                            "its bid at price " + prices[k] + " and its earlier bid at " + point.price()
                                    + " cannot lie on one curve");
                }
            }
        }
        return null;
    }

    /** A price is only known to its last bits, and at a slope of 1/elasticity those can be worth kilowatts. */
    private @Nullable Reason step(double lowPrice, double lowKw, double highPrice, double highKw) {
        double blur = ULPS * Math.ulp(Math.max(tariffSize, Math.max(Math.abs(lowPrice), Math.abs(highPrice))));
        double slackKw = ROUNDING_KW + ULPS * Math.ulp(Math.max(Math.abs(lowKw), Math.abs(highKw)));
        double gap = highPrice - lowPrice;
        double riseKw = highKw - lowKw;
        if (riseKw < Math.min(gap - blur, 0) / elasticity - slackKw) {
            return Reason.FALLING;
        }
        return riseKw > (gap + blur) / elasticity + slackKw ? Reason.TOO_STEEP : null;
    }
}
