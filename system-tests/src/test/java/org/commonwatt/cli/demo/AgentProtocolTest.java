package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.commonwatt.wire.AgentMessages.STANDING_BIDS;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.promises.ApiContract;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.standing.StandingBidStore;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.Identity;
import org.commonwatt.wire.AgentMessages.Poll;
import org.commonwatt.wire.AgentMessages.QuoteNotice;
import org.commonwatt.wire.AgentMessages.StandingBid;
import org.commonwatt.wire.AgentMessages.StandingBids;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.NodeMessages;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.config.ScheduledTaskHolder;
import tools.jackson.databind.JsonNode;

/** Ada has sun to spare and Ben has none. Every call is also held against the OpenAPI documents. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AgentProtocolTest {
    private static final List<String> EAST = List.of("east");
    private final Instant now = Instant.ofEpochSecond(Instant.now().getEpochSecond());
    private TestMarket market;
    private DescribedApi wam;
    private DescribedApi node;
    private String nodeUrl;
    private String ada;
    private String gateway;

    @BeforeAll
    void start(@TempDir Path data) throws Exception {
        market = new TestMarket(data);
        wam = new DescribedApi(market.url());
        operate(
                "PUT",
                "/market/tariff",
                Map.of("periods", List.of(Map.of("from", "00:00", "buyPrice", 0.3, "sellPrice", 0.1))),
                200);
        operate(
                "POST",
                "/communities",
                Map.of("communities", List.of(Map.of("id", "east", "elasticity", 0.01), Map.of("id", "west"))),
                200);
        enrol("east", "ada");
        enrol("east", "ben");
        ada = market.issue(Role.PROSUMER, EAST, List.of("ada"));
        gateway = market.issue(Role.GATEWAY, EAST, null);
        startNode();
    }

    @BeforeEach
    void withdrawAll() throws Exception {
        node.call(gateway, "DELETE", STANDING_BIDS, null, 204);
    }

    @AfterAll
    void stop() {
        market.close();
    }

    @Test
    void standingBidsTradeAfterTheirNodeIsReplacedAndStayOutOfTheLog() throws Exception {
        JsonNode stored = put(gateway, 200, bid("ada", -60, 600, 0.123456, 0, 4), bid("ben", -60, 600, 0.25, -3, 0));
        market.stopNode(nodeUrl);
        startNode();
        assertThat(node.call(gateway, "GET", STANDING_BIDS, null, 200)).isEqualTo(stored);

        long clearing = market.clear().get("id").asLong();
        JsonNode notice = notice(ada, clearing);
        assertThat(notice.at("/awards/0/award/sharedKw").asDouble()).isCloseTo(3, within(0.002));
        assertThat(notice.at("/awards/0/award/sharingPrice").asDouble()).isCloseTo(0.153456, within(1e-4));
        assertThat(notice.at("/exclusions/0/standingBid").asBoolean()).isTrue();

        ByteArrayOutputStream log = new ByteArrayOutputStream();
        market.operator().download("/audit", log);
        assertThat(log.toString(StandardCharsets.UTF_8)).contains("ada").doesNotContain("[0.123456,0.123456]");
        for (String path : List.of(
                "/market",
                "/keys",
                "/keys/self",
                "/nodes",
                "/communities",
                "/communities/east/members",
                "/clearings",
                "/clearings/" + clearing,
                "/clearings/" + clearing + "/rounds")) {
            assertThat(operate("GET", path, null, 200).toString()).doesNotContain("[0.123456,0.123456]");
        }
    }

    @Test
    void aStaleCurveNeverTradesAtAWorsePriceThanTheUtilitys() throws Exception {
        // Ada would give 4 kW away for less than the utility pays, and Ben takes only 1.
        put(gateway, 200, bid("ada", -60, 600, 0.01, 0, 4), bid("ben", -60, 600, 0.25, -1, 0));
        JsonNode award = notice(ada, market.clear().get("id").asLong()).at("/awards/0/award");
        assertThat(award.get("sharedKw").asDouble()).isCloseTo(1, within(0.002));
        assertThat(award.get("sharingPrice").asDouble()).isCloseTo(0.11, within(1e-4));
    }

    @Test
    void aLiveAgentGoesBeforeItsCurve() throws Exception {
        put(gateway, 200, bid("ada", -60, 600, 0.29, 0, 1), bid("ben", -60, 600, 0.25, -3, 0));
        long seen = market.clear().get("id").asLong();
        var first = new FutureTask<>(
                () -> node.call(ada, "POST", AgentMessages.BIDS, new Poll(null, null, null, seen), 200));
        new Thread(first).start();
        market.awaitConnected(1);
        long clearing = operate("POST", "/clearings", null, 202).get("id").asLong();
        Prosumer model = new Prosumer("ada", 1, 0, 5, 0, 0, Double.POSITIVE_INFINITY);
        JsonNode message = first.get();
        for (int k = 0; k < 100 && message.has("quote"); k++) {
            QuoteNotice quote = Json.mapper().treeToValue(message.get("quote"), QuoteNotice.class);
            double[] sharedKw = new double[quote.prices().length];
            model.bid(quote.prices(), quote.elasticity(), quote.utility(), sharedKw);
            Poll poll = new Poll(null, quote.id(), Map.of("ada", sharedKw), seen);
            message = node.call(ada, "POST", AgentMessages.BIDS, poll, 200);
        }
        assertThat(message.at("/award/outcome/clearing").asLong()).isEqualTo(clearing);
        assertThat(message.at("/award/awards/0/award/sharedKw").asDouble()).isCloseTo(3, within(0.002));
        assertThat(message.at("/award/exclusions")).isEmpty();
        await().until(() -> market.operator().items("/nodes").stream()
                .noneMatch(n -> n.get("url").asString().equals(nodeUrl)
                        && n.get("connected").asInt() > 0));
    }

    @Test
    void aBidAppliesOnlyToIntervalsThatItCoversWholly() throws Exception {
        put(ada, 200, bid("ada", 0, 20, 0.1, 0, 1), bid("ada", 20, 45, 0.2, 0, 1));
        StandingBidStore store = market.context().getBean(StandingBidStore.class);
        assertThat(store.covering(interval(0, 20)).get("ada").prices()).containsOnly(0.1);
        assertThat(store.covering(interval(30, 45)).get("ada").prices()).containsOnly(0.2);
        assertThat(store.covering(interval(15, 30))).isEmpty();
    }

    @Test
    void aRefusalListsEveryFaultAndChangesNothing() throws Exception {
        JsonNode stored = put(ada, 200, bid("ada", 0, 60, 0.2, 0, 1));
        JsonNode problem = put(
                ada,
                400,
                bid("ada", 0, 100, 0.2, 0, 1),
                bid("ada", 10, 20, 0.2, 1, 0),
                bid("ada", 50, 60, 0.2, 0, 1),
                bid("ada", -60, -30, 0.2, 0, 1),
                bid("ada", 300, 200, 0.2, 0, 1),
                bid("ada", 400, 600_000, 0.2, 0, 1));
        assertThat(problem.findValuesAsString("place"))
                .containsExactlyInAnyOrder(
                        "bids[1].sharedKw[1]", "bids[1]", "bids[2]", "bids[3].end", "bids[4].end", "bids[5].end");
        StandingBid[] tooMany = IntStream.range(0, 301)
                .mapToObj(k -> bid("ada", 5 * k, 5 * k + 5, 0.2, 0, 1))
                .toArray(StandingBid[]::new);
        assertThat(put(ada, 400, tooMany).get("detail").asString()).contains("the most is 300");
        put(ada, 400);
        assertThat(node.call(ada, "GET", STANDING_BIDS, null, 200)).isEqualTo(stored);
    }

    @Test
    void aKeyReachesOnlyItsOwnBids() throws Exception {
        assertThat(node.call(ada, "GET", AgentMessages.SELF, null, 200).toString())
                .isEqualTo("{\"community\":\"east\",\"prosumers\":[\"ada\"]}");
        JsonNode bens = put(gateway, 200, bid("ben", 0, 60, 0.2, 0, 1));
        put(ada, 200, bid("ada", 0, 60, 0.2, 0, 1));
        JsonNode adas = put(ada, 200, bid("ada", 30, 90, 0.2, 0, 2));
        assertThat(node.call(ada, "GET", STANDING_BIDS, null, 200)).isEqualTo(adas);
        put(ada, 403, bid("ben", 0, 60, 0.2, 0, 1));
        node.call(ada, "GET", STANDING_BIDS + "?prosumer=ben", null, 403);
        node.call(ada, "DELETE", STANDING_BIDS + "?prosumer=ben", null, 403);
        node.call(ada, "DELETE", STANDING_BIDS, null, 204);
        assertThat(node.call(gateway, "GET", STANDING_BIDS, null, 200)).isEqualTo(bens);
        for (String key : List.of(market.operatorKey(), gateway, market.issue(Role.NODE, EAST, null))) {
            wam.call(key, "POST", NodeMessages.STANDING_QUERY, new Identity("east", List.of("ben")), 403);
        }
    }

    @Test
    void curvesGoWithTheirMemberAndOnceTheyHaveEnded() throws Exception {
        enrol("east", "cy");
        put(market.issue(Role.PROSUMER, EAST, List.of("cy")), 200, bid("cy", 0, 60, 0.2, 0, 1));
        put(gateway, 200, bid("ada", -60, 60, 0.2, 0, 1), bid("ben", 0, 60, 0.2, 0, 1));
        operate("DELETE", "/communities/east/members/cy", null, 204);
        JdbcClient jdbc = market.context().getBean(JdbcClient.class);
        jdbc.sql("update standing_bid set ends_at = now() - interval '1 minute' where prosumer = 'ada'")
                .update();
        assertThat(node.call(ada, "GET", STANDING_BIDS, null, 200).get("bids")).isEmpty();
        market.context()
                .getBean(ScheduledTaskHolder.class)
                .getScheduledTasks()
                .forEach(task -> task.getTask().getRunnable().run());
        assertThat(jdbc.sql("select prosumer from standing_bid")
                        .query(String.class)
                        .list())
                .containsExactly("ben");
    }

    @Test
    void theDocumentsTellAnOutsiderWhatIsNeeded() throws Exception {
        assertThat(new DescribedApi(nodeUrl).document.toString()).isEqualTo(node.document.toString());
        for (DescribedApi api : List.of(wam, node)) {
            assertThat(api.document.toString()).doesNotContain("127.0.0.1", "Caller", "{@");
            assertThat(api.document.findValuesAsString("operationId")).doesNotHaveDuplicates();
            assertThat(api.document.at("/components/securitySchemes/key/scheme").asString())
                    .isEqualTo("bearer");
            assertThat(api.document.findValuesAsString("$ref"))
                    .allMatch(ref -> api.document.at(ref.substring(1)).isObject());
            api.document
                    .get("paths")
                    .forEach(path -> path.forEach(
                            route -> assertThat(route.get("x-roles")).isNotEmpty()));
            api.call("unknown", "GET", api == wam ? "/api/v1/market" : AgentMessages.SELF, null, 401);
        }
        assertThat(wam.document
                        .at("/paths/~1api~1v1~1node~1heartbeat/put/x-roles")
                        .toString())
                .isEqualTo("[\"node\"]");
        JsonNode schemas = node.document.at("/components/schemas");
        assertThat(schemas.at("/QuoteNotice/required").toString())
                .contains("prices")
                .doesNotContain("utility");
        assertThat(schemas.at("/Poll/properties/bids/description").asString()).contains("kW");
        assertThat(schemas.at("/SignedOutcome/properties/status/enum").toString())
                .contains("not-converged");
        assertThat(node.faults(schemas.get("Tariff"), Json.mapper().readTree("{\"buyPrice\": \"1\"}")))
                .hasSize(2);
    }

    @Test
    void theDocumentsKeepWhatTheCommittedOnesPromise() throws Exception {
        ApiContract.hold(Path.of("../docs/openapi/wam.json"), wam.document);
        ApiContract.hold(Path.of("../docs/openapi/lam.json"), node.document);
    }

    private void startNode() throws Exception {
        nodeUrl = market.startNode(EAST);
        node = new DescribedApi(nodeUrl);
        await().untilAsserted(() -> node.call(ada, "GET", AgentMessages.SELF, null, 200));
    }

    private void enrol(String community, String prosumer) throws Exception {
        operate(
                "POST",
                "/communities/" + community + "/members",
                Map.of("members", List.of(Map.of("id", prosumer))),
                200);
    }

    private JsonNode operate(String method, String path, Object body, int status) throws Exception {
        return wam.call(market.operatorKey(), method, "/api/v1" + path, body, status);
    }

    private JsonNode put(String key, int status, StandingBid... bids) throws Exception {
        return node.call(key, "PUT", STANDING_BIDS, new StandingBids(List.of(bids)), status);
    }

    private JsonNode notice(String key, long clearing) throws Exception {
        return node.call(key, "GET", AgentMessages.AWARDS + "?after=" + (clearing - 1), null, 200)
                .at("/items/0");
    }

    private Interval interval(int startMinutes, int endMinutes) {
        return new Interval(now.plusSeconds(60L * startMinutes), now.plusSeconds(60L * endMinutes));
    }

    /** A curve of one step, between two times that are counted from now. */
    private StandingBid bid(
            String prosumer, int startMinutes, int endMinutes, double price, double lowKw, double highKw) {
        var span = interval(startMinutes, endMinutes);
        return new StandingBid(
                prosumer, span.start(), span.end(), new double[] {price, price}, new double[] {lowKw, highKw});
    }
}
