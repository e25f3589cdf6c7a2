package org.commonwatt.cli.pilot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.settlement.Reading;
import org.commonwatt.wam.settlement.Readings;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/**
 * Worked by hand. Ann has sun to spare, and Bob needs 5 kW behind a 2 kW line; a = 0.01, and the tariff is 0.30 and 0.10.
 * So 2 kW flow, at sharing prices of 0.12 and 0.28 and base prices of 0.14 and 0.26, for half an hour.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SettlementTest {
    private static final String BOB = "=bob()";
    private static final Instant NOON = Instant.parse("2026-06-01T12:00:00Z");

    private TestMarket market;
    private WamApi wam;

    @BeforeAll
    void clearNoon(@TempDir Path data) {
        market = new TestMarket(data);
        wam = market.operator();
        Scenario pair = pair(BOB);
        Map<String, List<Prosumer>> members = pair.members();
        market.enrol(pair, Settings.fast(1e-7));
        market.startNode(members.keySet());
        market.startAgents(members);
        clear(0);
    }

    static Scenario pair(String bob) {
        double noCap = Double.POSITIVE_INFINITY;
        Map<String, List<Prosumer>> members = new TreeMap<>(Map.of(
                "east",
                List.of(new Prosumer("ann", 1, 0, 9, 0, 0, noCap)),
                "west",
                List.of(new Prosumer(bob, 5, 0, 0, 0, 0, noCap))));
        Market pair = new Market(
                new Tariff(0.3, 0.1),
                "0",
                List.of(new Line("0", "1", 2.0, null)),
                List.of(new Community("east", "0", 0.01), new Community("west", "1", 0.01)),
                List.of());
        return new Scenario("pair", "EUR", 30, ZoneId.of("Europe/Vienna"), pair, members, Set.of());
    }

    @AfterAll
    void stop() {
        market.close();
    }

    @Test
    @Order(1)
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
    @Order(2)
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
        assertThat(wam.items("/communities/west/readings?limit=1"))
                .extracting(one -> one.get("importKwh").asDouble())
                .containsExactly(1.2, 1.3);
    }

    @Test
    @Order(3)
    void aCorrectionIsANewEntryEvenWhereItTurnsBuyingIntoSelling() {
        assertThat(save(reading(0, 60, "1", "0"))).isEqualTo(new Readings.Saved(0, 1, 0, 1));
        assertThat(figures(bob(""), "apportionedReadings", "meteredKwh", "utility", "saving"))
                .containsExactly(1.0, -0.5, 0.05, -0.08);
        List<JsonNode> entries = wam.items("/clearings/1/ledger");
        assertThat(entries)
                .extracting(entry -> entry.get("kind").asString())
                .containsExactly("market", "meter", "correction");
        assertThat(entries.get(2).findValues("amount"))
                .extracting(JsonNode::asDouble)
                .containsExactly(0.5, -0.5);
        assertBalances("-0.11", "0.04", "0.12", "-0.05");
    }

    @Test
    @Order(4)
    void marginAndRentGoBackFromTheNextClearingWhoseReadingsCameFirst() {
        wam.send("PUT", "/market/settlement", Map.of("margin", "members", "rent", "members"));
        clear(30);
        JsonNode lines = bob("?per=interval").get("lines");
        assertThat(lines.findValuesAsString("label"))
                .containsExactly("2026-06-01T14:00:00+02:00", "2026-06-01T14:30:00+02:00");
        assertThat(lines.findValues("payback")).extracting(JsonNode::asDouble).containsExactly(0.0, 0.08);
        assertThat(lines.findValues("utility")).extracting(JsonNode::asDouble).containsExactly(0.05, 0.05);
        assertThat(bob("?from=" + NOON.plusSeconds(1800))
                        .at("/totals/intervals")
                        .asInt())
                .isEqualTo(1);
        assertBalances("-0.06", "0.04", "0.12", "-0.10");
    }

    @Test
    @Order(5)
    void aCommunitysCsvAddsUpAndRunsNoFormula() {
        ByteArrayOutputStream csv = new ByteArrayOutputStream();
        wam.download("/communities/west/statement?format=csv", csv);
        assertThat(csv.toString(StandardCharsets.UTF_8).lines().skip(1))
                .containsExactly(
                        "member,'=bob(),EUR,2,0,2,-2.000000,-1.000000,-0.560000,0.080000,0.100000,,-0.380000,-0.080000,",
                        "total,west,EUR,2,0,2,-2.000000,-1.000000,-0.560000,0.080000,0.100000,,-0.380000,-0.080000,",
                        "operator,west,EUR,,,,,,0.560000,-0.020000,,-0.520000,0.020000,,");
    }

    @Test
    @Order(6)
    void badReadingsAreAllNamedAndNoneIsStored() {
        Reading stranger = new Reading("ann", NOON, NOON.plusSeconds(900), BigDecimal.ONE, null);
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
        assertThat(wam.items("/communities/west/readings")).hasSize(1);
    }

    @Test
    @Order(7)
    void aHouseholdReadsOnlyItsOwn() {
        wam.send("POST", "/communities/west/members", Map.of("members", List.of(Map.of("id", "cat"))));
        WamApi cat = market.as(market.issue(Role.PROSUMER, List.of("west"), List.of("cat")));
        assertThat(cat.get("/communities/west/members/cat/statement").get("lines"))
                .isEmpty();
        assertThat(cat.items("/communities/west/readings")).isEmpty();
        for (String path : List.of(
                "/west/members/" + WamApi.encode(BOB) + "/statement",
                "/west/readings?prosumer=" + WamApi.encode(BOB),
                "/east/readings")) {
            assertThatThrownBy(() -> cat.get("/communities" + path))
                    .isInstanceOfSatisfying(
                            RefusedException.class,
                            refused -> assertThat(refused.status()).isEqualTo(403));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "update posting set amount = 0 | append-only",
                "delete from ledger_entry | append-only",
                "insert into posting values (1, 1, 'utility', 'utility', null, null, 0, 0.000001) | sum to zero"
            })
    void theDatabaseGuardsTheLedger(String sql, String message) throws SQLException {
        try (Connection connection = market.database().connect()) {
            assertThatThrownBy(() -> connection.createStatement().execute(sql)).hasMessageContaining(message);
        }
    }

    private void clear(int minutes) {
        market.awaitOutcome(wam.send("POST", "/clearings", Map.of("intervalStart", NOON.plusSeconds(60L * minutes)))
                .get("id")
                .asLong());
        await().until(() -> wam.get("/ledger").get("unsettledClearings").asInt() == 0);
    }

    private void assertBalances(String members, String communities, String rent, String utility) {
        JsonNode ledger = wam.get("/ledger");
        assertThat(ledger.findValues("balance"))
                .extracting(JsonNode::asDouble)
                .containsExactly(Stream.of(members, communities, rent, utility, "0")
                        .map(Double::valueOf)
                        .toArray(Double[]::new));
        assertThat(ledger.get("total").asDouble()).isZero();
    }

    private JsonNode bob(String query) {
        return wam.get("/communities/west/members/" + WamApi.encode(BOB) + "/statement" + query);
    }

    private static List<Double> figures(JsonNode statement, String... names) {
        return Stream.of(names)
                .map(name -> statement.get("totals").get(name).asDouble())
                .toList();
    }

    private static Reading reading(int fromMinute, int toMinute, String importKwh, String exportKwh) {
        return new Reading(
                BOB,
                NOON.plusSeconds(60L * fromMinute),
                NOON.plusSeconds(60L * toMinute),
                importKwh == null ? null : new BigDecimal(importKwh),
                exportKwh == null ? null : new BigDecimal(exportKwh));
    }

    private Readings.Saved save(Reading... readings) {
        return WamApi.as(
                wam.send("POST", "/communities/west/readings", Map.of("readings", List.of(readings))),
                Readings.Saved.class);
    }
}
