package org.commonwatt.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.junit.jupiter.api.Test;

class WorkbookTest {
    private static final Column ID = Column.text("id");
    private static final Column LIMIT = Column.number("limit_kw");
    private static final Column TIME = Column.time("time");
    private static final String TABLE = "id|limit_kw\n";

    @Test
    void numbersFormulasAndShortRowsReadAsInCsv() {
        assertThat(read(book("S\nA title\n\n" + TABLE + "8.0|1.234\na,b|><f>1/10</f><v>0.10000000000000001</v>\nc\n"
                        + "d|s='4'><v>45000.5</v>\ne|t='str'><f>\"\"</f><v></v>")))
                .containsExactly("4 8 1.234", "5 a,b 0.1", "6 c null", "7 d 45000.5", "8 e null");
    }

    @Test
    void aNumberCellIsNeverReadUnderTheDecimalMarkOfText() {
        assertThat(read(book("S\n" + TABLE + "a|1.234\nb|0,5"))).containsExactly("2 a 1.234", "3 b 0.5");
        assertThat(read(book("S\n" + TABLE + "a|1.234"), new TableOptions(TableOptions.Decimal.COMMA, null)))
                .containsExactly("2 a 1.234");
        refused(book("S\n" + TABLE + "a|0.5\nb|1,234"), "could be 1234 or 1.234");
    }

    @Test
    void datesFollowTheWorkbooksFirstYear() {
        String sheet = "S\ntime\ns='1'><v>46174.010416666</v>\ns='2'><v>46175</v>";
        assertThat(times(Packed.workbook(false, sheet)))
                .containsExactly("2026-06-01T00:15:00Z", "2026-06-02T00:00:00Z");
        assertThat(times(Packed.workbook(true, sheet))).containsExactly("2030-06-02T00:15:00Z", "2030-06-03T00:00:00Z");
        assertThatThrownBy(() -> times(Packed.workbook(true, "S\ntime\n46174"))).hasMessageContaining("from 1904");
    }

    @Test
    void aForeignTableIsFoundBehindASheetOfNotes() {
        InputFile file = InputFile.of(
                "f",
                book(
                        "Notes\nMade on|s='2'><v>46180</v>",
                        "Data\nDay|Time|kWh\ns='2'><v>46174</v>|s='3'><v>0.75</v>|2"));
        assertThat(file.timeTable(TableOptions.DETECT).firstLines()).contains("2026-06-01,18:00,2");
        assertThat(ForeignTable.open(file, TableOptions.DETECT, name -> false).headings())
                .containsExactly("Day", "Time", "kWh");
    }

    @Test
    void errorsAndFormulasWithoutResultsAreFaultsOnlyWhereTheyAreRead() {
        refused(book("S\n" + TABLE + "t='e'><v>#REF!</v>|1"), "f, line 2, column id: holds the spreadsheet's error");
        refused(book("S\n" + TABLE + "a|><f>2*2</f><v/>"), "line 2, column limit_kw: is a formula with no saved");
        assertThat(read(book("S\nid|limit_kw|note\na|1|t='e'><v>#N/A</v>"))).containsExactly("2 a 1.0");
    }

    @Test
    void oneOfSeveralTablesIsNeverChosen() {
        String table = "\n" + TABLE + "a|1";
        assertThat(read(book("Notes\nsome words", "Empty", ".Old\n" + TABLE + "a|7", "New" + table)))
                .containsExactly("2 a 1.0");
        refused(book("May" + table, "June" + table), "2 tables that could be meant: sheet 'May', sheet 'June'");
        refused(book("A\nx", "B\ny"), "in none of sheet 'A', sheet 'B'");
        refused(
                new Packed()
                        .with("a.csv", "id,limit_kw")
                        .with("b.xlsx", book("S" + table))
                        .zip(),
                "'a.csv', 'b.xlsx'");
    }

    @Test
    void aZippedTableIsRead() {
        Packed archive = new Packed().with("__MACOSX/._a.csv", "id,limit_kw").with("readme.txt", "Hello");
        assertThat(read(archive.with("x/a.csv", "id;limit_kw\na;1,5").zip())).containsExactly("2 a 1.5");
    }

    @Test
    void otherWorkbooksAndDamagedOnesAreNamed() {
        refused(HexFormat.of().parseHex("d0cf11e0a1b11ae1"), "old workbook (.xls)");
        refused(new Packed().with("mimetype", "").with("content.xml", "").zip(), "(.ods)");
        refused(Arrays.copyOf(book("S\n" + TABLE), 300), "damaged or cut off");
        refused(new Packed().with("[Content_Types].xml", "<Types/>").zip(), "cannot be read as a workbook");
        Packed noTarget = new Packed()
                .with("[Content_Types].xml", "<Types/>")
                .with("xl/_rels/workbook.xml.rels", "<Relationships><Relationship Id='s0'/></Relationships>");
        refused(noTarget.zip(), "cannot be read as a workbook; save it again");
    }

    @Test
    void whatUnpacksToTooMuchIsRefusedWhateverSizeItStates() {
        refused(stating(Archive.MAX_UNPACKED_BYTES + 1), "more than the limit of 128 MiB");
        refused(stating(10), "more than the size that it states");
        refused(book("S\n" + TABLE + "a|></c></row><row r='2000000000'><c><v>1</v>"), "limit");
    }

    private static byte[] stating(int size) {
        byte[] zip = new Packed().with("a.csv", new byte[100_000]).zip();
        int directory = new String(zip, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
        ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putInt(directory + 24, size);
        return zip;
    }

    private static byte[] book(String... sheets) {
        return Packed.workbook(false, sheets);
    }

    private static void refused(byte[] content, String words) {
        assertThatThrownBy(() -> read(content))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    private static List<String> read(byte[] content) {
        return read(content, TableOptions.DETECT);
    }

    private static List<String> read(byte[] content, TableOptions options) {
        List<String> rows = new ArrayList<>();
        TableReader.read(
                InputFile.of("f", content),
                List.of(ID, LIMIT),
                options,
                row -> rows.add(row.line() + " " + row.text(ID) + " " + row.optionalNumber(LIMIT)));
        return rows;
    }

    private static List<String> times(byte[] content) {
        List<String> times = new ArrayList<>();
        TableReader.read(
                InputFile.of("f", content),
                List.of(TIME),
                TableOptions.DETECT.inZone(ZoneOffset.UTC),
                row -> times.add(String.valueOf(row.loneTime(TIME))));
        return times;
    }
}
