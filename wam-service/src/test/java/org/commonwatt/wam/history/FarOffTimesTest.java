package org.commonwatt.wam.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class FarOffTimesTest {
    private static final List<String> FAR_OFF = List.of(
            "+10001-01-01T00:00:00Z",
            "+300000-01-01T00:00:00Z",
            "+1000000000-12-31T23:59:59Z",
            "-5000-01-01T00:00:00Z",
            "-1000000000-01-01T00:00:00Z");

    private final TestWam market;

    /** A query that lacks only the value of its last parameter, which is a time. */
    private record Query(String start, String parameter) {}

    FarOffTimesTest(@Shared ClearedNight night) {
        market = night.market;
    }

    @Test
    void everyParameterThatIsATimeRefusesThem() throws Exception {
        SoftAssertions all = new SoftAssertions();
        for (Query query : queries()) {
            for (String time : FAR_OFF) {
                HttpResponse<String> answer = get(query, time);
                all.assertThat(answer.statusCode() + " " + answer.body())
                        .as(query.start() + time)
                        .startsWith("400")
                        .contains("\"place\":\"" + query.parameter() + "\"", "the years 1 to 9999");
            }
        }
        all.assertAll();
    }

    @Test
    void theFirstAndLastDayStandForOpenEnds() throws Exception {
        for (Query query : queries()) {
            if (query.start().matches(".*(/prices\\?|/tariffs/).*")) {
                // Prices have a longest period of their own, and this market has no named tariff.
                continue;
            }
            boolean from = query.parameter().equals("from");
            String first = "0001-01-01T00:00:00+01:00";
            String last = "9999-12-31T23:59:59-05:00";
            assertThat(get(query, from ? first : last).statusCode())
                    .as(query.start())
                    .isEqualTo(200);
            assertThat(get(query, from ? last : first).statusCode())
                    .as(query.start())
                    .isLessThan(500);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"+10001-01-01T00:00:00Z", "+1000000000-12-31T23:59:59Z", "-1000000000-01-01T00:00:00Z"})
    void soDoBodies(String time) {
        TestClient operator = market.operator();
        Map<String, Object> window =
                Map.of("start", "2030-01-01T00:00:00Z", "end", time, "fromBus", "0", "toBus", "1", "limitKw", 1);
        refuses(operator, "PUT", "/market/limits", Map.of("windows", List.of(window)), "windows[0].end");
        refuses(operator, "POST", "/clearings", Map.of("intervalStart", time), "intervalStart");
        Map<String, Object> reading =
                Map.of("prosumer", "ann", "start", time, "end", ClearedNight.at(1), "importKwh", 1);
        refuses(
                operator,
                "POST",
                "/communities/east/readings",
                Map.of("readings", List.of(reading)),
                "readings[0].start");
        Map<String, Object> bid = Map.of(
                "prosumer",
                "ann",
                "start",
                time,
                "end",
                ClearedNight.at(1),
                "prices",
                List.of(0),
                "sharedKw",
                List.of(0));
        refuses(
                market.as(market.issue(Role.NODE, List.of("east"), null)),
                "PUT",
                "/node/standing-bids",
                Map.of("community", "east", "bids", List.of(bid)),
                "bids[0].start");
    }

    private static void refuses(TestClient client, String method, String path, Object body, String place) {
        assertThatThrownBy(() -> client.send(method, path, body))
                .hasMessageStartingWith(place + ": must be a time in the years 1 to 9999")
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.status()).isEqualTo(400));
    }

    private HttpResponse<String> get(Query query, String time) throws Exception {
        return market.send(market.operator().client().request(query.start() + TestClient.encode(time)));
    }

    /** From the API's description, so that a new route is tried too. */
    private List<Query> queries() throws Exception {
        JsonNode api = Json.mapper()
                .readTree(market.send(HttpRequest.newBuilder(URI.create(market.url() + "/v3/api-docs")))
                        .body());
        List<Query> queries = new ArrayList<>();
        api.get("paths").forEachEntry((pattern, methods) -> {
            String path = pattern.replace("{community}", "west")
                    .replace("{prosumer}", "bob")
                    .replaceAll("\\{\\w+}", "1");
            for (JsonNode parameter : methods.at("/get/parameters")) {
                if (parameter.at("/schema/format").asString("").equals("date-time")) {
                    String name = parameter.get("name").asString();
                    queries.add(new Query(path + "?fromBus=0&toBus=1&" + name + "=", name));
                }
            }
        });
        assertThat(queries)
                .hasSizeGreaterThanOrEqualTo(20)
                .contains(new Query("/api/v1/audit?fromBus=0&toBus=1&to=", "to"));
        return queries;
    }
}
