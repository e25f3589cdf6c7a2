package org.commonwatt.mechanism;

/** The DC power flow of a market's lines: linear maps, so that no factor matrix need be stored. */
interface Network {
    /** The flow on each line when each community injects its export and the root takes out the sum. */
    double[] flowsKw(double[] exportsKw);

    /** For each community, the sum over the lines of factor × price: the transpose of {@link #flowsKw}. */
    double[] markups(double[] linePrices);
}
