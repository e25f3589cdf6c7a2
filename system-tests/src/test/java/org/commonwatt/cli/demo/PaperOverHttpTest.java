package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.PaperSettings;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.WideAreaMarket;
import org.commonwatt.wam.Shared;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class PaperOverHttpTest {
    private final TestMarket market;

    PaperOverHttpTest(@Shared TestMarket market) {
        this.market = market;
    }

    @Test
    void thePaperAlgorithmRunsOnTheSameServicesAndAgents() {
        Market pair = new Market(
                new Tariff(0.3, 0.05),
                "0",
                List.of(new Line("0", "1", 3.0, null)),
                List.of(new Community("west", "0", 0.01), new Community("east", "1", 0.01)),
                List.of());
        Map<String, List<Prosumer>> members = new LinkedHashMap<>();
        members.put(
                "west",
                List.of(
                        new Prosumer("w1", 1, 0, 20, 0.02, 0.01, Double.POSITIVE_INFINITY),
                        new Prosumer("w2", 2, 0, 9, 0, 0.01, 1)));
        members.put("east", List.of(new Prosumer("e1", 12, 0, 20, 0.05, 0.02, Double.POSITIVE_INFINITY)));
        Settings settings = new Settings(
                Algorithm.PAPER, 0.02, 1000, new PaperSettings(0.01, 0.02, 0.8, null, 1e-4, true, null, 1000));
        market.enrol(new Scenario("pair", "EUR", 60, ZoneId.of("UTC"), pair, members, Set.of()), settings);
        market.startNode(members.keySet());
        market.startAgents(members);

        JsonNode clearing = market.clear();
        Outcome expected = WideAreaMarket.clear(
                pair, settings, null, new InProcessCommunities(pair.utility(), settings, members), round -> {});
        assertThat(clearing.get("status").asString()).isEqualTo("cleared");
        assertThat(clearing.get("algorithm").asString()).isEqualTo("paper");
        assertThat(clearing.get("exchanges").asInt())
                .isEqualTo(expected.exchanges())
                .isGreaterThan(expected.rounds());
        assertThat(clearing.at("/lines/0/flowKw").asDouble())
                .isEqualTo(expected.flowsKw()[0])
                .isCloseTo(3, within(0.02));
        await().until(() -> market.outcomes.size() == 2);
        assertThat(market.outcomes)
                .allMatch(outcome ->
                        outcome.faults().isEmpty() && !outcome.receipts().isEmpty());
    }
}
