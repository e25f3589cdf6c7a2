package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ClearingCommandsTest extends AdminCommands {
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
}
