package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Follows both operators' guides, with every party in a process of its own. */
class PilotIT {
    private static final Duration PATIENCE = Duration.ofSeconds(90);
    private static final double TOLERANCE_KW = 0.001;

    @TempDir
    private Path folder;

    private final int wamPort = Ports.free();
    private final int nodePort = Ports.free();

    @Test
    void theGuidesRunAPilot() throws IOException {
        try (Guide guide = new Guide(folder, Map.of("8080", wamPort, "8081", nodePort), "market.md", "community.md")) {
            guide.runThrough("Watch it trade");
            WamApi operator = caller(wamPort, "wam-data/operator.key");
            await().atMost(PATIENCE)
                    .until(() -> trades("m-001").size() >= 3 && trades("m-002").size() >= 3);
            for (int k = 0; k < 3; k++) {
                JsonNode sold = trades("m-001").get(k);
                JsonNode bought = trades("m-002").get(k);
                assertThat(bought.get("clearing")).isEqualTo(sold.get("clearing"));
                assertThat(bought.get("sharedKw").asDouble()).isCloseTo(-2, within(TOLERANCE_KW));
                assertThat(sold.get("sharedKw").asDouble()).isCloseTo(2, within(2 * TOLERANCE_KW));
                JsonNode clearing = operator.get("/clearings/" + sold.get("clearing"));
                assertThat(clearing.get("onDemand").asBoolean()).isFalse();
                int hour = Instant.parse(clearing.get("intervalStart").asString())
                        .atZone(ZoneId.of("Europe/Vienna"))
                        .getHour();
                assertThat(clearing.at("/utility/buyPrice").asDouble()).isEqualTo(hour >= 7 && hour < 22 ? 0.34 : 0.22);
            }

            guide.runThrough("Add a member");
            await().atMost(PATIENCE).until(() -> !trades("m-003").isEmpty());
            assertThat(trades("m-003").get(0).get("sharedKw").asDouble())
                    .as("at its cap")
                    .isCloseTo(-0.5, within(TOLERANCE_KW));
            WamApi buyer = caller(nodePort, "member-keys/m-002.key");
            assertThat(buyer.get("/awards?after=0").findValuesAsString("prosumer"))
                    .contains("m-002");

            guide.runThrough("Revoke a key");
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThatThrownBy(() -> buyer.get("/awards?after=0"))
                            .isInstanceOfSatisfying(
                                    RefusedException.class,
                                    refused -> assertThat(refused.status()).isEqualTo(401)));
            JsonNode withoutBo = await().atMost(PATIENCE)
                    .until(
                            () -> trades("m-001").get(trades("m-001").size() - 1),
                            sold -> Math.abs(sold.get("sharedKw").asDouble() - 0.5) < 2 * TOLERANCE_KW);
            assertThat(operator.get("/clearings/" + withoutBo.get("clearing"))
                            .get("exclusions")
                            .findValuesAsString("prosumer"))
                    .containsExactly("m-002");

            List<ProcessHandle> processes = guide.shell().descendants();
            guide.runThrough("Stop");
            await().atMost(PATIENCE).until(() -> processes.stream().noneMatch(ProcessHandle::isAlive));
            assertThat(read("wam-data/postgres/postgres.log")).contains("database system is shut down");
            assertThat(read("wam.log")).contains("wam-data/operator.key");
            assertThat(guide.shell().out() + guide.shell().err() + read("wam.log") + read("lam.log"))
                    .as("keys and stack traces")
                    .doesNotContain("cw_", "\tat ");
        }
    }

    /** The outcomes in which a household's agent reported a trade. A line that is half written is left for later. */
    private List<JsonNode> trades(String prosumer) throws IOException {
        String lines = read(prosumer + ".jsonl");
        return lines.substring(0, lines.lastIndexOf('\n') + 1)
                .lines()
                .map(Json.mapper()::readTree)
                .filter(outcome -> Math.abs(outcome.get("sharedKw").asDouble()) > 0.1)
                .toList();
    }

    private WamApi caller(int port, String keyFile) throws IOException {
        return new WamApi(
                HttpClients.builder(null).build(),
                "http://127.0.0.1:" + port,
                read(keyFile).strip());
    }

    private String read(String file) throws IOException {
        return Files.exists(folder.resolve(file)) ? Files.readString(folder.resolve(file)) : "";
    }
}
