package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.settlement.internal.MeteringPoint;
import org.commonwatt.wam.settlement.internal.MeteringPoint.Direction;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class MeteringPointTest {
    private static final String WEST = "/communities/west";
    private static final String POINTS = WEST + "/metering-points";

    private MeteredMarket market;

    @BeforeEach
    void begin(@Shared MeteredMarket shared) {
        market = shared;
        market.catchUp();
        market.begin("metered");
    }

    @AfterEach
    void forgetPoints() {
        market.sql().sql("delete from metering_point").update();
        market.sql().sql("delete from point_run").update();
    }

    @Test
    void aMemberIsBilledOnceAllItsPointsHaveComeAndAPointIsCorrectedAlone() {
        add(point("bob", "PT-HOUSE", Direction.BOTH), point("bob", "PT-BARN", Direction.BOTH));
        market.upload("east", market.reading("ann", 0, 30, 2));
        JsonNode answer = file(
                "",
                "prosumer,start,end,import_kwh,export_kwh\nPT-HOUSE,%s,%s,2,0".formatted(market.at(0), market.at(30)));
        market.catchUp();
        assertThat(answer.at("/notes/0").asString()).contains("'bob' is incomplete", "the import of 'PT-BARN'");
        assertThat(market.report().at("/waiting/0/reason").asString()).isEqualTo("readings are missing for 'bob'");

        market.upload("west", market.reading("PT-BARN", 0, 15, -0.2), market.reading("PT-BARN", 15, 30, -0.3));
        market.catchUp();
        assertThat(readings()).containsExactly("bob 0 2.5 0.0");
        assertThat(market.totals("west", "bob", "total")).containsExactly(-0.73);

        market.upload("west", market.reading("PT-HOUSE", 0, 30, -3));
        market.catchUp();
        assertThat(readings()).containsExactly("bob 0 3.5 0.0");
        assertThat(market.totals("west", "bob", "total")).containsExactly(-1.03);
        assertThat(market.count("audit_record where record like '%save-metering-points%'"))
                .isPositive();
        assertThat(market.count("audit_record where record like '%PT-%'")).isZero();
    }

    @Test
    void aPointThatIsAddedLaterMakesASettledMemberIncompleteUntilItIsTakenBack() {
        add(point("bob", "A", Direction.IMPORT));
        market.uploadBoth(0);
        market.catchUp();
        assertThat(market.statement("west").get("complete").asBoolean()).isTrue();
        refused(() -> add(point("bob", "B", Direction.BOTH)), "other points have readings");

        long id = add(new MeteringPoint(null, "bob", "B", null, market.at(0), null))
                .at("/points/0/id")
                .asLong();
        market.catchUp();
        assertThat(readings()).isEmpty();
        assertThat(market.statement("west").get("complete").asBoolean()).isFalse();

        market.upload("west", market.reading("B", 0, 30, 1));
        assertThat(readings()).containsExactly("bob 0 2.5 1.0");
        refused(() -> market.operator.send("DELETE", POINTS + "/" + id, null), "has readings");
        market.operator.send("DELETE", POINTS + "/" + id + "?withReadings=true", null);
        market.catchUp();
        assertThat(readings()).containsExactly("bob 0 2.5 0.0");
        assertThat(market.totals("west", "bob", "total")).containsExactly(-0.73);
        assertThat(market.count("point_run where point = 'B'")).isZero();
    }

    @Test
    void readingsThatCannotBePlacedAreRefused() {
        add(point("bob", "A", Direction.IMPORT), point("bob", "B", Direction.BOTH));
        refused(() -> market.upload("west", market.reading("bob", 0, 30, -1)), "several metering points");
        refused(() -> market.upload("west", market.reading("A", 0, 30, 1)), "measuring only import");
        refused(() -> market.upload("west", market.reading("C", 0, 30, 1)), "'C' is not a member");
        refused(() -> add(point("ann", "C", Direction.BOTH)), "'ann' is not a member");
        refused(() -> add(point("bob", "C", Direction.BOTH), point("bob", " D", Direction.BOTH)), "space");
        assertThat(market.operator.items(POINTS)).hasSize(2);
    }

    @Test
    void aPointsReadingsStayWithTheHouseholdOfTheirTime() {
        Instant later = Instant.now().plus(Duration.ofDays(2)).truncatedTo(ChronoUnit.HOURS);
        market.withMembers("west", List.of(Map.of("id", "leaver")), () -> {
            add(point("leaver", "FLAT", Direction.BOTH));
            refused(() -> add(point("bob", "FLAT", Direction.BOTH)), "is the point of 'leaver'");
        });
        add(point("bob", "FLAT", Direction.BOTH));
        List<JsonNode> held = market.operator.items(POINTS);
        assertThat(held.get(0).get("from")).isEqualTo(held.get(1).get("to"));
        assertThat(Instant.parse(held.get(0).get("from").asString())).isBefore(later);

        market.upload("west", market.reading("FLAT", 0, 60, -3), market.reading("FLAT", 60, 90, -1));
        assertThat(readings()).containsExactly("leaver 0 3.0 0.0", "leaver 60 1.0 0.0");

        add(
                new MeteringPoint(null, "leaver", "FLAT", null, null, market.at(30)),
                new MeteringPoint(null, "bob", "FLAT", null, market.at(30), null));
        assertThat(readings()).containsExactly("bob 30 1.5 0.0", "bob 60 1.0 0.0", "leaver 0 1.5 0.0");
    }

    @Test
    void oneNem12FileServesACommunityAndNamesItsUnknownPoints() {
        String date =
                DateTimeFormatter.ofPattern("yyyyMMdd").format(market.at(1440).atOffset(ZoneOffset.ofHours(10)));
        String day = "200,%s,E1,1,E1,N1,M,kWh,60,\n300," + date + ",1".repeat(24) + ",%s,,,,\n";
        String nem12 = day.formatted("NMI1", "A") + day.formatted("NMI2", "S14") + day.formatted("NMI3", "A") + "900";
        add(point("bob", "NMI1", Direction.IMPORT), point("bob", "NMI2", Direction.IMPORT));
        assertThat(file("", nem12).at("/faults/0/cause").asString()).contains("metering point 'NMI3' is no member's");
        assertThat(file("?prosumer=bob", nem12).at("/faults/0/cause").asString())
                .contains("'NMI3'");
        assertThat(readings()).isEmpty();

        assertThat(file("?skipUnknown=true", nem12).get("notes").valueStream())
                .singleElement()
                .satisfies(note -> assertThat(note.asString()).contains("Left out", "'NMI3'"));
        assertThat(readings()).hasSize(24).allMatch(one -> one.endsWith(" 2.0 0.0 estimated"));
        assertThat(file("?skipUnknown=true", nem12).at("/saved/unchanged").asInt())
                .isEqualTo(48);
    }

    @Test
    void aMeasuredValueReplacesAnEqualEstimate() {
        BigDecimal one = BigDecimal.ONE;
        market.upload(
                "west",
                new Reading("bob", market.at(0), market.at(30), one, BigDecimal.ZERO, null, null, true),
                market.reading("bob", 30, 60, -1));
        assertThat(readings()).containsExactly("bob 0 1.0 0.0 estimated", "bob 30 1.0 0.0");
        market.upload("west", market.reading("bob", 0, 30, -1));
        assertThat(readings()).containsExactly("bob 0 1.0 0.0", "bob 30 1.0 0.0");
    }

    @Test
    void theOptionsOfASavedFileAreKeptUntilItsMemberLeaves() {
        String path = WEST + "/readings/file/options?prosumer=mover";
        market.withMembers("west", List.of(Map.of("id", "mover")), () -> {
            String query = "?prosumer=mover&importColumn=A&unit=Wh&remember=true";
            String table = "start,end,A\n%s,%s,5".formatted(market.at(0), market.at(30));
            file(query + "&dryRun=true", table);
            assertThat(market.operator.get(path).size()).isZero();
            file(query, table);
            assertThat(market.operator.get(path).get("unit").asString()).isEqualTo("Wh");
        });
        assertThat(market.operator.get(path).size()).isZero();
    }

    private static MeteringPoint point(String prosumer, String id, Direction direction) {
        return new MeteringPoint(null, prosumer, id, direction, null, null);
    }

    private JsonNode add(MeteringPoint... points) {
        return market.operator.send("POST", POINTS, Map.of("points", List.of(points)));
    }

    private JsonNode file(String query, String content) {
        try {
            return Json.mapper()
                    .readTree(market.wam
                            .send(market.operator
                                    .request(WEST + "/readings/file" + query)
                                    .header("Content-Type", "text/csv")
                                    .POST(HttpRequest.BodyPublishers.ofString(content)))
                            .body());
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private List<String> readings() {
        return market.operator.items(WEST + "/readings?" + market.days()).stream()
                .map(one -> one.get("prosumer").asString() + " "
                        + Duration.between(
                                        market.at(0),
                                        Instant.parse(one.get("start").asString()))
                                .toMinutes()
                        + " " + one.path("importKwh").asDouble(-1) + " "
                        + one.path("exportKwh").asDouble(-1)
                        + (one.has("estimated") ? " estimated" : ""))
                .toList();
    }

    private static void refused(Runnable call, String words) {
        assertThatThrownBy(call::run).hasMessageContaining(words);
    }
}
