package org.commonwatt.mechanism;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.commonwatt.market.Community;
import org.jspecify.annotations.Nullable;

/** Algorithm 2: move the balance price against the imbalance, and each congestion price against its excess flow. */
final class PaperPricing implements Pricing {
    private final Grid grid;
    private final PaperSettings settings;
    private final double targetKw;
    private final int communities;
    private final double balanceStep;
    private final double[] lineSteps;
    private final DivergenceWatch watch = new DivergenceWatch();
    private @Nullable Double toleranceKw;

    PaperPricing(List<Community> communities, Grid grid, Settings settings) {
        this.grid = grid;
        this.settings = settings.paperOrDefault();
        this.targetKw = settings.toleranceKw();
        this.communities = communities.size();
        // A community's export rises by at most 1/a with its base price, which bounds the gain of each loop.
        double[] slopes = communities.stream()
                .mapToDouble(community -> 1 / community.elasticity())
                .toArray();
        balanceStep = Objects.requireNonNullElse(this.settings.balanceStep(), 1 / Vectors.sum(slopes));
        lineSteps = new double[grid.size()];
        for (int k = 0; k < lineSteps.length; k++) {
            if (Double.isFinite(grid.upperKw(k))) {
                double gain = Vectors.dot(
                        slopes,
                        Arrays.stream(grid.factors(k))
                                .map(factor -> factor * factor)
                                .toArray());
                lineSteps[k] = Objects.requireNonNullElse(
                        this.settings.lineStep(), 0.5 / Math.max(gain, 1e-9 * Vectors.sum(slopes)));
            }
        }
    }

    @Override
    public @Nullable Double toleranceKw() {
        return toleranceKw;
    }

    @Override
    public Prices next(Round round, double[] exportsKw) {
        requireRest(round);
        Prices posted = round.prices();
        double[] flowsKw = grid.flowsKw(exportsKw);
        double[] congestionPrices = new double[grid.size()];
        for (int k = 0; k < congestionPrices.length; k++) {
            if (lineSteps[k] > 0) {
                // The paper's projection, once for each direction of the line.
                double price = posted.congestionPrices()[k];
                congestionPrices[k] = Math.min(0, price - lineSteps[k] * (flowsKw[k] - grid.upperKw(k)))
                        + Math.max(0, price - lineSteps[k] * (flowsKw[k] - grid.lowerKw(k)));
            }
        }
        Prices next = new Prices(
                posted.balancePrice() - balanceStep * round.residuals().imbalanceKw(), congestionPrices);
        double residualKw = round.residuals().totalKw();
        double[] basePrices = grid.basePrices(posted);
        double[] moves = grid.basePrices(next);
        Vectors.addScaled(moves, -1, basePrices);
        watch.see(residualKw, basePrices, moves);
        if (settings.wamTolerance() != null && Vectors.largestMagnitude(moves) <= settings.wamTolerance()) {
            throw NoClearingException.notConverged(
                    "the base prices came to rest with residuals of %.3g kW, above the tolerance", residualKw);
        }
        // Settling single bids takes thousands of exchanges, and is wasted while the base prices are still moving.
        double networkKw = residualKw - round.residuals().communityErrorKw();
        toleranceKw = networkKw > targetKw / 2 ? networkKw / 4 : targetKw / (2.0 * communities);
        return next;
    }

    private void requireRest(Round round) {
        for (Reply reply : round.replies()) {
            if (reply.exchanges() >= settings.maxExchanges()) {
                throw NoClearingException.notConverged(
                        "the bidding in community %s did not come to rest in %d exchanges of round %d",
                        reply.community(), reply.exchanges(), round.number());
            }
        }
    }
}
