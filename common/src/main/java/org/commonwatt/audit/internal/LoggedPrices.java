package org.commonwatt.audit.internal;

import org.commonwatt.mechanism.Prices;

/** The WAM's prices, in a start, a round or an outcome. */
record LoggedPrices(double balancePrice, double[] congestionPrices) {

    static LoggedPrices of(Prices prices) {
        return new LoggedPrices(prices.balancePrice(), prices.congestionPrices());
    }

    Prices toDomain() {
        return new Prices(balancePrice, congestionPrices);
    }
}
