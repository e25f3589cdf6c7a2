package org.commonwatt.mechanism;

/** Clears sampled curves exactly, with no network traffic. */
interface CurveClearing {
    /**
     * Prices at which these curves, one for each community, balance within every limit.
     *
     * @throws NoClearingException if there are none
     */
    Prices clear(SampledCurve[] curves, Prices guess);
}
