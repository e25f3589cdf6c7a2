package org.commonwatt.cli.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.commonwatt.market.Community;
import org.commonwatt.mechanism.Grid;
import org.commonwatt.mechanism.PaperSettings;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Round;
import org.jspecify.annotations.Nullable;

/** Under {@code paper}, each round's prices are one step of Algorithm 2 from those before, as version 1 defines it. */
final class PaperRule implements PriceRule {
    /** Of a price, or of a threshold. */
    private static final double TOLERANCE = 1e-9;

    private static final int DEFAULT_MAX_EXCHANGES = 20_000;
    private static final int SWINGING_ROUNDS = 50;
    private static final int DRIFTING_ROUNDS = 2000;
    private static final double PROGRESS = 0.99;

    private final Equilibrium equilibrium;
    private final Grid grid;
    private final @Nullable PaperSettings settings;

    /** One for each limit, then that of the balance price. The arrays of prices are laid out alike. */
    private final double[] steps;

    private final double[] expected;
    private final double[] allowed;
    private final List<double[]> recentBasePrices = new ArrayList<>();
    private double bestKw = Double.POSITIVE_INFINITY;
    private int roundsSinceBest;
    private int exchanges;

    PaperRule(Equilibrium equilibrium, @Nullable PaperSettings settings) {
        this.equilibrium = equilibrium;
        this.settings = settings;
        grid = equilibrium.grid();
        List<Community> communities = equilibrium.market().communities();
        double slope = communities.stream()
                .mapToDouble(community -> 1 / community.elasticity())
                .sum();
        steps = new double[grid.size() + 1];
        for (int k = 0; k < grid.size(); k++) {
            if (Double.isFinite(grid.upperKw(k))) {
                double[] factors = grid.factors(k);
                double gain = IntStream.range(0, factors.length)
                        .mapToDouble(i ->
                                factors[i] * factors[i] / communities.get(i).elasticity())
                        .sum();
                steps[k] = Objects.requireNonNullElse(
                        settings == null ? null : settings.lineStep(), 0.5 / Math.max(gain, 1e-9 * slope));
            }
        }
        steps[grid.size()] = Objects.requireNonNullElse(settings == null ? null : settings.balanceStep(), 1 / slope);
        expected = new double[steps.length];
        allowed = new double[steps.length];
    }

    @Override
    public void learn(Round round, List<Position> positions) {
        double[] exportsKw = Equilibrium.exportsKw(positions);
        double[] flowsKw = grid.flowsKw(exportsKw);
        double roundingKw = equilibrium.flowRoundingKw(exportsKw);
        double[] posted = flatten(round.prices());
        for (int k = 0; k < steps.length; k++) {
            if (k == grid.size()) {
                expected[k] = posted[k] - steps[k] * round.residuals().imbalanceKw();
            } else if (steps[k] > 0) {
                expected[k] = Math.min(0, posted[k] - steps[k] * (flowsKw[k] - grid.upperKw(k)))
                        + Math.max(0, posted[k] - steps[k] * (flowsKw[k] - equilibrium.lowerKw(k)));
            }
            allowed[k] = TOLERANCE * Math.max(Math.abs(posted[k]), Math.abs(expected[k])) + steps[k] * roundingKw;
        }
        exchanges = round.exchanges();
        roundsSinceBest++;
        if (round.residuals().totalKw() < PROGRESS * bestKw) {
            bestKw = round.residuals().totalKw();
            roundsSinceBest = 0;
        }
        recentBasePrices.add(grid.basePrices(round.prices()));
        if (recentBasePrices.size() > SWINGING_ROUNDS + 1) {
            recentBasePrices.remove(0);
        }
    }

    @Override
    public Optional<String> fault(Prices next) {
        double[] posted = flatten(next);
        return IntStream.range(0, posted.length)
                .filter(k -> !(Math.abs(posted[k] - expected[k]) <= allowed[k]))
                .mapToObj(k -> "the step gives " + expected[k] + " for "
                        + (k == grid.size() ? "balancePrice" : "congestionPrices[" + k + "]") + ", not " + posted[k])
                .findFirst();
    }

    @Override
    public boolean showsInfeasible() {
        return false;
    }

    @Override
    public boolean allowsGivingUp() {
        double[] now = recentBasePrices.get(recentBasePrices.size() - 1);
        double move =
                distance(now, grid.basePrices(new Prices(expected[grid.size()], Arrays.copyOf(expected, grid.size()))));
        double size = distance(now, new double[now.length]);
        Double rest = settings == null ? null : settings.wamTolerance();
        boolean restless = exchanges >= (settings == null ? DEFAULT_MAX_EXCHANGES : settings.maxExchanges());
        boolean diverged = !(size + move <= PRICE_CAP * (1 - TOLERANCE));
        boolean stalled = rest != null && move <= rest * (1 + TOLERANCE) + Equilibrium.ROUNDING * size;
        return restless || diverged || stalled || roundsSinceBest >= DRIFTING_ROUNDS || swings();
    }

    /** Whether the latest rounds brought no progress, and left the prices near where they were. */
    private boolean swings() {
        if (roundsSinceBest < SWINGING_ROUNDS) {
            return false;
        }
        double travelled = 0;
        for (int r = 0; r < SWINGING_ROUNDS; r++) {
            travelled += distance(recentBasePrices.get(r), recentBasePrices.get(r + 1));
        }
        return distance(recentBasePrices.get(0), recentBasePrices.get(SWINGING_ROUNDS))
                < 0.1 * travelled * (1 + TOLERANCE);
    }

    private static double[] flatten(Prices prices) {
        double[] all = Arrays.copyOf(prices.congestionPrices(), prices.congestionPrices().length + 1);
        all[all.length - 1] = prices.balancePrice();
        return all;
    }

    private static double distance(double[] one, double[] other) {
        return IntStream.range(0, one.length)
                .mapToDouble(i -> Math.abs(one[i] - other[i]))
                .reduce(0, Math::max);
    }
}
