package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.Commonwatt;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.wam.registry.LimitPlan;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The operators' commands, in this process, against a real WAM. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AdminCommandsTest {
    private TestMarket market;
    private Path operatorKey;
    private Path folder;

    @BeforeAll
    void start(@TempDir Path data) {
        market = new TestMarket(data);
        operatorKey = data.resolve("operator.key");
    }

    @AfterAll
    void stop() {
        market.close();
    }

    @BeforeEach
    void loadAFreshMarket(@TempDir Path own) throws IOException {
        folder = own;
        market.operator().send("PUT", "/market/limits", new LimitPlan(List.of()));
        for (JsonNode community : market.operator().items("/communities")) {
            market.operator()
                    .send("DELETE", "/communities/" + community.get("id").asString() + "?withMembers=true", null);
        }
        write(
                "market.json",
                "{\"name\": \"Valley\", \"currency\": \"EUR\", \"intervalMinutes\": 15, \"timeZone\": \"Europe/Vienna\", \"utility\": {\"buyPrice\": 0.3, \"sellPrice\": 0.1}}");
        write("lines.csv", "from_bus,to_bus,limit_kw\n0,1,100\n1,2,50\n");
        write("communities.csv", "community,bus,elasticity\nnorth,1,0.002\nsouth,2,\n");
        write("prosumers.csv", "a file that \"could not be read");
        done("market load @");
    }

    @Test
    void aLoadIsWholeOrNothing() throws IOException {
        String before = done("market show --json");
        write("market.json", "{\"name\": \"Other\", \"currency\": \"EUR\", \"intervalMinutes\": 90}");
        write("lines.csv", "from_bus,to_bus\n0,1\n");
        write("communities.csv", "community,bus\nnorth,1\neast,0\n");
        assertThat(refused("market load @"))
                .contains(
                        "market.json, intervalMinutes: must be from 5 to 60",
                        "community 'south', which is in the market already");
        assertThat(done("market show --json")).isEqualTo(before);
        assertThat(json("community list").findValuesAsString("id")).containsExactly("north", "south");
    }

    @Test
    void aLoadKeepsWhatTheFolderDoesNotSay() {
        done("market algorithm --tolerance 0.0005 --bid-timeout 700");
        done("market schedule --gate-closure 300");
        done("market tariff --period 7:00=0.4/0.1 --period 22:00=0.2/-0.05");
        JsonNode rules = json("market load @ --keep-tariff");
        assertThat(rules.at("/profile/settings/toleranceKw").asDouble()).isEqualTo(0.0005);
        assertThat(rules.at("/profile/bidTimeoutMillis").asInt()).isEqualTo(700);
        assertThat(rules.at("/schedule/gateClosureSeconds").asInt()).isEqualTo(300);
        assertThat(rules.at("/tariff/periods/1/sellPrice").asDouble()).isEqualTo(-0.05);
        assertThat(json("market load @ --algorithm paper")
                        .at("/profile/settings/algorithm")
                        .asString())
                .isEqualTo("paper");
        assertThat(done("market show")).contains("Valley is paused", "00:00:00  0.3        0.1");
    }

    @Test
    void tariffsAndLimitsComeFromTablesAndTheirFaultsNameTheLine() throws IOException {
        write("tariff.csv", "from;buy_price;sell_price\n6:30;0,35;0,1\n22:00;0,2;0,25\n");
        assertThat(refused("market tariff --file @/tariff.csv"))
                .containsPattern("tariff.csv.*3.*sellPrice 0.25 is above");
        write("tariff.csv", "from;buy_price;sell_price\n6:30;0,35;0,1\n");
        assertThat(json("market tariff --file @/tariff.csv")
                        .at("/periods/0/buyPrice")
                        .asDouble())
                .isEqualTo(0.35);

        String header = "start,end,from_bus,to_bus,limit_kw\n";
        write("limits.csv", header + "2040-03-25 02:30,2040-10-28 02:30,0,1,5\n");
        assertThat(refused("market limits --file @/limits.csv"))
                .contains("does not exist in Europe/Vienna", "happens twice");
        write("limits.csv", header + "2040-06-01 08:00,2040-06-01 09:00,0,2,5\n");
        assertThat(refused("market limits --file @/limits.csv"))
                .containsPattern("limits.csv.*2.*no line between '0' and '2'");
        write("limits.csv", header + "2040-06-01 08:00,2040-06-01 09:00,0,1,5\n");
        done("market limits --file @/limits.csv");
        assertThat(
                        json("market limits --from-bus 1 --to-bus 2 --limit 7 --start 2040-01-01T08:00 --end 2040-01-01T09:00Z")
                                .findValuesAsString("start"))
                .containsExactly("2040-06-01T06:00:00Z", "2040-01-01T07:00:00Z");
        assertThat(json("market limits --none").get("windows")).isEmpty();
    }

    @Test
    void theScheduleChangesOnlyWhatIsNamed() {
        assertThat(refused("market schedule --minutes 4")).contains("--minutes: must be from 5 to 60");
        done("market schedule --rehearsal 600");
        assertThat(json("market schedule --minutes 30").get("rehearsalSeconds").asInt())
                .isEqualTo(600);
        done("market resume");
        assertThat(done("market show")).contains("is running");
        done("market pause");
        assertThat(done("market schedule --rehearsal 0"))
                .contains("30 minutes", "paused")
                .doesNotContain("Rehearsal");
    }

    @Test
    void aCommunityGetsOnlyTheKeysThatItLacksAndKeepsItsSettings() throws IOException {
        assertThat(done("community add north --keys-dir @/keys")).doesNotContain("cw_");
        assertThat(Files.getPosixFilePermissions(folder.resolve("keys/node.key")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(json("community add north --bus 2")).isEmpty();
        assertThat(json("community add south").findValuesAsString("key")).hasSize(2);
        assertThat(done("community list"))
                .containsPattern("north +2 +0 +0.002 +yes")
                .containsPattern("south +2 +0 +0.00375 +no");
        assertThat(refused("community add east --bus 9 --keys-dir @/east")).contains("--bus: ");
        assertThat(folder.resolve("east")).isEmptyDirectory();
        assertThat(refused("community add east --bus 1 --keys-dir @/keys")).contains("node.key: exists already");
        done("community remove south");
        assertThat(json("community list").findValuesAsString("id")).containsExactly("north");
    }

    @Test
    void membersAreEnrolledAllOrNoneAndGetTheirKeysOnce() throws IOException {
        done("community add north --keys-dir @");
        String own = " --key-file @/community-operator.key";
        assertThat(refused("member add zed")).contains("--community");
        done("member add zed --community south --no-keys");
        write("members.csv", "prosumer,max_share_kw\nada,3\nzed,\n");
        assertThat(refused("member import @/members.csv --keys-dir @/keys" + own))
                .containsPattern("members.csv.*3.*another community");
        assertThat(json("member list" + own)).isEmpty();

        write(
                "members.csv",
                "prosumer,community,demand_kw,max_share_kw\nada,north,1,3\n../b o,north,2,\nzed,south,3,\n");
        done("member import @/members.csv --keys-dir @/keys" + own);
        assertThat(folder.resolve("keys").toFile().list()).containsExactlyInAnyOrder("ada.key", "..%2Fb%20o.key");
        assertThat(done("member list" + own)).containsPattern("ada +3").doesNotContain("zed");
        done("market show --key-file @/keys/ada.key");
        done("key revoke --prosumer ada" + own);
        refused("market show --key-file @/keys/ada.key");
        assertThat(json("member import @/members.csv" + own))
                .as("a revoked key is not replaced")
                .isEmpty();
        assertThat(json("member add zed --community south"))
                .as("one who never had a key gets it")
                .hasSize(1);
        done("member remove ada" + own);
        assertThat(json("member list" + own).findValuesAsString("id")).containsExactly("../b o");
    }

    @Test
    void noKeyIsIssuedThatCannotBeSaved() {
        int before = json("key list").size();
        assertThat(refused("key issue viewer --out @/lines.csv/viewer.key")).contains("cannot be created");
        assertThat(refused("key issue viewer --out @/lines.csv")).contains("exists already");
        assertThat(json("key list")).hasSize(before);
        JsonNode issued = json("key issue community-operator --community north").get(0);
        assertThat(done("key list")).doesNotContain(issued.get("key").asString());
        assertThat(json("key revoke " + issued.get("id")).get(0).has("revokedAt"))
                .isTrue();
    }

    @Test
    void aKeyWhoseFileIsLostMeanwhileIsStillShown() throws IOException {
        try (KeyFiles files = KeyFiles.in(folder, List.of("ada"))) {
            Files.delete(folder.resolve("ada.key"));
            JsonNode result = files.save("ada", Json.mapper().valueToTree(Map.of("key", "secret")));
            assertThat(result.get("key").asString()).isEqualTo("secret");
            assertThat(result.get("unsaved").asString()).contains("ada.key");
        }
    }

    @Test
    void clearingOnDemandWaitsAndIsIdempotent() throws IOException {
        done("member add ada --community north --no-keys");
        Run.Result nobody = run("market clear");
        assertThat(nobody.exitCode()).as(nobody.toString()).isEqualTo(1);
        assertThat(nobody.out()).contains("failed");

        String node = market.startNode(List.of("north", "south"));
        market.startAgents(Map.of("north", List.of(new Prosumer("ada", 1, 0, 2, 0.1, 0.1, Double.POSITIVE_INFINITY))));
        String clear = "market clear --interval 2040-06-01T14:00 --idempotency-key once";
        JsonNode first = json(clear);
        assertThat(first.get("intervalStart").asString()).isEqualTo("2040-06-01T12:00:00Z");
        assertThat(json(clear)).isEqualTo(first);
        assertThat(json("market history --last 1").findValues("id")).containsExactly(first.get("id"));
        assertThat(done("market history " + first.get("id"))).contains("cleared", "north");

        meterTheClearedInterval();

        assertThat(done("node list")).containsPattern(node + " +\\d+ +yes");
        market.stopNode(node);
        done("node remove " + node);
        assertThat(refused("node approve " + node)).contains("no such node");
    }

    @Test
    void aKeyGivenAsAnArgumentIsRefusedAndNotRepeated() {
        assertThat(refused("market show --key-file " + market.operatorKey()))
                .contains("not the key itself")
                .doesNotContain(market.operatorKey());
    }

    /** What Ada's meter counts beyond her award is bought from the utility, at 0.30 a kWh. */
    private void meterTheClearedInterval() throws IOException {
        String statement = "statement --community north --prosumer ada --month 2040-06";
        await().until(() -> json(statement).at("/totals/intervals").asInt() == 1);
        assertThat(done(statement)).contains("Missing readings: 1");
        double awardedKwh = json(statement).at("/totals/awardedKwh").asDouble();

        write("meter.csv", "Messzeitpunkt;Verbrauch (kWh);\n01.06.2040 14:15;5,5;\n01.06.2040 14:30;0,25;\n");
        String send = "meter import @/meter.csv --community north --one-direction --prosumer ";
        assertThat(refused(send + "ada")).contains("meter.csv, line 1", "--stamp");
        assertThat(refused(send + "eve --stamp end --dry-run")).contains("line 2: 'eve' is not a member");
        assertThat(json(send + "ada --stamp end --dry-run").at("/saved/added").asInt())
                .isEqualTo(2);
        assertThat(done(send + "ada --stamp end"))
                .containsPattern("5.75 +0 +2040-06-01T12:00:00Z")
                .containsPattern("\n2 +0 +0 +1");
        assertThat(json(send + "ada --stamp end").at("/saved/unchanged").asInt())
                .isEqualTo(2);
        assertThatThrownBy(() -> market.operator().send("POST", "/communities/north/readings/file?dryrun=true", null))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        e -> assertThat(e.faults().toString()).contains("did you mean dryRun"));

        JsonNode totals = json(statement).get("totals");
        assertThat(totals.get("meteredKwh").asDouble()).isEqualTo(-5.5);
        assertThat(totals.get("utility").asDouble()).isCloseTo(0.3 * (-5.5 - awardedKwh), within(1e-5));
        assertThat(done("statement --community north --from 2040-06-01 --to 2040-06-02 --csv"))
                .contains("member,ada,EUR,1,0");
        assertThat(done("statement --community north --month 2040-06"))
                .contains("operator's account")
                .doesNotContain("Not final");
        assertThat(done("market ledger --month 2040-06")).containsPattern("\n0 +EUR +[12] +0");
        assertThat(done("market settlement --rent members")).containsPattern("keep +members");
        assertThat(done("market settlement --margin members")).containsPattern("members +members");
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    private JsonNode json(String line) {
        return Json.mapper().readTree(done(line + " --json"));
    }

    private String done(String line) {
        Run.Result result = run(line);
        assertThat(result.exitCode()).as("%s: %s", line, result).isZero();
        return result.out();
    }

    private String refused(String line) {
        Run.Result result = run(line);
        assertThat(result.exitCode()).as("%s: %s", line, result).isEqualTo(2);
        return result.err();
    }

    /** {@code @} stands for this test's folder. The key is the market operator's unless the line names one. */
    private Run.Result run(String line) {
        List<String> arguments = new ArrayList<>();
        Stream.of(line.split(" ")).forEach(word -> arguments.add(word.replace("@", folder.toString())));
        arguments.add("--wam=" + market.url());
        if (!line.contains("--key-file")) {
            arguments.add("--key-file=" + operatorKey);
        }
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Commonwatt.run(new PrintWriter(out), new PrintWriter(err), arguments.toArray(String[]::new));
        return new Run.Result(exitCode, out.toString(), err.toString());
    }
}
