package org.commonwatt.cli.demo;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.commonwatt.agent.Bidder;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.ModelBidder;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Interval;
import org.commonwatt.wire.AgentMessages;

/** A community's gateway, bidding the values that the profiles give for each interval. */
final class ProfileBidder implements Bidder {
    private final Function<Instant, Scenario> scenarios;
    private final String community;
    private final BiConsumer<CheckedOutcome, Map<String, Dispatch>> listener;
    private ModelBidder current;
    private Instant currentStart = Instant.MIN;

    ProfileBidder(
            Scenario base,
            Function<Instant, Scenario> scenarios,
            String community,
            BiConsumer<CheckedOutcome, Map<String, Dispatch>> listener) {
        this.scenarios = scenarios;
        this.community = community;
        this.listener = listener;
        current = new ModelBidder(requireNonNull(base.members().get(community)), listener);
    }

    /** The scenario for an interval's start. All gateways share it, so that an interval is read once. */
    static Function<Instant, Scenario> scenarios(ProfileTimes times) {
        Map<Instant, Scenario> latest = new HashMap<>();
        return start -> {
            synchronized (latest) {
                latest.keySet().retainAll(Set.of(start));
                return latest.computeIfAbsent(start, at -> times.profiles().at(times.indexAt(at)));
            }
        };
    }

    @Override
    public List<String> prosumers() {
        return current.prosumers();
    }

    @Override
    public double[] bid(String prosumer, AgentMessages.QuoteNotice quote) {
        return during(quote.interval()).bid(prosumer, quote);
    }

    @Override
    public void take(CheckedOutcome outcome) {
        during(outcome.notice().outcome().interval()).take(outcome);
    }

    private ModelBidder during(Interval interval) {
        if (!interval.start().equals(currentStart)) {
            current = new ModelBidder(
                    requireNonNull(scenarios.apply(interval.start()).members().get(community)), listener);
            currentStart = interval.start();
        }
        return current;
    }
}
