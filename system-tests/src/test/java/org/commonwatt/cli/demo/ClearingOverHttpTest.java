package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.PaperSettings;
import org.commonwatt.mechanism.Residuals;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.WideAreaMarket;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Problem;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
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

    /** After the tests of the first market, since it replaces that. */
    @Test
    @Order(Integer.MAX_VALUE - 1)
    void thePythonExampleTradesBesideTheJavaAgents(@TempDir Path folder) throws Exception {
        assumeTrue(hasPython(), "python3 is not on the PATH, so examples/agent.py was not tested");
        Tariff utility = new Tariff(0.3, 0.05);
        Community street = new Community("street", "0", 0.01);
        Prosumer home = new Prosumer("python", 1, 0.5, 20, 0.04, 0.02, Double.POSITIVE_INFINITY);
        List<Prosumer> neighbours = List.of(
                new Prosumer("buyer", 12, 0, 20, 0.1, 0.03, Double.POSITIVE_INFINITY),
                new Prosumer("solar", 1, 0, 3, 0, 0, Double.POSITIVE_INFINITY));
        Map<String, List<Prosumer>> members = Map.of("street", List.of(home, neighbours.get(0), neighbours.get(1)));
        Market alone = new Market(utility, "0", List.of(), List.of(street), List.of());
        market.enrol(
                new Scenario("street", "EUR", 60, ZoneId.of("UTC"), alone, members, Set.of()), Settings.defaults());
        String node = market.startNode(members.keySet());
        market.startAgents(Map.of("street", neighbours));

        Path printed = folder.resolve("awards.jsonl");
        Path log = folder.resolve("agent.log");
        ProcessBuilder command = new ProcessBuilder(
                        "python3",
                        "../examples/agent.py",
                        node,
                        home.id(),
                        "--demand=" + home.demandKw(),
                        "--min=" + home.minGenerationKw(),
                        "--max=" + home.maxGenerationKw(),
                        "--b=" + home.costLinear(),
                        "--c=" + home.costQuadratic())
                .redirectOutput(printed.toFile())
                .redirectError(log.toFile());
        command.environment().put("COMMONWATT_KEY", market.issue(Role.PROSUMER, List.of("street"), List.of(home.id())));
        Process python = command.start();
        JsonNode clearing;
        try {
            market.awaitConnected(3);
            clearing = market.clear();
            String number = "\"clearing\": " + clearing.get("id") + ",";
            await().atMost(Duration.ofSeconds(60))
                    .untilAsserted(() -> assertThat(Files.readString(printed))
                            .contains(number)
                            .endsWith("\n"));
        } finally {
            python.destroyForcibly().waitFor(10, TimeUnit.SECONDS);
            System.err.print(Files.readString(log));
        }

        assertThat(clearing.get("status").asString()).isEqualTo("cleared");
        assertThat(Files.readAllLines(printed)).hasSize(1);
        JsonNode notice = Json.mapper().readTree(Files.readString(printed));
        assertThat(notice.get("exclusions")).isEmpty();
        await().until(() -> market.outcomes.size() == 1);
        assertThat(market.outcomes.get(0).notice().exclusions()).isEmpty();
        assertThat(market.outcomes.get(0).receipts()).hasSameSizeAs(neighbours);
        double sharedKw = notice.at("/awards/0/award/sharedKw").asDouble();
        double price = notice.at("/awards/0/award/sharingPrice").asDouble();
        assertThat(sharedKw).isGreaterThan(1).isCloseTo(home.shareKw(price, 0.01, utility), within(1e-9));
        try (Connection sql = market.database().connect();
                ResultSet row = sql.createStatement()
                        .executeQuery("select shared_kw from award where prosumer = 'python' and clearing_id = "
                                + clearing.get("id"))) {
            assertThat(row.next()).isTrue();
            assertThat(row.getDouble(1)).isEqualTo(sharedKw);
        }
    }

    private static boolean hasPython() throws InterruptedException {
        try {
            return new ProcessBuilder("python3", "--version").start().waitFor() == 0;
        } catch (IOException missing) {
            return false;
        }
    }

    /** Last, since it replaces the market. */
    @Test
    @Order(Integer.MAX_VALUE)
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

    @Test
    void aBadListOfMembersNamesEveryFaultAndStoresNothing() {
        int before = market.operator().items("/communities/c1/members").size();
        assertThatThrownBy(() -> market.operator()
                        .send(
                                "POST",
                                "/communities/c1/members",
                                Map.of(
                                        "members",
                                        List.of(
                                                Map.of("id", "fine"),
                                                Map.of("id", " "),
                                                Map.of("id", "x", "maxShareKw", -1)))))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.faults())
                                .extracting(Fault::place)
                                .containsExactly("members[1].id", "members[2].maxShareKw"));
        String taken = meshed.members().get("c2").get(0).id();
        assertThatThrownBy(() -> market.operator()
                        .send(
                                "POST",
                                "/communities/c1/members",
                                Map.of("members", List.of(Map.of("id", "fine"), Map.of("id", taken)))))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.reason()).isEqualTo("member-elsewhere"));
        assertThat(market.operator().items("/communities/c1/members")).hasSize(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Haus 3/2", "a;b=c", "50% ü+ß", "a\\b", "a//b", "what?#"})
    void anIdIsAnyText(String id) {
        market.operator().send("POST", "/communities/c1/members", Map.of("members", List.of(Map.of("id", id))));
        assertThat(market.operator().items("/communities/c1/members"))
                .anyMatch(member -> member.get("id").asString().equals(id));
        market.operator().send("DELETE", "/communities/c1/members/" + WamApi.encode(id), null);
        assertThat(market.operator().items("/communities/c1/members"))
                .noneMatch(member -> member.get("id").asString().equals(id));
    }

    @ParameterizedTest
    @CsvSource({
        "/api/v1/clearings/999, 404",
        "/api/v1/clearings/x, 400",
        "/api/v1/clearings?limit=0, 400",
        "/v3/api-docs, 200",
        "/actuator/health, 200"
    })
    void errorsAreProblemDetails(String route, int status) throws Exception {
        HttpResponse<String> response = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(market.url() + route))
                                .header("Authorization", "Bearer " + market.operatorKey())
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type").orElseThrow().startsWith(Problem.MEDIA_TYPE))
                .isEqualTo(status >= 400);
        assertThat(Json.mapper().readTree(response.body()).isObject()).isTrue();
    }
}
