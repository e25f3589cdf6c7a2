package org.commonwatt.cli.promises;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.commonwatt.cli.Commonwatt;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.stack.TestDatabase;
import org.commonwatt.wam.WamApplication;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What an earlier version stored, this one opens, migrates, serves and verifies. */
class StoredDataTest {
    @Test
    void noMigrationIsEditedOrRemoved() throws Exception {
        List<String> checksums = new ArrayList<>();
        try (Stream<Path> files = Files.list(Path.of("../wam-service/src/main/resources/db/migration"))) {
            for (Path file : files.toList()) {
                byte[] text = String.join("\n", Files.readAllLines(file)).getBytes(UTF_8);
                byte[] hash = MessageDigest.getInstance("SHA-256").digest(text);
                checksums.add(file.getFileName() + " " + HexFormat.of().formatHex(hash));
            }
        }
        Contract.hold(Path.of("src/test/resources/migrations.txt"), checksums);
    }

    @ParameterizedTest
    @ValueSource(strings = "0.1.0")
    void aStoredMarketIsServedAndVerifies(String version, @TempDir Path data) throws Exception {
        Path stored = Path.of("src/test/resources/stored", version);
        assertVerifies(stored, stored.resolve("audit.jsonl"), stored.resolve("market.pub"));

        TestDatabase database = TestDatabase.create();
        try (var connection = database.connect();
                var statement = connection.createStatement()) {
            statement.execute(Files.readString(stored.resolve("database.sql")));
        }
        Path operatorKey = Files.copy(stored.resolve("operator.key"), data.resolve("operator.key"));
        List<String> settings =
                new ArrayList<>(List.of("--server.address=127.0.0.1", "--server.port=0", "--commonwatt.data=" + data));
        // The fixture holds no private key, so this WAM makes one, which also seals the new export.
        String oldKey = Files.readString(stored.resolve("market.pub")).strip();
        settings.add("--commonwatt.replaces-signing-key=" + oldKey);
        database.properties().forEach((name, value) -> settings.add("--" + name + "=" + value));
        try (var wam = WamApplication.start(settings.toArray(String[]::new))) {
            String url = "http://127.0.0.1:" + wam.getEnvironment().getProperty("local.server.port");
            WamApi operator = client(url, operatorKey);
            JsonNode answers = Json.mapper().readTree(stored.resolve("answers.json"));
            assertThat(answers).isNotEmpty();
            answers.forEachEntry((path, then) -> assertKept(path, then, operator.get(path)));
            JsonNode member = client(url, stored.resolve("member.key")).get("/keys/self");
            assertThat(member.get("role").asString()).isEqualTo("prosumer");
            assertCorrectable(operator);

            Path export = data.resolve("audit.jsonl");
            run("audit", "export", "--out", export, "--wam", url, "--key-file", operatorKey);
            String newKey = run("audit", "key", "--wam", url, "--key-file", operatorKey);
            assertVerifies(stored, export, Files.writeString(data.resolve("market.pub"), newKey));
        }
    }

    /** Bob's import of 2.5 kWh becomes 3, so he owes the utility another 0.15. */
    private static void assertCorrectable(WamApi operator) {
        Map<String, Object> reading = Map.of(
                "prosumer",
                "bob",
                "start",
                "2026-06-01T12:00:00Z",
                "end",
                "2026-06-01T12:30:00Z",
                "importKwh",
                3,
                "exportKwh",
                0);
        operator.send("POST", "/communities/west/readings", Map.of("readings", List.of(reading)));
        List<JsonNode> entries = operator.items("/clearings/1/ledger");
        assertThat(entries)
                .extracting(entry -> entry.get("kind").asString())
                .containsExactly("market", "meter", "correction", "correction");
        assertThat(entries.get(3).findValues("amount"))
                .extracting(JsonNode::asDouble)
                .containsExactly(-0.15, 0.15);
        assertThat(operator.get("/communities/west/statement")
                        .at("/totals/utility")
                        .asDouble())
                .isEqualTo(-0.6);
        assertThat(operator.get("/ledger").get("total").asDouble()).isZero();
    }

    private static WamApi client(String url, Path key) throws Exception {
        return new WamApi(
                HttpClients.builder(null).build(), url, Files.readString(key).strip());
    }

    private static void assertVerifies(Path stored, Path export, Path sealKey) {
        Path key = stored.resolve("market.pub");
        Path receipts = stored.resolve("receipts.jsonl");
        assertThat(run("audit", "verify", export, "--key", key, "--key", sealKey, "--receipt", receipts))
                .contains("2 cleared, 1 failed", "agree, for 2 of the clearings");
    }

    /** An answer may gain keys, and nothing else. */
    private static void assertKept(String place, JsonNode then, JsonNode now) {
        if (then.isObject()) {
            then.forEachEntry((name, value) -> assertKept(place + "." + name, value, now.path(name)));
        } else if (then.isArray()) {
            assertThat(now.size()).as(place).isEqualTo(then.size());
            for (int k = 0; k < then.size(); k++) {
                assertKept(place + "[" + k + "]", then.get(k), now.path(k));
            }
        } else {
            assertThat(now.toString()).as(place).isEqualTo(then.toString());
        }
    }

    private static String run(Object... words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Commonwatt.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(words).map(String::valueOf).toArray(String[]::new));
        assertThat(code).as("%s%s", out, err).isZero();
        return out.toString();
    }
}
