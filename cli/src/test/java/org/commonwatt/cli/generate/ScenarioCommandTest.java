package org.commonwatt.cli.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.Commonwatt;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.market.Community;
import org.commonwatt.table.TableOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScenarioCommandTest {
    @TempDir
    Path folder;

    private final StringWriter err = new StringWriter();

    @Test
    void theStarterClearsWithTheLineToTheHillFull() throws IOException {
        assertThat(scenario("s")).isZero();
        assertThat(run(
                        "clear",
                        folder.resolve("s").toString(),
                        "--out",
                        folder.resolve("r").toString()))
                .isZero();
        String[] hill = Files.readAllLines(folder.resolve("r/lines.csv")).get(2).split(",", -1);
        assertThat(Double.parseDouble(hill[2])).isBetween(-12.001, -11.999);
    }

    @Test
    void theFilesHoldExactlyTheScenarioInMemory() {
        assertThat(scenario("s", "--paper", "--seed", "7", "--scale", "2")).isZero();
        Scenario read = ScenarioReader.read(folder.resolve("s"), TableOptions.DETECT);
        assertThat(read.equals(PaperCase.generate(7, 2))).isTrue();
        assertThat(read.market().communities()).hasSize(246);
        assertThat(read.prosumers()).hasSize(22_500);
        assertThat(read.market().lines())
                .filteredOn(line -> line.limitKw() != null)
                .hasSize(14);
        assertThat(read.market().lines())
                .filteredOn(line -> line.fromBus().equals("150"))
                .hasSize(2);
    }

    @Test
    void aSeedFixesTheBytes() throws IOException {
        assertThat(scenario("a", "--paper")).isZero();
        assertThat(scenario("b", "--paper", "--seed", "2")).isZero();
        assertThat(checksum("a")).isEqualTo(4274176821L).isNotEqualTo(checksum("b"));
    }

    @Test
    void theDrawFollowsTheRecipe() {
        Scenario drawn = PaperCase.generate(3, 1);
        assertThat(drawn.prosumers())
                .allMatch(p -> p.demandKw() >= 0
                        && p.demandKw() <= 40
                        && p.costLinear() >= 0.01
                        && p.costLinear() <= 0.05
                        && p.costQuadratic() >= 0.5e-3
                        && p.costQuadratic() <= 1e-3);
        for (Community community : drawn.market().communities()) {
            assertThat(community.elasticity()
                            * drawn.members()
                                    .getOrDefault(community.id(), List.of())
                                    .size())
                    .isBetween(2.4999e-3, 5.0001e-3);
        }
        assertThat(capacities(drawn, "c76"))
                .allMatch(kw -> kw >= 20 && kw <= 50)
                .filteredOn(kw -> kw > 35)
                .hasSizeBetween(390, 450);
        assertThat(capacities(drawn, "c48"))
                .allMatch(kw -> kw >= 0 && kw <= 10)
                .filteredOn(kw -> kw < 5)
                .hasSizeBetween(390, 450);
        assertThat(capacities(drawn, "c1")).anyMatch(kw -> kw < 5).anyMatch(kw -> kw > 35);
    }

    @Test
    void aUsersFilesAreNeverReplaced() throws IOException {
        Path mine = Files.writeString(Files.createDirectory(folder.resolve("s")).resolve("prosumers.csv"), "mine");
        assertThat(scenario("s")).isEqualTo(2);
        assertThat(scenario("new/../s")).isEqualTo(2);
        assertThat(scenario("s/prosumers.csv")).isEqualTo(2);
        assertThat(mine).hasContent("mine");
        assertThat(err.toString()).contains("already holds prosumers.csv", "is a file");
    }

    @Test
    void badOptionsWriteNothing() {
        assertThat(scenario("s", "--seed", "1", "--scale", "2")).isEqualTo(2);
        assertThat(scenario("s", "--paper", "--scale", "0")).isEqualTo(2);
        assertThat(scenario("s", "--paper", "--scale", "2000000000")).isEqualTo(2);
        assertThat(err.toString())
                .contains("--seed: needs --paper", "--scale: needs --paper", "1 or more", "more memory");
        assertThat(folder).isEmptyDirectory();
    }

    private static List<Double> capacities(Scenario scenario, String community) {
        return scenario.members().getOrDefault(community, List.of()).stream()
                .map(Prosumer::maxGenerationKw)
                .toList();
    }

    private long checksum(String name) throws IOException {
        CRC32 crc = new CRC32();
        for (String file : List.of("market.json", "lines.csv", "communities.csv", "prosumers.csv")) {
            crc.update(Files.readAllBytes(folder.resolve(name).resolve(file)));
        }
        return crc.getValue();
    }

    private int scenario(String name, String... options) {
        return run(Stream.concat(
                        Stream.of("scenario", "--out", folder.resolve(name).toString()), Stream.of(options))
                .toArray(String[]::new));
    }

    private int run(String... args) {
        return Commonwatt.run(new PrintWriter(new StringWriter()), new PrintWriter(err), args);
    }
}
