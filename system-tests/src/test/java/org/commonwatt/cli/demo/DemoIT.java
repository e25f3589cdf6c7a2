package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class DemoIT {
    @TempDir
    Path folder;

    @Test
    void clearsIeee123AndKeepsItThroughARestartWithAnotherScenario() throws IOException {
        Run.Result first = Launcher.in(folder).run("demo", "--exit", "--port", 0, "--data", "my data", "--out", "out");
        assertThat(first.exitCode()).as(first.err()).isZero();
        assertThat(first.out()).contains("13,741.99 USD", "6 of 7 limits");
        JsonNode summary = Json.mapper().readTree(folder.resolve("out/summary.json"));
        assertThat(summary.get("totalCost").asDouble()).isCloseTo(13_741.9868, within(1e-3));
        assertThat(summary.get("exchanges").asInt()).isBetween(1, 8);
        assertThat(Files.readAllLines(folder.resolve("out/prosumers.csv"))).hasSize(11_251);

        assertThat(Launcher.in(folder)
                        .quick()
                        .run("audit", "verify", "out/audit.jsonl")
                        .out())
                .contains("Verified", "1 cleared");

        Path island = Files.createDirectory(folder.resolve("island"));
        Files.writeString(
                island.resolve("market.json"),
                "{\"name\": \"island\", \"currency\": \"USD\", \"intervalMinutes\": 60}");
        Files.writeString(island.resolve("communities.csv"), "community\nall\n");
        Files.writeString(
                island.resolve("prosumers.csv"),
                "prosumer,community,demand_kw,cost_linear\nroof,all,0,0.1\nflat,all,2,0\n");
        Files.writeString(
                island.resolve("profiles.csv"),
                "time,prosumer,demand_kw,max_generation_kw\n2020-06-01 12:00,roof,1,4\n2020-06-01 20:00,roof,0,1\n");
        try (Run second = Launcher.in(folder).start("demo", island, "--port", 0, "--data", "my data", "--out", "out")) {
            String url = second.awaitOutput("is up at (http://[\\d.:]+\\d)").group(1);
            WamApi wam = new WamApi(
                    HttpClient.newHttpClient(),
                    url,
                    Files.readString(folder.resolve("my data/operator.key")).strip());
            assertThat(wam.items("/clearings"))
                    .extracting(item -> item.get("status").asString())
                    .endsWith("infeasible", "cleared", "cleared");
            assertThat(Json.mapper()
                            .readTree(folder.resolve("out/summary.json"))
                            .get("clearedCost")
                            .asDouble())
                    .isCloseTo(0.3, within(1e-3));
            assertThat(Launcher.in(folder)
                            .quick()
                            .run("audit", "verify", "out/audit.jsonl")
                            .out())
                    .contains("Verified", "1 cleared");
            assertThat(wam.items("/communities/all/readings?prosumer=roof"))
                    .extracting(reading -> reading.get("exportKwh").asDouble())
                    .satisfiesExactly(
                            kwh -> assertThat(kwh).isCloseTo(2, within(1e-3)),
                            kwh -> assertThat(kwh).isZero());
            second.awaitOutput("Ledger: 1 clearing settled");
            assertThat(wam.items("/clearings/1/rounds"))
                    .hasSize(summary.get("rounds").asInt())
                    .allMatch(round -> round.get("communities").size() == 123);

            List<ProcessHandle> processes = second.descendants();
            assertThat(processes)
                    .filteredOn(process -> process.info().command().orElse("").endsWith("java"))
                    .hasSize(4);
            second.signal("INT");
            second.awaitExit();
            await().untilAsserted(() -> assertThat(processes).noneMatch(ProcessHandle::isAlive));
        }
    }

    @Test
    void aPortInUseIsNamedBeforeAnythingStarts() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Run.Result result = Launcher.in(folder).run("demo", "--port", taken.getLocalPort());
            assertThat(result.exitCode()).isEqualTo(2);
            assertThat(result.err()).contains("--port", "" + taken.getLocalPort(), "in use");
            assertThat(folder).isEmptyDirectory();
        }
    }

    @Test
    void refusesTheDatabaseOfAnotherMarket() throws IOException {
        Files.createDirectories(folder.resolve("live/postgres"));
        Run.Result result = Launcher.in(folder).run("demo", "--port", 0, "--data", "live");
        assertThat(result.exitCode()).isEqualTo(2);
        assertThat(result.err()).contains("no demo made");
    }
}
