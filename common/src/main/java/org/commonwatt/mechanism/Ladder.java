package org.commonwatt.mechanism;

import java.util.Arrays;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/** Chooses the prices of a {@code fast} quote. */
final class Ladder {
    /** No price beyond this is ever quoted. A market that cannot balance within it is infeasible. */
    static final double PRICE_CAP = 1e7;

    /** How far each rung lies from the centre toward the nearest known point: fine for accuracy, then even for kinks. */
    private static final double[] REACH = {0.002, 0.01, 0.04, 0.12, 0.27, 0.5, 0.75, 0.94};

    private static final int RUNGS = 2 * REACH.length + 1;

    private final @Nullable Tariff utility;
    private final double middle;
    private final double scale;

    Ladder(@Nullable Tariff utility) {
        this.utility = utility;
        middle = middlePrice(utility);
        double band = utility == null ? 0 : utility.buyPrice() - utility.sellPrice();
        scale = band > 0 ? band : Math.max(Math.abs(middle), 0.02);
    }

    /** The first round's balance price. */
    static double middlePrice(@Nullable Tariff utility) {
        return utility == null ? 0 : (utility.buyPrice() + utility.sellPrice()) / 2;
    }

    /** Evenly from the sell price to the buy price or, without such a band, over every order of magnitude. */
    Quote opening() {
        boolean band = utility != null && utility.buyPrice() > utility.sellPrice();
        double[] prices = new double[RUNGS];
        for (int k = 0; k < RUNGS; k++) {
            double side = (k - REACH.length) / (double) REACH.length;
            prices[k] = band ? middle + side * scale / 2 : price(Math.abs(side) * side * position(PRICE_CAP));
        }
        return quote(prices, middle);
    }

    /** Rungs on both sides of {@code centre}, within the gap between the known points around it. */
    Quote around(double centre, Samples known) {
        double inside = Math.max(-PRICE_CAP, Math.min(PRICE_CAP, centre));
        double[] prices = new double[RUNGS];
        prices[REACH.length] = inside;
        for (int side = -1; side <= 1; side += 2) {
            double nearest = nearest(inside, side, known.prices());
            boolean open = Double.isNaN(nearest);
            double end = open ? outerEnd(inside, side) : nearest;
            double from = position(inside);
            double gap = position(end) - from;
            // Over a gap of many orders of magnitude, rungs that are even in price would all land in the largest.
            boolean wide = Math.abs(gap) > 1;
            for (int k = 0; k < REACH.length; k++) {
                prices[REACH.length + side * (k + 1)] =
                        wide ? price(from + REACH[k] * gap) : inside + REACH[k] * (end - inside);
            }
            if (open) {
                prices[REACH.length + side * REACH.length] = end;
            }
        }
        return quote(prices, inside);
    }

    private static double nearest(double centre, int side, double[] known) {
        double nearest = Double.NaN;
        for (double price : known) {
            if (side * (price - centre) > 0 && !(side * (price - nearest) > 0)) {
                nearest = price;
            }
        }
        return nearest;
    }

    private double outerEnd(double centre, int side) {
        if (utility != null) {
            double edge = side > 0 ? utility.buyPrice() : utility.sellPrice();
            if (side * (edge - centre) > 1e-9 * scale) {
                return edge;
            }
        }
        return side * PRICE_CAP;
    }

    /** Linear in price near the tariff, logarithmic far from it. */
    private double position(double price) {
        return Math.copySign(StrictMath.log1p(Math.abs(price - middle) / scale), price - middle);
    }

    private double price(double position) {
        double price = middle + scale * Math.copySign(StrictMath.expm1(Math.abs(position)), position);
        return Math.abs(price) > 0.999 * PRICE_CAP ? Math.copySign(PRICE_CAP, price) : price;
    }

    /** In a gap of a few bits, rungs coincide; each price is quoted once. */
    private static Quote quote(double[] prices, double centre) {
        Arrays.sort(prices);
        int count = 0;
        int rung = 0;
        for (double price : prices) {
            if (count == 0 || price > prices[count - 1]) {
                rung = price <= centre ? count : rung;
                prices[count++] = price;
            }
        }
        return new Quote(Arrays.copyOf(prices, count), rung);
    }
}
