package org.commonwatt.mechanism;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;

/**
 * Finds the social optimum by the proximal point method. A penalty on moving away from the last exports turns each
 * step of a curve into a slope, which the WAM's own clearing can solve, and vanishes as the exports settle.
 */
final class ProximalSearch {
    /** Of the market's size for the residuals, and of its size times its prices for the duality gap. */
    private static final double TOLERANCE = 1e-9;

    private static final int MAX_STEPS = 200;
    private static final double FIRST_WEIGHT = 1e-2;
    private static final double MIN_WEIGHT = 1e-7;

    private final Market market;
    private final Grid grid;
    private final List<MarginalCost> costs;
    private final double sizeKw;
    private final double medianPrice;

    /** The clearing sees prices in this unit, so that its price cap is as far away in any currency. */
    private final double priceUnit;

    ProximalSearch(Market market, Grid grid, List<MarginalCost> costs, double windowKw, double sizeKw) {
        this.market = market;
        this.grid = grid;
        this.costs = costs.stream().map(cost -> cost.within(windowKw)).toList();
        this.sizeKw = sizeKw;
        double[] corners = this.costs.stream()
                .flatMapToDouble(cost -> Arrays.stream(cost.prices))
                .map(Math::abs)
                .filter(price -> price > 0)
                .sorted()
                .toArray();
        medianPrice = corners.length == 0 ? 1 : corners[corners.length / 2];
        priceUnit = corners.length == 0 ? 1 : Math.scalb(1.0, Math.getExponent(corners[corners.length - 1]));
    }

    /** Ends only on a feasible point whose cost is proved to be the least, or else throws {@link NoClearingException}. */
    SocialOptimum run() {
        double[] centreKw = new double[costs.size()];
        Prices posted = new Prices(medianPrice / priceUnit, new double[grid.size()]);
        double priceScale = medianPrice;
        double weight = FIRST_WEIGHT;
        String complaint = "";
        for (int step = 0; step < MAX_STEPS; step++) {
            double scaleKw = Math.max(sizeKw, Vectors.largestMagnitude(centreKw));
            double penalty = weight * priceScale / priceUnit * Math.max(costs.size(), 1) / scaleKw;
            SampledCurve[] curves = penalised(centreKw, penalty);
            CurveClearing.Result result =
                    clearing(penalty, 1e-3 * TOLERANCE * scaleKw).clear(curves, posted);
            posted = result.prices();
            complaint = result.complaint();
            double[] postedBases = grid.basePrices(posted);
            double[] exportsKw = new double[curves.length];
            Arrays.setAll(exportsKw, i -> curves[i].exportKwAt(postedBases[i]));

            Prices prices = new Prices(
                    posted.balancePrice() * priceUnit,
                    Arrays.stream(posted.congestionPrices())
                            .map(price -> price * priceUnit)
                            .toArray());
            double[] basePrices = grid.basePrices(prices);
            priceScale = priceScale(basePrices);
            Residuals residuals = grid.residuals(prices, basePrices, exportsKw);
            if (!(Math.abs(residuals.imbalanceKw()) + residuals.overloadKw() <= TOLERANCE * scaleKw)) {
                // The curves were too steep for the digits of a price.
                weight = Math.min(30 * weight, 1);
                continue;
            }
            double[] flowsKw = grid.flowsKw(exportsKw);
            if (gapPerHour(prices, basePrices, exportsKw, flowsKw) <= TOLERANCE * priceScale * scaleKw) {
                return new SocialOptimum(Status.CLEARED, null, prices, exportsKw, flowsKw);
            }
            centreKw = exportsKw;
            weight = Math.max(weight / 10, MIN_WEIGHT);
        }
        throw new NoClearingException(
                Status.NOT_CONVERGED, "no cost was proved to be the least in " + MAX_STEPS + " steps" + complaint);
    }

    /** Curves on which base price = marginal cost + penalty × (export − centre), level beyond their ends. */
    private SampledCurve[] penalised(double[] centreKw, double penalty) {
        SampledCurve[] curves = new SampledCurve[costs.size()];
        for (int i = 0; i < curves.length; i++) {
            MarginalCost cost = costs.get(i);
            int count = cost.prices.length;
            double[] prices = new double[count + 2];
            double[] exportsKw = new double[count + 2];
            for (int k = 0; k < count; k++) {
                // Half of the penalty is the curve's elasticity; the other half makes the prices of a step differ.
                prices[k + 1] = cost.prices[k] / priceUnit + penalty * (cost.exportsKw[k] / 2 - centreKw[i]);
                exportsKw[k + 1] = cost.exportsKw[k];
            }
            prices[0] = Math.min(prices[1], 0) - Ladder.PRICE_CAP;
            exportsKw[0] = cost.leastKw();
            prices[count + 1] = Math.max(prices[count], 0) + Ladder.PRICE_CAP;
            exportsKw[count + 1] = cost.mostKw();
            curves[i] = new SampledCurve(penalty / 2, new Samples(prices, exportsKw));
        }
        return curves;
    }

    private CurveClearing clearing(double penalty, double exactKw) {
        Optional<RadialNetwork> tree = grid.asTree();
        if (tree.isPresent()) {
            return new TreeClearing(grid, tree.get(), costs.size(), exactKw);
        }
        List<Community> communities = market.communities().stream()
                .map(community -> new Community(community.id(), community.bus(), penalty))
                .toList();
        return new NewtonClearing(grid, communities, exactKw);
    }

    /** The largest marginal cost that is in play. A base price beyond the end of a curve is nobody's cost. */
    private double priceScale(double[] basePrices) {
        double scale = medianPrice;
        for (int i = 0; i < basePrices.length; i++) {
            double[] prices = costs.get(i).prices;
            scale = Math.max(scale, Math.abs(Math.max(prices[0], Math.min(prices[prices.length - 1], basePrices[i]))));
        }
        return scale;
    }

    /** At least the distance between the cost of these exports and the lower bound that these prices prove. */
    private double gapPerHour(Prices prices, double[] basePrices, double[] exportsKw, double[] flowsKw) {
        double gap = Math.abs(prices.balancePrice() * Vectors.sum(exportsKw));
        for (int i = 0; i < exportsKw.length; i++) {
            gap += costs.get(i).regretPerHour(exportsKw[i], basePrices[i]);
        }
        for (int k = 0; k < flowsKw.length; k++) {
            double price = prices.congestionPrices()[k];
            if (price != 0) {
                gap += Math.abs(price * (flowsKw[k] - (price < 0 ? grid.upperKw(k) : grid.lowerKw(k))));
            }
        }
        return gap;
    }
}
