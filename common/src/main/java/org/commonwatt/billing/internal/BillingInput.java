package org.commonwatt.billing.internal;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Position;
import org.jspecify.annotations.Nullable;

/**
 * All that one interval's bill follows from. Equal inputs give equal bills, whatever was billed before.
 *
 * @param market its network and communities; each member brings its own tariff, so {@code utility} is not used
 * @param members for each community, in the market's order
 * @param live the awards; absent if the interval had no live clearing, or that did not clear
 */
public record BillingInput(
        Interval interval,
        BillingRule rule,
        Market market,
        List<List<BilledMember>> members,
        @Nullable Trade live) {
    /** How far the default deviation prices lie outside the live sharing prices, so that deviating never pays. */
    private static final double DEVIATION_MARKUP = 0.1;

    /** Whether the bill needs a {@link MeterClearing}. */
    public boolean needsMeterClearing() {
        return rule.basis() != Basis.AWARDED && (rule.basis() != Basis.ALLOCATED || rule.fixedPrices() == null);
    }

    /** The award of member {@code j} of community {@code i}. */
    double awardedKw(int i, int j) {
        return live == null ? 0 : live.sharedKw().get(i)[j];
    }

    BigDecimal awardedKwh(int i, int j) {
        return Decimals.kwh(awardedKw(i, j), interval);
    }

    /** The prices for members with no retailer. {@code awarded} has none unless the operator has set them. */
    @Nullable
    Tariff deviationPrices() {
        if (rule.deviationPrices() != null || rule.basis() == Basis.AWARDED || live == null) {
            return rule.deviationPrices();
        }
        DoubleSummaryStatistics prices =
                live.communities().stream().mapToDouble(Position::sharingPrice).summaryStatistics();
        return new Tariff(
                prices.getMax() + DEVIATION_MARKUP * Math.abs(prices.getMax()),
                prices.getMin() - DEVIATION_MARKUP * Math.abs(prices.getMin()));
    }

    /** The prices of what a member does not share: its retailer's, or else {@code deviationPrices}. */
    @Nullable
    Tariff pricesOf(BilledMember member, @Nullable Tariff deviationPrices) {
        Tariff prices = member.tariff() != null ? member.tariff() : deviationPrices;
        if (prices == null && member.metered() != null && rule.basis() != Basis.AWARDED) {
            throw new NoBillException("member '" + member.id() + "' has no tariff, the market has no deviation"
                    + " prices, and the interval has no live clearing to take them from");
        }
        return prices;
    }
}
