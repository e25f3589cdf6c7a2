package org.commonwatt.agent.home;

import java.util.List;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;

/**
 * A load that runs only while energy is cheap enough.
 *
 * @param maxPrice above this none of it runs
 * @param fullPrice below this all of it runs; {@code maxPrice} if absent
 */
record FlexibleDemand(
        double powerKw, double maxPrice, @Nullable Double fullPrice) {
    /** Giving the load up is a supply like any other. */
    MeritOrder.Offer forgone() {
        return new MeritOrder.Offer(fullPrice == null ? maxPrice : fullPrice, maxPrice, powerKw);
    }

    void check(String place, List<Fault> faults) {
        Battery.checkRange(powerKw, 0, 1e6, place + ".powerKw", faults);
        Battery.checkRange(maxPrice, -1e6, 1e6, place + ".maxPrice", faults);
        Battery.checkRange(fullPrice, -1e6, maxPrice, place + ".fullPrice", faults);
    }
}
