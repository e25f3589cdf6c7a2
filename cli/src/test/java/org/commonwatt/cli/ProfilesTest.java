package org.commonwatt.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.ScenarioFolder;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ProfilesTest {
    private static final String HEADER = "time,prosumer,demand_kw,max_generation_kw\n";

    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @BeforeEach
    void scenario() throws IOException {
        market(", \"utility\": {\"buyPrice\": 0.3, \"sellPrice\": 0.1}");
        write("communities.csv", "community,elasticity\nall,0.01\n");
        write("prosumers.csv", "prosumer,community,demand_kw\nroof,all,0\nflat,all,2\n");
    }

    @Test
    void sumsCostsAndSavingsOverIntervalsWithAGap() throws IOException {
        assertThat(clear("2026-06-01 23:00,roof,1,0\n2026-06-01 12:00,roof,0,2\n"))
                .isZero();
        assertThat(summary().get("totalCost").asDouble()).isCloseTo(0.9, within(1e-3));
        assertThat(starts()).containsExactly("2026-06-01T12:00:00+02:00", "2026-06-01T23:00:00+02:00");
        assertThat(lines("prosumers.csv")).hasSize(5).first().asString().startsWith("interval_start,prosumer,");
        List<String[]> savings = lines("savings.csv").stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        assertThat(Double.parseDouble(savings.get(0)[2])).isCloseTo(0.3 - 0.2, within(1e-9));
        assertThat(Double.parseDouble(savings.get(1)[2])).isCloseTo(1.2, within(1e-9));
        assertThat(savings.stream()
                        .mapToDouble(row -> Double.parseDouble(row[4]))
                        .sum())
                .isCloseTo(0.4, within(1e-3));
        assertThat(out.toString()).contains("2 of 2 intervals", "In the market");

        out.getBuffer().setLength(0);
        assertThat(run("compare", folder.toString(), "--json")).isZero();
        JsonNode costs = Json.mapper().readTree(out.toString());
        assertThat(costs.get("SS").asDouble()).isCloseTo(1.3, within(1e-9));
        assertThat(costs.get("WO").asDouble()).isCloseTo(0.9, within(1e-6));
    }

    @Test
    void bothDaysOnWhichTheClocksChangeComeOutRight() throws IOException {
        assertThat(clear("""
                2026-03-29 01:00,roof,1,0
                2026-03-29 03:00,roof,2,0
                2026-10-25 02:00,roof,3,0
                2026-10-25 02:00,roof,4,0
                """)).isZero();
        assertThat(starts())
                .containsExactly(
                        "2026-03-29T01:00:00+01:00",
                        "2026-03-29T03:00:00+02:00",
                        "2026-10-25T02:00:00+02:00",
                        "2026-10-25T02:00:00+01:00");
        assertThat(summary().at("/intervals/3/totalCost").asDouble()).isCloseTo(1.8, within(1e-3));
    }

    @Test
    void aRepeatedHourAmongUnsortedRowsNeedsOffsets() throws IOException {
        String rows = "2026-10-25 03:00,roof,1,0\n2026-10-25 02:00@,roof,1,0\n2026-10-25 04:00,roof,1,0\n";
        assertThat(clear(rows.replace("@", ""))).isEqualTo(2);
        assertThat(err.toString()).contains("line 3", "not in order of time");
        assertThat(clear(rows.replace("@", "+01:00"))).isZero();
    }

    @Test
    void listsEveryFaultAndWritesNothing() throws IOException {
        assertThat(
                        clear(
                                "2026-06-01 12:00,Roof,1,0\n2026-06-01 12:30,roof,1,0\n2026-06-01 13:00,roof,1,-1\n2026-06-01 13:00,roof,1,0\n"))
                .isEqualTo(2);
        assertThat(err.toString())
                .contains(
                        "did you mean 'roof'", "not the start of an interval", "below the least", "already, on line 4");
        assertThat(clear("2026-06-01 12:00,roof,1,0\n2026-06-01 12:00,flat,1,0\n2026-06-01 13:00,roof,1,0\n"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("'flat' has no row for 2026-06-01T13:00:00+02:00");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void anIntervalThatDoesNotClearLeavesTheOthers() throws IOException {
        market("");
        assertThat(clear("2026-06-01 11:00,roof,0,1\n2026-06-01 12:00,roof,0,3\n"))
                .isEqualTo(1);
        assertThat(summary().get("status").asString()).isEqualTo("infeasible");
        assertThat(summary().get("totalCost").isNull()).isTrue();
        assertThat(lines("communities.csv")).hasSize(2).last().asString().startsWith("2026-06-01T12:00");
        assertThat(run("compare", folder.toString())).isZero();
        assertThat(out.toString()).contains("no solution: at 2026-06-01T11:00");
    }

    @Test
    void theDateOrderOptionSettlesAnAmbiguousDate() throws IOException {
        assertThat(clear("03/04/2026 12:00,roof,1,0\n")).isEqualTo(2);
        assertThat(run(
                        "clear",
                        folder.toString(),
                        "--out",
                        folder.resolve("out").toString(),
                        "--date-order",
                        "mdy"))
                .isZero();
        assertThat(starts()).containsExactly("2026-03-04T12:00:00+01:00");
    }

    @Test
    void sortsMoreRowsThanItHoldsInMemory() throws IOException {
        Instant first = Instant.parse("2020-01-01T00:00:00Z");
        List<String> rows = new ArrayList<>();
        for (int hour = 0; hour < 20_000; hour++) {
            rows.add(first.plus(Duration.ofHours(hour)) + ",roof," + hour + ",0\n");
        }
        Collections.shuffle(rows, new Random(1));
        write("profiles.csv", HEADER + String.join("", rows));
        try (ScenarioFolder input = ScenarioReader.open(folder, TableOptions.DETECT)) {
            Profiles profiles = requireNonNull(input.profiles());
            assertThat(profiles.size()).isEqualTo(20_000);
            profiles.forEach(
                    text -> {},
                    (interval, scenario) -> assertThat(
                                    scenario.prosumers().get(0).demandKw())
                            .isEqualTo((double)
                                    Duration.between(first, interval.start()).toHours()));
        }
    }

    private void market(String utility) throws IOException {
        write(
                "market.json",
                "{\"name\": \"street\", \"currency\": \"EUR\", \"intervalMinutes\": 60, \"timeZone\": \"Europe/Vienna\""
                        + utility + "}");
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    private int clear(String rows) throws IOException {
        write("profiles.csv", HEADER + rows);
        return run("clear", folder.toString(), "--out", folder.resolve("out").toString());
    }

    private int run(String... args) {
        return Commonwatt.run(new PrintWriter(out), new PrintWriter(err), args);
    }

    private List<String> lines(String name) throws IOException {
        return Files.readAllLines(folder.resolve("out").resolve(name));
    }

    private JsonNode summary() {
        return Json.mapper().readTree(folder.resolve("out/summary.json"));
    }

    private List<String> starts() {
        return summary().get("intervals").findValuesAsString("intervalStart");
    }
}
