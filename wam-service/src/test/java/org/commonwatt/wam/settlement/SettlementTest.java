package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.TwoHomes;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The books of {@link TwoHomes}. Each test has a day of its own, whose noon is cleared first. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SettlementTest {
    private static final String BOB = "=bob()";

    private TestWam market;
    private TestClient wam;
    private Instant noon = Instant.parse("2026-06-01T12:00:00Z");
    private JsonNode clearing;

    @BeforeAll
    void start(@TempDir Path data) {
        market = new TestWam(data);
        wam = market.operator();
        TwoHomes.start(market, BOB);
    }

    @BeforeEach
    void clearTheNextNoon() {
        noon = noon.plus(Duration.ofDays(1));
        wam.send("PUT", "/market/settlement", Map.of("margin", "keep", "rent", "keep"));
        clearing = clear(0);
    }

    @AfterAll
    void stop() {
        market.close();
    }

    @Test
    void awardsAreBookedAndMissingReadingsAreFlagged() {
        assertBalances("-0.16", "0.04", "0.12", "0");
        JsonNode bob = bob("");
        assertThat(bob.get("complete").asBoolean()).isFalse();
        assertThat(bob.get("totals").has("meteredKwh") || bob.get("totals").has("saving"))
                .isFalse();
        assertThat(figures(bob, "missingReadings", "awardedKwh", "sharing", "utility", "estimatedSaving"))
                .containsExactly(1.0, -1.0, -0.28, 0.0, 0.02);
    }

    @Test
    void anIntervalIsMeteredOnlyOnceReadingsCoverItInBothDirections() {
        assertThat(save(reading(0, 15, "1.2", "0"), reading(15, 30, "1.3", null)))
                .isEqualTo(new Readings.Saved(2, 0, 0, 0));
        assertThat(figures(bob(""), "missingReadings", "utility")).containsExactly(1.0, 0.0);

        assertThat(save(reading(15, 30, null, "0"))).isEqualTo(new Readings.Saved(1, 0, 0, 1));
        assertThat(figures(bob(""), "missingReadings", "meteredKwh", "utility", "total", "saving"))
                .containsExactly(0.0, -2.5, -0.45, -0.73, 0.02);
        assertThat(bob("").get("complete").asBoolean()).isTrue();
        assertThat(save(reading(0, 15, "1.200", "0"), reading(15, 30, "1.3", "0")))
                .isEqualTo(new Readings.Saved(0, 0, 2, 0));
        assertThat(wam.items("/communities/west/readings?limit=1&" + day()))
                .extracting(one -> one.get("importKwh").asDouble())
                .containsExactly(1.2, 1.3);
    }

    @Test
    void aCorrectionIsANewEntryEvenWhereItTurnsBuyingIntoSelling() {
        save(reading(0, 15, "1.2", "0"), reading(15, 30, "1.3", "0"));
        assertThat(save(reading(0, 60, "1", "0"))).isEqualTo(new Readings.Saved(0, 1, 0, 1));
        assertThat(figures(bob(""), "apportionedReadings", "meteredKwh", "utility", "saving"))
                .containsExactly(1.0, -0.5, 0.05, -0.08);
        List<JsonNode> entries = wam.items("/clearings/" + clearing.get("id") + "/ledger");
        assertThat(entries)
                .extracting(entry -> entry.get("kind").asString())
                .containsExactly("market", "meter", "correction");
        assertThat(entries.get(2).findValues("amount"))
                .extracting(JsonNode::asDouble)
                .containsExactly(0.5, -0.5);
        assertBalances("-0.11", "0.04", "0.12", "-0.05");
    }

    @Test
    void marginAndRentGoBackFromTheNextClearingWhoseReadingsCameFirst() {
        meterTheHourAndClearItsSecondHalfWithPayback();
        LocalDate date = LocalDate.ofInstant(noon, ZoneOffset.UTC);
        JsonNode lines = bob("&per=interval").get("lines");
        assertThat(lines.findValuesAsString("label"))
                .containsExactly(date + "T14:00:00+02:00", date + "T14:30:00+02:00");
        assertThat(lines.findValues("payback")).extracting(JsonNode::asDouble).containsExactly(0.0, 0.08);
        assertThat(lines.findValues("utility")).extracting(JsonNode::asDouble).containsExactly(0.05, 0.05);
        assertThat(statement("from=" + noon.plusSeconds(1800))
                        .at("/totals/intervals")
                        .asInt())
                .isEqualTo(1);
        assertBalances("-0.06", "0.04", "0.12", "-0.10");
    }

    @Test
    void aCommunitysCsvAddsUpAndRunsNoFormula() {
        meterTheHourAndClearItsSecondHalfWithPayback();
        String shared =
                ",awarded,false,2.000000,0.000000,-0.560000,0.000000,0.280000,,0.000000,0.000000,0.000000,-0.480000,-0.300000";
        assertThat(wam.text("/communities/west/statement?format=csv&" + day())
                        .lines()
                        .skip(1))
                .containsExactly(
                        "member,'=bob(),EUR,2,0,2,-2.000000,-1.000000,-0.560000,0.080000,0.100000,,-0.380000,-0.080000,"
                                + shared + ",,,,",
                        "total,west,EUR,2,0,2,-2.000000,-1.000000,-0.560000,0.080000,0.100000,,-0.380000,-0.080000,"
                                + shared + ",1,,0,0",
                        "operator,west,EUR,,,,,,0.560000,-0.020000,,-0.520000,0.020000,,,,,,,,,,,,,0.000000,,,,,,");
    }

    @Test
    void badReadingsAreAllNamedAndNoneIsStored() {
        save(reading(0, 60, "1", "0"));
        Reading stranger = new Reading("ann", noon, noon.plusSeconds(900), BigDecimal.ONE, null);
        assertThatThrownBy(() -> save(
                        reading(60, 75, "1", "0"),
                        reading(70, 85, "1", null),
                        reading(90, 105, "-1", "0"),
                        reading(120, 200, "1", "0"),
                        stranger))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.faults())
                                .extracting(Fault::place)
                                .containsExactlyInAnyOrder("readings[1]", "readings[2]", "readings[3]", "readings[4]"));
        assertThat(wam.items("/communities/west/readings?" + day())).hasSize(1);
    }

    @Test
    void aHouseholdReadsOnlyItsOwn() {
        save(reading(0, 60, "1", "0"));
        wam.send("POST", "/communities/west/members", Map.of("members", List.of(Map.of("id", "cat"))));
        TestClient cat = market.as(market.issue(Role.PROSUMER, List.of("west"), List.of("cat")));
        assertThat(cat.get("/communities/west/members/cat/statement").get("lines"))
                .isEmpty();
        assertThat(cat.items("/communities/west/readings")).isEmpty();
        for (String path : List.of(
                "/west/members/" + TestClient.encode(BOB) + "/statement",
                "/west/readings?prosumer=" + TestClient.encode(BOB),
                "/east/readings")) {
            assertThatThrownBy(() -> cat.get("/communities" + path))
                    .isInstanceOfSatisfying(
                            RefusedException.class,
                            refused -> assertThat(refused.status()).isEqualTo(403));
        }
        wam.send("DELETE", "/communities/west/members/cat", null);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "update posting set amount = 0 | append-only",
                "delete from ledger_entry | append-only",
                "update booking_part set sold = null | append-only",
                "delete from booking | append-only",
                "insert into booking_part (booking_id, interval_id, roster_id, sold, accounts, items, for_charges, recipients, energies_kwh, amounts)"
                        + " values (1, 1, 1, '{2}', '{utility}', '{utility}', '{NULL}', '{NULL}', '{0}', '{-0.000001}') | sum to zero",
                "insert into posting values (1, 1, 'utility', 'utility', null, null, 0, 0.000001) | sum to zero"
            })
    void theDatabaseGuardsTheLedger(String sql, String message) throws SQLException {
        try (Connection connection = market.database().connect()) {
            assertThatThrownBy(() -> connection.createStatement().execute(sql)).hasMessageContaining(message);
        }
    }

    private void meterTheHourAndClearItsSecondHalfWithPayback() {
        save(reading(0, 60, "1", "0"));
        wam.send("PUT", "/market/settlement", Map.of("margin", "members", "rent", "members"));
        clear(30);
    }

    private JsonNode clear(int minutes) {
        JsonNode cleared = market.clear(noon.plusSeconds(60L * minutes));
        market.awaitSettled();
        return cleared;
    }

    /** Earlier tests have earlier days. */
    private String day() {
        return "from=" + noon;
    }

    private void assertBalances(String members, String communities, String rent, String utility) {
        JsonNode ledger = wam.get("/ledger?" + day());
        assertThat(ledger.findValues("balance"))
                .extracting(JsonNode::asDouble)
                .containsExactly(Stream.of(members, communities, rent, utility, "0")
                        .map(Double::valueOf)
                        .toArray(Double[]::new));
        assertThat(ledger.get("total").asDouble()).isZero();
    }

    private JsonNode bob(String moreQuery) {
        return statement(day() + moreQuery);
    }

    private JsonNode statement(String query) {
        return wam.get("/communities/west/members/" + TestClient.encode(BOB) + "/statement?" + query);
    }

    private static List<Double> figures(JsonNode statement, String... names) {
        return Stream.of(names)
                .map(name -> statement.get("totals").get(name).asDouble())
                .toList();
    }

    private Reading reading(int fromMinute, int toMinute, String importKwh, String exportKwh) {
        return new Reading(
                BOB,
                noon.plusSeconds(60L * fromMinute),
                noon.plusSeconds(60L * toMinute),
                importKwh == null ? null : new BigDecimal(importKwh),
                exportKwh == null ? null : new BigDecimal(exportKwh));
    }

    private Readings.Saved save(Reading... readings) {
        return Json.mapper()
                .treeToValue(
                        wam.send("POST", "/communities/west/readings", Map.of("readings", List.of(readings))),
                        Readings.Saved.class);
    }
}
