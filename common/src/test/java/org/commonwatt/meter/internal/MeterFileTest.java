package org.commonwatt.meter.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeterFileTest {
    private static final String ADA = "prosumer=ada";

    @Test
    void plainColumnsNeedNoOptionsAndBlanksAreNeverZero() {
        MeterFile file = read("""
                Prosumer,Start,Import (kWh),exportKwh,note
                ada,2030-06-01 10:00,0.1,0,
                bob,2030-06-01 10:00,1,2,
                bob,2030-06-01 11:00,1,2,
                bob,2030-06-01 11:00,1,2,
                ada,2030-06-01 10:15,-,,off
                ada,2030-06-01 10:45,0.2,,
                ada,2030-06-01 11:00,0.3,0.5,
                """);
        MeterSummary summary = file.summary();
        assertThat(List.of(summary.readings(), summary.missing(), summary.repeated()))
                .containsExactly(5, 2, 1);
        assertThat(summary.importKwh()).isEqualByComparingTo("2.6");
        assertThat(file.readings().get(1).kwh(Channel.EXPORT)).isNull();
        assertThat(summary.gaps())
                .containsExactly(new MeterSummary.Gap(
                        "ada", Instant.parse("2030-06-01T08:15:00Z"), Instant.parse("2030-06-01T09:00:00Z"), 6));
    }

    @ParameterizedTest
    @CsvSource({
        "27.10.2030, start, 01:30 02:00 02:30 02:00 02:30 03:00, 2030-10-26T23:30:00Z, 30",
        "27.10.2030, end, 02:00 02:30 02:00 02:30 03:00 03:30, 2030-10-26T23:30:00Z, 30",
        "27.10.2030, end, 02:00 02:30 03:00 02:30 03:00 03:30, 2030-10-26T23:30:00Z, 30",
        "27.10.2030, end, 01:00 02:00 02:00 03:00, 2030-10-26T22:00:00Z, 60",
        "27.10.2030, end, 01:00 02:00 03:00 03:00 04:00, 2030-10-26T22:00:00Z, 60",
        "27.10.2030, end, 03:00 03:30, 2030-10-27T01:30:00Z, 30",
        "31.03.2030, start, 01:00 01:30 03:00, 2030-03-31T00:00:00Z, 30",
        "31.03.2030, end, 01:30 03:00 03:30, 2030-03-31T00:00:00Z, 30",
        "31.03.2030, end, 01:30 02:00 03:30, 2030-03-31T00:00:00Z, 30"
    })
    void changesOfTheClockComeOutRightInEitherOrder(
            String day, String stamp, String clocks, Instant first, long minutes) {
        List<String> rows = new ArrayList<>();
        Stream.of(clocks.split(" ")).forEach(clock -> rows.add(day + " " + clock + ";" + rows.size() + ",5;G;"));
        for (int pass = 0; pass < 2; pass++) {
            List<MeterReading> readings = read(
                            "Messzeitpunkt;Verbrauch (kWh);Qualität;\n" + String.join("\n", rows),
                            ADA,
                            "stamp=" + stamp)
                    .readings();
            assertThat(readings).hasSameSizeAs(rows);
            for (int k = 0; k < rows.size(); k++) {
                assertThat(readings.get(k).start()).isEqualTo(first.getEpochSecond() + 60 * minutes * k);
                assertThat(readings.get(k).kwh(Channel.IMPORT)).isEqualByComparingTo(k + ".5");
            }
            Collections.reverse(rows);
        }
    }

    @Test
    void anEndFollowsItsStartThroughTheRepeatedHour() {
        String text = """
                Datum von;Datum bis;Verbrauch in kWh;Ersatzwert
                27.10.2030 02:00;27.10.2030 02:30;0,1;
                27.10.2030 02:30;27.10.2030 02:00;0,2;
                27.10.2030 02:00;27.10.2030 02:30;0,3;
                27.10.2030 02:30;27.10.2030 03:00;0,4;
                """;
        MeterSummary summary = read(text, ADA).summary();
        assertThat(summary.from()).isEqualTo("2030-10-27T00:00:00Z");
        assertThat(summary.to()).isEqualTo("2030-10-27T02:00:00Z");
        assertThat(summary.gaps()).isEmpty();
        assertThat(summary.exportKwh()).isNull();
        assertThat(read(text, ADA, "oneDirection=true").summary().exportKwh()).isZero();
    }

    @Test
    void columnsAreChosenByNameOrNumberAndPowerBecomesEnergy() {
        String rows = "13/06/2030;23:30;23:44;2000\n13/06/2030;23:45;00:00;-400\n";
        for (String head : List.of("Meter;4711\nJour;De;A;Puissance\n", "")) {
            MeterSummary summary = read(
                            head + rows,
                            ADA,
                            "dateColumn=" + (head.isEmpty() ? "1" : "jour"),
                            "startColumn=2",
                            "endColumn=3",
                            "netColumn=4",
                            "netPositive=export",
                            "unit=W")
                    .summary();
            assertThat(summary.exportKwh()).isEqualByComparingTo("0.5");
            assertThat(summary.importKwh()).isEqualByComparingTo("0.1");
            assertThat(summary.to()).isEqualTo("2030-06-13T22:00:00Z");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time;import_kwh            | 2030-06-01 10:00;1     | --stamp start or --stamp end
            start;import               | 2030-06-01 10:00;1     | --unit
            start;import (MWh)         | 2030-06-01 10:00;1     | is not in kWh
            start;net_kwh              | 2030-06-01 10:00;1     | --net-positive
            start;import_kwh           | 2030-06-01 10:00;1     | --minutes
            start;import_kwh           | 2030-06-01 10:00;-1    | --net-column
            start;import_kwh           | 2030-06-01 10:00;1,234 | --decimal
            start;import_kwh           | 03/04/2030 10:00;1     | --date-order
            start;import_kwh           | 2030-03-31 02:15;1     | does not exist
            start;Wert                 | 2030-06-01 10:00;1     | --import-column
            start;import_kwh;exprot_kwh | 2030-06-01 10:00;1;1  | --export-column 3
            """)
    void whatIsInDoubtNamesItsOption(String header, String row, String message) {
        assertThatThrownBy(() -> read(header + "\n" + row, ADA))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aChangeOfResolutionIsReadButTwoValuesForOneTimeAreAFault() {
        String mixed = Stream.of("01:00", "02:00", "03:00", "04:00", "04:15", "04:30", "04:45", "05:00")
                .map(clock -> "2030-06-01 " + clock + ",1\n")
                .collect(Collectors.joining("", "start,import_kw\n", ""));
        assertThat(read(mixed, ADA).summary().importKwh()).isEqualByComparingTo("4.25");
        assertThatThrownBy(() -> read(mixed + "2030-06-01 01:00,2", ADA, "minutes=15"))
                .hasMessageContaining("line 10: overlaps the reading on line 2");
    }

    @ParameterizedTest
    @CsvSource({"Verbrauch In K Wh, 8", "importkWh, 8", "IMPORT_KW_H, 8", "Import [kW], 2", "import_wh, 0.008"})
    void aHeadingGivesTheUnitHoweverItIsSpaced(String heading, String kwh) {
        String text = "date;start;" + heading + "\n2030-06-01;2030-06-01 10:00;8";
        assertThat(read(text, ADA, "minutes=15").summary().importKwh()).isEqualByComparingTo(kwh);
    }

    @ParameterizedTest
    @CsvSource({
        "import_kwh, 4711.2 4711.3",
        "export_kwh, 4711.2 4711.2 4711.2",
        "import_wh, 12000 12100 - 12350",
        "net_import_kwh, -12.0 -12.1 -12.3",
        "import_kwh, 0 0.1 0.1 0.4 0.5 0.5 0.9 1.2",
        "import_kwh, 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 0 1"
    })
    void runningTotalsAreRefusedUnlessTheyAreSaidToBePerPeriod(String heading, String values) {
        List<String> rows = quarterHours(values);
        for (int pass = 0; pass < 2; pass++) {
            String text = "start," + heading + "\n" + String.join("\n", rows);
            assertThatThrownBy(() -> read(text, ADA))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll("meter.csv, line", "'ada'", "running total", "--per-period");
            assertThat(read(text, ADA, "perPeriod=true").readings()).isNotEmpty();
            Collections.reverse(rows);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "import_kwh, 0.1 0.2 0.4",
        "import_kwh, 2 2 2 2 2 2 2 2 2",
        "import_kwh, 400 410 405",
        "export_kwh, 0 0 0.1 0.3 0.6 0.9 0.7 0.2 0",
        "import_kw, 500 501 502 503 504 505 506 507"
    })
    void ordinaryValuesAndPowerAreNotTakenForRunningTotals(String heading, String values) {
        List<String> rows = quarterHours(values);
        String text = "start," + heading + "\n" + String.join("\n", rows);
        assertThat(read(text, ADA).readings()).hasSameSizeAs(rows);
    }

    @Test
    void sharedEnergyHasTwoMoreColumnsWhoseBlanksAreUnknown() {
        MeterFile file = read("""
                start,import_kwh,export_kwh,shared_import_kwh,Anteil (Wh)
                2030-06-01 10:00,1,0.5,0.25,500
                2030-06-01 10:15,1,0,,0
                """, ADA, "sharedExportColumn=Anteil (Wh)");
        assertThat(file.summary().sharedImportKwh()).isEqualByComparingTo("0.25");
        assertThat(file.summary().sharedExportKwh()).isEqualByComparingTo("0.5");
        assertThat(file.summary().missing()).isEqualTo(1);
        assertThat(file.readings().get(1).has(Channel.SHARED_IMPORT)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "'import_kwh,shared_import_kwh', '2,1', 2000000 0 1000000 0",
        "import_kwh, 2, 2000000 0 -1 -1",
        "shared_import_kwh, 1, -1 -1 1000000 0",
        "'import_kwh,export_kwh,shared_import_kwh', '2,3,1', 2000000 3000000 1000000 -1"
    })
    void oneDirectionMakesZeroOnlyWhatTheMeterLacks(String header, String row, String microKwh) {
        MeterReading reading = read(
                        "start," + header + "\n2030-06-01 10:00," + row, ADA, "minutes=15", "oneDirection=true")
                .readings()
                .get(0);
        assertThat(Channel.ALL.stream().map(channel -> "" + reading.microKwh(channel)))
                .containsExactly(microKwh.split(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            import_kwh;shared_import_kwh    | 1;1.5 | line 2: the shared import of 1.5 kWh is more than the metered import of 1 kWh
            net_import_kwh;shared_export_kw | 1;2   | line 2: the shared export of 0.5 kWh is more than the metered export of 0 kWh
            import_kwh;shared_imprt_kwh     | 1;1   | --shared-import-column 3
            import_kwh;shared_import_kwh    | 1;-1  | line 2, column shared_import_kwh: -1.0 is negative
            import_kwh;export_kwh           | 1;1e30 | line 2: energy must be from 0 to
            """)
    void impossibleEnergyIsRefusedWithItsPlace(String header, String row, String message) {
        assertThatThrownBy(() -> read("start;" + header + "\n2030-06-01 10:00;" + row, ADA, "minutes=15"))
                .hasMessageContaining(message);
    }

    @Test
    void onlyAFileForTheWamHasALimitOfRows() {
        String text = "prosumer,start,import_kwh\n" + "a,2030-06-01T10:00Z,0.5\n".repeat(500_001);
        InputFile file = InputFile.of("meter.csv", text.getBytes(StandardCharsets.UTF_8));
        MeterOptions options = Json.read("{\"minutes\": 15}", MeterOptions.class);
        assertThatThrownBy(() -> MeterFile.read(file, options, null)).hasMessageContaining("more than 500000 rows");
        assertThat(MeterFile.series(file, options, null)).containsOnlyKeys("a");
    }

    private static List<String> quarterHours(String values) {
        List<String> rows = new ArrayList<>();
        Instant first = Instant.parse("2030-06-01T00:00:00Z");
        Stream.of(values.split(" ")).forEach(value -> rows.add(first.plusSeconds(900L * rows.size()) + "," + value));
        return rows;
    }

    private static MeterFile read(String text, String... options) {
        Map<String, Object> given = new HashMap<>();
        for (String option : options) {
            String[] parts = option.split("=", 2);
            given.put(parts[0], parts[1].matches("true|\\d\\d") ? Json.mapper().readTree(parts[1]) : parts[1]);
        }
        return MeterFile.read(
                InputFile.of("meter.csv", text.getBytes(StandardCharsets.UTF_8)),
                Json.read(Json.writeBytes(given), MeterOptions.class),
                ZoneId.of("Europe/Vienna"));
    }
}
