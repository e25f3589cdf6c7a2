package org.commonwatt.wam.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.wam.history.ClearedNight.ORIGIN;

import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** What all history routes have in common: CSV, errors, caching, CORS and examples. */
class HistoryHttpTest {
    private final TestWam market;
    private final TestClient wam;
    private final JsonNode online;

    HistoryHttpTest(@Shared ClearedNight night) {
        market = night.market;
        wam = market.operator();
        online = night.online;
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
        HttpResponse<String> csv = market.send(wam.request(path + "format=csv"));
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
        HttpResponse<String> response = market.send(wam.request(path));
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(Json.read(response.body(), Problem.class).detail()).contains(word);
    }

    @Test
    void aFinishedClearingIsSentOnce() throws Exception {
        String tag = market.send(wam.request("/clearings/1"))
                .headers()
                .firstValue("ETag")
                .orElseThrow();
        assertThat(market.send(wam.request("/clearings/1").header("If-None-Match", tag))
                        .statusCode())
                .isEqualTo(304);
        assertThat(market.send(wam.request("/clearings/2").header("If-None-Match", tag))
                        .statusCode())
                .isEqualTo(200);
        assertThat(market.send(wam.request("/clearings/1")
                                .header("If-None-Match", tag)
                                .setHeader("Authorization", "Bearer " + market.issue(Role.VIEWER, null, null)))
                        .statusCode())
                .isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({ORIGIN + ", true", "https://other.example, false"})
    void onlyListedOriginsMayRead(String origin, boolean allowed) throws Exception {
        HttpResponse<String> preflight = market.send(HttpRequest.newBuilder(URI.create(market.url() + "/api/v1/status"))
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
    void everyHistoryRouteHasAnExampleOfTheShapeThatItAnswersIn() throws Exception {
        JsonNode paths = Json.mapper()
                .readTree(market.send(HttpRequest.newBuilder(URI.create(market.url() + "/v3/api-docs")))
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
}
