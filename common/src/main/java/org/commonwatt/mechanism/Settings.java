package org.commonwatt.mechanism;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.Fault;

/**
 * How one clearing is run.
 *
 * @param toleranceKw the clearing ends when its residuals together are within this
 */
public record Settings(Algorithm algorithm, double toleranceKw, int maxRounds) {
    public static final double DEFAULT_TOLERANCE_KW = 0.001;

    public static Settings fast(double toleranceKw) {
        return new Settings(Algorithm.FAST, toleranceKw, 100);
    }

    public static Settings defaults() {
        return fast(DEFAULT_TOLERANCE_KW);
    }

    public List<Fault> faults(String place) {
        List<Fault> faults = new ArrayList<>();
        if (!(toleranceKw > 0 && Double.isFinite(toleranceKw))) {
            faults.add(new Fault(place + ".toleranceKw", "must be above 0, not " + toleranceKw));
        }
        if (maxRounds < 1) {
            faults.add(new Fault(place + ".maxRounds", "must be 1 or more, not " + maxRounds));
        }
        return faults;
    }
}
