package org.commonwatt.audit.internal;

import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.PaperSettings;
import org.commonwatt.mechanism.Settings;
import org.jspecify.annotations.Nullable;

/** An attempt's algorithm and its settings. */
record LoggedSettings(
        Algorithm algorithm,
        double toleranceKw,
        int maxRounds,
        @Nullable LoggedPaperSettings paper) {
    record LoggedPaperSettings(
            @Nullable Double balanceStep,
            @Nullable Double lineStep,
            double rho,
            @Nullable Double swing,
            double lamTolerance,
            boolean settleBids,
            @Nullable Double wamTolerance,
            int maxExchanges) {

        static LoggedPaperSettings of(PaperSettings paperSettings) {
            return new LoggedPaperSettings(
                    paperSettings.balanceStep(),
                    paperSettings.lineStep(),
                    paperSettings.rho(),
                    paperSettings.swing(),
                    paperSettings.lamTolerance(),
                    paperSettings.settleBids(),
                    paperSettings.wamTolerance(),
                    paperSettings.maxExchanges());
        }

        PaperSettings toDomain() {
            return new PaperSettings(
                    balanceStep, lineStep, rho, swing, lamTolerance, settleBids, wamTolerance, maxExchanges);
        }
    }

    static LoggedSettings of(Settings settings) {
        return new LoggedSettings(
                settings.algorithm(),
                settings.toleranceKw(),
                settings.maxRounds(),
                settings.paper() == null ? null : LoggedPaperSettings.of(settings.paper()));
    }

    Settings toDomain() {
        return new Settings(algorithm, toleranceKw, maxRounds, paper == null ? null : paper.toDomain());
    }
}
