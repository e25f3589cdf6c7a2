package org.commonwatt.mechanism;

import java.util.List;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;

/**
 * The settings of the paper's Algorithms 1 and 2. Where one is absent, a safeguard takes its place.
 *
 * @param balanceStep α for the balance price; if absent, {@code 1 / Σ(1/a)}
 * @param lineStep α for every congestion price; if absent, {@code 0.5 / Σ(factor² / a)} for each
 * @param rho the weight of a new best response in a bid, at the start of each round
 * @param swing halve ρ when the price turns between two steps that are both above this; if absent, whenever it turns
 *     and the step is over 0.7 of the last
 * @param lamTolerance ε of Algorithm 1: a round's bidding ends when the sharing price moves by no more
 * @param settleBids whether it also goes on until single bids are near their best responses
 * @param wamTolerance ε of Algorithm 2: give up when no base price moves by more; if absent, only residuals count
 * @param maxExchanges for one community in one round
 */
public record PaperSettings(
        @Nullable Double balanceStep,
        @Nullable Double lineStep,
        double rho,
        @Nullable Double swing,
        double lamTolerance,
        boolean settleBids,
        @Nullable Double wamTolerance,
        int maxExchanges) {
    static final PaperSettings SAFEGUARDED = new PaperSettings(null, null, 0.2, null, 1e-8, true, null, 20_000);

    /** The paper gives no figure for the ε of Algorithm 2. */
    static final PaperSettings PUBLISHED = new PaperSettings(1e-6, 5e-7, 0.2, 1e-3, 1e-8, false, null, 20_000);

    void check(String place, List<Fault> faults) {
        Settings.checkPositive(balanceStep, place + ".balanceStep", faults);
        Settings.checkPositive(lineStep, place + ".lineStep", faults);
        Settings.checkPositive(swing, place + ".swing", faults);
        Settings.checkPositive(lamTolerance, place + ".lamTolerance", faults);
        Settings.checkPositive(wamTolerance, place + ".wamTolerance", faults);
        if (!(rho > 0 && rho <= 1)) {
            faults.add(new Fault(place + ".rho", "must be above 0 and at most 1, not " + rho));
        }
        if (maxExchanges < 1 || maxExchanges > 1_000_000) {
            faults.add(new Fault(place + ".maxExchanges", "must be from 1 to 1000000, not " + maxExchanges));
        }
    }
}
