package org.commonwatt.market;

import java.util.List;

/** What a prosumer pays the utility for a kWh, and what it is paid for one. */
public record Tariff(double buyPrice, double sellPrice) {
    /** Leaves room below the highest price that is ever quoted, in any currency. */
    private static final double MAX_PRICE = 1e6;

    /** What is wrong with this tariff, which stands at {@code place} in its input. */
    public List<Fault> faults(String place) {
        if (!(Math.abs(buyPrice) <= MAX_PRICE && Math.abs(sellPrice) <= MAX_PRICE)) {
            return List.of(new Fault(place, "buyPrice and sellPrice must be between -1000000 and 1000000"));
        }
        if (sellPrice > buyPrice) {
            return List.of(new Fault(
                    place,
                    "sellPrice " + sellPrice + " is above buyPrice " + buyPrice
                            + ", so buying to sell again would pay without end"));
        }
        return List.of();
    }
}
