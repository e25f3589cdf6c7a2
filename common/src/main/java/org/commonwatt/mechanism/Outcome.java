package org.commonwatt.mechanism;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a clearing ended. Unless it cleared, {@code communities}, {@code flowsKw} and {@code shares} are empty.
 *
 * @param reason why it did not clear
 * @param prices the last that were posted
 * @param communities in the market's order; one that was left out exports 0 at its base price
 * @param flowsKw one for each line, then one for each constraint
 * @param shares one for each of {@code communities}
 */
public record Outcome(
        Status status,
        @Nullable String reason,
        int rounds,
        int exchanges,
        Prices prices,
        List<Position> communities,
        double[] flowsKw,
        List<Shares> shares,
        List<Exclusion> exclusions) {

    /** A start for the next interval's clearing. */
    public Start asStart() {
        return Start.from(prices, communities);
    }
}
