package org.commonwatt.mechanism;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.commonwatt.market.Community;

/**
 * Clears any market by active-set Newton steps on the balance and congestion prices. The prices minimise a convex
 * function whose gradient is the imbalance and each line's excess flow, so an exact line search cannot go astray.
 */
final class NewtonClearing implements CurveClearing {
    /** Keeps the system solvable where curves are level or limits repeat each other. */
    private static final double DAMPING = 1e-11;

    private static final int MAX_NEW_LIMITS = 40;
    private static final int BASE_STEPS = 300;
    private static final int STEPS_PER_LIMIT = 2;
    private static final int BALANCE = -1;

    /** A price that may move: the flow that it holds, how far off that is, and the sign that the price must keep. */
    private record Free(int limit, double[] factors, double boundKw, double excessKw, int sign) {}

    private final Grid grid;
    private final double toleranceKw;
    private final double steepest;
    private final double[] ones;
    private final Map<Integer, double[]> factors = new HashMap<>();
    private SampledCurve[] curves = new SampledCurve[0];
    private double balancePrice;
    private double[] congestionPrices = new double[0];

    NewtonClearing(Grid grid, List<Community> communities, double toleranceKw) {
        this.grid = grid;
        this.toleranceKw = toleranceKw;
        steepest = 1
                + Vectors.sum(communities.stream()
                        .mapToDouble(community -> 1 / community.elasticity())
                        .toArray());
        ones = new double[communities.size()];
        Arrays.fill(ones, 1);
    }

    @Override
    public Result clear(SampledCurve[] curves, Prices guess) {
        this.curves = curves;
        balancePrice = guess.balancePrice();
        congestionPrices = guess.congestionPrices().clone();
        for (int step = 0; step < BASE_STEPS + STEPS_PER_LIMIT * grid.size(); step++) {
            double[] basePrices = grid.basePrices(new Prices(balancePrice, congestionPrices));
            List<Free> free = freePrices(basePrices);
            if (free.stream().allMatch(price -> Math.abs(price.excessKw()) <= toleranceKw)) {
                break;
            }
            double[] direction = direction(free, basePrices);
            if (!search(free, direction, basePrices)) {
                break;
            }
        }
        return Result.at(new Prices(balancePrice, congestionPrices), grid, curves, toleranceKw);
    }

    /** The balance price, every congestion price that is not zero, and those of the most overloaded limits. */
    private List<Free> freePrices(double[] basePrices) {
        double[] exportsKw = new double[curves.length];
        Arrays.setAll(exportsKw, i -> curves[i].exportKwAt(basePrices[i]));
        double[] flowsKw = grid.flowsKw(exportsKw);
        List<Free> free = new ArrayList<>(List.of(new Free(BALANCE, ones, 0, Vectors.sum(exportsKw), 0)));
        double[] overloadKw = new double[grid.size()];
        List<Integer> overloaded = new ArrayList<>();
        for (int k = 0; k < grid.size(); k++) {
            overloadKw[k] = Math.max(flowsKw[k] - grid.upperKw(k), grid.lowerKw(k) - flowsKw[k]);
            if (congestionPrices[k] != 0) {
                free.add(free(k, congestionPrices[k] < 0, flowsKw[k]));
            } else if (overloadKw[k] > toleranceKw) {
                overloaded.add(k);
            }
        }
        overloaded.stream()
                .sorted(Comparator.comparingDouble(k -> -overloadKw[k]))
                .limit(MAX_NEW_LIMITS)
                .forEach(k -> free.add(free(k, flowsKw[k] > grid.upperKw(k), flowsKw[k])));
        return free;
    }

    private Free free(int limit, boolean upper, double flowKw) {
        double boundKw = upper ? grid.upperKw(limit) : grid.lowerKw(limit);
        return new Free(
                limit, factors.computeIfAbsent(limit, grid::factors), boundKw, flowKw - boundKw, upper ? -1 : 1);
    }

    /** The Newton step. Removes from {@code free} each price at zero that the step would give the wrong sign. */
    private double[] direction(List<Free> free, double[] basePrices) {
        double[][] hessian = hessian(free, basePrices);
        List<Free> all = List.copyOf(free);
        int[] kept = IntStream.range(0, all.size()).toArray();
        while (true) {
            int[] rows = kept;
            double[][] matrix = new double[rows.length][];
            for (int r = 0; r < rows.length; r++) {
                double[] row = hessian[rows[r]];
                matrix[r] =
                        Arrays.stream(rows, 0, r + 1).mapToDouble(c -> row[c]).toArray();
            }
            double[] step = Vectors.solve(
                    matrix,
                    Arrays.stream(rows).mapToDouble(r -> -all.get(r).excessKw()).toArray());
            kept = IntStream.range(0, rows.length)
                    .filter(r -> room(all.get(rows[r]), step[r]) > 0)
                    .map(r -> rows[r])
                    .toArray();
            if (kept.length == rows.length) {
                free.clear();
                Arrays.stream(kept).forEach(r -> free.add(all.get(r)));
                return step;
            }
        }
    }

