package org.commonwatt.wam.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.commonwatt.wam.history.ClearedNight.at;
import static org.commonwatt.wam.history.ClearedNight.figures;

import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Lists of clearings, and the news of further ones. */
class ClearingListTest {
    private final TestWam market;
    private final TestClient wam;
    private final JsonNode online;

    ClearingListTest(@Shared ClearedNight night) {
        market = night.market;
        wam = market.operator();
        online = night.online;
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
        try (Stream<String> live = market.http()
                .send(wam.request("/events").build(), HttpResponse.BodyHandlers.ofLines())
                .body()) {
            market.clear(at(40));
            List<String> lines = live.limit(60)
                    .filter(line -> line.matches("(event|data).*"))
                    .limit(4)
                    .toList();
            assertThat(lines.get(0)).isEqualTo("event:round");
            assertThat(lines.get(3)).contains("\"id\":8", "\"status\":\"failed\"");
        }
        assertThat(wam.get("/clearings?limit=2&cursor=" + page.get("next").asString()))
                .isEqualTo(next);
        try (Stream<String> resumed = market.http()
                .send(wam.request("/events").header("Last-Event-ID", "0").build(), HttpResponse.BodyHandlers.ofLines())
                .body()) {
            assertThat(resumed.limit(60)
                            .filter(line -> line.startsWith("data"))
                            .findFirst()
                            .orElseThrow())
                    .contains("\"clearing\":1", "\"round\":1");
        }
    }

    @Test
    void theStatusSaysWhoIsOnLine() {
        assertThat(online.at("/last/id").asInt()).isEqualTo(6);
        assertThat(online.has("next") || online.has("running")).isFalse();
        assertThat(online.get("communities").findValuesAsString("connected")).containsExactly("1", "1");
    }

    private List<Long> ids(String query) {
        return wam.items("/clearings?" + query).stream()
                .map(item -> item.get("id").asLong())
                .toList();
    }
}
