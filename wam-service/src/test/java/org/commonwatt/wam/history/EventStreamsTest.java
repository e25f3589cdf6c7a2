package org.commonwatt.wam.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.access.Role;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class EventStreamsTest {
    private final TestWam market;
    private final List<HttpResponse<InputStream>> streams = new ArrayList<>();

    EventStreamsTest(@Shared ClearedNight night) {
        market = night.market;
    }

    @AfterEach
    void close() throws Exception {
        for (HttpResponse<InputStream> stream : streams) {
            stream.body().close();
        }
    }

    @Test
    void aHouseholdHasItsShareAndLosesItWithItsKey() throws Exception {
        TestClient ann = market.as(market.issue(Role.PROSUMER, List.of("east"), List.of("ann")));
        List<Integer> statuses = new ArrayList<>();
        for (int k = 0; k < 10; k++) {
            statuses.add(open(ann));
        }
        assertThat(statuses).isEqualTo(Collections.nCopies(10, 200));
        assertThat(open(ann)).isEqualTo(429);
        assertThat(open(market.as(market.issue(Role.PROSUMER, List.of("west"), List.of("bob")))))
                .isEqualTo(200);

        market.operator().send("DELETE", "/keys/" + ann.get("/keys/self").get("id"), null);
        assertThat(new String(streams.get(0).body().readAllBytes(), StandardCharsets.UTF_8))
                .startsWith(":alive");
    }

    private int open(TestClient client) throws Exception {
        HttpResponse<InputStream> stream =
                market.http().send(client.request("/events").build(), HttpResponse.BodyHandlers.ofInputStream());
        streams.add(stream);
        return stream.statusCode();
    }
}
