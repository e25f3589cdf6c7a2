package org.commonwatt.cli.audit;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.commonwatt.mechanism.Reply;

/**
 * A community's export against its base price, as version 1 of the mechanism defines it from the recorded samples.
 * Points are joined by straight lines. An end rises at {@code 1 / (2a)}, or is level if its point is at the price cap.
 */
final class RecordedCurve {
    private final double elasticity;
    private final NavigableMap<Double, Double> bySharingPrice = new TreeMap<>();
    private final NavigableMap<Double, Double> byBasePrice = new TreeMap<>();

    RecordedCurve(double elasticity) {
        this.elasticity = elasticity;
    }

    /** A new point replaces one at the same price. A point that falls is raised, and one that ties is dropped. */
    void add(Reply reply) {
        NavigableMap<Double, Double> points = reply.restarted() ? new TreeMap<>() : new TreeMap<>(bySharingPrice);
        for (int k = 0; k < reply.samples().prices().length; k++) {
            points.put(reply.samples().prices()[k] + 0.0, reply.samples().exportsKw()[k]);
        }
        bySharingPrice.clear();
        byBasePrice.clear();
        points.forEach((price, exportKw) -> {
            Map.Entry<Double, Double> last = byBasePrice.lastEntry();
            double risingKw = last == null ? exportKw : Math.max(exportKw, last.getValue());
            double basePrice = price + elasticity * risingKw;
            if (last == null || basePrice > last.getKey()) {
                bySharingPrice.put(price, risingKw);
                byBasePrice.put(basePrice, risingKw);
            }
        });
    }

    /** Zero everywhere for a community without points. */
    double exportKwAt(double basePrice) {
        if (byBasePrice.isEmpty()) {
            return 0;
        }
        Map.Entry<Double, Double> below = byBasePrice.floorEntry(basePrice);
        Map.Entry<Double, Double> above = byBasePrice.higherEntry(basePrice);
        if (below == null) {
            return along(byBasePrice.firstEntry(), Double.isFinite(minKw()) ? 0 : 0.5 / elasticity, basePrice);
        }
        if (above == null) {
            return along(below, Double.isFinite(maxKw()) ? 0 : 0.5 / elasticity, basePrice);
        }
        double slope = (above.getValue() - below.getValue()) / (above.getKey() - below.getKey());
        // From the nearer point, whose digits a far one would swamp.
        return along(basePrice - below.getKey() <= above.getKey() - basePrice ? below : above, slope, basePrice);
    }

    /** The least that it exports at any price; infinite while that end is open. */
    double minKw() {
        if (bySharingPrice.isEmpty()) {
            return 0;
        }
        return bySharingPrice.firstKey() <= -PriceRule.PRICE_CAP
                ? bySharingPrice.firstEntry().getValue()
                : Double.NEGATIVE_INFINITY;
    }

    double maxKw() {
        if (bySharingPrice.isEmpty()) {
            return 0;
        }
        return bySharingPrice.lastKey() >= PriceRule.PRICE_CAP
                ? bySharingPrice.lastEntry().getValue()
                : Double.POSITIVE_INFINITY;
    }

    private static double along(Map.Entry<Double, Double> point, double slope, double basePrice) {
        return point.getValue() + slope * (basePrice - point.getKey());
    }
}
