package org.commonwatt.mechanism;

/** A continuous, piecewise linear function of a price that never falls. */
abstract class RisingFunction {
    /** Far beyond any price that is quoted: a root that is not within it does not exist. */
    static final double BOUND = 100 * Ladder.PRICE_CAP;

    private static final int MAX_STEPS = 400;

    /** Set by {@link #at}. */
    double slope;

    abstract double at(double x);

    /**
     * Where the function is within {@code tolerance} of {@code target}, by Newton's method inside a shrinking bracket.
     * Infinite if it stays below, or above, the target for ever.
     */
    final double solve(double target, double tolerance, double guess, double knownLow, double knownHigh) {
        double low = knownLow;
        double high = knownHigh;
        double x = guess;
        double reach = Math.max(Math.abs(guess), 0.01);
        double earlierWidth = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MAX_STEPS; step++) {
            double excess = at(x) - target;
            if (Math.abs(excess) <= tolerance) {
                return x;
            }
            low = excess < 0 ? x : low;
            high = excess > 0 ? x : high;
            double next = x - excess / slope;
            if (Double.isInfinite(high - low)) {
                if (Math.abs(x) > BOUND && x * excess < 0) {
                    return Math.copySign(Double.POSITIVE_INFINITY, x);
                }
                next = Math.max(x - reach, Math.min(x + reach, next));
                reach *= 4;
            } else if (!(next > low && next < high) || (step % 3 == 2 && high - low > earlierWidth / 2)) {
                next = next == x ? x : low + (high - low) / 2;
            }
            if (next <= low || next >= high) {
                return x;
            }
            earlierWidth = step % 3 == 2 ? high - low : earlierWidth;
            x = next;
        }
        return x;
    }

    final double solve(double target, double tolerance, double guess) {
        return solve(target, tolerance, guess, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
}
