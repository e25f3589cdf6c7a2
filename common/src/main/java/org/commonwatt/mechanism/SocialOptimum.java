package org.commonwatt.mechanism;

import java.util.List;
import org.commonwatt.market.Market;
import org.jspecify.annotations.Nullable;

/**
 * The exports that cost least in all, within a market's limits. Elasticities play no part.
 *
 * @param status {@code CLEARED}, {@code INFEASIBLE} or {@code NOT_CONVERGED}; the arrays are empty unless it is the first
 * @param prices the marginal prices of balance and of each limit
 * @param exportsKw one for each community
 * @param flowsKw one for each line, then one for each constraint
 */
public record SocialOptimum(
        Status status, @Nullable String reason, Prices prices, double[] exportsKw, double[] flowsKw) {
    private static final double WIDEST_KW = 1e10;

    /**
     * With a utility, exports have no bound, and so a duality gap would have none. The search therefore keeps to a
     * window. The problem is convex, so an optimum that is well inside the window is the optimum without it.
     *
     * @param costs one for each of the market's communities
     * @param sizeKw the market's scale, above 0: at least what all its prosumers must take or give
     */
    public static SocialOptimum of(Market market, List<MarginalCost> costs, double sizeKw) {
        Grid grid = new Grid(market);
        double widestKw = costs.stream()
                .mapToDouble(cost -> Math.max(-cost.leastKw(), cost.mostKw()))
                .max()
                .orElse(0);
        for (double windowKw = 10 * sizeKw; ; windowKw *= 100) {
            boolean last = windowKw >= Math.min(widestKw, WIDEST_KW);
            try {
                SocialOptimum found = new ProximalSearch(market, grid, costs, windowKw, sizeKw).run();
                if (windowKw >= widestKw || Vectors.largestMagnitude(found.exportsKw()) < 0.9 * windowKw) {
                    return found;
                }
                if (last) {
                    return failed(Status.NOT_CONVERGED, "the exports grow beyond " + windowKw + " kW");
                }
            } catch (NoClearingException e) {
                if (last || e.status() != Status.INFEASIBLE) {
                    return failed(e.status(), e.getMessage());
                }
            }
        }
    }

    private static SocialOptimum failed(Status status, @Nullable String reason) {
        return new SocialOptimum(status, reason, new Prices(0, new double[0]), new double[0], new double[0]);
    }
}
