package org.commonwatt.cli.audit;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Round;

/** Under {@code fast}, each round's prices clear the curves that were recorded before it. */
final class FastRule implements PriceRule {
    private static final double SHARE_OF_TOLERANCE = 0.2;
    private static final double MIN_TOLERANCE_KW = 1e-6;
    private static final double MAX_TOLERANCE_KW = 2e-4;

    private final Equilibrium equilibrium;
    private final double toleranceKw;
    private final Map<String, RecordedCurve> curves = new LinkedHashMap<>();

    FastRule(Equilibrium equilibrium, double clearingToleranceKw) {
        this.equilibrium = equilibrium;
        toleranceKw = Math.max(MIN_TOLERANCE_KW, Math.min(SHARE_OF_TOLERANCE * clearingToleranceKw, MAX_TOLERANCE_KW));
        equilibrium
                .market()
                .communities()
                .forEach(community -> curves.put(community.id(), new RecordedCurve(community.elasticity())));
    }

    @Override
    public void learn(Round round, List<Position> positions) {
        round.replies()
                .forEach(reply -> requireNonNull(curves.get(reply.community())).add(reply));
    }

    @Override
    public Optional<String> fault(Prices next) {
        double[] basePrices = equilibrium.grid().basePrices(next);
        double rounding = equilibrium.priceRounding(next);
        double[] exportsKw = new double[basePrices.length];
        double roundingKw = 0;
        int i = 0;
        for (RecordedCurve curve : curves.values()) {
            exportsKw[i] = curve.exportKwAt(basePrices[i]);
            roundingKw += curve.exportKwAt(basePrices[i] + rounding) - curve.exportKwAt(basePrices[i] - rounding);
            i++;
        }
        double allowedKw =
                toleranceKw + equilibrium.largestFactor() * roundingKw + equilibrium.flowRoundingKw(exportsKw);
        double mismatchKw = equilibrium.mismatchKw(next, exportsKw);
        return mismatchKw <= allowedKw
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "they miss clearing the recorded curves by %.3g kW, and %.3g kW is allowed",
                        mismatchKw,
                        allowedKw));
    }

    @Override
    public boolean showsInfeasible() {
        return !Feasibility.canBalance(equilibrium, List.copyOf(curves.values()));
    }

    @Override
    public boolean allowsGivingUp() {
        return false;
    }
}
