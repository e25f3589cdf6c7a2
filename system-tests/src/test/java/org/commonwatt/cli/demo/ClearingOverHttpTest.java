package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Residuals;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.WideAreaMarket;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The scenario {@code meshed} on two real nodes, with a gateway for each community. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ClearingOverHttpTest {
    private final Scenario meshed = TestMarket.scenario("meshed");
    private TestMarket market;
    private JsonNode first;
    private String path;

    @BeforeAll
    void clearOnce(@TempDir Path data) {
        market = new TestMarket(data);
        market.enrol(meshed, Settings.defaults());
        List<String> communities = List.copyOf(meshed.members().keySet());
        market.startNode(communities.subList(0, 5));
        market.startNode(communities.subList(5, communities.size()));
        market.startAgents(meshed.members());
        first = market.clear();
        path = "/clearings/" + first.get("id").asLong();
    }

    @AfterAll
    void stop() {
        market.close();
    }

    @Test
    void theStoredAwardsAreThoseOfOneProcessToTheLastBit() throws SQLException {
        Settings settings = Settings.defaults();
        Outcome expected = WideAreaMarket.clear(
                meshed.market(),
                settings,
                null,
                new InProcessCommunities(meshed.market().utility(), settings, meshed.members()),
                round -> {});
        Map<String, Double> expectedKw = new HashMap<>();
        expected.shares()
                .forEach(shares -> IntStream.range(0, shares.sharedKw().length)
                        .forEach(j -> expectedKw.put(shares.prosumers().get(j), shares.sharedKw()[j])));
        Map<String, Double> storedKw = new HashMap<>();
        try (Connection sql = market.database().connect();
                ResultSet rows = sql.createStatement()
                        .executeQuery("select prosumer, shared_kw from award where clearing_id = " + first.get("id"))) {
            while (rows.next()) {
                storedKw.put(rows.getString(1), rows.getDouble(2));
            }
        }
        assertThat(storedKw).isNotEmpty().isEqualTo(expectedKw);
        assertThat(first.get("balancePrice").asDouble())
                .isEqualTo(expected.prices().balancePrice());
        assertThat(first.get("exchanges").asInt()).isEqualTo(expected.exchanges());
    }

    @Test
    void everyAgentGetsASoundReceipt() {
        await().untilAsserted(() -> assertThat(market.outcomes.stream()
                        .filter(outcome -> outcome.notice().outcome().clearing()
                                == first.get("id").asLong())
                        .mapToInt(outcome -> outcome.receipts().size())
                        .sum())
                .isEqualTo(meshed.prosumers().size()));
        assertThat(market.outcomes).allMatch(outcome -> outcome.faults().isEmpty());
    }

    @Test
    void everyRoundIsServedAndCanBeQueriedInSql() throws SQLException {
        List<JsonNode> rounds = market.operator().items(path + "/rounds?limit=2");
        assertThat(rounds).hasSize(first.get("rounds").asInt()).hasSizeGreaterThan(2);
        JsonNode last = rounds.get(rounds.size() - 1);
        assertThat(WamApi.as(last.get("residuals"), Residuals.class).totalKw()).isLessThanOrEqualTo(0.001);
        for (String field : List.of("basePrice", "sharingPrice", "netExportKw")) {
            assertThat(last.get("communities").findValues(field))
                    .isEqualTo(first.get("communities").findValues(field));
        }
        try (Connection sql = market.database().connect();
                ResultSet row = sql.createStatement()
                        .executeQuery("select base_price from round_community where community = 'c2' and clearing_id = "
                                + first.get("id") + " and round = " + rounds.size())) {
            assertThat(row.next()).isTrue();
            assertThat(row.getDouble(1))
                    .isEqualTo(last.at("/communities/1/basePrice").asDouble());
        }
    }

    @Test
    void theNextClearingStartsFromTheLastAndIsListedFirst() {
        JsonNode second = market.clear();
        assertThat(second.get("exchanges").asInt()).isEqualTo(1);
        assertThat(second.get("intervalStart")).isEqualTo(first.get("intervalEnd"));
        assertThat(market.operator().items("/clearings?limit=1"))
                .extracting(item -> item.get("id"))
                .containsExactly(second.get("id"), first.get("id"));
        assertThat(market.operator().get("/clearings").get("next").isNull()).isTrue();
    }
}
