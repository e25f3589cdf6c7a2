package org.commonwatt.cli.study;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.WideAreaMarket;

/** The scenario under study with its exact clearing, and what the sections share. */
record StudyCase(Scenario scenario, Result exact) {
    private static final int FOLLOWED = 5;

    static StudyCase of(Scenario scenario) {
        return new StudyCase(scenario, clear(scenario, scenario.market()));
    }

    /** Clears the scenario's prosumers in {@code market} with the fast algorithm. */
    static Result clear(Scenario scenario, Market market) {
        Settings settings = Settings.defaults();
        Outcome outcome = WideAreaMarket.clear(
                market,
                settings,
                null,
                new InProcessCommunities(market.utility(), settings, scenario.members()),
                round -> {});
        Scenario varied = new Scenario(
                scenario.name(),
                scenario.currency(),
                scenario.intervalMinutes(),
                scenario.timeZone(),
                market,
                scenario.members(),
                scenario.defaultedElasticities());
        return Result.of(varied, Algorithm.FAST, outcome, 0);
    }

    Market market() {
        return scenario.market();
    }

    List<Prosumer> members(Community community) {
        return scenario.members().getOrDefault(community.id(), List.of());
    }

    String priceUnit() {
        return scenario.currency() + "/kWh";
    }

    /** The base price at which community {@code i} cleared; without a clearing, the middle of the price range. */
    double basePrice(int i) {
        return exact.cleared()
                ? exact.outcome().communities().get(i).basePrice()
                : PriceRange.of(this).at(0.5);
    }

    /** The indices of a few communities with members, spread from the lowest sharing price to the highest. */
    List<Integer> followed() {
        List<Community> communities = market().communities();
        return spread(
                IntStream.range(0, communities.size())
                        .filter(i -> !members(communities.get(i)).isEmpty())
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> exact.cleared()
                                ? exact.outcome().communities().get(i).sharingPrice()
                                : 0))
                        .toList(),
                FOLLOWED);
    }

    /** At most {@code count} items, evenly spaced, with the first and the last. */
    static <T> List<T> spread(List<T> items, int count) {
        return items.size() <= count
                ? items
                : IntStream.range(0, count)
                        .mapToObj(k -> items.get(k * (items.size() - 1) / (count - 1)))
                        .toList();
    }

    /** How a clearing ended, to follow its name in a sentence. */
    static String ending(Outcome outcome) {
        return outcome.status() == Status.CLEARED
                ? String.format(
                        Locale.ROOT, "cleared (rounds: %,d; exchanges: %,d).", outcome.rounds(), outcome.exchanges())
                : "ended as " + outcome.status() + ": " + outcome.reason() + ".";
    }
}
