package org.commonwatt.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    private static final Column TIME = Column.time("time");
    private static final Column WHO = Column.text("who");
    private static final TableOptions VIENNA = TableOptions.DETECT.inZone(ZoneId.of("Europe/Vienna"));

    private static List<Instant> read(TableOptions options, String... rows) {
        List<Instant> times = new ArrayList<>();
        byte[] text = ("time;who\n" + String.join("\n", rows)).getBytes(StandardCharsets.UTF_8);
        TableReader.read(
                InputFile.of("f.csv", text),
                List.of(TIME, WHO),
                options,
                row -> times.add(row.time(TIME, row.text(WHO))));
        return times;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-10-27T13:15:00Z",
                "2024-10-27 18:45+05:30",
                "2024-10-27T09:15:00.000-0400",
                "2024-10-27 13:15 UTC",
                "2024-10-27T14:15",
                "27.10.2024 14:15",
                "27.10.24, 14:15:00",
                "10/27/2024 2:15 PM",
                "10/27/2024 2:15\u202Fp.m.",
                "27/10/2024 14:15",
                "27-Oct-24 14:15",
                "27 October 2024 14:15",
                "Sun, Oct 27, 2024 2:15 PM",
                "2024/10/27 14:15",
                "20241027T141500",
                "45592.59375",
                "1730034900",
                "1730034900000"
            })
    void spellingsOfOneInstant(String cell) {
        assertThat(read(VIENNA, cell + ";a", "Total;a")).containsExactly(Instant.parse("2024-10-27T13:15:00Z"));
    }

    @Test
    void spellingsOfMidnight() {
        assertThat(read(VIENNA, "26-Oct-24 24:00;a", "27-Oct-24;a", "10/27/2024 12:00 AM;a"))
                .containsOnly(Instant.parse("2024-10-26T22:00:00Z"));
    }

    @ParameterizedTest
    @CsvSource({
        "31.03.2024 02:30,does not exist",
        "30.02.2024,calendar",
        "03/04/2026,--date-order",
        "2024-01-01 24:01,no clock",
        "2024-01-01 13:00 PM,no clock",
        "2024-01-01T10:00+25:00,offset",
        "soon,not a date"
    })
    void faultsNameTheCellAndTheCause(String cell, String cause) {
        assertThatThrownBy(() -> read(VIENNA, cell + ";a")).hasMessageContainingAll("line 2, column time", cause);
    }

    @Test
    void theWholeFileOrTheOptionSettlesTheOrder() {
        Instant march = Instant.parse("2026-03-03T23:00:00Z");
        assertThat(read(VIENNA, "03/04/2026;a", "03/13/2026;a")).startsWith(march);
        assertThat(read(new TableOptions(null, null, TableOptions.DateOrder.MDY, VIENNA.zone()), "03/04/2026;a"))
                .containsExactly(march);
        assertThatThrownBy(() -> read(VIENNA, "13/04/2026;a", "03/13/2026;a"))
                .hasMessageContainingAll("line 3", "day first", "line 2");
        assertThatThrownBy(() -> read(TableOptions.DETECT, "2026-01-01 10:00;a"))
                .hasMessageContaining("time zone");
    }

    @ParameterizedTest
    @CsvSource({"0,false", "0,true", "4,false", "4,true"})
    void aRepeatedHourIsSettledWithinEachSeries(int marginSteps, boolean newestFirst) {
        List<Instant> times = new ArrayList<>();
        List<String> rows = new ArrayList<>();
        for (int k = -marginSteps; k < 8 + marginSteps; k++) {
            Instant time = Instant.parse("2024-10-27T00:00:00Z").plusSeconds(900L * k);
            for (String who : List.of("a", "b")) {
                times.add(newestFirst ? 0 : times.size(), time);
                rows.add(newestFirst ? 0 : rows.size(), LocalDateTime.ofInstant(time, VIENNA.zone()) + ";" + who);
            }
        }
        assertThat(read(VIENNA, rows.toArray(String[]::new))).isEqualTo(times);
    }

    @Test
    void anHourDoesNotComeThreeTimes() {
        String row = "27.10.2024 02:00;a";
        assertThatThrownBy(() -> read(VIENNA, row, row, row)).hasMessageContainingAll("line 4", "too often");
    }
}
