package org.commonwatt.mechanism;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Where a clearing starts when an earlier one on the same lines and constraints is at hand. */
public record Start(Prices prices, Map<String, Double> sharingPrices) {
    /** From the result of a clearing that cleared. */
    public static Start from(Prices prices, List<Position> communities) {
        return new Start(
                prices, communities.stream().collect(Collectors.toMap(Position::community, Position::sharingPrice)));
    }
}
