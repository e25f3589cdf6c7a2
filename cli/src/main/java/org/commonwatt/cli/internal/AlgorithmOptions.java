package org.commonwatt.cli.internal;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import java.util.Objects;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.PaperSettings;
import org.commonwatt.mechanism.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;

/** The options that choose an algorithm and its settings, for every command that clears. */
public final class AlgorithmOptions {
    enum Preset {
        SAFEGUARDED,
        PUBLISHED
    }

    @Option(
            names = "--algorithm",
            paramLabel = "NAME",
            description = "One of: ${COMPLETION-CANDIDATES}. Default: fast.")
    private Algorithm algorithm = Algorithm.FAST;

    @Option(
            names = "--tolerance",
            paramLabel = "KW",
            description = "Stop when all residuals together are within this. Default: ${DEFAULT-VALUE}.")
    private double toleranceKw = Settings.DEFAULT_TOLERANCE_KW;

    @Option(
            names = "--max-rounds",
            paramLabel = "N",
            description = "Give up after this many. Default: 100 for fast, 20000 for paper, 500 as published.")
    private @Nullable Integer maxRounds;

    @ArgGroup(validate = false, heading = "%nSettings of --algorithm paper (docs/mechanism.md):%n")
    private @Nullable Paper paper;

    static final class Paper {
        @Option(
                names = "--preset",
                paramLabel = "NAME",
                description = "safeguarded (the default) or published. The options below override it.")
        @Nullable
        Preset preset;

        @Option(
                names = "--balance-step",
                paramLabel = "ALPHA",
                description = "The balance price's step. Published: 1e-6.")
        @Nullable
        Double balanceStep;

        @Option(
                names = "--line-step",
                paramLabel = "ALPHA",
                description = "Each congestion price's step. Published: 5e-7.")
        @Nullable
        Double lineStep;

        @Option(
                names = "--rho",
                paramLabel = "RHO",
                description = "The first weight of a new best response. Published: 0.2.")
        @Nullable
        Double rho;

        @Option(
                names = "--swing",
                paramLabel = "PRICE",
                description = "Halve rho only on price swings above this. Published: 1e-3.")
        @Nullable
        Double swing;

        @Option(
                names = "--lam-tolerance",
                paramLabel = "PRICE",
                description = "A LAM stops when its price moves by no more. Published: 1e-8.")
        @Nullable
        Double lamTolerance;

        @Option(
                names = "--settle-bids",
                arity = "1",
                paramLabel = "true|false",
                description = "A LAM also waits for single bids to settle. Published: false.")
        @Nullable
        Boolean settleBids;

        @Option(
                names = "--wam-tolerance",
                paramLabel = "PRICE",
                description = "The WAM stops when no base price moves by more.")
        @Nullable
        Double wamTolerance;

        @Option(
                names = "--max-exchanges",
                paramLabel = "N",
                description = "For one community in one round. Default: 20000.")
        @Nullable
        Integer maxExchanges;

        Settings settings(double toleranceKw) {
            Settings base = preset == Preset.PUBLISHED ? Settings.published(toleranceKw) : Settings.paper(toleranceKw);
            PaperSettings given = requireNonNull(base.paper());
            return new Settings(
                    Algorithm.PAPER,
                    toleranceKw,
                    base.maxRounds(),
                    new PaperSettings(
                            balanceStep != null ? balanceStep : given.balanceStep(),
                            lineStep != null ? lineStep : given.lineStep(),
                            Objects.requireNonNullElse(rho, given.rho()),
                            swing != null ? swing : given.swing(),
                            Objects.requireNonNullElse(lamTolerance, given.lamTolerance()),
                            Objects.requireNonNullElse(settleBids, given.settleBids()),
                            wamTolerance,
                            Objects.requireNonNullElse(maxExchanges, given.maxExchanges())));
        }
    }

    /** Throws {@link BadInputException}, naming each option that is wrong. */
    public Settings settings() {
        if (algorithm != Algorithm.PAPER && paper != null) {
            throw new BadInputException(
                    "--algorithm", "must be 'paper' for --preset and the other settings of that algorithm");
        }
        Settings chosen = algorithm == Algorithm.FAST
                ? Settings.fast(toleranceKw)
                : Objects.requireNonNullElseGet(paper, Paper::new).settings(toleranceKw);
        Settings settings = maxRounds == null ? chosen : chosen.withMaxRounds(maxRounds);
        BadInputException.throwIfAny(settings.faults("").stream()
                .map(fault -> new Fault(option(fault.place()), fault.cause()))
                .toList());
        return settings;
    }

    private static String option(String place) {
        return "--"
                + place.substring(place.lastIndexOf('.') + 1)
                        .replace("Kw", "")
                        .replaceAll("([A-Z])", "-$1")
                        .toLowerCase(Locale.ROOT);
    }
}
