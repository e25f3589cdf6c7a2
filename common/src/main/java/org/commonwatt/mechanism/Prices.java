package org.commonwatt.mechanism;

/**
 * The WAM's prices. A community's base price is the balance price plus the sum of factor × congestion price.
 *
 * @param congestionPrices one for each line, then one for each constraint: at most 0 at the upper limit, at least 0 at
 *     the lower, and 0 where there is room
 */
public record Prices(double balancePrice, double[] congestionPrices) {}
