package org.commonwatt.wam.meterfile;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import org.commonwatt.table.InputFile;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;

class MeterFileTest {
    @Test
    void optionsReachTheReaderAndItsSummaryComesBack() {
        String text = "time,import_wh,shared_import_wh\n2030-06-01 10:15,120,20\n2030-06-01 10:45,30,0\n";
        MeterSummary summary = MeterFile.read(
                        InputFile.of("meter.csv", text.getBytes(StandardCharsets.UTF_8)),
                        Json.read("{\"prosumer\": \"ada\", \"stamp\": \"end\", \"minutes\": 15}", MeterOptions.class),
                        ZoneOffset.UTC)
                .summary();
        assertThat(summary.importKwh()).hasToString("0.150000");
        assertThat(summary.exportKwh()).isNull();
        assertThat(summary.gaps())
                .containsExactly(new MeterSummary.Gap(
                        "ada", Instant.parse("2030-06-01T10:15:00Z"), Instant.parse("2030-06-01T10:30:00Z"), 3));
    }

    @Test
    void itSaysWhatItUnderstoodAndWhatLooksWrong() {
        String text = "time,kWh,note\n2030-06-01 10:00,1000,a\n2030-06-01 10:15,1020,b\n";
        MeterFile file = MeterFile.read(
                InputFile.of("meter.csv", text.getBytes(StandardCharsets.UTF_8)),
                Json.read(
                        "{\"prosumer\": \"ada\", \"direction\": \"export\", \"runningTotals\": true}",
                        MeterOptions.class),
                ZoneOffset.UTC);
        assertThat(file.summary().exportKwh()).isEqualByComparingTo("20");
        assertThat(file.understood())
                .contains("Unit:        kWh", "Used:        2 'kWh': export", "Passed over: 3 'note': not known");
        assertThat(file.warnings()).singleElement().asString().contains("80 kW");
    }
}