    private double[][] hessian(List<Free> free, double[] basePrices) {
        double[] slopes = new double[curves.length];
        Arrays.setAll(slopes, i -> curves[i].slopeAt(basePrices[i]));
        double[][] hessian = new double[free.size()][];
        double[] weighted = new double[slopes.length];
        for (int r = 0; r < hessian.length; r++) {
            double[] row = free.get(r).factors();
            Arrays.setAll(weighted, i -> slopes[i] * row[i]);
            hessian[r] = new double[r + 1];
            Arrays.setAll(hessian[r], c -> Vectors.dot(weighted, free.get(c).factors()));
            double size = Math.max(Vectors.largestMagnitude(row), 1e-6);
            hessian[r][r] += DAMPING * steepest * size * size;
        }
        return hessian;
    }

    /** How many such steps a price can take before it changes sign. */
    private double room(Free price, double step) {
        return price.sign() * step < 0 ? Math.abs(congestionPrices[price.limit()] / step) : Double.POSITIVE_INFINITY;
    }

    /** Moves to the lowest point along the direction. A price that reaches zero stays there, and the rest go on. */
    private boolean search(List<Free> free, double[] direction, double[] basePrices) {
        double newtonLength = Vectors.largestMagnitude(direction);
        Arrays.setAll(direction, r -> direction[r] / newtonLength);
        for (int leg = 0; leg < free.size(); leg++) {
            Descent descent = new Descent(free, direction, basePrices);
            double atStart = descent.at(0);
            double tolerance = Math.max(-1e-9 * atStart, 0.01 * toleranceKw);
            if (!(atStart < -tolerance)) {
                return leg > 0;
            }
            double room = IntStream.range(0, free.size())
                    .mapToDouble(r -> room(free.get(r), direction[r]))
                    .min()
                    .orElseThrow();
            boolean bends = room < RisingFunction.BOUND && descent.at(room) <= 0;
            double length = bends
                    ? room
                    : Math.min(
                            room,
                            descent.solve(
                                    0,
                                    tolerance,
                                    Math.min(newtonLength, Math.min(room, Ladder.PRICE_CAP)),
                                    0,
                                    room < RisingFunction.BOUND ? room : Double.POSITIVE_INFINITY));
            move(free, direction, Math.min(length, 2 * RisingFunction.BOUND));
            if (!bends) {
                break;
            }
            Vectors.addScaled(basePrices, length, descent.baseSteps);
        }
        return true;
    }

    private void move(List<Free> free, double[] direction, double length) {
        balancePrice += length * direction[0];
        int highestPriced = 0;
        for (int r = 1; r < free.size(); r++) {
            int limit = free.get(r).limit();
            boolean reachesZero = room(free.get(r), direction[r]) <= length;
            congestionPrices[limit] = reachesZero ? 0 : congestionPrices[limit] + length * direction[r];
            direction[r] = reachesZero ? 0 : direction[r];
            highestPriced = Math.abs(congestionPrices[limit]) > Math.abs(congestionPrices[highestPriced])
                    ? limit
                    : highestPriced;
        }
        if (grid.size() > 0 && Math.abs(congestionPrices[highestPriced]) > RisingFunction.BOUND) {
            throw new NoClearingException(
                    Status.INFEASIBLE,
                    "no prices balance the market and hold " + grid.name(highestPriced) + " within its limit");
        }
        if (Math.abs(balancePrice) > RisingFunction.BOUND) {
            throw new NoClearingException(Status.INFEASIBLE, "no prices balance supply and demand within the limits");
        }
    }

    /** The derivative of the convex function along a direction, against the distance gone. */
    private final class Descent extends RisingFunction {
        final double[] basePrices;
        final double[] baseSteps;
        double boundsKw;

        Descent(List<Free> free, double[] direction, double[] basePrices) {
            this.basePrices = basePrices;
            baseSteps = new double[basePrices.length];
            for (int r = 0; r < direction.length; r++) {
                Vectors.addScaled(baseSteps, direction[r], free.get(r).factors());
                boundsKw += direction[r] * free.get(r).boundKw();
            }
        }

        @Override
        double at(double length) {
            double derivativeKw = -boundsKw;
            slope = 0;
            for (int i = 0; i < baseSteps.length; i++) {
                double basePrice = basePrices[i] + length * baseSteps[i];
                derivativeKw += curves[i].exportKwAt(basePrice) * baseSteps[i];
                slope += curves[i].slopeAt(basePrice) * baseSteps[i] * baseSteps[i];
            }
            return derivativeKw;
        }
    }
}
