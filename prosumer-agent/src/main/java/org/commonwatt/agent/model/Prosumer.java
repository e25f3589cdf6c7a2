package org.commonwatt.agent.model;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.jspecify.annotations.Nullable;

/**
 * One prosumer in one interval. It generates {@code p} at a cost per hour of {@code costQuadratic/2 · p² + costLinear · p}.
 *
 * @param maxShareKw the most that it shares in either direction; infinite for no cap
 */
public record Prosumer(
        String id,
        double demandKw,
        double minGenerationKw,
        double maxGenerationKw,
        double costLinear,
        double costQuadratic,
        double maxShareKw) {

    /**
     * Its best response if the sharing price ends at each of {@code prices}: the {@code x} at which its marginal cost
     * plus {@code elasticity · x} equals the price.
     */
    public void bid(double[] prices, double elasticity, @Nullable Tariff utility, double[] sharedKw) {
        double idlePrice = costLinear + costQuadratic * demandKw;
        double generatorSlope = 1 / (costQuadratic + elasticity);
        double utilitySlope = 1 / elasticity;
        double buyPrice = utility == null ? Double.POSITIVE_INFINITY : utility.buyPrice();
        double sellPrice = utility == null ? Double.NEGATIVE_INFINITY : utility.sellPrice();
        for (int k = 0; k < prices.length; k++) {
            double price = prices[k];
            double x =
                    clamp((price - idlePrice) * generatorSlope, minGenerationKw - demandKw, maxGenerationKw - demandKw);
            x = clamp(x, (price - buyPrice) * utilitySlope, (price - sellPrice) * utilitySlope);
            sharedKw[k] = clamp(x, -maxShareKw, maxShareKw) + 0.0;
        }
    }

    /** As {@link #bid}, at one price. */
    public double shareKw(double price, double elasticity, @Nullable Tariff utility) {
        double[] one = {price};
        bid(one, elasticity, utility, one);
        return one[0];
    }

    /** Its best response on terms of its own, under which it shares only what it makes or uses itself. */
    public double shareKwOn(Terms terms, double price, double elasticity) {
        double idlePrice = costLinear + costQuadratic * demandKw;
        double x = terms.shareKw(
                price,
                elasticity,
                net -> clamp(
                        (net - idlePrice) / (costQuadratic + elasticity),
                        minGenerationKw - demandKw,
                        maxGenerationKw - demandKw));
        return clamp(x, -maxShareKw, maxShareKw) + 0.0;
    }

    /** The cheapest way to meet its demand while it shares {@code sharedKw}. */
    public Dispatch dispatch(double sharedKw, @Nullable Tariff utility) {
        return dispatch(sharedKw, utility, true);
    }

    /** As {@link #dispatch}, but it makes what it sells and uses what it buys, even where its retailer is cheaper. */
    public Dispatch dispatchOn(Terms terms, double sharedKw) {
        return dispatch(sharedKw, terms.tariff(), false);
    }

    private Dispatch dispatch(double sharedKw, @Nullable Tariff utility, boolean mayResell) {
        double needKw = demandKw + sharedKw;
        if (utility == null) {
            double generationKw = clamp(needKw, minGenerationKw, maxGenerationKw);
            return new Dispatch(sharedKw, generationKw, 0, 0, generationCost(generationKw));
        }
        double generationKw = clamp(
                needKw,
                generationAt(utility.sellPrice(), minGenerationKw),
                generationAt(utility.buyPrice(), maxGenerationKw));
        if (!mayResell && sharedKw * (needKw - generationKw) > 0) {
            generationKw = clamp(needKw, minGenerationKw, maxGenerationKw);
        }
        double boughtKw = Math.max(needKw - generationKw, 0);
        double soldKw = Math.max(generationKw - needKw, 0);
        double cost = generationCost(generationKw) + utility.buyPrice() * boughtKw - utility.sellPrice() * soldKw;
        return new Dispatch(sharedKw, generationKw, boughtKw, soldKw, cost);
    }

    /** What is wrong with these parameters. Places are field names. */
    public List<Fault> faults() {
        List<Fault> faults = new ArrayList<>();
        Ids.check(id, "id", faults);
        checkFinite(demandKw, "demandKw", faults);
        checkFinite(minGenerationKw, "minGenerationKw", faults);
        checkFinite(maxGenerationKw, "maxGenerationKw", faults);
        checkFinite(costLinear, "costLinear", faults);
        checkFinite(costQuadratic, "costQuadratic", faults);
        if (minGenerationKw > maxGenerationKw) {
            faults.add(new Fault(
                    "maxGenerationKw", maxGenerationKw + " is below the least generation, " + minGenerationKw));
        }
        if (costQuadratic < 0) {
            faults.add(new Fault("costQuadratic", "must be 0 or more, not " + costQuadratic));
        }
        if (!(maxShareKw >= 0)) {
            faults.add(new Fault("maxShareKw", "must be 0 or more, not " + maxShareKw));
        }
        return faults;
    }

    private static void checkFinite(double value, String field, List<Fault> faults) {
        if (!(Math.abs(value) <= 1e9)) {
            faults.add(new Fault(field, "must be a number between -1e9 and 1e9, not " + value));
        }
    }

    /** Where its marginal cost meets {@code price}; {@code tieKw} if every output costs just that. */
    private double generationAt(double price, double tieKw) {
        if (costQuadratic > 0) {
            return clamp((price - costLinear) / costQuadratic, minGenerationKw, maxGenerationKw);
        }
        return price == costLinear ? tieKw : price > costLinear ? maxGenerationKw : minGenerationKw;
    }

    private double generationCost(double generationKw) {
        return (costQuadratic / 2 * generationKw + costLinear) * generationKw;
    }

    private static double clamp(double value, double low, double high) {
        return value < low ? low : value > high ? high : value;
    }
}
