package org.commonwatt.bidding;

import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What every member bid at each price quoted so far in a clearing. */
final class BidHistory {
    /** Room for 60 full ladders. An algorithm that quotes thousands of prices has its closest ones thinned out. */
    private static final int MAX_PRICES = 1024;

    private final TreeMap<Double, double[]> bidsKwByPrice = new TreeMap<>();

    /** All members' bids at one earlier price. */
    record Point(double price, double[] bidsKw) {}

    void add(Exchange exchange) {
        double[] prices = exchange.quote.prices();
        for (int k = 0; k < prices.length; k++) {
            // The first bid at a price stays the reference, or a member could creep by one tolerance each time.
            bidsKwByPrice.putIfAbsent(prices[k] + 0.0, exchange.bidsKw[k]);
        }
        while (bidsKwByPrice.size() > MAX_PRICES) {
            bidsKwByPrice.remove(mostCrowdedPrice());
        }
    }

    /** The nearest earlier point on each side. They agree with all the others, so a bid that fits them fits all. */
    List<Point> around(double price) {
        return Stream.of(bidsKwByPrice.floorEntry(price + 0.0), bidsKwByPrice.higherEntry(price + 0.0))
                .filter(Objects::nonNull)
                .map(entry -> new Point(entry.getKey(), entry.getValue()))
                .toList();
    }

    void clear() {
        bidsKwByPrice.clear();
    }

    /** The price whose neighbours are closest, and so say most about the bids between them. */
    private double mostCrowdedPrice() {
        double[] prices =
                bidsKwByPrice.keySet().stream().mapToDouble(Double::doubleValue).toArray();
        int best = 1;
        for (int k = 2; k < prices.length - 1; k++) {
            if (prices[k + 1] - prices[k - 1] < prices[best + 1] - prices[best - 1]) {
                best = k;
            }
        }
        return prices[best];
    }
}
