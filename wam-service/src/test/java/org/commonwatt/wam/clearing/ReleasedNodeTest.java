package org.commonwatt.wam.clearing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.FakeNode;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.registry.CommunitySpec;
import org.commonwatt.wam.registry.Network;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Setup;
import org.commonwatt.wam.registry.TariffPlan;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** A node that knows no terms and bounds no bids. Charges outlive a market, so these tests have their own WAM. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReleasedNodeTest {
    private static final Instant CHARGED = Instant.parse("2040-01-01T00:00:00Z");

    private TestWam wam;
    private FakeNode node;

    @BeforeAll
    void start(@TempDir Path data) {
        double noCap = Double.POSITIVE_INFINITY;
        Map<String, List<Prosumer>> members = Map.of(
                "street",
                List.of(
                        new Prosumer("sun", 1, 0, 9, 0, 0, noCap),
                        new Prosumer("home", 3, 0, 0, 0, 0, noCap),
                        new Prosumer("odd", 0, 0, 0, 0, 0, noCap)));
        wam = new TestWam(data);
        wam.enrol(
                new Setup(
                        new Profile("street", "EUR", ZoneId.of("UTC"), Settings.fast(1e-6), 30_000L),
                        30,
                        new Network("0", List.of(), List.of()),
                        TariffPlan.flat(new Tariff(0.3, 0.1)),
                        List.of(new CommunitySpec("street", "0", 0.01))),
                members);
        wam.operator()
                .send(
                        "POST",
                        "/charges",
                        Map.of(
                                "charges",
                                List.of(Map.of("name", "grid", "on", "sold", "perKwh", 0.05, "start", CHARGED))));
        node = wam.startNode(members, true);
    }

    @AfterAll
    void stop() {
        wam.close();
    }

    @Test
    void aMillionKwThatTheNodeLetsThroughAreLeftOutByTheWam() {
        node.fixedKw.put("odd", 1e6);
        JsonNode clearing = wam.clear();

        assertThat(clearing.at("/communities/0/sharingPrice").asDouble()).isCloseTo(0.13, within(1e-6));
        assertThat(clearing.get("exclusions")).singleElement().satisfies(out -> {
            assertThat(out.get("prosumer").asString()).isEqualTo("odd");
            assertThat(out.get("reason").asString()).isEqualTo("over-cap");
        });
    }

    @Test
    void itIsSentNoTermsAndTradesWithTheChargesInItsUtility() {
        node.fixedKw.clear();
        JsonNode clearing = wam.clear(CHARGED);

        assertThat(clearing.at("/communities/0/sharingPrice").asDouble()).isCloseTo(0.18, within(1e-6));
        assertThat(clearing.get("exclusions")).isEmpty();
        await().until(() -> node.announcements.stream()
                .anyMatch(one -> one.outcome().clearing() == clearing.get("id").asLong()));
        assertThat(Json.write(node.rounds) + Json.write(node.announcements)).doesNotContain("terms");
    }
}
