package org.commonwatt.cli.audit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Grid;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Residuals;

/** Tests whether prices and quantities are an equilibrium of one market, however they were found. */
final class Equilibrium {
    /** The share of a sum's terms by which two ways of adding them up may differ. */
    static final double ROUNDING = 1e-12;

    /** Huge prices that cancel each other must not buy a wide allowance. */
    private static final double MAX_PRICE_ROUNDING = 1e-5;

    private final Market market;
    private final Grid grid;
    private final double largestFactor;

    /** Refuses a market that has faults. */
    Equilibrium(Market market) {
        this.market = market;
        grid = new Grid(market);
        largestFactor = market.constraints().stream()
                .flatMap(constraint -> constraint.factors().values().stream())
                .mapToDouble(Math::abs)
                .reduce(1, Math::max);
    }

    Market market() {
        return market;
    }

    Grid grid() {
        return grid;
    }

    /** The most by which 1 kW of export changes a flow; at least 1. */
    double largestFactor() {
        return largestFactor;
    }

    /** Minus the upper limit for a line. A general constraint has none. */
    double lowerKw(int limit) {
        return limit < market.lines().size() ? -grid.upperKw(limit) : Double.NEGATIVE_INFINITY;
    }

    /** Whether there is a number for each line and constraint, and none prices a limit that does not exist. */
    boolean admits(Prices prices) {
        double[] congestion = prices.congestionPrices();
        return Double.isFinite(prices.balancePrice())
                && congestion.length == grid.size()
                && IntStream.range(0, congestion.length)
                        .allMatch(k -> congestion[k] == 0
                                || (Double.isFinite(congestion[k])
                                        && Double.isFinite(congestion[k] < 0 ? grid.upperKw(k) : lowerKw(k))));
    }

    /** How far rounding may move a base price that is made of these prices. */
    double priceRounding(Prices prices) {
        double terms = Math.abs(prices.balancePrice()) + largestFactor * sumOfMagnitudes(prices.congestionPrices());
        return Math.min(ROUNDING * terms, MAX_PRICE_ROUNDING);
    }

    /** How far rounding may move a flow, or the sum, of these exports. */
    double flowRoundingKw(double[] exportsKw) {
        return ROUNDING * largestFactor * (1 + sumOfMagnitudes(exportsKw));
    }

    /** The largest imbalance, overload, or room on a limit that has a price. */
    double mismatchKw(Prices prices, double[] exportsKw) {
        Residuals residuals = networkResiduals(prices, exportsKw);
        return Math.max(Math.abs(residuals.imbalanceKw()), Math.max(residuals.overloadKw(), residuals.slackKw()));
    }

    /** The pricing rule is held against the base prices of the positions, which are in the market's order. */
    Residuals residuals(Prices prices, List<Position> positions) {
        double errorKw = 0;
        for (int i = 0; i < positions.size(); i++) {
            Position position = positions.get(i);
            double elasticity = market.communities().get(i).elasticity();
            errorKw += Math.abs((position.basePrice() - position.sharingPrice()) / elasticity - position.netExportKw());
        }
        Residuals network = networkResiduals(prices, exportsKw(positions));
        return new Residuals(network.imbalanceKw(), network.overloadKw(), network.slackKw(), errorKw);
    }

    /** Whether each base price is the balance price plus congestion. */
    boolean basePricesFollow(Prices prices, List<Position> positions) {
        return areClose(
                positions.stream().mapToDouble(Position::basePrice).toArray(),
                grid.basePrices(prices),
                priceRounding(prices));
    }

    /** The first condition of an equilibrium that these prices and positions break by more than the tolerance. */
    Optional<String> fault(Prices prices, List<Position> positions, double toleranceKw) {
        if (!admits(prices)) {
            return Optional.of("it does not have a valid price for each line and constraint");
        }
        if (!basePricesFollow(prices, positions)) {
            return Optional.of("the base prices of its pricing rule are not the balance price plus congestion");
        }
        Residuals residuals = residuals(prices, positions);
        double allowedKw = toleranceKw + flowRoundingKw(exportsKw(positions));
        if (!(Math.abs(residuals.imbalanceKw()) <= allowedKw)) {
            return Optional.of("the market is out of balance by " + residuals.imbalanceKw() + " kW");
        }
        if (!(residuals.overloadKw() <= allowedKw)) {
            return Optional.of("a limit is exceeded by " + residuals.overloadKw() + " kW");
        }
        if (!(residuals.slackKw() <= allowedKw)) {
            return Optional.of("a limit with " + residuals.slackKw() + " kW of room has a congestion price");
        }
        if (!(residuals.communityErrorKw() <= allowedKw)) {
            return Optional.of("the sharing prices break the pricing rule by " + residuals.communityErrorKw() + " kW");
        }
        return Optional.empty();
    }

    static double[] exportsKw(List<Position> positions) {
        return positions.stream().mapToDouble(Position::netExportKw).toArray();
    }

    /** False too where a value is not a number. */
    static boolean areClose(double[] one, double[] other, double tolerance) {
        return one.length == other.length
                && IntStream.range(0, one.length).allMatch(k -> Math.abs(one[k] - other[k]) <= tolerance);
    }

    /** Its communities' error means nothing. */
    private Residuals networkResiduals(Prices prices, double[] exportsKw) {
        return grid.residuals(prices, new double[exportsKw.length], exportsKw);
    }

    private static double sumOfMagnitudes(double[] values) {
        return Arrays.stream(values).map(Math::abs).sum();
    }
}
