package org.commonwatt.mechanism;

import org.jspecify.annotations.Nullable;

/**
 * What a community's agents are asked in one exchange.
 *
 * @param prices a rising ladder of sharing prices
 * @param rung the index of the price that becomes the sharing price if the clearing ends with this exchange
 * @param averaging under the {@code paper} algorithm, whose quotes have one price
 */
public record Quote(double[] prices, int rung, @Nullable Averaging averaging) {
    public Quote(double[] prices, int rung) {
        this(prices, rung, null);
    }
}
