package org.commonwatt.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.cli.faults.SmallMarket.soon;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** One market's bad year, in steps that build on each other, since each start of a WAM takes seconds. */
class RestoreIT {
    @TempDir
    private Path folder;

    private SmallMarket market;
    private Path backup;

    @Test
    void aMarketOutlivesItsDatabaseThreeRestoresAndItsKey() throws Exception {
        backup = folder.resolve("market.zip");
        try (SmallMarket small = new SmallMarket(folder.resolve("data"))) {
            market = small;
            aRunningWamIsBackedUpAndRestartsItsDatabase();
            aDamagedBackupIsRefused();
            theDataFolderTellsWhatWasLost();
            aNodeTellsWhatWasLost();
            withNoWitnessTheIdsStillMoveOn();
            anAgentDoesNotBidUnderAKeyThatItWouldRefuse();
        }
    }

    private void aRunningWamIsBackedUpAndRestartsItsDatabase() throws IOException {
        Launcher launcher = Launcher.in(folder).quick();
        try (Run wam = launcher.start("wam", "--data", market.data, "--port", market.port)) {
            wam.awaitOutput("The WAM is listening");
            market.enrolAndConnect();
            assertThat(List.of(market.trade(), market.trade(), market.trade())).containsExactly(1L, 2L, 3L);
            assertThat(SmallMarket.run("store", "backup", "--data", market.data, "--out", backup)
                            .out())
                    .contains("up to clearing 3", "no signing key");
            for (long id = 4; id <= 8; id++) {
                assertThat(market.trade()).isEqualTo(id);
            }

            long pid = Long.parseLong(Files.readAllLines(market.data.resolve("postgres/data/postmaster.pid"))
                    .get(0));
            ProcessHandle.of(pid).orElseThrow().destroyForcibly();
            wam.awaitOutput("PostgreSQL runs again");
            soon().until(() -> market.operator().get("/status").at("/last/id").asLong() == 8);
            assertThat(lastRestore().isMissingNode())
                    .as("a crash is no restore")
                    .isTrue();
        }
    }

    private void aDamagedBackupIsRefused() throws IOException {
        byte[] bytes = Files.readAllBytes(backup);
        String name = "tables/audit_record.tsv";
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf(name) + name.length() + 500] ^= 1;
        Path damaged = Files.write(folder.resolve("damaged.zip"), bytes);

        assertThat(SmallMarket.run("store", "restore", damaged, "--data", folder.resolve("other"))
                        .err())
                .contains("is damaged", name);
        assertThat(folder.resolve("other")).doesNotExist();
        assertThat(SmallMarket.run("store", "restore", backup, "--data", market.data)
                        .err())
                .contains("holds a database already");
    }

    private void theDataFolderTellsWhatWasLost() throws IOException {
        FileSystemUtils.deleteRecursively(market.data.resolve("postgres"));
        Run.Result restored = SmallMarket.run("store", "restore", backup, "--data", market.data);
        assertThat(restored.exitCode()).as(restored.err()).isZero();
        market.startWam();

        assertThat(market.trade()).isGreaterThan(8);
        assertThat(lastRestore().get("sign").asString()).isEqualTo("progress");
        assertThat(market.command("market", "status"))
                .contains("outcomes up to clearing 3", "at least up to 8, are lost");

        Path export = folder.resolve("audit.jsonl");
        market.command("audit", "export", "--out", export);
        Path receipts = Files.write(
                folder.resolve("receipts.jsonl"),
                market.outcomes.stream()
                        .map(one -> Json.write(one.receipts().get("bo")))
                        .toList());
        assertThat(SmallMarket.run("audit", "verify", export).out()).contains("Verified", "4 cleared");
        assertThat(SmallMarket.run("audit", "verify", export, "--receipt", receipts)
                        .out())
                .contains("FAILED", "restored", "clearing 4");
        assertThat(SmallMarket.run("audit", "verify", export, "--receipt", receipts, "--allow-lost")
                        .out())
                .contains("agree, for 4 of", "clearings 4, 5, 6, 7, 8");
    }

    /** The whole folder goes back, as the files of a stopped WAM. */
    private void aNodeTellsWhatWasLost() throws Exception {
        market.stopWam();
        copy(market.data, folder.resolve("cold"));
        market.startWam();
        long kept = lastRestore().get("nextClearing").asLong();
        long lost = market.trade();
        assertThat(lost).as("a restart skips no id").isEqualTo(kept + 1);
        // The node is told of the clearing in one answer, and has taken that in by its next heartbeat.
        awaitHeartbeat();
        awaitHeartbeat();

        goBackToTheColdCopy();
        assertThat(market.trade()).isGreaterThan(lost);
        assertThat(lastRestore().get("sign").asString()).isEqualTo("node");
        assertThat(lastRestore().get("lastKeptClearing").asLong()).isEqualTo(kept);
        assertThat(lastRestore().get("lastLostClearing").asLong()).isEqualTo(lost);
    }

    /** The same copy once more, so even the record of the restore before is lost. */
    private void withNoWitnessTheIdsStillMoveOn() throws Exception {
        long lost = market.trade();
        market.stopNode();
        goBackToTheColdCopy();
        market.startNode();
        awaitHeartbeat();
        market.awaitAgent();

        assertThat(market.trade()).isGreaterThan(lost);
        assertThat(lastRestore().get("sign").asString()).isEqualTo("copy");
        assertThat(lastRestore().has("lastLostClearing")).isFalse();
    }

    private void anAgentDoesNotBidUnderAKeyThatItWouldRefuse() throws IOException {
        String oldKey = market.command("audit", "key").strip();
        market.stopWam();
        Files.delete(market.data.resolve("signing.pem"));
        market.startWam("--commonwatt.replaces-signing-key=" + oldKey);

        long id = market.open();
        assertThat(market.outcome(id).get("exclusions").findValuesAsString("prosumer"))
                .containsExactlyInAnyOrder("ada", "bo");
    }

    private void goBackToTheColdCopy() throws Exception {
        market.stopWam();
        FileSystemUtils.deleteRecursively(market.data);
        copy(folder.resolve("cold"), market.data);
        market.startWam();
    }

    private void awaitHeartbeat() {
        Instant now = Instant.now();
        soon().until(() -> Instant.parse(
                        market.operator().items("/nodes").get(0).get("lastSeen").asString())
                .isAfter(now));
    }

    private JsonNode lastRestore() throws IOException {
        return market.operator().get("/status").path("lastRestore");
    }

    private static void copy(Path from, Path to) throws Exception {
        assertThat(new ProcessBuilder("cp", "-Rp", from.toString(), to.toString())
                        .inheritIO()
                        .start()
                        .waitFor())
                .isZero();
    }
}
