package org.commonwatt.mechanism;

import java.util.List;

/**
 * The answers to one quote.
 *
 * @param totalsKw for each price of the quote, the sum over the members who are in, taken in the members' order
 * @param sharesKw for each member, its bid at the quote's {@code rung}; 0 for one who is out
 * @param exclusions everyone left out of this clearing so far, earlier exchanges included
 */
public record Bids(double[] totalsKw, double[] sharesKw, List<Exclusion> exclusions) {}
