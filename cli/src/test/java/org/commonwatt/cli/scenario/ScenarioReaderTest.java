package org.commonwatt.cli.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.table.TableOptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioReaderTest {
    private static final String MARKET = """
            {
              "name": "street",
              "currency": "EUR",
              "intervalMinutes": 15,
              "rootBus": "0",
              "utility": {"buyPrice": 0.3, "sellPrice": 0.1}
            }
            """;

    @TempDir
    Path folder;

    @BeforeEach
    void writeASoundScenario() throws IOException {
        write("market.json", MARKET);
        write("lines.csv", "from_bus,to_bus,limit_kw\n0,1,5\n1,2,\n");
        write("communities.csv", "community,bus,elasticity\nwest,1,\neast,2,0.01\nempty,2,\n");
        write(
                "prosumers.csv",
                "prosumer,community,demand_kw,max_generation_kw,max_share_kw\nz,west,1,4,2\nm,east,2,,\na,west,3,,\n");
    }

    @Test
    void keepsFileOrderAndFillsInDefaults() {
        Scenario scenario = read();
        assertThat(scenario.hours()).isEqualTo(0.25);
        assertThat(scenario.timeZone()).isEqualTo(ZoneId.of("UTC"));
        assertThat(scenario.market())
                .isEqualTo(new Market(
                        new Tariff(0.3, 0.1),
                        "0",
                        List.of(new Line("0", "1", 5.0, null), new Line("1", "2", null, null)),
                        List.of(
                                new Community("west", "1", 3.75e-3 / 2),
                                new Community("east", "2", 0.01),
                                new Community("empty", "2", 3.75e-3)),
                        List.of()));
        assertThat(scenario.defaultedElasticities()).containsExactlyInAnyOrder("west", "empty");
        assertThat(scenario.members().keySet()).containsExactly("west", "east", "empty");
        assertThat(scenario.members().get("west"))
                .containsExactly(
                        new Prosumer("z", 1, 0, 4, 0, 0, 2),
                        new Prosumer("a", 3, 0, 0, 0, 0, Double.POSITIVE_INFINITY));
    }

    @Test
    void theBundledScenarioIsTheIeee123Market() {
        Scenario scenario = ScenarioReader.bundled();
        assertThat(scenario.market().communities()).hasSize(123);
        assertThat(scenario.prosumers()).hasSize(11_250);
    }

    @Test
    void namesEveryFaultOfEveryFileOnce() throws IOException {
        write("market.json", MARKET.replace("0.1", "0.4"));
        write("lines.csv", "from_bus,to_bus,limit_kw,reactance\n0,1,-5,1\n\n1,2,NaN,1\n2,0,,\n7,8,,\n");
        write("communities.csv", "community,bus,elasticity\nwest,1,0\neast,9,\nwest,2,\n");
        write(
                "prosumers.csv",
                "prosumer,community,demand_kw,min_generation_kw\na,West,1,\nb,east,,\na,east,1,\nc,east,1,2\n");
        assertThat(faults())
                .extracting(fault -> fault.substring(0, fault.indexOf(':')))
                .containsExactlyInAnyOrder(
                        "market.json, line 6, key utility",
                        "lines.csv, line 2, column limit_kw",
                        "lines.csv, line 4, column limit_kw",
                        "lines.csv, line 5, column reactance",
                        "lines.csv, line 6",
                        "communities.csv, line 2, column elasticity",
                        "communities.csv, line 3, column bus",
                        "communities.csv, line 4, column community",
                        "prosumers.csv, line 2, column community",
                        "prosumers.csv, line 3, column demand_kw",
                        "prosumers.csv, line 4, column prosumer",
                        "prosumers.csv, line 5, column max_generation_kw");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "rootBus"   | "root_bus"    | line 5: unknown key 'root_bus'; did you mean rootBus?
            "utility"   | "utilty"      | line 6: unknown key 'utilty'; did you mean utility?
            "utility"   | "tariff"      | line 6, key tariff: the utility's prices belong in "utility"
            "sellPrice" | "sell"        | line 6: unknown key 'sell'; did you mean sellPrice?
            "currency"  | "description" | line 1: key currency is missing
            "rootBus"   | "name"        | line 5: key 'name' is given twice, first on line 2
            "rootBus"   | "timeZone"    | line 5, key timeZone: '0' is not a time zone
            "0"         | "9"           | line 5, key rootBus: no line touches bus '9'
            15          | "15"          | line 4, key intervalMinutes: must be a number, not the text '15'
            15          | 7.5           | line 4, key intervalMinutes: must be a whole number
            0.3         | NaN           | line 6, key buyPrice: 'NaN' is not a finite number
            0.3         | null          | line 6, key buyPrice: needs a value
            0.3         | 0,3           | line 6: is not valid JSON
            """)
    void marketJsonIsStrict(String right, String wrong, String fault) throws IOException {
        write("market.json", MARKET.replace(right, wrong));
        assertThat(faults()).first().asString().startsWith("market.json, " + fault);
    }

    @Test
    void brokenMarketJsonIsRefusedWithoutNamingJavasSettings() throws IOException {
        for (String wrong : List.of("+0.3", ".3", "0.3]", "\u001e0.3")) {
            write("market.json", MARKET.replace("0.3", wrong));
            assertThat(faults())
                    .singleElement()
                    .asString()
                    .startsWith("market.json, line 6: is not valid JSON")
                    .doesNotContain("`", "Feature");
        }
    }

    @Test
    void marketJsonMayBeUtf16AndCarryNotes() throws IOException {
        Scenario clean = read();
        String noted = MARKET.replace("\"rootBus\": \"0\"", "\"description\": [{\"a\": 1}], // ours\n\"rootBus\": 0");
        Files.writeString(folder.resolve("market.json"), noted, StandardCharsets.UTF_16);
        assertThat(read()).isEqualTo(clean);
    }

    @Test
    void gathersAConstraintFromItsRows() throws IOException {
        write("Constraints.CSV", "constraint,community,factor,limit_kw\nk,west,1,\nj,east,2,-1\nk,east,-0.5,3\n");
        assertThat(read().market().constraints())
                .containsExactly(
                        new Constraint("k", Map.of("west", 1.0, "east", -0.5), 3),
                        new Constraint("j", Map.of("east", 2.0), -1));
    }

    @Test
    void refusesContradictoryConstraints() throws IOException {
        write("constraints.csv", "constraint,community,factor,limit_kw\nk,west,1,3\nk,west,1,4\nj,north,1,\n");
        assertThat(faults())
                .containsExactly(
                        "constraints.csv, line 3, column community: community 'west' is in this constraint twice",
                        "constraints.csv, line 3, column limit_kw: 4.0 differs from 3.0 on an earlier row of this constraint",
                        "constraints.csv, line 4, column community: there is no community 'north' in communities.csv",
                        "constraints.csv, line 4, column limit_kw: constraint 'j' has no limit on any of its rows");
    }

    @Test
    void aMissingOrUnreadableFileCausesNoFalseFaults() throws IOException {
        Files.delete(folder.resolve("communities.csv"));
        write("lines.csv", "from_bus,to_bus,limit\n0,1,5\n");
        write("profiles.csv", "");
        assertThat(faults())
                .hasSize(3)
                .satisfiesExactly(
                        fault -> assertThat(fault).startsWith("communities.csv: is missing"),
                        fault -> assertThat(fault).startsWith("profiles.csv: this command takes one interval"),
                        fault -> assertThat(fault).endsWith("did you mean limit_kw?"));
    }

    @Test
    void saysWhenASpreadsheetHasRespeltABus() throws IOException {
        write("communities.csv", "community,bus\nwest,1.0\neast,9\n");
        assertThat(faults())
                .satisfiesExactly(
                        fault -> assertThat(fault).endsWith("ids are text, so '1.0' and '1' are different buses"),
                        fault -> assertThat(fault).doesNotContain("ids are text"));
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    private Scenario read() {
        return ScenarioReader.read(folder, TableOptions.DETECT);
    }

    private List<String> faults() {
        return assertThrows(BadInputException.class, this::read).faults().stream()
                .map(fault -> fault.toString().substring(folder.toString().length() + 1))
                .toList();
    }
}
