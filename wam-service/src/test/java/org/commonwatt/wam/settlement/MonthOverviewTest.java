package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.access.Role;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The months of 2019 lie before the days of every other test. */
class MonthOverviewTest {
    private MeteredMarket market;

    @BeforeEach
    void begin(@Shared MeteredMarket shared) {
        market = shared;
        market.catchUp();
        market.begin("metered");
    }

    @Test
    void eachMembersMissingAndEstimatedIntervalsAreCounted() {
        market.withMembers("east", List.of(Map.of("id", "late")), () -> {
            // The first reaches into October, and the next two cover an interval only together.
            read("ann", "2019-09-30T21:30:00Z", 60, false);
            read("ann", "2019-09-30T22:30:00Z", 15, false);
            read("ann", "2019-09-30T22:45:00Z", 15, true);
            read("ann", "2019-10-27T00:00:00Z", 60, true);
            // This replaces the whole hour, and so uncovers its second half.
            read("ann", "2019-10-27T00:00:00Z", 30, false);
            read("late", "2019-10-31T22:30:00Z", 15, false);

            JsonNode october = market.operator.get("/communities/east/months/2019-10");

            // The clocks go back, so it has an hour more.
            assertThat(october.get("intervals").asInt()).isEqualTo(31 * 48 + 2);
            assertThat(october.at("/unread/intervals").asInt()).isEqualTo(1490 - 4);
            assertThat(member(october, "ann").at("/missing/intervals").asInt()).isEqualTo(1490 - 3);
            assertThat(stretches(member(october, "ann").get("missing")))
                    .containsExactly(
                            "2019-09-30T23:00:00Z/2019-10-27T00:00:00Z", "2019-10-27T00:30:00Z/2019-10-31T23:00:00Z");
            assertThat(stretches(member(october, "ann").get("estimated")))
                    .containsExactly("2019-09-30T22:30:00Z/2019-09-30T23:00:00Z");
            assertThat(member(october, "late").at("/missing/intervals").asInt()).isEqualTo(1490);
            assertThat(october.get("over").asBoolean()).isTrue();
            assertThat(october.get("issued").asInt()).isZero();
        });
    }

    @Test
    void aMissingPriceIsNamedBeforeAnyReadingNeedsIt() {
        Map<String, Object> price = Map.of("end", "2019-06-30T20:00:00Z", "buyPrice", 0.4, "sellPrice", 0.05);
        market.operator.send(
                "POST", "/tariffs", Map.of("tariffs", List.of(Map.of("name", "short", "prices", List.of(price)))));
        market.withMembers("east", List.of(Map.of("id", "priceless")), () -> {
            market.operator.send(
                    "PUT",
                    "/communities/east/members/priceless/tariff",
                    Map.of("tariff", "short", "from", "2019-06-01T00:00:00Z"));
            assertThat(market.operator.get("/communities/east/months/2019-06").get("prices"))
                    .singleElement()
                    .satisfies(lack -> {
                        assertThat(lack.get("tariff").asString()).isEqualTo("short");
                        assertThat(lack.get("prosumers"))
                                .extracting(JsonNode::asString)
                                .containsExactly("priceless");
                        assertThat(stretches(lack.get("missing")))
                                .containsExactly("2019-06-30T20:00:00Z/2019-06-30T22:00:00Z");
                    });
        });
    }

    @Test
    void onlyAKeyForEveryCommunitySettlesOrLearnsOtherMembersIds() {
        String month = "/months/" + YearMonth.from(market.at(0).atZone(ZoneId.of("Europe/Vienna")));
        TestClient east = operatorOf("east");
        market.upload("east", market.reading("ann", 0, 30, 2));
        assertThat(east.get("/communities/east" + month).get("busy").asBoolean())
                .isTrue();
        market.catchUp();

        JsonNode waiting = east.get("/communities/east" + month);
        assertThat(waiting.at("/settlement/waitingIntervals").asInt()).isPositive();
        assertThat(List.of("busy", "settled", "maySettle"))
                .noneMatch(flag -> waiting.get(flag).asBoolean());
        assertThat(waiting.toString()).doesNotContain("bob");
        assertRefused(403, () -> east.get("/communities/west" + month));
        assertRefused(403, () -> east.send("POST", "/communities/east" + month + "/settlement", Map.of()));

        JsonNode settled =
                operatorOf("east", "west").send("POST", "/communities/east" + month + "/settlement", Map.of());
        assertThat(settled.at("/settlement/waitingIntervals").asInt()).isZero();
        assertThat(market.report().get("incompleteIntervals").asInt()).isOne();
    }

    @Test
    void aMonthToComeLacksNothingAndBadAddressesAreRefused() {
        JsonNode future = market.operator.get("/communities/east/months/2999-01");
        assertThat(future.get("over").asBoolean()).isFalse();
        assertThat(member(future, "ann").at("/missing/intervals").asInt()).isZero();
        assertRefused(400, () -> market.operator.get("/communities/east/months/2019-13"));
        assertRefused(404, () -> market.operator.get("/communities/nowhere/months/2019-10"));
    }

    private TestClient operatorOf(String... communities) {
        return market.wam.as(market.wam.issue(Role.COMMUNITY_OPERATOR, List.of(communities), null));
    }

    private void read(String prosumer, String start, int minutes, boolean estimated) {
        Map<String, Object> reading = Map.of(
                "prosumer",
                prosumer,
                "start",
                start,
                "end",
                Instant.parse(start).plusSeconds(60L * minutes),
                "importKwh",
                1,
                "exportKwh",
                0,
                "estimated",
                estimated);
        market.operator.send("POST", "/communities/east/readings", Map.of("readings", List.of(reading)));
    }

    private static JsonNode member(JsonNode overview, String id) {
        return overview.get("members")
                .valueStream()
                .filter(one -> one.get("prosumer").asString().equals(id))
                .findFirst()
                .orElseThrow();
    }

    private static List<String> stretches(JsonNode some) {
        return some.get("first")
                .valueStream()
                .map(one -> one.get("start").asString() + "/" + one.get("end").asString())
                .toList();
    }
}
