package org.commonwatt.billing.internal;

import java.util.List;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;

/**
 * The result of a clearing, live or on meters.
 *
 * @param communities in the market's order
 * @param flowsKw what these exports alone put on each line and constraint
 * @param sharedKw for each community, what each member shares, in the order of {@link BillingInput#members()}
 */
public record Trade(
        double toleranceKw, Prices prices, List<Position> communities, double[] flowsKw, List<double[]> sharedKw) {}
