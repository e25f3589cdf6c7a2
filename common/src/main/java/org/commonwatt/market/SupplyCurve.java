package org.commonwatt.market;

import java.util.ArrayList;
import java.util.List;

/**
 * A marginal cost of sharing, as points joined by straight lines. Neither list may fall. Two points at one price make
 * a step, and the quantity stays level beyond the two ends.
 */
public record SupplyCurve(double[] prices, double[] sharedKw) {
    private static final int MAX_POINTS = 100;

    /** The best response: the {@code x} at which marginal cost plus {@code elasticity · x} equals the price. */
    public double shareKw(double price, double elasticity) {
        double before = prices[0] + elasticity * sharedKw[0];
        if (price <= before) {
            return sharedKw[0];
        }
        for (int k = 1; k < prices.length; k++) {
            double after = prices[k] + elasticity * sharedKw[k];
            if (price < after) {
                return sharedKw[k - 1] + (sharedKw[k] - sharedKw[k - 1]) * (price - before) / (after - before);
            }
            before = after;
        }
        return sharedKw[prices.length - 1];
    }

    /** What is wrong with this curve, which stands at {@code place} in its input. */
    public List<Fault> faults(String place) {
        if (prices.length != sharedKw.length || prices.length == 0 || prices.length > MAX_POINTS) {
            return List.of(
                    new Fault(place, "prices and sharedKw must be equally long, with 1 to " + MAX_POINTS + " points"));
        }
        List<Fault> faults = new ArrayList<>();
        checkRising(prices, place + ".prices", faults);
        checkRising(sharedKw, place + ".sharedKw", faults);
        return faults;
    }

    private static void checkRising(double[] values, String place, List<Fault> faults) {
        for (int k = 0; k < values.length; k++) {
            if (!(Math.abs(values[k]) <= 1e9)) {
                faults.add(new Fault(place + "[" + k + "]", "must be a number between -1e9 and 1e9"));
            } else if (k > 0 && values[k] < values[k - 1]) {
                faults.add(new Fault(place + "[" + k + "]", "falls from " + values[k - 1] + " to " + values[k]));
            }
        }
    }
}
