package org.commonwatt.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.commonwatt.cli.Commonwatt;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class CompareCommandTest {
    private static final String SMALL = "src/test/resources/scenarios/";
    private static final String IEEE123 = "src/main/resources/scenarios/ieee123";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @ParameterizedTest
    @ValueSource(strings = {SMALL + "radial", SMALL + "meshed", SMALL + "homes", SMALL + "no-utility", IEEE123})
    void matchesTheCostsThatACentralSolverFinds(String folder) throws IOException {
        assertThat(compare(folder, "--json")).isZero();
        JsonNode costs = Json.mapper().readTree(out.toString());
        JsonNode expected = Json.mapper().readTree(Files.readString(Path.of(folder, "expected-costs.json")));
        assertThat(costs.propertyNames()).containsExactly("SS", "LS", "LO", "WS", "WO");
        assertThat(expected.propertyNames()).contains("WS", "WO");
        for (String regime : expected.propertyNames()) {
            assertThat(costs.get(regime).asDouble())
                    .as(regime)
                    .isCloseTo(expected.get(regime).asDouble(), within(1e-3));
        }
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void theTableTellsWhoGetsTheSaving() {
        assertThat(compare(IEEE123)).isZero();
        assertThat(out.toString())
                .containsPattern(
                        "WS  wide-area sharing +13,741.99 +8,612.85 +3,44\\d.\\d\\d +2,96[23].\\d\\d +2,20[67]")
                .contains("marginal prices");
    }

    @Test
    void aRegimeWithNoSolutionSaysWhy() {
        assertThat(compare(SMALL + "infeasible")).isZero();
        assertThat(out.toString().lines().filter(line -> line.contains("no solution: ")))
                .hasSize(5);
        assertThat(out.toString()).contains("prosumer ", "community ", "must import");
    }

    /** Here 46 prosumers fall short of their own demand, but no community does. */
    @Test
    void onlyARegimeWithNoSolutionIsNull() {
        assertThat(compare(SMALL + "no-utility", "--json")).isZero();
        JsonNode costs = Json.mapper().readTree(out.toString());
        assertThat(costs.get("SS").isNull()).isTrue();
        assertThat(costs.get("LO").asDouble())
                .isStrictlyBetween(costs.get("WO").asDouble(), costs.get("LS").asDouble());
    }

    @Test
    void aMissingFolderIsBadInput() {
        assertThat(compare(SMALL + "absent", "--json")).isEqualTo(2);
        assertThat(out.toString()).isEmpty();
        assertThat(err.toString()).contains("absent");
    }

    private int compare(String... arguments) {
        return Commonwatt.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.concat(Stream.of("compare"), Stream.of(arguments)).toArray(String[]::new));
    }
}
