package org.commonwatt.cli.compare;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.SocialOptimum;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.WideAreaMarket;
import org.jspecify.annotations.Nullable;

/** One scenario in all five regimes. */
public final class Comparison {
    /** Tighter than a clearing's default, so that a small gap between WS and WO is not lost in the residuals. */
    private static final double TIGHT_KW = 1e-6;

    private final Map<Regime, Verdict> verdicts = new EnumMap<>(Regime.class);
    private final Scenario scenario;
    private final List<PooledCommunity> pools;

    private Comparison(Scenario scenario) {
        this.scenario = scenario;
        scenario.prices().requirePlain("compare");
        Market market = scenario.market();
        BadInputException.throwIfAny(market.faults());
        Optional<Verdict> stranded = scenario.whyNotWithinCaps().map(Verdict.NoSolution::new);
        pools = stranded.isPresent()
                ? List.of()
                : market.communities().stream()
                        .map(c -> new PooledCommunity(
                                c, scenario.members().getOrDefault(c.id(), List.of()), market.utility()))
                        .toList();
        verdicts.put(Regime.SS, selfSufficiency());
        verdicts.put(Regime.LS, stranded.orElseGet(() -> local(PooledCommunity::localMarketCostPerHour)));
        verdicts.put(Regime.LO, stranded.orElseGet(() -> local(pool -> pool.leastCostPerHour(0))));
        Verdict sharing = stranded.orElseGet(this::wideAreaSharing);
        Verdict optimum = stranded.orElseGet(this::wideAreaOptimum);
        verdicts.put(Regime.WS, sharing);
        // The two have the same constraints, so the market's proof that they cannot be met serves both.
        boolean proved = optimum instanceof Verdict.NotConverged && sharing instanceof Verdict.NoSolution;
        verdicts.put(Regime.WO, proved ? sharing : optimum);
    }

    private Comparison(Scenario scenario, Map<Regime, Verdict> sums) {
        this.scenario = scenario;
        pools = List.of();
        verdicts.putAll(sums);
    }

    /** Each regime summed over the intervals. It is solved only if it is in all of them. */
    static Comparison over(Profiles profiles, Consumer<String> progress) {
        profiles.base().prices().requirePlain("compare");
        Map<Regime, Verdict> sums = new EnumMap<>(Regime.class);
        profiles.forEach(
                progress,
                (interval, scenario) -> of(scenario)
                        .verdicts
                        .forEach((regime, next) -> sums.put(
                                regime,
                                sum(
                                        sums.getOrDefault(regime, new Verdict.Solved(0, 0, 0)),
                                        next,
                                        () -> "at " + Profiles.text(interval.start(), scenario.timeZone()) + ", "))));
        return new Comparison(profiles.base(), sums);
    }

    /** One interval with no solution settles the matter, even if another did not converge. */
    private static Verdict sum(Verdict before, Verdict next, Supplier<String> when) {
        if (next instanceof Verdict.NoSolution none && !(before instanceof Verdict.NoSolution)) {
            return new Verdict.NoSolution(when.get() + none.reason());
        }
        if (before instanceof Verdict.Solved a && next instanceof Verdict.Solved b) {
            return new Verdict.Solved(
                    a.totalCost() + b.totalCost(),
                    a.operators() + b.operators(),
                    a.congestionRent() + b.congestionRent());
        }
        return before instanceof Verdict.Solved && next instanceof Verdict.NotConverged unknown
                ? new Verdict.NotConverged(when.get() + unknown.reason())
                : before;
    }

    public static Comparison of(Scenario scenario) {
        return new Comparison(scenario);
    }

    public Verdict verdict(Regime regime) {
        return Objects.requireNonNull(verdicts.get(regime));
    }

    /** Empty where the regime has no solution or did not converge; {@link #verdict} tells which. */
    public Optional<Verdict.Solved> solved(Regime regime) {
        return verdict(regime) instanceof Verdict.Solved solved ? Optional.of(solved) : Optional.empty();
    }

