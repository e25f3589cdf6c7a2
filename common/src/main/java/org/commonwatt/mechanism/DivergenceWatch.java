package org.commonwatt.mechanism;

/** Ends a run of fixed price steps that is going nowhere, and says in which way. */
final class DivergenceWatch {
    /** Rounds without progress after which prices that go to and fro are given up. */
    private static final int SWINGING_ROUNDS = 50;

    /** Prices that move steadily may be crossing a stretch where every curve is level, so they get longer. */
    private static final int DRIFTING_ROUNDS = 2000;

    private static final double PROGRESS = 0.99;

    private double bestKw = Double.POSITIVE_INFINITY;
    private int roundsSinceBest;
    private double travelled;
    private double[] netMoves = new double[0];

    /** Takes a round's residuals and base prices, and how those are about to move. */
    void see(double residualKw, double[] basePrices, double[] moves) {
        if (!(Vectors.largestMagnitude(basePrices) + Vectors.largestMagnitude(moves) <= Ladder.PRICE_CAP
                && Double.isFinite(residualKw))) {
            throw NoClearingException.notConverged(
                    "the prices diverged beyond %.0e: the steps are too large, or the market has no solution",
                    Ladder.PRICE_CAP);
        }
        if (residualKw < PROGRESS * bestKw) {
            bestKw = residualKw;
            roundsSinceBest = 0;
        }
        if (roundsSinceBest % SWINGING_ROUNDS == 0) {
            if (roundsSinceBest > 0 && Vectors.largestMagnitude(netMoves) < 0.1 * travelled) {
                throw NoClearingException.notConverged(
                        "the prices swing to and fro, and the residuals stay above %.3g kW: the steps are too large for this market",
                        bestKw * PROGRESS);
            }
            travelled = 0;
            netMoves = new double[moves.length];
        }
        if (++roundsSinceBest > DRIFTING_ROUNDS) {
            throw NoClearingException.notConverged(
                    "the residuals have stayed near %.3g kW for %d rounds: the steps are too small, or the market has no solution",
                    bestKw, DRIFTING_ROUNDS);
        }
        travelled += Vectors.largestMagnitude(moves);
        Vectors.addScaled(netMoves, 1, moves);
    }
}
