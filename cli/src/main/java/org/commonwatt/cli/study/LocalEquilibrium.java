package org.commonwatt.cli.study;

import java.util.List;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/** One community's equilibrium at a base price, found by bisection and so independent of both algorithms. */
record LocalEquilibrium(double sharingPrice, double exportKw) {
    private static final int BISECTION_STEPS = 80;

    static LocalEquilibrium at(double basePrice, List<Prosumer> members, double elasticity, @Nullable Tariff utility) {
        // price + a·y(price) rises with a slope of at least 1, so the root lies between these two.
        double other = basePrice - elasticity * exportAt(basePrice, members, elasticity, utility);
        double low = Math.min(basePrice, other);
        double high = Math.max(basePrice, other);
        for (int k = 0; k < BISECTION_STEPS; k++) {
            double middle = (low + high) / 2;
            if (middle + elasticity * exportAt(middle, members, elasticity, utility) < basePrice) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return new LocalEquilibrium(high, exportAt(high, members, elasticity, utility));
    }

    private static double exportAt(double price, List<Prosumer> members, double elasticity, @Nullable Tariff utility) {
        double[] prices = {price};
        double[] bidKw = new double[1];
        double totalKw = 0;
        for (Prosumer member : members) {
            member.bid(prices, elasticity, utility, bidKw);
            totalKw += bidKw[0];
        }
        return totalKw;
    }
}
