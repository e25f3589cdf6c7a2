package org.commonwatt.wam.alerts.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.commonwatt.wam.TestClient.assertRefused;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.commonwatt.wam.LogTap;
import org.commonwatt.wam.MockSite;
import org.commonwatt.wam.MockSite.Reply;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.internal.DiskWatch;
import org.commonwatt.wam.internal.OutsideCalls;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.NodeMessages;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class AlertsTest {
    private static final String SECRET = "w9Xr4-secret-of-the-channel";

    private final TestWam wam;
    private final TestClient operator;

    @AutoClose
    private final MockSite site = new MockSite();

    AlertsTest(@Shared TestWam wam) {
        this.wam = wam;
        operator = wam.operator();
    }

    @BeforeEach
    void setTheWebhook() {
        operator.send("POST", "/communities", Map.of("communities", List.of(Map.of("id", "hill"))));
        List<Map<String, String>> members =
                IntStream.range(0, 8).mapToObj(k -> Map.of("id", "hill-" + k)).toList();
        operator.send("POST", "/communities/hill/members", Map.of("members", members));
        set(Map.of("address", site.url() + "/hook/" + SECRET, "holdSeconds", 0));
    }

    @AfterEach
    void removeIt() {
        operator.send("DELETE", "/alerts/webhook", null);
        operator.send("DELETE", "/communities/hill?withMembers=true", null);
        operator.items("/tariffs").forEach(one -> operator.send("DELETE", "/tariffs/late", null));
    }

    @Test
    void aTroubleIsToldOnceAtEachEndWhateverReplicasAndRestartsLookAtIt() {
        pricesGoMissing();
        checkOnNewReplicas();
        checkOnNewReplicas();
        assertThat(told("prices-overdue")).containsExactly("started");
        pricesCome();
        checkOnNewReplicas();
        checkOnNewReplicas();
        assertThat(told("prices-overdue")).containsExactly("started", "ended");
        assertThat(messages("prices-overdue").stream().map(one -> one.get("id")).distinct())
                .hasSize(1);
        assertThat(messages("prices-overdue").get(1).get("text").asString()).contains("has ended", "'late'");
    }

    @Test
    void whatTheWebhookMissedComesLaterAndInOrder() {
        site.answer(target -> Reply.of(500, target));
        try (LogTap log = new LogTap()) {
            pricesGoMissing();
            check();
            pricesCome();
            check();
            JsonNode view = operator.get("/alerts");
            assertThat(view.get("failure").asString()).contains("500");
            assertThatThrownBy(() -> operator.send("POST", "/alerts/webhook/test", null))
                    .hasMessageContaining("500")
                    .hasMessageNotContaining("w9Xr4");
            assertThat(view + log.text() + operator.text("/audit"))
                    .contains("has not taken", "set-webhook")
                    .doesNotContain("w9Xr4");
        }
        site.answer(target -> Reply.ok(""));
        // An hour ahead, it would take over the claim of the WAM's own.
        synchronized (bean(AlertWatch.class)) {
            watchAt(Duration.ofHours(1)).check();
        }
        assertThat(told("prices-overdue")).containsExactly("started", "ended");
        assertThat(site.calls).allMatch(call -> call.target().endsWith(SECRET));
        assertThat(operator.get("/alerts").has("failure")).isFalse();
    }

    @Test
    void aTroubleThatPassesWithinTheHoldIsNotTold() {
        set(Map.of("holdSeconds", 3600));
        pricesGoMissing();
        check();
        pricesCome();
        check();
        assertThat(told("prices-overdue")).isEmpty();
    }

    @Test
    void agentsAreMissedOnlyIfTheyWereThereAndNotWhileTheirNodeIsGone() {
        TestClient node = wam.as(wam.issue(Role.NODE, List.of("hill"), null));
        operator.send("POST", "/nodes/" + heartbeat(node, 5).get("node") + "/approve", null);
        for (int connected : new int[] {5, 3}) {
            heartbeat(node, connected);
            check();
        }
        assertThat(told("agents-gone")).isEmpty();
        heartbeat(node, 2);
        check();
        assertThat(messages("agents-gone").get(0).get("text").asString()).contains("'hill' has lost 3 of its 5");

        bean(JdbcClient.class)
                .sql("update node set last_seen = last_seen - interval '1 minute' where url = ?")
                .param(site.url())
                .update();
        check();
        assertThat(told("node-gone")).containsExactly("started");
        assertThat(told("agents-gone")).containsExactly("started");
        heartbeat(node, 5);
        check();
        assertThat(told("node-gone")).containsExactly("started", "ended");
        assertThat(told("agents-gone")).containsExactly("started", "ended");
    }

    @Test
    void readingsAreOverdueForThoseWhoHaveHadSome() {
        Instant now = Instant.now().truncatedTo(ChronoUnit.HOURS);
        Instant later = now.plus(Duration.ofDays(41));
        Trouble overdue = Trouble.readingsOverdue("hill");
        assertThat(troublesAt(later)).doesNotContainKey(overdue);
        Map<String, Object> reading = Map.of(
                "prosumer", "hill-0", "start", now.minusSeconds(900), "end", now, "importKwh", 1, "exportKwh", 0);
        operator.send("POST", "/communities/hill/readings", Map.of("readings", List.of(reading)));
        assertThat(troublesAt(later).get(overdue))
                .contains("40 days for 1 of its 8")
                .doesNotContain("hill-0");
        assertThat(troublesAt(now.plus(Duration.ofDays(39)))).doesNotContainKey(overdue);
    }

    @Test
    void aDiskTooFullToNoteItsAlertStillSendsItOnce() {
        JdbcClient sql = bean(JdbcClient.class);
        sql.sql("""
                create function no_room() returns trigger language plpgsql as $$
                begin raise exception 'No space left on device' using errcode = 'disk_full'; end $$;
                create trigger no_room before insert on alert for each row execute function no_room()""").update();
        try {
            pricesGoMissing();
            assertThatThrownBy(this::check).hasMessageContaining("No space");
            assertThatThrownBy(this::check).hasMessageContaining("No space");
            assertThat(told("disk-nearly-full")).containsExactly("started");
        } finally {
            sql.sql("drop function no_room cascade").update();
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> !bean(DiskWatch.class).isFull());
        }
        check();
        assertThat(told("disk-nearly-full")).containsExactly("started", "ended");
    }

    @Test
    void aTestIsPostedAtOnceAndBadSettingsChangeNothing() {
        assertRefused(400, () -> set(Map.of("address", "ftp://" + SECRET)));
        assertRefused(400, () -> set(Map.of("agentsPercent", 0)));
        operator.send("POST", "/alerts/webhook/test", null);
        assertThat(told("test")).containsExactly("test");
        assertThat(operator.get("/alerts").get("origin").asString()).isEqualTo(site.url());
    }

    @Test
    void theMetricsOfTheShippedRulesExist() throws IOException {
        String scraped = new String(
                operator.client()
                        .send("GET", "/actuator/prometheus", null, Duration.ofSeconds(30))
                        .join()
                        .body(),
                StandardCharsets.UTF_8);
        List<String> named = Pattern.compile("commonwatt_\\w+")
                .matcher(Files.readString(Path.of("../deploy/prometheus/rules.yaml")))
                .results()
                .map(MatchResult::group)
                .toList();
        assertThat(named).isNotEmpty().allSatisfy(name -> assertThat(scraped).containsPattern("(?m)^" + name + "[ {]"));
    }

    private void pricesGoMissing() {
        operator.send("PUT", "/tariffs/late/feed", Map.of("address", site.url() + "/" + SECRET));
    }

    private void pricesCome() {
        Map<String, Object> always = Map.of("buyPrice", 0.2, "sellPrice", 0.1);
        operator.send(
                "POST", "/tariffs", Map.of("tariffs", List.of(Map.of("name", "late", "prices", List.of(always)))));
    }

    private JsonNode heartbeat(TestClient node, int connected) {
        return node.send(
                "PUT", "/node/heartbeat", new NodeMessages.Heartbeat(site.url(), 0, Map.of("hill", connected)));
    }

    private void set(Map<String, Object> spec) {
        operator.send("PUT", "/alerts/webhook", spec);
    }

    private void check() {
        bean(AlertWatch.class).check();
    }

    /** Two that both think they lead, at once, and remember nothing. The WAM's own then ends what it may be sending. */
    private void checkOnNewReplicas() {
        CompletableFuture<Void> other = CompletableFuture.runAsync(watchAt(Duration.ZERO)::check);
        watchAt(Duration.ZERO).check();
        other.join();
        check();
    }

    /** Only its sender is {@code ahead}, as when a retry has become due. */
    private AlertWatch watchAt(Duration ahead) {
        AlertSender sender = new AlertSender(
                bean(AlertStore.class),
                bean(OutsideCalls.class),
                bean(Registry.class),
                Clock.offset(bean(Clock.class), ahead));
        return new AlertWatch(
                bean(AlertStore.class),
                bean(Troubles.class),
                sender,
                () -> true,
                bean(DiskWatch.class),
                bean(Clock.class),
                new SimpleMeterRegistry());
    }

    private Map<Trouble, String> troublesAt(Instant time) {
        return bean(Troubles.class).at(time, AlertSettings.INITIAL, Set.of());
    }

    private List<String> told(String kind) {
        return messages(kind).stream().map(one -> one.get("state").asString()).toList();
    }

    /** Those that the webhook took. */
    private List<JsonNode> messages(String kind) {
        return site.calls.stream()
                .filter(call -> call.status() == 200 && call.target().startsWith("/hook/"))
                .map(call -> Json.mapper().readTree(call.body()))
                .filter(message -> message.get("kind").asString().equals(kind))
                .toList();
    }

    private <T> T bean(Class<T> type) {
        return wam.context().getBean(type);
    }
}
