package org.commonwatt.cli.pilot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.LimitPlan;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Problem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/**
 * The two homes of {@link SettlementTest}, for six half hours of the night on which Vienna's clocks go back. The line
 * carries 2 kW, but 1 kW in the second. A seventh clearing has no node.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HistoryTest {
    private static final Instant FIRST = Instant.parse("2026-10-25T00:00:00Z");
    private static final String ORIGIN = "https://board.example";

    private final HttpClient http = HttpClient.newHttpClient();
    private TestMarket market;
    private WamApi wam;
    private JsonNode online;

    @BeforeAll
    void clearTheNight(@TempDir Path data) {
        market = new TestMarket(data, "--commonwatt.cors-origins=" + ORIGIN);
        wam = market.operator();
        Scenario pair = SettlementTest.pair("bob");
        market.enrol(pair, Settings.fast(1e-7));
        wam.send(
                "PUT", "/market/limits", new LimitPlan(List.of(new LimitPlan.Window(at(1), at(2), "0", "1", null, 1))));
        String node = market.startNode(pair.members().keySet());
        market.startAgents(pair.members());
        IntStream.range(0, 6).forEach(this::clear);
        online = wam.get("/status");
        market.stopNode(node);
        clear(6);
    }

    @AfterAll
    void stop() {
        market.close();
    }

    @Test
    void clearingsAreFilteredByTimeStatusAndCommunity() {
        assertThat(ids("from=" + at(1) + "&to=" + at(4))).containsExactly(4L, 3L, 2L);
        assertThat(ids("status=failed&status=missed&to=" + at(7))).containsExactly(7L);
        assertThat(ids("community=west&limit=2&from=" + at(4) + "&to=" + at(7))).containsExactly(7L, 6L, 5L);
        assertThat(ids("community=nowhere")).isEmpty();
        assertThat(figures(
                        wam.get("/clearings/1"), "sharedKwh", "minSharingPrice", "maxSharingPrice", "congestedCount"))
                .containsExactly(new double[] {1, 0.12, 0.28, 1}, within(1e-6));
    }

    @Test
    void aCursorHoldsItsPlaceAndEventsTellWhatArrived() throws Exception {
        JsonNode page = wam.get("/clearings?limit=2");
        JsonNode next = wam.get("/clearings?limit=2&cursor=" + page.get("next").asString());
        try (Stream<String> live = http.send(request("/events").build(), HttpResponse.BodyHandlers.ofLines())
                .body()) {
            clear(40);
            List<String> lines = live.limit(60)
                    .filter(line -> line.matches("(event|data).*"))
                    .limit(4)
                    .toList();
            assertThat(lines.get(0)).isEqualTo("event:round");
            assertThat(lines.get(3)).contains("\"id\":8", "\"status\":\"failed\"");
        }
        assertThat(wam.get("/clearings?limit=2&cursor=" + page.get("next").asString()))
                .isEqualTo(next);
        try (Stream<String> resumed = http.send(
                        request("/events").header("Last-Event-ID", "0").build(), HttpResponse.BodyHandlers.ofLines())
                .body()) {
            assertThat(resumed.limit(60)
                            .filter(line -> line.startsWith("data"))
                            .findFirst()
                            .orElseThrow())
                    .contains("\"clearing\":1", "\"round\":1");
        }
    }

    @Test
    void seriesKeepTheRepeatedHourApartAndPageWithoutLoss() {
        List<JsonNode> hours = wam.items("/series/lines?fromBus=0&toBus=1&per=hour&limit=1");
        assertThat(hours)
                .extracting(point -> Instant.parse(point.get("start").asString()))
                .containsExactly(at(0), at(2), at(4));
        assertThat(figures(hours.get(0), "intervals", "flowKw", "peakKw", "limitKw", "congestionPrice"))
                .containsExactly(new double[] {2, 1.5, 2, 1, -0.14}, within(1e-6));
        JsonNode day = wam.items("/series/market?per=day").get(0);
        assertThat(Duration.between(
                        Instant.parse(day.get("start").asString()),
                        Instant.parse(day.get("end").asString())))
                .hasHours(25);
        assertThat(figures(day, "intervals", "sharedKwh", "minSharingPrice", "maxSharingPrice", "buyPrice"))
                .containsExactly(new double[] {6, 5.5, 0.11, 0.29, 0.3}, within(1e-6));
        assertThat(wam.items("/series/communities/west?limit=2&from=" + at(1) + "&to=" + at(4)).stream()
                        .mapToDouble(point -> point.get("netExportKwh").asDouble())
                        .toArray())
                .containsExactly(new double[] {-0.5, -1, -1}, within(1e-6));
    }

    @Test
    void awardsAndCurvesGoOnlyToThoseWhoMaySeeThem() throws Exception {
        assertThat(wam.items("/clearings/2/awards?limit=1"))
                .extracting(award -> award.get("prosumer").asString())
                .containsExactly("ann", "bob");
        String key = market.issue(Role.PROSUMER, List.of("west"), List.of("bob"));
        assertThat(market.as(key).items("/clearings/2/awards"))
                .singleElement()
                .satisfies(award -> assertThat(award.get("amount").asDouble()).isCloseTo(-0.145, within(1e-6)));
        assertThat(market.as(key).items("/communities/west/awards?limit=4"))
                .extracting(award -> award.get("clearing").asInt())
                .containsExactly(6, 5, 4, 3, 2, 1);
        for (String path : List.of(
                "/clearings/2/awards?prosumer=ann", "/clearings/2/awards?community=east", "/communities/east/awards")) {
            assertThat(send(request(path).setHeader("Authorization", "Bearer " + key))
                            .statusCode())
                    .isEqualTo(403);
        }
        List<JsonNode> curves = market.as(market.issue(Role.COMMUNITY_OPERATOR, List.of("west"), null))
                .items("/clearings/1/curves");
        assertThat(curves)
                .extracting(curve -> curve.get("community").asString())
                .containsExactly("west");
        assertThat(figures(curves.get(0), "sharingPrices/0", "exportsKw/0", "basePrices/0"))
                .containsExactly(new double[] {0.1, -5, 0.05}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "/clearings?limit=1&status=cleared& | id,status,interval_start | 6",
                "/clearings/1/communities? | community,bus,elasticity | 2",
                "/clearings/1/lines? | from_bus,to_bus,limit_kw,flow_kw | 1",
                "/clearings/7/exclusions? | community,prosumer,reason | 2",
                "/clearings/7/rounds? | attempt,round,balance_price,residuals_imbalance_kw | 2",
                "/communities/east/awards? | clearing,position,interval_start | 6",
                "/series/market? | start,end,intervals,balance_price | 6"
            })
    void csvHoldsTheWholeResult(String path, String header, int rows) throws Exception {
        HttpResponse<String> csv = send(request(path + "format=csv"));
        assertThat(csv.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/csv");
        assertThat(csv.body()).startsWith(header).hasLineCount(1 + rows);
    }

    @ParameterizedTest
    @CsvSource({
        "/clearings?status=done, 400, status",
        "/clearings?cursor=x, 400, cursor",
        "/clearings?limit=x, 400, limit",
        "/series/market?per=week, 400, per",
        "/series/market?from=today, 400, from",
        "/series/market?format=xml, 400, format",
        "/series/communities/x, 404, community",
        "/series/lines?fromBus=1&toBus=0, 404, direction",
        "/clearings?community=%00, 400, community"
    })
    void aBadQueryIsNamed(String path, int status, String word) throws Exception {
        HttpResponse<String> response = send(request(path));
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(Json.read(response.body(), Problem.class).detail()).contains(word);
    }

    @Test
    void aFinishedClearingIsSentOnce() throws Exception {
        String tag = send(request("/clearings/1")).headers().firstValue("ETag").orElseThrow();
        assertThat(send(request("/clearings/1").header("If-None-Match", tag)).statusCode())
                .isEqualTo(304);
        assertThat(send(request("/clearings/2").header("If-None-Match", tag)).statusCode())
                .isEqualTo(200);
        assertThat(send(request("/clearings/1")
                                .header("If-None-Match", tag)
                                .setHeader("Authorization", "Bearer " + market.issue(Role.VIEWER, null, null)))
                        .statusCode())
                .isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({ORIGIN + ", true", "https://other.example, false"})
    void onlyListedOriginsMayRead(String origin, boolean allowed) throws Exception {
        HttpResponse<String> preflight = send(HttpRequest.newBuilder(URI.create(market.url() + "/api/v1/status"))
                .method("OPTIONS", HttpRequest.BodyPublishers.noBody())
                .headers(
                        "Origin",
                        origin,
                        "Access-Control-Request-Method",
                        "GET",
                        "Access-Control-Request-Headers",
                        "authorization"));
        assertThat(preflight.headers().firstValue("Access-Control-Allow-Origin").isPresent())
                .isEqualTo(allowed);
    }

    @Test
    void theStatusSaysWhoIsOnLine() {
        assertThat(online.at("/last/id").asInt()).isEqualTo(6);
        assertThat(online.has("next") || online.has("running")).isFalse();
        assertThat(online.get("communities").findValuesAsString("connected")).containsExactly("1", "1");
    }

    @Test
    void everyHistoryRouteHasAnExampleOfTheShapeThatItAnswersIn() throws Exception {
        JsonNode paths = Json.mapper()
                .readTree(send(HttpRequest.newBuilder(URI.create(market.url() + "/v3/api-docs")))
                        .body())
                .get("paths");
        Map<String, JsonNode> answers = new TreeMap<>();
        for (String route : paths.propertyNames()) {
            if (paths.get(route).at("/get/tags/0").asString("").equals("History") && !route.endsWith("/events")) {
                String path = route.substring("/api/v1".length())
                        .replace("{id}", route.endsWith("exclusions") ? "7" : "2")
                        .replace("{community}", "west");
                answers.put(
                        route,
                        route.endsWith("status")
                                ? online
                                : wam.get(path + "?limit=1&fromBus=0&toBus=1&status=cleared&community=west"));
            }
        }
        // After a change of shape, these replace the resource of the same name.
        Files.writeString(
                Path.of("target/history-examples.json"),
                Json.mapper().writerWithDefaultPrettyPrinter().writeValueAsString(answers) + "\n");
        assertThat(answers)
                .hasSizeGreaterThan(10)
                .allSatisfy((route, answer) -> assertThat(
                                keys(paths.get(route).at("/get/responses/200/content/application~1json/example")))
                        .as(route)
                        .isEqualTo(keys(answer)));
    }

    private static Set<String> keys(JsonNode json) {
        return Pattern.compile("\"(\\w+)\":")
                .matcher(json.toString())
                .results()
                .map(key -> key.group(1))
                .collect(Collectors.toSet());
    }

    private static Instant at(int halfHours) {
        return FIRST.plusSeconds(1800L * halfHours);
    }

    private void clear(int halfHours) {
        market.awaitOutcome(wam.send("POST", "/clearings", Map.of("intervalStart", at(halfHours)))
                .get("id")
                .asLong());
    }

    private List<Long> ids(String query) {
        return wam.items("/clearings?" + query).stream()
                .map(item -> item.get("id").asLong())
                .toList();
    }

    private static double[] figures(JsonNode json, String... names) {
        return Stream.of(names)
                .mapToDouble(name -> json.at("/" + name).asDouble())
                .toArray();
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(market.url() + "/api/v1" + path))
                .header("Authorization", "Bearer " + market.operatorKey());
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
