package org.commonwatt.mechanism;

/**
 * What a community's agents are asked in one exchange.
 *
 * @param prices a rising ladder of sharing prices
 * @param rung the index of the price that becomes the sharing price if the clearing ends with this exchange
 */
public record Quote(double[] prices, int rung) {}
