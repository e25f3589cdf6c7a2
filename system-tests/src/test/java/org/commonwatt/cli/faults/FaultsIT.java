package org.commonwatt.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.commonwatt.cli.faults.ReplicatedMarket.soon;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.keys.KeySpec;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Real faults in mid-clearing, on one market. Each test finds it whole, and restarts what it has killed. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("slow")
class FaultsIT {
    private final ReplicatedMarket market = new ReplicatedMarket();
    private final List<Long> requested = new ArrayList<>();
    private final List<String> keysIssued = new ArrayList<>();
    private final Map<Long, List<JsonNode>> roundsSeen = new HashMap<>();
    private Path folder;

    @BeforeAll
    void start(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path temporary) throws IOException {
        folder = temporary;
        market.start(folder);
        assertClearedWithEveryone(request());
    }

    @BeforeEach
    void awaitRecovery() {
        market.awaitWhole();
        awaitAgents();
    }

    @AfterAll
    void checkTheRecordAndStop() throws Exception {
        try (market) {
            market.awaitWhole();
            nothingAcknowledgedIsMissingAndAgentsHoldWhatTheDatabaseHolds();
            theWholeExportVerifies();
        }
    }

    @Test
    void metricsAndLogsFollowAClearing() throws IOException {
        Service leader = market.leader();
        String key = market.operatorKey;
        DoubleSupplier counted = rise(leader, "commonwatt_clearing_exchanges_count");
        DoubleSupplier cleared = rise(leader, "commonwatt_outcomes_total{status=\"cleared\"}");
        DoubleSupplier clearedByTheOther = rise(market.front, "commonwatt_outcomes_total{status=\"cleared\"}");
        DoubleSupplier seconds = rise(leader, "commonwatt_clearing_seconds_sum");
        DoubleSupplier exchanges = rise(leader, "commonwatt_clearing_exchanges_sum");
        long id = request();
        JsonNode clearing = assertClearedWithEveryone(id);

        soon().until(() -> counted.getAsDouble() == 1);
        assertThat(cleared.getAsDouble()).isEqualTo(1);
        assertThat(clearedByTheOther.getAsDouble()).isZero();
        assertThat(seconds.getAsDouble())
                .isCloseTo(clearing.get("clearingSeconds").asDouble(), within(1e-6));
        assertThat(exchanges.getAsDouble()).isEqualTo(clearing.get("exchanges").asDouble());
        assertThat(leader.metric(key, "commonwatt_residual_kw{kind=\"imbalance\"}"))
                .isCloseTo(0, within(1e-3));
        assertThat(leader.metric(key, "commonwatt_agents_connected")).isEqualTo(4);
        assertThat(market.mainNode.metric(market.metricsKey, "commonwatt_node_agents_connected"))
                .isEqualTo(2);
        assertThat(market.mainNode.metric(market.metricsKey, "commonwatt_node_exchanges_total"))
                .isPositive();
        for (Service service : List.of(leader, market.mainNode)) {
            assertThat(service.log()).containsPattern("\\[clearing " + id + "] .*Attempt 1 ");
        }
    }

    @Test
    void aKilledNodesReplicaCarriesOn() {
        long id = holdMidClearing(market.b);
        market.spareNode.kill();
        market.b.release();

        assertThat(assertClearedWithEveryone(id).get("attempts").asInt()).isEqualTo(1);
        // The WAM evens the load only when a node that it had given up comes back.
        soon().until(() -> market.operator().items("/nodes").stream()
                .anyMatch(node -> !node.get("alive").asBoolean()));
        market.spareNode.start();
    }

    @Test
    void aClearingThatNoWamCanRepeatInTimeFailsAndAgentsHearOfIt() throws Exception {
        Service leader = market.leader();
        market.allowSeconds(5);
        long id = holdMidClearing(market.a);
        market.front.signal("STOP");
        leader.kill();
        market.a.release();
        leader.start();
        soon().until(() -> market.sql("select deadline < now() from clearing where id = " + id)
                .contains("t"));
        market.front.signal("CONT");

        JsonNode clearing = outcome(id);
        market.allowSeconds(300);
        assertThat(clearing.get("status").asString()).isEqualTo("failed");
        assertThat(clearing.get("reason").asString()).contains("interrupted");
        assertThat(market.sql("select prosumer from award where clearing_id = " + id))
                .isEmpty();
        // No WAM announces this outcome, and no later clearing has begun.
        awaitAgents();
    }

    @Test
    void aCommunityWithNoReplicaIsLeftOutAndTheRestClear() throws Exception {
        DoubleSupplier leftOut = rise(market.leader(), "commonwatt_exclusions_total{reason=\"no-node\"}");
        long id = holdMidClearing(market.a);
        market.mainNode.kill();
        market.a.release();

        JsonNode clearing = outcome(id);
        market.mainNode.start();
        assertThat(clearing.get("status").asString()).isEqualTo("cleared");
        assertThat(clearing.get("exclusions").findValuesAsString("community")).containsExactly("a");
        assertThat(market.sql("select prosumer from award where clearing_id = " + id))
                .containsExactlyInAnyOrder("b1", "b2");
        soon().until(() -> leftOut.getAsDouble() == 1);
        awaitAgents();
    }

