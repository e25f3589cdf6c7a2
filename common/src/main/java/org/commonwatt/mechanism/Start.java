package org.commonwatt.mechanism;

import java.util.Map;

/** Where a clearing starts when an earlier one on the same lines and constraints is at hand. */
public record Start(Prices prices, Map<String, Double> sharingPrices) {}
