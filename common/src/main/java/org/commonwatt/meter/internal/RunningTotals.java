package org.commonwatt.meter.internal;

/** Tells a meter's register from energy per period. Billing a register would charge its whole count in every period. */
final class RunningTotals {
    private static final int RISES_FOR_EACH_RESET = 20;
    private static final int LONG_RUN = 8;
    private static final int RISES_IN_A_LONG_RUN = 3;
    private static final double LEVEL_OVER_GROWTH = 5;
    private static final double HIGH_KWH = 100;
    private static final double HIGH_COUNT_KWH = 20;
    private static final double CREEP = 0.02;

    private RunningTotals() {}

    /** Whether one member's values for one direction, in order of time, look like a register's. */
    static boolean resemble(long[] microKwh) {
        return neverFalls(microKwh) || creepsBetweenGlitches(microKwh);
    }

    /** Whether high values rise by a small part of themselves, and fall only by half or more. */
    private static boolean creepsBetweenGlitches(long[] microKwh) {
        int creeps = 0;
        int others = 0;
        for (int k = 1; k < microKwh.length; k++) {
            long before = microKwh[k - 1];
            long change = microKwh[k] - before;
            if (change > 0 && before >= HIGH_COUNT_KWH * 1e6 && change < CREEP * before) {
                creeps++;
            } else if (change != 0
                    && 2 * Math.min(before, microKwh[k]) > Math.max(before, microKwh[k])
                    && before >= HIGH_COUNT_KWH * 1e6) {
                others += RISES_FOR_EACH_RESET;
            } else if (change != 0 && Math.max(before, microKwh[k]) < HIGH_COUNT_KWH * 1e6 && change < 0) {
                others += RISES_FOR_EACH_RESET;
            }
        }
        return creeps >= 2 && others <= creeps;
    }

    private static boolean neverFalls(long[] microKwh) {
        int rises = 0;
        int falls = 0;
        for (int k = 1; k < microKwh.length; k++) {
            int change = Long.compare(microKwh[k], microKwh[k - 1]);
            rises += change > 0 ? 1 : 0;
            falls += change < 0 ? 1 : 0;
        }
        // A register falls only when it rolls over or the meter is replaced.
        if (microKwh.length < 2 || falls > rises / RISES_FOR_EACH_RESET) {
            return false;
        }
        double firstKwh = microKwh[0] / 1e6;
        double growthKwh = microKwh[microKwh.length - 1] / 1e6 - firstKwh;
        // A few periods in a row often rise by chance, so a short run must also start high.
        return (microKwh.length >= LONG_RUN && rises >= RISES_IN_A_LONG_RUN)
                || (rises > 1 && firstKwh > LEVEL_OVER_GROWTH * growthKwh)
                || firstKwh >= HIGH_KWH;
    }
}