    /** How much less the regime costs than self-sufficiency, if both are solved. */
    public Optional<Double> saving(Regime regime) {
        return solved(Regime.SS).flatMap(alone -> solved(regime).map(it -> alone.totalCost() - it.totalCost()));
    }

    /** What the operators and the congestion rent leave of {@link #saving}. */
    public Optional<Double> prosumersSaving(Regime regime) {
        return solved(Regime.SS).flatMap(alone -> solved(regime).map(it -> alone.totalCost() - it.prosumersPay()));
    }

    private Verdict selfSufficiency() {
        Tariff utility = scenario.market().utility();
        Optional<Verdict> unable = scenario.whyNotAlone().map(Verdict.NoSolution::new);
        return unable.orElseGet(() -> solvedAt(
                scenario.prosumers().stream()
                        .mapToDouble(prosumer -> prosumer.dispatch(0, utility).costPerHour())
                        .sum(),
                0,
                0));
    }

    private Verdict local(ToDoubleFunction<PooledCommunity> costPerHour) {
        return pools.stream()
                .flatMap(pool -> pool.whyNotAlone().stream())
                .findFirst()
                .<Verdict>map(Verdict.NoSolution::new)
                .orElseGet(
                        () -> solvedAt(pools.stream().mapToDouble(costPerHour).sum(), 0, 0));
    }

    private Verdict wideAreaSharing() {
        Outcome outcome = clear(Settings.fast(TIGHT_KW));
        if (outcome.status() == Status.NOT_CONVERGED) {
            outcome = clear(Settings.defaults());
        }
        if (outcome.status() != Status.CLEARED) {
            return unsolved(outcome.status(), outcome.reason());
        }
        double costPerHour = 0;
        double operatorsPerHour = 0;
        for (int i = 0; i < pools.size(); i++) {
            double exportKw = outcome.communities().get(i).netExportKw();
            costPerHour += pools.get(i).costPerHour(outcome.shares().get(i).sharedKw());
            operatorsPerHour += scenario.market().communities().get(i).elasticity() * exportKw * exportKw;
        }
        return solvedAt(costPerHour, operatorsPerHour, rentPerHour(outcome.prices(), outcome.flowsKw()));
    }

    private Outcome clear(Settings settings) {
        Market market = scenario.market();
        Communities communities = new InProcessCommunities(market.utility(), settings, scenario.members());
        return WideAreaMarket.clear(market, settings, null, communities, round -> {});
    }

    private Verdict wideAreaOptimum() {
        double sizeKw = pools.stream().mapToDouble(PooledCommunity::sizeKw).sum();
        SocialOptimum optimum = SocialOptimum.of(
                scenario.market(),
                pools.stream().map(PooledCommunity::marginalCost).toList(),
                Math.max(sizeKw, 1));
        if (optimum.status() != Status.CLEARED) {
            return unsolved(optimum.status(), optimum.reason());
        }
        double costPerHour = IntStream.range(0, pools.size())
                .mapToDouble(i -> pools.get(i).leastCostPerHour(optimum.exportsKw()[i]))
                .sum();
        return solvedAt(costPerHour, 0, rentPerHour(optimum.prices(), optimum.flowsKw()));
    }

    private static double rentPerHour(Prices prices, double[] flowsKw) {
        return IntStream.range(0, flowsKw.length)
                .mapToDouble(k -> -prices.congestionPrices()[k] * flowsKw[k])
                .sum();
    }

    private Verdict solvedAt(double costPerHour, double operatorsPerHour, double rentPerHour) {
        double hours = scenario.hours();
        return new Verdict.Solved(costPerHour * hours, operatorsPerHour * hours, rentPerHour * hours);
    }

    private static Verdict unsolved(Status status, @Nullable String reason) {
        String why = Objects.requireNonNullElse(reason, status.toString());
        return status == Status.INFEASIBLE ? new Verdict.NoSolution(why) : new Verdict.NotConverged(why);
    }
}
