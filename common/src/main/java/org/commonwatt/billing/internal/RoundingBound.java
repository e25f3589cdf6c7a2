package org.commonwatt.billing.internal;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;

/**
 * The most that rounding can leave over in a bill.
 *
 * <p>With exports x, balance price λ, congestion prices μ and factors F, the base prices are λ + Fᵀμ and the flows are
 * Fx. So the communities' payments (λ + Fᵀμ)·x, the rent −μ·Fx and the imbalance −λΣx sum to exactly zero, however far
 * the market is from equilibrium: the clearing's tolerance plays no part. Only two things remain:
 *
 * <ul>
 *   <li>Each amount that is rounded to six places is off by up to half a millionth.
 *   <li>Base prices and flows are doubles. A sum of n terms is off by up to n ulps of the sum of their magnitudes, which
 *       here is at most (|λ| + Σ gain·|μ|) · Σ|x|. A constraint's gain is its largest factor. A line's flow is a
 *       difference of angles over its reactance, so its gain is at most all reactances together over the smallest.
 * </ul>
 */
final class RoundingBound {
    private static final double HALF_LAST_PLACE = 0.5 * Math.pow(10, -Decimals.PLACES);

    /** Prices and flows each take an elimination, a forward and a backward pass, and a final sum. */
    private static final int PASSES = 8;

    private RoundingBound() {}

    /** In the market's currency, for a bill of these trades in which {@code paybackShares} were rounded as well. */
    static double money(Market market, List<Trade> trades, double hours, int paybackShares) {
        double bound = paybackShares * HALF_LAST_PLACE;
        for (Trade trade : trades) {
            bound += money(market, trade.prices(), trade.communities(), hours);
        }
        return bound;
    }

    /** One amount is rounded for each community, one for each limit, and one for the imbalance. */
    private static double money(Market market, Prices prices, List<Position> positions, double hours) {
        double[] congestion = prices.congestionPrices();
        int lines = market.lines().size();
        double lineGain = lines * reactanceRatio(market);
        double priceScale = Math.abs(prices.balancePrice());
        for (int k = 0; k < congestion.length; k++) {
            double gain =
                    k < lines ? lineGain : largestFactor(market.constraints().get(k - lines));
            priceScale += gain * Math.abs(congestion[k]);
        }
        return (positions.size() + congestion.length + 1) * HALF_LAST_PLACE
                + PASSES * sumErrorKw(positions, positions.size() + congestion.length) * priceScale * hours;
    }

    /** By how much two ways of adding up the net exports can differ, in kW. */
    static double imbalanceKw(List<Position> positions) {
        return sumErrorKw(positions, positions.size());
    }

    private static double sumErrorKw(List<Position> positions, int terms) {
        return terms
                * Math.ulp(1.0)
                * positions.stream()
                        .mapToDouble(position -> Math.abs(position.netExportKw()))
                        .sum();
    }

    private static double reactanceRatio(Market market) {
        DoubleSummaryStatistics reactances = market.lines().stream()
                .map(Line::reactance)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .summaryStatistics();
        return reactances.getCount() == 0 ? 1 : reactances.getMax() / reactances.getMin();
    }

    private static double largestFactor(Constraint constraint) {
        return constraint.factors().values().stream()
                .mapToDouble(Math::abs)
                .max()
                .orElse(0);
    }
}
