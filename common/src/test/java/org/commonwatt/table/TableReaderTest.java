package org.commonwatt.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.table.TableOptions.Decimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
    private static final Column ID = Column.text("prosumer");
    private static final Column DEMAND = Column.number("demand_kw");
    private static final Column MOST = Column.number("max_generation_kw").optional();
    private static final String HEADER = "prosumer,demand_kw,max_generation_kw\n";
    private static final String CLEAN = HEADER + "Zoë,1234.5,\n007,-0.25,3\n";
    private static final List<String> ROWS = List.of("Zoë 1234.5 0.0", "007 -0.25 3.0");

    static Stream<String> spellings() {
        return Stream.of(
                CLEAN,
                CLEAN.strip(),
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(',', ';').replace('.', ','),
                "sep=:\n" + CLEAN.replace(',', ':'),
                "sep=#\n" + CLEAN.replace(',', '#'),
                CLEAN.replace(",", " , "),
                CLEAN.replace("\n", ",\n"),
                CLEAN.replace("\n", "\n\n  \n,,\n"),
                "Prosumer report; 5\" screens\nprosumer,all\n\n" + CLEAN,
                "```csv\n" + CLEAN + "# checked\n```\n",
                HEADER + "-,[kW],kW\nZoë,1234.5 kW,\n" + HEADER + "007,−2.5E-1,３\n",
                HEADER + "Zoë,1234.5,,\n007,-0.25,3,\n",
                HEADER + "\"Zoë\" , \"1234.5\",\"\"\n\u00a0007,-.25,+3.\n",
                HEADER + "Zoë,\"1,234.5\",\n007,-0.25,3\n",
                "prosumer;demand_kw;max_generation_kw\nZoë;1.234,5;\n007;-0,25;3\n",
                "prosumer;demand_kw;max_generation_kw\nZoë;1\u202f234,5;\n007;-0,25;3,000\n",
                "Note,MaxGenerationKW,\"Demand\n(kW)\", PROSUMER\n\"a,\nb\",,1234.5,Zoë\nc,3,-0.25,007\n",
                "note,prosumer,demand_kw,max_generation_kw\n,Zoë,1234.5,\n,007,-0.25,3\nTotal,,1234.25,3\n");
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void readsEverySpellingAlike(String text) {
        assertThat(read(text)).isEqualTo(ROWS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsAByteOrderMark(String charset) {
        assertThat(read(("\uFEFF" + CLEAN).getBytes(Charset.forName(charset)), TableOptions.DETECT))
                .isEqualTo(ROWS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"windows-1252", "UTF-16LE", "UTF-16BE"})
    void readsAnUnmarkedEncoding(String charset) {
        assertThat(read(CLEAN.getBytes(Charset.forName(charset)), TableOptions.DETECT))
                .isEqualTo(ROWS);
    }

    @Test
    void asksForAnEncodingThatItCannotTell() {
        Charset cyrillic = Charset.forName("windows-1251");
        byte[] bytes = (HEADER + "a,1,2\nИванов,1,2\n").getBytes(cyrillic);
        assertThatThrownBy(() -> read(bytes, TableOptions.DETECT))
                .hasMessageContainingAll("t.csv, line 3", "--encoding");
        assertThat(read(bytes, new TableOptions(null, cyrillic))).endsWith("Иванов 1.0 2.0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"1,234|1234.0|1.234", "1.234|1.234|1234.0"})
    void asksForTheDecimalMarkWhenNothingSettlesIt(String cell, String withPoint, String withComma) {
        byte[] bytes = ("prosumer;demand_kw\na;" + cell + "\nb;7\n").getBytes(StandardCharsets.UTF_8);
        assertThatThrownBy(() -> read(bytes, TableOptions.DETECT))
                .hasMessageContainingAll("t.csv, line 2, column demand_kw", cell, "--decimal point or --decimal comma");
        assertThat(read(bytes, new TableOptions(Decimal.POINT, null))).startsWith("a " + withPoint + " 0.0");
        assertThat(read(bytes, new TableOptions(Decimal.COMMA, null))).startsWith("a " + withComma + " 0.0");
    }

    @Test
    void aLaterRowSettlesTheDecimalMark() {
        assertThat(read("prosumer;demand_kw\na;1,234\nb;0,5\n")).startsWith("a 1.234 0.0");
        assertThat(read("prosumer;demand_kw\na;1,234\nb;0.5\n")).startsWith("a 1234.0 0.0");
        assertThat(read("prosumer,demand_kw\na,1.234\n")).containsExactly("a 1.234 0.0");
        assertThatThrownBy(() -> read("prosumer;demand_kw\na;1,5\nb;2.5\n"))
                .hasMessage(
                        "t.csv, line 3, column demand_kw: '2.5' is not a number with a decimal comma, which '1,5' on line 2 has");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "NaN",
                "Infinity",
                "1e999",
                "n/a",
                "#DIV/0!",
                "-",
                "0x10",
                "1d",
                "5 MW",
                "$5",
                "5%",
                "1 2",
                "10²",
                "1.2.3"
            })
    void refusesWhatIsNotAFiniteNumber(String cell) {
        assertThatThrownBy(() -> read(HEADER + "a,1," + cell))
                .hasMessage("t.csv, line 2, column max_generation_kw: '" + cell + "' is not a finite number");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "max_generaton_kw",
                "max_generation",
                "max_generation_mw",
                "Max gen",
                "generation_max",
                "maximum_generation_kw"
            })
    void aMisspeltColumnIsNeverADefault(String name) {
        assertThatThrownBy(() -> read("prosumer,demand_kw," + name + "\na,1,2\n"))
                .hasMessage("t.csv, line 1: unknown column '" + name + "'; did you mean max_generation_kw?");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,,2                | line 2, column demand_kw: is blank
            ,1,2                | line 2, column prosumer: is blank
            ,MW,MW              | is not a finite number
            a,1                 | has 2 cells, but the header has 3
            a,1,5,2             | line 2: '2' stands beyond the header's last column
            a,1,2/b,1,5,        | line 3: 'b,1,5,' has 4 cells
            a,1,"2/b,1,2/c,1,2  | line 2: a quote opens
            """)
    void refusesARowThatCouldBeMisread(String rows, String message) {
        assertThatThrownBy(() -> read(HEADER + rows.replace('/', '\n'))).hasMessageContaining(message);
    }

    @Test
    void anOpenQuoteInAnExtraColumnDoesNotHideRows() {
        assertThatThrownBy(() -> read("prosumer,demand_kw,note\na,1,\"new\nb,2,old\n"))
                .hasMessageContaining("line 2: a quote opens");
    }

    @Test
    void refusesAFileWithoutAUsableHeader() {
        assertThatThrownBy(() -> read("")).hasMessageContaining("t.csv: is empty");
        assertThatThrownBy(() -> read("a,1,2\n")).hasMessageContaining("has no header");
        assertThatThrownBy(() -> read("PK\3\4...")).hasMessageContaining("save it as CSV");
        assertThatThrownBy(() -> read("prosumer,Prosumer\n"))
                .hasMessageContainingAll("prosumer appears 2 times", "demand_kw is missing");
    }

    @Test
    void listsEveryFaultUpToABound() {
        assertThatThrownBy(() -> read("Title\r\n\r\n" + HEADER + "a,x,y\nb,1,2\nc,z,2\n"))
                .isInstanceOfSatisfying(
                        BadInputException.class,
                        e -> assertThat(e.faults())
                                .extracting(Fault::place)
                                .containsExactly(
                                        "t.csv, line 4, column demand_kw",
                                        "t.csv, line 4, column max_generation_kw",
                                        "t.csv, line 6, column demand_kw"));
        assertThatThrownBy(() -> read(HEADER + "a,x,1\n".repeat(5000)))
                .hasMessageContaining("more faults follow")
                .isInstanceOfSatisfying(
                        BadInputException.class, e -> assertThat(e.faults()).hasSize(201));
    }

    @Test
    void readsBackEveryBitThatWasWritten(@TempDir Path folder) throws IOException {
        Random random = new Random(1);
        List<String> expected = new ArrayList<>();
        Path file = folder.resolve("t.csv");
        try (TableWriter table = TableWriter.create(file, "prosumer", "demand_kw", "max_generation_kw")) {
            for (String id : List.of("007", "=1+1", "#4", "a,\"b\"", "1e5", "東京")) {
                for (int k = 0; k < 200; k++) {
                    double value = random.nextGaussian() * Math.pow(10, random.nextInt(40) - 20);
                    table.row(id, value, null);
                    expected.add(id + " " + value + " 0.0");
                }
            }
        }
        assertThat(read(InputFile.of(file), TableOptions.DETECT)).isEqualTo(expected);
        assertThat(DoubleStream.of(Double.parseDouble("2e23"), -0.0, 12, 0.1).mapToObj(TableWriter::number))
                .containsExactly("2.0E23", "0", "12", "0.1");
    }

    private static List<String> read(String text) {
        return read(text.getBytes(StandardCharsets.UTF_8), TableOptions.DETECT);
    }

    private static List<String> read(byte[] bytes, TableOptions options) {
        return read(InputFile.of("t.csv", bytes), options);
    }

    private static List<String> read(InputFile file, TableOptions options) {
        List<String> rows = new ArrayList<>();
        TableReader.read(
                file,
                List.of(ID, DEMAND, MOST),
                options,
                row -> rows.add(row.text(ID) + " " + row.number(DEMAND) + " " + row.number(MOST, 0)));
        return rows;
    }
}
