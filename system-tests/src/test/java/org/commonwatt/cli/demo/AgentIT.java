package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.audit.Receipt;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Keys;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A household's packaged agent, in a real market. */
class AgentIT {
    private static final long MAX_RESIDENT_KB = 100_000_000 / 1024;

    @TempDir
    Path folder;

    private static List<JsonNode> lines(String out) {
        return out.lines().map(Json.mapper()::readTree).toList();
    }

    @Test
    void aHomeTradesIsKilledCatchesUpAndLeavesStandingBids() throws IOException {
        try (TestMarket market = new TestMarket(Files.createDirectory(folder.resolve("wam")))) {
            Scenario scenario = TestMarket.scenario("radial");
            market.enrol(scenario, Settings.defaults());
            String node = market.startNode(scenario.members().keySet());
            Map<String, List<Prosumer>> others = new HashMap<>(scenario.members());
            others.replaceAll((community, all) ->
                    all.stream().filter(one -> !one.id().equals("p1")).toList());
            market.startAgents(others);
            Files.writeString(folder.resolve("key"), market.issue(Role.PROSUMER, List.of("c1"), List.of("p1")) + "\n");
            Files.writeString(folder.resolve("wrong"), Keys.generate());
            Files.writeString(folder.resolve("home.json"), "{\"demandKw\": 1.2, \"maxGenerationKw\": 4}");
            Launcher launcher =
                    Launcher.in(folder).with("COMMONWATT_NODE", node).with("COMMONWATT_STATE", "state");

            Run.Result refused = launcher.run("agent", "--key-file", "wrong", "home.json");
            assertThat(refused.exitCode()).isEqualTo(2);
            assertThat(refused.err()).contains("refused the key");

            try (Run agent = launcher.start("agent", "--key-file", "key", "home.json")) {
                agent.awaitOutput("Bidding for p1");
                market.awaitConnected(scenario.members().values().stream()
                        .mapToInt(List::size)
                        .sum());
                assertThat(launcher.run("agent", "--key-file", "key", "home.json")
                                .err())
                        .contains("another agent");
                long last = 0;
                for (int k = 0; k < 5; k++) {
                    last = market.clear().get("id").asLong();
                }
                String seen = "\"seenClearing\":" + last + ",";
                await().until(() ->
                        Files.readString(folder.resolve("state/progress.json")).contains(seen));
                assertThat(lines(agent.out())).hasSize(5).allSatisfy(AgentIT::sellsItsSurplus);
                checkMemory(agent);
                agent.signal("KILL");
                agent.awaitExit();
            }

            Run.Result left = launcher.run("agent", "--key-file", "key", "--standing", "24", "home.json");
            assertThat(left.exitCode()).as(left.err()).isZero();
            assertThat(left.out()).isEmpty();
            long missed = clearWithoutLongWait(market);
            Run.Result back = launcher.run("agent", "--key-file", "key", "--standing", "24", "home.json");
            assertThat(lines(back.out())).singleElement().satisfies(line -> {
                sellsItsSurplus(line);
                assertThat(line.get("clearing").asLong()).isEqualTo(missed);
                assertThat(line.at("/exclusion/standingBid").asBoolean()).isTrue();
            });
            assertThat(Files.readAllLines(folder.resolve("state/receipts.jsonl")))
                    .map(line -> Json.read(line, Receipt.class))
                    .hasSize(6)
                    .allMatch(Receipt::provesAward);

            tradesWithABattery(
                    market,
                    launcher,
                    scenario.members().values().stream().mapToInt(List::size).sum());
        }
    }

    /** The absent agent is waited for until the bid timeout, which is otherwise half a minute. */
    private static long clearWithoutLongWait(TestMarket market) {
        JsonNode usual = market.operator().get("/market").get("profile");
        market.operator().send("PUT", "/market/profile", ((ObjectNode) usual.deepCopy()).put("bidTimeoutMillis", 3000));
        long id = market.clear().get("id").asLong();
        market.operator().send("PUT", "/market/profile", usual);
        return id;
    }

    private void tradesWithABattery(TestMarket market, Launcher launcher, int members) throws IOException {
        Files.writeString(folder.resolve("battery.json"), """
                {"demandKw": 1.2, "maxGenerationKw": 4, "flexibleDemand": [{"powerKw": 1, "maxPrice": 0.2}],
                 "battery": {"capacityKwh": 10, "maxChargeKw": 1, "maxDischargeKw": 1, "efficiency": 0.81, "firstChargeKwh": 9}}
                """);
        double chargeKwh = 9;
        for (int life = 0; life < 2; life++) {
            try (Run agent = launcher.start("agent", "--key-file", "key", "battery.json")) {
                agent.awaitOutput("Bidding for p1");
                market.awaitConnected(members);
                for (int k = 0; k < 3; k++) {
                    String seen = "\"seenClearing\":" + market.clear().get("id").asLong() + ",";
                    await().until(() -> Files.readString(folder.resolve("state/progress.json"))
                            .contains(seen));
                }
                assertThat(lines(agent.out())).hasSize(3);
                for (JsonNode line : lines(agent.out())) {
                    double powerKw = line.at("/battery/powerKw").asDouble();
                    chargeKwh -= powerKw > 0 ? powerKw / 0.9 : powerKw * 0.9;
                    assertThat(line.at("/battery/chargeKwh").asDouble())
                            .as("%s", line)
                            .isCloseTo(chargeKwh, within(1e-9));
                    assertThat(line.get("failedChecks")).isEmpty();
                }
                checkMemory(agent);
                agent.signal("KILL");
                agent.awaitExit();
            }
        }
        assertThat(chargeKwh).isLessThan(9);
    }

    private static void sellsItsSurplus(JsonNode line) {
        assertThat(line.get("sharedKw").asDouble()).as("%s", line).isCloseTo(2.8, within(1e-9));
        assertThat(line.get("money").asDouble())
                .isCloseTo(2.8 * line.get("sharingPrice").asDouble(), within(1e-9));
        assertThat(line.get("failedChecks")).isEmpty();
    }

    private static void checkMemory(Run agent) throws IOException {
        Path status = Path.of("/proc", Long.toString(agent.pid()), "status");
        if (Files.exists(status)) {
            long peakKb = Long.parseLong(Files.readString(status).replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1"));
            System.out.println("The agent's peak resident memory: " + peakKb + " kB");
            assertThat(peakKb).isLessThan(MAX_RESIDENT_KB);
        }
    }
}
