package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.commonwatt.audit.Sha256;
import org.commonwatt.market.Fault;
import org.commonwatt.meter.internal.MeterFile;
import org.commonwatt.meter.internal.MeterOptions;
import org.commonwatt.table.InputFile;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.TwoHomes;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Uploads over HTTP. Each test has a midnight of its own, which its readings cross. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReadingUploadTest {
    private static final String PATH = "/communities/west/readings";

    private TestWam market;
    private TestClient wam;
    private Instant midnight = Instant.parse("2026-06-01T00:00:00Z");

    private record Listed(List<Reading> items) {}

    @BeforeAll
    void start(@TempDir Path data) {
        market = new TestWam(data);
        wam = market.operator();
        TwoHomes.start(market, "bob");
    }

    @BeforeEach
    void nextDay() {
        midnight = midnight.plus(Duration.ofDays(1));
    }

    @AfterAll
    void stop() {
        market.close();
    }

    @Test
    void sharedEnergyIsStoredListedAndCorrectedApartFromTheMeters() throws Exception {
        String file = "prosumer,start,end,import_kwh,export_kwh,shared_import_kwh,shared_export_kwh\n" + "bob,"
                + at(-15) + "," + at(0) + ",1,0,0.4,0\nbob," + at(0) + "," + at(15) + ",2,0,,0\n";
        assertThat(importFile(file, "?dryRun=true").at("/saved/added").asInt()).isEqualTo(2);
        assertThat(listed()).isEmpty();
        assertThat(importFile(file, "").at("/file/sharedImportKwh").asDouble()).isEqualTo(0.4);
        assertThat(listed()).containsExactly(reading(-15, 0, "1 0 0.4 0"), reading(0, 15, "2 0 - 0"));

        assertThat(save(reading(-15, 0, "- - 0.5 -"), reading(0, 15, "- - 2 0")))
                .isEqualTo(new Readings.Saved(1, 1, 0, 0));
        assertThat(listed()).containsExactly(reading(-15, 0, "1 0 0.5 0"), reading(0, 15, "2 0 2 0"));
    }

    @Test
    void moreSharedThanMeteredIsRefusedWhicheverCameFirst() {
        assertRefused("shared export of 0.1 kWh is more than the metered export of 0 kWh", reading(0, 15, "1 0 1 0.1"));
        save(reading(-30, 30, "1 0 - -"), reading(30, 45, "- - 0.3 0"));
        assertRefused("shared import of 1.1 kWh is more than the metered import of 1 kWh", reading(0, 15, "- - 1.1 -"));
        assertRefused(
                "shared import of 0.3 kWh is more than the metered import of 0.2 kWh", reading(30, 45, "0.2 0 - -"));
        // More than a quarter of the hour's import may well have been shared in one quarter of it.
        save(reading(-30, -15, "- - 0.7 -"));
        assertRefused(
                "shared import of 1.4 kWh is more than the metered import of 1 kWh", reading(15, 30, "- - 0.7 -"));
        assertThat(listed()).hasSize(3);
    }

    @Test
    void aBodyThatIsRefusedEndsItsTurn() {
        TestClient.assertRefused(400, () -> wam.postRaw(PATH, "{\"readings\": [{"));
        TestClient.assertRefused(400, () -> wam.postRaw(PATH, ""));
        TestClient.assertRefused(413, () -> wam.postRaw(PATH, "{\"readings\": [" + "{},".repeat(500_000) + "{}]}"));
        assertThat(save(reading(0, 15, "1 0 - -")).added()).isEqualTo(1);
    }

    @Test
    void theAuditLogGetsTheHashOfTheReadingsAsJson() {
        String text = "prosumer,start,end,import_kwh,export_kwh,shared_import_kwh,shared_export_kwh\n" + "bob," + at(0)
                + "," + at(15) + ",1.5,0,1,0\nbob," + at(15) + "," + at(30) + ",2,,,";
        MeterFile file =
                MeterFile.read(InputFile.of("file", text.getBytes(StandardCharsets.UTF_8)), MeterOptions.NONE, null);
        List<Reading> same = List.of(reading(0, 15, "1.5 0 1 0"), reading(15, 30, "2 - - -"));
        assertThat(ReadingUpload.of(file, id -> Optional.empty()).sha256())
                .isEqualTo(ReadingUpload.of(same, String::valueOf, id -> Optional.empty())
                        .sha256())
                .isEqualTo(Sha256.hex(Json.write(same)));
    }

    /** It follows a sound reading, which must not be stored either. */
    private void assertRefused(String cause, Reading reading) {
        assertThatThrownBy(() -> save(reading(120, 135, "1 0 1 0"), reading))
                .isInstanceOfSatisfying(RefusedException.class, refused -> {
                    assertThat(refused.faults()).extracting(Fault::place).containsExactly("readings[1]");
                    assertThat(refused.faults().get(0).cause()).contains(cause);
                });
    }

    private Instant at(int minute) {
        return midnight.plusSeconds(60L * minute);
    }

    /** The energies are import, export, shared import and shared export. */
    private Reading reading(int fromMinute, int toMinute, String energies) {
        List<BigDecimal> kwh = Stream.of(energies.split(" "))
                .map(text -> text.equals("-") ? null : new BigDecimal(text).setScale(6))
                .toList();
        return new Reading("bob", at(fromMinute), at(toMinute), kwh.get(0), kwh.get(1), kwh.get(2), kwh.get(3));
    }

    private List<Reading> listed() {
        byte[] page = wam.text(PATH + "?from=" + at(-60)).getBytes(StandardCharsets.UTF_8);
        return Json.readLenient(page, Listed.class).items();
    }

    private Readings.Saved save(Reading... readings) {
        return Json.mapper()
                .treeToValue(wam.send("POST", PATH, Map.of("readings", List.of(readings))), Readings.Saved.class);
    }

    private JsonNode importFile(String text, String query) throws Exception {
        return Json.mapper()
                .readTree(market.send(wam.request(PATH + "/file" + query)
                                .header("Content-Type", "text/csv")
                                .POST(HttpRequest.BodyPublishers.ofString(text)))
                        .body());
    }
}
