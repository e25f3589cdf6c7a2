package org.commonwatt.cli.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.Commonwatt;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class StudyCommandTest {
    private static final Path SMALL = Path.of("src/test/resources/scenarios");

    @TempDir
    Path folder;

    private final StringWriter err = new StringWriter();

    @ParameterizedTest
    @ValueSource(strings = {"homes", "meshed", "no-utility"})
    void theNumbersAgreeWithACentralSolver(String name) throws IOException {
        assertThat(study(SMALL.resolve(name), "2000")).isZero();
        JsonNode expected =
                Json.mapper().readTree(Files.readString(SMALL.resolve(name).resolve("expected-costs.json")));
        double sharing = expected.get("WS").asDouble();
        double optimum = expected.get("WO").asDouble();
        assertThat(column("regimes.csv", "WO,", 3).get(0)).isCloseTo(optimum, within(1e-3));
        assertThat(column("elasticity-sweep.csv", "1,", 3).get(0)).isCloseTo(sharing - optimum, within(2e-3));
        for (String algorithm : List.of("fast,", "paper,")) {
            List<Double> costs = column("wam-convergence.csv", algorithm, 4);
            assertThat(costs.get(costs.size() - 1)).isCloseTo(sharing, within(0.02));
        }
        List<Double> errorsKw = column("lam-convergence.csv", "", 5);
        assertThat(errorsKw.get(errorsKw.size() - 1)).isLessThan(0.05);
        List<Double> exportsKw = column("community-outcomes.csv", name.equals("no-utility") ? "without" : "with ", 5);
        assertThat(exportsKw).hasSizeGreaterThan(7);
        assertThat(exportsKw.stream().mapToDouble(kw -> kw).sum()).isCloseTo(0, within(1e-3));
        for (JsonNode section : data().get("sections")) {
            List<String> columns = section.get("table")
                    .get("columns")
                    .valueStream()
                    .map(JsonNode::asString)
                    .toList();
            assertThat(section.get("charts").findValuesAsString("column"))
                    .isNotEmpty()
                    .isSubsetOf(columns);
        }
        assertThat(err.toString()).contains("[7/7]");
    }

    @Test
    void aBidCurveMatchesItsClosedForm() {
        // Solar alone offers price / a, and price = base − a·export, so it exports base / 2a.
        List<Prosumer> solar = List.of(new Prosumer("p", 0, 0, 100, 0, 0, Double.POSITIVE_INFINITY));
        assertThat(LocalEquilibrium.at(0.2, solar, 0.01, null).exportKw()).isCloseTo(10, within(1e-9));
    }

    @Test
    void anInfeasibleMarketStillGetsItsReport() throws IOException {
        assertThat(study(SMALL.resolve("infeasible"), "50")).isEqualTo(1);
        assertThat(data().get("summary").asString()).contains("infeasible");
        assertThat(folder.resolve("out/regimes.csv")).content().contains("WS,wide-area sharing,infeasible,,");
        assertThat(column("bid-curves.csv", "c", 6)).isNotEmpty();
    }

    @Test
    void aPaperRunThatIsCutShortSaysSo() throws IOException {
        assertThat(study(SMALL.resolve("homes"), "3")).isZero();
        assertThat(data().toString()).contains("The paper algorithm ended as not-converged");
        assertThat(column("wam-convergence.csv", "paper,", 1)).containsExactly(1.0, 2.0, 3.0);
    }

    @Test
    void namesStayTextInAMarketOfOneCommunity() throws IOException {
        Path scenario = Files.createDirectory(folder.resolve("one"));
        String name = "</script><!--<b>";
        Files.writeString(
                scenario.resolve("market.json"),
                "{\"name\": \"" + name
                        + "\", \"currency\": \"EUR\", \"intervalMinutes\": 15, \"utility\": {\"buyPrice\": 0.3, \"sellPrice\": 0.1}}");
        Files.writeString(scenario.resolve("communities.csv"), "community,bus\n=1+1;@x,\n");
        Files.writeString(
                scenario.resolve("prosumers.csv"),
                "prosumer,community,demand_kw,max_generation_kw\na,=1+1;@x,3,0\nb,=1+1;@x,1,5\n");
        assertThat(study(scenario, "50")).isZero();
        assertThat(data().get("title").asString()).endsWith(name);
        assertThat(Files.readString(folder.resolve("out/report.html")).contains(name))
                .isFalse();
        assertThat(folder.resolve("out/bid-curves.csv"))
                .content()
                .contains("\n'=1+1;'@x,")
                .doesNotContain("\n=", ",'-");
    }

    @Test
    void replacesAnEarlierStudyButNoOtherFile() throws IOException {
        assertThat(study(SMALL.resolve("homes"), "2")).isZero();
        assertThat(study(SMALL.resolve("homes"), "2")).isZero();
        assertThat(folder.resolve("out").toFile().list()).hasSize(7);
        Path mine = Files.writeString(folder.resolve("out/report.html"), "mine");
        assertThat(study(SMALL.resolve("homes"), "2")).isEqualTo(2);
        assertThat(mine).hasContent("mine");
    }

    @Test
    void badInputWritesNothing() {
        assertThat(study(SMALL.resolve("homes"), "0")).isEqualTo(2);
        assertThat(study(folder.resolve("absent"), "1")).isEqualTo(2);
        assertThat(folder).isEmptyDirectory();
    }

    private List<Double> column(String file, String rowStart, int index) throws IOException {
        return Files.readAllLines(folder.resolve("out").resolve(file)).stream()
                .skip(1)
                .filter(line -> line.startsWith(rowStart))
                .map(line -> Double.valueOf(line.split(",", -1)[index]))
                .toList();
    }

    private JsonNode data() throws IOException {
        String page = Files.readString(folder.resolve("out/report.html"));
        int start = page.indexOf('>', page.indexOf("id=\"report\"")) + 1;
        return Json.mapper().readTree(page.substring(start, page.indexOf("</script>", start)));
    }

    private int study(Path scenario, String paperRounds) {
        return Commonwatt.run(
                new PrintWriter(new StringWriter()),
                new PrintWriter(err),
                "study",
                scenario.toString(),
                "--out",
                folder.resolve("out").toString(),
                "--paper-rounds",
                paperRounds);
    }
}
