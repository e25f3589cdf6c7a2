package org.commonwatt.mechanism;

import java.util.Arrays;

/**
 * A community's net export against its base price, as far as it is known: exact points joined by straight lines.
 *
 * <p>Beyond its last point the curve keeps rising, so that the WAM posts a price there and learns more. It is level
 * only beyond a point at the price cap. If such curves cannot balance, the real ones cannot either.
 */
final class SampledCurve {
    private final double elasticity;
    private double[] prices = new double[0];
    private double[] exportsKw = new double[0];
    private double[] basePrices = new double[0];
    private int size;

    /** A curve with no points is that of a community that is left out: zero everywhere. */
    SampledCurve(double elasticity, Samples samples) {
        this.elasticity = elasticity;
        add(samples);
    }

    /** Merges new points in. Rounding can make neighbours tie or fall by a bit; the first of them is kept. */
    void add(Samples samples) {
        double[] oldPrices = prices;
        double[] oldExportsKw = exportsKw;
        int oldSize = size;
        int added = samples.prices().length;
        prices = new double[oldSize + added];
        exportsKw = new double[prices.length];
        basePrices = new double[prices.length];
        size = 0;
        for (int old = 0, fresh = 0; old < oldSize || fresh < added; ) {
            if (old == oldSize || (fresh < added && samples.prices()[fresh] <= oldPrices[old])) {
                append(samples.prices()[fresh], samples.exportsKw()[fresh++]);
            } else {
                append(oldPrices[old], oldExportsKw[old++]);
            }
        }
    }

    private void append(double price, double exportKw) {
        double risingKw = size == 0 ? exportKw : Math.max(exportKw, exportsKw[size - 1]);
        double basePrice = price + elasticity * risingKw;
        if (size == 0 || (price > prices[size - 1] && basePrice > basePrices[size - 1])) {
            prices[size] = price;
            exportsKw[size] = risingKw;
            basePrices[size++] = basePrice;
        }
    }

    double exportKwAt(double basePrice) {
        if (size == 0) {
            return 0;
        }
        int above = firstAbove(basePrice);
        int anchor = nearer(above, basePrice);
        return exportsKw[anchor] + slope(above) * (basePrice - basePrices[anchor]);
    }

    /** In kW for each unit of base price. */
    double slopeAt(double basePrice) {
        return size == 0 ? 0 : slope(firstAbove(basePrice));
    }

    double sharingPriceAt(double basePrice) {
        int above = firstAbove(basePrice);
        int anchor = nearer(above, basePrice);
        double rate = above == 0 || above == size
                ? 1 - elasticity * slope(above)
                : (prices[above] - prices[above - 1]) / (basePrices[above] - basePrices[above - 1]);
        return prices[anchor] + rate * (basePrice - basePrices[anchor]);
    }

    /** The points that a node needs for this base price: two on each side. */
    Samples around(double basePrice) {
        int above = firstAbove(basePrice);
        int from = Math.max(above - 2, 0);
        int to = Math.min(above + 2, size);
        return new Samples(Arrays.copyOfRange(prices, from, to), Arrays.copyOfRange(exportsKw, from, to));
    }

    private double slope(int above) {
        if (above == 0 || above == size) {
            boolean capped = above == 0 ? prices[0] <= -Ladder.PRICE_CAP : prices[size - 1] >= Ladder.PRICE_CAP;
            return capped ? 0 : 0.5 / elasticity;
        }
        return (exportsKw[above] - exportsKw[above - 1]) / (basePrices[above] - basePrices[above - 1]);
    }

    /** Interpolating from the nearer end keeps the digits that a far end would swamp. */
    private int nearer(int above, double basePrice) {
        if (above == 0 || above == size) {
            return Math.max(above - 1, 0);
        }
        return basePrice - basePrices[above - 1] <= basePrices[above] - basePrice ? above - 1 : above;
    }

    private int firstAbove(double basePrice) {
        int low = 0;
        int high = size;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (basePrices[middle] > basePrice) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
