package org.commonwatt.mechanism;

import java.util.Arrays;
import java.util.Locale;

/** Clears sampled curves exactly, with no network traffic. */
interface CurveClearing {
    /**
     * Where a solver stopped.
     *
     * @param converged false if it gave up, for want of steps or of digits, before it had reached its tolerance
     * @param mismatchKw at these prices, the largest imbalance, overload, or room on a limit that has a price
     */
    record Result(Prices prices, boolean converged, double mismatchKw) {
        static Result at(Prices prices, Grid grid, SampledCurve[] curves, double toleranceKw) {
            double[] basePrices = grid.basePrices(prices);
            double[] exportsKw = new double[curves.length];
            Arrays.setAll(exportsKw, i -> curves[i].exportKwAt(basePrices[i]));
            Residuals residuals = grid.residuals(prices, basePrices, exportsKw);
            double mismatchKw =
                    Math.max(Math.abs(residuals.imbalanceKw()), Math.max(residuals.overloadKw(), residuals.slackKw()));
            return new Result(prices, mismatchKw <= toleranceKw, mismatchKw);
        }

        /** A clause to end the reason why a market did not clear; empty if the solver converged. */
        String complaint() {
            return converged
                    ? ""
                    : String.format(
                            Locale.ROOT,
                            "; the solver gave up on its last price step with a mismatch of %.3g kW",
                            mismatchKw);
        }
    }

    /**
     * Looks for prices at which these curves, one for each community, balance within every limit.
     *
     * @throws NoClearingException if there are none
     */
    Result clear(SampledCurve[] curves, Prices guess);
}
