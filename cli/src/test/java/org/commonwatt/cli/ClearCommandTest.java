package org.commonwatt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class ClearCommandTest {
    private static final Path SMALL = Path.of("src/test/resources/scenarios");
    private static final Path IEEE123 = Path.of("src/main/resources/scenarios/ieee123");

    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @ParameterizedTest
    @ValueSource(strings = {"radial", "meshed", "homes", "no-utility"})
    void clearsAtTheCostThatACentralSolverFinds(String name) throws IOException {
        assertThat(clear(SMALL.resolve(name))).isZero();
        double expected = json(SMALL.resolve(name).resolve("expected-costs.json"))
                .get("WS")
                .asDouble();
        assertThat(summary().get("totalCost").asDouble()).isCloseTo(expected, within(1e-3));
        assertThat(err.toString()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"radial", "meshed", "homes"})
    void thePaperAlgorithmReachesTheSameCost(String name) throws IOException {
        assertThat(clear(SMALL.resolve(name), "--algorithm", "paper", "--tolerance", "0.005"))
                .isZero();
        double expected = json(SMALL.resolve(name).resolve("expected-costs.json"))
                .get("WS")
                .asDouble();
        assertThat(summary().get("totalCost").asDouble()).isCloseTo(expected, within(2e-3));
        assertThat(summary().get("algorithm").asString()).isEqualTo("paper");
    }

    @Test
    void thePublishedStepsAreTooSmallForHouseholds() throws IOException {
        assertThat(clear(SMALL.resolve("homes"), "--algorithm", "paper", "--preset", "published"))
                .isEqualTo(1);
        assertThat(summary().get("status").asString()).isEqualTo("not-converged");
    }

    @Test
    void aSettingOfThePaperAlgorithmIsNeverIgnored() {
        assertThat(clear(SMALL.resolve("homes"), "--rho", "0.1")).isEqualTo(2);
        assertThat(clear(SMALL.resolve("homes"), "--algorithm", "paper", "--rho", "2", "--line-step", "0"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("must be 'paper'", "--rho: ", "--line-step: ");
    }

    @Test
    void aCapThatLeavesDemandUnmetIsInfeasible() throws IOException {
        Path scenario = Files.createDirectory(folder.resolve("scenario"));
        Files.writeString(
                scenario.resolve("market.json"),
                "{\"name\": \"island\", \"currency\": \"EUR\", \"intervalMinutes\": 60}");
        Files.writeString(scenario.resolve("communities.csv"), "community\nall\n");
        Files.writeString(
                scenario.resolve("prosumers.csv"),
                "prosumer,community,demand_kw,max_generation_kw,max_share_kw\npump,all,10,0,4\nplant,all,0,50,\n");
        assertThat(clear(scenario)).isEqualTo(1);
        assertThat(summary().get("status").asString()).isEqualTo("infeasible");
        assertThat(out.toString()).contains("pump", "cap");
    }

    @Test
    void clearsIeee123AndTellsWhoGetsTheSaving() throws IOException {
        assertThat(clear(IEEE123)).isZero();
        assertThat(summary().get("totalCost").asDouble()).isCloseTo(13_741.9868, within(1e-3));
        assertThat(summary().get("exchanges").asInt()).isBetween(1, 12);
        assertThat(Files.readAllLines(folder.resolve("out/prosumers.csv"))).hasSize(11_251);
        assertThat(out.toString())
                .contains("8,612.85 USD")
                .containsPattern("2,96[23]\\.\\d\\d USD to community operators")
                .containsPattern("2,20[67]\\.\\d\\d USD to the wide-area market");
    }

    @Test
    void anInfeasibleMarketExitsWithOneAndAwardsNothing() throws IOException {
        assertThat(clear(SMALL.resolve("infeasible"))).isEqualTo(1);
        assertThat(summary().get("status").asString()).isEqualTo("infeasible");
        assertThat(out.toString()).contains(summary().get("reason").asString());
        assertThat(folder.resolve("out").toFile().list()).containsExactly("summary.json");
    }

    @Test
    void aConstraintBindsAndTheDecimalOptionSettlesItsLimit() throws IOException {
        Path scenario = Files.createDirectory(folder.resolve("scenario"));
        Files.writeString(scenario.resolve("market.json"), """
                {"name": "pair", "currency": "EUR", "intervalMinutes": 60, "utility": {"buyPrice": 0.3, "sellPrice": 0.1}}""");
        Files.writeString(scenario.resolve("communities.csv"), "community\nwest\neast\n");
        Files.writeString(
                scenario.resolve("prosumers.csv"),
                "prosumer,community,demand_kw,max_generation_kw\na,west,0,9\nb,east,9,0\n");
        Files.writeString(
                scenario.resolve("constraints.csv"), "constraint;community;factor;limit_kw\nk;west;1;1,250\n");
        assertThat(clear(scenario)).isEqualTo(2);
        assertThat(err.toString()).contains("constraints.csv, line 2, column limit_kw", "--decimal");
        assertThat(folder.resolve("out")).doesNotExist();

        assertThat(clear(scenario, "--decimal", "comma")).isZero();
        assertThat(summary().get("totalCost").asDouble()).isCloseTo((9 - 1.25) * (0.3 - 0.1), within(1e-3));
        assertThat(out.toString()).contains("constraint k:");
    }

    @ParameterizedTest
    @CsvSource({
        "--tolerance,0",
        "--tolerance,NaN",
        "--tolerance,abc",
        "--algorithm,slow",
        "--encoding,klingon",
        "--colour,red"
    })
    void badUsageExitsWithTwoAndNamesTheOption(String option, String value) {
        assertThat(clear(SMALL.resolve("homes"), option, value)).isEqualTo(2);
        assertThat(err.toString()).contains(option).doesNotContain("Exception");
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void explainsItself() {
        assertThat(run("--version")).isZero();
        assertThat(run("clear", "--help")).isZero();
        assertThat(out.toString()).startsWith("commonwatt ").contains("--tolerance", "Examples:");
        assertThat(run()).isEqualTo(2);
        assertThat(run("claer")).isEqualTo(2);
        assertThat(clear(folder.resolve("absent"))).isEqualTo(2);
        assertThat(err.toString()).contains("Commands:", "claer", "absent: there is no such folder");
    }

    private int clear(Path scenario, String... options) {
        Stream<String> command = Stream.of(
                "clear", scenario.toString(), "--out", folder.resolve("out").toString());
        return run(Stream.concat(command, Stream.of(options)).toArray(String[]::new));
    }

    private int run(String... args) {
        return Commonwatt.run(new PrintWriter(out), new PrintWriter(err), args);
    }

    private JsonNode summary() throws IOException {
        return json(folder.resolve("out/summary.json"));
    }

    private static JsonNode json(Path file) throws IOException {
        return new JsonMapper().readTree(Files.readString(file));
    }
}
