package org.commonwatt.cli;

import java.util.Optional;
import org.commonwatt.mechanism.Residuals;

/** A round's progress line. Subpackages use the class in {@code internal}, to avoid a package cycle. */
public final class RoundProgress {
    private RoundProgress() {}

    /** Empty for a round that is not shown. */
    public static Optional<String> of(int round, double balancePrice, Residuals residuals) {
        return org.commonwatt.cli.internal.RoundProgress.of(round, balancePrice, residuals);
    }
}
