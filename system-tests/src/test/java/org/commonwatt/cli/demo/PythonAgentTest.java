package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class PythonAgentTest {
    private final TestMarket market;

    PythonAgentTest(@Shared TestMarket market) {
        this.market = market;
    }

    @Test
    void thePythonExampleTradesBesideTheJavaAgents(@TempDir Path folder) throws Exception {
        assumeTrue(hasPython(), "python3 is not on the PATH, so examples/agent.py was not tested");
        Tariff utility = new Tariff(0.3, 0.05);
        Community street = new Community("street", "0", 0.01);
        Prosumer home = new Prosumer("python", 1, 0.5, 20, 0.04, 0.02, Double.POSITIVE_INFINITY);
        List<Prosumer> neighbours = List.of(
                new Prosumer("buyer", 12, 0, 20, 0.1, 0.03, Double.POSITIVE_INFINITY),
                new Prosumer("solar", 1, 0, 3, 0, 0, Double.POSITIVE_INFINITY));
        Map<String, List<Prosumer>> members = Map.of("street", List.of(home, neighbours.get(0), neighbours.get(1)));
        Market alone = new Market(utility, "0", List.of(), List.of(street), List.of());
        market.enrol(
                new Scenario("street", "EUR", 60, ZoneId.of("UTC"), alone, members, Set.of()), Settings.defaults());
        String node = market.startNode(members.keySet());
        market.startAgents(Map.of("street", neighbours));

        Path printed = folder.resolve("awards.jsonl");
        Path log = folder.resolve("agent.log");
        ProcessBuilder command = new ProcessBuilder(
                        "python3",
                        "../examples/agent.py",
                        node,
                        home.id(),
                        "--demand=" + home.demandKw(),
                        "--min=" + home.minGenerationKw(),
                        "--max=" + home.maxGenerationKw(),
                        "--b=" + home.costLinear(),
                        "--c=" + home.costQuadratic())
                .redirectOutput(printed.toFile())
                .redirectError(log.toFile());
        command.environment().put("COMMONWATT_KEY", market.issue(Role.PROSUMER, List.of("street"), List.of(home.id())));
        Process python = command.start();
        JsonNode clearing;
        try {
            market.awaitConnected(3);
            clearing = market.clear();
            String number = "\"clearing\": " + clearing.get("id") + ",";
            await().atMost(Duration.ofSeconds(60))
                    .untilAsserted(() -> assertThat(Files.readString(printed))
                            .contains(number)
                            .endsWith("\n"));
        } finally {
            python.destroyForcibly().waitFor(10, TimeUnit.SECONDS);
            System.err.print(Files.readString(log));
        }

        assertThat(clearing.get("status").asString()).isEqualTo("cleared");
        assertThat(Files.readAllLines(printed)).hasSize(1);
        JsonNode notice = Json.mapper().readTree(Files.readString(printed));
        assertThat(notice.get("exclusions")).isEmpty();
        await().until(() -> market.outcomes.size() == 1);
        assertThat(market.outcomes.get(0).notice().exclusions()).isEmpty();
        assertThat(market.outcomes.get(0).receipts()).hasSameSizeAs(neighbours);
        double sharedKw = notice.at("/awards/0/award/sharedKw").asDouble();
        double price = notice.at("/awards/0/award/sharingPrice").asDouble();
        assertThat(sharedKw).isGreaterThan(1).isCloseTo(home.shareKw(price, 0.01, utility), within(1e-9));
        try (Connection sql = market.database().connect();
                ResultSet row = sql.createStatement()
                        .executeQuery("select shared_kw from award where prosumer = 'python' and clearing_id = "
                                + clearing.get("id"))) {
            assertThat(row.next()).isTrue();
            assertThat(row.getDouble(1)).isEqualTo(sharedKw);
        }
    }

    private static boolean hasPython() throws InterruptedException {
        try {
            return new ProcessBuilder("python3", "--version").start().waitFor() == 0;
        } catch (IOException missing) {
            return false;
        }
    }
}
