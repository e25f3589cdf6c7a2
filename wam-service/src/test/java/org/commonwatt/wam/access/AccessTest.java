package org.commonwatt.wam.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.TwoHomes;
import org.commonwatt.wam.keys.KeySpec;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.NodeMessages;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Who can do and see what, in the market of {@link TwoHomes}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AccessTest {
    private static final List<String> EAST = List.of("east");

    private TestWam market;
    private JsonNode clearing;

    @BeforeAll
    void start(@TempDir Path data) {
        market = new TestWam(data, "--commonwatt.requests-per-second=40");
        TwoHomes.start(market, "bob");
        clearing = market.clear();
    }

    @AfterAll
    void stop() {
        market.close();
    }

    @Test
    void whatIsPastALimitIsRefused() throws IOException {
        for (String body : List.of("[".repeat(33), "{\"members\": [" + "{},".repeat(50_000) + "{}]}")) {
            assertRefused(413, () -> market.operator().postRaw("/communities/east/members", body));
        }
        assertRefused(
                400,
                () -> market.operator()
                        .postRaw("/communities/east/members", "{\"a\": \"\\\"" + "[".repeat(33) + "\"}"));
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
        TestClient eager = market.as(market.issue(Role.VIEWER, null, null));
        assertRefused(429, () -> IntStream.range(0, 5000).forEach(k -> eager.get("/keys/self")));
        assertThat(market.operator().get("/keys/self").get("role").asString()).isEqualTo("market-operator");
    }

    @Test
    void aBodyIsBoundedByWhatItsKeyCouldNeed() {
        TestClient node = market.as(market.issue(Role.NODE, EAST, null));
        Map<String, Object> heartbeat = Map.of("unknown", Collections.nCopies(2000, "x".repeat(1000)));
        assertRefused(413, () -> node.send("PUT", "/node/heartbeat", heartbeat));
        assertRefused(400, () -> node.send("PUT", "/node/standing-bids", heartbeat));

        String members = " ".repeat(17 << 20) + "{}";
        TestClient operator = market.as(market.issue(Role.COMMUNITY_OPERATOR, EAST, null));
        assertRefused(413, () -> operator.postRaw("/communities/east/members", members));
        assertRefused(400, () -> market.operator().postRaw("/communities/east/members", members));

        String row = "[" + "0,".repeat(40_000) + "0]";
        for (String body : List.of(Collections.nCopies(70, row).toString(), "\"" + "x".repeat(9000) + "\"")) {
            assertRefused(413, () -> operator.postRaw("/communities/east/members", body));
        }
    }

    @Test
    void aFormIsNotReadBeforeTheKeyIsChecked() throws IOException {
        try (java.net.Socket socket = new java.net.Socket(
                InetAddress.getLoopbackAddress(), URI.create(market.url()).getPort())) {
            socket.setSoTimeout(10_000);
            socket.getOutputStream()
                    .write(("PUT /api/v1/market HTTP/1.1\r\nHost: x\r\nContent-Length: 2000000000\r\n"
                                    + "Content-Type: application/x-www-form-urlencoded\r\n\r\na=")
                            .getBytes(StandardCharsets.UTF_8));
            assertThat(new String(socket.getInputStream().readNBytes(12), StandardCharsets.UTF_8))
                    .isEqualTo("HTTP/1.1 415");
        }
    }

    @Test
    void nobodyActsOrReadsForAnother() {
        TestClient operator = market.as(market.issue(Role.COMMUNITY_OPERATOR, EAST, null));
        assertRefused(403, () -> operator.get("/communities/west/members"));
        assertRefused(404, () -> operator.send("DELETE", "/communities/east/members/bob", null));
        assertRefused(
                403, () -> operator.send("POST", "/keys", new KeySpec(Role.GATEWAY, null, List.of("west"), null)));
        assertRefused(403, () -> operator.send("POST", "/keys", new KeySpec(Role.MARKET_OPERATOR, null, null, null)));
        assertRefused(
                400,
                () -> operator.send(
                        "POST", "/keys", new KeySpec(Role.PROSUMER, null, List.of("east"), List.of("bob"))));
        assertRefused(404, () -> operator.send("DELETE", "/keys/1", null));
        assertRefused(
                403,
                () -> market.as(market.issue(Role.NODE, EAST, null))
                        .send("POST", "/node/awards", new NodeMessages.AwardQuery("east", List.of("ann"), 0)));
        assertThat(market.as(market.issue(Role.VIEWER, null, null))
                        .get("/clearings/" + clearing.get("id"))
                        .toString())
                .doesNotContain("\"ann\"", "\"bob\"");
    }

    @Test
    void keysAreNeitherStoredNorExportedAndDieWithTheirMember() throws Exception {
        market.operator().send("POST", "/communities/east/members", Map.of("members", List.of(Map.of("id", "dan"))));
        String key = market.issue(Role.PROSUMER, List.of("east"), List.of("dan"));
        assertThat(market.as(key).get("/keys/self").toString()).contains("dan").doesNotContain(key);
        try (Connection sql = market.database().connect();
                ResultSet all = sql.createStatement()
                        .executeQuery(
                                "select (select string_agg(k::text, '') from api_key k) || (select string_agg(record, '') from audit_record)")) {
            assertThat(all.next()).isTrue();
            assertThat(all.getString(1)).contains(Keys.hash(key)).doesNotContain(key, market.operatorKey());
        }
        market.operator().send("DELETE", "/communities/east/members/dan", null);
        assertRefused(401, () -> market.as(key).get("/keys/self"));
    }
}
