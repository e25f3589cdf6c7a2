package org.commonwatt.wam.feeds.internal;

import java.time.LocalTime;
import org.commonwatt.prices.internal.PriceOptions;
import org.jspecify.annotations.Nullable;

/**
 * All about a feed but its address.
 *
 * @param dueBy the time, on the market's clock, from which tomorrow's prices are missed
 * @param fixedSellPrice if absent, the published price is the sell price too
 */
record FeedSettings(LocalTime dueBy, @Nullable Double fixedSellPrice, PriceOptions reading) {
    /** The coupled auction publishes at about 13:00 CET, and Octopus from 16:00. */
    static final LocalTime USUALLY_DUE_BY = LocalTime.of(17, 0);
}
