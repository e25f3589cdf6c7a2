package org.commonwatt.cli.pilot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Samples;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.keys.KeySpec;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.RefusedException;
import org.commonwatt.wire.WamToken;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;
import tools.jackson.databind.JsonNode;

/** Who can do and see what, on a running market whose traffic is all recorded. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AccessTest {
    /** No two parameters share their digits, and no sum of them does, so a search for one finds nothing else. */
    private static final List<Prosumer> HOMES = List.of(
            new Prosumer("ann", 3.14159265, 0.57721566, 9.86960440, 0.02718281, 0.01414213, Double.POSITIVE_INFINITY),
            new Prosumer("bob", 8.66025403, 0.69314718, 2.23606797, 0.04669201, 0.01732050, Double.POSITIVE_INFINITY),
            new Prosumer("cat", 6.02214076, 0.30102999, 1.61803398, 0.03678794, 0.02645751, Double.POSITIVE_INFINITY));

    private final HttpClient http = HttpClients.builder(null).build();
    private final Map<Character, String> keys = new TreeMap<>();
    private TestMarket market;
    private Wiretap wamTap;
    private Wiretap nodeTap;
    private String node;
    private long nodeId;
    private JsonNode clearing;

    /** From the start to the awards: without the API descriptions that other tests fetch, whose prose names costs. */
    private String traffic;

    @BeforeAll
    void start(@TempDir Path data) throws IOException {
        market = new TestMarket(data, "--commonwatt.requests-per-second=40");
        Map<String, List<Prosumer>> members =
                new TreeMap<>(Map.of("c1", HOMES.subList(0, 2), "c2", HOMES.subList(2, 3)));
        Market two = new Market(
                new Tariff(0.3, 0.05),
                null,
                List.of(),
                List.of(new Community("c1", null, 0.005), new Community("c2", null, 0.005)),
                List.of());
        market.enrol(new Scenario("two", "EUR", 60, ZoneId.of("UTC"), two, members, Set.of()), Settings.defaults());
        int port = Ports.free();
        wamTap = new Wiretap(URI.create(market.url()).getPort());
        nodeTap = new Wiretap(port);
        keys.put('S', Keys.generate());
        node = market.startNode(
                members.keySet(),
                "commonwatt.metrics-key",
                keys.get('S'),
                "server.port",
                "" + port,
                "commonwatt.wam-url",
                wamTap.url(),
                "commonwatt.public-url",
                nodeTap.url());
        nodeId = market.operator().items("/nodes").get(0).get("id").asLong();
        market.startAgents(members);
        clearing = market.clear();
        await().until(() -> market.outcomes.size() == 2);
        traffic = wamTap.heard() + nodeTap.heard();
        List<String> own = List.of("c1");
        keys.put('M', market.operatorKey());
        keys.put('C', market.issue(Role.COMMUNITY_OPERATOR, own, null));
        keys.put('N', market.issue(Role.NODE, own, null));
        keys.put('P', market.issue(Role.PROSUMER, own, List.of("ann")));
        keys.put('G', market.issue(Role.GATEWAY, own, null));
        keys.put('V', market.issue(Role.VIEWER, null, null));
        keys.put('W', token(nodeId, Instant.now().plusSeconds(500)));
    }

    @AfterAll
    void stop() throws IOException {
        market.close();
        wamTap.close();
        nodeTap.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"wam", "lam"})
    void everyRouteHasARuleAndKeepsItForEveryRole(String service) throws Exception {
        ApplicationContext context = service.equals("wam") ? market.context() : market.node(node);
        String url = service.equals("wam") ? market.url() : node;
        Map<String, String> rules = Routes.expected(service);
        Map<Boolean, Set<String>> mapped = Routes.byWhetherOurs(context);
        assertThat(rules.keySet()).as("routes.txt").containsAll(mapped.get(true));
        assertThat(rules.keySet().stream().filter(route -> route.contains("/api/")))
                .as("routes that exist")
                .isSubsetOf(mapped.get(true));
        mapped.get(false).forEach(route -> rules.putIfAbsent(route, ""));
        rules.put("GET /api/v1/no-such-route", "");
        List<String> wrong = new ArrayList<>();
        for (Map.Entry<String, String> rule : rules.entrySet()) {
            Map<Character, String> callers = new TreeMap<>(keys);
            callers.put('-', null);
            callers.put('?', Keys.generate());
            for (Map.Entry<Character, String> caller : callers.entrySet()) {
                boolean open = rule.getValue().equals("*");
                // A node asks the WAM about each key that it does not know, which an open route need not wait for.
                int status = open && caller.getKey() != '-' ? 200 : walk(url, rule.getKey(), caller.getValue());
                boolean allowed = open || rule.getValue().indexOf(caller.getKey()) >= 0;
                if (status >= 500 || allowed == (status == 401 || status == 403)) {
                    wrong.add(rule.getKey() + " as " + caller.getKey() + " gave " + status);
                }
            }
        }
        assertThat(wrong).isEmpty();
    }

    /** With a broken body and ids that name nothing, so that a call that is let in changes nothing. */
    private int walk(String url, String route, String key) throws Exception {
        String[] parts = route.split(" ", 2);
        String path = parts[1].replace("{community}", "c1")
                .replace("{prosumer}", parts[0].equals("GET") ? "ann" : "nobody")
                .replaceAll("\\{[^}]*}|\\*+", "999999");
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .header("Content-Type", "application/json")
                .method(
                        parts[0],
                        parts[0].startsWith("P")
                                ? HttpRequest.BodyPublishers.ofString("{")
                                : HttpRequest.BodyPublishers.noBody());
        if (key != null) {
            request.header("Authorization", "Bearer " + key);
        }
        HttpResponse<InputStream> response = http.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
        response.body().close();
        return response.statusCode();
    }

    @Test
    void noPrivateParameterTravelsToEitherService() {

        double awardKw = market.outcomes.stream()
                .limit(2)
                .mapToDouble(outcome -> outcome.sharedKw("cat"))
                .sum();
        assertThat(awardKw).isNotZero();
        assertThat(traffic)
                .contains(
                        AgentMessages.BIDS,
                        NodeMessages.HEARTBEAT,
                        NodeMessages.ROUNDS,
                        NodeMessages.OUTCOMES,
                        Json.write(awardKw));
        assertThat(traffic).doesNotContainPattern("(?i)demand|generation|cost|bought|sold");
        for (Prosumer home : HOMES) {
            for (double value : new double[] {
                home.demandKw(), home.minGenerationKw(), home.maxGenerationKw(), home.costLinear(), home.costQuadratic()
            }) {
                assertThat(wamTap.heard() + nodeTap.heard())
                        .doesNotContain(Json.write(value).substring(0, 8));
            }
        }
    }

    @Test
    void whatIsPastALimitIsRefused() throws IOException {
        for (String body : List.of("[".repeat(33), "{\"members\": [" + "{},".repeat(50_000) + "{}]}")) {
            assertRefused(413, () -> post(market.operator(), "/communities/c1/members", body));
            assertRefused(413, () -> post(new WamApi(http, node, keys.get('G')), "/bids", body));
        }
        assertRefused(
                400,
                () -> post(market.operator(), "/communities/c1/members", "{\"a\": \"\\\"" + "[".repeat(33) + "\"}"));
        try (java.net.Socket socket = new java.net.Socket(
                InetAddress.getLoopbackAddress(), URI.create(market.url()).getPort())) {
            socket.setSoTimeout(10_000);
            socket.getOutputStream()
                    .write(("POST /api/v1/keys HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer " + market.operatorKey()
                                    + "\r\nContent-Type: application/json\r\nContent-Length: 40000000\r\n\r\n{")
                            .getBytes(StandardCharsets.UTF_8));
            assertThat(new String(socket.getInputStream().readNBytes(12), StandardCharsets.UTF_8))
                    .isEqualTo("HTTP/1.1 413");
        }
        WamApi eager = market.as(market.issue(Role.VIEWER, null, null));
        assertRefused(429, () -> IntStream.range(0, 5000).forEach(k -> eager.get("/keys/self")));
        assertThat(market.operator().get("/keys/self").get("role").asString()).isEqualTo("market-operator");
    }

    private static void post(WamApi api, String path, String body) {
        api.send(
                path,
                request -> request.header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    @Test
    void nobodyActsOrReadsForAnother() {
        WamApi household = new WamApi(http, node, keys.get('P'));
        assertRefused(
                403, () -> household.send("POST", "/bids", Map.of("quote", "q", "bids", Map.of("bob", List.of(1)))));
        assertRefused(
                403,
                () -> new WamApi(http, node, keys.get('G')).send("POST", "/bids", Map.of("prosumers", List.of("cat"))));
        assertThat(household.get("/awards?after=0").findValuesAsString("prosumer"))
                .containsOnly("ann");

        WamApi operator = market.as(keys.get('C'));
        assertRefused(403, () -> operator.get("/communities/c2/members"));
        assertRefused(404, () -> operator.send("DELETE", "/communities/c1/members/cat", null));
        assertRefused(403, () -> operator.send("POST", "/keys", new KeySpec(Role.GATEWAY, null, List.of("c2"), null)));
        assertRefused(403, () -> operator.send("POST", "/keys", new KeySpec(Role.MARKET_OPERATOR, null, null, null)));
        assertRefused(
                400,
                () -> operator.send("POST", "/keys", new KeySpec(Role.PROSUMER, null, List.of("c1"), List.of("cat"))));
        assertRefused(404, () -> operator.send("DELETE", "/keys/1", null));
        assertRefused(
                403,
                () -> market.as(keys.get('N'))
                        .send("POST", "/node/awards", new NodeMessages.AwardQuery("c1", List.of("ann"), 0)));
        assertThat(market.as(keys.get('V'))
                        .get("/clearings/" + clearing.get("id"))
                        .toString())
                .doesNotContain("\"ann\"", "\"bob\"", "\"cat\"");
    }

    @Test
    void aNodeTakesOnlyALiveTokenForItselfFromItsOwnWam() {
        Instant soon = Instant.now().plusSeconds(500);
        for (String token : List.of(
                token(nodeId + 1, soon),
                token(nodeId, Instant.now().minusSeconds(3600)),
                WamToken.issue(SigningKey.generate(), nodeId, soon))) {
            assertRefused(401, () -> new WamApi(http, node, token).send("POST", "/wam/shares", Map.of()));
        }
    }

    @Test
    void keysAreNeitherStoredNorExportedAndDieWithTheirMember() throws Exception {
        market.operator().send("POST", "/communities/c1/members", Map.of("members", List.of(Map.of("id", "dan"))));
        String key = market.issue(Role.PROSUMER, List.of("c1"), List.of("dan"));
        assertThat(market.as(key).get("/keys/self").toString()).contains("dan").doesNotContain(key);
        try (Connection sql = market.database().connect();
                ResultSet all = sql.createStatement()
                        .executeQuery(
                                "select (select string_agg(k::text, '') from api_key k) || (select string_agg(record, '') from audit_record)")) {
            assertThat(all.next()).isTrue();
            assertThat(all.getString(1))
                    .contains(Keys.hash(key))
                    .doesNotContain(key)
                    .doesNotContain(keys.values());
        }
        market.operator().send("DELETE", "/communities/c1/members/dan", null);
        assertRefused(401, () -> market.as(key).get("/keys/self"));
    }

    @Test
    void theWamCallsOnlyAnApprovedAddressAndFollowsNoRedirect() throws IOException {
        List<String> calls = new CopyOnWriteArrayList<>();
        HttpServer impostor = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        impostor.createContext("/", exchange -> {
            calls.add(exchange.getRequestURI().getPath());
            byte[] reply = Json.writeBytes(
                    new NodeMessages.RoundResponse(List.of(new Reply("c3", 0.1, 0, 1, Samples.NONE, true, List.of()))));
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            exchange.sendResponseHeaders(calls.size() == 1 ? 307 : 200, reply.length);
            exchange.getResponseBody().write(reply);
            exchange.close();
        });
        impostor.start();
        try {
            market.operator().send("POST", "/communities", Map.of("communities", List.of(Map.of("id", "c3"))));
            JsonNode state = market.as(market.issue(Role.NODE, List.of("c3"), null))
                    .send(
                            "PUT",
                            "/node/heartbeat",
                            new NodeMessages.Heartbeat(
                                    "http://127.0.0.1:" + impostor.getAddress().getPort(), 0, Map.of()));
            assertThat(state.get("roster")).isEmpty();
            assertThat(market.clear().at("/exclusions/0/detail").asString()).contains("no approved node");
            assertThat(calls).isEmpty();

            market.operator().send("POST", "/nodes/" + state.get("node") + "/approve", null);
            JsonNode next = market.clear();
            assertThat(next.get("status").asString()).isEqualTo("cleared");
            assertThat(next.at("/exclusions/0/detail").asString()).contains("does not hold the node's key");
            assertThat(calls).containsExactly(NodeMessages.ROUNDS, NodeMessages.ROUNDS);
        } finally {
            impostor.stop(0);
            market.operator().send("DELETE", "/communities/c3", null);
        }
    }

    private String token(long forNode, Instant expiry) {
        return WamToken.issue(market.context().getBean(SigningKey.class), forNode, expiry);
    }

    private static void assertRefused(int status, Runnable call) {
        assertThatThrownBy(call::run)
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.status()).isEqualTo(status));
    }
}
