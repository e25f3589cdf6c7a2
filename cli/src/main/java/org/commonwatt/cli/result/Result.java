package org.commonwatt.cli.result;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Start;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.WideAreaMarket;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's clearing, with the private side that only its agents know.
 *
 * @param dispatches by prosumer id: one for each prosumer if the market cleared, and none otherwise
 */
public record Result(
        Scenario scenario,
        Algorithm algorithm,
        Outcome outcome,
        Map<String, Dispatch> dispatches,
        double clearingSeconds) {

    /** Works out each dispatch from the outcome's shares. A prosumer who was left out shares nothing. */
    public static Result of(Scenario scenario, Algorithm algorithm, Outcome outcome, double clearingSeconds) {
        Map<String, Dispatch> dispatches = new HashMap<>();
        if (outcome.status() == Status.CLEARED) {
            Map<String, Double> sharedKw = new HashMap<>();
            for (Shares shares : outcome.shares()) {
                for (int j = 0; j < shares.prosumers().size(); j++) {
                    sharedKw.put(shares.prosumers().get(j), shares.sharedKw()[j]);
                }
            }
            for (Prosumer prosumer : scenario.prosumers()) {
                double kw = sharedKw.getOrDefault(prosumer.id(), 0.0);
                dispatches.put(
                        prosumer.id(),
                        scenario.prices().isPlain()
                                ? prosumer.dispatch(kw, scenario.market().utility())
                                : prosumer.dispatchOn(scenario.termsOf(prosumer), kw));
            }
        }
        return new Result(scenario, algorithm, outcome, dispatches, clearingSeconds);
    }

    /** The result of a scenario that no clearing is needed to rule out, if this is one. */
    public static Optional<Result> ruledOut(Scenario scenario, Algorithm algorithm) {
        return scenario.whyNotWithinCaps()
                .map(reason -> of(
                        scenario,
                        algorithm,
                        new Outcome(
                                Status.INFEASIBLE,
                                reason,
                                0,
                                0,
                                new Prices(0, new double[0]),
                                List.of(),
                                new double[0],
                                List.of(),
                                List.of()),
                        0));
    }

    /** Clears a scenario in this process, with the same two loops that the services run. */
    public static Result clear(Scenario scenario, Settings settings, Consumer<Round> log) {
        return clear(scenario, settings, null, log);
    }

    /** As {@link #clear(Scenario, Settings, Consumer)}, from the prices of an earlier interval. */
    public static Result clear(Scenario scenario, Settings settings, @Nullable Start start, Consumer<Round> log) {
        return ruledOut(scenario, settings.algorithm()).orElseGet(() -> {
            long startNanos = System.nanoTime();
            Map<String, Terms> terms = new HashMap<>();
            if (!scenario.prices().isPlain()) {
                scenario.prosumers().forEach(one -> terms.put(one.id(), scenario.termsOf(one)));
            }
            Communities communities =
                    new InProcessCommunities(scenario.market().utility(), settings, scenario.members(), terms);
            Outcome outcome = WideAreaMarket.clear(scenario.market(), settings, start, communities, log);
            return of(scenario, settings.algorithm(), outcome, (System.nanoTime() - startNanos) / 1e9);
        });
    }

    /** As {@link #clear(Scenario, Settings, Consumer)}, for one of many intervals. */
    public static Result clearAfter(@Nullable Start start, Scenario scenario, Settings settings) {
        Result result = clear(scenario, settings, start, round -> {});
        // An interval that clears on its own must not fail because of the one before it.
        return result.outcome().status() == Status.NOT_CONVERGED && start != null
                ? clear(scenario, settings, round -> {})
                : result;
    }

    public boolean cleared() {
        return outcome.status() == Status.CLEARED;
    }

    /** Generation cost plus purchases from the utility, less sales to it, of a market that cleared. */
    public double totalCost() {
        return scenario.hours()
                * scenario.prosumers().stream()
                        .mapToDouble(p -> dispatchOf(p).costPerHour())
                        .sum();
    }

    /** What a prosumer pays an hour in charges and VAT on its award, at its community's sharing price. */
    double chargesPerHour(Prosumer prosumer, double price) {
        double sharedKw = dispatchOf(prosumer).sharedKw();
        Charge.Side side = sharedKw > 0 ? Charge.Side.SOLD : Charge.Side.BOUGHT;
        return (sharedKw > 0 ? sharedKw : -sharedKw) * scenario.prices().chargedPerKwh(side, price);
    }

    Dispatch dispatchOf(Prosumer prosumer) {
        return requireNonNull(dispatches.get(prosumer.id()), prosumer.id());
    }
}