    @Test
    void aKilledDatabaseLosesNothing() throws Exception {
        long id = holdMidClearing(market.a);
        long queued = request();
        market.postgres.kill();
        for (Service wam : market.wams) {
            soon().until(() -> wam.probe("readiness") == 503);
            assertThat(wam.probe("liveness")).isEqualTo(200);
        }
        market.a.release();
        assertThatThrownBy(this::request)
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refusal -> assertThat(refusal.status()).isEqualTo(503));
        assertThat(market.mainNode.probe("readiness")).isEqualTo(200);
        assertThat(heardBy(market.a)).doesNotContain(id);

        market.postgres.restart();
        market.wams.forEach(Service::awaitReady);
        assertClearedWithEveryone(id);
        assertClearedWithEveryone(queued);
    }

    @Test
    void aFrozenLeaderWakesAndChangesNothing() throws Exception {
        Service frozen = market.leader();
        long id = holdMidClearing(market.a);
        frozen.signal("STOP");
        market.a.release();
        assertThat(assertClearedWithEveryone(id).get("attempts").asInt()).isEqualTo(2);

        String records = "select hash from audit_record where clearing_id = " + id + " order by seq";
        List<String> before = market.sql(records);
        frozen.signal("CONT");
        soon().untilAsserted(
                        () -> assertThat(frozen.log()).containsPattern("\\[clearing " + id + "] .*has taken over"));
        assertThat(market.sql(records)).isEqualTo(before);
        frozen.awaitReady();
        assertThat(market.leader()).isNotSameAs(frozen);
    }

    @Test
    void aKilledLeadersClearingIsRepeated() {
        Service leader = market.leader();
        long id = holdMidClearing(market.a);
        leader.kill();
        market.a.release();

        assertThat(assertClearedWithEveryone(id).get("attempts").asInt()).isEqualTo(2);
        leader.start();
    }

    private void nothingAcknowledgedIsMissingAndAgentsHoldWhatTheDatabaseHolds() throws Exception {
        assertThat(market.sql("select clearing_id from audit_record where type = 'outcome' order by seq"))
                .isEqualTo(requested.stream().map(String::valueOf).toList())
                .hasSameSizeAs(market.sql("select distinct interval_start from clearing"));
        roundsSeen.forEach((id, seen) -> assertThat(rounds(id)).containsAll(seen));
        keysIssued.forEach(key -> assertThat(
                        market.front.as(key).get("/keys/self").get("role").asString())
                .isEqualTo("viewer"));

        awaitAgents();
        List<String> held = new ArrayList<>();
        for (Home home : List.of(market.a, market.b)) {
            for (CheckedOutcome outcome : home.outcomes) {
                assertThat(outcome.faults()).isEmpty();
                outcome.receipts()
                        .forEach((prosumer, receipt) ->
                                held.add(receipt.outcome().clearing() + " " + prosumer + " "
                                        + receipt.award().sharedKw()));
            }
        }
        assertThat(market.sql("select concat_ws(' ', clearing_id, prosumer, shared_kw) from award").stream()
                        .map(row -> row.split(" ", -1))
                        .map(row -> row[0] + " " + row[1] + " " + Double.parseDouble(row[2])))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(held);
    }

    private void theWholeExportVerifies() throws IOException {
        Path export = folder.resolve("audit.jsonl");
        try (OutputStream out = Files.newOutputStream(export)) {
            market.operator().download("/audit", out);
        }
        Run.Result verified = Launcher.in(folder)
                .quick()
                .run("audit", "verify", export, "--public-key=" + market.signingKey.publicKey());
        assertThat(verified.exitCode()).as(verified.out() + verified.err()).isZero();
    }

    /** By how much a series has risen since this call. */
    private DoubleSupplier rise(Service wam, String series) {
        double before = wam.metric(market.operatorKey, series);
        return () -> wam.metric(market.operatorKey, series) - before;
    }

    private long request() {
        long id = market.operator().send("POST", "/clearings", null).get("id").asLong();
        requested.add(id);
        return id;
    }

    /** Starts a clearing that cannot end yet, and has a round and a change acknowledged just before the fault. */
    private long holdMidClearing(Home home) {
        home.holdSecondBid();
        long id = request();
        soon().until(() -> home.holding);
        roundsSeen.put(id, rounds(id));
        assertThat(roundsSeen.get(id)).isNotEmpty();
        keysIssued.add(market.operator()
                .send("POST", "/keys", new KeySpec(Role.VIEWER, null, null, null))
                .at("/items/0/key")
                .asString());
        assertThat(market.operator().get("/clearings/" + id).get("status").asString())
                .isEqualTo("running");
        return id;
    }

    private List<JsonNode> rounds(long id) {
        return market.operator().items("/clearings/" + id + "/rounds?attempt=1");
    }

    private JsonNode outcome(long id) {
        return soon().ignoreExceptionsMatching(e -> e instanceof RefusedException refusal && refusal.status() == 503)
                .until(
                        () -> market.operator().get("/clearings/" + id),
                        found -> !found.get("status").asString().equals("running"));
    }

    private JsonNode assertClearedWithEveryone(long id) {
        JsonNode clearing = outcome(id);
        assertThat(clearing.get("status").asString()).as("%s", clearing).isEqualTo("cleared");
        assertThat(clearing.get("exclusions")).isEmpty();
        return clearing;
    }

    private void awaitAgents() {
        soon().untilAsserted(() ->
                assertThat(List.of(heardBy(market.a), heardBy(market.b))).containsOnly(requested));
    }

    private static List<Long> heardBy(Home home) {
        return home.outcomes.stream()
                .map(outcome -> outcome.notice().outcome().clearing())
                .toList();
    }
}
