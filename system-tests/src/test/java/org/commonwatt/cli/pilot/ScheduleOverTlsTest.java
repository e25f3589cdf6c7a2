package org.commonwatt.cli.pilot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.registry.LimitPlan;
import org.commonwatt.wam.registry.Network;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Schedule;
import org.commonwatt.wam.registry.TariffPlan;
import org.commonwatt.wire.HttpClients;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** One night of a live market, on which Vienna's clocks go back, with TLS on every link. The test moves the clock. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ScheduleOverTlsTest {
    private final AtomicReference<Instant> now = new AtomicReference<>(at("00:20:00"));
    private final Scenario homes = TestMarket.scenario("homes");
    private TestMarket market;
    private WamApi wam;
    private String node;

    private static Instant at(String time) {
        return Instant.parse("2026-10-25T" + time + "Z");
    }

    @BeforeAll
    void start(@TempDir Path data) throws Exception {
        String store = data.resolve("tls.p12").toString();
        String ca = data.resolve("ca.pem").toString();
        keytool("-genkeypair", "-keystore", store, "-keyalg", "EC", "-dname", "CN=test", "-ext", "san=ip:127.0.0.1");
        keytool("-exportcert", "-keystore", store, "-rfc", "-file", ca);
        java.time.InstantSource time = now::get;
        market = new TestMarket(
                data,
                time.withZone(ZoneOffset.UTC),
                "--server.ssl.key-store=" + store,
                "--server.ssl.key-store-password=secret",
                "--commonwatt.ca-file=" + ca);
        wam = market.operator();
        market.enrol(homes, Settings.defaults());
        node = market.startNode(
                homes.members().keySet(),
                "server.ssl.key-store",
                store,
                "server.ssl.key-store-password",
                "secret",
                "commonwatt.ca-file",
                ca);
        market.startAgents(homes.members());
        wam.send("PUT", "/market/profile", new Profile("night", "EUR", ZoneId.of("Europe/Vienna"), null, 20_000L));
        wam.send("PUT", "/market/schedule", new Schedule(30, 120, 10, null));
        wam.send(
                "PUT",
                "/market/tariff",
                new TariffPlan(List.of(
                        new TariffPlan.Period(LocalTime.of(2, 30), 0.4, 0.07),
                        new TariffPlan.Period(LocalTime.of(22, 0), 0.31, 0.07))));
        wam.send(
                "PUT",
                "/market/limits",
                new LimitPlan(List.of(new LimitPlan.Window(at("01:10:00"), at("01:20:00"), "2", "1", null, 0.5))));
        wam.send("POST", "/market/resume", null);
    }

    private static void keytool(String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-storepass", "secret"));
        command.addAll(List.of(arguments));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    }

    @AfterAll
    void stop() {
        market.close();
    }

    /** One test, since the clock only moves forward. */
    @Test
    void theScheduleRunsThroughTheNight() {
        eachIntervalClearsAtItsGateWithItsOwnTariffAndLimits();
        intervalsWhoseDeadlinePassedAreMissed();
        aPausedMarketClearsOnlyOnDemandAndOnceForAKey();
        aClearingKeepsWhatItUsed();
    }

    private void eachIntervalClearsAtItsGateWithItsOwnTariffAndLimits() {
        now.set(at("00:27:59"));
        assertNothingOpens(0);
        JsonNode first = clearedAt("00:28:00", 1);
        JsonNode second = clearedAt("00:58:00", 2);
        JsonNode third = clearedAt("01:28:00", 3);
        List<JsonNode> all = List.of(first, second, third);
        assertThat(all).extracting(one -> one.get("status").asString()).containsOnly("cleared");
        assertThat(all).extracting(one -> one.get("exclusionCount").asInt()).containsOnly(0);
        // On the local clock: 02:30, 02:00 and 02:30 again.
        assertThat(all)
                .extracting(one -> Instant.parse(one.get("intervalStart").asString()))
                .containsExactly(at("00:30:00"), at("01:00:00"), at("01:30:00"));
        assertThat(all)
                .extracting(one -> one.at("/utility/buyPrice").asDouble())
                .containsExactly(0.4, 0.31, 0.4);
        assertThat(all).extracting(one -> one.at("/lines/1/limitKw").asDouble()).containsExactly(6.0, 0.5, 6.0);
        assertThat(Math.abs(second.at("/lines/1/flowKw").asDouble())).isCloseTo(0.5, within(0.001));
        assertThat(Instant.parse(first.get("deadline").asString())).isEqualTo(at("00:29:50"));
    }

    private void intervalsWhoseDeadlinePassedAreMissed() {
        assertThat(clearedAt("02:59:00", 6).get("status").asString()).isEqualTo("cleared");
        assertThat(wam.items("/clearings").subList(0, 3))
                .extracting(one -> one.get("status").asString())
                .containsExactly("cleared", "missed", "missed");
    }

    private void aPausedMarketClearsOnlyOnDemandAndOnceForAKey() {
        wam.send("POST", "/market/pause", null);
        now.set(at("05:10:00"));
        assertNothingOpens(6);
        JsonNode asked = onDemand("once", "{}");
        assertThat(Instant.parse(market.awaitOutcome(asked.get("id").asLong())
                        .get("intervalStart")
                        .asString()))
                .isEqualTo(at("05:30:00"));
        assertThat(onDemand("once", "{}")).isEqualTo(asked);
        assertThatThrownBy(() -> onDemand("once", "{\"intervalStart\": \"2026-10-25T09:00:00Z\"}"))
                .hasMessageContaining("another interval");
        assertThatThrownBy(() -> onDemand("other", "{\"intervalStart\": \"2026-10-25T05:30:00Z\"}"))
                .hasMessageContaining("has a clearing already");
        assertThatThrownBy(() -> onDemand("other", "{\"intervalStart\": \"2026-10-25T09:10:00Z\"}"))
                .hasMessageContaining("not the start");

        wam.send("POST", "/market/resume", null);
        assertThat(Instant.parse(clearedAt("05:58:00", 8).get("intervalStart").asString()))
                .isEqualTo(at("06:00:00"));
    }

    private void aClearingKeepsWhatItUsed() {
        JsonNode before = wam.get("/clearings/1");
        wam.send("PUT", "/market/limits", new LimitPlan(List.of()));
        wam.send("PUT", "/market/network", new Network(null, List.of(), null));
        wam.send("DELETE", "/communities/c1?withMembers=true", null);
        assertThat(wam.get("/clearings/1")).isEqualTo(before);
        assertThat(before.get("lines")).hasSameSizeAs(homes.market().lines());
    }

    @Test
    void neitherServiceIsTrustedWithoutItsCertificate() {
        for (String url : List.of(market.url(), node)) {
            assertThat(url).startsWith("https://");
            assertThatThrownBy(() ->
                            new WamApi(HttpClients.builder(null).build(), url, market.operatorKey()).get("/market"))
                    .hasMessageContaining("certification path");
        }
    }

    private JsonNode onDemand(String key, String body) {
        return wam.send(
                "/clearings",
                request -> request.header("Idempotency-Key", key)
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    private JsonNode clearedAt(String time, int count) {
        now.set(at(time));
        List<JsonNode> all = await().until(() -> wam.items("/clearings"), items -> items.size() >= count);
        assertThat(all).hasSize(count);
        return market.awaitOutcome(all.get(0).get("id").asLong());
    }

    private void assertNothingOpens(int count) {
        await().during(Duration.ofMillis(600))
                .until(() -> wam.items("/clearings").size() == count);
    }
}
