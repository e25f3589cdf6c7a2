package org.commonwatt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.commonwatt.table.Packed;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioNamesTest {
    private static final String LINES = "from_bus,to_bus,limit_kw\n1,2,4\n";

    private final StringWriter errors = new StringWriter();
    private Path folder;
    private Path out;

    @BeforeEach
    void scenario(@TempDir Path root) throws IOException {
        folder = Files.createDirectory(root.resolve("s"));
        out = root.resolve("out");
        write("market.json", """
                {"name": "s", "currency": "EUR", "intervalMinutes": 60, "utility": {"buyPrice": 0.3, "sellPrice": 0.1}}""");
        write("communities.csv", "community,bus\nfarm,1\ntown,2\n");
        write("prosumers.csv", "prosumer,community,demand_kw,max_generation_kw\nsun,farm,0,10\nflat,town,9,0\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Lines.xlsx", "lines.csv.xlsx", "lines .csv", "lines"})
    void aTableInAnotherFormatIsRead(String name) throws IOException {
        Files.write(folder.resolve(name), Packed.workbook(false, "S\n" + LINES.replace(',', '|')));
        write("~$Lines.xlsx", "lock");
        write("README.txt", "notes");
        write("market.pub", "a key");

        assertThat(clear()).isZero();
        assertThat(errors.toString()).isEmpty();
        assertThat(Files.readString(out.resolve("lines.csv"))).contains("\n1,2,");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"line.csv", "lines (1).csv", "Lines - Copy.txt", "lines2.csv", "grid_lines.csv", "lines.ods.xls"
            })
    void aTableUnderANearNameIsReadOrRefused(String name) throws IOException {
        write(name, LINES.replace("4", "four"));
        assertThat(clear()).isEqualTo(2);
        assertThat(errors.toString()).contains(name);
    }

    @Test
    void filesThatAreLeftUnreadAreNamed() throws IOException {
        write("lines.csv", LINES);
        write("lines.xlsx", "");
        write("constraints_old.csv", "constraint,community,factor,limit_kw\n");
        write("tariffs.pdf", "");
        write("tariff.csv", "from,buy_price,sell_price\n");

        assertThat(clear()).isZero();
        assertThat(errors.toString())
                .contains(
                        "lines.xlsx is not read; lines.csv is",
                        "constraints_old.csv is not",
                        "tariffs.pdf is not",
                        "tariff.csv is not");
    }

    @Test
    void neitherOfTwoOtherFormatsIsChosen() throws IOException {
        write("lines.txt", LINES);
        write("lines.tsv", LINES);
        assertThat(clear()).isEqualTo(2);
        assertThat(errors.toString()).contains("lines.txt: could be meant as well as");
    }

    @Test
    void busesThatDifferOnlyInCaseAreNamed() throws IOException {
        write("lines.csv", "from_bus,to_bus,limit_kw,reactance\n1,2,4,1\n1,Mill,,1\nmill,2,,1\n");
        assertThat(clear()).isZero();
        assertThat(errors.toString()).contains("Warning: ids are text, so 'Mill' and 'mill' are different buses");
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    private int clear() {
        return Commonwatt.run(
                new PrintWriter(new StringWriter()),
                new PrintWriter(errors, true),
                "clear",
                folder.toString(),
                "--out",
                out.toString());
    }
}
