package org.commonwatt.cli.compare;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Community;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.MarginalCost;
import org.jspecify.annotations.Nullable;

/** A community whose members' costs are all known. Each member must be able to meet its demand within its cap. */
final class PooledCommunity {
    /** Sums such as 0.1 + 0.2 − 0.3 must not decide whether there is a solution. */
    static final double ROUNDING_KW = 1e-9;

    /** Represents the utility's unlimited supply: larger than every quantity that a scenario may hold. */
    private static final double UNLIMITED_KW = 1e13;

    private final Community community;
    private final List<Prosumer> members;
    private final @Nullable Tariff utility;
    private final List<MarginalCost> curves;
    private final MarginalCost together;

    PooledCommunity(Community community, List<Prosumer> members, @Nullable Tariff utility) {
        this.community = community;
        this.members = members;
        this.utility = utility;
        curves = members.stream().map(member -> curve(member, utility)).toList();
        together = MarginalCost.sum(curves);
    }

    private static MarginalCost curve(Prosumer member, @Nullable Tariff utility) {
        double cheapest = member.costLinear() + member.costQuadratic() * member.minGenerationKw();
        double dearest = member.costLinear() + member.costQuadratic() * member.maxGenerationKw();
        MarginalCost generator = new MarginalCost(new double[] {cheapest, dearest}, new double[] {
            member.minGenerationKw() - member.demandKw(), member.maxGenerationKw() - member.demandKw()
        });
        if (utility == null) {
            double neededKw = Math.max(generator.leastKw(), -generator.mostKw());
            return generator.within(Math.max(member.maxShareKw(), neededKw));
        }
        double sell = utility.sellPrice();
        double buy = utility.buyPrice();
        double lowKw = generator.mostKwAt(sell);
        double highKw = Math.max(lowKw, generator.leastKwAt(buy));
        double[] prices = {
            sell, sell, Math.max(sell, Math.min(buy, cheapest)), Math.max(sell, Math.min(buy, dearest)), buy, buy
        };
        return new MarginalCost(prices, new double[] {-UNLIMITED_KW, lowKw, lowKw, highKw, highKw, UNLIMITED_KW})
                .within(member.maxShareKw());
    }

    MarginalCost marginalCost() {
        return together;
    }

    /** Demand, and generation that cannot be turned off. A generator's capacity may be a huge stand-in for no limit. */
    double sizeKw() {
        return members.stream()
                .mapToDouble(
                        p -> Math.abs(p.demandKw()) + Math.max(0, Math.max(p.minGenerationKw(), -p.maxGenerationKw())))
                .sum();
    }

    /** Why the community cannot balance without the others, if it cannot. */
    Optional<String> whyNotAlone() {
        double missKw = Math.max(together.leastKw(), -together.mostKw());
        if (missKw <= ROUNDING_KW) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "with no utility, community %s must %s at least %.6g kW",
                community.id(),
                together.leastKw() > 0 ? "export" : "import",
                missKw));
    }

    double costPerHour(double[] sharedKw) {
        return IntStream.range(0, sharedKw.length)
                .mapToDouble(j -> members.get(j).dispatch(sharedKw[j], utility).costPerHour())
                .sum();
    }

    /** Everyone works to one marginal price. What remains falls on members at a step, where each kW costs that price. */
    double leastCostPerHour(double exportKw) {
        double price = together.priceAt(exportKw);
        double[] sharedKw = curves.stream()
                .mapToDouble(curve -> Math.max(curve.leastKwAt(price), Math.min(curve.mostKwAt(price), 0)))
                .toArray();
        return costPerHour(sharedKw)
                + price * (exportKw - Arrays.stream(sharedKw).sum());
    }

    /** The cost at the sharing price at which the members' bids add up to nothing. */
    double localMarketCostPerHour() {
        // Elasticity shifts the price of an export x by a·x, so the price lies this close to the cooperative one:
        // in the optimum, nobody need share more than all those off a step do together.
        double centre = together.priceAt(0);
        double largestKw = curves.stream()
                .mapToDouble(curve -> Math.max(curve.leastKwAt(centre), -curve.mostKwAt(centre)))
                .map(forcedKw -> Math.max(forcedKw, 0))
                .sum();
        double low = centre - community.elasticity() * largestKw;
        double high = centre + community.elasticity() * largestKw;
        double[] sharedKw = new double[members.size()];
        double price = centre;
        double exportKw = bid(price, sharedKw);
        for (int step = 0; step < 100 && Math.abs(exportKw) > 1e-3 * ROUNDING_KW; step++) {
            low = exportKw < 0 ? price : low;
            high = exportKw > 0 ? price : high;
            price = (low + high) / 2;
            if (price <= low || price >= high) {
                break;
            }
            exportKw = bid(price, sharedKw);
        }
        return costPerHour(sharedKw) - price * exportKw;
    }

    private double bid(double price, double[] sharedKw) {
        double[] prices = {price};
        double[] bidKw = new double[1];
        double exportKw = 0;
        for (int j = 0; j < sharedKw.length; j++) {
            members.get(j).bid(prices, community.elasticity(), utility, bidKw);
            sharedKw[j] = bidKw[0];
            exportKw += bidKw[0];
        }
        return exportKw;
    }
}
