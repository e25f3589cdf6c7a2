package org.commonwatt.cli.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.audit.Receipt;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.cli.Commonwatt;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.registry.CommunitySpec;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A real log: a clearing that fails for want of nodes, one with a silent member and a community left out, and a third. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AuditTest {
    private Path folder;
    private TestMarket market;
    private SigningKey key;
    private List<String> export;
    private String said;

    @BeforeAll
    void clearThrice(@TempDir Path folder) throws IOException {
        this.folder = folder;
        market = new TestMarket(folder);
        key = market.context().getBean(SigningKey.class);
        Scenario homes = TestMarket.scenario("homes");
        market.enrol(homes, Settings.defaults());
        assertThat(market.clear().get("status").asString()).isEqualTo("failed");
        Map<String, List<Prosumer>> members = new LinkedHashMap<>(homes.members());
        members.remove("c8");
        market.startNode(members.keySet());
        market.startAgents(members);
        market.operator()
                .send("POST", "/communities", Map.of("communities", List.of(new CommunitySpec("idle", "1", null))));
        market.operator().send("POST", "/communities/c1/members", Map.of("members", List.of(Map.of("id", "asleep"))));
        market.operator().send("PUT", "/market/profile", new Profile("homes", "USD", null, null, 3000L));
        assertThat(market.clear().get("exclusions").findValuesAsString("reason"))
                .contains("silent", "no-node");
        market.operator().send("DELETE", "/communities/c1/members/asleep", null);
        market.clear();
        await().until(() -> market.outcomes.stream()
                .anyMatch(outcome -> outcome.notice().outcome().clearing() == 3));
        export = exported();
    }

    @AfterAll
    void stop() {
        market.close();
    }

    @Test
    void theWholeLogOneClearingAndARangeVerify() throws IOException {
        assertThat(admin("key")).isZero();
        String pinned = said.strip();
        assertThat(verify(export, "--public-key", pinned, "--receipt", receipt(2), "--receipt", receipt(3)))
                .as(said)
                .isZero();
        assertThat(said).contains("2 cleared, 1 failed", "for 2 of the clearings");
        assertThat(verify(
                        exported("--clearing", "2"),
                        "--public-key",
                        folder.resolve("signing.pem").toString()))
                .as(said)
                .isZero();
        assertThat(said).contains("1 cleared;");
        assertThat(verify(exported(
                        "--from",
                        market.operator()
                                .get("/clearings/2")
                                .get("intervalStart")
                                .asString())))
                .as(said)
                .isZero();
        assertThat(said).contains("2 cleared;", "No key was pinned");
    }

    @Test
    void changingDroppingOrSwappingAnyOneLineFails() throws IOException {
        for (List<String> sound : List.of(export, exported("--clearing", "2"))) {
            for (int k = 0; k < sound.size(); k++) {
                List<String> changed = new ArrayList<>(sound);
                String line = sound.get(k);
                int digit = line.replaceAll("\\d", "0").lastIndexOf('0');
                changed.set(k, line.substring(0, digit) + (char) (line.charAt(digit) ^ 1) + line.substring(digit + 1));
                assertFails(changed, "at line " + (k + 1));

                List<String> dropped = new ArrayList<>(sound);
                dropped.remove(k);
                assertFails(dropped, "FAILED");

                List<String> swapped = new ArrayList<>(sound);
                Collections.swap(swapped, k, (k + 1) % sound.size());
                assertFails(swapped, "FAILED");
            }
        }
        assertFails(List.of(), "cut short");
    }

    @Test
    void aRecordChangedWithItsHashBreaksTheNextLink() throws IOException {
        List<String> lines = new ArrayList<>(export);
        lines.set(
                2,
                forged(key, "change", 2, body -> body.put("action", "nothing")).get(2));
        assertFails(lines, "line 4, record 4");
    }

    @Test
    void anotherKeyIsCaughtOnlyWhereTheKeyIsKnown() throws IOException {
        List<String> forged = forged(SigningKey.generate(), "change", 2, body -> body.put("action", "nothing"));
        assertThat(verify(forged)).isZero();
        assertFails(forged, "not the market's key", "--public-key", key.publicKey());
    }

    @Test
    void aReceiptCatchesTheWamItselfRewritingOrCutting() throws IOException {
        List<String> rewritten = forged(key, "change", 2, body -> body.put("action", "nothing"));
        assertThat(verify(rewritten, "--public-key", key.publicKey())).isZero();
        assertFails(rewritten, "rewritten", "--receipt", receipt(2));

        List<String> cut = Forger.rewrite(
                export,
                key,
                records -> records.removeIf(record -> record.path("clearing").asLong(0) == 3));
        assertThat(verify(cut, "--receipt", receipt(2))).as(said).isZero();
        assertFails(cut, "cut short", "--receipt", receipt(3));

        Path fake = folder.resolve("fake.json");
        Files.writeString(
                fake, Files.readString(Path.of(receipt(2))).replace("\"sharingPrice\":0.", "\"sharingPrice\":1."));
        assertFails(export, "not genuine", "--receipt", fake.toString());
    }

    @Test
    void aWamThatSignsWrongNumbersIsCaught() throws IOException {
        assertFails(
                forged(key, "round", 2, body -> ((ObjectNode) body.get("prices")).put("balancePrice", 0.2)),
                "(round of clearing 2): its prices are not");
        assertFails(
                forged(key, "round", 2, body -> ((ObjectNode) body.at("/replies/0")).put("exportKw", 1)),
                "its residuals do not follow");
        assertFails(
                forged(key, "awards", 0, body -> ((ArrayNode) body.at("/communities/0/sharedKw")).set(0, 9.0)),
                "add up to");
        assertFails(
                forged(key, "awards", 0, body -> ((ObjectNode) body.at("/communities/0")).put("salt", "x")),
                "signs other awards");
        assertFails(
                forged(key, "outcome", 1, body -> ((ArrayNode) body.get("exclusions")).removeAll()),
                "not one for each member");
        assertFails(
                forged(key, "outcome", 1, body -> ((ObjectNode) body.get("prices")).put("balancePrice", 0.1)),
                "pricing rule");
        assertFails(
                forged(key, "outcome", 1, body -> ((ArrayNode) body.get("flowsKw")).set(1, 0.5)),
                "flows do not follow");
        assertFails(
                forged(key, "input", 1, body -> ((ObjectNode) body.at("/market/lines/0")).put("limitKw", 0.001)),
                "(round of clearing 2)");
        assertFails(
                Forger.rewrite(
                        export,
                        key,
                        records -> ((ObjectNode) ofType(records, "opened", 2).get("body"))
                                .set("interval", ofType(records, "opened", 1).at("/body/interval"))),
                "has a clearing already");
    }

    private List<String> forged(SigningKey signer, String type, int index, Consumer<ObjectNode> change) {
        return Forger.rewrite(
                export,
                signer,
                records ->
                        change.accept((ObjectNode) ofType(records, type, index).get("body")));
    }

    private static ObjectNode ofType(List<ObjectNode> records, String type, int index) {
        return records.stream()
                .filter(record -> record.get("type").asString().equals(type))
                .toList()
                .get(index);
    }

    private String receipt(long clearing) throws IOException {
        Stream<Receipt> receipts = market.outcomes.stream()
                .filter(outcome -> outcome.notice().outcome().clearing() == clearing)
                .flatMap(outcome -> outcome.receipts().values().stream());
        return Files.write(
                        folder.resolve("receipts-" + clearing),
                        receipts.map(Json::write).toList())
                .toString();
    }

    private List<String> exported(String... options) throws IOException {
        Path file = folder.resolve("export.jsonl");
        assertThat(admin(Stream.concat(Stream.of("export", "--out", file.toString()), Stream.of(options))
                        .toArray(String[]::new)))
                .as(said)
                .isZero();
        return Files.readAllLines(file);
    }

    private int admin(String... words) {
        return run(Stream.concat(
                Stream.of(words),
                Stream.of(
                        "--wam",
                        market.url(),
                        "--key-file",
                        folder.resolve("operator.key").toString())));
    }

    private void assertFails(List<String> lines, String message, String... options) throws IOException {
        assertThat(verify(lines, options)).as(said).isEqualTo(1);
        assertThat(said).startsWith("FAILED at ").contains(message);
    }

    private int verify(List<String> lines, String... options) throws IOException {
        return run(Stream.concat(
                Stream.of(
                        "verify",
                        Files.write(folder.resolve("tried.jsonl"), lines).toString()),
                Stream.of(options)));
    }

    private int run(Stream<String> words) {
        StringWriter text = new StringWriter();
        int code = Commonwatt.run(
                new PrintWriter(text),
                new PrintWriter(text),
                Stream.concat(Stream.of("audit"), words).toArray(String[]::new));
        said = text.toString();
        return code;
    }
}
