package org.commonwatt.mechanism;

import java.util.List;

/**
 * One round as it is stored: the prices that were posted and what came back.
 *
 * @param basePrices one for each reply
 * @param replies from the communities that were still in, in the market's order
 */
public record Round(int number, Prices prices, double[] basePrices, List<Reply> replies, Residuals residuals) {
    /** The waits that happened one after another in this round. */
    public int exchanges() {
        return replies.stream().mapToInt(Reply::exchanges).max().orElse(0);
    }
}
