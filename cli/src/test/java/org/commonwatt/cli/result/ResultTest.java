package org.commonwatt.cli.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A seller and a buyer across a full line, for half an hour, worked out on paper; and a third who was silent. */
class ResultTest {
    private static final double NO_CAP = Double.POSITIVE_INFINITY;
    private static final Prices PRICES = new Prices(0.14, new double[] {-0.16, 0});
    private static final Outcome CLEARED = new Outcome(
            Status.CLEARED,
            null,
            3,
            4,
            PRICES,
            List.of(new Position("west", 0.14, 0.12, 2), new Position("east", 0.3, 0.32, -2)),
            new double[] {2, 2},
            List.of(
                    new Shares("west", List.of("007"), new double[] {2}),
                    new Shares("east", List.of("a,b"), new double[] {-2})),
            List.of(new Exclusion("east", "late", Exclusion.Reason.SILENT, "no bid", false)));
    private static final Outcome INFEASIBLE = new Outcome(
            Status.INFEASIBLE, "east lacks 3 kW", 1, 1, PRICES, List.of(), new double[0], List.of(), List.of());

    @TempDir
    Path folder;

    @Test
    void writesEveryTable() throws IOException {
        ResultFolder.at(folder).write(result(CLEARED, new Tariff(0.4, 0.1)));
        assertThat(folder.resolve("communities.csv"))
                .hasContent("community,base_price,sharing_price,net_export_kw\nwest,0.14,0.12,2\neast,0.3,0.32,-2");
        assertThat(folder.resolve("lines.csv")).hasContent("from_bus,to_bus,flow_kw,congestion_price\n1,2,2,-0.16");
        assertThat(folder.resolve("constraints.csv")).hasContent("constraint,flow_kw,congestion_price\nk,2,0");
        assertThat(folder.resolve("prosumers.csv"))
                .hasContent(
                        "prosumer,shared_kw,generation_kw,bought_kw,sold_kw\n007,2,5,0,3\n\"a,b\",-2,0,1,0\nlate,0,0,1,0");
        JsonNode summary = new JsonMapper().readTree(Files.readString(folder.resolve("summary.json")));
        assertThat(summary.get("totalCost").asDouble()).isCloseTo(0.25, within(1e-12));
        assertThat(summary.at("/exclusions/0/prosumer").asString()).isEqualTo("late");
    }

    @Test
    void tellsWhoGetsTheSaving() {
        assertThat(OutcomeText.of(result(CLEARED, new Tariff(0.4, 0.1)))).isEqualToNormalizingNewlines("""
                street: cleared after 3 rounds and 4 exchanges (1.50 s)
                  Market          3 prosumers in 2 communities, for 30 minutes
                  Sharing prices  0.12 to 0.32 EUR/kWh; balance price 0.14
                  Congested       1 of 2 limits
                                  line 1 -> 2: 2.0 kW, congestion price -0.16
                  Physical flow   exceeds 1 limit, counting trade with the utility, which limits do not bound
                                  line 1 -> 2: 4.0 kW against a limit of 2.0
                  Total cost      0.25 EUR
                  Saving          0.30 EUR, from 0.55 EUR with everyone alone with the utility
                                  0.10 EUR to prosumers
                                  0.04 EUR to community operators
                                  0.16 EUR to the wide-area market, as congestion rent
                  Left out        1; those without a standing bid share nothing
                                  late in east: silent (no bid)

                  Member                 Alone  In the market       Saving
                  a,b                     0.60           0.52         0.08
                  007                    -0.25          -0.27         0.02
                  late                    0.20           0.20         0.00
                """);
    }

    @Test
    void claimsNoSavingWithoutAUtility() {
        assertThat(OutcomeText.of(result(CLEARED, null)))
                .contains("no utility", "0.20 EUR on top", "may go unmet")
                .doesNotContain("to prosumers");
    }

    @Test
    void aMarketThatDidNotClearLeavesNoEarlierAwards() throws IOException {
        Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");
        ResultFolder.at(folder).write(result(CLEARED, null), notes);
        assertThat(folder.resolve("audit.jsonl")).hasContent("mine");
        ResultFolder.at(folder).write(result(INFEASIBLE, null));
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("notes.txt", "summary.json");
        assertThat(folder.resolve("summary.json"))
                .content()
                .contains("\"infeasible\"", "east lacks 3 kW", "\"totalCost\": null");
    }

    @Test
    void aFailedWriteKeepsTheEarlierResult() {
        ResultFolder.at(folder).write(result(INFEASIBLE, null));
        assertThatThrownBy(() -> ResultFolder.at(folder).write(result(CLEARED, null), folder.resolve("absent")))
                .isInstanceOf(BadInputException.class);
        assertThat(folder.toFile().list()).containsExactly("summary.json");
        assertThat(folder.resolve("summary.json")).content().contains("infeasible");
    }

    @Test
    void workingFilesAreNotPublished() {
        ResultFolder.at(folder).replace(draft -> {
            Files.writeString(draft.resolve("intervals.jsonl"), "{}");
            Files.writeString(draft.resolve("summary.json"), "{}");
        });
        assertThat(folder.toFile().list()).containsExactly("summary.json");
    }

    @Test
    void refusesAScenarioOrAFile() throws IOException {
        Path file = Files.writeString(folder.resolve("market.json"), "{}");
        assertThatThrownBy(() -> ResultFolder.at(folder)).hasMessageContaining("holds a scenario");
        assertThatThrownBy(() -> ResultFolder.at(folder.resolve("new/.."))).hasMessageContaining("holds a scenario");
        assertThatThrownBy(() -> ResultFolder.at(file.resolve("out"))).hasMessageContaining("is a file");
    }

    private static Result result(Outcome outcome, Tariff utility) {
        Market market = new Market(
                utility,
                null,
                List.of(new Line("1", "2", 2.0, null)),
                List.of(new Community("west", "1", 0.01), new Community("east", "2", 0.01)),
                List.of(new Constraint("k", Map.of("west", 1.0), 9)));
        Map<String, List<Prosumer>> members = new LinkedHashMap<>();
        members.put("west", List.of(new Prosumer("007", 0, 0, 5, 0, 0, NO_CAP)));
        members.put(
                "east",
                List.of(new Prosumer("a,b", 3, 0, 0, 0, 0, NO_CAP), new Prosumer("late", 1, 0, 0, 0, 0, NO_CAP)));
        return Result.of(
                new Scenario("street", "EUR", 30, ZoneOffset.UTC, market, members, Set.of()),
                Algorithm.FAST,
                outcome,
                1.5);
    }
}
