package org.commonwatt.mechanism;

import java.util.Arrays;
import java.util.List;

/**
 * The marginal cost of exporting, as points joined by straight lines. Two points at one price make a step, and no
 * export lies beyond the two ends. Only studies have such curves: in a market they are private.
 */
public final class MarginalCost {
    final double[] prices;
    final double[] exportsKw;

    /** Neither array may be empty or fall. They are kept, not copied. */
    public MarginalCost(double[] prices, double[] exportsKw) {
        this.prices = prices;
        this.exportsKw = exportsKw;
    }

    /** The curve of all these together. Merging by halves avoids running sums of slopes, which steep ones would ruin. */
    public static MarginalCost sum(List<MarginalCost> curves) {
        if (curves.size() <= 1) {
            return curves.isEmpty() ? new MarginalCost(new double[1], new double[1]) : curves.get(0);
        }
        int half = curves.size() / 2;
        return sum(curves.subList(0, half)).plus(sum(curves.subList(half, curves.size())));
    }

    private MarginalCost plus(MarginalCost other) {
        double[] corners = Arrays.copyOf(prices, prices.length + other.prices.length);
        System.arraycopy(other.prices, 0, corners, prices.length, other.prices.length);
        Arrays.sort(corners);
        Points sum = new Points(2 * corners.length);
        for (int k = 0; k < corners.length; k++) {
            double price = corners[k];
            if (k == 0 || price > corners[k - 1]) {
                sum.add(price, leastKwAt(price) + other.leastKwAt(price));
                sum.add(price, mostKwAt(price) + other.mostKwAt(price));
            }
        }
        return sum.curve();
    }

    public double leastKw() {
        return exportsKw[0];
    }

    public double mostKw() {
        return exportsKw[exportsKw.length - 1];
    }

    /** The lower end of the exports that are best at this price. */
    public double leastKwAt(double price) {
        return interpolate(prices, exportsKw, price, false);
    }

    /** The upper end of the exports that are best at this price. */
    public double mostKwAt(double price) {
        return interpolate(prices, exportsKw, price, true);
    }

    /** A price at which this export is best. */
    public double priceAt(double exportKw) {
        return interpolate(exportsKw, prices, exportKw, false);
    }

    /** The part of the curve with at most this export or import. There must be such a part. */
    public MarginalCost within(double capKw) {
        Points part = new Points(prices.length + 2);
        if (leastKw() < -capKw) {
            part.add(priceAt(-capKw), -capKw);
        }
        for (int k = 0; k < prices.length; k++) {
            if (Math.abs(exportsKw[k]) <= capKw) {
                part.add(prices[k], exportsKw[k]);
            }
        }
        if (mostKw() > capKw) {
            part.add(priceAt(capKw), capKw);
        }
        return part.curve();
    }

    /** How much more the best export would earn in an hour at this price than the given one: an area by the curve. */
    double regretPerHour(double exportKw, double price) {
        double bestKw = Math.max(leastKwAt(price), Math.min(mostKwAt(price), exportKw));
        double area = 0;
        for (int k = 1; k < prices.length; k++) {
            double fromKw = Math.max(exportsKw[k - 1], Math.min(exportKw, bestKw));
            double toKw = Math.min(exportsKw[k], Math.max(exportKw, bestKw));
            if (toKw > fromKw) {
                area += (toKw - fromKw) * Math.abs(price - priceAt((fromKw + toKw) / 2));
            }
        }
        return area;
    }

    /** Works from the nearer point, which keeps the digits that a far one would swamp. */
    private static double interpolate(double[] xs, double[] ys, double x, boolean lastOfTies) {
        int above = 0;
        for (int end = xs.length; above < end; ) {
            int middle = (above + end) >>> 1;
            if (xs[middle] < x || (lastOfTies && xs[middle] == x)) {
                above = middle + 1;
            } else {
                end = middle;
            }
        }
        if (above == 0 || above == xs.length) {
            return ys[Math.max(above - 1, 0)];
        }
        int near = x - xs[above - 1] <= xs[above] - x ? above - 1 : above;
        return ys[near] + (ys[above] - ys[above - 1]) * ((x - xs[near]) / (xs[above] - xs[above - 1]));
    }

    /** Collects rising points. It drops repeats, and levels what rounding has made fall. */
    private static final class Points {
        private final double[] prices;
        private final double[] exportsKw;
        private int size;

        Points(int capacity) {
            prices = new double[capacity];
            exportsKw = new double[capacity];
        }

        void add(double price, double exportKw) {
            if (size == 0 || price > prices[size - 1] || exportKw > exportsKw[size - 1]) {
                prices[size] = size == 0 ? price : Math.max(price, prices[size - 1]);
                exportsKw[size] = size == 0 ? exportKw : Math.max(exportKw, exportsKw[size - 1]);
                size++;
            }
        }

        MarginalCost curve() {
            return new MarginalCost(Arrays.copyOf(prices, size), Arrays.copyOf(exportsKw, size));
        }
    }
}
