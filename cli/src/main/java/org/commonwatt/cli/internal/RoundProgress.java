package org.commonwatt.cli.internal;

import java.util.Locale;
import java.util.Optional;
import org.commonwatt.mechanism.Residuals;

/** Formats a clearing's progress: every early round, and then ever fewer, since a run may take thousands. */
public final class RoundProgress {
    private RoundProgress() {}

    public static Optional<String> of(int round, double balancePrice, Residuals residuals) {
        boolean shown = round <= 20 || round % (round <= 1000 ? 100 : 1000) == 0;
        return shown
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "  round %d: balance price %.6g, residuals %,.4f kW",
                        round,
                        balancePrice,
                        residuals.totalKw()))
                : Optional.empty();
    }
}
