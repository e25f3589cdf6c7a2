package org.commonwatt.agent.home;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.commonwatt.market.SupplyCurve;

/** The sum of a home's marginal costs: from its lowest net output, each offer adds power as the price rises. */
final class MeritOrder {
    private final double minKw;
    private final List<Offer> offers;
    private final SupplyCurve curve;

    /** Power whose marginal cost rises evenly between two prices. They are equal for a step. */
    record Offer(double lowPrice, double highPrice, double powerKw) {
        double takenKw(double price, boolean takeTies) {
            if (lowPrice == highPrice) {
                return price > lowPrice || (takeTies && price == lowPrice) ? powerKw : 0;
            }
            return powerKw * Math.max(0, Math.min(1, (price - lowPrice) / (highPrice - lowPrice)));
        }
    }

    MeritOrder(double minKw, List<Offer> offers) {
        this.minKw = minKw;
        this.offers = offers;
        double[] corners = offers.stream()
                .flatMapToDouble(offer -> DoubleStream.of(offer.lowPrice() + 0.0, offer.highPrice() + 0.0))
                .sorted()
                .distinct()
                .toArray();
        // Each corner has two points: without the steps at its price, and with them.
        double[] prices = new double[2 * corners.length];
        double[] outputsKw = new double[prices.length];
        Arrays.setAll(prices, k -> corners[k / 2]);
        Arrays.setAll(outputsKw, k -> outputKw(prices[k], k % 2 == 1));
        curve = new SupplyCurve(prices, outputsKw);
    }

    SupplyCurve curve() {
        return curve;
    }

    double outputKw(double price, boolean takeTies) {
        double sumKw = minKw;
        for (Offer offer : offers) {
            sumKw += offer.takenKw(price, takeTies);
        }
        return sumKw;
    }

    /** The marginal cost at an output; infinite beyond its range. */
    double price(double outputKw) {
        double[] outputsKw = curve.sharedKw();
        if (outputKw <= minKw || outputKw > outputsKw[outputsKw.length - 1]) {
            return outputKw <= minKw ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        int k = segment(outputKw);
        return curve.prices()[k - 1] + part(k, outputKw) * (curve.prices()[k] - curve.prices()[k - 1]);
    }

    /** How much of each offer the cheapest way to an output takes. */
    double[] takenKw(double outputKw) {
        int k = segment(outputKw);
        double part = part(k, outputKw);
        return offers.stream()
                .mapToDouble(offer -> {
                    double beforeKw = offer.takenKw(curve.prices()[k - 1], k % 2 == 0);
                    return beforeKw + part * (offer.takenKw(curve.prices()[k], k % 2 == 1) - beforeKw);
                })
                .toArray();
    }

    private int segment(double outputKw) {
        int k = 1;
        while (k < curve.prices().length - 1 && curve.sharedKw()[k] < outputKw) {
            k++;
        }
        return k;
    }

    private double part(int k, double outputKw) {
        double widthKw = curve.sharedKw()[k] - curve.sharedKw()[k - 1];
        return widthKw > 0 ? Math.max(0, Math.min(1, (outputKw - curve.sharedKw()[k - 1]) / widthKw)) : 0;
    }
}
