package org.commonwatt.mechanism;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.SpanningTree;

/** A market's limits, its lines first and then its constraints, and how exports and prices map through them. */
public final class Grid {
    private final Market market;
    private final Network network;
    private final double[] lowerKw;
    private final double[] upperKw;
    private final double[][] constraintFactors;

    /** Refuses a market that has faults. */
    public Grid(Market market) {
        BadInputException.throwIfAny(market.faults());
        this.market = market;
        List<Line> lines = market.lines();
        SpanningTree tree = SpanningTree.of(lines.isEmpty() ? "" : market.root(), lines);
        int[] busOf = market.communities().stream()
                .mapToInt(community -> lines.isEmpty() ? 0 : tree.numberOf(requireNonNull(community.bus())))
                .toArray();
        network = lines.size() < tree.parent().length
                ? new RadialNetwork(lines, tree, busOf)
                : new MeshedNetwork(lines, tree, busOf);
        upperKw = new double[lines.size() + market.constraints().size()];
        lowerKw = new double[upperKw.length];
        for (int l = 0; l < lines.size(); l++) {
            upperKw[l] = Objects.requireNonNullElse(lines.get(l).limitKw(), Double.POSITIVE_INFINITY);
            lowerKw[l] = -upperKw[l];
        }
        constraintFactors = new double[market.constraints().size()][];
        for (int k = 0; k < constraintFactors.length; k++) {
            Constraint constraint = market.constraints().get(k);
            upperKw[lines.size() + k] = constraint.limitKw();
            lowerKw[lines.size() + k] = Double.NEGATIVE_INFINITY;
            constraintFactors[k] = market.communities().stream()
                    .mapToDouble(community -> constraint.factors().getOrDefault(community.id(), 0.0))
                    .toArray();
        }
    }

    /** How many lines and constraints there are. */
    public int size() {
        return upperKw.length;
    }

    public double upperKw(int limit) {
        return upperKw[limit];
    }

    double lowerKw(int limit) {
        return lowerKw[limit];
    }

    /** The flow on each line and constraint, for each community's net export. */
    public double[] flowsKw(double[] exportsKw) {
        double[] flowsKw = Arrays.copyOf(network.flowsKw(exportsKw), size());
        for (int k = 0; k < constraintFactors.length; k++) {
            flowsKw[market.lines().size() + k] = Vectors.dot(constraintFactors[k], exportsKw);
        }
        Arrays.setAll(flowsKw, k -> flowsKw[k] + 0.0);
        return flowsKw;
    }

    public double[] basePrices(Prices prices) {
        double[] basePrices = network.markups(prices.congestionPrices());
        for (int k = 0; k < constraintFactors.length; k++) {
            Vectors.addScaled(
                    basePrices, prices.congestionPrices()[market.lines().size() + k], constraintFactors[k]);
        }
        Arrays.setAll(basePrices, i -> basePrices[i] + prices.balancePrice());
        return basePrices;
    }

    /** Each community's factor on one line or constraint. */
    public double[] factors(int limit) {
        double[] unit = new double[size()];
        unit[limit] = 1;
        return basePrices(new Prices(0, unit));
    }

    /** How far these sharing prices and exports, one for each community, are from an equilibrium at these prices. */
    public Residuals residuals(Prices prices, double[] sharingPrices, double[] exportsKw) {
        double[] flowsKw = flowsKw(exportsKw);
        double overloadKw = 0;
        double slackKw = 0;
        for (int k = 0; k < size(); k++) {
            overloadKw = Math.max(overloadKw, Math.max(flowsKw[k] - upperKw[k], lowerKw[k] - flowsKw[k]));
            double price = prices.congestionPrices()[k];
            if (price != 0) {
                slackKw = Math.max(slackKw, price < 0 ? upperKw[k] - flowsKw[k] : flowsKw[k] - lowerKw[k]);
            }
        }
        double[] basePrices = basePrices(prices);
        double errorKw = 0;
        for (int i = 0; i < basePrices.length; i++) {
            errorKw += Math.abs((basePrices[i] - sharingPrices[i])
                            / market.communities().get(i).elasticity()
                    - exportsKw[i]);
        }
        return new Residuals(Vectors.sum(exportsKw), overloadKw, slackKw, errorKw);
    }

    /** The network, if it is a tree and its lines are all the limits there are. */
    Optional<RadialNetwork> asTree() {
        return network instanceof RadialNetwork radial && constraintFactors.length == 0
                ? Optional.of(radial)
                : Optional.empty();
    }

    String name(int limit) {
        List<Line> lines = market.lines();
        return limit < lines.size()
                ? "the line from bus " + lines.get(limit).fromBus() + " to bus "
                        + lines.get(limit).toBus()
                : "constraint " + market.constraints().get(limit - lines.size()).id();
    }
}
