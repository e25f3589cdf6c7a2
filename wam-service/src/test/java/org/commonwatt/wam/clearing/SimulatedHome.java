package org.commonwatt.wam.clearing;

import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Member;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/** An agent that bids its prosumer's real response, until its fault begins. */
final class SimulatedHome {
    static final Tariff UTILITY = new Tariff(0.3, 0.1);

    final Member member;
    final @Nullable Mishap fault;
    private final int fromRound;
    private final Prosumer prosumer;

    SimulatedHome(String id, Random random, @Nullable Mishap fault, int fromRound) {
        this.fault = fault;
        this.fromRound = fromRound;
        // These two lies would break a cap first.
        boolean capped = random.nextInt(4) == 0 && fault != Mishap.TOO_STEEP && fault != Mishap.CONTRADICTS_EARLIER_BID;
        double capKw = capped ? random.nextDouble(2, 6) : Double.POSITIVE_INFINITY;
        prosumer = new Prosumer(
                id,
                random.nextDouble(10),
                0,
                random.nextDouble(20),
                random.nextDouble(0.05, 0.25),
                random.nextDouble(0.02),
                capKw);
        SupplyCurve standing =
                new SupplyCurve(new double[] {0.12, 0.28}, new double[] {-random.nextDouble(5), random.nextDouble(5)});
        member = new Member(
                id, capped ? capKw : null, fault == Mishap.OFFLINE || random.nextBoolean() ? standing : null);
    }

    boolean does(Mishap mishap, int round) {
        return fault == mishap && round >= fromRound;
    }

    double[] bid(double[] prices, double elasticity, int round) {
        double[] kw = new double[prices.length];
        int last = kw.length - 1;
        if (does(Mishap.NOT_A_NUMBER, round)) {
            kw[last] = Double.NaN;
        } else if (does(Mishap.OVER_CAP, round)) {
            Arrays.fill(kw, Math.min(prosumer.maxShareKw() + 1, 1e40));
        } else if (does(Mishap.FALLING, round)) {
            kw[last] = -1;
        } else if (does(Mishap.TOO_STEEP, round)) {
            kw[last] = (prices[last] - prices[last - 1]) / elasticity + 1;
        } else {
            prosumer.bid(prices, elasticity, UTILITY, kw);
            if (does(Mishap.CONTRADICTS_EARLIER_BID, round)) {
                Arrays.setAll(kw, k -> kw[k] + 7);
            }
        }
        return kw;
    }

    double[] standingBid(double[] prices, double elasticity) {
        SupplyCurve curve = Objects.requireNonNull(member.standingBid());
        return Arrays.stream(prices)
                .map(price -> Math.min(
                        (price - UTILITY.sellPrice()) / elasticity,
                        Math.max((price - UTILITY.buyPrice()) / elasticity, curve.shareKw(price, elasticity))))
                .map(kw -> Math.max(-prosumer.maxShareKw(), Math.min(prosumer.maxShareKw(), kw)))
                .toArray();
    }
}
