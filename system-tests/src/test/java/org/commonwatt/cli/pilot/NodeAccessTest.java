package org.commonwatt.cli.pilot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.wam.Shared;
import org.commonwatt.wire.WamToken;
import org.junit.jupiter.api.Test;

/** What a real node refuses. */
class NodeAccessTest {
    private final TappedMarket tapped;

    NodeAccessTest(@Shared TappedMarket tapped) {
        this.tapped = tapped;
    }

    @Test
    void whatIsPastALimitIsRefused() {
        for (String body : List.of("[".repeat(33), "{\"members\": [" + "{},".repeat(50_000) + "{}]}")) {
            assertRefused(413, () -> post(new WamApi(tapped.http, tapped.node, tapped.keys.get('G')), "/bids", body));
        }
    }

    @Test
    void nobodyActsOrReadsForAnother() {
        WamApi household = new WamApi(tapped.http, tapped.node, tapped.keys.get('P'));
        assertRefused(
                403, () -> household.send("POST", "/bids", Map.of("quote", "q", "bids", Map.of("bob", List.of(1)))));
        assertRefused(
                403,
                () -> new WamApi(tapped.http, tapped.node, tapped.keys.get('G'))
                        .send("POST", "/bids", Map.of("prosumers", List.of("cat"))));
        assertThat(household.get("/awards?after=0").findValuesAsString("prosumer"))
                .containsOnly("ann");
    }

    @Test
    void aNodeTakesOnlyALiveTokenForItselfFromItsOwnWam() {
        Instant soon = Instant.now().plusSeconds(500);
        for (String token : List.of(
                tapped.token(tapped.nodeId + 1, soon),
                tapped.token(tapped.nodeId, Instant.now().minusSeconds(3600)),
                WamToken.issue(SigningKey.generate(), tapped.nodeId, soon))) {
            assertRefused(401, () -> new WamApi(tapped.http, tapped.node, token).send("POST", "/wam/shares", Map.of()));
        }
    }

    private static void post(WamApi api, String path, String body) {
        api.send(
                path,
                request -> request.header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(body)));
    }
}
